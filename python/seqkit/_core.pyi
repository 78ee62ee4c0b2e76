"""Types of the private Rust extension, which is built from rust/bindings."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence, Sized
from typing import Any, Generic, Literal, Self, TypeAlias, final, overload

from numpy.typing import NDArray

from seqkit._alignment.identity import Basis
from seqkit._alignment.variants import Variant
from seqkit._base.row_type import Row_co
from seqkit._io.record import Record
from seqkit._scoring.gap_costs import KernelGaps
from seqkit._scoring.scorer import Scorer
from seqkit._scoring.summary import ScorerSummary
from seqkit._scoring.units import Units

__all__ = [
    "BUILD_PROFILE",
    "NEIGHBOURS_EACH_SIDE",
    "Alignment",
    "Alignments",
    "Dfa",
    "Engine",
    "MotifAutomaton",
    "Optima",
    "PairCalls",
    "Scoring",
    "Sequences",
    "SuffixAutomaton",
    "count_cigars",
    "edit_distance",
    "find",
    "find_repeats",
    "guess_kind",
    "lcs",
    "lcs_length",
    "scan_fasta",
    "scan_fastq",
    "scan_letters",
    "simd_level",
    "simd_levels",
]

# The distinct letters of one side: a sorted `str` if it is all text, else a list of tokens.
_DistinctLetters: TypeAlias = str | list[Hashable]
# Gives a code to each query letter and each target letter (-1: unknown), and scores the codes.
_Tabulate: TypeAlias = Callable[
    [_DistinctLetters, _DistinctLetters], tuple[Sequence[int], Sequence[int], Scoring]
]
# Told now and then, on the calling thread, how many pairs are done. What it raises ends the call.
_Report: TypeAlias = Callable[[int], object]

NEIGHBOURS_EACH_SIDE: int
BUILD_PROFILE: str

def find(
    motifs: Sequence[Sequence[int]],
    text: str | bytes,
    codes: tuple[bytes, bytes | None] | int,
    *,
    is_reverse: Sequence[bool],
    method: str,
    mismatches: int,
    edits: int,
    every_end: bool,
    circular: bool,
    max_hits: int,
    threads: int,
    simd: str | None,
    joined: tuple[Sequence[Sized], int] | None = None,
) -> list[bytes]:
    """The starts, ends, motif numbers and errors of all hits, each as packed 64-bit integers.

    `codes` has the code of each byte and perhaps the bases of each code. Or else it is the number
    of codes, and the text is packed 32-bit codes.
    """

def find_repeats(
    first: str | bytes | tuple[Hashable, ...],
    second: str | bytes | tuple[Hashable, ...] | None,
    strands: tuple[bytes, bytes] | None,
    min_length: int,
    ignore_case: bool,
    max_hits: int,
) -> list[bytes] | None:
    """First starts, second starts and lengths as packed 64-bit integers, then a byte for each
    repeat that says whether it is inverted. `None` if there are more than `max_hits`.
    """

def count_cigars(cigars: Sequence[str]) -> bytes:
    """The columns of `=`, `X`, `I` and `D` in each, as packed 64-bit integers."""

def guess_kind(sequence: str | bytes | tuple[Hashable, ...]) -> tuple[str, bool]:
    """What the sequence seems to be, and whether that is sure."""

def scan_fasta(text: bytes, start: int) -> tuple[list[Record], int, int]: ...
def scan_fastq(text: bytes, start: int) -> tuple[list[Record], int, int]: ...
def scan_letters(text: bytes, start: int) -> tuple[str, int, int]: ...
def simd_level() -> str:
    """The instruction set in use: "scalar", "sse", "avx2", "avx512" or "neon"."""

def simd_levels() -> list[str]:
    """Every instruction set that this CPU has and `SEQKIT_SIMD` allows, narrowest first."""

@overload
def edit_distance(
    a: object, b: object, *, max_distance: None = None, ignore_case: bool = False
) -> int:
    """The fewest insertions, deletions and substitutions that turn `a` into `b`."""

@overload
def edit_distance(
    a: object, b: object, *, max_distance: int | None, ignore_case: bool = False
) -> int | None:
    """The same, or `None` if that is more than `max_distance`."""

def lcs_length(a: object, b: object, *, ignore_case: bool = False) -> int:
    """The length of a longest common subsequence of `a` and `b`."""

@overload
def lcs(a: str, b: object, *, ignore_case: bool = False) -> str:
    """A longest common subsequence, in the letters of `a`."""

@overload
def lcs(a: bytes | bytearray, b: object, *, ignore_case: bool = False) -> bytes: ...
@overload
def lcs(a: object, b: object, *, ignore_case: bool = False) -> Any: ...

@final
class Scoring:
    """Scores over letter codes, always maximised.

    Either every number is an `int` and the integer kernels run, or none is.
    """

    @staticmethod
    def equality(scores: tuple[float, float], gaps: KernelGaps, units: Units) -> Scoring:
        """Equal codes get the first score and all others the second."""

    @staticmethod
    def table(
        values: Sequence[float] | memoryview,
        columns: int,
        shared: int,
        gaps: KernelGaps,
        units: Units,
    ) -> Scoring:
        """Codes q and t score `values[q * columns + t]`, and are one letter if q == t < shared."""

@final
class Dfa:
    """State 0 is the start. Transitions are (state, place of the letter in `alphabet`, state)."""

    def __new__(
        cls, states: int, alphabet: object, transitions: Sequence[tuple[int, int, int]]
    ) -> Self: ...
    def walk(self, sequence: object) -> int | None:
        """The state that `sequence` leads to, or `None` if a transition is missing."""

@final
class MotifAutomaton:
    def __new__(cls, motif: object, ignore_case: bool) -> Self: ...
    def feed(self, piece: object, state: int, position: int) -> tuple[NDArray[Any], int, int]:
        """The starts of the hits that end in `piece`, then the new state and position."""

    def transitions(self) -> list[tuple[int, Hashable, int]]:
        """Those that do not lead to state 0."""

@final
class SuffixAutomaton:
    def __new__(cls, sequence: object, ignore_case: bool) -> Self: ...
    @property
    def state_count(self) -> int: ...
    def look_up(self, pattern: object) -> tuple[int, bool]:
        """How often `pattern` occurs, and whether it is a suffix."""

    def longest_common_substring(self, other: object) -> tuple[int, int, int]: ...
    def transitions(self) -> list[tuple[int, Hashable, int]]: ...
    def states(self) -> list[tuple[int | None, bool]]:
        """The suffix link of each state, and whether it accepts."""

@final
class Optima:
    def __iter__(self) -> Self: ...
    def __next__(self) -> Alignment: ...

@final
class Sequences:
    """One side of a batch. It keeps its latest encoding, so using it again is cheap."""

    def __new__(cls, items: Iterable[object], name: str, first: int = 0) -> Self:
        """Errors, now and when encoding, call item k `f"{name}[{first + k}]"`."""

    @property
    def plain(self) -> tuple[str | bytes | tuple[Hashable, ...], ...]: ...
    @property
    def given(self) -> tuple[object, ...] | None: ...
    def letter_count(self) -> int: ...
    def __len__(self) -> int: ...

@final
class Alignments:
    """The results of a batch, kept compactly. Each is made into an object when it is read."""

    def __len__(self) -> int: ...
    @overload
    def __getitem__(self, index: int, /) -> Alignment | None: ...
    @overload
    def __getitem__(self, index: slice, /) -> list[Alignment | None]: ...
    def __iter__(self) -> Iterator[Alignment | None]: ...
    def as_reverse_strand(
        self, queries: tuple[object, ...], forward: Alignments | None
    ) -> Alignments: ...
    def counts(self, cigars: bool) -> tuple[bytes, list[str | None]]: ...
    def remember(
        self,
        queries: tuple[object, ...] | None,
        targets: tuple[object, ...] | None,
        first: int,
        scorer: ScorerSummary,
    ) -> None: ...

@final
class PairCalls:
    """Looks for ordinary mistakes, calls the backend, and tells the result its origin."""

    def __new__(
        cls, backend: object, check: Callable[[Any, Any], bool], scorer: ScorerSummary
    ) -> Self: ...
    def score(self, query: object, target: object) -> float: ...
    def align(self, query: object, target: object) -> Alignment | None: ...

@final
class Engine:
    """Encodes sequences and runs the kernels under one set of options."""

    def __new__(
        cls,
        tabulate: _Tabulate,
        *,
        ascii: Callable[[], tuple[Sequence[int], Sequence[int], Scoring] | None] | None = None,
        local: bool = False,
        extend: bool = False,
        cutoff: float | None = None,
        free_ends: Sequence[str] = ...,
        band: tuple[int, int] | None = None,
        gaps_right: bool = False,
        max_memory: int = ...,
        threads: int = 1,
        simd: str | None = None,
        kernel: str | None = None,
        lane_bits: int = 8,
        tile_steps: int | None = None,
    ) -> Self:
        """`ascii` gives codes for the 128 ASCII letters, with which text skips `tabulate`.

        The last four let tests force an instruction set, a kernel family where it applies, the
        narrowest lane width and the width of a tile (a multiple of 16).
        """

    def score(self, query: object, target: object) -> float:
        """The best score, or the worst value where the band allows no path."""

    def align(self, query: object, target: object) -> Alignment | None:
        """The best alignment, or `None` where the band allows no path."""

    def score_pairs(
        self,
        queries: Sequences,
        targets: Sequences,
        report: _Report | None = None,
        *,
        dtype: Callable[[bool], str],
    ) -> NDArray[Any]:
        """`dtype` is told whether the scoring has floats, and answers "int64" or "float64"."""

    def align_pairs(
        self, queries: Sequences, targets: Sequences, report: _Report | None = None
    ) -> Alignments: ...
    def score_matrix(
        self,
        queries: Sequences,
        targets: Sequences | None,
        report: _Report | None = None,
        *,
        dtype: Callable[[bool], str],
        symmetric: bool,
    ) -> NDArray[Any]:
        """`None` is all against all. With `symmetric`, one triangle is computed and mirrored.

        `report` counts the entries of the whole table.
        """

    def search(
        self,
        queries: Sequences,
        targets: Sequences,
        report: _Report | None = None,
        *,
        strands: int,
        top: int,
        first_as_target: int | None,
        most_hits: int,
    ) -> dict[str, Any] | None:
        """The columns of what an index finds, or `None` if none applies or pays."""

    def composition_biases(
        self,
        queries: Sequences,
        targets: Sequences,
        hits: Iterable[tuple[int, int, str, int, int, float]],
        lambdas: tuple[float, float],
    ) -> list[float]:
        """The nats of each hit's score that composition explains.

        A hit is the places of its query and target, its CIGAR, where that starts in both, and its
        score. The lambdas are those with gaps and without.
        """

    def count_optimal(self, query: object, target: object) -> int: ...
    def align_all(self, query: object, target: object) -> Optima: ...
    def align_top(self, query: object, target: object, top: int) -> list[Alignment]: ...
    def table(
        self, query: object, target: object, dtype: Callable[[bool], str]
    ) -> NDArray[Any]: ...
    def explain(self, query: object, target: object) -> dict[str, Any]:
        """The plan of `align`: `kernel`, `simd`, `lane_bits`, `lanes` and `memory` in bytes."""

@final
class Alignment(Generic[Row_co]):
    """One alignment of a query with a target. Positions are 0-based and half-open."""

    def __new__(
        cls,
        query: object,
        target: object,
        *,
        score: float,
        cigar: str,
        query_start: int = 0,
        target_start: int = 0,
        touches_band: bool = False,
        strand: str = "+",
        _origin: object = None,
    ) -> Self: ...
    @property
    def query_id(self) -> str | None: ...
    @property
    def target_id(self) -> str | None: ...
    @property
    def _records(self) -> tuple[Record | None, Record | None]: ...
    @property
    def _scorer(self) -> ScorerSummary | None: ...
    def _remembering(
        self, query: object, target: object, scorer: ScorerSummary | None
    ) -> Alignment: ...
    @property
    def query(self) -> str | bytes | tuple[Hashable, ...]: ...
    @property
    def target(self) -> str | bytes | tuple[Hashable, ...]: ...
    @property
    def score(self) -> float: ...
    @property
    def cigar(self) -> str: ...
    @property
    def query_start(self) -> int: ...
    @property
    def query_end(self) -> int: ...
    @property
    def target_start(self) -> int: ...
    @property
    def target_end(self) -> int: ...
    @property
    def aligned(self) -> tuple[Row_co, Row_co]: ...
    @property
    def padded(self) -> tuple[Row_co, Row_co]: ...
    @property
    def strand(self) -> Literal["+", "-"]: ...
    def identity_over(self, over: Basis) -> float: ...
    @property
    def query_coverage(self) -> float: ...
    @property
    def target_coverage(self) -> float: ...
    @property
    def positives(self) -> int | None: ...
    @property
    def query_to_target(self) -> NDArray[Any]: ...
    @property
    def target_to_query(self) -> NDArray[Any]: ...
    @property
    def cigar_tuples(self) -> list[tuple[int, int]]: ...
    @property
    def variants(self) -> list[Variant[Row_co]]: ...
    def _with_query(self, query: object, is_reverse: bool) -> Alignment: ...
    def _with_letters(
        self, query: object, target: object, same: Callable[[Any, Any], bool]
    ) -> Alignment: ...
    def _differences(self, unknown: int) -> list[tuple[str, int, int, int, int, Any, Any]]: ...
    def _pair_counts(self) -> dict[tuple[Hashable, Hashable], int]: ...
    def __class_getitem__(cls, key: object) -> Any: ...
    @property
    def transcript(self) -> str: ...
    @property
    def matches(self) -> int: ...
    @property
    def mismatches(self) -> int: ...
    @property
    def insertions(self) -> int: ...
    @property
    def deletions(self) -> int: ...
    @property
    def identity(self) -> float: ...
    @property
    def touches_band(self) -> bool: ...
    def to_biopython(self) -> Any: ...
    @staticmethod
    def from_biopython(alignment: object, *, scorer: Scorer | str | None = None) -> Alignment: ...
    def _repr_html_(self) -> str: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...
    def __getnewargs_ex__(self) -> tuple[tuple[object, object], dict[str, object]]: ...
