"""The standings as a bar chart."""

from collections.abc import Sequence
from pathlib import Path

from matplotlib.figure import Figure

import seqkit

from .standings import Standing, as_ratio

_TICKS = (1, 2, 3, 5, 10, 20, 50, 100, 200)


def save_chart(standings: Sequence[Standing], path: Path) -> None:
    """Each bar is the median over the seeds, and its whisker spans them all."""
    standings = sorted(standings, key=lambda standing: standing.typical.ratio)
    figure = Figure(figsize=(7.5, 1 + 0.27 * len(standings)), layout="constrained")
    axes = figure.subplots()
    for row, standing in enumerate(standings):
        ratio = standing.typical.ratio
        axes.barh(row, ratio - 1, left=1, height=0.65, color="#2a6f97" if ratio > 1 else "#c1440e")
        axes.plot([standing.lowest, standing.highest], [row, row], color="black", linewidth=1)
        label = f"{as_ratio(ratio)} {standing.typical.peer}"
        axes.text(max(standing.highest, 1) * 1.06, row, label, va="center", fontsize=9)
    axes.set_xscale("log")
    axes.set_xticks(_TICKS, [f"{tick}x" for tick in _TICKS])
    axes.minorticks_off()
    axes.set_xlim(
        min(1, 0.9 * min(standing.lowest for standing in standings) + 0.1),
        4 * max(standing.highest for standing in standings),
    )
    axes.set_yticks(range(len(standings)), [standing.name for standing in standings])
    axes.margins(y=0.01)
    axes.set_xlabel(f"times as fast as the fastest exact peer (one thread, {seqkit.simd_level()})")
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(path, dpi=130)
