"""What `align_pairs` returns."""

import operator
from collections.abc import Iterator, Sequence
from typing import overload

from seqkit import _core
from seqkit._core import Alignment

_MOST_SHOWN = 3


class Alignments(Sequence[Alignment | None]):
    """A read-only list of alignments, which holds `None` where the band allows no path."""

    __slots__ = ("_results",)

    def __init__(self, results: "_core.Alignments | list[Alignment | None]") -> None:
        self._results = results

    def __len__(self) -> int:
        return len(self._results)

    @overload
    def __getitem__(self, index: int) -> Alignment | None: ...
    @overload
    def __getitem__(self, index: slice) -> "Alignments": ...
    def __getitem__(self, index: int | slice) -> "Alignment | Alignments | None":
        if isinstance(index, slice):
            return Alignments(self._results[index])
        return self._results[index]

    def __iter__(self) -> Iterator[Alignment | None]:
        return iter(self._results)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Alignments | list | tuple):
            return NotImplemented
        return len(self) == len(other) and all(map(operator.eq, self, other))

    def __reduce__(self) -> tuple[object, ...]:
        return Alignments, (list(self),)

    def __repr__(self) -> str:
        shown = [repr(alignment) for alignment in self[:_MOST_SHOWN]]
        if len(self) > _MOST_SHOWN:
            shown.append(f"... {len(self) - _MOST_SHOWN:,} more")
        return f"Alignments([{', '.join(shown)}])"
