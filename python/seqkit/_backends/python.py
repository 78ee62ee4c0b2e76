"""The `python` backend: the textbook reference, for checking and for reading.

It works on letters, not on the codes that Rust gets, so comparing the two tests the encoding too.
"""

import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, TypeAlias

from seqkit import reference
from seqkit._backend import Backend
from seqkit._core import Alignment
from seqkit._errors import MemoryLimitError
from seqkit._letters import spellings
from seqkit._numbers import Units
from seqkit._sequences import Plain, letters_of
from seqkit._substitution import ByFunction, Substitution

_PairScore: TypeAlias = Callable[[Hashable, Hashable], float]

# A cell is a dict entry, its key and a tuple of three numbers. A row's dict weighs about as much.
_BYTES_PER_CELL = 256


class PythonBackend(Backend):
    """Supports every setting, slowly, and keeps its whole table in memory."""

    def align(self, query: Plain, target: Plain) -> Alignment | None:
        settings, scorer = self.settings, self.settings.scorer
        query_letters, target_letters = letters_of(query), letters_of(target)
        self._check_fits(query_letters, target_letters)
        units, substitution = _in_kernel_units(scorer._substitution, query_letters, target_letters)
        found = reference.align(
            query_letters,
            target_letters,
            substitution,
            units.penalty(scorer.gap_open),
            units.penalty(scorer.gap_extend),
            local=settings.mode == "local",
            free_ends=settings.free_ends,
            band=settings.band,
            gaps=settings.gaps,
            same=scorer.same_letter,
        )
        if found is None or found.score == -math.inf:
            return None
        return Alignment(
            query,
            target,
            score=units.result(found.score),
            cigar=found.cigar,
            query_start=found.query_start,
            target_start=found.target_start,
            touches_band=found.touches_band,
        )

    def explain(self, query: Plain, target: Plain) -> Mapping[str, Any]:
        return {"kernel": "reference", "memory": self._memory(query, target)}

    def _memory(self, query: Plain, target: Plain) -> int:
        width = len(target) + 1
        if self.settings.band is not None:
            lo, hi = self.settings.band
            width = min(width, hi - lo + 1)
        cells = (len(query) + 1) * (width + 1)
        if self.settings.scorer.function is not None:  # Its results make a table of their own.
            cells += len(set(query)) * len(set(target))
        return cells * _BYTES_PER_CELL

    def _check_fits(self, query: Plain, target: Plain) -> None:
        needed = self._memory(query, target)
        if needed > self.settings.max_memory:
            raise MemoryLimitError(
                f"the python backend needs {needed:,} bytes for {len(query):,} by "
                f"{len(target):,} letters, but max_memory is {self.settings.max_memory:,}; "
                "raise max_memory, set a band or use the rust backend"
            )


def _in_kernel_units(
    source: Substitution, query: Sequence[Hashable], target: Sequence[Hashable]
) -> tuple[Units, _PairScore]:
    """Scores in the numbers that the Rust kernels add up, so that ties break alike."""
    if not isinstance(source, ByFunction):
        return source.units, lambda a, b: source.units.score(source.score(a, b))

    spelt = spellings(query, target, ignore_case=source.rules.ignore_case)
    rows, columns = (dict.fromkeys(spelt[letter] for letter in side) for side in (query, target))
    scores = {(a, b): source.function(a, b) for a in rows for b in columns}
    units = source.rules.units(scores.values())
    return units, lambda a, b: units.score(scores[spelt[a], spelt[b]])
