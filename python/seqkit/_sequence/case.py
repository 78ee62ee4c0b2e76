"""What counts as one letter when case is ignored."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any


def fold_case(letter: Hashable) -> Hashable:
    """The upper-case form of a letter. A character stays one character, so "ß" stays "ß"."""
    if isinstance(letter, str):
        upper = letter.upper()
        return letter if len(letter) == 1 and len(upper) != 1 else upper
    return letter.upper() if isinstance(letter, bytes) else letter


def keep_case(letter: Hashable) -> Hashable:
    """The counterpart of `fold_case` for scorers that respect case."""
    return letter


def fold_each(letters: list[Any], fold: Callable[[Hashable], Hashable]) -> list[Hashable]:
    """`fold` of each letter, without a call in Python for each word of a vocabulary."""
    if fold is keep_case:
        return letters
    kinds = set(map(type, letters))
    if fold is fold_case and kinds == {int}:
        return letters
    if fold is fold_case and kinds == {str} and "".join(letters).isascii():
        return list(map(str.upper, letters))
    return list(map(fold, letters))


def spellings(
    query: Iterable[Hashable], target: Iterable[Hashable], *, ignore_case: bool
) -> dict[Hashable, Hashable]:
    """Maps each letter of two sequences to the one spelling that a score function sees.

    Where case is ignored, that is upper case for a letter that occurs in text, and otherwise
    the token's first spelling, in the query before the target.
    """
    if not ignore_case:
        return {letter: letter for side in (query, target) for letter in side}
    chosen: dict[Hashable, Hashable] = {}
    for side in (query, target):
        for letter in side:
            folded = fold_case(letter)
            if isinstance(side, str):
                chosen[folded] = folded
            else:
                chosen.setdefault(folded, letter)
    return {letter: chosen[fold_case(letter)] for side in (query, target) for letter in side}
