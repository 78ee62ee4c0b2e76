"""The texts of `find_many` that have a hit."""

from array import array
from bisect import bisect_left
from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

from seqkit._batch.side import Side
from seqkit._sequence.plain import Plain

Texts: TypeAlias = Mapping[int, tuple[Plain, str | None]]
"""The letters and the id of each, by its index."""


class KeptTexts(Texts):
    """Holds no object of its own for a text. It pickles as a `dict`."""

    def __init__(self) -> None:
        self._indices = array("q")
        self._letters: list[Plain] = []
        self._ids: list[str | None] = []

    def add(self, chunk: Side, indices: Any) -> None:
        """Keeps these of the chunk's texts. The array of indices rises from those kept so far."""
        places, given = (indices - chunk.first).tolist(), chunk.sequences.given
        self._indices.frombytes(indices.tobytes())
        self._letters += map(chunk.plain.__getitem__, places)
        self._ids += (
            [getattr(given[x], "id", None) for x in places] if given else [None] * len(places)
        )

    def __getitem__(self, index: int) -> tuple[Plain, str | None]:
        place = bisect_left(self._indices, index)
        if place == len(self) or self._indices[place] != index:
            raise KeyError(index)
        return self._letters[place], self._ids[place]

    def __iter__(self) -> Iterator[int]:
        return iter(self._indices)

    def __len__(self) -> int:
        return len(self._indices)

    def __reduce__(self) -> tuple[object, ...]:
        return dict, (list(zip(self, zip(self._letters, self._ids, strict=True), strict=True)),)
