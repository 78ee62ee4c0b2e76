"""Gives classes names that do not depend on the file they are in, so that stored pickles last."""

import importlib
from typing import TypeVar

_Class = TypeVar("_Class", bound=type)

# Where the classes marked `stored` live now. Pickles hold the keys, so those never change.
_HOMES = {
    "Aligning": "_find.hits",
    "Alignments": "_batch.alignments",
    "ByLetter": "_scoring.gap",
    "InvertedRepeat": "_repeats.result",
    "Matrix": "_scoring.matrix.matrix",
    "Probe": "_matchers.request",
    "PythonBackend": "_backends.python",
    "Request": "_matchers.request",
    "RustBackend": "_backends.rust",
    "Searched": "_batch.significance",
    "Significance": "_batch.significance",
}


def public(cls: _Class) -> _Class:
    """Names a class after the public package that exports it, as in `seqkit.Scorer`."""
    cls.__module__ = cls.__module__.partition("._")[0]
    return cls


def stored(cls: _Class) -> _Class:
    """Names after this module a private class that the pickle of a public object holds."""
    cls.__module__ = __name__
    return cls


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"seqkit.{_HOMES[name]}"), name)
