"""What `align_pairs` returns."""

import itertools
import math
import struct
from collections.abc import Iterator
from typing import NamedTuple, overload

from seqkit import _core
from seqkit._base.pickling import stored
from seqkit._base.results import Results
from seqkit._core import Alignment
from seqkit._scoring.summary import ScorerSummary

from .scores import Scores
from .side import Side


class Counts(NamedTuple):
    """An array for each field. A pair without an alignment has the score NaN, and zeros."""

    scores: Scores
    is_reverse: Scores
    path_query_starts: Scores
    """On the reverse strand, these count along the reverse complement."""
    target_starts: Scores
    matches: Scores
    mismatches: Scores
    insertions: Scores
    deletions: Scores
    cigars: Scores
    """Empty unless they were asked for, and `None` where there is no alignment."""


def _counts_of(part: list[Alignment | None]) -> tuple[bytes, list[str | None]]:
    def packed(x: Alignment | None) -> bytes:
        if x is None:
            return struct.pack("=d7q", math.nan, *[0] * 7)
        start = x.query_start if x.strand == "+" else len(x.query) - x.query_end
        counts = x.matches, x.mismatches, x.insertions, x.deletions
        return struct.pack("=d7q", x.score, x.strand == "-", start, x.target_start, *counts)

    return b"".join(map(packed, part)), [x and x.cigar for x in part]


@stored
class Alignments(Results[Alignment | None]):
    """A read-only list of alignments, which holds `None` for a pair that has none."""

    __slots__ = ("_parts", "_sides")

    def __init__(self, *parts: "_core.Alignments | list[Alignment | None]") -> None:
        """Every part but the last has the same length."""
        self._parts = parts
        self._sides: tuple[Side, Side] | None = None

    def _remember(self, queries: Side, targets: Side, scorer: ScorerSummary) -> None:
        """Tells the alignments their records and their scorer."""
        self._sides, first = (queries, targets), 0
        for part in self._parts:
            if isinstance(part, list):
                part[:] = [
                    found and found._remembering(queries.given(at), targets.given(at), scorer)
                    for at, found in enumerate(part, first)
                ]
            else:
                part.remember(queries.sequences.given, targets.sequences.given, first, scorer)
            first += len(part)

    def _counts(self, *, cigars: bool = False) -> "Counts":
        """The numbers of every alignment, with no object for one that the kernels hold."""
        import numpy as np

        tables, spelt = [np.empty((0, len(Counts._fields) - 1), "int64")], []
        for part in self._parts:
            packed, more = _counts_of(part) if isinstance(part, list) else part.counts(cigars)
            tables.append(np.frombuffer(packed, "int64").reshape(-1, tables[0].shape[1]))
            spelt += more
        scores, *numbers = np.concatenate(tables).T.copy()
        return Counts._make([scores.view("float64"), *numbers, np.array(spelt, object)])

    def __len__(self) -> int:
        return sum(map(len, self._parts))

    @overload
    def __getitem__(self, index: int) -> Alignment | None: ...
    @overload
    def __getitem__(self, index: slice) -> "Alignments": ...
    def __getitem__(self, index: int | slice) -> "Alignment | Alignments | None":
        if len(self._parts) == 1:
            (results,) = self._parts
            return Alignments(results[index]) if isinstance(index, slice) else results[index]
        places = range(len(self))
        if isinstance(index, slice):
            return Alignments([self[place] for place in places[index]])
        part, place = divmod(places[index], len(self._parts[0]))
        return self._parts[part][place]

    def __iter__(self) -> Iterator[Alignment | None]:
        return itertools.chain.from_iterable(self._parts)

    def __reduce__(self) -> tuple[object, ...]:
        return Alignments, (list(self),)
