"""Run these with the plugin installed: they find it by name, as its users will."""

import pytest

import seqkit
from seqkit.testing import check_aligner, check_scorer


def test_the_aligner():
    check_aligner("edlib", ties="any", examples=400)


def test_the_scorer():
    check_scorer("bisulfite", alphabet="ACGTN", examples=100)


def test_only_the_read_is_converted():
    assert seqkit.score("ATTG", "ACCG", "bisulfite") == 8
    assert seqkit.score("ACCG", "ATTG", "bisulfite") == -2


def test_too_many_letters_are_refused():
    with pytest.raises(seqkit.InputError, match="256 distinct"):
        seqkit.score(list(range(257)), [0], "edit", backend="edlib")
