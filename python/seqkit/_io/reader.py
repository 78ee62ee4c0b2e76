"""The public way to read a sequence file."""

import os
from collections.abc import Iterator

from seqkit._errors import InputTypeError

from .fasta import parse_fasta
from .record import Record
from .source import numbered_lines


def read(path: str | os.PathLike[str]) -> Iterator[Record]:
    """The records of a FASTA file, plain or gzip, one at a time.

    The file is opened when the first record is asked for. A malformed file raises an error that
    names the file and the line.
    """
    if not isinstance(path, str | os.PathLike):
        raise InputTypeError(f"path must be a str or a pathlib.Path, not {type(path).__name__}")
    name = os.fsdecode(path)
    return parse_fasta(numbered_lines(name), name)
