"""What the batch calls accept, what they return, and how they refuse."""

import math
import pickle
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pytest
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord

import seqkit
from seqkit import Aligner, Database, Record, Scorer
from support.batches import (
    aligned_singly,
    assert_pairs_agree,
    assert_table_agrees,
    ragged,
    table_singly,
)

# Any letters go with any scorer here.
pytestmark = pytest.mark.filterwarnings("ignore::seqkit.SeqkitWarning")

READS = ["GATTACA", "GATCACA", "", "GATACA", "TT"]
backends = pytest.mark.parametrize("backend", ["rust", "python"])
list_calls = pytest.mark.parametrize("call", ["score_pairs", "align_pairs", "score_matrix"])


def records(sequences):
    return (Record(f"r{index}", "", each) for index, each in enumerate(sequences))


@pytest.mark.parametrize(
    "make",
    [
        tuple,
        iter,
        records,
        np.array,
        lambda each: np.array(each, dtype=object),
        lambda each: np.array(each, dtype="S"),
        lambda each: dict(enumerate(each)).values(),
        lambda each: [SeqRecord(Seq(text)) for text in each],
        Database,
    ],
)
def test_any_iterable_is_a_list(make):
    aligner = Aligner()
    table = table_singly(aligner, READS)
    assert aligner.score_matrix(make(READS), make(READS)).tolist() == table
    assert aligner.score_matrix(make(READS)).tolist() == table
    assert aligner.score_pairs(make(READS), make(READS)).tolist() == np.diag(table).tolist()
    assert [hit.index for hit in aligner.search("GATACA", make(READS), top=2)] == [3, 0]


@pytest.mark.parametrize(
    "bad",
    [
        *("ACGT", b"ACGT", Seq("ACGT"), SeqRecord(Seq("ACGT")), Record("r", "", "ACGT")),
        *({"id": "ACGT"}, {"ACGT"}, Path("reads.fasta"), 4, np.array("ACGT")),
    ],
    ids=lambda bad: type(bad).__name__,
)
def test_what_is_not_a_list_is_refused(bad):
    aligner, good = Aligner(), ["A"] * 4
    for call in (aligner.score_pairs, aligner.align_pairs, aligner.score_matrix):
        with pytest.raises(seqkit.InputTypeError, match="queries must be a list of sequences"):
            call(bad, good)
        with pytest.raises(seqkit.InputTypeError, match="targets must be a list of sequences"):
            call(good, bad)
    for call in (Database, lambda targets: aligner.search("A", targets)):
        with pytest.raises(seqkit.InputTypeError, match="targets must be a list of sequences"):
            call(bad)


@pytest.mark.parametrize("call", ["score_pairs", "align_pairs"])
def test_unequal_lists_are_refused(call):
    with pytest.raises(seqkit.InputError, match=r"2 queries but 5 targets, so targets\[2\]"):
        getattr(Aligner(), call)(READS[:2], READS)


@backends
@list_calls
@pytest.mark.parametrize(
    ("bad", "error", "words"),
    [
        ("AC?", seqkit.InputError, r"has the letter '\?' at position 2"),
        (None, seqkit.InputTypeError, "must be a str"),
        (["A", []], seqkit.InputTypeError, "has a token at position 1"),
    ],
)
def test_a_bad_sequence_is_named(backend, call, bad, error, words):
    run = getattr(Aligner("protein", backend=backend), call)
    with pytest.raises(error, match=rf"queries\[1\] {words}"):
        run(["A", bad, "C"], ["A"] * 3)
    with pytest.raises(error, match=rf"targets\[2\] {words}"):
        run(["A"] * 3, ["A", "C", bad])


@list_calls
def test_one_bad_sequence_among_a_million(call):
    targets = ["MKV"] * 10**6
    targets[765_432] = "MK?"
    queries = ["MKV"] * (1 if call == "score_matrix" else 10**6)
    with pytest.raises(seqkit.InputError, match=r"targets\[765432\] has the letter '\?'"):
        getattr(Aligner("protein"), call)(queries, targets)


@pytest.mark.parametrize(
    "scorer", ["dna", Scorer(function=lambda a, b: 0.5 if a == "N" else a == b, gap_extend=1)]
)
def test_long_lists_are_scored_part_by_part(scorer, monkeypatch):
    monkeypatch.setattr("seqkit._batch.engine._PAIRS_AT_ONCE", 7)
    queries, targets = [*ragged(30, 20), "AN"], ragged(31, 20, seed=1)
    assert_pairs_agree(Aligner(scorer), queries, targets)


@list_calls
def test_a_failing_function_names_the_pair(call):
    aligner = Aligner(Scorer(function=lambda a, b: 1 // (b != "N"), gap_extend=1))
    with pytest.raises(seqkit.InputError, match=r"against targets\[1\]: .*ZeroDivisionError"):
        getattr(aligner, call)(["A", "C"], ["A", "N"])


@backends
@pytest.mark.parametrize(
    ("options", "dtype"),
    [
        ({}, np.int64),
        ({"band": 2}, np.float64),
        ({"scorer": "emboss-dna"}, np.float64),
        ({"scorer": Scorer(function=lambda a, b: 1, gap_extend=1)}, np.int64),
    ],
)
def test_empty_lists_give_empty_results(backend, options, dtype):
    aligner = Aligner(backend=backend, **options)
    arrays = {
        (0,): aligner.score_pairs([], []),
        (0, 0): aligner.score_matrix([]),
        (0, 5): aligner.score_matrix([], READS),
        (5, 0): aligner.score_matrix(READS, []),
    }
    for shape, array in arrays.items():
        assert (array.shape, array.dtype) == (shape, dtype)
    assert aligner.align_pairs([], []) == []
    assert aligner.search("ACGT", []) == aligner.search("ACGT", iter([])) == []
    assert aligner.score_matrix([], READS, out=np.empty((0, 5))).shape == (0, 5)


@backends
def test_alignments_are_a_read_only_list(backend):
    aligner = Aligner(band=2, backend=backend)
    found = aligner.align_pairs(READS, READS[::-1])
    expected = aligned_singly(aligner, READS, READS[::-1])
    assert isinstance(found, Sequence)
    assert found == expected
    assert found != expected[1:]
    assert found != expected[::-1]
    assert (found[0], found[-2], found[np.int64(1)]) == (None, expected[-2], expected[1])
    assert found[3:0:-2] == expected[3:0:-2]
    assert list(reversed(found)) == expected[::-1]
    assert found.index(expected[1]) == 1
    assert pickle.loads(pickle.dumps(found)) == found
    assert repr(found) == f"Alignments([None, {expected[1]!r}, {expected[2]!r}, ... 2 more])"
    for index in (5, -6):
        with pytest.raises(IndexError):
            found[index]
    with pytest.raises(TypeError):
        found[0] = None


def test_a_database_is_a_list_of_what_it_was_given():
    given = list(records(READS))
    database = Database(iter(given))
    assert (list(database), len(database), database[-1]) == (given, 5, given[-1])
    assert list(database[1:3]) == given[1:3]
    assert list(pickle.loads(pickle.dumps(database))) == given
    assert repr(database) == "<Database of 5 sequences, 22 letters>"


def test_a_database_serves_one_scorer_after_another():
    database = Database(ragged(20, 20, "ACGTacgt"))
    exact = Scorer(match=1, mismatch=-1, gap_extend=1, ignore_case=False)
    function = Scorer(function=lambda a, b: ord(a) % 5 - ord(b) % 3, gap_extend=1)
    for scorer in ["dna", "protein", exact, function, "dna"]:
        for queries in (["GT"], ["ACgT", "C"], [["T", "A"]]):
            assert_table_agrees(Aligner(scorer), queries, database)
            assert_table_agrees(Aligner(scorer), database, queries)
        assert_table_agrees(Aligner(scorer), database)


def test_a_database_names_its_bad_sequence():
    with pytest.raises(seqkit.InputError, match=r"database\[1\] has the letter '\?'"):
        Aligner("protein").search("MKV", Database(["MK", "M?"]))


@pytest.mark.parametrize("options", [{}, {"mode": "infix"}, {"band": 3}])
@pytest.mark.parametrize("targets", [None, ragged(9, 30, seed=1)])
def test_out_is_filled_tile_by_tile(tmp_path, monkeypatch, options, targets):
    monkeypatch.setattr("seqkit._batch.matrix._LOCAL_CELLS", 5000)
    aligner, queries, seen = Aligner(**options), ragged(25, 30), []
    expected = aligner.score_matrix(queries, targets)
    out = np.memmap(tmp_path / "table", expected.dtype, "w+", shape=expected.shape)
    result = aligner.score_matrix(queries, targets, out=out, progress=lambda *at: seen.append(at))
    assert result is out
    assert np.array_equal(out, expected)
    assert len(seen) > 4
    assert seen[-1] == (expected.size, expected.size)


@pytest.mark.parametrize(
    ("out", "options", "words"),
    [
        (np.zeros((5, 4), "int64"), {}, r"shape \(5, 4\).*\(5, 5\)"),
        (np.zeros((5, 5), "int8"), {}, "int8.*need int64"),
        (np.zeros((5, 5), "int64"), {"band": 1}, "need float64"),
        (np.broadcast_to(0.0, (5, 5)), {}, "read-only"),
        ([[0] * 5] * 5, {}, "NumPy array"),
        (
            np.zeros((5, 5), "int64"),
            {"scorer": Scorer(function=lambda a, b: math.pi, gap_extend=1)},
            "use float64",
        ),
    ],
)
def test_an_unfit_out_is_refused_untouched(out, options, words):
    with pytest.raises(seqkit.SeqkitError, match=words):
        Aligner(**options).score_matrix(READS, out=out)
    assert not np.any(out)


@backends
@list_calls
def test_progress_rises_from_nothing_to_the_total(backend, call):
    seen = []
    getattr(Aligner(backend=backend), call)(READS, READS, progress=lambda *at: seen.append(at))
    total = 25 if call == "score_matrix" else 5
    assert (seen[0], seen[-1]) == ((0, total), (total, total))
    assert seen == sorted(set(seen))


def test_a_bar_is_shown_only_on_request(capsys):
    Aligner().score_matrix(READS)
    assert capsys.readouterr() == ("", "")
    Aligner().score_matrix(READS, progress=True)
    assert "100%" in capsys.readouterr().err
    with pytest.raises(seqkit.InputTypeError, match="progress must be"):
        Aligner().score_matrix(READS, progress="yes")


@pytest.mark.parametrize("threads", [1, 2])
def test_an_error_in_the_progress_function_stops_the_call(threads):
    def stop(done, total):
        if done:
            raise LookupError(done, total)

    aligner = Aligner(threads=threads)
    with pytest.raises(LookupError) as caught:
        aligner.score_matrix(["ACGT" * 250] * 1000, ["AGT" * 300] * 1000, progress=stop)
    done, total = caught.value.args
    assert done < total
    assert aligner.score_pairs(["AC"], ["AC"]).tolist() == [4]
