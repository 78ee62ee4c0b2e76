"""Reading FASTA files."""

import dataclasses
import gzip

import pytest

import seqkit
from seqkit import Record

CLEAN = b">one first of two\nACGT\nac-t*\n>two\nGG\n"
RECORDS = [Record("one", "first of two", "ACGTac-t*"), Record("two", "", "GG")]


@pytest.fixture
def read(tmp_path):
    def read(content):
        (tmp_path / "input.fasta").write_bytes(content)
        return list(seqkit.read(tmp_path / "input.fasta"))

    return read


@pytest.mark.parametrize(
    "content",
    [
        pytest.param(CLEAN, id="clean"),
        pytest.param(b"\xef\xbb\xbf" + CLEAN, id="byte-order mark"),
        pytest.param(CLEAN.replace(b"\n", b"\r\n"), id="CRLF"),
        pytest.param(CLEAN.replace(b"\n", b"\r"), id="CR"),
        pytest.param(b"\n" + CLEAN.replace(b"\n", b"\n \n"), id="blank lines"),
        pytest.param(CLEAN.rstrip(), id="no final newline"),
        pytest.param(CLEAN.replace(b"ACGT", b" AC\tG T ").replace(b">", b"> "), id="spaces"),
        pytest.param(CLEAN.replace(b"ACGT", b"; a note\nACGT"), id="comment"),
        pytest.param(gzip.compress(CLEAN), id="gzip"),
        pytest.param(gzip.compress(CLEAN[:20]) + gzip.compress(CLEAN[20:]), id="two gzip members"),
    ],
)
def test_files_as_people_save_them(read, content):
    assert read(content) == RECORDS


def test_empty_files_empty_records_and_repeated_ids(read):
    assert read(b"") == []
    assert read(">a\n>a é\nC".encode()) == [Record("a", "", ""), Record("a", "é", "C")]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"\nACGT\n", "line 2: .*header"),
        (b"@read\nACGT\n+\nIIII\n", "line 1: .*header"),
        (b">a\nAC\n>\nGT\n", "line 3: .*empty"),
        (b">a\nAC\nGT>b\nAA\n", "line 3: '>'"),
        (b">a\n1 ACGT\n", "line 2: '1'"),
        (b">a\nAC\0GT\n", "line 2: .*x00"),
        (b">a\nAC\n>caf\xe9\nGT\n", "line 3: .*UTF-8"),
        (">a\nAC\n".encode("utf-16"), "line 1: .*UTF-8"),
        (gzip.compress(CLEAN, mtime=0)[:-12], r"line \d+: .*gzip"),
        (gzip.compress(CLEAN, mtime=0)[:-8] + bytes(8), r"line \d+: .*gzip"),
        (gzip.compress(CLEAN, mtime=0)[:10] + b"\xff" * 20, "line 1: .*gzip"),
    ],
)
def test_errors_name_the_file_and_line(read, content, message):
    with pytest.raises(seqkit.SeqkitError, match=rf"input\.fasta, {message}") as caught:
        read(content)
    assert isinstance(caught.value, ValueError)


def test_records_come_before_the_rest_of_the_file_is_parsed(tmp_path):
    (tmp_path / "input.fasta").write_bytes(CLEAN + b"123\n")
    records = seqkit.read(str(tmp_path / "input.fasta"))
    assert next(records) == RECORDS[0]
    with pytest.raises(seqkit.SeqkitError):
        next(records)


def test_a_path_of_the_wrong_type():
    with pytest.raises(TypeError, match="not int") as caught:
        seqkit.read(0)
    assert isinstance(caught.value, seqkit.SeqkitError)


def test_records_are_frozen():
    with pytest.raises(dataclasses.FrozenInstanceError):
        RECORDS[0].sequence = "A"
