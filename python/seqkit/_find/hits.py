"""What `find` returns."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, overload

from seqkit._align.aligner import Aligner
from seqkit._core import Alignment
from seqkit._matchers.request import Probe, Request
from seqkit._scoring.positions import with_letters
from seqkit._scoring.scorer import Scorer
from seqkit._sequences import Plain, letters_of

if TYPE_CHECKING:
    from numpy.typing import NDArray

_MOST_SHOWN = 3


class _Aligning:
    """Aligns the hits of one search, and pickles without its aligner."""

    def __init__(self, request: Request) -> None:
        self.request = request

    def __reduce__(self) -> tuple[Any, ...]:
        return _Aligning, (self.request,)

    @cached_property
    def _aligner(self) -> Aligner:
        accepts = self.request.accepts
        costs = Scorer(
            function=lambda a, b: not accepts(a, b), gap_extend=1, minimize=True, ignore_case=False
        )
        return Aligner(costs, band=self.request.max_edits, threads=1)

    def align(self, probe: Probe, start: int, end: int) -> Alignment:
        request = self.request
        text = request.text
        if end > len(text):
            text = (text * (end // len(text) + 1))[:end]
        site = letters_of(text[start:end])
        found = with_letters(
            self._aligner.align(probe.letters, site), probe.letters, site, request.accepts
        )
        return Alignment(
            probe.letters, text, score=int(found.score), cigar=found.cigar, target_start=start
        )


@dataclass(frozen=True, slots=True, kw_only=True)
class Hit:
    """One occurrence, at `text[start:end]`. In a circle, `end` may exceed the length."""

    start: int
    end: int
    errors: int
    motif: Plain
    motif_index: int
    strand: str
    """Either "+" or "-"."""
    _probe: Probe = field(repr=False, compare=False)
    _aligning: _Aligning = field(repr=False, compare=False)

    @property
    def alignment(self) -> Alignment:
        """The motif, or its reverse complement, against the text. The score is `errors`."""
        return self._aligning.align(self._probe, self.start, self.end)


class Hits(Sequence[Hit]):
    """Occurrences in order of start, end, motif and strand. The arrays are read-only."""

    def __init__(self, request: Request, columns: list[bytes]) -> None:
        self._aligning = _Aligning(request)
        self._columns = columns

    @property
    def starts(self) -> "NDArray[Any]":
        return self._array(0)

    @property
    def ends(self) -> "NDArray[Any]":
        return self._array(1)

    @property
    def errors(self) -> "NDArray[Any]":
        return self._array(3)

    @property
    def motif_indices(self) -> "NDArray[Any]":
        """Each hit's motif, by its place among those given."""
        return self._by_probe(
            [probe.motif_index for probe in self._aligning.request.probes], "int64"
        )

    @property
    def strands(self) -> "NDArray[Any]":
        """Either "+" or "-" for each hit."""
        return self._by_probe(
            ["+-"[probe.is_reverse] for probe in self._aligning.request.probes], "U1"
        )

    def __len__(self) -> int:
        return len(self._columns[0]) // 8

    @overload
    def __getitem__(self, index: int) -> Hit: ...
    @overload
    def __getitem__(self, index: slice) -> "Hits": ...
    def __getitem__(self, index: int | slice) -> "Hit | Hits":
        if isinstance(index, slice):
            return Hits(self._aligning.request, [view[index].tobytes() for view in self._views()])
        return self._hit(*(view[index] for view in self._views()))

    def __iter__(self) -> Iterator[Hit]:
        return map(self._hit, *self._views())

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Hits | list | tuple):
            return NotImplemented
        return len(self) == len(other) and all(a == b for a, b in zip(self, other, strict=True))

    def __repr__(self) -> str:
        shown = [repr(hit) for hit in self[:_MOST_SHOWN]]
        if len(self) > _MOST_SHOWN:
            shown.append(f"... {len(self) - _MOST_SHOWN:,} more")
        return f"Hits([{', '.join(shown)}])"

    def _views(self) -> "list[memoryview[int]]":
        return [memoryview(column).cast("q") for column in self._columns]

    def _array(self, column: int) -> "NDArray[Any]":
        import numpy as np

        return np.frombuffer(self._columns[column], "int64")

    def _by_probe(self, values: Sequence[object], dtype: str) -> "NDArray[Any]":
        import numpy as np

        array: NDArray[Any] = np.array(values, dtype)[self._array(2)]
        array.flags.writeable = False
        return array

    def _hit(self, start: int, end: int, probe_index: int, errors: int) -> Hit:
        request = self._aligning.request
        probe = request.probes[probe_index]
        return Hit(
            start=start,
            end=end,
            errors=errors,
            motif=request.motifs[probe.motif_index],
            motif_index=probe.motif_index,
            strand="+-"[probe.is_reverse],
            _probe=probe,
            _aligning=self._aligning,
        )
