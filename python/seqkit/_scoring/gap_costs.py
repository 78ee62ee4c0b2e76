"""The costs of insertions and deletions, in the form in which they are used."""

import math
import threading
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from seqkit._base.errors import InputError
from seqkit._base.numbers import Number, checked_penalty

from .gap import ENDS, ByLetter, Gap, GapFunction
from .units import Units

_Fold: TypeAlias = Callable[[Hashable], Hashable]
_KernelSide: TypeAlias = tuple[list[tuple[float, float]], list[float]]


class KernelGaps(NamedTuple):
    """Gap costs as the extension reads them. Pairs are of insertions and deletions."""

    open: float
    extend: float
    sides: tuple[_KernelSide, _KernelSide] | None = None
    """If given, they stand for `open` and `extend`."""
    ends: Sequence[Sequence[tuple[float, float] | None]] = ((None, None), (None, None))
    """At the start and at the end."""
    forbidden: Sequence[Sequence[bool]] = ((False, False),) * 3
    """Inside, at the start and at the end."""


class LengthCosts:
    """A memoised gap function. Only one thread at a time is inside the user's code."""

    def __init__(self, function: GapFunction) -> None:
        self._function = function
        self._costs: list[Number] = []
        self._lock = threading.RLock()

    def up_to(self, longest: int) -> tuple[Number, ...]:
        with self._lock:
            while len(self._costs) < longest:
                self._costs.append(self._evaluate(len(self._costs) + 1))
            return tuple(self._costs[:longest])

    def _evaluate(self, length: int) -> Number:
        try:
            cost = self._function(length)
        except Exception as error:
            raise InputError(
                f"the gap function raised {error!r} for the length {length}; it must price every "
                "length up to that of the longer sequence"
            ) from error
        if isinstance(cost, float) and cost == math.inf:
            return math.inf
        return checked_penalty(cost, f"gap_function({length})")


@dataclass(frozen=True)
class SideCost:
    """The cheapest of `pieces` plus the penalty of each letter, or else a cost for each length."""

    pieces: tuple[tuple[Number, Number], ...] = ()
    by_letter: dict[Hashable, Number] | None = None
    function: LengthCosts | None = None
    by_length: tuple[Number, ...] = ()
    is_forbidden: bool = False
    """If so, its one piece is zeros, which leave the units of the scores as they are."""

    @classmethod
    def of(cls, gap: Gap, fold: _Fold) -> "SideCost":
        if gap.function is not None:
            return cls(function=LengthCosts(gap.function))
        if not isinstance(gap.extend, ByLetter) or gap.open == math.inf:
            is_pair = isinstance(gap.open, tuple)
            pieces = zip(gap.open, gap.extend, strict=True) if is_pair else [(gap.open, gap.extend)]
            finite = tuple(piece for piece in pieces if math.inf not in piece)
            return cls(finite or ((0, 0),), is_forbidden=not finite)
        by_letter: dict[Hashable, Number] = {}
        for letter, penalty in gap.extend.items():
            if by_letter.setdefault(fold(letter), penalty) != penalty:
                raise InputError(
                    f"the gap penalty of {letter!r} differs in another letter case; pass "
                    "ignore_case=False to tell them apart"
                )
        return cls(((gap.open, 0),), by_letter)

    def numbers(self) -> list[Number]:
        by_letter = self.by_letter or {}
        return [*sum(self.pieces, ()), *by_letter.values(), *self.by_length]

    def knows(self, folded: Hashable) -> bool:
        return self.by_letter is None or folded in self.by_letter

    def tabulated(self, longest: int) -> "SideCost":
        """This cost as one for each length up to `longest`."""
        if self.function is not None:
            return SideCost(by_length=self.function.up_to(longest))
        if self.is_forbidden:
            return SideCost(by_length=(math.inf,) * longest)
        pieces = [(Units.exact(opening), Units.exact(step)) for opening, step in self.pieces]
        costs = (min(a + length * b for a, b in pieces) for length in range(1, longest + 1))
        return SideCost(by_length=tuple(costs))

    def for_kernels(self, units: Units, letters: Iterable[Hashable]) -> _KernelSide:
        """`letters` are folded, and in the order of their codes."""
        pieces = [(units.penalty(opening), units.penalty(step)) for opening, step in self.pieces]
        rest: Sequence[Number] = self.by_length
        if self.by_letter is not None:
            rest = [self.by_letter.get(letter, 0) for letter in letters]
        return pieces, list(map(units.penalty, rest))


@dataclass(frozen=True)
class GapCosts:
    """Insertions are of query letters, and deletions of target letters."""

    insertion: SideCost
    deletion: SideCost
    ends: Mapping[str, SideCost] = field(default_factory=dict)

    @classmethod
    def of(cls, insertion: Gap, deletion: Gap, ends: Mapping[str, Gap], fold: _Fold) -> "GapCosts":
        first = SideCost.of(insertion, fold)
        second = first if deletion is insertion else SideCost.of(deletion, fold)
        costs = cls(first, second, {end: SideCost.of(gap, fold) for end, gap in ends.items()})
        if costs.has_function and (costs.has_letters or ends):
            other = "end_gaps" if ends else "gap penalties per letter"
            raise InputError(f"a gap function cannot be combined with {other}")
        return costs

    @property
    def sides(self) -> tuple[SideCost, SideCost]:
        return self.insertion, self.deletion

    @property
    def affine(self) -> tuple[Number, Number] | None:
        """The opening and extension penalties, if the same two hold for every gap."""
        return None if self.ends or self.has_forbidden else self._inner_affine

    @property
    def _inner_affine(self) -> tuple[Number, Number] | None:
        pieces = self.insertion.pieces
        is_plain = len(pieces) == 1 and not self.has_letters and pieces == self.deletion.pieces
        return pieces[0] if is_plain else None

    @property
    def has_forbidden(self) -> bool:
        if self.insertion.is_forbidden or self.deletion.is_forbidden:
            return True
        return bool(self.ends) and any(cost.is_forbidden for cost in self.ends.values())

    @property
    def has_function(self) -> bool:
        return self.insertion.function is not None or self.deletion.function is not None

    @property
    def has_letters(self) -> bool:
        return self.insertion.by_letter is not None or self.deletion.by_letter is not None

    def numbers(self) -> list[Number]:
        numbers = self.insertion.numbers()
        if self.deletion is not self.insertion:
            numbers += self.deletion.numbers()
        for cost in self.ends.values():
            numbers += cost.numbers()
        return numbers

    def for_lengths(self, query_length: int, target_length: int) -> "GapCosts":
        """The same costs with any function tabulated, as far as these sequences can need."""
        if not self.has_function:
            return self
        return GapCosts(
            self.insertion.tabulated(query_length), self.deletion.tabulated(target_length)
        )

    def for_kernels(
        self, units: Units, rows: Iterable[Hashable] = (), columns: Iterable[Hashable] = ()
    ) -> KernelGaps:
        if affine := self.affine:
            return KernelGaps(units.penalty(affine[0]), units.penalty(affine[1]))
        opening, extension = map(units.penalty, self._inner_affine or (0, 0))
        sides = self.insertion.for_kernels(units, rows), self.deletion.for_kernels(units, columns)
        ends = [[self.ends.get(end) for end in pair] for pair in (ENDS[:2], ENDS[2:])]
        return KernelGaps(
            opening,
            extension,
            None if self._inner_affine else sides,
            [
                [None if cost is None else cost.for_kernels(units, ())[0][0] for cost in pair]
                for pair in ends
            ],
            [
                [cost is not None and cost.is_forbidden for cost in pair]
                for pair in (self.sides, *ends)
            ],
        )
