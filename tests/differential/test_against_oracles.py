"""Both backends against oracles that share no code with them."""

from dataclasses import replace

import pytest
from Bio import Align
from Bio.Align import substitution_matrices
from hypothesis import given
from hypothesis import strategies as st

import seqkit
from seqkit.testing import _strategies as some
from support.oracles import brute_force, check_path

medium_pairs = some.awkward_pairs(st.integers(1, 300), st.integers(1, 300))


@pytest.mark.parametrize("sizes", [st.integers(0, 2), some.fractions], ids=["ties", "fractions"])
@pytest.mark.parametrize("banded", [False, True])
@given(generated=st.data())
def test_tiny_pairs_against_every_path(sizes, banded, generated):
    pairs, schemes = some.short_pairs("AC", longest=4), some.schemes(sizes, "AC")
    case = generated.draw(some.cases(pairs, schemes, banded=banded))
    expected = brute_force(case)
    assert case.solve(case.aligner("python")) == expected
    assert case.solve(case.aligner("rust")) == expected


@given(some.cases(medium_pairs, some.any_schemes, banded=False), st.sampled_from([0, 1, 10**9]))
def test_a_wide_band_equals_no_band(case, spare):
    unbanded = case.solve()
    check_path(case, unbanded)
    m, n = len(case.query), len(case.target)
    assert replace(case, band=(-m - spare, n + spare)).solve() == unbanded
    assert replace(case, band=max(m, n) + spare).solve() == unbanded


def biopython_aligner(case):
    """Biopython maximises, and counts a gap's first letter in its opening score."""
    matrix = substitution_matrices.Array(some.DNA, dims=2)
    for a in some.DNA:
        for b in some.DNA:
            matrix[a, b] = case.scheme.gain(a, b)
    first, second = case.scheme.gap_cost(1), case.scheme.gap_cost(2)
    aligner = Align.PairwiseAligner(
        mode="local" if case.mode == "local" else "global",
        substitution_matrix=matrix,
        open_gap_score=float(-first),
        extend_gap_score=float(first - second),
    )
    # Our query goes in as Biopython's first sequence, whose unpaired letters it calls deletions.
    names = {
        "query_start": "left_deletion_score",
        "query_end": "right_deletion_score",
        "target_start": "left_insertion_score",
        "target_end": "right_insertion_score",
    }
    for end in case.free:
        setattr(aligner, names[end], 0)
    return aligner


@given(some.cases(medium_pairs, some.any_schemes, banded=False))
def test_scores_against_biopython(case):
    # Not its `score`, which with linear gaps misses the path that skips both sequences for free.
    expected = case.scheme.sign * biopython_aligner(case).align(case.query, case.target).score
    score = case.aligner().score(case.query, case.target)
    assert score == pytest.approx(expected, rel=1e-12, abs=1e-7 * max(1, case.scheme.gap_cost(1)))


@given(
    some.awkward_pairs(st.integers(1, 300), st.integers(1, 300), "ARNDCQEGHILKMFPSTWYVBZX"),
    st.sampled_from(["global", "local"]),
)
@pytest.mark.filterwarnings("ignore::seqkit.SeqkitWarning")
def test_protein_scores_against_biopython(pair, mode):
    theirs = Align.PairwiseAligner(
        mode=mode,
        substitution_matrix=substitution_matrices.load("BLOSUM62"),
        open_gap_score=-12,
        extend_gap_score=-1,
    )
    assert seqkit.align(*pair, "protein", mode=mode).score == theirs.score(*pair)
