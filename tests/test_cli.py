"""The command line, end to end."""

import gzip
import subprocess
import sys
from importlib.metadata import entry_points
from pathlib import Path
from typing import NamedTuple

import pytest

import seqkit
from seqkit.cli import main

MODULE = [sys.executable, "-m", "seqkit"]


class Result(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("query.fa").write_text(">q a short one\nGAAT\n")
    Path("targets.fa").write_bytes(gzip.compress(b">t1\nAGAATA\n>t2\nGAT\n"))
    Path("odd.fa").write_text(">fine\nMKR\n>odd\nMK?R\n")
    Path("empty.fa").touch()
    Path("notes.txt").write_text("Dear all,\n")


@pytest.fixture
def run(capsys):
    def run(line, *more):
        with pytest.raises(SystemExit) as stopped:
            main([*line.split(), *map(str, more)])
        return Result(stopped.value.code or 0, *capsys.readouterr())

    return run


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
        ("--scorer emboss-dna --length 1", [["5.0", "-4.0"], ["-4.0", "5.0"]]),
    ],
)
def test_matrix_options(run, options, rows):
    assert [row[1:] for row in table(run(f"matrix targets.fa {options}").out)[1:]] == rows


def test_align_shows_each_query_against_each_target(run):
    result = run("align query.fa targets.fa --mode infix --gaps right")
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
        ("allign", ["allign"]),
    ],
)
def test_a_mistake_is_one_line_and_a_failing_status(run, line, words):
    result = run(line)
    assert result.status != 0
    assert result.out == ""
    (message,) = result.err.splitlines()
    for word in words:
        assert word in message


@pytest.mark.parametrize("command", ["align", "matrix", "demo"])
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
    command = [*MODULE, "align", "many.fa", "many.fa"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline().startswith(b"query:")
        process.stdout.close()
        assert process.stderr.read() == b""


def test_the_script_does_not_shadow_the_go_tool():
    scripts = [each for each in entry_points(group="console_scripts") if "seqkit" in each.value]
    assert {(script.name, script.load()) for script in scripts} == {("seqkit-py", main)}
