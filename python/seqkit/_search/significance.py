"""What the hits of one search need for their E-values, which are worked out on first use."""

from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from seqkit._alignment.strand import along_target
from seqkit._base.pickling import stored
from seqkit._core import Alignment
from seqkit._scoring.positions import PositionScores
from seqkit._sequence.plain import Plain
from seqkit._sequence.strands import SIGNS
from seqkit._settings import Settings

from .statistics.background import Background, observed_background
from .statistics.constants import KarlinAltschul

if TYPE_CHECKING:
    from .statistics.composition import CompositionBias


@stored
class Searched(NamedTuple):
    """The size of a search."""

    query_length: int
    target_letters: int
    targets: int


class StatisticsInputs(NamedTuple):
    """What decides the constants: the settings, and letters that show the kind of sequence."""

    settings: Settings
    query: Plain
    first_targets: list[Plain]


@stored
class Significance:
    """Shared by the hits of one search."""

    def __init__(
        self,
        searched: Searched,
        basis: StatisticsInputs | KarlinAltschul | str,
        strands: int = 1,
        is_one_of_many: bool = False,
    ) -> None:
        """A `str` is the reason why the hits have no E-values."""
        self._searched = searched
        self._basis = basis
        self._inputs = basis if isinstance(basis, StatisticsInputs) else None
        self._strands = len(SIGNS[self._inputs.settings.strand]) if self._inputs else strands
        self.is_one_of_many = is_one_of_many

    def evalue(self, score: float, bias: float) -> float | None:
        found = self._resolved()
        if isinstance(found, str):
            return None
        # Each strand is a search of its own.
        return self._strands * found.evalue(found._lowered(score, bias), **self._searched._asdict())

    def bias(self, alignment: Alignment) -> float:
        """The part of the score that composition explains, in nats. It needs the scorer."""
        composition = self.composition_bias()
        return composition.bias(along_target(alignment)) if composition else 0.0

    def composition_bias(self) -> "CompositionBias | None":
        """`None` without the scorer, or without E-values."""
        if self._inputs is None or isinstance(constants := self._resolved(), str):
            return None
        from .statistics.composition import CompositionBias  # Deferred, since it loads NumPy.

        return CompositionBias(self._inputs.settings.scorer, self._background, constants.lambda_)

    @cached_property
    def _background(self) -> Background:
        assert self._inputs is not None
        settings, query, targets = self._inputs
        return observed_background(settings.scorer, query, targets)

    def bit_score(self, score: float) -> float | None:
        found = self._resolved()
        return None if isinstance(found, str) else found.bit_score(score)

    def reason(self) -> str | None:
        found = self._resolved()
        return found if isinstance(found, str) else None

    def __reduce__(self) -> tuple[object, ...]:
        # The scorer is left out, since it may hold a function that cannot be pickled.
        return Significance, (self._searched, self._resolved(), self._strands, self.is_one_of_many)

    def _resolved(self) -> KarlinAltschul | str:
        # Threads that race here reach the same answer, so no lock is needed.
        basis = self._basis
        if isinstance(basis, StatisticsInputs):
            basis = self._basis = why_no_evalues(basis.settings) or self._constants(basis)
        return basis

    def _constants(self, inputs: StatisticsInputs) -> KarlinAltschul | str:
        from .statistics.for_search import for_search  # Deferred, since it loads NumPy.

        settings, query, targets = inputs
        if not query or not targets:
            return "the query or every target is empty"
        return for_search(settings.scorer, self._background, settings.threads)


def why_no_evalues(settings: Settings) -> str | None:
    """Why these settings allow no E-values, whatever the scorer."""
    if isinstance(settings.scorer.matrix, PositionScores):
        return "a profile has no constants, since its scores differ from position to position"
    if settings.mode != "local":
        return f"E-values describe local alignment, and the mode is {settings.mode!r}"
    if settings.band is not None:
        return "E-values describe alignments that may lie anywhere, and a band confines them"
    return None
