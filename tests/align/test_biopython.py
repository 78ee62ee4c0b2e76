"""Conversion to and from Biopython's alignments."""

import sys

import numpy as np
import pytest
from Bio import Align
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord
from hypothesis import given
from hypothesis import strategies as st

import seqkit
from seqkit import Alignment

DNA = st.text("ACGTac", max_size=25)


@given(DNA, DNA, st.sampled_from(["global", "local", "infix", "overlap"]))
@pytest.mark.filterwarnings("ignore::seqkit.SeqkitWarning")
def test_round_trip(query, target, mode):
    for scorer in ("dna", "edit", "emboss-dna"):
        if (scorer, mode) == ("edit", "local"):
            continue
        alignment = seqkit.align(query, target, scorer, mode=mode)
        converted = alignment.to_biopython()
        assert converted.sequences == [target, query]
        if alignment.cigar:
            assert (converted[1], converted[0]) == alignment.aligned
        assert Alignment.from_biopython(converted) == alignment
        assert Alignment.from_biopython(converted, scorer=scorer) == alignment


def test_tokens_and_bytes():
    words = seqkit.align(["the", "cat", "sat"], ["the", "fat", "cat"], "edit")
    assert Alignment.from_biopython(words.to_biopython()) == words
    assert seqkit.align(b"GAT", b"GT").to_biopython().sequences == ["GT", "GAT"]


def test_biopythons_own_alignments():
    aligner = Align.PairwiseAligner(
        mode="local", match_score=2, mismatch_score=-3, open_gap_score=-7, extend_gap_score=-2
    )
    theirs = aligner.align(SeqRecord(Seq("CCGATTACAGGTGATTACA")), Seq("GATTACAGGGATTTCA"))[0]
    ours = Alignment.from_biopython(theirs)
    assert (ours.cigar, ours.target_start, ours.score) == ("9=1D4=1X2=", 2, theirs.score)
    assert Alignment.from_biopython(theirs, scorer="dna").score == theirs.score
    assert Alignment.from_biopython(theirs, scorer="edit").score == 2
    assert ours.to_biopython().coordinates.tolist() == theirs.coordinates.tolist()


def test_the_scorer_decides_which_letters_match():
    theirs = Align.Alignment(["ACgt", "ACGT"])
    theirs.score = 1.5
    assert Alignment.from_biopython(theirs).cigar == "4="
    strict = seqkit.Scorer(match=1, mismatch=-2, gap_extend=1, ignore_case=False)
    ours = Alignment.from_biopython(theirs, scorer=strict)
    assert (ours.cigar, ours.score) == ("2=2X", -2)


def path(*rows):
    return Align.Alignment(["ACGTAC", "ACGT"], np.array(rows))


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (Align.Alignment(["AC", "AC"]), "no score; give a scorer"),
        (Align.Alignment(["AC", "AC", "AC"]), "3 rows"),
        (Align.PairwiseAligner().align("AACC", "GGTT", strand="-")[0], "query's .* reverse strand"),
        (path([4, 0], [0, 4]), "target's .* reverse strand"),
        (path([0, 5], [0, 5]), "query has 4 letters"),
        (path([0, 6], [0, 2]), "codon"),
        (Align.Alignment([Seq(None, 2), "AC"]), "no letters"),
        (Align.PairwiseAligner().align("AC", "AC"), r"result\[0\]"),
    ],
    ids=range(8),
)
def test_what_cannot_be_converted_is_refused(given, message):
    with pytest.raises(seqkit.SeqkitError, match=message):
        Alignment.from_biopython(given)


def test_without_biopython(monkeypatch):
    monkeypatch.setitem(sys.modules, "Bio.Align", None)
    with pytest.raises(seqkit.SeqkitError, match="pip install biopython"):
        seqkit.align("A", "A").to_biopython()
