"""The `matrix` command."""

from dataclasses import replace

import click

from seqkit import Aligner

from ._options import aligner_options
from ._records import naming_records, read_some


@click.command()
@click.argument("file")
@click.option(
    "--length",
    metavar="N",
    type=click.IntRange(min=1),
    help="Keep only the first N letters of each sequence.",
)
@click.option("--progress", is_flag=True, help="Show a progress bar on standard error.")
@aligner_options
def matrix(file: str, length: int | None, progress: bool, aligner: Aligner) -> None:
    """Print the all-against-all scores as TSV.

    FILE is a FASTA file, plain or gzip. Rows are queries and columns are targets. Where the band
    allows no path the score is -inf, or inf for a scorer of costs.

    \b
    Example:
      seqkit-py matrix genomes.fasta --scorer nw-cost --length 3000 --band 3
    """
    records = [replace(record, sequence=record.sequence[:length]) for record in read_some(file)]
    with naming_records(records):
        table = aligner.score_matrix(records, progress=progress)
    # A band makes the array float64, though the scores themselves may be integers.
    integers = not aligner.scorer._substitution.units.floats
    click.echo("\t".join(["id", *(record.id for record in records)]))
    for query, row in zip(records, table, strict=True):
        scores = (int(score) if integers and score % 1 == 0 else score for score in row.tolist())
        click.echo("\t".join([query.id, *map(str, scores)]))
