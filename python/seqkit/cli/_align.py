"""The `align` command."""

import click

from seqkit import Aligner

from ._options import aligner_options
from ._records import alignment_report, read_some


@click.command()
@click.argument("query_file", metavar="QUERY")
@click.argument("target_file", metavar="TARGET")
@aligner_options
def align(query_file: str, target_file: str, aligner: Aligner) -> None:
    """Align each query with each target.

    QUERY and TARGET are FASTA files, plain or gzip.

    \b
    Example:
      seqkit-py align query.fasta targets.fasta --scorer protein --mode local
    """
    targets = list(read_some(target_file))
    separator = ""
    for query in read_some(query_file):
        for target in targets:
            click.echo(separator + alignment_report(aligner, query, target))
            separator = "\n"
