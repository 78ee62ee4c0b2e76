"""`SearchHits`: the results of many searches, kept as arrays."""

import operator
from collections.abc import Iterator
from typing import Self, overload

from seqkit._base.pickling import exported
from seqkit._base.results import Results
from seqkit._base.row_type import Row_co
from seqkit._batch.scores import Scores

from .hit import SearchHit
from .maker import HitMaker
from .ranking import Ranked
from .table import HitTable


@exported("seqkit")
class SearchHits(Results[SearchHit[Row_co]]):
    """Hits in order of query, and then as `search` orders them. The arrays are read-only."""

    def __init__(self, ranked: Ranked, make: HitMaker | None) -> None:
        """Without `make`, `ranked.paths` holds the hits."""
        self._ranked = ranked
        self._maker = make
        for column in ranked:
            column.flags.writeable = False

    @property
    def query_indices(self) -> Scores:
        return self._ranked.queries

    @property
    def target_indices(self) -> Scores:
        return self._ranked.targets

    @property
    def scores(self) -> Scores:
        return self._ranked.scores

    @property
    def strands(self) -> Scores:
        """Either "+" or "-" for each hit."""
        import numpy as np

        strands = np.where(self._ranked.is_reverse, "-", "+")
        strands.flags.writeable = False
        return strands

    def __len__(self) -> int:
        return len(self._ranked.queries)

    @overload
    def __getitem__(self, index: int) -> SearchHit[Row_co]: ...
    @overload
    def __getitem__(self, index: slice) -> Self: ...
    def __getitem__(self, index: int | slice) -> SearchHit[Row_co] | Self:
        if isinstance(index, slice):
            return type(self)(self._ranked.taken(index), self._maker)
        if not -len(self) <= operator.index(index) < len(self):
            raise IndexError(f"there is no hit {index} among {len(self)}")
        return next(iter(self[index % len(self) :][:1]))

    def __iter__(self) -> Iterator[SearchHit[Row_co]]:
        for start in range(0, len(self), 4096):
            part = self._ranked.taken(slice(start, start + 4096))
            yield from self._maker.hits(part) if self._maker else part.paths.tolist()

    def _table(self) -> HitTable | None:
        """`None` if the hits have been made already."""
        return HitTable(self._ranked, self._maker) if self._maker else None

    def __getstate__(self) -> tuple[object, ...]:
        # The hits are made first, since making them needs the scorer, which may not pickle.
        return (*self._ranked[:-1], list(self))

    def __setstate__(self, state: tuple[Scores, Scores, Scores, Scores, list[SearchHit]]) -> None:
        import numpy as np

        SearchHits.__init__(
            self, Ranked(*state[:4], np.fromiter(state[4], object, len(state[4]))), None
        )
