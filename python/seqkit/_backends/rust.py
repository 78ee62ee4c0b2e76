"""The `rust` backend: the vector kernels."""

from collections.abc import Mapping
from functools import partial
from typing import Any, ClassVar

from seqkit._backend import Backend, Calls
from seqkit._core import Alignment, Engine
from seqkit._sequences import Plain
from seqkit._settings import Settings

# Python's integers are unbounded and Rust's are not. No sequence or memory comes near this.
_HUGE = 2**56


class RustBackend(Backend):
    """Supports every setting."""

    _forced: ClassVar[Mapping[str, object]] = {}
    """Extra keywords for `Engine`, with which a subclass can force a kernel or a lane width."""

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        tabulator = settings.scorer._tabulator
        band = settings.band
        forced: Mapping[str, Any] = self._forced
        self._engine = Engine(
            partial(tabulator.tabulate, settings.max_memory),
            ascii=tabulator.ascii,
            local=settings.mode == "local",
            free_ends=tuple(settings.free_ends),
            band=band and (_clamped(band[0]), _clamped(band[1])),
            gaps_right=settings.gaps == "right",
            max_memory=min(settings.max_memory, _HUGE),
            **forced,
        )

    def align(self, query: Plain, target: Plain) -> Alignment | None:
        return self._engine.align(query, target)

    def score(self, query: Plain, target: Plain) -> float:
        return self._engine.score(query, target)

    def explain(self, query: Plain, target: Plain) -> Mapping[str, Any]:
        return self._engine.explain(query, target)

    def _calls(self, settings: Settings) -> Calls:
        cls = type(self)
        if cls is not RustBackend and any(
            getattr(cls, method) is not getattr(RustBackend, method) for method in Calls._fields
        ):
            return super()._calls(settings)
        # The engine converts and checks sequences itself, so no Python need stand in between.
        return Calls(self._engine.align, self._engine.score, self._engine.explain)


def _clamped(diagonal: int) -> int:
    return max(-_HUGE, min(diagonal, _HUGE))
