"""A table of identities."""

from seqkit._alignment.identity import size_of
from seqkit._scoring.scorer import Scorer

from .progress import Report
from .runner import Runner
from .scores import Scores
from .side import Side, check_sides

_PAIRS_AT_ONCE = 2**12


def identity_table(
    runner: Runner,
    scorer: Scorer,
    queries: Side,
    targets: Side,
    over: object,
    report: Report = None,
) -> Scores:
    """Both triangles are aligned: even where scores are symmetric, ties fall differently."""
    import numpy as np

    size_of(over, 0, 0, 0, 0)
    # Errors from here on would count pairs, and not sequences.
    check_sides(scorer, queries, targets)
    runner.on_strands(queries)
    lengths = queries.lengths(), targets.lengths()
    table = np.empty(len(queries) * len(targets))
    for start in range(0, len(table), _PAIRS_AT_ONCE):
        rows, columns = np.divmod(
            np.arange(start, min(start + _PAIRS_AT_ONCE, len(table))), len(targets)
        )
        found = runner.align_pairs(
            queries.chosen(rows.tolist()), targets.chosen(columns.tolist()), None
        )._counts()
        pairs, gaps = found.matches + found.mismatches, found.insertions + found.deletions
        sizes = size_of(over, pairs, gaps, lengths[0][rows], lengths[1][columns])
        table[start : start + len(rows)] = np.where(
            np.isnan(found.scores), np.nan, found.matches / np.maximum(sizes, 1)
        )
        if report:
            report(start + len(rows))
    return table.reshape(len(queries), len(targets))
