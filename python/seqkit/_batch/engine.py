"""Runs batches on the Rust kernels."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from seqkit._core import Engine
from seqkit._substitution import ByFunction

from .alignments import Alignments
from .functions import CommonTable, NoCommonTable
from .progress import Report
from .runner import PairByPair, Runner
from .scores import Scores
from .side import Side

_T = TypeVar("_T")


@dataclass(frozen=True)
class EngineRunner(Runner):
    """A whole batch in one call of the extension."""

    engine: Engine

    def score_pairs(self, queries: Side, targets: Side, report: Report) -> Scores:
        return self.engine.score_pairs(queries.sequences, targets.sequences, report)

    def align_pairs(self, queries: Side, targets: Side, report: Report) -> Alignments:
        return Alignments(self.engine.align_pairs(queries.sequences, targets.sequences, report))

    def score_matrix(self, queries: Side, targets: Side | None, report: Report) -> Scores:
        columns = None if targets is None else targets.sequences
        return self.engine.score_matrix(queries.sequences, columns, report)


@dataclass(frozen=True)
class FunctionRunner(Runner):
    """For a score function: one call where one table serves all pairs, else pair by pair."""

    source: ByFunction
    engine_for: Callable[[CommonTable], Engine]
    loops: PairByPair

    def score_pairs(self, queries: Side, targets: Side, report: Report) -> Scores:
        sides = queries, targets
        return self._run(lambda runner: runner.score_pairs(*sides, report), sides, len(queries))

    def align_pairs(self, queries: Side, targets: Side, report: Report) -> Alignments:
        sides = queries, targets
        return self._run(lambda runner: runner.align_pairs(*sides, report), sides, len(queries))

    def score_matrix(self, queries: Side, targets: Side | None, report: Report) -> Scores:
        sides = queries, queries if targets is None else targets
        pairs = len(sides[0]) * len(sides[1])
        return self._run(lambda runner: runner.score_matrix(queries, targets, report), sides, pairs)

    def _run(self, call: Callable[[Runner], _T], sides: tuple[Side, Side], pairs: int) -> _T:
        table = CommonTable(self.loops.settings, self.source, sides, pairs)
        try:
            return call(EngineRunner(self.engine_for(table)))
        except NoCommonTable:
            pass  # Leaving the handler first keeps this out of the traceback of later errors.
        return call(self.loops)
