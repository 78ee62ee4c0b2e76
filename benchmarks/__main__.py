"""`python -m benchmarks`: run the races and judge them."""

import random
import sys
from pathlib import Path

import click
import numpy as np

from .inputs import Inputs, data_option
from .races import RACES
from .report import print_setting, print_table
from .timing import require_release_build, time_side_by_side


@click.command(context_settings={"show_default": True})
@click.argument("names", nargs=-1, type=click.Choice(list(RACES)))
@data_option
@click.option("--seed", default=0, help="Draw other inputs of the same kind.")
@click.option("--markdown", is_flag=True, help="Print Markdown tables.")
def main(names: tuple[str, ...], data: Path, seed: int, markdown: bool) -> None:
    """Race seqkit against the fastest exact peers, on one thread and the same input.

    A peer with a wrong answer is marked and left out. If seqkit's is wrong, the race is lost.
    The exit status is 0 when every race reaches its bar.
    """
    require_release_build()
    print_setting()
    won = [_judge(name, Inputs(data, random.Random(seed)), markdown) for name in names or RACES]
    sys.exit(0 if all(won) else 1)


def _judge(name: str, inputs: Inputs, markdown: bool) -> bool:
    race = RACES[name]
    field = race.prepare(inputs)
    timings = time_side_by_side({**field.peers, "seqkit": field.ours})
    truth = next(iter(timings.values())).answer
    right = {who for who, timing in timings.items() if np.array_equal(timing.answer, truth)}
    ours = timings["seqkit"].seconds

    print(f"{name}: {race.prepare.__doc__}\n")
    rows = [
        [
            who if who in right else f"{who} (WRONG ANSWER)",
            f"{seconds * 1e3:.2f}",
            f"{field.cells / seconds / 1e9:.2f}" if field.cells else "-",
            f"{seconds / ours:.2f}x",
        ]
        for who, (seconds, _) in timings.items()
    ]
    print_table(["aligner", "ms", "G cells/s", "time over seqkit's"], rows, markdown=markdown)

    ratio = min(timings[who].seconds for who in right - {"seqkit"}) / ours
    won = "seqkit" in right and ratio >= race.bar
    print(f"{'Won' if won else 'Lost'}: {ratio:.2f}x the fastest peer (bar {race.bar}x).\n")
    return won


if __name__ == "__main__":
    main()
