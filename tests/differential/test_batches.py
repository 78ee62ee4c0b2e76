"""Batch calls against single calls, and against the python backend."""

import itertools
import math
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from seqkit import Aligner, InputError, Scorer
from seqkit.testing import _strategies as some
from support.batches import assert_pairs_agree, assert_table_agrees, ragged
from support.forcing import EVERY_LEVEL, VECTOR_LEVELS, forced

# Any letters go with any scorer here.
pytestmark = pytest.mark.filterwarnings("ignore::seqkit.SeqkitWarning")

EVERY_WIDTH = [
    *EVERY_LEVEL,
    *(forced(simd=level, lane_bits=bits) for level in VECTOR_LEVELS for bits in (16, 32)),
    forced(lane_bits=64),
]
every_width = pytest.mark.parametrize("backend", EVERY_WIDTH, ids=lambda each: str(each._forced))

AMINO_ACIDS = "ARNDCQEGHILKMFPSTWYV"
LOPSIDED = {
    (a, b): 4 if a == b else -1 - (3 * i + j) % 5
    for (i, a), (j, b) in itertools.product(enumerate("ACGT"), repeat=2)
}
SCORERS = [
    Scorer(match=2, mismatch=-3, gap_open=5, gap_extend=2),
    Scorer(matrix=LOPSIDED, gap_open=3, gap_extend=1),
    Scorer(match=0, mismatch=1, gap_extend=1, minimize=True),
]


def assert_all_agree(aligner, queries, targets, judge=None, rows=3):
    assert_pairs_agree(aligner, queries, targets, judge)
    assert_table_agrees(aligner, queries[:rows], targets, judge)
    assert_table_agrees(aligner, queries, targets[:rows], judge)


@given(
    some.cases(some.short_pairs(), some.any_schemes),
    st.lists(some.short_pairs(longest=8), max_size=4),
)
def test_small_batches_match_the_python_backend(case, more):
    queries, targets = zip((case.query, case.target), *more, strict=True)
    python = case.aligner("python")
    for aligner in (case.aligner(), python):
        assert_pairs_agree(aligner, queries, targets, python)
        assert_table_agrees(aligner, queries, judge=python)


@given(
    some.cases(some.short_pairs(), some.any_schemes),
    st.sampled_from(EVERY_WIDTH),
    st.sampled_from([5, 17, 33, 70]),
    st.integers(0, 2**16),
)
def test_full_lanes_match_single_calls(case, backend, longest, seed):
    queries, targets = ragged(70, longest, seed=seed), ragged(70, longest, seed=seed + 1)
    assert_all_agree(case.aligner(backend), queries, targets, rows=2)


@every_width
@pytest.mark.parametrize("gaps", ["left", "right"])
def test_every_mode(backend, gaps):
    queries, targets = ragged(131, 40, seed=1), ragged(131, 40, seed=2)
    for options, scorer in itertools.product(some.EVERY_MODE, SCORERS[:2]):
        aligner = Aligner(scorer, gaps=gaps, backend=backend, **options)
        assert_all_agree(aligner, queries, targets, rows=1)


@pytest.mark.parametrize("level", VECTOR_LEVELS)
@pytest.mark.parametrize("gaps", ["left", "right"])
def test_a_pair_to_each_bit_under_every_set_of_free_ends(level, gaps):
    # More pairs than the widest vector has bits.
    queries, targets = ragged(700, 21, seed=1), ragged(700, 21, seed=2)
    backend = forced(simd=level, kernel="lane-bits")
    ends = ["query_start", "query_end", "target_start", "target_end"]
    for chosen in itertools.product([False, True], repeat=4):
        options = {"free_ends": list(itertools.compress(ends, chosen)), "gaps": gaps}
        aligner = Aligner("edit", backend=backend, **options)
        assert_all_agree(aligner, queries, targets)


@pytest.mark.parametrize("backend", ["auto", forced(kernel="lane-bits")])
@pytest.mark.parametrize("alphabet", ["A", AMINO_ACIDS, "αβγΑ😀", list(range(700))])
def test_a_pair_to_each_bit_in_any_alphabet(backend, alphabet):
    sequences = ragged(400, 30, alphabet)
    aligner = Aligner("edit", backend=backend)
    assert_all_agree(aligner, sequences, sequences[::-1])
    assert_table_agrees(aligner, sequences[:150])


@pytest.mark.parametrize(("length", "kernel"), [(2**15 - 1, "lane-bits"), (2**15, None)])
@pytest.mark.parametrize("mode", ["global", "infix"])
def test_a_pair_to_each_bit_up_to_the_longest_it_can_count(length, kernel, mode):
    queries, targets = ["C" * length, "AC", "", "G"], ["AG", "T" * (length - 1) + "C", "A", "G"]
    aligner = Aligner("edit", mode=mode, backend=forced(kernel=kernel))
    for query, target in zip(queries, targets, strict=True):
        assert_all_agree(aligner, [query, "GA"], [target, "TA"])


@pytest.mark.parametrize(
    ("kernel", "scorer"),
    [
        ("lanes", Scorer(match=2, mismatch=-4, gap_open=(4, 24), gap_extend=(2, 1))),
        ("lanes", Scorer(match=math.pi, mismatch=-1, gap_extend=1)),
        ("lane-bits", "dna"),
    ],
)
def test_a_forced_batch_kernel_never_hands_a_pair_to_another(kernel, scorer):
    aligner = Aligner(scorer, backend=forced(kernel=kernel))
    with pytest.raises(InputError, match=f'the forced kernel "{kernel}" does not take'):
        aligner.align_pairs(["ACGT"] * 40, ["AGT"] * 40)


@pytest.mark.parametrize("level", VECTOR_LEVELS)
@pytest.mark.parametrize("bits", [8, 16, 32])
def test_lanes_score_under_a_matrix(level, bits):
    queries, targets = ragged(40, 40, seed=1), ragged(70, 40, seed=2)
    for options in (each for each in some.EVERY_MODE if each["mode"] != "extend"):
        backend = forced(simd=level, kernel="lanes", lane_bits=bits)
        assert_table_agrees(Aligner(SCORERS[1], backend=backend, **options), queries, targets)


@pytest.mark.parametrize("scorer", ["dna", "edit"])
def test_long_global_pairs_among_short_ones(scorer):
    queries, targets = (["ACGGT" * n, *ragged(40, 30, seed=n), "GATC" * n] for n in (601, 760))
    assert_all_agree(Aligner(scorer, threads=3), queries, targets, rows=1)


@pytest.mark.parametrize("band", [None, 0, 4, (-2, 9), (3, 7)])
@pytest.mark.parametrize("scorer", SCORERS)
def test_all_against_all_mirrors_only_what_is_symmetric(scorer, band):
    sequences = ragged(14, 20)
    for options in some.EVERY_MODE:
        assert_table_agrees(Aligner(scorer, band=band, **options), sequences)


@every_width
@pytest.mark.parametrize("mode", ["global", "local", "overlap"])
@pytest.mark.parametrize("match", [1, 50, 120, 400])
def test_scores_that_outgrow_their_lanes(backend, mode, match):
    scorer = Scorer(match=match, mismatch=-match, gap_open=3, gap_extend=1)
    # With a match of 1, these score on both sides of 127 and of 255.
    runs = ["A" * length for length in (*range(124, 131), *range(252, 259))]
    queries, targets = (runs + ragged(60, 150, seed=seed) for seed in (3, 4))
    aligner = Aligner(scorer, mode=mode, backend=backend)
    assert_pairs_agree(aligner, queries, targets)
    assert_table_agrees(aligner, ["A" * 258, queries[20]], targets)


@every_width
@pytest.mark.parametrize("mode", ["global", "local"])
def test_proteins(backend, mode):
    proteins = ragged(70, 120, AMINO_ACIDS + "uX")
    aligner = Aligner("protein", mode=mode, backend=backend)
    assert_pairs_agree(aligner, proteins, proteins[::-1])
    assert_table_agrees(aligner, proteins)


@pytest.mark.parametrize("alphabet", ["acgtACGT", "αβγΑ😀", list(range(40)), list(range(700))])
def test_other_alphabets(alphabet):
    queries, targets = ragged(70, 30, alphabet, seed=5), ragged(70, 30, alphabet, seed=6)
    assert_all_agree(Aligner(mode="local"), queries, targets)


def test_kinds_of_sequence_mix():
    mixed = ["ACgT", b"AcGGT", ["A", "c", "T"], ("G", 7), "", "AÇGT"]
    assert_all_agree(Aligner(), mixed, mixed[::-1])


@pytest.mark.parametrize("threads", [1, 2, 3, 64, 10**30])
def test_threads_change_nothing(threads):
    queries, targets = ragged(500, 300, seed=7), ragged(500, 300, seed=8)
    assert_all_agree(Aligner(mode="local", threads=threads), queries, targets, rows=2)


FUNCTIONS = {
    "integers": lambda a, b: 2 if a == b else -1,
    "lopsided": lambda a, b: 2 if a == b else -1 - (a < b),
    "halves": lambda a, b: 1.5 if a == b else -0.5,
    "a fraction for one letter": lambda a, b: 0.5 if a == "T" else 2 * (a == b) - 1,
    "an irrational for one letter": lambda a, b: math.pi if a == "T" else 0.1 if a == b else -0.2,
    "a forbidden letter": lambda a, b: -math.inf if a == "T" else 2 * (a == b) - 1,
    "a huge score for one letter": lambda a, b: 2**45 if a == b == "T" else 2 * (a == b) - 1,
    "sees spelling": lambda a, b: (2 if a == b else -1) + a.islower() + 2 * b.islower(),
}


@pytest.mark.parametrize("gap", [1, 0.3])
@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
@pytest.mark.parametrize(
    "sequences",
    [
        ["ACGACGA", "CCGAAG", "ACTTG", "acg", "GT"],
        ["ACGACGA", "", "ACTTG"],
        [["a", "C"], ["A", "c", "T"], ["g", "a"], ["G"]],
        ["acg", ["a", "c"], b"gca", ["g"]],
    ],
)
def test_a_function_scores_each_pair_as_it_would_alone(function, gap, sequences):
    aligner = Aligner(Scorer(function=function, gap_extend=gap))
    assert_pairs_agree(aligner, sequences, sequences[1:] + sequences[:1])
    assert_table_agrees(aligner, sequences)
    assert_table_agrees(Aligner(aligner.scorer, backend="python"), sequences, judge=aligner)


def test_a_function_need_not_score_letters_that_never_meet():
    scores = {("A", "A"): 1, ("C", "C"): 2}
    aligner = Aligner(Scorer(function=lambda a, b: scores[a, b], gap_extend=1))
    assert aligner.score_pairs(["AA", "CC"], ["AA", "CC"]).tolist() == [2, 4]


def test_a_large_alphabet_is_not_tabulated_whole():
    calls = []
    aligner = Aligner(Scorer(function=lambda a, b: calls.append(1) or a == b, gap_extend=1))
    sequences = [[2 * k, 2 * k + 1] for k in range(100)]
    assert aligner.score_pairs(sequences, sequences).tolist() == [2] * 100
    assert len(calls) == 400


@pytest.mark.parametrize("name", ["integers", "lopsided", "halves"])
def test_a_plain_function_runs_as_one_batch(name, monkeypatch):
    monkeypatch.delattr("seqkit._batch.runner._call")
    sequences = [each for each in ragged(70, 20, "ACGTacgt") if each]
    aligner = Aligner(Scorer(function=FUNCTIONS[name], gap_extend=1))
    assert_all_agree(aligner, sequences, sequences[::-1])


@pytest.mark.parametrize(
    "numbers", [(1, -1, 0, 1), (1, -4, 11, 0), (2, -3, 5, 2), (5, -4, 19, 4), (11, -20, 0, 3)]
)
@pytest.mark.parametrize("lead", [0, 13])
def test_search_scores_on_both_sides_of_the_top_of_a_byte(numbers, lead):
    scorer = Scorer(
        **dict(zip(("match", "mismatch", "gap_open", "gap_extend"), numbers, strict=True))
    )
    rng = random.Random(0)
    motif = "".join(rng.choices("ACGT", k=400))
    query = "N" * lead + motif + "N" * 70
    targets = [motif[:end] + "TTTTGGGG" * (end % 5) for end in range(1, 400)]
    alone = Aligner(scorer, mode="local", backend=forced(kernel="general"))
    expected = [alone.score(query, target) for target in targets]
    for level in VECTOR_LEVELS:
        together = Aligner(scorer, mode="local", backend=forced(simd=level, kernel="lanes"))
        assert together.score_matrix([query], targets)[0].tolist() == expected
