"""Pairs of real sizes: the planner's choices, bounds, memory budgets and threads."""

import random
import re
from functools import partial

import pytest

import seqkit
from benchmarks.footprint import in_fresh_process
from seqkit import _core
from support.forcing import forced


def pair(length, divergence, seed=0):
    rng = random.Random(seed)
    query = rng.choices("ACGT", k=length)
    target = [
        "".join(rng.choices("ACGT", k=rng.randrange(3))) if rng.random() < divergence else letter
        for letter in query
    ]
    return "".join(query), "".join(target)


@pytest.mark.parametrize(
    ("scorer", "mode", "divergence", "kernel"),
    [
        ("dna", "global", 0.001, "wavefront"),
        ("dna", "global", 0.04, "anchored"),
        ("dna", "local", 0.04, "anchored"),
        ("dna", "global", 0.2, "pruned-difference"),
        ("edit", "global", 0.2, "pruned-bits"),
        ("edit", "infix", 0.2, "pruned-bits"),
    ],
)
def test_the_planner_follows_the_divergence(scorer, mode, divergence, kernel):
    if kernel == "pruned-difference" and seqkit.simd_level() == "scalar":
        pytest.skip("differences need vectors")
    assert seqkit.Aligner(scorer, mode=mode).explain(*pair(20_000, divergence)).kernel == kernel


@pytest.mark.parametrize("level", _core.simd_levels())
@pytest.mark.parametrize("gaps", ["left", "right"])
@pytest.mark.parametrize(("match", "mismatch", "gap_open"), [(3, -1, 0), (1, -1, 30), (0, -1, 0)])
def test_the_score_along_the_diagonal_rules_out_no_optimum(level, gaps, match, mismatch, gap_open):
    """Where that path is the best, where it ties, and where the best strays as far as it may."""
    scorer = seqkit.Scorer(match=match, mismatch=mismatch, gap_open=gap_open, gap_extend=5)
    planned = seqkit.Aligner(scorer, gaps=gaps, backend=forced(simd=level))
    whole = seqkit.Aligner(scorer, gaps=gaps, backend=forced(kernel="strip-absolute"))
    rng = random.Random(5)
    length = 3 * {"scalar": 8, "avx2": 128, "avx512": 256}.get(level, 64)
    query = "".join(rng.choices("ACGT", k=length))
    changed = "".join(rng.choice("ACGT") if rng.random() < 0.6 else letter for letter in query)
    targets = [changed, changed + "T" * 9, "T" * 9 + changed, changed[7:], "N" * length]
    targets += ["N" * shift + query[:-shift] for shift in range(1, length, length // 23)]
    kernels = set()
    for target in targets:
        for sequences in ((query, target), (target, query)):
            assert planned.align(*sequences) == whole.align(*sequences)
            assert planned.score(*sequences) == whole.score(*sequences)
            kernels.add(planned.explain(*sequences).kernel.partition("-")[0])
    assert "pruned" in kernels


@pytest.mark.parametrize("scorer", ["dna", "edit"])
def test_explain_gives_a_band_that_holds_the_path(scorer):
    sequences = pair(10_000, 0.1)
    band = seqkit.Aligner(scorer).explain(*sequences).band
    if band is None and seqkit.simd_level() == "scalar":
        pytest.skip("the pruned kernel needs vectors")
    low, high = band
    assert high - low < 10_000
    found, banded = seqkit.align(*sequences, scorer), seqkit.align(*sequences, scorer, band=band)
    assert (found.score, found.cigar) == (banded.score, banded.cigar)


@pytest.mark.parametrize("scorer", ["dna", "edit", "protein"])
@pytest.mark.parametrize("mode", ["global", "local", "infix", "overlap"])
@pytest.mark.filterwarnings("ignore::seqkit.SeqkitWarning")
def test_a_refusal_names_a_budget_that_gives_the_same_alignment(scorer, mode):
    sequences = pair(6000, 0.15)
    with pytest.raises(seqkit.MemoryLimitError) as refusal:
        seqkit.align(*sequences, scorer, mode=mode, max_memory=1000)
    needed = int(re.search(r"([\d,]+) bytes", str(refusal.value))[1].replace(",", ""))
    assert needed < 2**21
    expected = seqkit.align(*sequences, scorer, mode=mode, backend=forced(kernel="strip-absolute"))
    assert seqkit.align(*sequences, scorer, mode=mode, max_memory=needed) == expected


@pytest.mark.parametrize("scorer", ["dna", "edit"])
@pytest.mark.parametrize("mode", ["global", "local", "infix"])
@pytest.mark.filterwarnings("ignore::seqkit.SeqkitWarning")
def test_threads_do_not_change_the_alignment(scorer, mode):
    sequences = pair(30_000, 0.3)
    one, several = (seqkit.align(*sequences, scorer, mode=mode, threads=n) for n in (1, 3))
    assert one == several


def memory_used(sequences, **options):
    """The bytes that aligning adds to the peak resident memory of a new process."""
    cost = in_fresh_process(partial(seqkit.align, **options), *sequences)
    return cost.peak - cost.before


@pytest.mark.parametrize("scorer", ["edit", "dna"])
def test_half_a_megabase_aligns_within_256_megabytes(data, scorer):
    sequences = [each.sequence for each in seqkit.read(data / "nanopore_500kb_pair.fasta.gz")]
    assert seqkit.Aligner(scorer).explain(*sequences).memory <= 256e6
    assert 0 < memory_used(sequences, scorer=scorer) <= 256e6


@pytest.mark.parametrize("mode", ["global", "local", "overlap"])
def test_two_coronaviruses_align_within_64_megabytes(data, mode):
    genomes = [each.sequence for each in seqkit.read(data / "ten_sequences.fasta")]
    assert seqkit.Aligner(mode=mode).explain(genomes[2], genomes[9]).memory <= 64e6
    assert 0 < memory_used([genomes[2], genomes[9]], mode=mode) <= 64e6


@pytest.mark.parametrize(
    ("scorer", "mode", "mebibytes"),
    [("dna", "global", 4), ("dna", "local", 6), ("edit", "infix", 3)],
)
def test_the_memory_really_used_keeps_to_max_memory(scorer, mode, mebibytes):
    # Under the default budget these take 6 to 14 MB. Resident memory also counts machine code.
    budget, code = mebibytes * 2**20, 2 * 2**20
    used = memory_used(pair(40_000, 0.3), scorer=scorer, mode=mode, threads=1, max_memory=budget)
    assert 0 < used <= budget + code


def strains(length, divergence, seed):
    """Relatives with tandem repeats, long gaps and uneven ends, as genomes have."""
    rng = random.Random(seed)
    query, target = [], []
    for part in range(10):
        first, second = pair(length // 10, divergence * rng.choice([0, 1, 2]), seed=seed + part)
        unit = "".join(rng.choices("ACGT", k=rng.randrange(1, 20)))
        query += [first, unit * rng.randrange(6)]
        target += [second, unit * rng.randrange(6)]
    return "".join(query), "".join(target)


# Seeds are looked up 32,768 rows at a time, so these cross two such boundaries.
@pytest.mark.parametrize("scorer", ["dna", "edit", "nw-cost"])
@pytest.mark.parametrize("divergence", [0.002, 0.03])
def test_seeds_rule_out_no_optimal_path(scorer, divergence):
    sequences = strains(70_000, divergence, seed=len(scorer))
    whole = forced(kernel="strip-bits" if scorer == "edit" else "strip-difference")
    if seqkit.simd_level() == "scalar" and scorer != "edit":
        pytest.skip("the whole table needs vectors")
    expected = seqkit.align(*sequences, scorer, backend=whole)
    pruned = forced(kernel="pruned-bits" if scorer == "edit" else "pruned-difference")
    for backend in ["auto", pruned, forced(kernel="wavefront")]:
        for threads in [1, 3]:
            assert seqkit.align(*sequences, scorer, backend=backend, threads=threads) == expected


@pytest.mark.parametrize(("divergence", "shift"), [(0.01, 0), (0.3, 0), (1, 0), (0.05, 6000)])
def test_a_long_common_subsequence_survives_skipped_blocks(divergence, shift):
    query, target = pair(30_000, divergence)
    target = target[shift:] + target[:shift]
    free_gaps = seqkit.Scorer(match=1, mismatch=-1, gap_extend=0)
    assert seqkit.lcs_length(query, target) == seqkit.score(query, target, free_gaps)


@pytest.mark.parametrize("gaps", ["left", "right"])
@pytest.mark.parametrize("scorer", ["dna", "edit", "nw-cost"])
def test_reads_of_every_divergence_align_in_a_batch_as_they_do_alone(scorer, gaps):
    rates = [0, 0.005, 0.02, 0.1, 0.5]
    reads = [pair(150, rates[seed % len(rates)], seed) for seed in range(1500)]
    aligner = seqkit.Aligner(scorer, gaps=gaps)
    alone = seqkit.Aligner(scorer, gaps=gaps, backend=forced(kernel="strip-absolute"))
    expected = [alone.align(*read) for read in reads]
    assert aligner.align_pairs(*zip(*reads, strict=True)) == expected
    assert aligner.score_pairs(*zip(*reads, strict=True)).tolist() == [x.score for x in expected]


@pytest.mark.parametrize("budget", [2_000, 200_000, 20_000_000])
@pytest.mark.parametrize("divergence", [0, 0.001, 0.1])
def test_explain_says_whether_align_fits_the_budget(divergence, budget):
    sequences = pair(100_000, divergence)
    aligner = seqkit.Aligner(max_memory=budget)
    plan = aligner.explain(*sequences)
    if divergence == 0 and budget == 200_000:
        assert (plan.kernel, plan.memory) == ("gapless", 0)
    if plan.memory <= budget:
        assert aligner.align(*sequences) == seqkit.align(*sequences)
    else:
        with pytest.raises(seqkit.MemoryLimitError, match=f"needs {plan.memory} bytes"):
            aligner.align(*sequences)


@pytest.mark.skipif(seqkit.simd_level() == "scalar", reason="scalar lanes have one width")
@pytest.mark.parametrize(("length", "bits"), [(100, 8), (1_000, 16), (40_000, 32)])
def test_explain_names_the_lanes_that_a_local_score_ends_in(length, bits):
    sequence, _ = pair(length, 0)
    aligner = seqkit.Aligner(mode="local", backend=forced(kernel="pruned-absolute"))
    assert aligner.explain(sequence, sequence).lane_bits == bits


def tempting_relatives():
    """In each, the chain of unique k-mers leaves the best path somewhere, or there are two."""
    query, target = pair(6000, 0.01, seed=3)
    unit, start = query[3000:3040], query[:3000]
    return {
        "runs of N": (query[:2000] + "N" * 300 + query[2300:], target),
        "a tandem repeat": (start + unit * 7 + query[3040:], start + unit * 9 + query[3040:]),
        "swapped blocks": (start + query[3400:3800] + query[3000:3400] + query[3800:], target),
        "a second copy": (query[:2500], query[:2500] + unit + query[:2500]),
        "a long gap": (query[:1000] + query[2500:], target),
        "foreign ends": (query[::-1][:400] + query + query[::-1][-400:], target),
    }


@pytest.mark.parametrize("mode", ["global", "local", "infix", "overlap", "extend"])
@pytest.mark.parametrize("gaps", ["left", "right"])
@pytest.mark.parametrize(
    "scorer",
    [
        seqkit.Scorer(matrix="EDNAFULL", gap_open=9, gap_extend=1),
        seqkit.Scorer(match=2, mismatch=-4, gap_open=(4, 24), gap_extend=(2, 1)),
        seqkit.Scorer(matrix="EDNAFULL", gap_open=9, gap_extend=1, end_gaps=seqkit.Gap(extend=1)),
    ],
)
def test_anchors_cut_off_no_optimal_path(scorer, gaps, mode):
    anchored, unpruned = (
        seqkit.Aligner(scorer, mode=mode, gaps=gaps, backend=forced(kernel=kernel))
        for kernel in ("anchored", "strip-absolute")
    )
    for name, sequences in tempting_relatives().items():
        assert anchored.align(*sequences) == unpruned.align(*sequences), name
        # Where no k-mer is unique, none is an anchor.
        if name != "a second copy" and unpruned.explain(*sequences).kernel != "general":
            assert anchored.explain(*sequences).kernel == "anchored", name
