"""`KarlinAltschul`: turns a local score into a bit score and an E-value."""

import math
from dataclasses import dataclass, field
from functools import lru_cache

from seqkit._base.errors import InputError
from seqkit._base.numbers import at_least, checked_score
from seqkit._base.pickling import exported

from .maths import bisect_root, rounded


@exported("seqkit.stats")
class NoStatisticsError(InputError):
    """The theory of E-values does not hold for these settings. The message says why."""


@exported("seqkit.stats")
@dataclass(frozen=True, kw_only=True)
class KarlinAltschul:
    """Chance gives about `k * m * n * exp(-lambda_ * S)` local alignments that score S or more."""

    lambda_: float
    k: float
    alpha: float
    beta: float
    """A chance alignment of score S is about `alpha * S + beta` letters long."""
    source: str
    """Either "blast" or "simulation"."""
    _sign: int = field(default=1, repr=False)
    _even_scores_only: bool = field(default=False, repr=False)

    def bit_score(self, score: float) -> float:
        """The score on a scale that all scorers share."""
        return (self.lambda_ * self._signed(score) - math.log(self.k)) / math.log(2)

    def evalue(
        self, score: float, *, query_length: int, target_letters: int, targets: int = 1
    ) -> float:
        """How many alignments this good chance gives in `targets` of `target_letters` in all."""
        space = _search_space(
            self,
            at_least(0, query_length, "query_length"),
            at_least(0, target_letters, "target_letters"),
            at_least(1, targets, "targets"),
        )
        signed_score = self._signed(score)
        if self._even_scores_only:
            signed_score -= signed_score % 2
        return rounded(self.k * space * math.exp(-self.lambda_ * signed_score))

    def _lowered(self, score: float, nats: float) -> float:
        """The score whose E-value is `exp(nats)` times as large, or else 0."""
        return self._sign * max(0.0, self._signed(score) - nats / self.lambda_)

    def _signed(self, score: float) -> float:
        signed_score = self._sign * float(checked_score(score, "score", minimize=self._sign < 0))
        if signed_score < 0:
            raise InputError(f"{score} is no local score: the empty alignment beats it with 0")
        return signed_score


@lru_cache(1024)  # Every hit of a query asks for the same one, and so do queries of one length.
def _search_space(constants: KarlinAltschul, m: int, n: int, targets: int) -> float:
    """The number of cells where an alignment with an E-value of 1 has room to start."""
    lambda_, alpha = constants.lambda_, constants.alpha

    def space(nats: float) -> float:
        span = max(0.0, alpha * nats / lambda_ + constants.beta)
        # The standard deviation of an alignment's length: the first-passage time of a random
        # walk with drift 1 / alpha and variance 2 / (alpha * lambda) a step.
        spread = math.sqrt(2 * alpha * span / lambda_)
        return (
            _effective_length(m, span, spread)
            * _effective_length(n / targets, span, spread)
            * targets
        )

    most_nats = math.log(max(1.0, constants.k * m * n))
    return space(bisect_root(lambda x: constants.k * space(x) - math.exp(x), 0, most_nats))


def _effective_length(length: float, span: float, spread: float) -> float:
    """The finite-size correction: the mean of `max(0, length - L)`, L ~ Normal(span, spread)."""
    remaining = length - span
    if spread:
        z = remaining / spread
        density = math.exp(-z * z / 2) / math.sqrt(2 * math.pi)
        remaining = remaining * math.erfc(-z / math.sqrt(2)) / 2 + spread * density
    return min(length, max(1.0, remaining))
