"""How much of a local score the composition around an alignment explains.

The method is in rust/core/src/align/composition.rs.
"""

import math
from collections.abc import Iterable
from functools import lru_cache, partial
from typing import NamedTuple, TypeAlias

from seqkit._base.errors import SeqkitError
from seqkit._core import NEIGHBOURS_EACH_SIDE, Alignment, Engine, Sequences
from seqkit._scoring.scorer import Scorer
from seqkit._settings import DEFAULT_MAX_MEMORY

from .background import Background
from .maths import bisect_root, rounded, sign_of
from .simulation import MOST_LETTER_PAIRS, scores_and_shares

PlacedHit: TypeAlias = tuple[int, int, str, int, int, float]
"""The places of the query and the target, the CIGAR, where it starts in both, and the score."""

_LARGEST_EXPONENT = 50.0


class CompositionBias(NamedTuple):
    """Gives the logarithm of the factor by which an E-value is too small. It is never negative."""

    scorer: Scorer
    background: Background
    lambda_: float

    def bias(self, found: Alignment) -> float:
        """That of an alignment whose query reads along the target."""
        starts = found.query_start, found.target_start
        skipped = [max(start - NEIGHBOURS_EACH_SIDE, 0) for start in starts]
        query = found.query[skipped[0] : found.query_end + NEIGHBOURS_EACH_SIDE]
        target = found.target[skipped[1] : found.target_end + NEIGHBOURS_EACH_SIDE]
        if self.scorer.function and len(set(query)) * len(set(target)) > MOST_LETTER_PAIRS:
            return 0.0
        hit = 0, 0, found.cigar, starts[0] - skipped[0], starts[1] - skipped[1], found.score
        try:
            return self.biases(Sequences([query], "query"), Sequences([target], "target"), [hit])[0]
        except SeqkitError:  # A score function may refuse two letters that the search never paired.
            return 0.0

    def biases(
        self, queries: Sequences, targets: Sequences, hits: Iterable[PlacedHit]
    ) -> list[float]:
        """Those of many hits. Each letter of the queries is scored with each of the targets."""
        tabulator = self.scorer._tabulator
        engine = Engine(partial(tabulator.tabulate, DEFAULT_MAX_MEMORY), ascii=tabulator.ascii)
        lambdas = self.lambda_, _ungapped_lambda(self.scorer, self.background)
        return list(map(rounded, engine.composition_biases(queries, targets, hits, lambdas)))


@lru_cache(32)
def _ungapped_lambda(scorer: Scorer, background: Background) -> float:
    pairs = [(sign_of(scorer) * s, share) for s, share in scores_and_shares(scorer, background)]
    highest = _LARGEST_EXPONENT / max(score for score, _ in pairs)
    return bisect_root(lambda x: 1 - math.fsum(p * math.exp(x * s) for s, p in pairs), 0, highest)
