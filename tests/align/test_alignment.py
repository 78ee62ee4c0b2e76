"""An alignment's attributes, rows and printed view."""

import pickle

import pytest

import seqkit
from seqkit import Alignment


def lines(alignment):
    return str(alignment).split("\n")


def test_counts_and_scripts():
    hit = Alignment("xACGTT", "AGGAAT", score=1, cigar="1=1X1=2D1I1=", query_start=1)
    assert (hit.query_start, hit.query_end, hit.target_start, hit.target_end) == (1, 6, 0, 6)
    assert (hit.matches, hit.mismatches, hit.insertions, hit.deletions) == (3, 1, 1, 2)
    assert hit.transcript == "MRMIIDM"
    assert hit.identity == 3 / 7


@pytest.mark.parametrize(
    ("query", "target", "rows"),
    [
        ("xaé", "AzÉy", ("a-é", "AzÉ")),
        (b"xa\xe9", b"Az\xe9y", (b"a-\xe9", b"Az\xe9")),
        ([0, 1, 3], (1, 2, 3, 4), ([1, None, 3], [1, 2, 3])),
        (b"xac", list("abcd"), (b"a-c", ["a", "b", "c"])),
    ],
)
def test_rows_keep_the_inputs_type_and_case(query, target, rows):
    assert Alignment(query, target, score=0, cigar="1=1D1=", query_start=1).aligned == rows


def test_view_has_one_based_positions():
    hit = Alignment("TTGATTACA", "GCTACA", score=3, cigar="1=1X1I4=", query_start=2)
    assert lines(hit) == [
        "score 3, identity 5/7 (71.4%), gaps 1/7",
        "",
        "query  3 GATTACA 9",
        "         |. ||||",
        "target 1 GC-TACA 6",
    ]


def test_view_wraps_and_counts_across_a_long_gap():
    hit = Alignment("A" * 61, "A" * 121, score=0, cigar="60=60D1=", touches_band=True)
    assert lines(hit)[0].endswith("touches the band")
    assert [line for line in lines(hit) if line.startswith(("query", "target"))] == [
        f"query    1 {'A' * 60} 60",
        f"target   1 {'A' * 60} 60",
        f"query   60 {'-' * 60} 60",
        f"target  61 {'A' * 60} 120",
        "query   61 A 61",
        "target 121 A 121",
    ]


def test_view_of_tokens():
    hit = Alignment(["the", "cat", 12], ["the", "big", "horse", 12], score=0, cigar="1=1D1X1=")
    assert lines(hit)[2:] == [
        "query  1 the -   cat   12 3",
        "         |       .     |",
        "target 1 the big horse 12 4",
    ]


def test_view_keeps_wide_and_unprintable_letters_in_their_columns():
    hit = Alignment("日\na", b"xya", score=0, cigar="2X1=")
    assert lines(hit)[2:] == ["query  1 日\\na 3", "         . . |", "target 1 x y a 3"]


def test_an_empty_alignment():
    hit = seqkit.align("AAAA", "CCCC", mode="local")
    assert (str(hit), hit.aligned) == ("score 0, empty alignment", ("", ""))


@pytest.mark.parametrize("query", ["GATTACA", b"GATTACA", list("GATTACA")])
def test_alignments_pickle_and_are_immutable(query):
    hit = seqkit.align(query, "CCGATACA", mode="infix", band=2)
    copy = pickle.loads(pickle.dumps(hit))
    assert (copy, hash(copy), str(copy)) == (hit, hash(hit), str(hit))
    assert copy != seqkit.align(query, "CCGATACA")
    with pytest.raises(AttributeError):
        hit.score = 0
