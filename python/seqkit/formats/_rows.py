"""`rows`: any result as a list of dictionaries."""

from seqkit._find.hits import Hits
from seqkit._repeats.result import Repeats

from ._named import each_named, row_of
from ._sites import motif_rows, repeat_rows
from ._tables import Row


def rows(results: object) -> list[Row]:
    """Alignments, search hits, `Hits` or `Repeats`, in the form that `pandas.DataFrame` takes."""
    if isinstance(results, Hits):
        return list(motif_rows(results))
    if isinstance(results, Repeats):
        return list(repeat_rows(results))
    return list(map(row_of, each_named(results)))
