"""An aligner's options, checked once and handed to its backend."""

from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from typing import Any, Literal, TypeAlias

from seqkit._base.choices import checked_name
from seqkit._base.errors import InputError, InputTypeError
from seqkit._base.numbers import at_least, checked_cutoff, checked_integer
from seqkit._base.pickling import exported
from seqkit._scoring.gap import ENDS
from seqkit._scoring.scorer import Scorer
from seqkit._sequence.strands import SIGNS

DEFAULT_MAX_MEMORY = 2**30

Mode: TypeAlias = Literal["global", "local", "prefix", "infix", "overlap", "extend"]
Strand: TypeAlias = Literal["forward", "reverse", "both"]
GapSide: TypeAlias = Literal["left", "right"]

_FREE_ENDS_OF_MODE: dict[str, frozenset[str]] = {
    "global": frozenset(),
    "prefix": frozenset({"target_end"}),
    "infix": frozenset({"target_start", "target_end"}),
    "overlap": frozenset(ENDS),
    "local": frozenset(),
    "extend": frozenset(),
}
_FOREIGN_MODES = {
    **dict.fromkeys(("nw", "needlemanwunsch", "endtoend"), "global"),
    **dict.fromkeys(("sw", "smithwaterman"), "local"),
    **dict.fromkeys(("hw", "fitting"), "infix"),
    **dict.fromkeys(("ov", "dovetail"), "overlap"),
    "shw": "prefix",
    **dict.fromkeys(("extension", "xdrop", "zdrop"), "extend"),
}


@exported("seqkit")
@dataclass(frozen=True, kw_only=True)
class Settings:
    """The validated options of an `Aligner`, as its backend receives them."""

    scorer: Scorer
    mode: str
    free_ends: frozenset[str]
    """The ends that may stay unaligned, those implied by `mode` included. Empty in the modes
    "local" and "extend"."""
    band: tuple[int, int] | None
    """`(lo, hi)` allows the cells with `lo <= j - i <= hi`."""
    gaps: str
    threads: int | None
    max_memory: int
    cutoff: float | None = None
    """A backend may use it to save work, or ignore it. The aligner applies it to the results."""
    strand: str = "forward"
    """A backend is always given "forward". The aligner turns the queries for it."""

    @property
    def _forward(self) -> "Settings":
        return self if self.strand == "forward" else replace(self, strand="forward")

    def _passes(self, score: Any) -> Any:
        """Whether a score, or each in an array, is no worse than the cutoff."""
        if self.cutoff is None:
            return True
        return score <= self.cutoff if self.scorer.minimize else score >= self.cutoff

    def __setstate__(self, state: list[object] | dict[str, object]) -> None:
        # Format 1 lists the first fields in order. Those that it lacks keep their defaults.
        names = (field.name for field in fields(self))
        vars(self).update(zip(names, state, strict=False) if isinstance(state, list) else state)


def checked_settings(
    scorer: Scorer,
    *,
    mode: object,
    free_ends: object,
    band: object,
    gaps: object,
    threads: object,
    max_memory: object,
    cutoff: object = None,
    strand: object = "forward",
) -> Settings:
    """Validates options as the user wrote them."""
    if isinstance(mode, str) and mode not in _FREE_ENDS_OF_MODE:
        _refuse_foreign_mode(mode)
    mode = checked_name(mode, _FREE_ENDS_OF_MODE, "mode")
    return Settings(
        scorer=scorer,
        mode=mode,
        free_ends=_FREE_ENDS_OF_MODE[mode] if free_ends is None else _free_ends(free_ends, mode),
        band=None if band is None else _band(band),
        gaps=checked_name(gaps, ("left", "right"), "gaps option"),
        threads=None if threads is None else at_least(1, threads, "threads"),
        max_memory=at_least(1, max_memory, "max_memory"),
        cutoff=None if cutoff is None else checked_cutoff(cutoff),
        strand=checked_name(strand, SIGNS, "strand"),
    )


def _refuse_foreign_mode(mode: str) -> None:
    """Other tools' names for the modes are spelt like the wrong ones of ours."""
    name = "".join(filter(str.isalpha, mode.lower()))
    if name in ("semiglobal", "semi", "sg", "glocal", "endsfree", "semilocal"):
        raise InputError(
            f"unknown mode {mode!r}, a name that tools use for different things; use 'infix' for "
            "the whole query inside the target, 'overlap' for all four ends free, or free_ends"
        )
    if name in _FOREIGN_MODES:
        raise InputError(f"unknown mode {mode!r}; seqkit calls it {_FOREIGN_MODES[name]!r}")


def _free_ends(given: object, mode: str) -> frozenset[str]:
    if isinstance(given, str):
        given = [given]
    # A mapping such as {"query_end": False} would be read as its keys.
    if not isinstance(given, Iterable) or hasattr(given, "keys"):
        raise InputTypeError(
            "free_ends must be a collection of names such as ['query_start', 'target_end'], "
            f"not {type(given).__name__}"
        )
    ends = frozenset(checked_name(end, ENDS, "free end") for end in given)
    if mode == "global":
        return ends
    if ends and ends != _FREE_ENDS_OF_MODE[mode]:
        raise InputError(
            f"mode {mode!r} already decides which ends are free; use free_ends with mode 'global'"
        )
    return _FREE_ENDS_OF_MODE[mode]


def _band(given: object) -> tuple[int, int]:
    if isinstance(given, tuple | list):
        if len(given) != 2:
            raise InputError(f"band must be one width or a pair (lo, hi), not {given!r}")
        lo, hi = (checked_integer(edge, "each edge of band") for edge in given)
        if lo > hi:
            raise InputError(f"band=({lo}, {hi}) is empty; write (lo, hi) with lo <= hi")
        return lo, hi
    width = checked_integer(given, "band")
    if width < 0:
        raise InputError(f"band is {width}; give a width of 0 or more, or None for no band")
    return -width, width
