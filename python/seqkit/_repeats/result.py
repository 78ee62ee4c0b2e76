"""What `find_repeats` returns."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, overload

if TYPE_CHECKING:
    from numpy.typing import NDArray

_MOST_SHOWN = 3


class Repeat(NamedTuple):
    """Two copies, at `[first_start : first_start + length]` and likewise from `second_start`."""

    first_start: int
    second_start: int
    length: int

    @property
    def inverted(self) -> bool:
        """Whether the copies are reverse complements. As a tuple, a repeat does not hold this."""
        return False


class _InvertedRepeat(Repeat):
    __slots__ = ()

    @property
    def inverted(self) -> bool:
        return True

    def __repr__(self) -> str:
        return f"{repr(Repeat(*self))[:-1]}, inverted=True)"


class Repeats(Sequence[Repeat]):
    """Repeats in order of first start, second start and length. The arrays are read-only."""

    def __init__(self, columns: list[bytes]) -> None:
        self._columns = columns

    @property
    def first_starts(self) -> "NDArray[Any]":
        return self._array(0, "int64")

    @property
    def second_starts(self) -> "NDArray[Any]":
        return self._array(1, "int64")

    @property
    def lengths(self) -> "NDArray[Any]":
        return self._array(2, "int64")

    @property
    def inverted(self) -> "NDArray[Any]":
        """Whether each repeat's copies are reverse complements."""
        return self._array(3, "bool")

    def __len__(self) -> int:
        return len(self._columns[3])

    @overload
    def __getitem__(self, index: int) -> Repeat: ...
    @overload
    def __getitem__(self, index: slice) -> "Repeats": ...
    def __getitem__(self, index: int | slice) -> "Repeat | Repeats":
        if isinstance(index, slice):
            return Repeats([view[index].tobytes() for view in self._views()])
        if not -len(self) <= index < len(self):
            raise IndexError(f"there is no repeat {index} among {len(self)}")
        return _repeat(*(view[index] for view in self._views()))

    def __iter__(self) -> Iterator[Repeat]:
        return map(_repeat, *self._views())

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Repeats):
            return self._columns == other._columns
        if not isinstance(other, list | tuple):
            return NotImplemented
        return len(self) == len(other) and all(a == b for a, b in zip(self, other, strict=True))

    def __repr__(self) -> str:
        shown = [repr(repeat) for repeat in self[:_MOST_SHOWN]]
        if len(self) > _MOST_SHOWN:
            shown.append(f"... {len(self) - _MOST_SHOWN:,} more")
        return f"Repeats([{', '.join(shown)}])"

    def _views(self) -> "list[memoryview[int]]":
        *integers, flags = (memoryview(column) for column in self._columns)
        return [*(view.cast("q") for view in integers), flags]

    def _array(self, column: int, dtype: str) -> "NDArray[Any]":
        import numpy as np

        return np.frombuffer(self._columns[column], dtype)


def _repeat(first_start: int, second_start: int, length: int, inverted: int) -> Repeat:
    return (_InvertedRepeat if inverted else Repeat)(first_start, second_start, length)
