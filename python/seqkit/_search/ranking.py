"""The best targets of each query: by an index where one settles it, else by the table."""

import sys
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

from seqkit._base.errors import MemoryLimitError, warn
from seqkit._base.numbers import LARGEST_INTEGER, worst_score
from seqkit._batch.progress import Report
from seqkit._batch.runner import Runner
from seqkit._batch.scores import Scores
from seqkit._batch.side import Side
from seqkit._batch.tiles import Tile
from seqkit._scoring.scorer import Scorer

HIT_BYTES = 64
# The scores of so many pairs are held at once, but of no fewer queries than fill the lanes.
_BLOCK_PAIRS = 2**22
_FEWEST_QUERIES = 32


class Ranked(NamedTuple):
    """Hits in order of query, then best first, then by target. Each array has an entry for each."""

    queries: Scores
    targets: Scores
    scores: Scores
    is_reverse: Scores
    paths: Scores
    """`None`, or `(cigar, query_start, target_start)` along the target, or the alignment."""

    @classmethod
    def joined(cls, parts: list[Self]) -> Self:
        import numpy as np

        return parts[0] if len(parts) == 1 else cls(*map(np.concatenate, zip(*parts, strict=True)))

    @classmethod
    def empty(cls, dtype: str) -> Self:
        import numpy as np

        return cls(*(np.empty(0, kind) for kind in ("int64", "int64", dtype, "bool", "object")))

    def taken(self, places: Any) -> Self:
        return type(self)(*(column[places] for column in self))


def has_integer_scores(scorer: Scorer) -> bool:
    source = scorer._substitution
    return not (source.units.floats or scorer.function or source.rules.gaps.has_function)


def check_exact(scores: Scores) -> bool:
    """Warns if the integer scores of some hits may have been rounded, or else returns `True`."""
    if scores.dtype.kind != "f" or not (abs(scores) >= LARGEST_INTEGER).any():
        return True
    warn(
        "a hit scores 2**53 or more in size. Where a pair may have no alignment, scores are ranked "
        "as floats, so near ties may fall wrongly; use smaller numbers in the scorer"
    )
    return False


def too_many_hits(max_memory: int) -> MemoryLimitError:
    return MemoryLimitError(
        f"there are more than {max_memory // HIT_BYTES:,} hits, all that max_memory allows at "
        f"{HIT_BYTES} bytes each; set top or a stricter cutoff, drop duplicates, or "
        "raise max_memory"
    )


@dataclass(frozen=True)
class Ranking:
    """Ranks the targets of a tile for each of its queries. It is sent to workers."""

    top: int | None
    minimize: bool
    max_memory: int
    among_others: bool = False
    """Whether query k is target k, and so no hit of its own."""

    def __call__(self, runner: Runner, tile: Tile, report: Report = None) -> Ranked:
        """`report` counts queries."""
        import numpy as np

        forward, strands = runner.on_strands(tile.queries)
        indexed, rest = self.by_index(forward, strands, tile.columns, report)
        parts, done = [indexed] if indexed else [], len(tile.queries) - len(rest)
        count, rows = (
            sum(len(part.queries) for part in parts),
            max(_FEWEST_QUERIES, _BLOCK_PAIRS // len(tile.columns)),
        )
        for start in range(0, len(rest), rows):
            parts.append(
                self._by_table(
                    forward, strands, tile.columns, rest[start : start + rows], report, done + start
                )
            )
            self._check(count := count + len(parts[-1].queries))
        ranked = Ranked.joined(parts)
        return (
            ranked.taken(np.argsort(ranked.queries, kind="stable"))
            if indexed and len(rest)
            else ranked
        )

    def by_index(
        self, runner: Runner, strands: dict[str, Side], targets: Side, report: Report
    ) -> tuple[Ranked | None, Scores]:
        """The hits of the queries that an index settles, and the places of the others."""
        import numpy as np

        sides = list(strands.values())
        found = runner.search_index(
            sides,
            targets,
            report,
            top=sys.maxsize if self.top is None else min(self.top, sys.maxsize),
            first_as_target=sides[0].first if self.among_others else None,
            most_hits=min(self.max_memory // HIT_BYTES, sys.maxsize),
        )
        if found is None:
            return None, np.arange(len(sides[0]))

        def column(name: str, dtype: str = "int64") -> Scores:
            return np.frombuffer(found[name], dtype)

        self._check(count := len(column("queries")))
        paths = np.empty(count, object)
        if found["cigars"]:
            starts = column("query_starts").tolist(), column("target_starts").tolist()
            paths = np.fromiter(zip(found["cigars"], *starts, strict=True), object, count)
        is_reverse = column("strands") == 1 if "+" in strands else np.ones(count, bool)
        scores = column("scores", "int64" if found["is_whole"] else "float64")
        return Ranked(
            column("queries") + sides[0].first, column("targets"), scores, is_reverse, paths
        ), column("unsettled")

    def _by_table(
        self,
        runner: Runner,
        strands: dict[str, Side],
        targets: Side,
        places: Scores,
        report: Report,
        done: int,
    ) -> Ranked:
        import numpy as np

        tables = []
        for strand, side in enumerate(strands.values()):

            def told(pairs: int, strand: int = strand) -> None:
                if report:
                    report(done + (strand * len(places) + pairs // len(targets)) // len(strands))

            tables.append(
                runner.score_matrix(side.chosen(places.tolist()), targets, report and told)
            )
        first = next(iter(strands.values())).first
        sign = 1 if self.minimize else -1
        ranks = (
            sign * tables[0] if len(tables) == 1 else np.minimum(sign * tables[0], sign * tables[1])
        )
        is_hit = ranks != sign * worst_score(minimize=self.minimize)
        if self.among_others:
            is_hit[np.arange(len(places)), first + places] = False
        # Its own column may be among the best, so one more is kept until the ties are settled.
        if self.top is not None and (kept := self.top + self.among_others) < len(targets):
            is_hit &= ranks <= np.partition(ranks, kept - 1, axis=1)[:, kept - 1, None]
        if self.top is None:
            self._check(int(is_hit.sum()))
        rows, columns = is_hit.nonzero()
        order = np.lexsort((ranks[rows, columns], rows))
        if self.top is not None:
            order = order[
                np.arange(len(rows)) - np.searchsorted(rows, rows) < min(self.top, len(targets))
            ]
        rows, columns = rows[order], columns[order]
        scores = sign * ranks[rows, columns]
        is_reverse = (
            scores != tables[0][rows, columns] if "+" in strands else np.ones(len(rows), bool)
        )
        return Ranked(
            first + places[rows], columns, scores, is_reverse, np.empty(len(rows), object)
        )

    def _check(self, count: int) -> None:
        if count > self.max_memory // HIT_BYTES:
            raise too_many_hits(self.max_memory)
