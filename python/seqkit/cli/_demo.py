"""The `demo` command."""

import sys
from importlib import resources

import click

from seqkit import Aligner, read
from seqkit.formats import NamedAlignment, write_alignments


@click.command()
def demo() -> None:
    """Align two insulins that come with seqkit.

    \b
    Example:
      seqkit-py demo
    """
    with resources.as_file(resources.files("seqkit.cli") / "insulins.fasta") as path:
        human, cow, *_ = read(path)
    click.echo("Human and cow preproinsulin, aligned end to end with BLOSUM62.\n")
    write_alignments(NamedAlignment(Aligner("protein").align(human, cow), human, cow), sys.stdout)
    click.echo("\nFor your own files: python -m seqkit align QUERY TARGET")
