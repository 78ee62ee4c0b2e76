"""An aligner's options, the kinds of sequence it takes, and the one-shot functions."""

import array
import collections
import enum
import itertools
import math
import pickle
import re
import subprocess
import sys

import numpy as np
import pytest
from Bio.Seq import MutableSeq, Seq
from Bio.SeqRecord import SeqRecord

import seqkit
from seqkit import Aligner

both_backends = pytest.mark.parametrize("backend", ["rust", "python"])
ENDS = ("query_start", "query_end", "target_start", "target_end")


class Motif(str, enum.Enum):  # noqa: UP042 (this kind's `str()` is not its text)
    SHORT = "ACGT"


@pytest.mark.parametrize(
    ("options", "free_ends"),
    [
        ({}, set()),
        ({"mode": "local"}, set()),
        ({"mode": "prefix"}, {"target_end"}),
        ({"mode": "infix"}, {"target_start", "target_end"}),
        ({"mode": "overlap"}, set(ENDS)),
        ({"free_ends": "query_end"}, {"query_end"}),
        ({"free_ends": iter(ENDS[:2])}, set(ENDS[:2])),
    ],
)
def test_free_ends_are_resolved(options, free_ends):
    assert Aligner(**options).settings.free_ends == free_ends


@pytest.mark.parametrize(
    ("band", "resolved"), [(None, None), (0, (0, 0)), (np.int64(3), (-3, 3)), ([2, 5], (2, 5))]
)
def test_a_band_is_resolved(band, resolved):
    assert Aligner(band=band).settings.band == resolved


@both_backends
def test_huge_limits_are_no_limits(backend):
    for gaps in ("left", "right"):
        aligner = Aligner(band=10**30, max_memory=10**30, gaps=gaps, backend=backend)
        assert aligner.align("GATTACA", "GATACA") == seqkit.align("GATTACA", "GATACA", gaps=gaps)
    assert seqkit.score("AC", "AC", band=(10**30, 10**31), backend=backend) == -math.inf


@both_backends
@pytest.mark.parametrize(
    ("sequence", "plain"),
    [
        (Motif.SHORT, "ACGT"),
        (np.str_("ACGT"), "ACGT"),
        (collections.UserString("ACGT"), "ACGT"),
        (seqkit.Record(id="x", description="", sequence="ACGT"), "ACGT"),
        (Seq("ACGT"), "ACGT"),
        (MutableSeq("ACGT"), "ACGT"),
        (SeqRecord(Seq("ACGT")), "ACGT"),
        (bytearray(b"ACGT"), b"ACGT"),
        (memoryview(b"ACGT"), b"ACGT"),
        (np.frombuffer(b"ACGT", "S1"), b"ACGT"),
        (np.array(list("ACGT")), tuple("ACGT")),
        (np.arange(4), (0, 1, 2, 3)),
        (range(4), (0, 1, 2, 3)),
        (array.array("i", range(4)), (0, 1, 2, 3)),
        (collections.deque("ACGT"), tuple("ACGT")),
        (list("ACGT"), tuple("ACGT")),
    ],
    ids=lambda value: type(value).__name__,
)
def test_kinds_of_sequence(backend, sequence, plain):
    hit = seqkit.align(sequence, plain, backend=backend)
    assert (hit.cigar, hit.query, type(hit.query)) == ("4=", plain, type(plain))
    assert seqkit.score(plain, sequence, backend=backend) == 8


def test_the_band_that_an_error_names_is_the_narrowest_that_works():
    subsets = [ends for size in range(5) for ends in itertools.combinations(ENDS, size)]
    bands = [0, 1, (1, 2), (-2, -1), (5, 6), (-7, -6)]
    errors = 0
    for ends, band, m, n in itertools.product(subsets, bands, (0, 2, 4), (0, 1, 4)):

        def fits(band, ends=ends, m=m, n=n):
            return seqkit.score("A" * m, "A" * n, free_ends=ends, band=band) > -math.inf

        if fits(band):
            continue
        errors += 1
        with pytest.raises(seqkit.NoAlignmentError) as caught:
            seqkit.align("A" * m, "A" * n, free_ends=ends, band=band)
        named = tuple(map(int, re.findall(r"-?\d+", str(caught.value).split("use band=")[1])))
        if isinstance(band, int):
            assert fits(named[0])
            assert not fits(named[0] - 1)
        else:
            lo, hi = named
            assert fits(named)
            assert lo == band[0] or not fits((lo + 1, hi))
            assert hi == band[1] or not fits((lo, hi - 1))
    assert errors > 100


@both_backends
def test_no_path_scores_the_worst_value(backend):
    assert seqkit.score("A", "AAAA", band=1, backend=backend) == -math.inf
    assert seqkit.score("A", "AAAA", "edit", band=1, backend=backend) == math.inf


def test_explain():
    plan = Aligner(band=20).explain("ACGT" * 50, "ACGA" * 50)
    assert (plan.backend, plan.band) == ("rust", (-20, 20))
    assert plan.simd in seqkit._core.simd_levels()
    assert plan.lane_bits in {8, 16, 32, 64}
    assert f"kernel     {plan.kernel}" in str(plan).splitlines()
    plan = Aligner(backend="python").explain("A", "C")
    assert (plan.backend, plan.kernel, plan.simd) == ("python", "reference", None)


@both_backends
def test_aligners_pickle_and_are_immutable(backend):
    aligner = Aligner(
        "protein", mode="infix", band=(-2, 9), gaps="right", threads=2, backend=backend
    )
    copy = pickle.loads(pickle.dumps(aligner))
    assert (copy.settings, copy.backend) == (aligner.settings, backend)
    assert copy.align("WKKC", "AAWKCAA") == aligner.align("WKKC", "AAWKCAA")
    with pytest.raises(AttributeError):
        aligner.mode = "local"
    with pytest.raises(AttributeError):
        del aligner.scorer


def test_repr_rebuilds_the_aligner():
    aligner = Aligner("protein", free_ends=["query_end"], band=3, threads=1)
    assert eval(repr(aligner), vars(seqkit).copy()).settings == aligner.settings


def test_one_shot_calls_do_not_confuse_their_options():
    for _ in range(2):
        assert seqkit.score("AC", "TTAC") == -5
        assert seqkit.score("AC", "TTAC", mode="infix") == 4
        assert seqkit.score("AC", "TTAC", "edit") == 2
        assert seqkit.score("AC", "TTAC", band=1) == -math.inf
        with pytest.raises(seqkit.InputTypeError):
            seqkit.score("AC", "TTAC", band=True)


def test_heavy_modules_are_imported_only_when_needed():
    program = """
import sys, seqkit
assert not {"click", "scoring_matrices", "numpy", "Bio"} & set(sys.modules)
assert "seqkit._plugins.builtin" not in sys.modules
seqkit.align("ACGT", "ACT")
assert "scoring_matrices" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", program], check=True)
