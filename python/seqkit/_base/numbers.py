"""Checks scores, penalties and integer options."""

import math
import numbers
import operator
from decimal import Decimal
from fractions import Fraction
from typing import SupportsFloat, SupportsIndex, TypeAlias

from seqkit._base.errors import InputError, InputTypeError

Number: TypeAlias = int | float | Fraction

LARGEST_INTEGER = 2**53
# No sum of such numbers along a path can overflow a float.
_LARGEST_FLOAT = 1e200


def worst_score(*, minimize: bool) -> float:
    """The score of a forbidden pair, and of two sequences that cannot be aligned."""
    return math.inf if minimize else -math.inf


def checked_score(value: SupportsFloat, what: str, *, minimize: bool) -> Number:
    """A substitution score: a finite number, or the infinity that forbids a pair."""
    number = _checked_number(value, what)
    worst = worst_score(minimize=minimize)
    if number == -worst:
        raise InputError(f"{what} is {number}; use a finite number, or {worst} to forbid the pair")
    return number


def checked_cutoff(value: object) -> float:
    """A cutoff, as the `int` or `float` that scores are compared with."""
    number = _checked_number(value, "cutoff")
    return float(number) if isinstance(number, Fraction) else number


def checked_penalty(value: SupportsFloat, what: str, *, may_forbid: bool = False) -> Number:
    """A gap penalty: not negative, and finite unless it may forbid the gap."""
    number = _checked_number(value, what)
    if number == math.inf and not may_forbid:
        raise InputError(f"{what} must be finite; to forbid gaps, set gap_open=math.inf")
    if number < 0:
        raise InputError(
            f"{what} is {value}, but penalties are never negative: seqkit applies the sign "
            f"itself, so write {what}={-number}"
        )
    return number


def at_least(least: int, given: object, name: str) -> int:
    """The value of an integer option that has a lower limit."""
    number = checked_integer(given, name)
    if number < least:
        raise InputError(f"{name} must be at least {least}, not {number}")
    return number


def checked_integer(given: object, name: str) -> int:
    if type(given) is int:
        return given
    if isinstance(given, SupportsIndex) and not isinstance(given, bool):
        try:
            return operator.index(given)
        except TypeError:  # A NumPy array has `__index__`, but refuses unless it is one integer.
            pass
    raise InputTypeError(f"{name} must be an int, not {type(given).__name__}")


def _checked_number(value: object, what: str) -> Number:
    if type(value) is int and abs(value) <= LARGEST_INTEGER:
        return value  # `isinstance` is slow on the abstract classes below.
    if isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal):
        raise InputTypeError(f"{what} must be a number, not {type(value).__name__}")
    if isinstance(value, numbers.Integral):
        if abs(int(value)) > LARGEST_INTEGER:
            raise InputError(f"{what} is beyond 2**53 in size; scale the scores down")
        return int(value)

    number: Number
    if isinstance(value, Fraction):
        number = value
    elif isinstance(value, Decimal) and value.is_nan():
        number = math.nan
    elif isinstance(value, Decimal) and value.is_finite():
        # The exact fraction of an extreme exponent would take minutes to write down.
        exponent = 0 if value.is_zero() else value.adjusted()
        number = Fraction(value) if abs(exponent) < 400 else Fraction(10**400 * (exponent > 0))
    else:
        number = float(value)

    if isinstance(number, float) and math.isnan(number):
        raise InputError(f"{what} is NaN; give a number")
    if _LARGEST_FLOAT < max(number, -number) < math.inf:
        raise InputError(f"{what} is beyond {_LARGEST_FLOAT} in size; scale the scores down")
    return number
