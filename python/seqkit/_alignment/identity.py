"""How alike the two sequences of an alignment are."""

from typing import Any, Literal, TypeAlias, get_args

from seqkit._base.choices import checked_name
from seqkit._core import Alignment

Basis: TypeAlias = Literal["columns", "pairs", "query", "target", "shorter", "padded"]
BASES = get_args(Basis)


def identity_over(alignment: Alignment, over: object) -> float:
    pairs, gaps = (
        alignment.matches + alignment.mismatches,
        alignment.insertions + alignment.deletions,
    )
    size: int = size_of(over, pairs, gaps, len(alignment.query), len(alignment.target))
    return alignment.matches / max(size, 1)


def size_of(over: object, pairs: Any, gaps: Any, query: Any, target: Any) -> Any:
    """What matches are counted over, from counts of columns and the lengths, or arrays of them."""
    return {
        "columns": pairs + gaps,
        "pairs": pairs,
        "query": query,
        "target": target,
        "shorter": (query + target - abs(query - target)) // 2,
        "padded": query + target - pairs,
    }[checked_name(over, BASES, "basis for identity")]


def positives(alignment: Alignment) -> int | None:
    scorer = alignment._scorer
    if scorer is None or not scorer.knows_scores:
        return None
    counts = alignment._pair_counts()
    return sum(count for pair, count in counts.items() if scorer.is_positive(*pair))
