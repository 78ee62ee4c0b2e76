"""The command line, end to end."""

import io
import json
import os
import pty
import signal
import subprocess
import sys
from importlib.metadata import entry_points
from pathlib import Path

import pytest

import seqkit
from seqkit.cli import main

MODULE = [sys.executable, "-m", "seqkit"]


def table(text):
    return [line.split("\t") for line in text.splitlines()]


@pytest.mark.parametrize(
    ("options", "published"),
    [("--length 1000", "table_full_1000.tsv"), ("--length 3000 --band 3", "table_band3_3000.tsv")],
)
def test_matrix_prints_the_published_tables(run, data, options, published):
    file = data / "ten_sequences.fasta"
    result = run(f"matrix --scorer nw-cost {options}", file)
    assert (result.status, result.err) == (0, "")
    header, *rows = table(result.out)
    ids = [record.id for record in seqkit.read(file)]
    assert header == ["id", *ids]
    assert [row[0] for row in rows] == ids
    assert [row[1:] for row in rows] == table((data / published).read_text())


@pytest.mark.parametrize(
    ("options", "rows"),
    [
        ("", [["12", "-15"], ["-15", "6"]]),
        ("--band 1", [["12", "-inf"], ["-inf", "6"]]),
        ("--band -3,0 --scorer edit", [["0", "3"], ["inf", "0"]]),
        ("--scorer edit --mode infix --backend python", [["0", "3"], ["1", "0"]]),
        ("--scorer edit --free-ends query_start,query_end", [["0", "1"], ["3", "0"]]),
        ("--scorer emboss-dna --length 1", [["5", "-4"], ["-4", "5"]]),
        ("--match 1.5 --mismatch -1 --gap-open 0 --gap-extend 1", [["9", "1.5"], ["1.5", "4.5"]]),
        ("--distance", [["0", "0.666667"], ["0.666667", "0"]]),
    ],
)
def test_matrix_options(run, options, rows):
    assert [row[1:] for row in table(run(f"matrix targets.fa {options}").out)[1:]] == rows


def test_align_shows_each_query_against_each_target(run):
    result = run("align query.fa targets.fa --mode infix --gaps right --scorer dna")
    views = [
        f"query:  q a short one\ntarget: {name}\n"
        f"{seqkit.align('GAAT', target, mode='infix', gaps='right')}\n"
        for name, target in [("t1", "AGAATA"), ("t2", "GAT")]
    ]
    assert result == (0, "\n".join(views), "")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("align query.fa missing.fa", ["missing.fa", "No such file"]),
        ("align query.fa .", ["directory"]),
        ("align query.fa", ["TARGET"]),
        ("align empty.fa query.fa", ["empty.fa", "no sequences"]),
        ("align query.fa targets.fa --band 0", ["q against t1", "band"]),
        ("align query.fa targets.fa --max-memory 1", ["max_memory"]),
        ("matrix notes.txt", ["notes.txt, line 1"]),
        ("matrix odd.fa --scorer protein", ["odd has", "'?'"]),
        ("matrix query.fa --scorer protien", ["protien", "protein"]),
        ("matrix query.fa --mode locl", ["locl", "local"]),
        ("matrix query.fa --backend rusty", ["rusty"]),
        ("matrix query.fa --band wide", ["--band", "wide"]),
        ("matrix query.fa --band 3,1", ["band"]),
        ("matrix query.fa --length -1", ["--length"]),
        ("matrix query.fa --lenght 5", ["--lenght", "--length"]),
        ("align query.fa targets.fa --paired", ["t2", "no partner"]),
        ("align MKVL query.fa --strand both", ["L", "no nucleotide"]),
        ("align query.fa query.fa -o query.fa", ["query.fa", "is an input"]),
        ("align query.fa query.fa -o nowhere/out", ["nowhere/out", "No such"]),
        ("align query.fa query.fa --format bam", ["bam", "sam"]),
        ("search query.fa odd.fa", ["odd has", "'?'"]),
        ("search query.fa targets.fa --mode global --max-evalue 1", ["global"]),
        ("search query.fa targets.fa --scheduler nonsense://127.0.0.1:1", ["nonsense"]),
        ("matrix query.fa targets.fa --html page.html", ["TARGETS"]),
        ("find ACXG query.fa --iupac", ["'X'"]),
        ("find motifs.fa query.fa", ["motifs.fa", "No such"]),
        ("repeats odd.fa --inverted", ["odd", "'?'"]),
        ("dotplot query.fa -o dots.txt", [".png"]),
        ("allign", ["allign"]),
    ],
)
def test_a_mistake_is_one_line_and_a_failing_status(run, line, words):
    result = run(line)
    assert result.status != 0
    assert result.out == ""
    (message,) = (line for line in result.err.splitlines() if not line.startswith("note:"))
    for word in words:
        assert word in message


@pytest.mark.parametrize(
    "command",
    ["align", "matrix", "search", "find", "repeats", "dotplot", "significance", "plugins", "demo"],
)
def test_help_lists_each_command_and_gives_an_example(run, command):
    assert command in run("--help").out
    assert command in run("").err
    assert f"seqkit-py {command}" in run(f"{command} --help").out


def test_demo_aligns_the_insulins():
    result = subprocess.run([*MODULE, "demo"], capture_output=True, text=True, check=True)
    human, cow, _ = seqkit.read(Path(seqkit.__file__).parent / "cli" / "insulins.fasta")
    assert str(seqkit.align(human, cow, "protein", backend="python")) in result.stdout


def test_a_closed_pipe_is_quiet():
    Path("many.fa").write_text(">s\nACGTACGT\n" * 200)
    command = [*MODULE, "align", "many.fa", "many.fa", "--scorer", "dna"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline().startswith(b"query:")
        process.stdout.close()
        assert process.stderr.read() == b""


def test_the_script_does_not_shadow_the_go_tool():
    scripts = [each for each in entry_points(group="console_scripts") if "seqkit" in each.value]
    assert {(script.name, script.load()) for script in scripts} == {("seqkit-py", main)}


@pytest.mark.parametrize(
    ("pair", "scorer"), [("GATTACA gcaugcu", "dna"), ("HEAGAWGHEE PAWHEAE", "protein")]
)
@pytest.mark.filterwarnings("ignore::seqkit.SeqkitWarning")
def test_typed_sequences_choose_their_scorer(run, pair, scorer):
    result = run(f"align {pair} --format json")
    assert f"the scorer is {scorer}" in result.err
    assert json.loads(result.out)[0]["score"] == seqkit.score(*pair.split(), scorer)


def test_standard_input_and_pairs():
    command = [*MODULE, "align", "-", "targets.fa", "--paired", "--format", "tsv"]
    result = subprocess.run(command, input=">a\nAGAATA\n>b\nGT\n", capture_output=True, text=True)
    assert [row[:2] + row[-1:] for row in table(result.stdout)[1:]] == [
        ["a", "t1", "6="],
        ["b", "t2", "1=1D1="],
    ]


def test_a_pair_outside_the_band_is_kept_and_reported(run):
    result = run("align query.fa targets.fa --band 1 --format tsv")
    assert (result.status, [row[3] for row in table(result.out)]) == (0, ["score", "", "-1"])
    assert "warning: 1 of 2 pairs have no alignment" in result.err


def test_a_failure_leaves_the_old_output_alone(run):
    Path("out.tsv").write_text("precious")
    Path("out.tsv").chmod(0o640)
    Path("late.fa").write_text(">fine\nMKR\n" * 5000 + ">odd\nMK?R\n")
    before = set(os.listdir())
    assert run("align late.fa MKR --format tsv -o out.tsv").status == 1
    assert (Path("out.tsv").read_text(), set(os.listdir())) == ("precious", before)
    assert run("align MKR MKR --format tsv -o out.tsv").status == 0
    assert (Path("out.tsv").read_text()[:5], Path("out.tsv").stat().st_mode & 0o777) == (
        "query",
        0o640,
    )


def test_a_pipe_as_on_windows_gets_the_same_bytes_as_a_file(run, monkeypatch):
    assert run("align query.fa targets.fa --format sam -o out.sam").status == 0
    pipe = io.TextIOWrapper(io.BytesIO(), "cp1252", newline="\r\n")
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", pipe)
        assert run("align query.fa targets.fa --format sam").status == 0
    assert pipe.buffer.getvalue() == Path("out.sam").read_bytes()


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk_is_one_line():
    with open("/dev/full", "w") as full:
        command = [*MODULE, "align", "GAT", "GAT", "--scorer", "dna"]
        result = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (result.returncode, result.stderr) == (1, "error: No space left on device\n")


@pytest.mark.parametrize(("no_color", "is_coloured"), [("", True), ("1", False)])
def test_colour_on_a_terminal(no_color, is_coloured):
    reader, terminal = pty.openpty()
    environment = {**os.environ, "TERM": "xterm", "NO_COLOR": no_color}
    subprocess.run([*MODULE, "align", "GAT", "GCT"], stdout=terminal, env=environment, check=True)
    os.write(terminal, b"\0")
    shown = b""
    while not shown.endswith(b"\0"):
        shown += os.read(reader, 4096)
    for descriptor in (reader, terminal):
        os.close(descriptor)
    assert (b"\x1b[31mC" in shown) == is_coloured


def test_rna_against_dna_gets_a_warning(run):
    assert "--scorer dna-iupac" in run("align GAUUACA GATTACA").err
    assert "warning" not in run("align GAUUACA GAUACA").err


@pytest.mark.parametrize("command", ["align --mode local", "search", "significance"])
def test_a_scorer_that_never_gains_is_refused_in_local_mode(run, command):
    result = run(f"{command} GATTACA GATTACA --scorer edit")
    assert result.status and "--mode infix" in result.err


def test_a_limit_that_is_no_number_is_refused(run):
    assert "not a number" in run("search GAT GAT --max-evalue nan").err


def test_an_empty_output_name_is_refused(run):
    assert "file name is empty" in run("align GAT GAT -o", "").err


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such names")
def test_a_file_name_that_is_not_utf8_gives_an_id(run):
    Path(name := os.fsdecode(b"b\xff.txt")).write_text("ACGT\n")
    assert run("find ACG -o out.bed", name).status == 0
    assert Path("out.bed").read_text().startswith("b?\t0\t3")


@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_signal_leaves_no_temporary_file(run, monkeypatch, name):
    number = getattr(signal, name)
    monkeypatch.setattr(os, "fsync", lambda _: signal.raise_signal(number))
    before = set(os.listdir()), signal.signal(number, signal.SIG_DFL)
    try:
        assert run("align GAT GAT -o out.txt").status == 128 + number
    finally:
        signal.signal(number, before[1])
    assert set(os.listdir()) == before[0]


def test_help_loads_no_heavy_library():
    result = subprocess.run(
        [sys.executable, "-X", "importtime", *MODULE[1:], "--help"], capture_output=True, text=True
    )
    loaded = {line.split("|")[-1].strip() for line in result.stderr.splitlines()}
    assert "click" in loaded
    assert loaded.isdisjoint({"numpy", "matplotlib", "dask", "tqdm", "scoring_matrices"})


def test_search_on_both_strands(run):
    Path("db.fa").write_text(">none\nCCCCCCCCCCCC\n>back\nTTTGTAATCGGCTT\n>front\nAAGCCGATT\n")
    rows = table(run("search GCCGATTACA db.fa --strand both --top 2 --format blast").out)
    assert [row[:10] for row in rows] == [
        ["query", "back", "100.000", "10", "0", "0", "1", "10", "12", "3"],
        ["query", "front", "100.000", "7", "0", "0", "1", "7", "3", "9"],
    ]
    limit = float(rows[0][10]) * 2
    assert len(table(run(f"search GCCGATTACA db.fa --strand both --max-evalue {limit}").out)) == 2


def test_a_cluster_gives_the_same_results(run):
    from distributed import LocalCluster

    with LocalCluster(
        n_workers=1, host="127.0.0.1", dashboard_address=None, processes=False, protocol="tcp"
    ) as cluster:
        for line in ("matrix targets.fa", "search query.fa targets.fa"):
            assert run(line, "--scheduler", cluster.scheduler_address)[:2] == run(line)[:2]


def test_find(run):
    Path("motifs.fa").write_text(">site\nRAT\n")
    assert table(run("find motifs.fa targets.fa --iupac --strand both").out) == [
        ["t1", "2", "5", "site", "0", "+"],
        ["t2", "0", "3", "site", "0", "+"],
    ]
    assert len(table(run("find GA,TAA targets.fa --circular --algorithm kmp").out)) == 4
    assert "(--iupac)" in run("find RAT", "GATTACA" * 3).err


def test_repeats(run):
    assert table(run("repeats ACGUUACGUU --min-length 3").out)[1] == [
        "sequence",
        "0",
        "sequence",
        "5",
        "5",
        "False",
    ]
    assert table(run("repeats GGACT AGTCC --min-length 4 --inverted --format bed").out) == [
        ["sequence", "0", "5", "repeat1", "5", "+"],
        ["other", "0", "5", "repeat1", "5", "-"],
    ]


def test_dotplot(run):
    assert "only t1 is drawn" in run("dotplot targets.fa query.fa -o dots.png").err
    assert Path("dots.png").read_bytes().startswith(b"\x89PNG")


def test_the_report_comes_with_the_table(run):
    assert run("matrix targets.fa --html page.html").out == run("matrix targets.fa").out
    assert "t2" in Path("page.html").read_text(encoding="utf-8")


def test_significance(run, data):
    file = data / "haemoglobins.fasta"
    rows = json.loads(run("significance --shuffles 100 --format json", file, file).out)
    assert len(rows) == 4
    assert all(row["p_value"] < 1e-6 and row["z_score"] > 10 for row in rows)


def test_plugins(run):
    listed = [line.split()[:2] for line in run("plugins").out.splitlines()]
    assert all(
        row in listed for row in (["scorer", "dna"], ["backend", "rust"], ["matcher", "kmp"])
    )
