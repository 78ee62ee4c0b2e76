"""One side of a batch: the queries or the targets."""

import itertools
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from seqkit._core import Sequences
from seqkit._mistakes.kinds import Guess, sampled
from seqkit._scoring.known_letters import checked_sequence
from seqkit._scoring.scorer import Scorer
from seqkit._sequence.plain import Plain, letters_of
from seqkit._sequence.strands import other_strands

if TYPE_CHECKING:
    from numpy.typing import NDArray

_CHUNK_LETTERS = 2**24


class Side:
    """Sequences that know their place in the user's list, so that errors can name it."""

    is_reused = False
    """Whether it outlives the call, which makes its encoding worth keeping whole."""

    def __init__(self, items: Iterable[object], name: str, first: int = 0) -> None:
        self.sequences = Sequences(items, name, first)
        self.name = name
        self.first = first

    def __len__(self) -> int:
        return len(self.sequences)

    def __reduce__(self) -> tuple[type["Side"], tuple[object, ...]]:
        return Side, (self.plain, self.name, self.first)

    @cached_property
    def plain(self) -> tuple[Plain, ...]:
        return self.sequences.plain

    @cached_property
    def letter_count(self) -> int:
        return self.sequences.letter_count()

    def lengths(self) -> "NDArray[Any]":
        import numpy as np

        return np.fromiter(map(len, self.plain), "int64", len(self))

    @cached_property
    def has_text(self) -> bool:
        return not {str, bytes}.isdisjoint(map(type, self.plain))

    @cached_property
    def guesses(self) -> list[Guess]:
        return sampled(self.plain, self.name, self.first)

    def given(self, index: int) -> object:
        """The item as the user gave it, if it may be a record."""
        return (self.sequences.given or self.plain)[index]

    def alphabet(self) -> list[Hashable]:
        """The distinct letters, in order of appearance."""
        letters: dict[Hashable, None] = {}
        for sequence in self.plain:
            letters.update(dict.fromkeys(letters_of(sequence)))
        return list(letters)

    def label(self, index: int) -> str:
        return f"{self.name}[{self.first + index}]"

    def part(self, span: slice) -> "Side":
        return Side(self.plain[span], self.name, self.first + span.start)

    def chosen(self, places: list[int]) -> "Side":
        """Those at these places, of which there is at least one."""
        if places == list(range(places[0], places[0] + len(places))):
            return self.part(slice(places[0], places[-1] + 1))
        return _Chosen(self, places)

    def on_strand(self, sign: str) -> "Side":
        return self if sign == "+" else self._reverse

    @cached_property
    def _reverse(self) -> "Side":
        side = Side(other_strands(self.plain, self.label), self.name, self.first)
        side.is_reused = self.is_reused
        return side

    def check(self, scorer: Scorer, *, is_query: bool) -> None:
        for index, sequence in enumerate(self.plain):
            checked_sequence(sequence, self.label(index), scorer, is_query=is_query)


class _Chosen(Side):
    def __init__(self, whole: Side, places: list[int]) -> None:
        super().__init__([whole.plain[place] for place in places], whole.name)
        self._whole = whole
        self._places = places

    def label(self, index: int) -> str:
        return self._whole.label(self._places[index])


def chunked(items: Iterable[object], name: str, most: int) -> Iterator[Side]:
    """A list or a stream of any length, in parts of at most this many sequences."""
    if isinstance(items, list | tuple):
        return _sliced(items, name, most)
    return _streamed(iter(items), name, most)


def _sliced(items: Sequence[object], name: str, most: int) -> Iterator[Side]:
    first, size = 0, most
    while first < len(items):
        side = Side(items[first : first + size], name, first)
        if side.letter_count <= 2 * _CHUNK_LETTERS or len(side) == 1:
            yield side
            first += len(side)
        size = min(most, max(1, len(side) * _CHUNK_LETTERS // max(side.letter_count, 1)))


def _streamed(stream: Iterator[object], name: str, most: int) -> Iterator[Side]:
    first = 0
    while True:
        chunk: list[object] = []
        letters = 0
        # Ever more are read at a time, so that a few genomes are not all held at once.
        while letters < _CHUNK_LETTERS and (
            more := list(itertools.islice(stream, min(len(chunk) + 1, most - len(chunk))))
        ):
            letters += Side(more, name, first + len(chunk)).letter_count
            chunk += more
        if not chunk:
            return
        yield Side(chunk, name, first)
        first += len(chunk)


def check_sides(scorer: Scorer, queries: Side, targets: Side | None) -> None:
    """Raises for the first sequence with a letter that the scorer cannot read."""
    queries.check(scorer, is_query=True)
    (queries if targets is None else targets).check(scorer, is_query=False)
