"""Changes as a table and as VCF, identities, and reads on a genome."""

import io
import random
import subprocess
from pathlib import Path

import pytest

import seqkit
from seqkit import InputError, Record, formats


def changed(rng, text):
    for _ in range(rng.randint(1, 12)):
        at = rng.choice([0, len(text), *rng.choices(range(len(text)), k=6)])
        text = (
            text[:at]
            + "".join(rng.choices("ACGT", k=rng.randint(0, 3)))
            + text[at + rng.randint(0, 3) :]
        )
    return text


@pytest.mark.parametrize("options", ["", "--gaps right", "--scorer edit", "--strand reverse"])
def test_bcftools_accepts_every_ref_and_rebuilds_each_query(run, program, options):
    def bcftools(*words):
        return subprocess.run(
            [program("bcftools"), *words], capture_output=True, text=True, check=True
        )

    rng = random.Random(options)
    reference = "".join(rng.choice(["A", "C", "G", "T", "AAA", "CACA"]) for _ in range(40))
    queries = [Record(f"q{at}", "", changed(rng, reference)) for at in range(25)]
    formats.write_records(Record("ref", "", reference), "ref.fa")
    formats.write_records(
        map(seqkit.reverse_complement, queries) if "reverse" in options else queries, "q.fa"
    )
    assert run(f"align q.fa ref.fa --format vcf -o q.vcf.gz {options}").status == 0
    assert "[W" not in bcftools("norm", "--check-ref", "e", "-f", "ref.fa", "q.vcf.gz").stderr
    bcftools("index", "q.vcf.gz")
    for query in queries:
        rebuilt = bcftools("consensus", "-f", "ref.fa", "-s", query.id, "q.vcf.gz").stdout
        assert "".join(rebuilt.split()[1:]) == query.sequence


@pytest.mark.parametrize("gaps", ["left", "right"])
def test_gaps_are_anchored_and_left_aligned_and_unknown_stretches_left_out(run, gaps):
    out = run(
        f"align GGCTCACAGTTGCNNNGCATTGACG GGCTCACACAGTTGCATCGCATAGACG --format vcf --gaps {gaps}"
    ).out
    assert [line.split("\t")[1:5] for line in out.splitlines() if line[0] != "#"] == [
        ["4", ".", "TCA", "T"],
        ["23", ".", "A", "T"],
    ]


def test_the_table_of_changes(run):
    out = run("align MKYLEEPEHW MKNLEHW --scorer protein --format variants").out
    assert [line.split("\t")[3:5] for line in out.splitlines()[1:]] == [
        ["N3Y", "substitution"],
        ["4_5insEEP", "insertion"],
    ]


@pytest.mark.parametrize(
    ("sequence", "words"), [("MKLE", "only nucleotides"), (["a", "b"], "tokens")]
)
def test_vcf_is_only_for_nucleotides(sequence, words):
    with pytest.raises(InputError, match=words):
        formats.write_alignments(seqkit.align(sequence, sequence, "edit"), io.StringIO(), "vcf")


def test_a_table_of_identities(run):
    assert run("matrix query.fa targets.fa --identity target").out.splitlines()[1].split() == [
        "q",
        "0.666667",
        "1",
    ]
    assert run("matrix targets.fa --identity shorter --html r.html").status == 0
    assert '"over":"shorter"' in Path("r.html").read_text()


@pytest.mark.parametrize("command", ["align", "search"])
def test_reads_that_miss_the_cutoff_are_unmapped(run, command):
    rng = random.Random(1)
    genome, junk = ("".join(rng.choices("ACGT", k=length)) for length in (5000, 80))
    reads = [genome[at : at + 80] for at in range(0, 4000, 100)]
    reads = [*reads[:-1], seqkit.reverse_complement(reads[-1]), junk]
    formats.write_records(Record("chr", "", genome), "g.fa")
    formats.write_records((Record(f"r{at}", "", x) for at, x in enumerate(reads)), "r.fa")
    out = run(f"{command} r.fa g.fa --mode local --strand both --cutoff 120 --format sam").out
    found = [(int(x[1]), int(x[3])) for x in map(str.split, out.splitlines()) if x[0][0] != "@"]
    assert found == [*((0, at + 1) for at in range(0, 3900, 100)), (16, 3901), (4, 0)]


def test_a_gap_that_moves_up_to_a_substitution_joins_its_record(run):
    out = run("align GGTCATCTTGACGATCGA GGTCAGCCTTGACGATCGA --format vcf --gaps right").out
    (record,) = (line.split("\t")[1:5] for line in out.splitlines() if line[0] != "#")
    assert record == ["6", ".", "GC", "T"]
