"""`Scorer`: what a pair of letters scores and what a gap costs."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, fields
from typing import Any, SupportsFloat

from seqkit._errors import InputError, InputTypeError
from seqkit._matrix import Matrix, load_matrix
from seqkit._numbers import Number, checked_penalty, checked_score
from seqkit._substitution import ByEquality, ByFunction, ByMatrix, Rules, Substitution
from seqkit._tabulate import Tabulator, tabulator_for


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Scorer:
    """Scores for pairs of letters, and penalties for gaps.

    Give exactly one of `match` with `mismatch`, `matrix` or `function`, and at least one gap
    penalty. A gap of k letters costs `gap_open + k * gap_extend`.

    Args:
        match: The score of two equal letters.
        mismatch: The score of two different letters.
        matrix: A name such as "BLOSUM62", a file, `{(a, b): score}`, `{a: {b: score}}`, a
            Biopython matrix or an array. `a`, or the row, is the query's letter.
        alphabet: The letters of the rows and columns of an array.
        function: Returns the score of a query letter and a target letter. Results are memoised.
        gap_open: Charged once per gap; never negative.
        gap_extend: Charged for every letter of a gap, the first too; never negative.
        minimize: Treat the numbers as costs: gap penalties add and the lowest total wins.
        ignore_case: Treat upper and lower case as one letter.
    """

    match: Number | None
    mismatch: Number | None
    matrix: Matrix | None
    function: Callable[[Any, Any], SupportsFloat] | None
    gap_open: Number
    gap_extend: Number
    minimize: bool
    ignore_case: bool

    def __init__(
        self,
        *,
        match: SupportsFloat | None = None,
        mismatch: SupportsFloat | None = None,
        matrix: object = None,
        alphabet: Sequence[Hashable] | None = None,
        function: Callable[[Any, Any], SupportsFloat] | None = None,
        gap_open: SupportsFloat | None = None,
        gap_extend: SupportsFloat | None = None,
        minimize: bool = False,
        ignore_case: bool = True,
    ) -> None:
        for name, flag in (("minimize", minimize), ("ignore_case", ignore_case)):
            if not isinstance(flag, bool):
                raise InputTypeError(f"{name} must be True or False, not {flag!r}")
        _check_one_source(match, mismatch, matrix, function)
        if gap_open is None and gap_extend is None:
            raise InputError(
                "a Scorer needs a gap cost: give gap_extend (per letter), gap_open (per gap) or "
                "both; write gap_extend=0 if gaps really are free"
            )

        def score(value: SupportsFloat | None, name: str) -> Number | None:
            return None if value is None else checked_score(value, name, minimize=minimize)

        self.__setstate__(
            {
                "match": score(match, "match"),
                "mismatch": score(mismatch, "mismatch"),
                "matrix": load_matrix(matrix, alphabet, minimize=minimize),
                "function": function,
                "gap_open": 0 if gap_open is None else checked_penalty(gap_open, "gap_open"),
                "gap_extend": (
                    0 if gap_extend is None else checked_penalty(gap_extend, "gap_extend")
                ),
                "minimize": minimize,
                "ignore_case": ignore_case,
            }
        )

    def substitution(self, query_letter: Hashable, target_letter: Hashable) -> Number:
        """The score of two letters in one column, in this scorer's own units.

        A character is a `str` of length one, so decode `bytes` as Latin-1 first.
        """
        return self._substitution.score(query_letter, target_letter)

    def same_letter(self, query_letter: Hashable, target_letter: Hashable) -> bool:
        """Whether two letters make an `=` column, as opposed to an `X` one."""
        return self._substitution.same(query_letter, target_letter)

    def __getstate__(self) -> dict[str, object]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update(state)
        substitution = _substitution_of(self)
        self._substitution: Substitution
        self._tabulator: Tabulator
        vars(self).update(_substitution=substitution, _tabulator=tabulator_for(substitution))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Scorer):
            return NotImplemented
        # 2 equals 2.0, but only one of them gives `int` results.
        return (
            self.__getstate__() == other.__getstate__()
            and self._substitution.units.floats == other._substitution.units.floats
        )

    def __hash__(self) -> int:
        return hash((self.match, self.mismatch, self.gap_open, self.gap_extend, self.minimize))

    def __repr__(self) -> str:
        defaults = {"minimize": False, "ignore_case": True}
        options = (
            f"{name}={value!r}"
            for name, value in self.__getstate__().items()
            if value is not defaults.get(name)
        )
        return f"Scorer({', '.join(options)})"


def _check_one_source(match: object, mismatch: object, matrix: object, function: object) -> None:
    sources = {
        "match/mismatch": mismatch if match is None else match,
        "matrix": matrix,
        "function": function,
    }
    given = [name for name, source in sources.items() if source is not None]
    if len(given) != 1:
        raise InputError(
            "a Scorer needs exactly one of match/mismatch, matrix and function, but got "
            + (" and ".join(given) or "none")
        )
    if (match is None) != (mismatch is None):
        raise InputError("match and mismatch go together; give both")
    if function is not None and not callable(function):
        raise InputTypeError(
            f"function must be callable with two letters, not {type(function).__name__}"
        )


def _substitution_of(scorer: Scorer) -> Substitution:
    rules = Rules(
        scorer.gap_open, scorer.gap_extend, minimize=scorer.minimize, ignore_case=scorer.ignore_case
    )
    if scorer.matrix is not None:
        return ByMatrix(scorer.matrix, rules)
    if scorer.function is not None:
        return ByFunction(scorer.function, rules)
    assert scorer.match is not None
    assert scorer.mismatch is not None
    return ByEquality(scorer.match, scorer.mismatch, rules)
