"""What an `Alignment` tells beyond its CIGAR."""

import math
import pickle
import random
import re
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import seqkit
from seqkit import Aligner, Alignment, InputError, Record, Scorer, formats
from seqkit.testing import _strategies as some

BASES = ("columns", "pairs", "query", "target", "shorter", "padded")
BUILT = Alignment("TTACGTAAC", "GACCTC", score=0, cigar="2=1X1=2I", query_start=2, target_start=1)


def test_the_haemoglobins_give_the_counts_of_emboss_needle(data):
    found = seqkit.align(
        *seqkit.read(data / "haemoglobins.fasta"), "emboss-protein", mode="overlap"
    )
    assert (found.matches, found.positives, len(found.padded[0])) == (65, 90, 149)
    assert found.identity_over("padded") == 65 / 149
    assert pickle.loads(pickle.dumps(found)).positives == 90
    assert ":" in found._repr_html_().partition("query")[2].replace("background:", "")


def test_the_readers_of_one_known_alignment():
    assert BUILT.padded == ("TT-ACGTAAC-", "--GACCT---C")
    assert [BUILT.identity_over(over) for over in BASES] == [
        3 / 6,
        3 / 4,
        3 / 9,
        3 / 6,
        3 / 6,
        3 / 11,
    ]
    assert (BUILT.query_coverage, BUILT.target_coverage, BUILT.positives) == (6 / 9, 4 / 6, None)
    assert BUILT.query_to_target.tolist() == [-1, -1, 1, 2, 3, 4, -1, -1, -1]
    assert BUILT.target_to_query.tolist() == [-1, 2, 3, 4, 5, -1]
    assert BUILT.cigar_tuples == [(7, 2), (8, 1), (7, 1), (1, 2)]
    assert list(map(str, BUILT.variants)) == ["C4G", "5_6insAA"]
    assert [seqkit.align("", "").identity_over(over) for over in BASES] == [0] * 6


def test_an_unknown_basis_is_named():
    for call in (BUILT.identity_over, lambda over: Aligner().identity_matrix([], over=over)):
        with pytest.raises(InputError, match="shorter"):
            call("shortest")


def test_a_run_of_unknown_letters_is_one_variant():
    found = Alignment("ACNNNTGA", "ACGTACGTTA", score=0, cigar="2=4X1=2D1=")
    assert list(map(str, found.variants)) == ["3_5unknown", "C6T", "8_9del"]
    assert list(map(str, seqkit.align("MKNNLXXEW", "MKDELHQEW", "protein").variants)) == [
        "D3N",
        "E4N",
        "6_7unknown",
    ]
    assert list(map(str, seqkit.align(["to", "bee"], ["to", "be"], "edit").variants)) == [
        "[be]2[bee]"
    ]


@given(some.short_pairs("ACGN", 25), some.modes, st.sampled_from(["forward", "reverse"]))
def test_variants_and_positions_rebuild_the_query(pair, mode, strand):
    (query, target), found = pair, seqkit.align(*pair, strand=strand, **mode)
    turned = seqkit.reverse_complement if strand == "reverse" else str
    rebuilt = target[: found.target_end]
    for variant in reversed(found.variants):
        assert variant.ref == target[variant.target_start : variant.target_end]
        assert variant.alt == turned(query[variant.query_start : variant.query_end])
        rebuilt = rebuilt[: variant.target_start] + variant.alt + rebuilt[variant.target_end :]
    assert rebuilt[found.target_start :] == turned(query[found.query_start : found.query_end])
    faced = [(i, j) for i, j in enumerate(found.query_to_target) if j >= 0]
    assert sorted(faced) == sorted((i, j) for j, i in enumerate(found.target_to_query) if i >= 0)
    assert sum(turned(query[i]) == target[j] for i, j in faced) == found.matches == found.positives


def read_by_columns(found):
    """The rows, the padded rows and the variants, a column at a time."""
    query = found.query if found.strand == "+" else seqkit.reverse_complement(found.query)
    i = first = found.query_start if found.strand == "+" else len(query) - found.query_end
    target, j, top, bottom, changes = found.target, found.target_start, "", "", []
    for step in "".join(op * int(length) for length, op in re.findall(r"(\d+)(\D)", found.cigar)):
        alt, ref = query[i : i + (step != "D")], target[j : j + (step != "I")]
        mismatch = "unknown" if alt in ("N", "n") else "substitution"
        kind = {"X": mismatch, "I": "insertion", "D": "deletion"}.get(step)
        if changes and changes[-1][0] == kind != "substitution":
            changes[-1][2:] = changes[-1][2] + ref, changes[-1][3] + alt
        else:
            changes.append([kind, j, ref, alt])
        top, bottom, i, j = top + (alt or "-"), bottom + (ref or "-"), i + len(alt), j + len(ref)
    padded = (
        query[:first] + "-" * found.target_start + top + query[i:] + "-" * len(target[j:]),
        "-" * first + target[: found.target_start] + bottom + "-" * len(query[i:]) + target[j:],
    )
    return (top, bottom), padded, [change for change in changes if change[0]]


@given(some.short_pairs("ACGNn", 25), some.modes, st.sampled_from(["forward", "reverse"]))
def test_rows_and_variants_are_those_of_the_python_backend_read_by_columns(pair, mode, strand):
    found = seqkit.align(*pair, strand=strand, **mode)
    changes = [[x.kind, x.target_start, x.ref, x.alt] for x in found.variants]
    expected = read_by_columns(seqkit.align(*pair, strand=strand, backend="python", **mode))
    assert (found.aligned, found.padded, changes) == expected


@pytest.mark.parametrize("backend", ["rust", "python"])
@pytest.mark.parametrize("options", [{}, {"cutoff": -4}, {"mode": "local", "strand": "both"}])
def test_tables_and_columns_equal_the_single_alignments(backend, options):
    aligner = Aligner(backend=backend, **options)
    sequences = [Record("first", "", "GATTACA"), "TGTAATC", "GATCACAT", ""]
    queries, targets = [a for a in sequences for _ in sequences], sequences * 4
    found = aligner.align_pairs(queries, targets)
    for over in BASES:
        expected = [x.identity_over(over) if x else math.nan for x in found]
        np.testing.assert_array_equal(
            aligner.identity_matrix(sequences, over=over).ravel(), expected
        )
    hits = seqkit.find_many(["GAT", "ACA"], sequences, strand="both")
    for results in (found, aligner.search_many(sequences), hits):
        assert_columns_are_the_rows(results)


def assert_columns_are_the_rows(results):
    rows, columns = formats.rows(results), formats.columns(results)
    assert list(columns) == list(rows[0])
    for name, column in columns.items():
        missing = "" if column.dtype == object else math.nan
        np.testing.assert_equal(
            column.tolist(), [missing if row[name] is None else row[name] for row in rows], name
        )


def reads_and_contigs():
    """Most reads are placed by an index, but the random ones need the table."""
    rng = random.Random(3)
    contigs = [Record(f"contig{k}", "", "".join(rng.choices("ACGT", k=30_000))) for k in range(3)]
    reads = []
    for index in range(300):
        start = rng.randrange(29_000)
        read = rng.choice(contigs).sequence[start : start + 100]
        read = read[:40] + rng.choice(["", "A", "CC"]) + read[41:]
        read = seqkit.reverse_complement(read) if index % 3 else read
        read = read if index % 25 else "".join(rng.choices("ACGT", k=100))
        reads.append(Record(f"read{index}", "", read) if index % 2 else read)
    return reads, contigs


@pytest.mark.parametrize(
    "options",
    [
        {"mode": "infix", "strand": "both"},
        {"mode": "local", "strand": "both"},
        {"mode": "local", "strand": "reverse", "gaps": "right"},
    ],
)
def test_columns_of_search_hits_need_no_hit_to_be_made(options, monkeypatch):
    hits = Aligner(**options).search_many(*reads_and_contigs(), top=1)
    for results in (hits, hits[::-7], hits[5:6], pickle.loads(pickle.dumps(hits[:9]))):
        assert_columns_are_the_rows(results)
    assert {len(column) for column in formats.columns(hits[:0]).values()} == {0}

    monkeypatch.delattr("seqkit._search.maker.HitMaker.hits")
    monkeypatch.setattr("seqkit._search.table._PAIRS_AT_ONCE", 5)
    assert formats.columns(hits)["score"].tolist() == hits.scores.tolist()


def test_columns_take_several_hits_in_a_target():
    reads, contigs = reads_and_contigs()
    aligner = Aligner(mode="local", strand="both")
    assert_columns_are_the_rows(aligner.search_many(reads[:4], contigs, top=4, per_target=2))


def test_columns_give_integer_scores_as_the_results_do():
    function = Scorer(function=lambda a, b: 2 if a == b else -3, gap_open=5, gap_extend=2)
    scores = formats.columns(Aligner(function, cutoff=1).search_many(["ACGT"], ["ACGT"]))["score"]
    assert (scores.dtype, scores.tolist()) == ("int64", [8])

    huge, exact = Scorer(match=2**52 + 1, mismatch=-1, gap_extend=1), 3 * 2**52 + 3
    assert formats.columns(Aligner(huge).align_pairs(["AAA"], ["AAA"]))["score"].tolist() == [exact]
    with pytest.warns(seqkit.SeqkitWarning, match="ranked as floats"):
        hits = Aligner(huge, cutoff=1).search_many(["AAA"], ["AAA"])
    assert (hits.scores.dtype, formats.columns(hits)["score"].tolist()) == ("float64", [exact])
    with pytest.warns(seqkit.SeqkitWarning, match="ranked as floats"):
        Aligner(huge, band=3).search("AAA", ["AAA"])


def test_an_error_in_columns_names_the_sequences():
    rng = random.Random(1)
    short, long = ("".join(rng.choices("ACGT", k=length)) for length in (5, 20_000))
    hits = Aligner(max_memory=4000).search_many([short, long], [long[::-1], short], top=None)
    with pytest.raises(seqkit.MemoryLimitError, match=r"queries\[1\] against targets\[0\]"):
        formats.columns(hits[2:])


@pytest.mark.parametrize(
    ("convert", "blank"),
    [(str, "-"), (str.encode, b"-"), (lambda x: x.replace("C", "\udc80"), "-"), (list, None)],
)
def test_rows_and_variants_keep_the_type_of_their_sequence(convert, blank):
    sequences = convert(BUILT.query), convert(BUILT.target)
    found = Alignment(*sequences, score=0, cigar=BUILT.cigar, query_start=2, target_start=1)
    for rows, texts in ((found.aligned, BUILT.aligned), (found.padded, BUILT.padded)):
        expected = tuple(map(convert, texts))
        if blank is None:
            expected = tuple([None if x == "-" else x for x in row] for row in expected)
        assert rows == expected
    changes = [(list(x.ref), list(x.alt)) for x in found.variants]
    assert changes == [(list(convert(x.ref)), list(convert(x.alt))) for x in BUILT.variants]


def test_a_record_takes_slices_but_is_no_list():
    record = Record("r", "d", "ACGTA", "12345")
    assert record[1:-1] == Record("r", "d", "CGT", "234")
    for call in (len, iter, lambda x: x[0]):
        with pytest.raises(TypeError):
            call(record)


def test_records_are_written_as_they_read_back(tmp_path):
    records = [Record("a", "the first", "ACGT" * 40, "I" * 160), Record("b", "", "A", "@")]
    formats.write_records(records, tmp_path / "x.fq.gz", "fastq")
    assert list(seqkit.read(tmp_path / "x.fq.gz")) == records
    formats.write_records(records, tmp_path / "x.fa")
    assert [x.sequence for x in seqkit.read(tmp_path / "x.fa")] == [x.sequence for x in records]
    with pytest.raises(InputError, match="a has no qualities"):
        formats.write_records(seqkit.read(tmp_path / "x.fa"), tmp_path / "y.fq", "fastq")
    assert not (tmp_path / "y.fq").exists()


def test_a_type_checker_catches_a_misspelt_mode_and_knows_the_rows(tmp_path):
    rows = [
        'seqkit.align("A", "C").aligned[0]',
        'aligner.align_top("A", "C")[0].padded[0]',
        'next(aligner.align_all("A", "C")).variants[0].ref',
        '[x.aligned[0] for x in aligner.align_pairs(["A"], ["C"]) if x][0]',
        'aligner.search("A", seqkit.read("x.fa"))[0].alignment.aligned[0]',
        'aligner.search_many(["A", "C"])[0].alignment.aligned[0]',
    ]
    lines = [f"reveal_type({row})" for row in rows]
    program = "\n".join(
        ["import seqkit", "aligner = seqkit.Aligner()", 'seqkit.Aligner(mode="locl")', *lines]
    )
    command = [sys.executable, "-m", "mypy", "--cache-dir", tmp_path, "-c", program]
    told = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path).stdout
    assert "Literal['locl']" in told
    assert told.replace("builtins.", "").count('Revealed type is "str"') == len(rows)
