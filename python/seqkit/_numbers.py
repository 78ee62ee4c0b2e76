"""Checks scores and penalties, and converts them between the user's units and the kernels'."""

import math
import numbers
import operator
from collections.abc import Collection
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import SupportsFloat, SupportsIndex, TypeAlias

from seqkit._errors import InputError, InputTypeError

Number: TypeAlias = int | float | Fraction

_LARGEST_INTEGER = 2**53
# No sum of such numbers along a path can overflow a float.
_LARGEST_FLOAT = 1e200
# Fractions run on the integer kernels while both of these hold.
_LARGEST_FACTOR = 10**6
LARGEST_SCALED = 2**24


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


def checked_penalty(value: SupportsFloat, what: str) -> Number:
    """A gap penalty: finite and not negative."""
    number = _checked_number(value, what)
    if math.isinf(number):
        raise InputError(f"{what} must be finite; to forbid gaps, align with band=0")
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
    if isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal):
        raise InputTypeError(f"{what} must be a number, not {type(value).__name__}")
    if isinstance(value, numbers.Integral):
        if abs(int(value)) > _LARGEST_INTEGER:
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


@dataclass(frozen=True, slots=True)
class Units:
    """How a set of scores maps onto the kernels, which always maximise."""

    factor: int | None
    """Makes every number a whole one. `None` where only the float kernels will do."""
    negate: bool
    floats: bool
    """Whether results are reported as `float`."""

    @classmethod
    def fitting(cls, values: Collection[Number], *, minimize: bool) -> "Units":
        """The units for `values`, which are all the scores and penalties in play."""
        if all(type(value) is int for value in values):
            return cls(1, negate=minimize, floats=False)
        return cls(_common_factor(set(values)), negate=minimize, floats=True)

    @staticmethod
    def exact(value: Number) -> int | Fraction:
        """A float stands for the decimal that it prints as, so 0.1 is one tenth."""
        return Fraction(repr(value)) if isinstance(value, float) else value

    @property
    def scale(self) -> int:
        return self.factor or 1

    def penalty(self, value: Number) -> float:
        """A gap penalty in the kernels' units."""
        return float(value) if self.factor is None else round(value * self.factor)

    def score(self, value: Number) -> float:
        """A substitution score in the kernels' units."""
        scaled = self.penalty(value)
        return 0 - scaled if self.negate else scaled

    def result(self, total: float) -> float:
        """A total in the kernels' units, converted back to the user's."""
        if self.negate:
            total = -total
        # Adding zero turns -0.0 into 0.0.
        return total / self.scale + 0.0 if self.floats else total


def _common_factor(values: Collection[Number]) -> int | None:
    factor = 1
    for value in values:
        if math.isinf(value):
            return None
        factor = math.lcm(factor, Units.exact(value).denominator)
        if factor > _LARGEST_FACTOR:
            return None
    largest = max(max(values), -min(values))
    return factor if largest * factor <= LARGEST_SCALED else None
