"""Published answers on real sequences, and the kinds of fault reported against other aligners."""

import math

import pytest
from Bio.Align import substitution_matrices

import seqkit
from seqkit import Aligner, Scorer


@pytest.fixture(params=["rust", "python"])
def backend(request):
    return request.param


@pytest.fixture(scope="module")
def proteins(data):
    return {record.id: record for record in seqkit.read(data / "four_proteins.fasta")}


def blosum62(gap_open, gap_extend):
    return Scorer(matrix="BLOSUM62", gap_open=gap_open, gap_extend=gap_extend)


def ranges(hit):
    return hit.query_start, hit.query_end, hit.target_start, hit.target_end


@pytest.mark.parametrize(("length", "band", "cost"), [(1000, None, -1448), (3000, 3, -2735)])
def test_bovine_against_murine_coronavirus(data, length, band, cost):
    genomes = [record.sequence[:length] for record in seqkit.read(data / "ten_sequences.fasta")]
    hit = seqkit.align(genomes[2], genomes[9], "nw-cost", band=band)
    assert hit.score == cost
    assert [row[:100].lower() for row in hit.aligned] == [
        "gattgcgagcgatttgcgtgcgtgcat-ccc--gcttcact-gatctctt"
        "gttagatcttttcataatctaaactttataaaaacatccactccctgt-a",
        "-a-taagagtgattggcgtccgtacgtaccctttctactctcaaactctt"
        "gttagtttaaatc-taatctaaactttat--aaac-ggcacttcctgtgt",
    ]


def test_edit_scripts(backend):
    hit = seqkit.align("shesells", "seashells", "edit", backend=backend)
    assert (hit.score, hit.cigar, hit.transcript) == (3, "1=2X1=1D4=", "MRRMIMMMM")
    assert seqkit.align("chocolate", "plants", "edit", backend=backend).score == 7


@pytest.mark.parametrize(
    ("pair", "scorer", "expected"),
    [
        ("AB", "edit", 83),
        ("AB", blosum62(0, 8), 290),
        ("AB", blosum62(12, 0), 305),
        ("CD", blosum62(12, 0), 1236),
    ],
)
def test_myoglobins_and_keratins(proteins, backend, pair, scorer, expected):
    query, target = (proteins[name] for name in pair)
    assert seqkit.align(query, target, scorer, backend=backend).score == expected
    assert seqkit.score(query, target, scorer) == expected


def test_keratins_locally(proteins, backend):
    hit = seqkit.align(proteins["C"], proteins["D"], blosum62(0, 2), mode="local", backend=backend)
    assert (hit.score, ranges(hit)) == (1312, (32, 430, 5, 411))


@pytest.mark.parametrize(
    ("scorer", "mode", "expected"),
    [
        pytest.param("emboss-protein", "overlap", 292.5, id="needle"),
        pytest.param("emboss-protein", "local", 293.5, id="water"),
        pytest.param(blosum62(10, 2), "global", 277, id="stretcher"),
    ],
)
def test_haemoglobins_as_emboss_scores_them(data, backend, scorer, mode, expected):
    alpha, beta = seqkit.read(data / "haemoglobins.fasta")
    aligner = Aligner(scorer, mode=mode, backend=backend)
    assert aligner.align(alpha, beta).score == aligner.score(alpha, beta) == expected


def test_titin_against_itself_overflows_nothing(data):
    (titin,) = seqkit.read(data / "titin.fasta")
    matrix = substitution_matrices.load("BLOSUM62")
    diagonal = sum(matrix[letter, letter] for letter in titin.sequence)
    assert diagonal > 2**16
    hit = seqkit.align(titin, titin, "protein", mode="local")
    assert (hit.score, hit.cigar) == (diagonal, "34350=")


@pytest.mark.parametrize("mode", ["global", "local", "overlap"])
@pytest.mark.parametrize("total", [2**7, 2**8, 2**15, 2**16, 2**31, 2**32])
def test_scores_on_both_sides_of_each_lane_limit(total, mode):
    match = max(1, total // 256)
    aligner = Aligner(Scorer(match=match, mismatch=-1, gap_open=1, gap_extend=1), mode=mode)
    for length in range(total // match - 2, total // match + 3):
        sequence = ("ACGT" * length)[:length]
        hit = aligner.align(sequence, sequence)
        assert (hit.score, hit.cigar) == (match * length, f"{length}=")
        assert aligner.score(sequence, sequence) == match * length


@pytest.mark.parametrize("length", [200, 20_000, 70_000])
def test_a_long_gap_underflows_nothing(length):
    hit = seqkit.align("ACG", "T" * length + "ACG")
    assert (hit.score, hit.cigar) == (6 - 5 - 2 * length, f"{length}D3=")
    hit = seqkit.align("T" * length + "ACG", "ACG")
    assert (hit.score, hit.cigar) == (6 - 5 - 2 * length, f"{length}I3=")


@pytest.mark.parametrize(
    ("query", "target", "cost", "cigar"),
    [("", "AA", 2, "2D"), ("AA", "", 2, "2I"), ("", "", 0, "")],
)
def test_empty_input(backend, query, target, cost, cigar):
    hit = seqkit.align(query, target, "edit", backend=backend)
    assert (hit.score, hit.cigar) == (cost, cigar)


@pytest.mark.parametrize("gaps", ["left", "right"])
@pytest.mark.parametrize("band", [None, 0, (2, 3), (50, 60)])
def test_nothing_aligns(backend, band, gaps):
    hit = seqkit.align("AAAA", "CCCC", mode="local", band=band, gaps=gaps, backend=backend)
    assert (hit.score, hit.cigar, ranges(hit)) == (0, "", (0, 0, 0, 0))


@pytest.mark.parametrize("mode", ["local", "infix"])
def test_start_of_a_match_inside_the_target(backend, mode):
    hit = seqkit.align("GAAT", "AGAATA", mode=mode, backend=backend)
    assert (hit.cigar, ranges(hit)) == ("4=", (0, 4, 1, 5))


@pytest.mark.parametrize(("gaps", "cigar"), [("left", "7=2D7="), ("right", "9=2D5=")])
def test_gap_placement_in_a_repeat(backend, gaps, cigar):
    short, long = "ATGAGAGGTAGAAT", "ATGAGAGGTGTAGAAT"
    aligner = Aligner("dna", gaps=gaps, backend=backend)
    hit = aligner.align(short, long)
    assert (hit.score, hit.cigar) == (19, cigar)
    assert aligner.align(long, short).cigar == cigar.replace("D", "I")


@pytest.mark.parametrize(
    "scorer", ["dna", "protein", "edit", "nw-cost", "emboss-dna", "emboss-protein"]
)
def test_lower_case(backend, scorer):
    hit = seqkit.align("GATTACA", "gattaca", scorer, backend=backend)
    assert (hit.cigar, hit.aligned) == ("7=", ("GATTACA", "gattaca"))
    assert hit.score == seqkit.score("GATTACA", "GATTACA", scorer)


@pytest.mark.parametrize("rare", "UOJ")
def test_selenocysteine_and_other_rare_residues(backend, rare):
    hit = seqkit.align(f"MK{rare}R", f"MK{rare}R", "protein", backend=backend)
    assert (hit.score, hit.cigar) == (14, "4=")


@pytest.mark.parametrize(("query", "target"), ["áé", "a字", "\U0001f9ec\U0001f9ea", "\u0141\x41"])
def test_a_letter_outside_ascii_is_one_letter(backend, query, target):
    hit = seqkit.align(query, target, "edit", backend=backend)
    assert (hit.score, hit.cigar) == (1, "1X")


@pytest.mark.parametrize(("scorer", "worst"), [("dna", -math.inf), ("edit", math.inf)])
@pytest.mark.parametrize("order", [1, -1])
def test_band_too_narrow_or_too_wide(backend, scorer, worst, order):
    pair = ("ACGTTGCAAC", "ACGTAGCTAGTTGCATGCAA")[::order]
    narrow = Aligner(scorer, band=3, backend=backend)
    assert narrow.score(*pair) == worst
    with pytest.raises(seqkit.NoAlignmentError, match="10"):
        narrow.align(*pair)
    assert seqkit.align(*pair, scorer, band=1000, backend=backend) == seqkit.align(*pair, scorer)
