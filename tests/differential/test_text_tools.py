"""`edit_distance`, `lcs` and `lcs_length` against their references."""

import os
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import seqkit
from seqkit import _core, reference
from seqkit.testing import _strategies as some

ALPHABETS = {
    "dna": some.DNA,
    "unicode": "aá\u0161\u1061\U00010061\ud800\0",
    "tokens": [*range(300), "word", ("a", 1), None],
}
texts = st.lists(st.integers(0, sys.maxunicode).map(chr)).map("".join)
word_boundaries = st.sampled_from(
    [edge + step for edge in (64, 128, 192, 256, 384, 512) for step in (-1, 0, 1, 2)]
)


def assert_agrees(a, b):
    distance, common = reference.edit_distance(a, b), reference.lcs(a, b)
    assert seqkit.edit_distance(a, b) == distance
    assert seqkit.edit_distance(a, b, max_distance=distance) == distance
    if distance:
        assert seqkit.edit_distance(a, b, max_distance=distance - 1) is None
    assert seqkit.lcs_length(a, b) == len(common)
    assert list(seqkit.lcs(a, b)) == common


@given(some.short_pairs() | st.tuples(texts, texts) | st.tuples(st.binary(), st.binary()))
def test_short_pairs(pair):
    assert_agrees(*pair)
    assert reference.lcs_length(*pair) == seqkit.lcs_length(*pair)


@pytest.mark.parametrize("alphabet", ALPHABETS)
@settings(max_examples=settings.default.max_examples // 10)
@given(generated=st.data())
def test_lengths_around_word_boundaries(alphabet, generated):
    pairs = some.awkward_pairs(word_boundaries, word_boundaries, ALPHABETS[alphabet])
    assert_agrees(*generated.draw(pairs))


@given(some.short_pairs("aAßsÿŸ\u0131İiIǆǅ"), st.sampled_from([str, list]))
def test_ignoring_case_means_what_it_does_to_a_scorer(pair, kind):
    a, b = pair
    distance = seqkit.score(a, b, "edit")
    assert seqkit.edit_distance(kind(a), b, ignore_case=True) == distance
    common = seqkit.score(a, b, seqkit.Scorer(match=1, mismatch=0, gap_extend=0))
    assert seqkit.lcs_length(a, kind(b), ignore_case=True) == common


@pytest.mark.parametrize("level", _core.simd_levels())
def test_every_level(level):
    program = """
import random, seqkit
rng = random.Random(0)
a, b = ("".join(rng.choices("ACGTN", k=length)) for length in (2100, 2300))
print(a, b, seqkit.simd_level(), seqkit.edit_distance(a, b), seqkit.lcs_length(a, b))
"""
    environment = {**os.environ, "SEQKIT_SIMD": level}
    output = subprocess.check_output([sys.executable, "-c", program], env=environment, text=True)
    a, b, *answers = output.split()
    # These scorers run on other kernels, and the reference would take seconds.
    distance = seqkit.score(a, b, seqkit.Scorer(match=0, mismatch=-2, gap_extend=2)) // -2
    common = seqkit.score(a, b, seqkit.Scorer(match=1, mismatch=0, gap_extend=0))
    assert answers == [level, str(distance), str(common)]
