"""Chooses between published and fitted constants."""

from functools import lru_cache

from seqkit._align.aligner import Aligner, checked_aligner
from seqkit._batch.significance import unsuited
from seqkit._choices import checked_flag
from seqkit._errors import SeqkitError
from seqkit._numbers import at_least
from seqkit._scoring.scorer import Scorer

from ._background import Background, Frequencies, chosen_background
from ._constants import KarlinAltschul, NoStatisticsError
from ._published import published
from ._simulation import Size, affordable_size, simulated

_FITS_KEPT = 32


def karlin_altschul(
    aligner: Aligner,
    *,
    frequencies: Frequencies | None = None,
    simulate: bool = False,
    length: int | None = None,
    samples: int | None = None,
    seed: int = 0,
) -> KarlinAltschul:
    """The constants behind E-values: BLAST's where they apply, and else fitted by simulation.

    Raises `NoStatisticsError`, which says why, where the theory does not hold.

    Args:
        frequencies: A mapping from letters to weights, or letters to count, such as "ACGT".
            The default is typical protein for a matrix of amino acids, and else uniform DNA.
        simulate: Fit the constants even where BLAST has published them.
        length: The length of the random sequences of a simulation.
        samples: The number of random pairs. This and `length` default to what suits the scorer.
        seed: The same seed draws the same sequences on every machine.
    """
    scorer = checked_aligner(aligner).scorer
    checked_flag(simulate, "simulate")
    length = None if length is None else at_least(10, length, "length")
    samples = None if samples is None else at_least(50, samples, "samples")
    seed = at_least(0, seed, "seed")
    if reason := unsuited(aligner.settings):
        raise NoStatisticsError(reason)
    background = chosen_background(scorer, frequencies)
    if not simulate and (constants := published(scorer, background)):
        return constants
    usual = affordable_size(scorer, background)
    size = Size(length or usual.length, samples or usual.samples)
    return simulated(aligner, background, size, seed)


@lru_cache(_FITS_KEPT)
def for_search(scorer: Scorer, background: Background, threads: int | None) -> KarlinAltschul | str:
    """The constants for search hits, or the reason why there are none."""
    try:
        if constants := published(scorer, background):
            return constants
        # The constants belong to the scorer, so the search's backend and memory limit play no part.
        aligner = Aligner(scorer, mode="local", threads=threads)
        return simulated(aligner, background, affordable_size(scorer, background), seed=0)
    except NoStatisticsError as error:
        return str(error)
    except SeqkitError as error:  # A score function may refuse a letter that the search never met.
        return f"random sequences cannot be scored: {error}"
