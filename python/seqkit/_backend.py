"""`Backend`: the base class of every aligner plugin, built-in or not."""

import inspect
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from seqkit._core import Alignment
from seqkit._errors import InputError, InputTypeError
from seqkit._numbers import worst_score
from seqkit._sequences import Plain, letters_of, plain
from seqkit._settings import Settings


class Calls(NamedTuple):
    """A backend's methods in the form that takes sequences as the user gave them."""

    align: Callable[[object, object], Alignment | None]
    score: Callable[[object, object], float]
    explain: Callable[[object, object], Mapping[str, Any]]


class Backend(ABC):
    """Aligns pairs under one set of `Settings`. Only `align` has to be written.

    Each `Aligner` makes one instance, and may call it from several threads at once. Sequences
    arrive as `str`, `bytes` or tuples of tokens, and hold only letters that the scorer knows.
    """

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

    def _calls(self, settings: Settings) -> Calls:
        """Wraps the methods in the conversions and checks that they are promised."""

        def checked(query: object, target: object) -> tuple[Plain, Plain]:
            return _checked(query, "query", settings), _checked(target, "target", settings)

        def align(query: object, target: object) -> Alignment | None:
            result: object = self.align(*checked(query, target))
            if result is None or isinstance(result, Alignment):
                return result
            raise InputTypeError(
                f"{type(self).__name__}.align must return a seqkit.Alignment or None, "
                f"not {type(result).__name__}"
            )

        return Calls(
            align,
            lambda query, target: self.score(*checked(query, target)),
            lambda query, target: self.explain(*checked(query, target)),
        )


def checked_backend(backend: object) -> type[Backend]:
    """`backend` if it is a class that an `Aligner` can instantiate."""
    if not (isinstance(backend, type) and issubclass(backend, Backend)):
        raise InputTypeError(f"a backend must be a subclass of seqkit.Backend, not {backend!r}")
    if inspect.isabstract(backend):
        missing = ", ".join(sorted(backend.__abstractmethods__))
        raise InputTypeError(f"the backend {backend.__name__} must define {missing}")
    return backend


def _checked(given: object, name: str, settings: Settings) -> Plain:
    sequence = plain(given, name)
    if isinstance(sequence, tuple):
        for position, token in enumerate(sequence):
            try:
                hash(token)
            except TypeError as cause:
                raise InputTypeError(
                    f"{name} has a token at position {position} that cannot be a letter ({cause}); "
                    "tokens must be hashable, as strings, numbers and tuples are"
                ) from None
    letters = letters_of(sequence)
    unknown = settings.scorer._substitution.first_unknown(letters, is_query=name == "query")
    if unknown is not None:
        raise InputError(
            f"{name} has the letter {letters[unknown]!r} at position {unknown} (counting from 0), "
            "which the scorer's matrix lacks; remove it, or use a scorer that knows it"
        )
    return sequence
