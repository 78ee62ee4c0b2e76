"""The two CIGAR parsers, that of `Alignment` in Rust and that of `rescore` in Python."""

import pickle
import re
from contextlib import suppress

import seqkit

SEEDS = [b"3=1X2I4D10=", b"2S3M1P2M1H", b"0=5I0X5I", b"1073741823D1D", b""]

_QUERY, _TARGET = "ACGTTGCA" * 20, "AGGTCA" * 25
_SCORER = seqkit.Scorer(match=2, mismatch=-3, gap_open=5, gap_extend=2)


def check(data: bytes) -> None:
    try:
        cigar = data.decode(errors="surrogateescape")
        found = seqkit.Alignment(_QUERY, _TARGET, score=0, cigar=cigar)
    except seqkit.InputError:
        with suppress(seqkit.InputError):
            _SCORER.rescore(_QUERY, _TARGET, cigar=cigar)
        return
    assert _columns(found.cigar) == _columns(cigar)
    assert len(found.transcript) == len(found.aligned[0]) == len(_columns(cigar))
    assert pickle.loads(pickle.dumps(found)) == found
    assert str(found)
    score = _SCORER.rescore(*found.aligned)
    assert _SCORER.rescore(found) == score
    # `rescore` reads no length of more than 18 digits, even if most are leading zeros.
    if not re.search("[0-9]{19}", cigar):
        assert _SCORER.rescore(_QUERY, _TARGET, cigar=cigar) == score


def _columns(cigar: str) -> str:
    runs = re.findall("0*([0-9]+)(.)", cigar)
    return "".join(step * int(length) for length, step in runs)
