"""Checks in Python what the Rust encoder checks for itself: that a scorer can read a sequence."""

from seqkit._errors import InputError, InputTypeError
from seqkit._sequences import Plain, letters_of, plain

from .scorer import Scorer


def checked_pair(query: object, target: object, scorer: Scorer) -> tuple[Plain, Plain]:
    return (
        checked_sequence(query, "query", scorer, is_query=True),
        checked_sequence(target, "target", scorer, is_query=False),
    )


def checked_sequence(given: object, name: str, scorer: Scorer, *, is_query: bool) -> Plain:
    """The plain form of `given`, if the scorer knows all its letters on that side."""
    sequence = plain(given, name)
    check_hashable(sequence, name)
    letters = letters_of(sequence)
    unknown = scorer._substitution.first_unknown(letters, is_query=is_query)
    if unknown is not None:
        raise InputError(
            f"{name} has the letter {letters[unknown]!r} at position {unknown} (counting from 0), "
            "which the scorer lacks; remove it, or use a scorer that knows it"
        )
    return sequence


def check_hashable(sequence: Plain, name: str) -> None:
    for position, token in enumerate(sequence if isinstance(sequence, tuple) else ()):
        try:
            hash(token)
        except TypeError as cause:
            raise InputTypeError(
                f"{name} has a token at position {position} that cannot be a letter ({cause}); "
                "tokens must be hashable, as strings, numbers and tuples are"
            ) from None
