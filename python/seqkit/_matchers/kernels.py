"""The built-in matchers: gives the letters codes, and hands the search to Rust."""

import sys
from array import array
from collections.abc import Hashable, Iterable, Sequence, Sized
from functools import cache
from typing import Any, ClassVar

from seqkit import _core
from seqkit._sequence.plain import check_hashable, letters_of

from .base import Letters, Matcher
from .request import Probe, Request

_BYTES = [chr(byte) for byte in range(256)]


class KernelMatcher(Matcher):
    """The fastest method. Rust takes the whole request, not just one exact motif."""

    _method: ClassVar[str] = "auto"
    _simd: ClassVar[str | None] = None
    """Lets a subclass force an instruction set."""

    def find(self, motif: Letters, text: Letters) -> Iterable[int]:
        probe = Probe(motif, 0, is_reverse=False)
        request = Request(motifs=(motif,), probes=(probe,), text=text, max_hits=sys.maxsize)
        return memoryview(self._columns(request)[0]).cast("q").tolist()

    @classmethod
    def _columns(
        cls, request: Request, joined: tuple[Sequence[Sized], int] | None = None
    ) -> list[bytes]:
        """`joined` has the texts that make up `request.text`, and the letters between two."""
        return _core.find(
            *_encoded(request),
            is_reverse=[probe.is_reverse for probe in request.probes],
            method=cls._method,
            mismatches=request.max_mismatches,
            edits=request.max_edits,
            every_end=request.every_end,
            circular=request.circular,
            max_hits=min(request.max_hits, sys.maxsize),
            threads=request.threads,
            simd=cls._simd,
            joined=joined,
        )


class Naive(KernelMatcher):
    """Compares the motif at every position."""

    _method = "naive"


class KnuthMorrisPratt(KernelMatcher):
    """Never reads a letter of the text twice."""

    _method = "kmp"


class Automaton(KernelMatcher):
    """Takes one step of the motif's complete automaton for each letter."""

    _method = "automaton"


def _encoded(request: Request) -> tuple[list[Sequence[int]], str | bytes, Any]:
    """Bytes and ASCII are searched in place, through a table of codes."""
    text, (known, tables) = (
        request.text,
        _byte_codes(ignore_case=request.ignore_case, iupac=request.iupac),
    )
    if isinstance(text, bytes) or (isinstance(text, str) and text.isascii()):
        try:
            return [[known[x] for x in probe.letters] for probe in request.probes], text, tables
        except KeyError:  # A motif has a letter that is no byte, but may equal one up to case.
            pass

    letters = letters_of(text)
    try:
        distinct = set(letters)
    except TypeError:
        check_hashable(letters, "the text")
        raise
    codes: dict[Hashable, int] = {}
    if request.iupac:
        codes = known
    else:  # Code 0 is for every letter that no motif has.
        for probe in request.probes:
            for letter in map(request.fold, probe.letters):
                codes.setdefault(letter, len(codes) + 1)
        tables = bytes(range(256)), None
    motifs: list[Sequence[int]] = [
        [codes[request.fold(x)] for x in probe.letters] for probe in request.probes
    ]
    coded = map(
        {letter: codes.get(request.fold(letter), 0) for letter in distinct}.__getitem__, letters
    )
    if request.iupac or len(codes) < 256:
        return motifs, bytes(coded), tables
    return motifs, array("I", coded).tobytes(), len(codes) + 1


@cache
def _byte_codes(
    *, ignore_case: bool, iupac: bool
) -> tuple[dict[Hashable, int], tuple[bytes, bytes | None]]:
    """A byte's code is the byte that it folds to, or else its own."""
    rules = Request(motifs=(), probes=(), text="", max_hits=0, ignore_case=ignore_case, iupac=iupac)
    places: dict[Hashable, int] = {letter: byte for byte, letter in enumerate(_BYTES)}
    codes = {letter: places.get(rules.fold(letter), byte) for letter, byte in places.items()}
    bases = bytes(rules.bases(rules.fold(letter)) for letter in _BYTES) if iupac else None
    return codes, (bytes(codes.values()), bases)
