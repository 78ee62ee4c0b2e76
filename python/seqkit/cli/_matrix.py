"""The `matrix` command."""

from dataclasses import replace

import click

from seqkit import Aligner, Record

from ._options import aligner_options
from ._records import naming_pair, read_some


@click.command()
@click.argument("file")
@click.option(
    "--length",
    metavar="N",
    type=click.IntRange(min=1),
    help="Keep only the first N letters of each sequence.",
)
@aligner_options
def matrix(file: str, length: int | None, aligner: Aligner) -> None:
    """Print the all-against-all scores as TSV.

    FILE is a FASTA file, plain or gzip. Rows are queries and columns are targets. Where the band
    allows no path the score is -inf, or inf for a scorer of costs.

    \b
    Example:
      seqkit-py matrix genomes.fasta --scorer nw-cost --length 3000 --band 3
    """
    records = [replace(record, sequence=record.sequence[:length]) for record in read_some(file)]
    # Score everything first, so that an error leaves no half table behind.
    rows = [[_score(aligner, query, target) for target in records] for query in records]
    click.echo("\t".join(["id", *(record.id for record in records)]))
    for query, scores in zip(records, rows, strict=True):
        click.echo("\t".join([query.id, *map(str, scores)]))


def _score(aligner: Aligner, query: Record, target: Record) -> float:
    with naming_pair(query, target):
        return aligner.score(query.sequence, target.sequence)
