"""`find_repeats` and `comparison_matrix` as users meet them."""

import pickle
import subprocess
import sys
from collections import defaultdict
from itertools import combinations

import numpy as np
import pytest
from Bio.Seq import Seq

import seqkit
from seqkit import InputError, InputTypeError, comparison_matrix, find_repeats

RNA = "ACGUUACGUU"


@pytest.mark.parametrize(
    "sequence",
    [
        RNA,
        RNA.encode(),
        list(RNA),
        Seq(RNA),
        seqkit.Record("x", "", RNA),
        "ACGUUacguu",
        "äβγ😀😀ÄΒΓ😀😀",
    ],
)
def test_the_known_answer_in_every_kind_of_sequence(sequence):
    assert list(find_repeats(sequence, min_length=3)) == [(0, 5, 5)]
    assert np.array_equal(comparison_matrix(sequence), comparison_matrix(RNA))


def test_words_and_mixed_kinds():
    assert find_repeats(["to", "be", "or", "not", "To", "be"], min_length=2) == [(0, 4, 2)]
    assert find_repeats(b"caf\xe9", list("un CAFÉ"), min_length=2) == [(0, 3, 4)]


def test_nothing_to_find():
    assert find_repeats("", min_length=1, inverted=True) == []
    assert find_repeats("AAAA", "", min_length=1) == []
    assert find_repeats("AAAA", min_length=10**30, max_hits=10**30) == []
    assert find_repeats("ACGUUacguu", min_length=3, ignore_case=False).lengths.shape == (0,)


@pytest.mark.parametrize("site", ["GAATTC", "GAAUUC", "gaaUTC"])
def test_a_palindrome_is_given_once_and_whole(site):
    (repeat,) = find_repeats(f"CC{site}CC", min_length=4, inverted=True)
    assert (repeat, repeat.inverted) == ((2, 2, 6), True)


def test_the_result_is_a_sequence_with_arrays():
    repeats = find_repeats("AACCG", "AACCGACGGTT", min_length=5, inverted=True)
    assert repeats == [(0, 0, 5), (0, 6, 5)]
    assert repeats.first_starts.tolist() == [0, 0]
    assert repeats.second_starts.tolist() == [0, 6]
    assert repeats.lengths.tolist() == [5, 5]
    assert repeats.inverted.tolist() == [False, True]
    assert repeats[::-1] == [repeats[-1], repeats[0]]
    assert repr(repeats[1]) == "Repeat(first_start=0, second_start=6, length=5, inverted=True)"
    assert pickle.loads(pickle.dumps(repeats)) == repeats
    assert pickle.loads(pickle.dumps(repeats[1])).inverted
    with pytest.raises(IndexError):
        repeats[2]


@pytest.mark.parametrize("unit", ["A", "N", "AC", "ACGGTCA"])
def test_a_long_tandem_repeat_has_one_run_for_each_shift(unit):
    length = 420_000
    repeats = find_repeats(unit * (length // len(unit)))
    shifts = np.arange(len(unit), length - 19, len(unit))
    assert not repeats.first_starts.any()
    assert np.array_equal(repeats.second_starts, shifts)
    assert np.array_equal(repeats.lengths, length - shifts)


def test_over_a_million_repeats_come_sorted():
    repeats = find_repeats("A" * 600_000, "A" * 600_000, min_length=1)
    assert len(repeats) == 1_199_999
    assert (np.diff(repeats.first_starts * 600_000 + repeats.second_starts) > 0).all()


def test_billions_of_repeats_are_refused_without_listing_them():
    text = "".join(np.random.default_rng(0).choice(list("ACGT"), 300_000))
    with pytest.raises(InputError, match="more than 5000000000 repeats"):
        find_repeats(text, min_length=1, max_hits=5 * 10**9)


def test_e_coli_against_a_dictionary_of_words(data):
    (genome,) = (record.sequence for record in seqkit.read(data / "ecoli_k12.fasta.gz"))
    # Each repeat of 100 letters begins with a word that holds a whole aligned block of 50.
    blocks = {genome[i : i + 50] for i in range(0, len(genome) - 49, 50)}
    places = defaultdict(list)
    for i in [i for i in range(len(genome) - 49) if genome[i : i + 50] in blocks]:
        places[genome[i : i + 50]].append(i)
    wanted, reached = set(), {}
    for i, j in sorted(pair for starts in places.values() for pair in combinations(starts, 2)):
        if reached.get(j - i, 0) <= i:
            while i and genome[i - 1] == genome[j - 1]:
                i, j = i - 1, j - 1
            length = 50
            while genome[i + length] == genome[j + length : j + length + 1]:
                length += 1
            reached[j - i] = i + length
            if length >= 100:
                wanted.add((i, j, length))
    assert len(wanted) > 100
    assert find_repeats(genome, min_length=100) == sorted(wanted)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: find_repeats("A", min_length=0), InputError, "min_length must be at least 1"),
        (lambda: find_repeats("A", min_length=2.5), InputTypeError, "min_length"),
        (lambda: find_repeats("A", max_hits=-1), InputError, "max_hits"),
        (lambda: find_repeats("A", inverted="yes"), InputTypeError, "inverted"),
        (lambda: find_repeats("A", 20), InputTypeError, "other must be"),
        (lambda: find_repeats([1, [2]]), InputTypeError, "sequence has a token at position 1"),
        (
            lambda: find_repeats("A", "ACé", inverted=True),
            InputError,
            "other has 'é' at position 2",
        ),
        (lambda: find_repeats(["A", "CG"], inverted=True), InputError, "'CG' at position 1"),
        (lambda: comparison_matrix("A" * 10_001), InputError, "10,001 x 10,001.*max_cells"),
        (lambda: comparison_matrix("AC", "ACG", max_cells=5), InputError, "max_cells"),
        (lambda: comparison_matrix("A", ignore_case=None), InputTypeError, "ignore_case"),
    ],
)
def test_bad_input(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_the_matrix_has_a_row_for_each_letter_of_the_first():
    matrix = comparison_matrix("AC", "caG", max_cells=6)
    assert matrix.dtype == bool
    assert matrix.tolist() == [[False, True, False], [True, False, False]]
    assert comparison_matrix("", "ACG").shape == (0, 3)


def test_ctrl_c_stops_the_kernel():
    # A kernel that ran to its end would return, and only then would the signal be handled.
    program = """
import random, signal, threading, seqkit._core
signal.signal(signal.SIGINT, signal.default_int_handler)
text = random.randbytes(10**7) * 3
events = []
try:
    threading.Timer(0.1, signal.raise_signal, [signal.SIGINT]).start()
    events.extend(map(seqkit._core.find_repeats, [text], [None], [None], [20], [False], [99]))
except KeyboardInterrupt:
    print("stopped", events)
"""
    assert subprocess.check_output([sys.executable, "-c", program], timeout=60) == b"stopped []\n"
