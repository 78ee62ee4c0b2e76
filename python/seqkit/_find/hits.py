"""What `find` returns."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

from seqkit._align.aligner import Aligner
from seqkit._base.errors import muted
from seqkit._base.pickling import exported, stored
from seqkit._base.results import PackedResults
from seqkit._core import Alignment
from seqkit._matchers.request import Probe, Request
from seqkit._scoring.scorer import Scorer
from seqkit._sequence.plain import Plain, letters_of

from .texts import Texts

if TYPE_CHECKING:
    from numpy.typing import NDArray


@stored
class Aligning:
    """Aligns the hits of one `find` on demand, and pickles without its aligner."""

    def __init__(self, request: Request, text_index: int = 0) -> None:
        self.request = request
        self.text_index = text_index

    def __reduce__(self) -> tuple[Any, ...]:
        return Aligning, (self.request, self.text_index)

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
        with muted():
            found = self._aligner.align(probe.letters, site)
        found = found._with_letters(probe.letters, site, request.accepts)
        return Alignment(
            probe.letters, text, score=int(found.score), cigar=found.cigar, target_start=start
        )._remembering(None, None, found._scorer)


@exported("seqkit")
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
    _aligning: Aligning = field(repr=False, compare=False)

    @property
    def text_index(self) -> int:
        """The text's place among those of `find_many`."""
        return self._aligning.text_index

    @property
    def alignment(self) -> Alignment:
        """The motif, or its reverse complement, against the text. The score is `errors`."""
        return self._aligning.align(self._probe, self.start, self.end)


@exported("seqkit")
class Hits(PackedResults[Hit]):
    """Occurrences in order of text, start, end, motif and strand. The arrays are read-only."""

    _texts: "Texts | None" = None

    def __init__(
        self, request: Request, columns: list[bytes], texts: "Texts | None" = None
    ) -> None:
        """With `texts`, a fifth column has the index of each hit's text."""
        self._aligning = Aligning(request)
        self._texts = texts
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
    def text_indices(self) -> "NDArray[Any]":
        """Each hit's text, by its place among those of `find_many`."""
        import numpy as np

        return np.frombuffer(
            bytes(8 * len(self)) if self._texts is None else self._columns[4], "int64"
        )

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

    def _with_columns(self, columns: list[bytes]) -> Self:
        return type(self)(self._aligning.request, columns, self._texts)

    def _by_probe(self, values: Sequence[object], dtype: str) -> "NDArray[Any]":
        import numpy as np

        array: NDArray[Any] = np.array(values, dtype)[self._array(2)]
        array.flags.writeable = False
        return array

    def _item(self, *fields: int) -> Hit:
        start, end, probe_index, errors, *text_index = fields
        aligning = self._aligning
        if self._texts is not None:
            text, _ = self._texts[text_index[0]]
            aligning = Aligning(aligning.request.for_text(text), text_index[0])
        request = aligning.request
        probe = request.probes[probe_index]
        return Hit(
            start=start,
            end=end,
            errors=errors,
            motif=request.motifs[probe.motif_index],
            motif_index=probe.motif_index,
            strand="+-"[probe.is_reverse],
            _probe=probe,
            _aligning=aligning,
        )
