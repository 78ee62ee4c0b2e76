"""The FASTA format."""

import re
from collections.abc import Iterable, Iterator

from .record import Record
from .source import line_error

# Digits are position numbers, and a ">" is a header glued on by joining files: neither is a letter.
_NOT_A_LETTER = re.compile(r"[^!-~]|[0-9>]")


def parse_fasta(lines: Iterable[tuple[int, str]], path: str) -> Iterator[Record]:
    """The records in stripped, numbered lines. `path` names their file in errors."""
    header: str | None = None
    pieces: list[str] = []
    for number, line in lines:
        if not line or line.startswith(";"):
            continue
        if line.startswith(">"):
            if header is not None:
                yield _record(header, pieces)
            header, pieces = line[1:], []
            if not header:
                raise line_error(path, number, "the header is empty; put an id after the '>'")
        elif header is None:
            problem = f"a FASTA file starts with a header such as '>name', not {line[:20]!r}"
            raise line_error(path, number, problem)
        else:
            pieces.append(_letters(line, path, number))
    if header is not None:
        yield _record(header, pieces)


def _letters(line: str, path: str, number: int) -> str:
    if line.isascii() and line.isalpha():
        return line
    letters = "".join(line.split())
    if stray := _NOT_A_LETTER.search(letters):
        problem = f"{stray[0]!r} is not a sequence letter; remove it or move it to a header line"
        raise line_error(path, number, problem)
    return letters


def _record(header: str, pieces: list[str]) -> Record:
    name, *rest = header.split(maxsplit=1)
    return Record(id=name, description="".join(rest), sequence="".join(pieces))
