"""How commands read records, and name them in errors and results."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import click

from seqkit import Aligner, Record, SeqkitError, read


def read_some(path: str) -> Iterator[Record]:
    """The records of a file that must hold at least one."""
    records = read(path)
    first = next(records, None)
    if first is None:
        raise click.ClickException(f"{path} holds no sequences; give a FASTA file")
    yield first
    yield from records


@contextmanager
def naming_pair(query: Record, target: Record) -> Iterator[None]:
    """Add the ids to an error, since the library knows only "query" and "target"."""
    try:
        yield
    except SeqkitError as error:
        raise click.ClickException(f"{query.id} against {target.id}: {error}") from error


@contextmanager
def naming_records(records: Sequence[Record]) -> Iterator[None]:
    """Put ids in an error about a batch, where the library knows only indices."""
    try:
        yield
    except SeqkitError as error:
        place = r"\b(?:queries|targets)\[(\d+)\]"
        message = re.sub(place, lambda found: records[int(found[1])].id, str(error))
        raise click.ClickException(message) from error


def alignment_report(aligner: Aligner, query: Record, target: Record) -> str:
    """The headers of a pair above the wrapped view of its alignment."""
    with naming_pair(query, target):
        alignment = aligner.align(query.sequence, target.sequence)
    return f"query:  {_header(query)}\ntarget: {_header(target)}\n{alignment}"


def _header(record: Record) -> str:
    return f"{record.id} {record.description}".rstrip()
