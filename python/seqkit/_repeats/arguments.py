"""The checks that `find_repeats`, `comparison_matrix` and the dot plot share."""

from seqkit._errors import InputTypeError
from seqkit._sequences import Plain, plain


def checked_sequence(given: object, name: str) -> Plain:
    sequence = plain(given, name)
    if isinstance(sequence, tuple):
        for position, token in enumerate(sequence):
            try:
                hash(token)
            except TypeError:
                raise InputTypeError(
                    f"{name} has a {type(token).__name__} at position {position}, "
                    "but tokens must be hashable"
                ) from None
    return sequence


def checked_flag(given: object, name: str) -> bool:
    if not isinstance(given, bool):
        raise InputTypeError(f"{name} must be True or False, not {given!r}")
    return given
