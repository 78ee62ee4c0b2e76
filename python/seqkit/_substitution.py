"""The three ways to score a pair of letters, behind one interface."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, SupportsFloat

from seqkit._errors import InputError
from seqkit._letters import fold_case, keep_case
from seqkit._matrix import Lookup, Matrix
from seqkit._numbers import Number, Units
from seqkit._score_function import ScoreFunction


@dataclass(frozen=True, slots=True)
class Rules:
    """The options that every kind of scorer has."""

    gap_open: Number
    gap_extend: Number
    minimize: bool
    ignore_case: bool

    def units(self, scores: Iterable[Number]) -> Units:
        """The units that fit these substitution scores together with the gap penalties."""
        return Units.fitting([self.gap_open, self.gap_extend, *scores], minimize=self.minimize)


class Substitution(ABC):
    """Scores pairs of letters."""

    units: Units
    """Fits every number that is known before any sequence is seen."""

    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        self.fold = fold_case if rules.ignore_case else keep_case

    def same(self, a: Hashable, b: Hashable) -> bool:
        """Whether `a` and `b` are one letter. As in a `dict`, a NaN token equals itself."""
        return a is b or bool(self.fold(a) == self.fold(b))

    @abstractmethod
    def score(self, a: Hashable, b: Hashable) -> Number:
        """The score of query letter `a` against target letter `b`."""

    def first_unknown(self, letters: Sequence[Hashable], *, is_query: bool) -> int | None:
        """The position of the first letter that has no scores, if there is one."""
        return None


class ByEquality(Substitution):
    """One score for equal letters and one for all other pairs."""

    def __init__(self, match: Number, mismatch: Number, rules: Rules) -> None:
        super().__init__(rules)
        self.match = match
        self.mismatch = mismatch
        self.units = rules.units([match, mismatch])

    def score(self, a: Hashable, b: Hashable) -> Number:
        return self.match if self.same(a, b) else self.mismatch


class ByMatrix(Substitution):
    """Scores from a matrix, whose rows are the query's letters."""

    def __init__(self, matrix: Matrix, rules: Rules) -> None:
        super().__init__(rules)
        self.lookup = Lookup(matrix, self.fold)
        self.units = rules.units(matrix.values())

    def score(self, a: Hashable, b: Hashable) -> Number:
        row, column = self.fold(a), self.fold(b)
        score = self.lookup.scores.get((row, column))
        if score is None:
            side, letter = ("target", b) if row in self.lookup.rows else ("query", a)
            raise InputError(f"the matrix has no scores for the {side} letter {letter!r}")
        return score

    def first_unknown(self, letters: Sequence[Hashable], *, is_query: bool) -> int | None:
        known = self.lookup.rows if is_query else self.lookup.columns
        for letter in dict.fromkeys(letters):
            if self.fold(letter) not in known:
                return letters.index(letter)
        return None


class ByFunction(Substitution):
    """Scores from the user's function. Their units are settled anew for each pair of sequences."""

    def __init__(self, function: Callable[[Any, Any], SupportsFloat], rules: Rules) -> None:
        super().__init__(rules)
        self.function = ScoreFunction(function, minimize=rules.minimize)
        self.units = rules.units([])

    def score(self, a: Hashable, b: Hashable) -> Number:
        a, b = (self.fold(x) if isinstance(x, str) and len(x) == 1 else x for x in (a, b))
        return self.function(a, a if self.same(a, b) else b)
