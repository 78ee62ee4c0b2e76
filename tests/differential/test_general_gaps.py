"""Gaps beyond affine, and every optimum: Rust against the reference, and both against all paths."""

import itertools
import math
import re
from fractions import Fraction

import numpy as np
import pytest
from Bio import Align
from hypothesis import example, given, settings
from hypothesis import strategies as st

import seqkit
from seqkit import Aligner, Gap, Scorer
from seqkit.testing import _strategies as some
from seqkit.testing._cases import ENDS, FREE_ENDS_OF_MODE
from support.forcing import forced

LETTERS = "ACG"


class Listed:
    def __init__(self, costs):
        self.costs = costs

    def __call__(self, length):
        return self.costs[min(length, len(self.costs)) - 1]

    def __repr__(self):
        return f"Listed({self.costs})"


def scorers(size):
    affine = st.builds(Gap, open=size, extend=size)
    pieces = st.builds(Gap, open=st.tuples(size, size), extend=st.tuples(size, size))
    letters = st.builds(Gap, open=size, extend=st.fixed_dictionaries(dict.fromkeys(LETTERS, size)))
    lengths = st.builds(Gap, function=st.lists(size, min_size=1, max_size=6).map(Listed))
    sides = st.one_of(
        st.tuples(*[st.one_of(affine, pieces, letters)] * 2),
        st.tuples(*[st.one_of(lengths, lengths, pieces)] * 2),
        st.one_of(affine, pieces, letters, lengths).map(lambda gap: (gap, gap)),
    )

    def scorer(gaps, match, mismatch, kind, minimize):
        sign = -1 if minimize else 1
        table = {
            (a, b): sign * (match if a == b else (a < b) - mismatch)
            for a in LETTERS
            for b in LETTERS
        }
        source = {
            "equality": {"match": sign * match, "mismatch": -sign * mismatch},
            "matrix": {"matrix": table},
            "function": {"function": lambda a, b: table[a, b]},
        }[kind]
        return Scorer(**source, insertion=gaps[0], deletion=gaps[1], minimize=minimize)

    kinds = st.sampled_from(["equality", "matrix", "function"])
    return st.builds(scorer, sides, size, size, kinds, st.booleans())


@st.composite
def jobs(draw, size, longest):
    query, target = draw(some.short_pairs(LETTERS, longest))
    band = draw(st.one_of(st.none(), some.bands(len(query), len(target))))
    options = {"band": band, "gaps": draw(st.sampled_from(["left", "right"])), **draw(some.modes)}
    return draw(scorers(size)), options, query, target


@st.composite
def jobs_with_ends(draw, size):
    """With end gaps, forbidden gaps, a cutoff or the other strand."""
    _, options, query, target = draw(jobs(size, 9))
    plain = st.builds(Gap, open=size, extend=size) | st.just(Gap(open=math.inf))
    side = plain | plain | st.builds(Gap, open=st.tuples(size, size), extend=st.tuples(size, size))
    side |= st.builds(Gap, open=size, extend=st.fixed_dictionaries(dict.fromkeys("ACGT", size)))
    sign = draw(st.sampled_from([1, -1]))
    scorer = Scorer(
        match=sign * draw(size),
        mismatch=-sign * draw(size),
        insertion=draw(side),
        deletion=draw(side),
        end_gaps=draw(st.dictionaries(st.sampled_from(ENDS), plain)),
        minimize=sign < 0,
    )
    cutoff = draw(st.none() | size.map(lambda x: -sign * x) | size)
    return (
        scorer,
        options | {"cutoff": cutoff, "strand": draw(st.sampled_from(["forward", "reverse"]))},
        query,
        target,
    )


@pytest.mark.filterwarnings("ignore::seqkit.SeqkitWarning")
@pytest.mark.parametrize("size", [st.integers(0, 4), some.fractions, some.irrationals])
@settings(max_examples=400)
@given(generated=st.data())
def test_end_gaps_forbidden_gaps_and_cutoffs_agree_with_the_reference(size, generated):
    scorer, options, query, target = generated.draw(jobs_with_ends(size))
    rust, python = (Aligner(scorer, backend=name, **options) for name in ("rust", "python"))
    found = answers(rust, query, target)
    assert found == answers(python, query, target)
    if options["mode"] == "global" and "free_ends" not in options and found["optima"]:
        assert scorer.rescore(found["optima"][0]) == pytest.approx(found["optima"][0].score)


def answers(aligner, query, target):
    optima = list(itertools.islice(aligner.align_all(query, target), 40))
    best = aligner.align_pairs([query], [target])[0]
    assert optima[:1] == ([] if best is None else [best])
    table = aligner.table(query, target)
    return {
        "score": repr(aligner.score(query, target)),
        "optima": optima,
        "count": aligner.count_optimal(query, target),
        "table": (table.tolist(), table.dtype),
        "top": aligner.settings.mode == "local" and aligner.align_top(query, target, top=4),
    }


@pytest.mark.parametrize("size", [st.integers(0, 3), some.fractions, some.irrationals])
@given(generated=st.data())
@pytest.mark.filterwarnings("ignore::seqkit.SeqkitWarning")
def test_rust_agrees_with_the_reference(size, generated):
    scorer, options, query, target = generated.draw(jobs(size, 9))
    rust, python = (Aligner(scorer, backend=name, **options) for name in ("rust", "python"))
    assert answers(rust, query, target) == answers(python, query, target)


def gap_cost(scorer, side, letters):
    gap = getattr(scorer, side) or Gap(
        open=scorer.gap_open, extend=scorer.gap_extend, function=scorer.gap_function
    )
    if gap.function:
        return gap.function(len(letters))
    if isinstance(gap.open, tuple):
        return min(a + len(letters) * b for a, b in zip(gap.open, gap.extend, strict=True))
    return gap.open + sum(
        gap.extend if isinstance(gap.extend, int) else gap.extend[x] for x in letters
    )


def gain(scorer, query, target, start, steps):
    (i, j), total = start, 0
    for step, run in itertools.groupby(steps):
        count = len(list(run))
        down, across = query[i : i + count * (step != "D")], target[j : j + count * (step != "I")]
        if step == "M":
            total += (-1 if scorer.minimize else 1) * sum(map(scorer.substitution, down, across))
        else:
            total -= gap_cost(scorer, "insertion" if down else "deletion", down or across)
        i, j = i + len(down), j + len(across)
    return total


def every_optimum(scorer, options, query, target):
    """By the definition: the best of all paths, less those that contain a shorter one."""
    m, n, band, local = len(query), len(target), options["band"], options["mode"] == "local"
    lo, hi = (-m, n) if band is None else (-band, band) if isinstance(band, int) else band
    free = FREE_ENDS_OF_MODE.get(options["mode"], options.get("free_ends", ()))
    paths = {}

    def extend(start, i, j, steps):
        if i > m or j > n or not lo <= j - i <= hi:
            return
        if (
            options["mode"] in ("local", "extend")
            or (i, j) == (m, n)
            or (i == m and "target_end" in free)
            or (j == n and "query_end" in free)
        ):
            paths[start, steps] = gain(scorer, query, target, start, steps)
        for step in "MID":
            extend(start, i + (step != "D"), j + (step != "I"), steps + step)

    for i, j in itertools.product(range(m + 1), range(n + 1)):
        if (
            local
            or (i, j) == (0, 0)
            or (i == 0 and "target_start" in free)
            or (j == 0 and "query_start" in free)
        ):
            extend((i, j), i, j, "")
    best = max(paths.values(), default=None)
    if local and not best:
        return {((0, 0), "")}

    def parts(start, steps):
        for cut in range(len(steps)):
            yield start, steps[:cut]
            head = steps[: cut + 1]
            yield (
                (start[0] + cut + 1 - head.count("D"), start[1] + cut + 1 - head.count("I")),
                steps[cut + 1 :],
            )

    optimal = {path for path, score in paths.items() if score == best}
    return {path for path in optimal if optimal.isdisjoint(parts(*path))}


def steps_of(alignment):
    runs = re.findall(r"(\d+)(\D)", alignment.cigar.replace("=", "M").replace("X", "M"))
    return (alignment.query_start, alignment.target_start), "".join(int(n) * s for n, s in runs)


@example(
    (Scorer(match=1, mismatch=-1, gap_extend=0), {"mode": "extend", "band": None}, "AC", "AGG")
)
@given(jobs(st.integers(0, 3), 4))
def test_optima_are_the_best_of_all_paths(job):
    scorer, options, query, target = job
    aligner, expected = Aligner(scorer, **options), every_optimum(*job)
    found = list(aligner.align_all(query, target))
    assert sorted(map(steps_of, found)) == sorted(expected)
    assert aligner.count_optimal(query, target) == len(expected)
    assert all(scorer.rescore(alignment) == alignment.score for alignment in found)


@given(some.cases(some.awkward_pairs(st.integers(0, 90), st.integers(0, 90)), some.any_schemes))
def test_the_general_kernel_follows_the_tie_rule_of_the_others(case):
    expected = case.solve()
    assert case.solve(case.aligner(forced(kernel="general"))) == expected
    first = next(case.aligner().align_all(case.query, case.target), None)
    assert (first and first.cigar) == (expected and expected.cigar)


@given(some.short_pairs(longest=25), st.integers(0, 3), st.integers(0, 3), some.modes)
def test_an_affine_function_gives_the_affine_alignment(pair, opening, extension, mode):
    scores = {"match": 2, "mismatch": -3}
    affine = Aligner(Scorer(**scores, gap_open=opening, gap_extend=extension), **mode)
    function = Aligner(Scorer(**scores, gap_function=lambda k: opening + k * extension), **mode)
    assert function.align(*pair) == affine.align(*pair)
    assert function.count_optimal(*pair) == affine.count_optimal(*pair)


@given(
    some.awkward_pairs(st.integers(1, 14), st.integers(1, 14)),
    st.tuples(*[st.integers(0, 3)] * 4),
    st.booleans(),
)
def test_global_counts_agree_with_biopython(pair, penalties, overlap):
    insertion, deletion = (Gap(open=a, extend=b) for a, b in (penalties[:2], penalties[2:]))
    scorer = Scorer(match=1, mismatch=-1, insertion=insertion, deletion=deletion)
    peer = Align.PairwiseAligner(match_score=1, mismatch_score=-1)
    for name, gap in (("insertion", insertion), ("deletion", deletion)):
        setattr(peer, f"open_{name}_score", -gap.open - gap.extend)
        setattr(peer, f"extend_{name}_score", -gap.extend)
    if overlap:
        peer.end_gap_score = 0
    theirs, ours = peer.align(*pair[::-1]), Aligner(scorer, mode="overlap" if overlap else "global")
    assert (ours.score(*pair), ours.count_optimal(*pair)) == (theirs.score, len(theirs))


@given(
    some.awkward_pairs(st.integers(1, 12), st.integers(1, 12)),
    st.lists(st.integers(0, 9), min_size=1),
)
def test_gap_functions_agree_with_biopython(pair, costs):
    cost = Listed(costs)
    peer = Align.PairwiseAligner(match_score=2, mismatch_score=-1, gap_score=lambda _, k: -cost(k))
    theirs, ours = peer.align(*pair), Aligner(Scorer(match=2, mismatch=-1, gap_function=cost))
    assert (ours.score(*pair), ours.count_optimal(*pair)) == (theirs.score, len(theirs))


@given(generated=st.data())
def test_a_tight_budget_changes_nothing(generated):
    query, target = generated.draw(some.awkward_pairs(*[st.integers(100, 200)] * 2))
    band = generated.draw(st.one_of(st.none(), some.bands(len(query), len(target))))
    scorer = Scorer(match=2, mismatch=-4, gap_open=(4, 12), gap_extend=(2, 1))
    options = {"band": band, **generated.draw(some.modes)}
    least = (
        Aligner(scorer, max_memory=1, backend=forced(kernel="general"), **options)
        .explain(query, target)
        .memory
    )
    tight, roomy = (
        Aligner(scorer, max_memory=max(least, 4096), **options),
        Aligner(scorer, **options),
    )
    try:
        tight.count_optimal(query, target)
    except seqkit.MemoryLimitError as refusal:  # Only a filled table tells how many ends tie.
        needed = int(re.search(r"needs (\d+)", str(refusal))[1])
        tight = Aligner(scorer, max_memory=needed, **options)
    assert tight.count_optimal(query, target) == roomy.count_optimal(query, target)
    first = [list(itertools.islice(one.align_all(query, target), 9)) for one in (tight, roomy)]
    assert first[0] == first[1]


@given(scorers(st.integers(0, 3)), st.lists(st.text(LETTERS, max_size=8), max_size=5), some.modes)
@pytest.mark.filterwarnings("ignore::seqkit.SeqkitWarning")
def test_batches_equal_single_calls(scorer, sequences, mode):
    aligner = Aligner(scorer, **mode)
    expected = [[aligner.score(a, b) for b in sequences] for a in sequences]
    assert aligner.score_matrix(sequences).tolist() == expected
    assert aligner.align_pairs(sequences, sequences[::-1]) == list(
        map(aligner.align, sequences, sequences[::-1])
    )


@pytest.mark.parametrize("step", [1, Fraction(1, 4), math.pi])
@given(generated=st.data())
def test_scores_by_position_equal_the_matrix_that_they_come_from(step, generated):
    step = step if step == 1 else float(step)
    values = generated.draw(st.lists(st.integers(-4, 4), min_size=16, max_size=16))
    matrix = np.array(values).reshape(4, 4) * step
    query, target = generated.draw(some.awkward_pairs(st.integers(0, 300), st.integers(0, 40)))
    scorer = Scorer(
        matrix=matrix,
        alphabet="ACGT",
        gap_open=3 * step,
        gap_extend=step,
        minimize=generated.draw(st.booleans()),
    )
    aligner = Aligner(scorer, **generated.draw(some.modes))
    rows, columns = (["ACGT".index(x) for x in sequence] for sequence in (query, target))
    profile = seqkit.Profile(matrix[rows], "ACGT", consensus=query)
    expected = aligner.align(query, target)
    assert aligner.align(profile, target) == expected
    assert (
        aligner.align_similarity(matrix[rows][:, columns], query=query, target=target) == expected
    )
    targets = [target[start:] for start in range(40)]
    found, wanted = (aligner.search(one, targets, top=3) for one in (profile, query))
    assert [(hit.index, hit.alignment) for hit in found] == [
        (hit.index, hit.alignment) for hit in wanted
    ]
