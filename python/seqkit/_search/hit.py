"""`SearchHit`: one result of a search."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Generic

from seqkit._base.pickling import exported
from seqkit._base.row_type import Row_co
from seqkit._core import Alignment

from .significance import Searched, Significance

_NO_SEARCH = Significance(Searched(0, 0, 0), "the hit does not come from a search")


@exported("seqkit")
@dataclass(frozen=True, kw_only=True)
class SearchHit(Generic[Row_co]):
    """One result of `Aligner.search` or `Aligner.search_many`."""

    index: int
    """The target's place among those searched, counting from 0."""
    score: float
    alignment: Alignment[Row_co]
    target_id: str | None = None
    """The `id` of the target, if it is a record."""
    query_index: int = field(default=0, repr=False, compare=False)
    """The query's place among those of `search_many`."""
    _significance: Significance = field(default=_NO_SEARCH, repr=False, compare=False)

    @property
    def target_index(self) -> int:
        """The same as `index`."""
        return self.index

    @property
    def evalue(self) -> float | None:
        """How many hits this good chance would give in the whole search.

        It allows for biased composition around the alignment, which `bit_score` does not. For a
        scorer without published constants, the first use runs a short simulation.
        """
        return self._significance.evalue(self.score, self._bias)

    @property
    def bit_score(self) -> float | None:
        """The score on a scale that all scorers share. `None` whenever `evalue` is."""
        return self._significance.bit_score(self.score)

    @property
    def no_evalue_reason(self) -> str | None:
        """Why `evalue` is `None`, if it is."""
        return self._significance.reason()

    @cached_property
    def _bias(self) -> float:
        """0 in a pickle that has none, which so keeps the E-value that it was stored with."""
        return self._significance.bias(self.alignment)

    def __getstate__(self) -> dict[str, object]:
        return {**vars(self), "_bias": self._bias}
