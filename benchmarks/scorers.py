"""`python -m benchmarks.scorers`: an integer function scorer against the same built-in matrix."""

import random
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

import seqkit

from .inputs import Inputs, data_option
from .report import print_setting, print_table
from .timing import require_release_build

Job = Callable[[seqkit.Aligner], Any]

_BAR = 1.10
_ROUNDS = 9
_HEADER = ("work", "matrix ms", "function ms", "ratio", "within 10%", "function, first run ms")


@click.command(context_settings={"show_default": True})
@data_option
@click.option("--seed", default=0, help="Chooses the sequences.")
@click.option("--markdown", is_flag=True, help="Print a Markdown table.")
def main(data: Path, seed: int, markdown: bool) -> None:
    """Align yeast proteins locally with BLOSUM62, as a matrix and as a Python function.

    Times are the best of several turns, in CPU time. The first run of a new scorer also pays for
    calling the function.
    """
    require_release_build()
    print_setting()
    jobs = _jobs(Inputs(data, random.Random(seed)).yeast_proteins(1000))
    print_table(_HEADER, [[name, *_compare(job)] for name, job in jobs.items()], markdown=markdown)


def _jobs(proteins: list[str]) -> dict[str, Job]:
    queries, targets = proteins[:200], proteins[200:400]
    peptides = [protein[:30] for protein in proteins]
    return {
        "score, 500 pairs of 30 letters": lambda aligner: list(
            map(aligner.score, peptides[:500], peptides[500:])
        ),
        "score, 200 pairs": lambda aligner: list(map(aligner.score, queries, targets)),
        "align, 200 pairs": lambda aligner: list(map(aligner.align, queries, targets)),
        "score_pairs, 200 pairs": lambda aligner: aligner.score_pairs(queries, targets).tolist(),
        "align_pairs, 200 pairs": lambda aligner: list(aligner.align_pairs(queries, targets)),
        "score_matrix, 10 x 200": lambda aligner: aligner.score_matrix(
            queries[:10], targets
        ).tolist(),
    }


def _compare(job: Job) -> list[str]:
    built_in = seqkit.scorers()["protein"]
    custom = seqkit.Scorer(
        function=built_in.substitution, gap_open=built_in.gap_open, gap_extend=built_in.gap_extend
    )
    aligners = [seqkit.Aligner(scorer, mode="local", threads=1) for scorer in (built_in, custom)]
    times: list[list[float]] = [[], []]
    for _ in range(_ROUNDS):
        answers = []
        for aligner, milliseconds in zip(aligners, times, strict=True):
            start = time.process_time()
            answers.append(job(aligner))
            milliseconds.append(1000 * (time.process_time() - start))
        if answers[0] != answers[1]:
            raise SystemExit("the function and the matrix gave different answers")
    matrix, function = map(min, times)
    verdict = "yes" if function <= _BAR * matrix else "no"
    first = times[1][0]
    return [f"{matrix:.2f}", f"{function:.2f}", f"{function / matrix:.2f}", verdict, f"{first:.2f}"]


if __name__ == "__main__":
    main()
