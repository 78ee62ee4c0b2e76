"""An alignment job described apart from the library, so that oracles can judge the answer."""

from dataclasses import dataclass
from fractions import Fraction

import seqkit
from seqkit.reference import Path

ENDS = ("query_start", "query_end", "target_start", "target_end")
FREE_ENDS_OF_MODE = {
    "prefix": {"target_end"},
    "infix": {"target_start", "target_end"},
    "overlap": set(ENDS),
}


def exactly(number):
    """The number as its writer meant it: 0.1 is a tenth."""
    return Fraction(repr(number)) if isinstance(number, float) else number


@dataclass(frozen=True)
class Scheme:
    """The arguments of a Scorer."""

    options: dict

    def same(self, a, b):
        if isinstance(a, str) and self.options.get("ignore_case", True):
            return a.upper() == b.upper()
        return a == b

    @property
    def sign(self):
        """What turns the scorer's units into a score to maximise, and back."""
        return -1 if self.options.get("minimize") else 1

    def gain(self, a, b):
        if "matrix" in self.options:
            value = self.options["matrix"][a, b]
        elif "function" in self.options:
            value = self.options["function"](a, b)
        else:
            value = self.options["match" if self.same(a, b) else "mismatch"]
        return self.sign * exactly(value)

    @property
    def adds_exactly(self):
        """Whether every number is whole or a short decimal, so that nothing may round."""
        table = self.options.get("matrix") or getattr(self.options.get("function"), "table", {})
        values = [*self.options.values(), *table.values()]
        return all(round(value, 2) == value for value in values if isinstance(value, float))

    def gap_cost(self, length):
        return exactly(self.options["gap_open"]) + length * exactly(self.options["gap_extend"])


@dataclass(frozen=True)
class Case:
    query: object
    target: object
    scheme: Scheme
    mode: str = "global"
    free_ends: tuple = ()
    band: object = None
    gaps: str = "left"

    @property
    def free(self):
        return FREE_ENDS_OF_MODE.get(self.mode, set(self.free_ends))

    @property
    def diagonals(self):
        if self.band is None:
            return -len(self.query), len(self.target)
        return (-self.band, self.band) if isinstance(self.band, int) else self.band

    def scorer(self):
        return seqkit.Scorer(**self.scheme.options)

    def aligner(self, backend="auto", scorer=None):
        return seqkit.Aligner(
            scorer or self.scorer(),
            mode=self.mode,
            free_ends=self.free_ends or None,
            band=self.band,
            gaps=self.gaps,
            backend=backend,
        )

    def solve(self, aligner=None):
        """The whole answer as a plain tuple, or None where no path fits."""
        try:
            alignment = (aligner or self.aligner()).align(self.query, self.target)
        except seqkit.NoAlignmentError:
            return None
        return Path(*(getattr(alignment, name) for name in Path._fields))
