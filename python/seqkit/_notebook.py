"""Shows an alignment in colour in a notebook."""

from html import escape
from itertools import groupby

from seqkit._core import Alignment
from seqkit._view import _MARKS, _blocks, _Column, _columns, _padded, _summary

# A notebook stores all that it shows, and grows slow with it.
_MOST_BLOCKS = 50
# Translucent under the theme's own ink, so that light and dark themes both stay readable.
_MISMATCH, _GAP = "rgba(230,159,0,.42)", "rgba(86,180,233,.42)"
_BACKGROUNDS = {"X": _MISMATCH, "I": _GAP, "D": _GAP}
_STYLE = "line-height:1.25;white-space:pre;overflow:auto;max-height:32em"


def html_view(alignment: Alignment) -> str:
    """The view that `print` gives, with mismatches and gaps coloured. A long one is cut short."""
    is_text = not isinstance(alignment.query, tuple) and not isinstance(alignment.target, tuple)
    separator = "" if is_text else " "
    digits = len(str(max(alignment.query_end, alignment.target_end)))

    def row(name: str, block: list[_Column], done: int, count: int) -> str:
        first = done + 1 if count else done
        return f"{name:<6} {first:>{digits}} {_coloured(block, name, separator)} {done + count}"

    paragraphs = [escape(_summary(alignment))]
    i, j, shown = alignment.query_start, alignment.target_start, 0
    for number, block in enumerate(_blocks(_columns(alignment), len(separator))):
        if number == _MOST_BLOCKS:
            paragraphs[0] += f"\nThe first {shown:,} columns are below; print() shows them all."
            break
        in_query = sum(column.op != "D" for column in block)
        in_target = sum(column.op != "I" for column in block)
        marks = separator.join(_MARKS[column.op].ljust(column.width) for column in block)
        lines = (
            row("query", block, i, in_query),
            f"{'':<6} {'':>{digits}} {marks}".rstrip(),
            row("target", block, j, in_target),
        )
        paragraphs.append("\n".join(lines))
        i, j, shown = i + in_query, j + in_target, shown + len(block)
    body = "\n\n".join(paragraphs)
    return f'<pre style="{_STYLE}">{body}</pre>'


def _coloured(block: list[_Column], side: str, separator: str) -> str:
    pieces = []
    for colour, run in groupby(block, lambda column: _BACKGROUNDS.get(column.op)):
        text = escape(separator.join(_padded(getattr(c, side), c.width) for c in run))
        pieces.append(f'<span style="background:{colour}">{text}</span>' if colour else text)
    return separator.join(pieces)
