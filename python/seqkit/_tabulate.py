"""Turns a scorer into what the Rust kernels read: a code per letter and a table of scores.

Codes carry identity as well as scores. Letters that both sides have get the lowest codes, the
same on both sides, so that a column is a match exactly when its codes are equal and that low.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Hashable, Iterable
from functools import cache, cached_property
from typing import NamedTuple, TypeAlias

from seqkit._core import Scoring
from seqkit._errors import MemoryLimitError
from seqkit._letters import spellings
from seqkit._numbers import Number, Units
from seqkit._substitution import ByEquality, ByFunction, ByMatrix, Rules, Substitution

Letters: TypeAlias = str | list[Hashable]
Tabulated: TypeAlias = tuple[list[int], list[int], Scoring]
Codes: TypeAlias = dict[Hashable, int]

_UNKNOWN = -1
_ASCII = "".join(map(chr, range(128)))
# The kernels are fastest on tables of up to this many codes a side.
_COMPACT_CODES = 32
# A table of up to this many scores is kept for reuse, and is not counted against `max_memory`.
_SMALL_TABLE = 64 * 64
_MOST_TABLES_KEPT = 256
# While a table is built, each score is in two Python lists and one Rust vector.
_BYTES_PER_SCORE = 24


class Tabulator(ABC):
    """Encodes letters for one scorer."""

    @property
    def ascii(self) -> tuple[list[int], Scoring] | None:
        """Codes for all of ASCII, if one set of them serves any query and any target."""
        return None

    @abstractmethod
    def tabulate(self, max_memory: int, query: Letters, target: Letters) -> Tabulated:
        """Codes for the distinct letters of each side, and the scores of those codes."""


def tabulator_for(substitution: Substitution) -> Tabulator:
    """The tabulator that suits this way of scoring."""
    if isinstance(substitution, ByEquality):
        return _EqualityTabulator(substitution)
    if isinstance(substitution, ByMatrix):
        return _MatrixTabulator(substitution)
    assert isinstance(substitution, ByFunction)
    return _FunctionTabulator(substitution)


class _EqualityTabulator(Tabulator):
    def __init__(self, source: ByEquality) -> None:
        self._fold = source.fold
        units = source.units
        self._scoring = Scoring.equality(
            units.score(source.match),
            units.score(source.mismatch),
            units.penalty(source.rules.gap_open),
            units.penalty(source.rules.gap_extend),
            scale=units.factor or 1,
            negate=units.negate,
            floats=units.floats,
        )

    @property
    def ascii(self) -> tuple[list[int], Scoring]:
        return _ascii_codes(self._fold), self._scoring

    def tabulate(self, max_memory: int, query: Letters, target: Letters) -> Tabulated:
        codes: Codes = {}
        return self._encode(query, codes), self._encode(target, codes), self._scoring

    def _encode(self, letters: Letters, codes: Codes) -> list[int]:
        return [codes.setdefault(letter, len(codes)) for letter in map(self._fold, letters)]


@cache
def _ascii_codes(fold: Callable[[Hashable], Hashable]) -> list[int]:
    """Equal for the characters that fold alike. Shared, so that making a scorer is cheap."""
    codes = _distinct(map(fold, _ASCII))
    return [codes[fold(letter)] for letter in _ASCII]


class _MatrixTabulator(Tabulator):
    def __init__(self, source: ByMatrix) -> None:
        self._fold = source.fold
        lookup = source.lookup
        self._layout = layout = _Layout.of(lookup.rows, lookup.columns)
        scores = [lookup.scores[a, b] for a in layout.rows for b in layout.columns]
        self._scoring = layout.scoring(scores, source.rules, source.units)

    @cached_property
    def ascii(self) -> tuple[list[int], Scoring] | None:
        rows, columns, _ = self._layout
        return (self._encode(_ASCII, rows), self._scoring) if rows == columns else None

    def tabulate(self, max_memory: int, query: Letters, target: Letters) -> Tabulated:
        rows, columns, _ = self._layout
        return self._encode(query, rows), self._encode(target, columns), self._scoring

    def _encode(self, letters: Letters, codes: Codes) -> list[int]:
        return [codes.get(letter, _UNKNOWN) for letter in map(self._fold, letters)]


class _FunctionTabulator(Tabulator):
    """Tabulates just the letters that occur, so that results never depend on earlier calls.

    Tables for text are reused in two ways that cannot change a result: for the very same
    letters, and for fewer letters if every score is an `int`, since then the units are the same.
    Threads only ever swap whole entries, so neither store needs a lock.
    """

    def __init__(self, source: ByFunction) -> None:
        self._source = source
        self._by_letters: dict[tuple[str, str], Tabulated] = {}
        self._widest: tuple[Codes, Codes, Scoring] | None = None

    def tabulate(self, max_memory: int, query: Letters, target: Letters) -> Tabulated:
        if isinstance(query, str) and isinstance(target, str):
            if known := self._by_letters.get((query, target)):
                return known
            if self._widest:
                rows, columns, scoring = self._widest
                try:
                    return [rows[a] for a in query], [columns[b] for b in target], scoring
                except KeyError:
                    pass
        return self._build(max_memory, query, target)

    def _build(self, max_memory: int, query: Letters, target: Letters) -> Tabulated:
        rules, function = self._source.rules, self._source.function
        spelt = spellings(query, target, ignore_case=rules.ignore_case)
        layout = _Layout.of(_distinct(spelt[a] for a in query), _distinct(spelt[b] for b in target))
        _check_fits(layout, max_memory)
        scores = [function(a, b) for a in layout.rows for b in layout.columns]
        units = rules.units(scores)
        table = (
            [layout.rows[spelt[a]] for a in query],
            [layout.columns[spelt[b]] for b in target],
            layout.scoring(scores, rules, units),
        )
        if isinstance(query, str) and isinstance(target, str) and len(scores) <= _SMALL_TABLE:
            self._keep(query, target, table)
            if not units.floats and max(len(layout.rows), len(layout.columns)) <= _COMPACT_CODES:
                self._keep_if_widest(query, target, table)
        return table

    def _keep(self, query: str, target: str, table: Tabulated) -> None:
        if len(self._by_letters) >= _MOST_TABLES_KEPT:
            self._by_letters.clear()
        self._by_letters[query, target] = table

    def _keep_if_widest(self, query: str, target: str, table: Tabulated) -> None:
        widest = self._widest
        if not widest or len(query) * len(target) >= len(widest[0]) * len(widest[1]):
            rows, columns, scoring = table
            self._widest = (
                dict(zip(query, rows, strict=True)),
                dict(zip(target, columns, strict=True)),
                scoring,
            )


class _Layout(NamedTuple):
    """The code of each letter on the two axes of a table."""

    rows: Codes
    columns: Codes
    shared: int

    @classmethod
    def of(cls, rows: Collection[Hashable], columns: Collection[Hashable]) -> "_Layout":
        shared = [letter for letter in rows if letter in columns]
        return cls(_distinct([*shared, *rows]), _distinct([*shared, *columns]), len(shared))

    def scoring(self, scores: list[Number], rules: Rules, units: Units) -> Scoring:
        """The kernels' form of `scores`, which are listed row by row."""
        return Scoring.table(
            # An empty sequence has no letters, but a table needs a cell. It is never read.
            [units.score(score) for score in scores or self._blank()],
            max(len(self.columns), 1),
            self.shared,
            units.penalty(rules.gap_open),
            units.penalty(rules.gap_extend),
            scale=units.factor or 1,
            negate=units.negate,
            floats=units.floats,
        )

    def _blank(self) -> list[Number]:
        return [0] * max(len(self.rows), len(self.columns), 1)


def _distinct(letters: Iterable[Hashable]) -> Codes:
    """Numbers the distinct letters in order of appearance."""
    return {letter: code for code, letter in enumerate(dict.fromkeys(letters))}


def _check_fits(layout: _Layout, max_memory: int) -> None:
    rows, columns = len(layout.rows), len(layout.columns)
    needed = rows * columns * _BYTES_PER_SCORE
    if rows * columns > _SMALL_TABLE and needed > max_memory:
        raise MemoryLimitError(
            f"tabulating the score function for {rows:,} by {columns:,} distinct letters needs "
            f"{needed:,} bytes, but max_memory is {max_memory:,}; raise max_memory"
        )
