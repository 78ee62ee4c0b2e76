"""The public way to read a sequence file, and how its format is told."""

import os
from collections.abc import Iterator
from contextlib import closing
from itertools import chain

from .bare import headless_error, parse_bare
from .compression import decompressed
from .fasta import parse_fasta
from .fastq import parse_fastq
from .foreign import text_problem
from .letters import LONGER_THAN_WORDS, is_nucleotides, is_one_case
from .lines import Lines, quoted
from .record import Record
from .source import Readable, Source
from .text import line_blocks

_PARSERS = {">": parse_fasta, "@": parse_fastq}
_MAX_TITLE_LINES = 50


def read(source: str | os.PathLike[str] | Readable) -> Iterator[Record]:
    """The records of a FASTA or FASTQ file, or a bare sequence, one at a time.

    The format, compression (gzip, bzip2 or xz) and encoding are judged by content. A path is
    opened when the first record is asked for.

    Args:
        source: A path, "-" for standard input, or a file open for text or bytes. An open file is
            read from where it stands and is left open.

    Raises:
        InputError: The file is damaged or of another kind. The message names the line.
        OSError: The file cannot be opened or read. The error is a `SeqkitError` too.
    """
    return _records(Source(source))


def _records(source: Source) -> Iterator[Record]:
    with closing(source.chunks()) as chunks:
        lines = Lines(line_blocks(decompressed(chunks, source.name)), source.name)
        opening = _lines_above_a_header(lines)
        if parse := _PARSERS.get(lines.peek()[:1]):
            records = parse(lines)
            if opening:
                yield _first_under_title(lines, opening, records)
            yield from records
        elif opening:
            yield Record(source.stem, "", parse_bare(lines, chain(opening, _remaining(lines))))


def _lines_above_a_header(lines: Lines) -> list[tuple[int, str]]:
    """A title, or the start of a file that has no header."""
    opening: list[tuple[int, str]] = []
    while line := lines.skip_comments():
        if problem := text_problem(line):
            raise lines.error(problem)
        if line[0] in _PARSERS or len(opening) == _MAX_TITLE_LINES:
            break
        opening.append((lines.number, lines.take()))
    return opening


def _remaining(lines: Lines) -> Iterator[tuple[int, str]]:
    while lines.skip_comments():
        yield lines.number, lines.take()


def _first_under_title(
    lines: Lines, title: list[tuple[int, str]], records: Iterator[Record]
) -> Record:
    """Skip a title, unless it is a record without its header or prose that quotes with ">"."""
    for number, line in title:
        is_long = len(line) >= LONGER_THAN_WORDS and line.isalpha() and is_one_case(line)
        if is_long or (len(line) > 3 and line[0].isalpha() and is_nucleotides(line)):
            raise headless_error(lines, number)
    number, line = title[0]
    # Parsers read their first record without a scanner, so they look equally far ahead every time.
    first = next(records)
    letters = first.sequence
    if first.quality is None and not (
        is_one_case(letters) or is_nucleotides(letters) or len(letters) >= LONGER_THAN_WORDS
    ):
        problem = f"{quoted(line)} is not a header, and no sequence follows the first '>' line"
        raise lines.error(f"{problem}; give a FASTA or FASTQ file", number)
    extent = f"{len(title)} lines" if len(title) > 1 else "the text"
    lines.warn(f"skipped {extent} above the first header: {quoted(line)}", number)
    return first
