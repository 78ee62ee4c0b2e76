"""E-values allow for biased composition."""

import math
import pickle
import random
from itertools import accumulate, pairwise
from statistics import fmean

import pytest

import seqkit
from seqkit import Aligner, Scorer, formats, stats
from seqkit._search.statistics.composition import _ungapped_lambda

LOCAL = Aligner("protein", mode="local")
DOMAIN = "MVLSPADKTNVKAAWGKVGAHAGEYGAEALERMFLSFPTTKTYFPHF"


@pytest.fixture(scope="module")
def yeast(data):
    return seqkit.Database(seqkit.read(data / "yeast_proteome.fasta.gz"))


@pytest.mark.parametrize("scramble", [lambda rng, s: rng.sample(s, len(s)), lambda _, s: s[::-1]])
def test_scrambled_proteins_find_nothing(yeast, scramble):
    rng = random.Random(7)
    queries = ["".join(scramble(rng, x.sequence)) for x in rng.sample(list(yeast), 150)]
    assert sum(hit.evalue < 1e-3 for query in queries for hit in LOCAL.search(query, yeast)) <= 5


def test_relatives_of_40_percent_are_found(yeast):
    rng, letters = random.Random(7), yeast[0].sequence
    for record in rng.sample([x for x in yeast if len(x.sequence) > 150], 40):
        query = "".join(x if rng.random() < 0.36 else rng.choice(letters) for x in record.sequence)
        hits = LOCAL.search(query, yeast, top=30)
        assert next(hit.evalue for hit in hits if hit.target_id == record.id) < 1e-3


def test_a_biased_stretch_counts_for_nothing_and_a_domain_beside_it_in_full():
    rng = random.Random(1)
    first, second = ("".join(rng.choices("QQQN", k=80)) for _ in range(2))
    (biased,), (both,) = (LOCAL.search(x + first, [x + second]) for x in ("", DOMAIN))
    (plain,) = LOCAL.search(DOMAIN, [DOMAIN])
    assert biased.score > 200
    assert biased.evalue > 1
    assert both.evalue < 1e-10
    constants = stats.karlin_altschul(LOCAL)
    assert plain.evalue == constants.evalue(plain.score, query_length=47, target_letters=47)
    assert biased.bit_score == constants.bit_score(biased.score)
    assert pickle.loads(pickle.dumps(LOCAL.search(first, [second])[0])).evalue == biased.evalue


def test_poly_a_is_no_evidence():
    assert Aligner(mode="local").search("A" * 200, ["GC" + "A" * 300])[0].evalue > 1


def bias_by_definition(hit, scorer, lambda_, ungapped_lambda):
    """In nats, a column and a neighbour at a time."""
    found, sign = hit.alignment, -1 if scorer.minimize else 1
    query, target = found.query, found.target
    pairs = [(i, j) for i, j in enumerate(found.query_to_target.tolist()) if j >= 0]

    def odds(i, j):
        is_inside = 0 <= i < len(query) and 0 <= j < len(target)
        score = sign * scorer.substitution(query[i], target[j]) if is_inside else 0
        return math.exp(ungapped_lambda * score)

    shifts = [shift for shift in range(-24, 25) if shift]
    explained = [
        math.log(fmean(odds(i, j + x) for x in shifts) * fmean(odds(i + x, j) for x in shifts)) / 2
        for i, j in pairs
    ]
    whole = lambda_ * sign * found.score
    nats = [lambda_ * sign * scorer.substitution(query[i], target[j]) for i, j in pairs]
    gaps = [x + 1 for x, (a, b) in enumerate(pairwise(pairs)) if a[1] - a[0] != b[1] - b[0]]
    each_gap = (sum(nats) - whole) / max(len(gaps), 1)
    left = [
        own - each_gap * (x in gaps) - 1.5 * max(share, 0)
        for x, (own, share) in enumerate(zip(nats, explained, strict=True))
    ]
    sums = list(accumulate(left, initial=0))
    best_stretch = max(total - min(sums[: x + 1]) for x, total in enumerate(sums))
    return max(0, min(1.5 * (sum(explained) - 0.3 * math.sqrt(len(pairs))), whole - best_stretch))


@pytest.mark.parametrize(
    ("scorer", "letters"),
    [
        (LOCAL.scorer, "ACDEFGHIKLMNPQRSTVWY"),
        (Scorer(match=2, mismatch=-3, gap_open=5, gap_extend=2), "ACGT"),
        (Scorer(match=-1.5, mismatch=2.5, gap_open=4, gap_extend=1.5, minimize=True), "ACGT"),
        (Scorer(match=math.pi, mismatch=-5, gap_open=8, gap_extend=3), "ACGT"),
        (Scorer(function=lambda a, b: 2 if a == b else -3, gap_open=5, gap_extend=2), "ACGT"),
    ],
)
@pytest.mark.filterwarnings("ignore::seqkit.SeqkitWarning")
def test_the_bias_is_that_of_its_definition_singly_and_in_columns(scorer, letters):
    rng = random.Random(2)

    def patchy():
        rich = [letters, letters[0] * 9 + letters[1:3], letters[:2]]
        patches = (rng.choices(rng.choice(rich), k=rng.randint(5, 40)) for _ in range(4))
        return "".join(map("".join, patches))

    aligner = Aligner(scorer, mode="local")
    targets = [*(patchy() for _ in range(5)), "".join(rng.choices(letters, k=150))]
    hits = aligner.search_many([patchy() for _ in range(8)], targets)
    for hit in hits:
        _, background, lambda_ = hit._significance.composition_bias()
        expected = bias_by_definition(hit, scorer, lambda_, _ungapped_lambda(scorer, background))
        assert hit._bias == pytest.approx(expected, rel=1e-5, abs=1e-9)
    assert 0 < sum(hit._bias > 0 for hit in hits) < len(hits)
    assert formats.columns(hits)["evalue"].tolist() == [hit.evalue for hit in hits]
