"""`columns`: any result as an array for each field."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from seqkit._base.numbers import LARGEST_INTEGER
from seqkit._batch.alignments import Alignments, Counts
from seqkit._batch.scores import Scores
from seqkit._batch.side import Side
from seqkit._find.hits import Hits
from seqkit._io.record import as_record
from seqkit._repeats.result import Repeats
from seqkit._search.hits import SearchHits
from seqkit._search.table import HitTable
from seqkit._sequence.plain import Plain

from ._named import COLUMNS, SIGNIFICANCE
from ._rows import rows
from ._sites import MOTIF_COLUMNS, REPEAT_COLUMNS, motif_names, text_names

_TEXT = {"query", "target", "strand", "cigar", "sequence", "motif", "first", "second"}


def columns(results: object) -> dict[str, Scores]:
    """The fields of `rows` as NumPy arrays, which `pandas.DataFrame` and `polars.DataFrame` take.

    A missing number is NaN, and missing text is empty.
    """
    if isinstance(results, Alignments) and results._sides is not None:
        return _of_pairs(results, *results._sides)
    if isinstance(results, SearchHits) and (hit_table := results._table()):
        return _of_search(results, hit_table)
    if isinstance(results, Hits):
        return _of_hits(results)
    names = REPEAT_COLUMNS if isinstance(results, Repeats) else COLUMNS + SIGNIFICANCE
    table = rows(results)
    return {name: _array(name, [row[name] for row in table]) for name in names}


def _array(name: str, values: Sequence[Any]) -> Scores:
    import numpy as np

    if name in _TEXT:  # An array of fixed width would be as wide as the longest CIGAR.
        return np.array(["" if value is None else str(value) for value in values], object)
    return np.array([np.nan if value is None else value for value in values])


def _of_pairs(results: Alignments, queries: Side, targets: Side) -> dict[str, Scores]:
    import numpy as np

    found = results._counts(cigars=True)
    table = {"score": _as_reported(found.scores, (x.score for x in results if x))}
    for name, side in (("query", queries), ("target", targets)):
        ids = [_id(side.given(at), x, f"{name}{at}") for at, x in enumerate(side.plain)]
        table |= {name: np.array(ids, object), f"{name}_length": side.lengths()}
    return _with_paths(table, found)


def _of_search(results: SearchHits, hits: HitTable) -> dict[str, Scores]:
    import numpy as np

    maker, ranked = hits.maker, hits.ranked

    def query_name(index: int) -> str:
        return _id(*maker.query(index), f"query{index}")

    def target_name(index: int) -> str:
        given = maker.targets.given(index)
        otherwise = str(getattr(given, "id", None) or f"target{index}")
        return _id(given, maker.targets.plain[index], otherwise)

    def names(indices: Scores, name_of: Callable[[int], str]) -> Scores:
        distinct, places = np.unique(indices, return_inverse=True)
        return np.array(list(map(name_of, distinct.tolist())), object)[places]

    evalues, bit_scores = hits.significance()
    table = {
        "query": names(ranked.queries, query_name),
        "target": names(ranked.targets, target_name),
        "score": _as_reported(ranked.scores, (hit.score for hit in results)),
        "query_length": hits.query_lengths,
        "target_length": hits.target_lengths,
        "evalue": evalues,
        "bit_score": bit_scores.round(2),
    }
    return _with_paths(table, hits.counts)


def _as_reported(scores: Scores, reported: Iterator[float]) -> Scores:
    """Integers if the results report them. Most are read only where floats may have rounded."""
    import numpy as np

    if scores.dtype.kind != "f" or not np.array_equal(scores, scores.round()):
        return scores.copy()
    if (abs(scores) >= LARGEST_INTEGER).any():
        return np.array(list(reported))
    return scores.astype("int64" if isinstance(next(reported, 0), int) else "float64")


def _id(given: object, letters: Plain, otherwise: str) -> str:
    record = None if given is letters else as_record(given, letters)
    return otherwise if record is None else record.id


def _with_paths(table: dict[str, Scores], found: Counts) -> dict[str, Scores]:
    """Every column, from a table of names, lengths and scores and from the alignments' numbers."""
    import numpy as np

    is_missing, is_reverse = np.isnan(found.scores), found.is_reverse == 1
    pairs = found.matches + found.mismatches
    down, across = pairs + found.insertions, pairs + found.deletions
    starts = np.where(
        is_reverse, table["query_length"] - found.path_query_starts - down, found.path_query_starts
    )
    numbers = {
        "identity": (found.matches / np.maximum(down + found.deletions, 1)).round(6),
        "query_start": starts,
        "query_end": starts + down,
        "target_start": found.target_starts,
        "target_end": found.target_starts + across,
        **{
            name: getattr(found, name)
            for name in ("matches", "mismatches", "insertions", "deletions")
        },
    }
    if is_missing.any():
        numbers = {name: np.where(is_missing, np.nan, values) for name, values in numbers.items()}
    table |= numbers | {
        "strand": np.array(["+", "-"], object)[is_reverse.astype("intp")],
        "cigar": np.where(is_missing, "", found.cigars),
    }
    return {name: table.get(name, np.full(len(starts), np.nan)) for name in COLUMNS + SIGNIFICANCE}


def _of_hits(hits: Hits) -> dict[str, Scores]:
    names = text_names(hits)
    values = (
        _array("sequence", [names[index] for index in hits.text_indices.tolist()]),
        hits.starts,
        hits.ends,
        _array("motif", motif_names(hits))[hits.motif_indices],
        hits.errors,
        hits.strands.astype(object),
    )
    return dict(zip(MOTIF_COLUMNS, values, strict=True))
