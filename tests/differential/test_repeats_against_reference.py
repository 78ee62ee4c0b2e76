"""The repeat finder against the diagonals of the whole comparison matrix."""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import seqkit
from seqkit import reference

COMPLEMENT = dict(zip("ACGTNRYacgt", "TGCANYRtgca", strict=True))


@st.composite
def pairs(draw):
    """Two sequences made of the same few units, repeated, inverted and cut short."""
    alphabet = draw(st.sampled_from(["A", "AT", "ACGT", "ACGTNRY", "ACGTacgt"]))
    units = draw(st.lists(st.text(alphabet, min_size=1, max_size=14), min_size=1, max_size=3))
    units += ["".join(COMPLEMENT[letter] for letter in reversed(unit)) for unit in units]
    piece = st.builds(
        lambda unit, times, cut: (unit * times)[cut:],
        st.sampled_from(units) | st.text(alphabet, max_size=8),
        st.integers(1, 4),
        st.integers(0, 2),
    )
    sequence = st.lists(piece, max_size=6).map("".join)
    return draw(sequence), draw(st.none() | sequence)


def expected(a, b, min_length):
    direct = reference.find_repeats(a, b, min_length=min_length)
    inverted = reference.find_inverted_repeats(a, b, complement=COMPLEMENT, min_length=min_length)
    return sorted([(*run, False) for run in direct] + [(*run, True) for run in inverted])


@pytest.mark.parametrize("ignore_case", [False, True])
@given(pair=pairs(), min_length=st.integers(1, 4) | st.integers(5, 24))
def test_direct_and_inverted_repeats(pair, min_length, ignore_case):
    folded = [side.upper() if side and ignore_case else side for side in pair]
    wanted = expected(*folded, min_length)
    options = {"min_length": min_length, "ignore_case": ignore_case}
    found = seqkit.find_repeats(*pair, inverted=True, max_hits=len(wanted), **options)
    assert [(*repeat, repeat.inverted) for repeat in found] == wanted
    assert seqkit.find_repeats(*pair, **options) == [run[:3] for run in wanted if not run[3]]
    if wanted:
        with pytest.raises(seqkit.InputError, match="max_hits"):
            seqkit.find_repeats(*pair, inverted=True, max_hits=len(wanted) - 1, **options)


@pytest.mark.parametrize("letters", [254, 255, 256, 257])
@pytest.mark.parametrize("spell", [list, lambda codes: "".join(chr(0x4E00 + c) for c in codes)])
def test_alphabets_around_the_size_of_a_byte(letters, spell):
    rng = random.Random(letters)
    a, b = (spell([*rng.sample(range(letters), letters), *range(40), *range(30)]) for _ in "ab")
    for other in (None, b):
        wanted = reference.find_repeats(a, other, min_length=1)
        assert seqkit.find_repeats(a, other, min_length=1) == wanted


@pytest.mark.parametrize("min_length", [8, 20, 63, 64, 65, 129])
def test_repeats_planted_around_the_shortest_length(min_length):
    rng = random.Random(min_length)
    unit = "".join(rng.choices("ACGT", k=min_length + 1))
    opposite = "".join(COMPLEMENT[letter] for letter in reversed(unit))
    copies = [unit, unit[1:], opposite[1:], unit[2:], unit[:-1]]
    text = "".join(copy + "".join(rng.choices("ACGT", k=110)) for copy in copies) + unit
    found = seqkit.find_repeats(text, min_length=min_length, inverted=True)
    assert [(*repeat, repeat.inverted) for repeat in found] == expected(text, None, min_length)


@given(pair=pairs())
def test_the_comparison_matrix(pair):
    a, b = pair
    wanted = reference.comparison_matrix(a, a if b is None else b)
    assert seqkit.comparison_matrix(a, b, ignore_case=False).tolist() == wanted
