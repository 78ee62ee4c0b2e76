"""Each function takes a size, and gives a job that is about linear in it and has a plain result."""

import io
from collections.abc import Callable
from typing import Any

import numpy as np

import seqkit
from seqkit import Aligner, Alignment, Scorer, automata, formats
from seqkit._backends.rust import RustBackend

from ..limits.jobs import dna, similar, tokens

Job = Callable[[], object]


def _shown(found: Alignment | None) -> object:
    return found and (found.score, found.cigar, found.transcript, repr(found))


def _choppy(size: int) -> tuple[str, str]:
    """Every run of their path is one letter long."""
    return "AC" * (size // 2), "AG" * (size // 2)


def _unicode(size: int) -> str:
    return "".join(map(chr, range(0x10000, 0x10000 + size)))


def _pair(
    inputs: Callable[[int], Any], scorer: Any = "dna", **options: Any
) -> Callable[[int], Job]:
    def sized(size: int) -> Job:
        aligner, pair = Aligner(scorer, **options), inputs(size)
        return lambda: _shown(aligner.align(*pair))

    return sized


def _short(count: int) -> list[str]:
    return [dna(5 + seed % 7, seed) for seed in range(count)]


def _pairs(scorer: str, **options: Any) -> Callable[[int], Job]:
    def sized(size: int) -> Job:
        aligner, reads = Aligner(scorer, **options), _short(size // 7)
        return lambda: [a and a.cigar for a in aligner.align_pairs(reads, reads[::-1])[:]]

    return sized


def _matrix(scorer: str) -> Callable[[int], Job]:
    def sized(size: int) -> Job:
        aligner, reads = Aligner(scorer, mode="infix"), _short(size // 7)
        return lambda: aligner.score_matrix(reads, reads[:3]).tobytes()

    return sized


def _find(inputs: Callable[[int], Any], **options: Any) -> Callable[[int], Job]:
    def sized(size: int) -> Job:
        motifs, text = inputs(size)
        return lambda: seqkit.find(motifs, text, **options).starts.tobytes()

    return sized


def _search(scorer: str, lists: Callable[[int], Any], **options: Any) -> Callable[[int], Job]:
    def sized(size: int) -> Job:
        backend = type("Indexed", (RustBackend,), {"_forced": {"kernel": "windows"}})
        aligner, sides = Aligner(scorer, backend=backend, threads=1, **options), lists(size)
        return lambda: aligner.search_many(*sides, top=1).scores.tobytes()

    return sized


def _optima(size: int) -> Job:
    aligner, pair = Aligner(band=1), _choppy(size)
    return lambda: (_shown(next(aligner.align_all(*pair))), aligner.count_optimal(*pair))


def _top(size: int) -> Job:
    aligner, pair = Aligner(mode="local", band=1), similar(size)
    return lambda: list(map(_shown, aligner.align_top(*pair, top=2)))


def _gap_function(size: int) -> Job:
    scorer = Scorer(match=1, mismatch=-1, gap_function=lambda length: 2 + length)
    pair = "ACG", dna(size // 8)
    return lambda: _shown(next(Aligner(scorer, band=(0, 1), mode="prefix").align_all(*pair)))


def _score_function(size: int) -> Job:
    pair = tokens(size // 7), tokens(1)
    return lambda: _shown(
        next(Aligner(Scorer(function=lambda a, b: int(a == b), gap_extend=1)).align_all(*pair))
    )


def _text(call: Callable[..., object], inputs: Callable[[int], Any]) -> Callable[[int], Job]:
    def sized(size: int) -> Job:
        text = inputs(size // 4)
        return lambda: call(text, text[1:] + text[:1], ignore_case=True)

    return sized


def _cigar(size: int) -> Job:
    pair, cigar = _choppy(size), "1=1X" * (size // 2)
    return lambda: _shown(Alignment(*pair, score=0, cigar=cigar))


def _rows(size: int) -> Job:
    pair, cigar = ["é" + x[1:] for x in _choppy(size)], "1=1X" * (size // 2)
    found = Alignment(*pair, score=0, cigar=cigar)
    return lambda: (found.padded, len(found.variants))


def _evalues(size: int) -> Job:
    aligner, text = Aligner(mode="local", threads=1), dna(size // 4)
    return lambda: formats.columns(aligner.search_many([text], [text]))["evalue"].tolist()


def _many_texts(size: int) -> Job:
    texts = ["CAAAAC"] * (size // 8)
    return lambda: seqkit.find_many("AAAA", texts, max_edits=1, report="all").ends.tobytes()


def _repeats(size: int) -> Job:
    text = dna(size) + "AT" * size
    return lambda: len(seqkit.find_repeats(text, min_length=20, inverted=True))


def _automata(size: int) -> Job:
    text, chain = _unicode(size // 4), {(state, "A"): state + 1 for state in range(size // 8)}
    return lambda: (
        automata.SuffixAutomaton(text).longest_common_substring(text[1:]),
        automata.MotifAutomaton("A").feed("A" * size).sum(),
        automata.Dfa(chain, start=0, accepting=[1]).accepts("A"),
    )


def _reading(size: int) -> Job:
    content = b">a\n" + b"ACGT\n" * size + b">b\nAC\n"
    return lambda: list(seqkit.read(io.BytesIO(content)))


_REAL = Scorer(match=np.pi, mismatch=-1, gap_extend=4)
_TWO_PIECES = Scorer(match=1, mismatch=-1, gap_open=(4, 9), gap_extend=(2, 1))

JOBS: dict[str, Callable[[int], Job]] = {
    "band": _pair(_choppy, band=1, gaps="right"),
    "wavefront": _pair(lambda size: (dna(size), dna(size).replace("ACGTAC", "ACTAC"))),
    "strips": _pair(lambda size: (dna(size // 20), dna(size)), mode="infix", threads=2),
    "pruned": _pair(lambda size: _choppy(size // 3), "edit"),
    "anchored": _pair(
        lambda size: (dna(size), dna(size).replace("ACGT", "AGT")),
        backend=type("Anchored", (RustBackend,), {"_forced": {"kernel": "anchored"}}),
    ),
    "placing": _search("dna", lambda size: ([dna(size)[5:45]], [dna(size)]), mode="local"),
    "neighbours": _search("edit", lambda size: (_short(3), _short(size // 7)), cutoff=1),
    "real": _pair(_choppy, _REAL, band=2),
    "matrix": _pair(similar, "protein", band=200),
    "pieces": _pair(_choppy, _TWO_PIECES, band=1),
    "tokens": _pair(lambda size: (tokens(size), tokens(size)), "edit"),
    "unicode": _pair(lambda size: (_unicode(size // 4), "A")),
    "optima": _optima,
    "top": _top,
    "gap-function": _gap_function,
    "score-function": _score_function,
    "cigar": _cigar,
    "rows": _rows,
    "evalues": _evalues,
    "pairs": _pairs("dna", threads=2),
    "pairs-mirrored": _pairs("dna", gaps="right", mode="local"),
    "pairs-in-bits": _pairs("edit"),
    "table": _matrix("protein"),
    "table-in-bits": _matrix("edit"),
    "edit-distance": _text(seqkit.edit_distance, _unicode),
    "lcs-length": _text(seqkit.lcs_length, tokens),
    "lcs": _text(seqkit.lcs, lambda size: dna(size).replace("A", "é")),
    "motif": _find(lambda size: (dna(size), dna(size) * 2)),
    "motifs": _find(lambda size: (_short(size // 4), dna(size // 99))),
    "motif-pigeonhole": _find(lambda size: ("A" * 20, "A" * size), max_edits=1),
    "motif-lanes": _find(lambda size: ("A" * 9, "A" * 2 * size), max_edits=2, circular=True),
    "motif-seeds": _find(
        lambda size: (dna(size // 4), dna(size // 4)), max_mismatches=9, algorithm="automaton"
    ),
    "many-texts": _many_texts,
    "repeats": _repeats,
    "automata": _automata,
    "reading": _reading,
}
