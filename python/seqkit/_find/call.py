"""`find`: checks its options and chooses a matcher."""

from seqkit._base.choices import checked_flag, checked_name
from seqkit._base.cpus import threads_for
from seqkit._base.errors import InputError
from seqkit._base.numbers import at_least
from seqkit._matchers.base import Matcher
from seqkit._matchers.kernels import KernelMatcher
from seqkit._matchers.plugin import plugin_columns
from seqkit._matchers.request import Request, named_motifs, probes_for
from seqkit._mistakes.kinds import Guess
from seqkit._mistakes.motifs import check_motifs
from seqkit._plugins.registry import AUTO, resolve_matcher
from seqkit._sequence.plain import Plain, plain

from .hits import Hits


def find(
    motifs: object,
    text: object,
    *,
    max_mismatches: int = 0,
    max_edits: int = 0,
    report: str = "best",
    iupac: bool = False,
    strand: str = "forward",
    circular: bool = False,
    ignore_case: bool = True,
    algorithm: str | type[Matcher] = AUTO,
    threads: int | None = None,
    max_hits: int = 10_000_000,
) -> Hits:
    """Every occurrence of one motif, or of a list of them, overlapping ones included.

    Args:
        max_mismatches: The most letters that may differ.
        max_edits: The most insertions, deletions and substitutions together.
        report: With edits, "best" gives one hit for each site and "all" one for each end position.
        iupac: Read the motifs as IUPAC nucleotide codes.
        strand: "forward", "reverse" or "both". Positions are always on the forward strand.
        circular: Let occurrences run from the end of the text into its start.
        ignore_case: Treat upper and lower case as one letter.
        algorithm: "auto", "naive", "kmp", "automaton", or a plugin's name or class.
        threads: The most threads. `None` is one for each usable CPU.
        max_hits: More hits than this raise an error.
    """
    request, matcher = prepared(
        motifs,
        plain(text, "the text"),
        max_mismatches=max_mismatches,
        max_edits=max_edits,
        report=report,
        iupac=iupac,
        strand=strand,
        circular=circular,
        ignore_case=ignore_case,
        algorithm=algorithm,
        threads=threads,
        max_hits=max_hits,
    )
    return Hits(request, columns_of(matcher, request))


def prepared(
    motifs: object,
    letters: Plain,
    *,
    max_mismatches: int,
    max_edits: int,
    report: str,
    iupac: bool,
    strand: str,
    circular: bool,
    ignore_case: bool,
    algorithm: str | type[Matcher],
    threads: int | None,
    max_hits: int,
) -> tuple[Request, type[Matcher]]:
    """The checked arguments of `find`."""
    checked_flag(iupac, "iupac")
    mismatches = at_least(0, max_mismatches, "max_mismatches")
    edits = at_least(0, max_edits, "max_edits")
    if mismatches and edits:
        raise InputError("give max_mismatches or max_edits, not both; a mismatch counts as an edit")
    strand = checked_name(strand, ("forward", "reverse", "both"), "strand")
    named = named_motifs(motifs, letters)
    request = Request(
        motifs=tuple(named.values()),
        probes=probes_for(named, letters, strand=strand, iupac=iupac, limit=mismatches or edits),
        text=letters,
        max_mismatches=mismatches,
        max_edits=edits,
        every_end=checked_name(report, ("best", "all"), "report") == "all",
        iupac=iupac,
        circular=checked_flag(circular, "circular"),
        ignore_case=checked_flag(ignore_case, "ignore_case"),
        max_hits=at_least(0, max_hits, "max_hits"),
        threads=checked_threads(threads),
    )
    check_motifs(named, Guess.of(letters, "the text"), iupac=iupac)
    return request, KernelMatcher if algorithm == AUTO else resolve_matcher(algorithm)


def checked_threads(threads: int | None) -> int:
    return threads_for(None if threads is None else at_least(1, threads, "threads"))


def as_kernel(matcher: type[Matcher]) -> type[KernelMatcher] | None:
    """The matcher, if Rust takes its whole request."""
    return (
        matcher
        if issubclass(matcher, KernelMatcher) and matcher.find is KernelMatcher.find
        else None
    )


def columns_of(matcher: type[Matcher], request: Request) -> list[bytes]:
    kernel = as_kernel(matcher)
    return kernel._columns(request) if kernel else plugin_columns(matcher(), request)
