"""Shows an alignment: its two gapped rows, and the wrapped view that `print` gives."""

import os
import unicodedata
from collections.abc import Callable, Hashable, Iterator
from itertools import groupby
from operator import attrgetter
from typing import IO, NamedTuple

from seqkit._core import Alignment
from seqkit._sequence.plain import letters_of

from .strand import along_target

_IsSimilar = Callable[[Hashable, Hashable], bool]

_WIDTH = 60
_MARKS = {"=": "|", "S": ":", "X": ".", "I": " ", "D": " "}
_COLOURS = {"X": "\x1b[31m", "I": "\x1b[36m", "D": "\x1b[36m"}
_PLAIN = "\x1b[0m"


class _Column(NamedTuple):
    op: str
    query: str
    target: str
    width: int


class Block(NamedTuple):
    """Three lines of the view, and how many columns of the alignment they show."""

    text: str
    columns: int


def wants_colour(out: IO[str]) -> bool:
    is_terminal = hasattr(out, "isatty") and out.isatty()
    return is_terminal and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def wrapped_view(alignment: Alignment, *, colour: bool = False) -> str:
    """A summary line, then blocks of query, marks and target with 1-based positions."""

    def paint(op: str, text: str) -> str:
        return _COLOURS[op] + text + _PLAIN if colour and op != "=" else text

    return "\n\n".join([summary(alignment), *(block.text for block in blocks(alignment, paint))])


def blocks(
    alignment: Alignment, paint: Callable[[str, str], str], is_similar: _IsSimilar | None = None
) -> Iterator[Block]:
    """The view below its summary. `paint(op, text)` marks up a run of one CIGAR operation.

    A mismatch for which `is_similar` holds has the operation `S`.
    """
    is_text = not isinstance(alignment.query, tuple) and not isinstance(alignment.target, tuple)
    separator = "" if is_text else " "
    digits = len(str(max(alignment.query_end, alignment.target_end)))
    is_reverse, alignment = alignment.strand == "-", along_target(alignment)

    def row(side: str, columns: list[_Column], done: int, count: int) -> str:
        runs = (
            paint(op, separator.join(_padded(getattr(each, side), each.width) for each in run))
            for op, run in groupby(columns, attrgetter("op"))
        )
        # A row of gaps alone repeats the position of the letter before it.
        first, last = done + 1 if count else done, done + count
        if is_reverse and side == "query":
            first, last = len(alignment.query) + 1 - first, len(alignment.query) + 1 - last
        return f"{side:<6} {first:>{digits}} {separator.join(runs)} {last}"

    i, j = alignment.query_start, alignment.target_start
    for columns in _wrapped(_columns(alignment, is_similar), len(separator)):
        in_query = sum(column.op != "D" for column in columns)
        in_target = sum(column.op != "I" for column in columns)
        marks = separator.join(_MARKS[column.op].ljust(column.width) for column in columns)
        lines = (
            row("query", columns, i, in_query),
            f"{'':<6} {'':>{digits}} {marks}".rstrip(),
            row("target", columns, j, in_target),
        )
        yield Block("\n".join(lines), len(columns))
        i, j = i + in_query, j + in_target


def summary(alignment: Alignment) -> str:
    gaps = alignment.insertions + alignment.deletions
    columns = alignment.matches + alignment.mismatches + gaps
    if not columns:
        return f"score {alignment.score}, empty alignment"
    return (
        f"score {alignment.score}, identity {alignment.matches}/{columns} "
        f"({alignment.matches / columns:.1%}), gaps {gaps}/{columns}"
        + (", reverse strand" if alignment.strand == "-" else "")
        + (", touches the band" if alignment.touches_band else "")
    )


def _columns(alignment: Alignment, is_similar: _IsSimilar | None) -> Iterator[_Column]:
    query = iter(letters_of(alignment.query[alignment.query_start : alignment.query_end]))
    target = iter(letters_of(alignment.target[alignment.target_start : alignment.target_end]))
    for code, length in alignment.cigar_tuples:
        op = "MIDNSHP=X"[code]
        for _ in range(length):
            a, b = "-" if op == "D" else next(query), "-" if op == "I" else next(target)
            top, bottom = _shown(a), _shown(b)
            yield _Column(
                "S" if op == "X" and is_similar and is_similar(a, b) else op,
                top,
                bottom,
                max(_display_width(top), _display_width(bottom)),
            )


def _wrapped(columns: Iterator[_Column], spacing: int) -> Iterator[list[_Column]]:
    block: list[_Column] = []
    used = 0
    for column in columns:
        if block and used + column.width > _WIDTH:
            yield block
            block, used = [], 0
        block.append(column)
        used += column.width + spacing
    if block:
        yield block


def _shown(letter: Hashable) -> str:
    text = str(letter) or "''"
    if not text.isprintable():
        return repr(text)[1:-1]
    # A combining mark needs a base of its own, or it would sit on the column before.
    return "\N{DOTTED CIRCLE}" + text if _is_combining(text[0]) else text


def _is_combining(character: str) -> bool:
    return unicodedata.category(character) in {"Mn", "Me"}


def _display_width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(
        2 if unicodedata.east_asian_width(character) in {"W", "F"} else 1
        for character in text
        if not _is_combining(character)
    )


def _padded(text: str, width: int) -> str:
    return text + " " * (width - _display_width(text))
