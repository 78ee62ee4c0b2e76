"""`Aligner`: a scorer and options, bound to a backend."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import FrozenInstanceError, fields, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, NoReturn, Self, TypeAlias, overload
from weakref import WeakKeyDictionary

from seqkit._alignment.identity import Basis
from seqkit._backends.base import Backend, Calls, FullTableMethods, new_runner, why_not_offered
from seqkit._base.errors import InputError, InputTypeError, MemoryLimitError
from seqkit._base.numbers import at_least
from seqkit._base.pickling import exported
from seqkit._batch.database import paired_sides, side_of
from seqkit._batch.executor import Workers
from seqkit._batch.identity import identity_table
from seqkit._batch.matrix import tiled_matrix
from seqkit._batch.progress import Progress, reporting
from seqkit._batch.runner import Runner
from seqkit._batch.scores import Scores, dtype_for
from seqkit._batch.side import Side
from seqkit._batch.strands import with_strands
from seqkit._batch.tiles import Tile
from seqkit._core import Alignment, PairCalls
from seqkit._io.record import Record
from seqkit._mistakes.scoring import check_guesses, check_pair, check_settings
from seqkit._plugins.registry import AUTO, resolve_backend, resolve_scorer
from seqkit._scoring.known_letters import checked_pair
from seqkit._scoring.positions import PositionScores
from seqkit._scoring.profile import Profile
from seqkit._scoring.scorer import Scorer
from seqkit._search.aligning import Aligning
from seqkit._search.call import search
from seqkit._search.hit import SearchHit
from seqkit._search.hits import SearchHits
from seqkit._search.many import search_many
from seqkit._sequence.plain import Plain, plain
from seqkit._sequence.strands import other_strand
from seqkit._settings import DEFAULT_MAX_MEMORY, GapSide, Mode, Settings, Strand, checked_settings

from .biopython_aligner import scorer_and_mode_of
from .no_alignment import no_alignment
from .plan import Plan
from .positional import Positional
from .strands import StrandCalls, StrandTables

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from numpy.typing import ArrayLike

_Text: TypeAlias = str | Record
_State: TypeAlias = tuple[Settings, str, type[Backend]]
_Restore: TypeAlias = Callable[[Alignment], Alignment]


@exported("seqkit")
class Aligner:
    """Aligns pairs of sequences. Immutable, and safe to share between threads.

    Args:
        scorer: A `Scorer`, or the name of a registered one.
        mode: "global", "local", "prefix", "infix", "overlap" or "extend".
        free_ends: In global mode, which of "query_start", "query_end", "target_start" and
            "target_end" may stay unaligned at no cost.
        band: With i query letters and j target letters consumed, `d` allows `|j - i| <= d` and
            `(lo, hi)` allows `lo <= j - i <= hi`.
        gaps: Whether ties put gaps "left" or "right".
        strand: Whether the query aligns as it is ("forward"), as its reverse complement
            ("reverse"), or as whichever is better ("both").
        cutoff: The worst score worth having, or the highest cost when minimising. A pair that
            misses it has no alignment.
        backend: The name of a registered backend, or a `Backend` subclass. "auto" is "rust".
        threads: The most threads for a batch or a long pair. `None` is one for each usable CPU.
        max_memory: The most working memory for one alignment, in bytes.
    """

    _settings: Settings
    _backend_name: str
    _backend: Backend
    _align: Callable[[object, object], Alignment | None]
    _score: Callable[[object, object], float]
    _unchecked: Calls

    def __init__(
        self,
        scorer: Scorer | str = "dna",
        *,
        mode: Mode = "global",
        free_ends: Iterable[str] | None = None,
        band: int | tuple[int, int] | None = None,
        gaps: GapSide = "left",
        strand: Strand = "forward",
        cutoff: float | None = None,
        backend: str | type[Backend] = AUTO,
        threads: int | None = None,
        max_memory: int = DEFAULT_MAX_MEMORY,
    ) -> None:
        settings = checked_settings(
            resolve_scorer(scorer),
            mode=mode,
            free_ends=free_ends,
            band=band,
            gaps=gaps,
            cutoff=cutoff,
            strand=strand,
            threads=threads,
            max_memory=max_memory,
        )
        self.__setstate__((settings, *resolve_backend(backend)))
        check_settings(settings)

    @classmethod
    def from_biopython(cls, pairwise_aligner: object, **options: Any) -> Self:
        """An aligner with the scores of a `Bio.Align.PairwiseAligner`, and any further options.

        Biopython takes the target first: its `score(target, query)` is `score(query, target)` here.
        """
        scorer, mode = scorer_and_mode_of(pairwise_aligner)
        return cls(scorer, mode=mode, **options)

    @property
    def scorer(self) -> Scorer:
        """The scorer, resolved if it was given by name."""
        return self._settings.scorer

    @property
    def settings(self) -> Settings:
        """The validated options."""
        return self._settings

    @property
    def backend(self) -> str:
        """The name of the backend in use."""
        return self._backend_name

    def score(self, query: object, target: object) -> float:
        """The best score, without the work of a traceback. An integer scorer gives an `int`.

        Where the band, the cutoff or forbidden gaps leave no alignment, it is
        `-inf`, or `inf` when minimising.
        """
        if isinstance(query, Profile):
            aligner, positions, _ = self._prepared(query)
            return aligner.score(positions, target)
        return self._score(query, target)

    @overload
    def align(self, query: _Text, target: _Text) -> Alignment[str]: ...
    @overload
    def align(self, query: object, target: object) -> Alignment[Any]: ...
    def align(self, query: object, target: object) -> Alignment[Any]:
        """The best alignment. Raises `NoAlignmentError` where there is none."""
        if isinstance(query, Profile):
            aligner, positions, restore = self._prepared(query)
            return restore(aligner.align(positions, target))
        alignment = self._align(query, target)
        if alignment is None:
            lengths = len(plain(query, "query")), len(plain(target, "target"))
            raise no_alignment(self._settings, *lengths)
        return alignment

    def align_similarity(
        self, similarity: "ArrayLike", *, query: object = None, target: object = None
    ) -> Alignment:
        """The best alignment where query position i and target position j score `similarity[i, j]`.

        The scorer gives only the gap costs and the objective. `query` and `target` supply the
        letters to show; by default these are the positions, and every pair is a mismatch.
        """
        rows, scores, restore = Positional.of_similarity(similarity, query, target, self.scorer)
        found = restore(self._by_position(scores).align(rows, tuple(scores.columns)))
        return found._remembering(query, target, found._scorer)

    def count_optimal(self, query: object, target: object) -> int:
        """How many alignments `align_all` would give, counted exactly without listing them."""
        methods, pair, _ = self._for_full_table(query, target, "count_optimal")
        return methods.count_optimal(*pair)

    @overload
    def align_all(self, query: _Text, target: _Text) -> Iterator[Alignment[str]]: ...
    @overload
    def align_all(self, query: object, target: object) -> Iterator[Alignment]: ...
    def align_all(self, query: object, target: object) -> Iterator[Alignment]:
        """Every optimal alignment, made as it is asked for. The first is that of `align`."""
        methods, pair, restore = self._for_full_table(query, target, "align_all")
        return map(restore, methods.align_all(*pair))

    @overload
    def align_top(self, query: _Text, target: _Text, *, top: int = 10) -> list[Alignment[str]]: ...
    @overload
    def align_top(self, query: object, target: object, *, top: int = 10) -> list[Alignment]: ...
    def align_top(self, query: object, target: object, *, top: int = 10) -> list[Alignment]:
        """Up to `top` local alignments, each the best that shares no pair with those before it."""
        if self._settings.mode != "local":
            raise InputError("align_top ranks local alignments; use an aligner with mode='local'")
        methods, pair, restore = self._for_full_table(query, target, "align_top")
        return list(
            map(restore, methods.align_top(*pair, min(at_least(0, top, "top"), sys.maxsize)))
        )

    def table(self, query: object, target: object) -> Scores:
        """The filled table: at `[i, j]`, the best score after i query letters and j target letters.

        A cell that no path reaches holds `-inf`, or `inf` when minimising.
        """
        methods, pair, _ = self._for_full_table(query, target, "table")
        needed = (len(pair[0]) + 1) * (len(pair[1]) + 1) * 8
        if needed > self._settings.max_memory:
            raise MemoryLimitError(
                f"the table needs {needed:,} bytes, but max_memory is "
                f"{self._settings.max_memory:,}; raise max_memory"
            )
        return methods.table(*pair, partial(dtype_for, self._settings))

    def score_pairs(
        self, queries: Iterable[object], targets: Iterable[object], *, progress: Progress = False
    ) -> Scores:
        """The score of each query against the target at the same place, as a NumPy array.

        The array is `int64` for an integer scorer under which every pair has an alignment, else
        `float64`. In every batch call,
        `progress=True` shows a bar, and a function is called with `(done, total)` pairs.
        """
        sides = paired_sides(queries, targets)
        self._check(*sides)
        with reporting(progress, len(sides[0])) as report:
            return self._runner().score_pairs(*sides, report)

    @overload
    def align_pairs(
        self, queries: Iterable[_Text], targets: Iterable[_Text], *, progress: Progress = False
    ) -> Sequence[Alignment[str] | None]: ...
    @overload
    def align_pairs(
        self, queries: Iterable[object], targets: Iterable[object], *, progress: Progress = False
    ) -> Sequence[Alignment | None]: ...
    def align_pairs(
        self, queries: Iterable[object], targets: Iterable[object], *, progress: Progress = False
    ) -> Sequence[Alignment | None]:
        """The alignment of each query with the target at the same place.

        The result is read-only, and holds `None` for a pair without an alignment.
        """
        sides = paired_sides(queries, targets)
        self._check(*sides)
        with reporting(progress, len(sides[0])) as report:
            found = self._runner().align_pairs(*sides, report)
        found._remember(*sides, self.scorer._summary)
        return found

    def score_matrix(
        self,
        queries: Iterable[object],
        targets: Iterable[object] | None = None,
        *,
        out: "Scores | None" = None,
        executor: "Executor | None" = None,
        progress: Progress = False,
    ) -> Scores:
        """The score of every query (a row) against every target (a column), as a NumPy array.

        Args:
            targets: `None` scores the queries all against all.
            out: An `int64` or `float64` array to fill and return, such as a memory map.
            executor: Scores the table in tiles, in other processes or on other machines.
            progress: `True` for a bar, or a function of `(done, total)` pairs.
        """
        workers = self._workers(executor)
        rows = side_of(queries, "queries")
        same = targets is None or targets is queries
        whole = Tile(rows, None if same else side_of(targets, "targets"))
        self._check(rows, whole.columns)
        with reporting(progress, len(rows) * len(whole.columns)) as report:
            if workers is None and out is None:
                return self._runner().score_matrix(*whole, report)
            return tiled_matrix(
                self._runner(), self._settings, whole, workers=workers, out=out, report=report
            )

    @overload
    def search(
        self,
        query: _Text,
        targets: Iterable[_Text],
        *,
        top: int | None = 10,
        per_target: int = 1,
        executor: "Executor | None" = None,
        progress: Progress = False,
    ) -> list[SearchHit[str]]: ...
    @overload
    def search(
        self,
        query: object,
        targets: Iterable[object],
        *,
        top: int | None = 10,
        per_target: int = 1,
        executor: "Executor | None" = None,
        progress: Progress = False,
    ) -> list[SearchHit]: ...
    def search(
        self,
        query: object,
        targets: Iterable[object],
        *,
        top: int | None = 10,
        per_target: int = 1,
        executor: "Executor | None" = None,
        progress: Progress = False,
    ) -> list[SearchHit]:
        """The targets that score best against the query: best first, and ties by index.

        Args:
            targets: A list, a `Database`, or a stream of any length such as `seqkit.read(path)`.
                One without an alignment is never a hit.
            top: How many hits to keep. `None` keeps all.
            per_target: In local mode, the most hits in one target, as `align_top` finds them.
            executor: Scores the targets in chunks, in other processes or on other machines.
            progress: `True` for a bar, or a function of `(done, total)` targets. For a stream,
                `total` is `None`.
        """
        if isinstance(query, Profile):
            aligner, positions, restore = self._prepared(query)
            hits = aligner.search(
                positions,
                targets,
                top=top,
                per_target=per_target,
                executor=executor,
                progress=progress,
            )
            return [replace(hit, alignment=restore(hit.alignment)) for hit in hits]
        return search(
            self._runner(),
            self._aligning(per_target),
            self._settings,
            query,
            targets,
            top=None if top is None else at_least(0, top, "top"),
            workers=self._workers(executor),
            progress=progress,
        )

    @overload
    def search_many(
        self,
        queries: Iterable[_Text],
        targets: Iterable[_Text] | None = None,
        *,
        top: int | None = 10,
        per_target: int = 1,
        executor: "Executor | None" = None,
        progress: Progress = False,
    ) -> SearchHits[str]: ...
    @overload
    def search_many(
        self,
        queries: Iterable[object],
        targets: Iterable[object] | None = None,
        *,
        top: int | None = 10,
        per_target: int = 1,
        executor: "Executor | None" = None,
        progress: Progress = False,
    ) -> SearchHits: ...
    def search_many(
        self,
        queries: Iterable[object],
        targets: Iterable[object] | None = None,
        *,
        top: int | None = 10,
        per_target: int = 1,
        executor: "Executor | None" = None,
        progress: Progress = False,
    ) -> SearchHits:
        """What `search` would give for each query in turn, with the results kept as arrays.

        Args:
            queries: A list, or a stream of any length such as `seqkit.read(path)`.
            targets: `None` searches each query among the others. A `Database` keeps its index.
            progress: `True` for a bar, or a function of `(done, total)` queries.
        """
        return search_many(
            self._runner(),
            self._aligning(per_target),
            self._settings,
            queries,
            targets,
            top=None if top is None else at_least(0, top, "top"),
            workers=self._workers(executor),
            progress=progress,
        )

    def identity_matrix(
        self,
        queries: Iterable[object],
        targets: Iterable[object] | None = None,
        *,
        over: Basis = "columns",
    ) -> Scores:
        """`identity_over(over)` of each query (a row) with each target; NaN where none aligns."""
        rows = side_of(queries, "queries")
        columns = rows if targets is None else side_of(targets, "targets")
        self._check(rows, columns)
        return identity_table(self._runner(), self.scorer, rows, columns, over)

    def explain(self, query: object, target: object) -> Plan:
        """Which backend, kernel, lane width and band `align` would use for this pair."""
        if isinstance(query, Profile):
            aligner, positions, _ = self._prepared(query)
            return aligner.explain(positions, target)
        if self._settings.strand == "reverse":
            query = other_strand(plain(query, "query"), "query")
        facts: dict[str, Any] = {
            "band": self._settings.band,
            **self._unchecked.explain(query, target),
        }
        return Plan(backend=self._backend_name, **facts)

    def _by_position(self, scores: PositionScores) -> "Aligner":
        scorer = replace(self.scorer, match=None, mismatch=None, function=None, matrix=scores)
        settings, aligner = replace(self._settings, scorer=scorer), Aligner.__new__(Aligner)
        aligner.__setstate__((settings, self._backend_name, type(self._backend)))
        return aligner

    def _prepared(self, query: object) -> tuple["Aligner", object, _Restore]:
        """The aligner and query to use, and what restores a profile's letters in the result."""
        if not isinstance(query, Profile):
            return self, query, lambda found: found
        # The scores of an unpickled profile can be written to.
        if (prepared := self._profiles.get(query)) is None or query.scores.flags.writeable:
            positions, scores, restore = Positional.of_profile(query, self.scorer)
            prepared = self._profiles[query] = self._by_position(scores), positions, restore
        return prepared

    @cached_property
    def _profiles(self) -> "WeakKeyDictionary[Profile, tuple[Aligner, object, _Restore]]":
        """So that a profile is tabulated once, however many targets it meets."""
        return WeakKeyDictionary()

    def _for_full_table(
        self, query: object, target: object, method: str
    ) -> tuple[FullTableMethods, tuple[Plain, Plain], _Restore]:
        aligner, positions, restore = self._prepared(query)
        check_pair(aligner.scorer, plain(positions, "query"), plain(target, "target"))
        pair = checked_pair(positions, target, aligner.scorer)

        def finish(found: Alignment) -> Alignment:
            return restore(found._remembering(positions, target, aligner.scorer._summary))

        return aligner._table_methods(*pair, method), pair, finish

    def _table_methods(self, query: Plain, target: Plain, method: str) -> FullTableMethods:
        methods = self._backend._full_table_methods(query, target, method)
        return (
            methods if self._settings.strand == "forward" else StrandTables(self._settings, methods)
        )

    def _aligning(self, per_target: object) -> Aligning:
        settings, calls = self._settings, self._unchecked
        count = min(at_least(1, per_target, "per_target"), sys.maxsize)
        if count > 1 and settings.mode != "local":
            raise InputError("per_target ranks local alignments; use an aligner with mode='local'")

        def align_top(query: Plain, target: Plain, top: int) -> list[Alignment]:
            return self._table_methods(query, target, "per_target").align_top(query, target, top)

        either = (
            calls
            if settings.strand == "forward"
            else StrandCalls(settings, calls.align, calls.score)
        )
        return Aligning(either.align, calls.align, align_top, count, settings.scorer.minimize)

    def _check(self, queries: Side, targets: Side) -> None:
        check_guesses(self.scorer, queries.guesses, targets.guesses)

    def _runner(self) -> Runner:
        return with_strands(self._backend._runner(self._settings._forward), self._settings)

    def _workers(self, executor: "Executor | None") -> Workers | None:
        if executor is None:
            return None
        return Workers(executor, partial(new_runner, type(self._backend)), self._settings)

    def __getstate__(self) -> _State:
        # Objects rather than names, which another process may not have registered.
        return self._settings, self._backend_name, type(self._backend)

    def __setstate__(self, state: _State) -> None:
        settings, name, backend_class = state
        forward = settings._forward
        reason = why_not_offered(backend_class, forward) or backend_class.unsupported(forward)
        if reason is not None:
            raise InputError(
                f"the backend {name!r} does not support these settings: {reason}; change them "
                "or use backend='auto'"
            )
        backend = backend_class(forward)
        calls, scorer = backend._calls(forward), settings.scorer
        either = (
            (calls.engine or calls)
            if settings is forward
            else StrandCalls(settings, calls.align, calls.score)
        )
        checked = PairCalls(either, partial(check_pair, scorer), scorer._summary)
        vars(self).update(
            _settings=settings,
            _backend_name=name,
            _backend=backend,
            _align=checked.align,
            _score=checked.score,
            _unchecked=calls,
        )

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise FrozenInstanceError(f"an Aligner is immutable; make a new one to change {name!r}")

    def __delattr__(self, name: str) -> NoReturn:
        raise FrozenInstanceError(f"an Aligner is immutable; cannot delete {name!r}")

    def __repr__(self) -> str:
        settings = self._settings
        options = {field.name: getattr(settings, field.name) for field in fields(settings)}
        options["free_ends"] = sorted(settings.free_ends) if settings.mode == "global" else []
        options["backend"] = self._backend_name
        del options["scorer"]
        defaults: tuple[object, ...] = (None, [], "left", "forward", DEFAULT_MAX_MEMORY)
        shown = (f"{name}={value!r}" for name, value in options.items() if value not in defaults)
        return f"Aligner({settings.scorer!r}, {', '.join(shown)})"


def checked_aligner(given: object) -> Aligner:
    if not isinstance(given, Aligner):
        raise InputTypeError(
            "aligner must be an Aligner such as seqkit.Aligner('protein', mode='local'), "
            f"not {type(given).__name__}"
        )
    return given
