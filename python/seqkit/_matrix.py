"""Substitution matrices: loading, checking, and the letters that stand in for missing ones."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from functools import cache
from typing import Any, TypeAlias

from seqkit._errors import InputError, InputTypeError
from seqkit._names import unknown_name
from seqkit._numbers import Number, checked_score

Pair: TypeAlias = tuple[Hashable, Hashable]

_AMINO_ACIDS = frozenset("ACDEFGHIKLMNPQRSTVWY")
_BASES = frozenset("ACGT")
_NUCLEOTIDE_SYMBOLS = frozenset("ACGTURYSWKMBDHVNX*-.")


class Matrix(Mapping[Pair, Number]):
    """A read-only mapping from (query letter, target letter) to a score, as it was given."""

    def __init__(self, scores: dict[Pair, Number], name: str | None = None) -> None:
        self._scores = scores
        self._name = name

    @property
    def name(self) -> str | None:
        """The name of a published matrix, or `None` for the user's own."""
        return self._name

    def __getitem__(self, pair: Pair) -> Number:
        return self._scores[pair]

    def __iter__(self) -> Iterator[Pair]:
        return iter(self._scores)

    def __len__(self) -> int:
        return len(self._scores)

    def __repr__(self) -> str:
        return repr(self._name) if self._name else f"<matrix of {len(self)} scores>"


def load_matrix(source: object, alphabet: object, *, minimize: bool) -> Matrix | None:
    """A matrix from its name, from `{(a, b): score}` or from `{a: {b: score}}`."""
    if source is None:
        return None
    if isinstance(source, str):
        return _published(source)
    if not hasattr(source, "items"):
        raise InputTypeError(
            "matrix must be a name such as 'BLOSUM62' or a mapping from (query letter, "
            f"target letter) to a score, not {type(source).__name__}"
        )
    scores = {
        pair: checked_score(value, f"the matrix's score for {pair!r}", minimize=minimize)
        for pair, value in _entries(source.items())
    }
    if not scores:
        raise InputError("the matrix is empty; give a score for each pair of letters")
    return Matrix(scores, source.name if isinstance(source, Matrix) else None)


def _entries(items: Iterable[tuple[Any, Any]]) -> Iterator[tuple[Pair, Any]]:
    for key, value in items:
        if isinstance(value, Mapping):
            yield from (((key, column), score) for column, score in value.items())
        elif isinstance(key, tuple) and len(key) == 2:
            yield (key[0], key[1]), value
        else:
            raise InputTypeError(
                f"the matrix key {key!r} is not a pair of letters; write the matrix as "
                "{(a, b): score} or {a: {b: score}}"
            )


@cache
def _published(name: str) -> Matrix:
    from scoring_matrices.lib import ScoringMatrix

    names = ScoringMatrix.BUILTIN_MATRICES  # type: ignore[attr-defined]  # Its stub omits this.
    if name.upper() not in names:
        raise unknown_name(name, names, "matrix")
    matrix = ScoringMatrix.from_name(name.upper())
    # The library stores 32-bit floats; six digits recover the decimals that were published.
    values = {
        (a, b): float(f"{matrix[i, j]:.6g}")
        for i, a in enumerate(matrix.alphabet)
        for j, b in enumerate(matrix.alphabet)
    }
    whole = all(value.is_integer() for value in values.values())
    scores: dict[Pair, Number] = {
        pair: int(value) if whole else value for pair, value in values.items()
    }
    return Matrix(scores, name.upper())


class Lookup:
    """A matrix as it is used: letters folded, every pair present, stand-ins added."""

    def __init__(self, matrix: Matrix, fold: Callable[[Hashable], Hashable]) -> None:
        folded: dict[Pair, Number] = {}
        for (a, b), score in matrix.items():
            if folded.setdefault((fold(a), fold(b)), score) != score:
                raise InputError(
                    f"the matrix scores {(a, b)!r} differently in another letter case; "
                    "pass ignore_case=False to tell them apart"
                )
        self.rows = _with_stand_ins(a for a, _ in folded)
        self.columns = _with_stand_ins(b for _, b in folded)
        try:
            self.scores = {
                (a, b): folded[row, column]
                for a, row in self.rows.items()
                for b, column in self.columns.items()
            }
        except KeyError as missing:
            raise InputError(
                f"the matrix has no score for {missing.args[0]!r}; give one for every pair of a "
                "query letter and a target letter"
            ) from None


def _with_stand_ins(letters: Iterable[Hashable]) -> dict[Hashable, Hashable]:
    """Maps each letter that one axis accepts to the letter whose scores it takes."""
    axis = {letter: letter for letter in letters}
    present = set(axis)
    if present >= _AMINO_ACIDS and "X" in present:
        for rare in "UOJ":
            axis.setdefault(rare, "X")
    elif _BASES <= present <= _NUCLEOTIDE_SYMBOLS:
        axis.setdefault("U", "T")
    return axis
