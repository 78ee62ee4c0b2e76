"""Edit distance and longest common subsequences, against the general kernel."""

from functools import cache, partial
from random import Random

import seqkit

from . import inputs
from .forcing import Forced, aligner, common
from .tally import Tally

# The longest sequence, the number of pairs, and how often.
_SIZES = {(70, 100): 60, (270, 20): 30, (1100, 2): 9.5, (4200, 1): 0.5}
_DISTANCES = "tuple(seqkit.edit_distance({!r}, {!r}, max_distance=x) for x in (None, {}))"


def check(rng: Random, tally: Tally) -> None:
    ((longest, count),) = rng.choices(list(_SIZES), list(_SIZES.values()))
    letters = inputs.alphabet(rng)
    for _ in range(count):
        a, b = inputs.pair(rng, letters, longest)
        distance = -int(_reference(0, -1, 1).engine.score(a, b))
        length = int(_reference(1, 0, 0).engine.score(a, b))
        limit = max(0, distance + rng.choice((-9, -1, 0, 1, 9)))
        found = seqkit.edit_distance(a, b), seqkit.edit_distance(a, b, max_distance=limit)
        expected = distance, distance if distance <= limit else None
        tally.compare("edit_distance", found, expected, partial(_DISTANCES.format, a, b, limit))
        call = partial("common({!r}, {!r})".format, a, b)
        tally.compare("lcs", common(a, b), (length, length, True), call)
    tally.inputs += count


@cache
def _reference(match: int, mismatch: int, gap: int) -> Forced:
    scorer = {"match": match, "mismatch": mismatch, "gap_extend": gap}
    return aligner(scorer, {}, {"kernel": "general", "simd": "scalar"})
