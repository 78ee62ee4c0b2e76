"""`Backend`: the base class of every aligner plugin, built-in or not."""

import inspect
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Protocol

from seqkit._base.errors import InputError, InputTypeError
from seqkit._base.numbers import worst_score
from seqkit._base.pickling import exported
from seqkit._batch.plugin import PluginRunner, checked_alignment
from seqkit._batch.runner import PairByPair, Runner
from seqkit._batch.scores import DtypeRule, Scores
from seqkit._batch.side import Side
from seqkit._batch.strands import with_strands
from seqkit._core import Alignment, Engine
from seqkit._scoring.known_letters import checked_pair
from seqkit._sequence.plain import Plain
from seqkit._settings import Settings

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

FEATURES = ("extend", "end_gaps", "forbidden_gaps")
BATCH_METHODS = ("score_pairs", "align_pairs", "score_matrix")


class Calls(NamedTuple):
    """A backend's methods in the form that takes sequences as the user gave them."""

    align: Callable[[object, object], Alignment | None]
    score: Callable[[object, object], float]
    explain: Callable[[object, object], Mapping[str, Any]]
    engine: Engine | None = None
    """If they are its methods, so that Rust can call them without Python."""


class FullTableMethods(Protocol):
    """The methods that need the whole DP table. Only the built-in backends have them."""

    def count_optimal(self, query: Plain, target: Plain) -> int: ...
    def align_all(self, query: Plain, target: Plain) -> Iterator[Alignment]: ...
    def align_top(self, query: Plain, target: Plain, top: int) -> list[Alignment]: ...
    def table(self, query: Plain, target: Plain, dtype: DtypeRule) -> Scores: ...


@exported("seqkit")
class Backend(ABC):
    """Aligns pairs under one set of `Settings`. Only `align` has to be written.

    Each `Aligner` makes one instance, and may call it from several threads at once. Sequences
    arrive as `str`, `bytes` or tuples of tokens, and hold only letters that the scorer knows.
    """

    general_gaps: ClassVar[bool] = False
    """Whether it can be offered a scorer that is not `is_affine`."""
    features: ClassVar[Collection[str]] = ()
    """Which of "extend" (the mode), "end_gaps" and "forbidden_gaps" it can be offered."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings

    @classmethod
    def unsupported(cls, settings: Settings) -> str | None:
        """The reason why this backend cannot serve `settings`, or `None` if it can."""
        return None

    @abstractmethod
    def align(self, query: Plain, target: Plain) -> Alignment | None:
        """The best alignment, or `None` where the band allows no path."""

    def score(self, query: Plain, target: Plain) -> float:
        """The best score, or the worst possible one where the band allows no path."""
        alignment = self.align(query, target)
        if alignment is None:
            return worst_score(minimize=self.settings.scorer.minimize)
        return alignment.score

    def explain(self, query: Plain, target: Plain) -> Mapping[str, Any]:
        """Whichever fields of `Plan` this backend can fill in."""
        return {}

    def score_pairs(self, queries: Sequence[Plain], targets: Sequence[Plain]) -> "ArrayLike":
        """The score of each query against the target at the same place."""
        sides = Side(queries, "queries"), Side(targets, "targets")
        return self._pair_by_pair(self.settings).score_pairs(*sides, None)

    def align_pairs(
        self, queries: Sequence[Plain], targets: Sequence[Plain]
    ) -> Iterable[Alignment | None]:
        """The alignment of each query with the target at the same place."""
        sides = Side(queries, "queries"), Side(targets, "targets")
        return self._pair_by_pair(self.settings).align_pairs(*sides, None)

    def score_matrix(
        self, queries: Sequence[Plain], targets: Sequence[Plain] | None
    ) -> "ArrayLike":
        """A row of scores for each query. `None` stands for the queries again."""
        columns = None if targets is None else Side(targets, "targets")
        return self._pair_by_pair(self.settings).score_matrix(
            Side(queries, "queries"), columns, None
        )

    def _calls(self, settings: Settings) -> Calls:
        """Wraps the methods so that they get plain, checked sequences."""
        checked = partial(checked_pair, scorer=settings.scorer)
        return Calls(
            lambda query, target: self._checked_align(settings, *checked(query, target)),
            lambda query, target: self._checked_score(settings, *checked(query, target)),
            lambda query, target: self.explain(*checked(query, target)),
        )

    def _runner(self, settings: Settings) -> Runner:
        """Runs batches on the batch methods that this class overrides, else pair by pair."""
        return PluginRunner(
            self, self._overridden(Backend, BATCH_METHODS), self._pair_by_pair(settings)
        )

    def _full_table_methods(self, query: Plain, target: Plain, method: str) -> FullTableMethods:
        raise InputError(
            f"the backend {type(self).__name__} does not support {method}; use backend='auto'"
        )

    def _pair_by_pair(self, settings: Settings) -> PairByPair:
        return PairByPair(
            settings, partial(self._checked_score, settings), partial(self._checked_align, settings)
        )

    def _checked_score(self, settings: Settings, query: Plain, target: Plain) -> float:
        score = self.score(query, target)
        if not hasattr(score, "__float__"):
            raise InputTypeError(
                f"{type(self).__name__}.score must return a number, not {type(score).__name__}"
            )
        return score if settings._passes(score) else worst_score(minimize=settings.scorer.minimize)

    def _checked_align(self, settings: Settings, query: Plain, target: Plain) -> Alignment | None:
        return checked_alignment(self.align(query, target), self, "align", settings)

    def _overridden(self, base: type, methods: Iterable[str]) -> list[str]:
        cls = type(self)
        if cls is base:
            return []
        return [name for name in methods if getattr(cls, name) is not getattr(base, name)]


def why_not_offered(backend: type[Backend], settings: Settings) -> str | None:
    """What `settings` need that `backend` has not opted in to."""
    gaps = settings.scorer._substitution.rules.gaps
    needs = {
        "extend": settings.mode == "extend",
        "end_gaps": bool(gaps.ends),
        "forbidden_gaps": gaps.has_forbidden,
    }
    for feature, is_needed in needs.items():
        if is_needed and feature not in backend.features:
            return f"its features lack {feature!r}"
    return None if backend.general_gaps or gaps.affine else "it has only affine gaps"


def new_runner(backend: type[Backend], settings: Settings) -> Runner:
    """What runs batches on a new instance of `backend`."""
    return with_strands(backend(settings._forward)._runner(settings._forward), settings)


def checked_backend(backend: object) -> type[Backend]:
    """`backend` if it is a class that an `Aligner` can instantiate."""
    if not (isinstance(backend, type) and issubclass(backend, Backend)):
        raise InputTypeError(f"a backend must be a subclass of seqkit.Backend, not {backend!r}")
    if inspect.isabstract(backend):
        missing = ", ".join(sorted(backend.__abstractmethods__))
        raise InputTypeError(f"the backend {backend.__name__} must define {missing}")
    return backend
