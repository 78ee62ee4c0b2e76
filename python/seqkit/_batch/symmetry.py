"""Whether swapping query and target keeps every score, so that half a table is enough."""

from collections.abc import Callable, Collection, Hashable
from itertools import combinations

from seqkit._errors import SeqkitError
from seqkit._scoring.substitution import ByEquality, ByFunction, ByMatrix, ByPosition
from seqkit._settings import Settings

from .functions import MOST_SCORES, possible_spellings
from .side import Side


def is_symmetric(settings: Settings, sequences: Side) -> bool:
    """True only where it is certain. The sequences have been checked against the scorer."""
    ends = settings.free_ends
    if any((f"query_{end}" in ends) != (f"target_{end}" in ends) for end in ("start", "end")):
        return False
    if settings.band is not None and settings.band[0] != -settings.band[1]:
        return False

    source = settings.scorer._substitution
    if settings.scorer.insertion is not None or isinstance(source, ByPosition):
        return False
    if isinstance(source, ByEquality):
        return True
    if isinstance(source, ByMatrix):
        shared = source.lookup.rows.keys() & source.lookup.columns.keys()
        return _commutes(source.score, shared)
    assert isinstance(source, ByFunction)
    letters, _ = possible_spellings(source, sequences, sequences)
    # Of tokens that are equal up to case, the function sees the query's spelling.
    if len(letters) ** 2 > MOST_SCORES or len(set(map(source.fold, letters))) < len(letters):
        return False
    try:
        return _commutes(source.function, letters)
    except SeqkitError:  # Scoring the table will raise this again, and name the pair.
        return False


def _commutes(score: Callable[[Hashable, Hashable], object], letters: Collection[Hashable]) -> bool:
    return all(score(a, b) == score(b, a) for a, b in combinations(letters, 2))
