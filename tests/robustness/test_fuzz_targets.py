"""The fuzz targets on their seeds, and on inputs that once showed a fault."""

from importlib import import_module

import pytest

import seqkit
from stress.fuzz import TARGETS


@pytest.mark.parametrize("name", TARGETS)
@pytest.mark.filterwarnings("ignore::seqkit.SeqkitWarning")
def test_the_seeds_pass(name):
    target = import_module(f"stress.fuzz.{name}")
    assert target.SEEDS
    for seed in target.SEEDS:
        target.check(seed)


def test_a_cigar_with_a_lone_surrogate_is_refused():
    with pytest.raises(seqkit.InputError, match="CIGAR"):
        seqkit.Alignment("A", "A", score=0, cigar="1\udc80")
