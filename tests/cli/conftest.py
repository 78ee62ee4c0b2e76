"""Small input files, and a way to run a command in this process."""

import gzip
from pathlib import Path
from typing import NamedTuple

import pytest

from seqkit.cli import main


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
