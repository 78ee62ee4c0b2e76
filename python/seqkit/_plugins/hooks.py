"""The hooks through which plugins, built-in or not, offer scorers, aligners and matchers."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import pluggy

from seqkit._backends.base import Backend
from seqkit._matchers.base import Matcher
from seqkit._scoring.scorer import Scorer

PROJECT = "seqkit"

hookimpl = pluggy.HookimplMarker(PROJECT)
_hookspec = pluggy.HookspecMarker(PROJECT)


@dataclass(frozen=True)
class Deferred:
    """Stands for a scorer that is built only when its name is asked for."""

    build: Callable[[], Scorer]


@_hookspec
def seqkit_scorers() -> Mapping[str, Scorer] | None:
    """Returns scorers by name."""


@_hookspec
def seqkit_aligners() -> Mapping[str, type[Backend]] | None:
    """Returns backend classes by name."""


@_hookspec
def seqkit_matchers() -> Mapping[str, type[Matcher]] | None:
    """Returns matcher classes by name."""
