"""`search`: score every target, keep the best, and align only those."""

import sys
from collections.abc import Iterable, Iterator, Sequence, Sized
from typing import NamedTuple

from seqkit._base.numbers import worst_score
from seqkit._batch.database import Database, side_of
from seqkit._batch.executor import Workers
from seqkit._batch.progress import Progress, offset_report, reporting
from seqkit._batch.runner import Runner
from seqkit._batch.scores import Scores
from seqkit._batch.side import Side
from seqkit._batch.tiles import MOST_CELLS, Tile, cells_per_tile
from seqkit._core import Alignment
from seqkit._io.record import Record, as_record
from seqkit._mistakes.kinds import Guess
from seqkit._mistakes.scoring import check_guesses
from seqkit._scoring.known_letters import checked_sequence
from seqkit._scoring.scorer import Scorer
from seqkit._sequence.plain import Plain, checked_list, plain
from seqkit._sequence.strands import other_strand
from seqkit._settings import Settings

from .aligning import Aligning, with_path
from .hit import SearchHit
from .ranking import Ranking, check_exact, has_integer_scores
from .significance import Searched, Significance, StatisticsInputs

# How much of a stream is read before it is scored.
_CHUNK_LETTERS = 2**22
_CHUNK_SEQUENCES = 2**14
# How many letters of the first targets are kept, to tell what kind of sequence they are.
_SAMPLE_LETTERS = 2**12


class _Chunk(NamedTuple):
    """Consecutive targets, both ready to score and as the user gave them."""

    side: Side
    items: Sequence[object]


class _Candidate(NamedTuple):
    """Sorts best first, then by position."""

    rank: float
    position: int
    label: str
    sequence: Plain
    id: str | None
    record: Record | None


class _TopTargets:
    """The best targets so far, and how much has been searched. Chunks may come in any order."""

    def __init__(self, top: int | None, *, minimize: bool) -> None:
        self._top = top
        self._minimize = minimize
        self._kept: list[_Candidate] = []
        self.sequences = 0
        self.letters = 0

    def add(self, chunk: _Chunk, scores: Scores) -> None:
        side, items = chunk
        self.sequences += len(side)
        self.letters += side.letter_count
        ranks = scores if self._minimize else -scores
        (places,) = (scores != worst_score(minimize=self._minimize)).nonzero()
        if self._top is not None and 0 < self._top < len(places):
            partitioned = ranks[places]
            partitioned.partition(self._top - 1)
            places = places[ranks[places] <= partitioned[self._top - 1]]
        places = places[ranks[places].argsort(kind="stable")[: self._top]]
        for place, rank in zip(places.tolist(), ranks[places].tolist(), strict=True):
            target = side.label(place), side.plain[place], getattr(items[place], "id", None)
            record = as_record(items[place], side.plain[place])
            self._kept.append(_Candidate(rank, side.first + place, *target, record))
        if self._top is not None:
            self._kept = self.best()

    def best(self) -> list[_Candidate]:
        return sorted(self._kept)[: self._top]


def search(
    runner: Runner,
    aligning: Aligning,
    settings: Settings,
    query: object,
    targets: object,
    *,
    top: int | None,
    workers: Workers | None,
    progress: Progress,
) -> list[SearchHit]:
    """The `top` best targets for the query."""
    letters = checked_sequence(query, "query", settings.scorer, is_query=True)
    if settings.strand != "forward":
        other_strand(letters, "query")  # A batch would call it query[0].
    queries = Side([letters], "query")
    items = checked_list(targets, "targets")
    sample: list[Plain] = []
    chunks = _sampling(_chunks(items, len(letters), workers), sample)
    chunks = _checking(chunks, settings.scorer, Guess.of(letters, "the query"))
    top_targets = _TopTargets(top, minimize=settings.scorer.minimize)
    known: dict[int, Alignment] = {}

    with reporting(progress, len(items) if isinstance(items, Sized) else None) as report:

        def on_result(chunk: _Chunk, block: Scores) -> None:
            top_targets.add(chunk, block[0])
            if report:
                report(top_targets.sequences)

        if workers is None:
            for chunk in chunks:
                so_far = offset_report(report, top_targets.sequences)
                scores = (
                    _by_index(runner, settings, queries, chunk.side, top, known)
                    if isinstance(items, Database)
                    else None
                )
                on_result(
                    chunk,
                    runner.score_matrix(queries, chunk.side, so_far) if scores is None else scores,
                )
        else:
            workers.score(((Tile(queries, chunk.side), chunk) for chunk in chunks), on_result)
    best = top_targets.best()
    if best and has_integer_scores(settings.scorer):
        import numpy as np

        check_exact(np.array([best[0].rank, best[-1].rank]))
    searched = Searched(len(letters), top_targets.letters, top_targets.sequences)
    significance = Significance(searched, StatisticsInputs(settings, letters, sample))
    return [
        SearchHit(
            index=target.position,
            score=alignment.score,
            alignment=alignment._remembering(query, target.record, settings.scorer._summary),
            target_id=target.id,
            _significance=significance,
        )
        for target, alignment in _aligned(aligning, letters, best, known)
    ][:top]


def _checking(chunks: Iterator[_Chunk], scorer: Scorer, query: Guess) -> Iterator[_Chunk]:
    """Passes the chunks on, and looks for mistakes in the first."""
    for chunk in chunks:
        if chunk.side.first == 0:
            check_guesses(scorer, [query], chunk.side.guesses)
        yield chunk


def _sampling(chunks: Iterable[_Chunk], sample: list[Plain]) -> Iterator[_Chunk]:
    """Passes the chunks on, and puts their first letters in `sample`."""
    for chunk in chunks:
        first_letters(chunk.side.plain, sample)
        yield chunk


def first_letters(targets: Iterable[Plain], sample: list[Plain]) -> list[Plain]:
    """Adds to `sample` until it is full."""
    room = _SAMPLE_LETTERS - sum(map(len, sample))
    for sequence in filter(None, targets):
        if not room:
            break
        sample.append(sequence[:room])
        room -= len(sample[-1])
    return sample


def _chunks(
    items: Iterable[object], query_length: int, workers: Workers | None
) -> Iterator[_Chunk]:
    if not isinstance(items, Database | list | tuple):
        cells = MOST_CELLS
    elif workers is None:
        return iter([_Chunk(side_of(items, "targets"), items)])
    else:
        letters = side_of(items, "targets").letter_count
        cells = cells_per_tile(query_length * letters, workers.count())
    per_tile = _CHUNK_LETTERS if workers is None else cells // max(query_length, 1)
    return _streamed(items, min(per_tile, _CHUNK_LETTERS))


def _streamed(stream: Iterable[object], most_letters: int) -> Iterator[_Chunk]:
    items: list[object] = []
    sequences: list[Plain] = []
    first = letters = 0
    for index, item in enumerate(stream):
        sequence = item if type(item) is str else plain(item, f"targets[{index}]")
        items.append(item)
        sequences.append(sequence)
        letters += len(sequence)
        if letters >= most_letters or len(items) == _CHUNK_SEQUENCES:
            yield _Chunk(Side(sequences, "targets", first), items)
            items, sequences, first, letters = [], [], index + 1, 0
    if items:
        yield _Chunk(Side(sequences, "targets", first), items)


def _aligned(
    aligning: Aligning, query: Plain, best: list[_Candidate], known: dict[int, Alignment]
) -> Iterator[tuple[_Candidate, Alignment]]:
    if aligning.per_target > 1:
        by_index = {target.position: target for target in best}
        found = aligning.in_each(query, "query", ((x.position, x.sequence, x.label) for x in best))
        yield from ((by_index[index], alignment) for index, alignment in found)
        return
    for target in best:
        if alignment := known.get(target.position) or aligning.one(
            query, target.sequence, "query", target.label
        ):
            yield target, alignment


def _by_index(
    runner: Runner,
    settings: Settings,
    queries: Side,
    targets: Side,
    top: int | None,
    known: dict[int, Alignment],
) -> "Scores | None":
    """The scores that matter, if an index settles the query. The alignments go to `known`."""
    import numpy as np

    minimize = settings.scorer.minimize
    ranking = Ranking(top, minimize, max_memory=sys.maxsize)
    ranked, rest = ranking.by_index(*runner.on_strands(queries), targets, None)
    if ranked is None or len(rest):
        return None
    for _, index, score, is_reverse, path in zip(
        *(column.tolist() for column in ranked), strict=True
    ):
        if path:
            known[targets.first + index] = with_path(
                queries.plain[0], targets.plain[index], score, is_reverse, path
            )
    scores = np.full((1, len(targets)), worst_score(minimize=minimize))
    scores[0, ranked.targets] = ranked.scores
    return scores
