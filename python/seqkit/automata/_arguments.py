"""Checks that the automata share."""

from seqkit._errors import InputTypeError


def checked_flag(given: object, name: str) -> bool:
    if not isinstance(given, bool):
        raise InputTypeError(f"{name} must be True or False, not {given!r}")
    return given
