"""Matrix files: a clear refusal, or a square matrix whose scores the kernels really use."""

import gzip
import math
from pathlib import Path
from tempfile import TemporaryDirectory

import seqkit

SEEDS = [
    b"# comment\n   A  C  G\nA  2 -1 -3\nC -1  2  0\nG -3  0  5\n",
    b',A,C\r\n"A",1.5,-inf\r\nC,-1e2,2\r\n',
    b"sep=;\n;A;C\nA;1,5;-1\nC;-1;2\n",
    b"title\nA 4\nC -1 5\nG 0 1 6\n  A C G\n",
    b"| | A | C |\n|---|---|---|\n| A | 1 | -1 |\n| C | -1 | 1 |\n",
    "\tA\tC\nA\t1\t\u22121\nC\t0\t1\n".encode("utf-16"),
    gzip.compress(b"A C\n1 0\n0 1\n", mtime=0),
]


def check(data: bytes) -> None:
    with TemporaryDirectory() as folder:
        path = Path(folder, "matrix.txt")
        path.write_bytes(data)
        try:
            scorer = seqkit.Scorer(matrix=path, gap_extend=0, ignore_case=False)
        except seqkit.InputError:
            return
    assert scorer.matrix is not None
    letters = {a for a, _ in scorer.matrix}
    assert set(scorer.matrix) == {(a, b) for a in letters for b in letters}
    aligner = seqkit.Aligner(scorer)
    for (a, b), score in scorer.matrix.items():
        assert math.isclose(aligner.score([a], [b]), max(score, 0))
