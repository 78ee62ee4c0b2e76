"""A campaign is a series of rounds, each drawn from a seed of its own."""

from random import Random

from . import alignments, motifs, texts
from .tally import Tally

_CHECKS = {alignments.check: 70, texts.check: 10, motifs.check: 20}


def play(rng: Random, tally: Tally) -> None:
    (check,) = rng.choices(list(_CHECKS), list(_CHECKS.values()))
    check(rng, tally)


def run(seed: str, cases: int) -> Tally:
    """Plays rounds until this many cases have agreed."""
    tally, number = Tally(), 0
    while tally.cases.total() < cases:
        try:
            play(Random(f"{seed}/{number}"), tally)
        except Exception as error:
            error.add_note(f"# In the round with the seed '{seed}/{number}'.")
            raise
        number += 1
    return tally
