"""Every matcher, at every instruction set, gives the reference's hits."""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import seqkit
from seqkit import _core, reference
from seqkit._matchers.kernels import KernelMatcher
from seqkit.testing import _strategies as some

LEVELS = [type(level, (KernelMatcher,), {"_simd": level}) for level in _core.simd_levels()]
MATCHERS = ["naive", "kmp", "automaton", *LEVELS]
MEANINGS = dict(zip("ACGTURYNB", ["A", "C", "G", "T", "T", "AG", "CT", "ACGT", "CGT"], strict=True))
MOTIF_LENGTHS = st.one_of(st.integers(1, 34), st.sampled_from([63, 64, 65, 127, 128, 129, 200]))


def rows(hits):
    return [(hit.start, hit.end, hit.errors) for hit in hits]


@st.composite
def options(draw, motif):
    limit = draw(st.one_of(st.integers(0, min(3, len(motif) - 1)), st.integers(0, len(motif) - 1)))
    return {
        draw(st.sampled_from(["max_mismatches", "max_edits", "max_edits"])): limit,
        "report": draw(st.sampled_from(["best", "all"])),
        "circular": draw(st.booleans()),
    }


def assert_all_agree(motif, text, expected, **chosen):
    for matcher in MATCHERS:
        hits = seqkit.find(motif, text, algorithm=matcher, **chosen)
        assert rows(hits) == expected, matcher
    for hit in hits[:5]:
        found = hit.alignment
        assert (found.target_start, found.target_end, found.score) == rows([hit])[0]
        assert found.mismatches + found.insertions + found.deletions == hit.errors


@pytest.mark.parametrize(
    "pairs", [some.short_pairs(), some.awkward_pairs(MOTIF_LENGTHS, st.integers(0, 260))]
)
@given(generated=st.data())
def test_one_motif(pairs, generated):
    motif, text = generated.draw(pairs.filter(lambda pair: pair[0]))
    chosen = generated.draw(options(motif))
    assert_all_agree(motif.lower(), text, reference.find(motif, text, **chosen), **chosen)


@given(
    st.text("".join(MEANINGS), min_size=1, max_size=20),
    st.text("ACGTUNR-", max_size=150),
    st.data(),
)
@pytest.mark.filterwarnings("ignore::seqkit.SeqkitWarning")
def test_iupac_codes(motif, text, generated):
    def accepts(wanted, found):
        return set(MEANINGS.get(found, "-")) <= set(MEANINGS[wanted])

    text += "".join(MEANINGS[letter][-1] for letter in motif) + text
    chosen = generated.draw(options(motif))
    expected = reference.find(motif, text, accepts=accepts, **chosen)
    assert_all_agree(motif, text.lower(), expected, iupac=True, **chosen)


@given(some.short_pairs("aAéÉ字\0ßÿŸ", 20).filter(lambda pair: pair[0]), st.booleans(), st.data())
def test_unicode_and_case(pair, ignore_case, generated):
    same = seqkit.Scorer(match=1, mismatch=0, gap_extend=1, ignore_case=ignore_case).same_letter
    chosen = generated.draw(options(pair[0]))
    expected = reference.find(*pair, accepts=same, **chosen)
    assert_all_agree(*pair, expected, ignore_case=ignore_case, **chosen)
    if max(pair[1], default="") <= "ÿ":
        assert_all_agree(
            pair[0], pair[1].encode("latin-1"), expected, ignore_case=ignore_case, **chosen
        )


@pytest.mark.parametrize("chosen", [{}, {"max_mismatches": 2}, {"max_edits": 2}])
def test_more_than_256_distinct_tokens(chosen):
    motif = list(range(300))
    text = [*motif[40:], *motif, *(token % 256 for token in motif), *motif[:90], *motif[91:]]
    assert_all_agree(motif, text, reference.find(motif, text, **chosen), **chosen)


@given(some.short_pairs("AC").filter(lambda pair: pair[0]))
def test_the_references_agree(pair):
    starts = [hit.start for hit in reference.find(*pair)]
    assert reference.find_naive(*pair) == reference.find_kmp(*pair) == starts
    assert reference.find_automaton(*pair) == starts


def planted(rng, motifs, length, alphabet):
    pieces = []
    while length > 0:
        motif = "".join(
            x if rng.random() > 0.04 else rng.choice(["", "G", x * 2]) for x in rng.choice(motifs)
        )
        pieces += [motif, "".join(rng.choices(alphabet, k=rng.choice([0, 5, 300])))]
        length -= len(pieces[-1]) + len(motif) + 1
    return "".join(pieces)


@given(
    MOTIF_LENGTHS,
    st.sampled_from(["A", "AC", "ACGT", "ACDEFGHIKLMNPQRSTVWY"]),
    st.integers(),
    st.data(),
)
def test_texts_that_fill_every_lane(length, alphabet, seed, generated):
    rng = random.Random(seed)
    motif = "".join(rng.choices(alphabet, k=length))
    text, chosen = planted(rng, [motif], 5000, alphabet), generated.draw(options(motif))
    expected = seqkit.find(motif, text, algorithm="naive", **chosen)
    for matcher in MATCHERS[1:]:
        assert seqkit.find(motif, text, algorithm=matcher, **chosen)._columns == expected._columns


@pytest.mark.parametrize("kind", ["max_edits", "max_mismatches"])
@pytest.mark.parametrize(
    ("length", "limit"), [(10, 1), (18, 2), (20, 3), (28, 4), (40, 4), (90, 9)]
)
@pytest.mark.parametrize("ambiguous", ["", "NR"])
def test_occurrences_with_all_the_errors_allowed(kind, length, limit, ambiguous):
    rng = random.Random(length)
    bases = rng.choices("ACGT", k=length + len(ambiguous))
    motif = bases.copy()
    for code, place in zip(ambiguous, (3, 7), strict=False):
        bases[place], motif[place] = "A", code
    copies = []
    for _ in range(500):
        copy = bases.copy()
        for place in rng.sample(range(len(copy)), limit):
            gaps = ["", copy[place] + rng.choice("ACGT")] if kind == "max_edits" else []
            copy[place] = rng.choice([rng.choice("ACGT"), *gaps])
        copies += ["".join(copy), "".join(rng.choices("ACGT", k=rng.randrange(120)))]
    arguments = "".join(motif), "".join(copies[:-1])
    chosen = {kind: limit, "report": "all", "iupac": bool(ambiguous)}
    expected = seqkit.find(*arguments, algorithm="naive", **chosen)
    assert len(expected) >= 500
    for matcher in MATCHERS[1:]:
        assert seqkit.find(*arguments, algorithm=matcher, **chosen)._columns == expected._columns


@given(st.integers(1, 40), st.sampled_from(["A", "AC", "ACGT"]), st.integers(), st.booleans())
def test_many_motifs(shortest, alphabet, seed, circular):
    rng = random.Random(seed)
    motifs = ["".join(rng.choices(alphabet, k=shortest + rng.randrange(9))) for _ in range(40)]
    text = planted(rng, motifs, 1500, alphabet).swapcase()
    found, expected = (
        seqkit.find(motifs, text, algorithm=name, circular=circular, strand="both")
        for name in ("auto", "naive")
    )
    assert found._columns == expected._columns


@pytest.mark.parametrize("chosen", [{}, {"max_mismatches": 1}, {"max_edits": 2}, {"iupac": True}])
@pytest.mark.parametrize("algorithm", ["auto", "kmp"])
def test_hits_across_the_pieces_of_threads(chosen, algorithm):
    unit = "".join(random.Random(0).choices("ACGT", k=29))
    motifs = [(unit * 2)[start : start + 20] for start in range(0, 29, 29 if chosen else 3)]
    if "iupac" in chosen:
        motifs = [motifs[0][:9] + "N" + motifs[0][10:]]
    hits = seqkit.find(
        motifs, unit * 80_000, circular=True, threads=3, algorithm=algorithm, **chosen
    )
    expected = [29 * turn + 3 * place for turn in range(80_000) for place in range(len(motifs))]
    assert hits.starts.tolist() == expected


@pytest.mark.parametrize("algorithm", ["auto", "automaton"])
@pytest.mark.parametrize("options", [{}, {"max_edits": 70}, {"max_mismatches": 2}])
def test_a_motif_of_too_many_tokens_for_a_table(algorithm, options):
    motif = [*range(8500), *range(100)]
    near = [*motif[:10], -1, *motif[11:8000], -1, *motif[8001:]]
    text = [*motif[:90], *(near if options else motif), -1, -1]
    expected = rows(seqkit.find(motif, text, algorithm="naive", **options))
    assert expected == [(90, 8690, 2 if options else 0)]
    assert rows(seqkit.find(motif, text, algorithm=algorithm, **options)) == expected


@given(some.short_pairs().filter(lambda pair: pair[0]), st.data())
def test_the_best_hits_of_the_two_strands_mirror_each_other(pair, generated):
    motif, text = pair
    chosen, length = generated.draw(options(motif)) | {"report": "best"}, len(text)
    other = text[::-1].translate(str.maketrans("ACGT", "TGCA"))
    mirrored = []
    for start, end, errors in reference.find(motif, other, **chosen):
        first = (length - end) % length if chosen["circular"] else length - end
        mirrored.append((first, first + end - start, errors))
    assert_all_agree(motif, text, sorted(mirrored), strand="reverse", **chosen)
