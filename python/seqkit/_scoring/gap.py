"""`Gap`: what the gaps on one side cost."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, SupportsFloat, TypeAlias

from seqkit._base.choices import checked_name
from seqkit._base.errors import InputError, InputTypeError
from seqkit._base.numbers import Number, checked_penalty
from seqkit._base.pickling import exported, stored

Opening: TypeAlias = SupportsFloat | Sequence[SupportsFloat]
Extension: TypeAlias = Opening | Mapping[Any, SupportsFloat]
GapFunction: TypeAlias = Callable[[int], SupportsFloat]

ENDS = ("query_start", "target_start", "query_end", "target_end")


@exported("seqkit")
@dataclass(frozen=True, init=False, repr=False)
class Gap:
    """The cost of insertions, of deletions or of end gaps, for a `Scorer` that prices them apart.

    `open`, `extend` and `function` are what `Scorer` calls `gap_open`, `gap_extend` and
    `gap_function`.
    """

    open: Any
    extend: Any
    function: GapFunction | None

    def __init__(
        self,
        *,
        open: Opening | None = None,
        extend: Extension | None = None,
        function: GapFunction | None = None,
    ) -> None:
        vars(self).update(checked_terms(open, extend, function, prefix=""))

    @classmethod
    def _of_checked(cls, **terms: object) -> "Gap":
        gap = object.__new__(cls)
        vars(gap).update(terms)
        return gap

    def __hash__(self) -> int:
        return hash(self.open)

    def __repr__(self) -> str:
        terms = (f"{name}={term!r}" for name, term in vars(self).items() if term is not None)
        return f"Gap({', '.join(terms)})"


@stored
class ByLetter(Mapping[Hashable, Number]):
    """A read-only mapping of penalties that pickles."""

    def __init__(self, penalties: dict[Hashable, Number]) -> None:
        self._penalties = penalties

    def __getitem__(self, letter: Hashable) -> Number:
        return self._penalties[letter]

    def __iter__(self) -> Any:
        return iter(self._penalties)

    def __len__(self) -> int:
        return len(self._penalties)

    def __repr__(self) -> str:
        return repr(self._penalties)


@stored
class ByEnd(Mapping[str, Gap]):
    """A read-only mapping of end gaps that pickles."""

    def __init__(self, gaps: dict[str, Gap]) -> None:
        self._gaps = gaps

    def __getitem__(self, end: str) -> Gap:
        return self._gaps[end]

    def __iter__(self) -> Iterator[str]:
        return iter(self._gaps)

    def __len__(self) -> int:
        return len(self._gaps)

    def __repr__(self) -> str:
        first, *others = self._gaps.values()
        return repr(first if others == [first] * (len(ENDS) - 1) else self._gaps)


def checked_end_gaps(given: object) -> ByEnd | None:
    """The cost at each end that has its own."""
    if given is None:
        return None
    if isinstance(given, Gap):
        given = dict.fromkeys(ENDS, given)
    if not isinstance(given, Mapping):
        raise InputTypeError(
            "end_gaps must be a seqkit.Gap(open=, extend=), or a mapping of them such as "
            f"{{'query_start': Gap(...)}}, not {given!r}"
        )
    for end, gap in given.items():
        checked_name(end, ENDS, "end")
        if not isinstance(gap, Gap):
            raise InputTypeError(
                f"end_gaps[{end!r}] must be a seqkit.Gap(open=, extend=), not {gap!r}"
            )
        if gap.function is not None or isinstance(gap.extend, tuple | ByLetter):
            raise InputError(
                f"an end gap takes one number for open and one for extend, not {gap!r}"
            )
    return ByEnd({end: given[end] for end in ENDS if end in given}) if given else None


def checked_terms(
    opening: object, extension: object, function: object, *, prefix: str
) -> dict[str, Any]:
    """The arguments of a `Gap`, checked and completed. Errors put `prefix` before their names."""
    if function is not None:
        if not callable(function):
            raise InputTypeError(
                f"{prefix}function must be callable with a length, not {type(function).__name__}"
            )
        if opening is not None or extension is not None:
            raise InputError(
                f"{prefix}function is the whole cost of a gap; leave out {prefix}open and "
                f"{prefix}extend"
            )
        return {"open": None, "extend": None, "function": function}
    if opening is None and extension is None:
        raise InputError(
            f"a scorer needs a gap cost: give {prefix}extend (per letter), {prefix}open (per gap) "
            f"or both; write {prefix}extend=0 if gaps really are free"
        )

    opening = _checked_pieces(opening, f"{prefix}open")
    if isinstance(extension, Mapping):
        extension = _checked_letters(extension, f"{prefix}extend")
    else:
        extension = _checked_pieces(extension, f"{prefix}extend")
    if isinstance(opening, tuple) != isinstance(extension, tuple):
        raise InputError(
            f"two-piece gaps need two numbers in both, as in {prefix}open=(4, 24), "
            f"{prefix}extend=(2, 1)"
        )
    return {"open": opening, "extend": extension, "function": None}


def _checked_pieces(given: Any, name: str) -> Number | tuple[Number, ...]:
    if not isinstance(given, tuple | list):
        return 0 if given is None else checked_penalty(given, name, may_forbid=True)
    if len(given) != 2:
        raise InputError(
            f"{name} must be a number or a pair of them, not {len(given)} numbers; for more "
            "pieces, give a gap function"
        )
    return tuple(checked_penalty(penalty, name, may_forbid=True) for penalty in given)


def _checked_letters(given: Mapping[Any, Any], name: str) -> ByLetter:
    if not given:
        raise InputError(f"{name} is empty; give a penalty for each letter")
    return ByLetter({key: checked_penalty(given[key], f"{name}[{key!r}]") for key in given})
