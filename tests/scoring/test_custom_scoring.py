"""General gaps, profiles, rescoring and every optimum, as users meet them."""

import dataclasses
import itertools
import math
import pickle
import weakref
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest

import seqkit
from seqkit import Aligner, Gap, Profile, Scorer

DNA = {"match": 2, "mismatch": -4}
backends = pytest.mark.parametrize("backend", ["rust", "python"])


@backends
@pytest.mark.parametrize(
    ("gaps", "inserted", "deleted"),
    [
        ({"insertion": Gap(open=1, extend=1), "gap_open": 7, "gap_extend": 2}, 5, 15),
        ({"gap_open": (1, 5), "gap_extend": (3, 1)}, 9, 9),
        ({"gap_open": 1, "gap_extend": {"a": 9, "c": 9, "g": 9, "t": 0.5}}, 3, 3),
        ({"gap_function": lambda k: 5 + math.isqrt(k)}, 7, 7),
        ({"deletion": Gap(function=lambda k: 6), "gap_extend": 1}, 4, 6),
    ],
)
def test_each_kind_of_gap_costs_what_it_says(gaps, inserted, deleted, backend):
    aligner = Aligner(Scorer(**DNA, **gaps), backend=backend)
    long, short = "ACGCATTTTGACGA", "ACGCAGACGA"
    assert not aligner.scorer.is_affine
    assert (aligner.align(long, short).cigar, aligner.score(long, short)) == (
        "5=4I5=",
        20 - inserted,
    )
    assert (aligner.align(short, long).cigar, aligner.score(short, long)) == (
        "5=4D5=",
        20 - deleted,
    )


@backends
def test_a_gap_is_not_split_to_make_it_cheaper(backend):
    scorer = Scorer(**DNA, gap_function=lambda k: k * k)
    assert seqkit.score("AAAA", "", scorer, backend=backend) == -16


@backends
def test_an_infinite_cost_forbids_a_length(backend):
    aligner = Aligner(
        Scorer(**DNA, gap_function=lambda k: math.inf if k % 3 else 2), backend=backend
    )
    assert aligner.align("ATGAAACCC", "ATGCCC").cigar == "3=3I3="
    assert aligner.count_optimal("ATGA", "ATG") == 0
    with pytest.raises(seqkit.NoAlignmentError, match="forbidden gap"):
        aligner.align("ATGA", "ATG")


def test_equal_sides_make_an_affine_scorer():
    gap = Gap(open=5, extend=2)
    assert Scorer(**DNA, insertion=gap, deletion=gap) == Scorer(**DNA, gap_open=5, gap_extend=2)


@pytest.mark.parametrize(
    "gaps",
    [
        {"gap_extend": {"A": 1, "C": 2}},
        {"gap_function": math.log1p},
        {"gap_extend": 1, "deletion": Gap(open=(1, 4), extend=(2, 1))},
    ],
)
def test_general_scorers_pickle_and_vary(gaps):
    scorer = Scorer(**DNA, **gaps)
    assert {pickle.loads(pickle.dumps(scorer)), dataclasses.replace(scorer)} == {scorer}


def test_a_gap_lambda_reaches_other_processes():
    aligner, sequences = (
        Aligner(Scorer(**DNA, gap_function=lambda k: 3 + k % 2)),
        ["ACGT", "AT", "CCGTA"],
    )
    with ProcessPoolExecutor(1) as executor:
        assert (
            aligner.score_matrix(sequences, executor=executor) == aligner.score_matrix(sequences)
        ).all()


@pytest.mark.parametrize(
    ("gaps", "cause"),
    [
        ({"gap_open": (1, 2), "gap_extend": 1}, "two numbers in both"),
        ({"gap_open": (1, 2, 3), "gap_extend": (3, 2, 1)}, "not 3 numbers"),
        ({"gap_extend": {"A": -1}}, r"gap_extend\['A'\] is -1"),
        ({"gap_extend": {"A": 1, "a": 2}}, "another letter case"),
        ({"gap_extend": {"A": 1}}, "letter 'C' at position 1"),
        ({"gap_function": 3}, "callable"),
        ({"gap_function": math.sqrt, "gap_open": 1}, "leave out gap_open"),
        ({"gap_function": lambda k: 1 / (2 - k)}, "ZeroDivisionError.* length 2"),
        ({"gap_function": lambda k: -k}, r"gap_function\(1\) is -1"),
        ({"gap_function": str}, r"gap_function\(1\) must be a number"),
        ({"insertion": Gap(extend=1)}, "needs a gap cost"),
        ({"insertion": (1, 2), "gap_extend": 1}, "seqkit.Gap"),
        ({"insertion": Gap(extend={"A": 1}), "gap_function": abs}, "cannot be combined"),
    ],
)
@backends
def test_bad_gaps(gaps, cause, backend):
    with pytest.raises(seqkit.SeqkitError, match=cause):
        seqkit.align("ACA", "AAA", Scorer(**DNA, **gaps), backend=backend)


def test_a_plugin_is_offered_only_what_it_claims():
    class Plain(seqkit.Backend):
        def align(self, query, target):
            return seqkit.align(query, target)

    with pytest.raises(seqkit.InputError, match="only affine gaps"):
        Aligner(Scorer(**DNA, gap_function=abs), backend=Plain)
    with pytest.raises(seqkit.InputError, match="does not support count_optimal"):
        Aligner(backend=Plain).count_optimal("A", "A")


@pytest.mark.parametrize("method", ["align", "count_optimal", "table"])
def test_a_table_beyond_max_memory_is_refused(method):
    aligner = Aligner(Scorer(**DNA, gap_function=abs), max_memory=10**6)
    with pytest.raises(seqkit.MemoryLimitError, match="max_memory"):
        getattr(aligner, method)("A" * 1000, "C" * 1000)


@pytest.mark.parametrize("band", [None, 7, (-3000, 5), (990, 3000)])
def test_a_pair_is_refused_before_its_gaps_are_priced(band):
    priced, pair = [], ("A" * 100, "C" * 1000)
    scorer = Scorer(**DNA, gap_function=lambda length: priced.append(length) or length)
    needed = Aligner(Scorer(**DNA, gap_function=abs), band=band).explain(*pair).memory
    with pytest.raises(seqkit.MemoryLimitError, match=f"needs {needed} bytes"):
        Aligner(scorer, band=band, max_memory=needed - 1).score(*pair)
    assert priced == []
    Aligner(scorer, band=band, max_memory=needed).score(*pair)
    assert len(priced) == 1000


def test_known_counts():
    edit = Aligner("edit")
    assert edit.count_optimal("shesells", "seashells") == 2
    assert len(set(edit.align_all("chocolate", "plants"))) == 5
    assert edit.count_optimal("A" * 100, "A" * 200) == math.comb(200, 100)
    assert len(set(itertools.islice(edit.align_all("A" * 100, "A" * 200), 1000))) == 1000


def test_the_count_for_two_myoglobins(data):
    a, b, *_ = seqkit.read(data / "four_proteins.fasta")
    assert Aligner("edit").count_optimal(a, b) == 175_770


@backends
def test_top_local_alignments_find_each_copy(backend):
    aligner = Aligner(mode="local", backend=backend)
    hits = aligner.align_top("GATTACAGG", "CCGATTACACCCCGATTACAGGCC", top=2)
    assert [(hit.score, hit.target_start) for hit in hits] == [(18, 13), (14, 2)]
    assert aligner.align_top("AAAA", "CCCC") == []
    with pytest.raises(seqkit.InputError, match="mode='local'"):
        Aligner().align_top("A", "A")


@backends
def test_the_table(backend):
    assert Aligner("edit", backend=backend).table("ab", "b").tolist() == [[0, 1], [1, 1], [2, 1]]
    banded = Aligner("edit", band=0, backend=backend).table("a", "b")
    assert banded.tolist() == [[0, math.inf], [math.inf, 1]]


def test_rescoring_takes_rows_and_cigars():
    scorer = Scorer(**DNA, gap_open=3, gap_extend=0.5)
    assert scorer.rescore("AC--GT-", "aCTTGA-") == 6 - 4 - 4
    assert scorer.rescore([1, None, 3], [1, 2, 3]) == 4 - 3.5
    assert scorer.rescore("TTACGT", "GACTTGA", cigar="3H2S2M1D1D2M", target_start=1) == -2


@pytest.mark.parametrize(
    ("arguments", "keywords", "cause"),
    [
        (("AC", "A"), {}, "2 and 1 columns"),
        (("AC",), {}, "two gapped rows"),
        (("AC", "AC"), {"cigar": "3M"}, "ends at 3 in a query of 2"),
        (("AC", "AC"), {"cigar": "2N"}, "cannot read CIGAR"),
        (("ACG", "AC"), {"cigar": "1M1S1M"}, "clip in the middle"),
        (("A?", "AC"), {}, r"query letter '\?'"),
    ],
)
def test_bad_alignments_to_rescore(arguments, keywords, cause):
    with pytest.raises(seqkit.SeqkitError, match=cause):
        Aligner("protein").scorer.rescore(*arguments, **keywords)


@backends
def test_a_profile_scores_by_position(backend):
    profile = Profile([[5, 4, -9, -9], [-9, -9, 1, 2], [3, -9, -9, -math.inf]], "ACGT")
    aligner = Aligner(mode="infix", backend=backend)
    hit = aligner.align(pickle.loads(pickle.dumps(profile)), "ggcuagg")
    assert (hit.score, hit.cigar, hit.aligned) == (9, "2X1=", ("ATA", "cua"))
    assert aligner.count_optimal(profile, "CTACTA") == 2
    with pytest.raises(seqkit.InputError, match="'N' at position 1"):
        aligner.score(profile, "AN")


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Profile(np.zeros((4, 7)), "ACGT"), r"\(4, 7\); transpose"),
        (lambda: Profile(np.zeros(4), "ACGT"), r"shape is \(4,\)"),
        (lambda: Profile([[1, 2], [3]], "AC"), "rows of one length"),
        (lambda: Profile([["1", "2"]], "AC"), "must hold numbers"),
        (lambda: Profile([[1, 2]], "AA"), "twice"),
        (lambda: Profile([[1, 2]], "AC", consensus="AA"), "consensus has 2"),
        (lambda: seqkit.score(Profile([[1, math.nan]], "AC"), "A"), "row 0, column 1 .* NaN"),
        (lambda: seqkit.score("A", Profile([[1]], "A")), "a profile can be the query"),
        (lambda: Aligner().align_similarity([[1, math.inf]]), "column 1 .* inf"),
        (lambda: Aligner().align_similarity([[1, 2]], target="A"), r"shape \(1, 2\)"),
    ],
)
def test_bad_arrays(make, cause):
    with pytest.raises(seqkit.SeqkitError, match=cause):
        make()


def test_significance_with_profiles_and_general_gaps():
    (hit,) = Aligner(mode="local").search(Profile([[2, -1], [-1, 2]], "AC"), ["AC"])
    assert (hit.score, hit.evalue) == (4, None)
    assert "profile" in hit.no_evalue_reason
    two_piece = Aligner(
        Scorer(match=2, mismatch=-3, gap_open=(5, 24), gap_extend=(2, 1)), mode="local"
    )
    fitted = seqkit.stats.karlin_altschul(two_piece, length=200, samples=500)
    assert fitted.lambda_ == pytest.approx(0.625, rel=0.1)


def test_booleans_score_one_and_zero():
    aligner = Aligner(Scorer(**DNA, gap_extend=1))
    assert aligner.align_similarity(seqkit.comparison_matrix("ACGT", "AGT")).score == 2
    assert aligner.score(Profile(np.eye(2, dtype=bool), "AC"), "AC") == 2
    assert seqkit.score([1.0, 2.0], [1.0, 2.5], Scorer(function=np.isclose, gap_extend=1)) == 1


def test_equal_tokens_of_another_type_are_scored_afresh():
    scorer = Scorer(function=lambda a, b: len(str(a)), gap_extend=9)
    assert [seqkit.score([token], [token], scorer) for token in (1, 1.0, True)] == [1, 3, 4]


@backends
def test_a_gap_function_does_not_hide_that_the_band_is_at_fault(backend):
    scorer = Scorer(match=1, mismatch=-math.inf, gap_function=lambda k: 1)
    with pytest.raises(seqkit.NoAlignmentError, match="use band=1 or wider, if gap_function"):
        seqkit.align("AC", "AG", scorer, band=0, backend=backend)
    assert seqkit.align("AC", "AG", scorer, band=1, backend=backend).cigar == "1=1D1I"


def test_an_aligner_tells_its_profiles_apart_and_keeps_none_alive():
    aligner = Aligner(Scorer(**DNA, gap_extend=9))
    first, second = (Profile(np.eye(4, dtype=int) * gain, "ACGT") for gain in (1, 3))
    found = [aligner.align(each, text) for text in ("ACGT", "acct") for each in (first, second)]
    assert [(each.score, each.cigar) for each in found] == [
        (4, "4="),
        (12, "4="),
        (3, "2=1X1="),
        (9, "2=1X1="),
    ]
    seen = weakref.ref(first)
    del first
    assert seen() is None


def test_a_similarity_array_is_read_in_any_layout_and_left_alone():
    aligner, scores = (
        Aligner(Scorer(**DNA, gap_extend=1)),
        np.random.default_rng(0).normal(size=(7, 9)),
    )
    unaligned = np.frombuffer(b"." + scores.tobytes(), offset=1).reshape(7, 9)
    expected = Aligner(aligner.scorer, backend="python").align_similarity(scores.tolist())
    for array in (scores, np.asfortranarray(scores), scores.astype(">f8"), unaligned):
        assert aligner.align_similarity(array) == expected
    assert scores.flags.writeable


@pytest.mark.filterwarnings("ignore::seqkit.SeqkitWarning")
def test_words_that_differ_in_any_one_byte_are_different_tokens():
    words = ["a" * length for length in range(15)]
    words += [
        word[:at] + other + word[at + 1 :]
        for word in words
        for at in range(len(word))
        for other in "b\0é"
    ]
    words += ["\ud800", b"aaa", 3]
    distances = Aligner("edit").score_matrix([[word] for word in words])
    assert (distances == 1 - np.eye(len(words))).all()
