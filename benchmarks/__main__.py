"""`python -m benchmarks`: run the races and judge them."""

import random
import sys
from pathlib import Path

import click
import numpy as np

from .chart import save_chart
from .inputs import Inputs, data_option
from .races import RACES
from .report import print_setting, print_table
from .standings import Heat, Standing, as_ratio
from .timing import require_release_build, time_side_by_side


@click.command(context_settings={"show_default": True})
@click.argument("names", nargs=-1, type=click.Choice(list(RACES)))
@data_option
@click.option("--seed", "seeds", default=[0], multiple=True, help="Draw inputs; may be repeated.")
@click.option("--markdown", is_flag=True, help="Print Markdown tables.")
@click.option("--chart", type=click.Path(path_type=Path), help="Save the ratios as a picture.")
def main(
    names: tuple[str, ...], data: Path, seeds: tuple[int, ...], markdown: bool, chart: Path | None
) -> None:
    """Race seqkit against the fastest exact peers, on one thread and the same input.

    A peer with a wrong answer is marked and left out. If seqkit's is wrong, the race is lost.
    The exit status is 0 when every race reaches its bar on every seed.
    """
    require_release_build()
    print_setting()
    standings = [
        Standing(
            name,
            RACES[name].bar,
            [_run(name, Inputs(data, random.Random(seed)), markdown) for seed in seeds],
        )
        for name in names or RACES
    ]
    header = ["race", "seqkit, ms", "fastest peer", "ms", "ratio", "over the seeds", "bar"]
    print_table(header, list(map(_summary, standings)), markdown=markdown)
    if chart:
        save_chart(standings, chart)
    sys.exit(0 if all(standing.holds for standing in standings) else 1)


def _summary(standing: Standing) -> list[str]:
    heat = standing.typical
    return [
        standing.name,
        _milliseconds(heat.seconds),
        heat.peer,
        _milliseconds(heat.peer_seconds),
        as_ratio(heat.ratio),
        f"{as_ratio(standing.lowest)} to {as_ratio(standing.highest)}",
        f"{standing.bar:g}x" if standing.holds else f"{standing.bar:g}x, MISSED",
    ]


def _milliseconds(seconds: float) -> str:
    return f"{seconds * 1e3:,.{1 if seconds < 0.1 else 0}f}"


def _run(name: str, inputs: Inputs, markdown: bool) -> Heat:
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
    peer = min(right - {"seqkit"}, key=lambda who: timings[who].seconds)
    return Heat(ours, peer, timings[peer].seconds, is_right="seqkit" in right)


if __name__ == "__main__":
    main()
