"""The type of a stretch of aligned letters: `str` where both sequences are known to be text."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from typing_extensions import TypeVar

    Row_co = TypeVar("Row_co", covariant=True, default=Any)
else:  # A type variable takes no default before Python 3.13.
    from typing import TypeVar

    Row_co = TypeVar("Row_co", covariant=True)
