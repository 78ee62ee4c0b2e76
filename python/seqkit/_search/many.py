"""`search_many`: ranks the targets for one chunk of queries after another."""

from collections.abc import Iterator, Sized

from seqkit._batch.database import side_of
from seqkit._batch.executor import Workers
from seqkit._batch.progress import Progress, offset_report, reporting
from seqkit._batch.runner import Runner
from seqkit._batch.side import Side, chunked
from seqkit._batch.tiles import Tile
from seqkit._mistakes.scoring import check_guesses
from seqkit._sequence.plain import checked_list
from seqkit._settings import Settings

from .aligning import Aligning
from .hits import SearchHits
from .maker import HitMaker
from .ranking import HIT_BYTES, Ranked, Ranking, check_exact, has_integer_scores, too_many_hits

_CHUNK_QUERIES = 2**16
_CHUNKS_PER_WORKER = 2


def search_many(
    runner: Runner,
    aligning: Aligning,
    settings: Settings,
    queries: object,
    targets: object,
    *,
    top: int | None,
    workers: Workers | None,
    progress: Progress,
) -> SearchHits:
    """The `top` best hits of each query."""
    import numpy as np

    items = checked_list(queries, "queries")
    columns = side_of(items, "queries") if targets is None else side_of(targets, "targets")
    total = len(columns) if targets is None else len(items) if isinstance(items, Sized) else None
    _refuse_certain_excess(
        settings,
        total or 0,
        min(len(columns) - (targets is None), len(columns) if top is None else top),
    )
    ranking = Ranking(
        top, settings.scorer.minimize, settings.max_memory, among_others=targets is None
    )
    size = _CHUNK_QUERIES
    if workers and total:
        size = min(size, -(-total // (_CHUNKS_PER_WORKER * workers.count())))
    chunks: Iterator[Side]
    if targets is None:
        chunks = (
            columns.part(slice(start, start + size)) for start in range(0, len(columns), size)
        )
    else:
        chunks = chunked(items, "queries", size)
    maker = HitMaker(runner, aligning, settings, columns, is_among_others=targets is None)
    parts: dict[int, Ranked] = {}
    done = count = 0

    with reporting(progress, total, "queries") as report:

        def on_result(chunk: Side, ranked: Ranked) -> None:
            nonlocal done, count
            maker.keep(chunk, np.unique(ranked.queries).tolist() if targets is not None else [])
            parts[chunk.first] = ranked if aligning.per_target == 1 else maker.widened(ranked, top)
            done, count = done + len(chunk), count + len(parts[chunk.first].queries)
            if count > settings.max_memory // HIT_BYTES:
                raise too_many_hits(settings.max_memory)
            if report:
                report(done)

        def work() -> Iterator[tuple[Tile, Side]]:
            for chunk in chunks:
                if chunk.first == 0:
                    check_guesses(settings.scorer, chunk.guesses, columns.guesses)
                if len(columns) and top != 0:
                    yield Tile(chunk, columns), chunk

        if workers is None:
            for tile, chunk in work():
                on_result(chunk, ranking(runner, tile, offset_report(report, done)))
        else:
            workers.run(ranking, work(), on_result)
    empty = Ranked.empty("float64" if settings.scorer._substitution.units.floats else "int64")
    ranked = Ranked.joined([parts[first] for first in sorted(parts)] or [empty])
    if has_integer_scores(settings.scorer) and check_exact(ranked.scores):
        # No hit lacks an alignment, so their scores need no room for `inf`.
        ranked = ranked._replace(scores=ranked.scores.astype("int64", copy=False))
    return SearchHits(ranked, maker)


def _refuse_certain_excess(settings: Settings, queries: int, each: int) -> None:
    may_fail = (settings.cutoff, settings.band) != (None, None) or not settings.scorer.is_affine
    if not may_fail and queries * each > settings.max_memory // HIT_BYTES:
        raise too_many_hits(settings.max_memory)
