"""The dynamic-programming table, with its band and its path."""

import re
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from seqkit._align.aligner import Aligner, checked_aligner
from seqkit._alignment.strand import along_target
from seqkit._base.errors import NoAlignmentError, muted
from seqkit._core import Alignment
from seqkit._scoring.profile import Profile
from seqkit._sequence.plain import Plain, letters_of, plain
from seqkit._sequence.strands import other_strand

from ._axes import axis_name, check_axes, new_axes
from ._cells import cell_size, draw_cells, number_text, write_numbers

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis

_PATH_COLOUR = "#D55E00"
_SMALLEST_CELL_FOR_LETTERS = 8


def table(aligner: Aligner, query: object, target: object, *, ax: "Axes | None" = None) -> "Axes":
    """Draws `aligner.table(query, target)`, the edges of the band and the path of `align`.

    The query runs downwards and the target across. Letters and numbers appear where they fit.

    Args:
        ax: The matplotlib axes to draw on, instead of those of a new figure.
    """
    check_axes(ax)
    checked_aligner(aligner)
    minimize = aligner.scorer.minimize
    scores = aligner.table(query, target)
    down = query._shown(minimize=minimize) if isinstance(query, Profile) else plain(query, "query")
    if aligner.settings.strand == "reverse":
        down = other_strand(down, "query")
    try:
        with muted():
            alignment = along_target(aligner.align(query, target))
    except NoAlignmentError:
        alignment = None

    if ax is None:
        cell = min(0.5, 7 / max(scores.shape))
        height, width = (max(cell * count, 1.5) for count in scores.shape)
        ax = new_axes(width + 1.4, height + 0.9)
    image = draw_cells(ax, scores, minimize=minimize)
    height, width = cell_size(ax, scores.shape)
    _mark(ax.yaxis, down, height)
    _mark(ax.xaxis, plain(target, "target"), width)
    ax.xaxis.tick_top()
    ax.xaxis.set_label_position("top")
    ax.set_ylabel(axis_name(query, "query"), parse_math=False)
    ax.set_xlabel(axis_name(target, "target"), parse_math=False)
    write_numbers(ax, image, scores)

    if aligner.settings.band is not None:
        _draw_band(ax, aligner.settings.band, scores.shape)
    outcome = "no alignment"
    if alignment is not None:
        _draw_path(ax, _cells_of(alignment), boxed=min(height, width) >= _SMALLEST_CELL_FOR_LETTERS)
        outcome = f"{'cost' if minimize else 'score'} {number_text(alignment.score)}"
    ax.set_title(f"{aligner.settings.mode.capitalize()}, {outcome}", loc="left", fontsize="medium")
    return ax


def _mark(axis: "Axis", sequence: Plain, cell: float) -> None:
    """Puts each letter by the row or column that consumes it if they fit, and else positions."""
    from matplotlib.ticker import MaxNLocator

    if cell < _SMALLEST_CELL_FOR_LETTERS:
        axis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
        return
    labels = [str(letter) for letter in letters_of(sequence)]
    upright = axis is axis.axes.yaxis or all(len(label) <= 1 for label in labels)
    axis.set_ticks(
        range(1, len(labels) + 1),
        labels,
        fontsize=min(11, 0.8 * cell),
        rotation=0 if upright else 90,
        parse_math=False,
    )
    axis.set_tick_params(length=0)


def _draw_band(ax: "Axes", band: tuple[int, int], shape: tuple[int, ...]) -> None:
    """Two staircases, along the outer sides of the band's first and last diagonals."""
    rows = np.arange(shape[0]).repeat(2)
    y = rows + np.tile([-0.5, 0.5], shape[0])
    for diagonal, side in zip(band, (-0.5, 0.5), strict=True):
        if -shape[0] < diagonal < shape[1]:
            ax.plot(rows + diagonal + side, y, color="0.2", linewidth=0.8, gid="band")


def _cells_of(alignment: Alignment) -> NDArray[Any]:
    """The (j, i) of every cell on the path, from its start to its end."""
    runs = re.findall(r"(\d+)([=XID])", alignment.cigar)
    steps = [(op != "I", op != "D") for length, op in runs for _ in range(int(length))]
    return np.cumsum([(alignment.target_start, alignment.query_start), *steps], axis=0)


def _draw_path(ax: "Axes", cells: NDArray[Any], *, boxed: bool) -> None:
    """Frames the cells where they are large, since a line would strike out their numbers."""
    from matplotlib.collections import PolyCollection
    from matplotlib.patheffects import withStroke

    halo = [withStroke(linewidth=3.2, foreground="white")]
    if boxed:
        corners = 0.46 * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
        frames = PolyCollection(
            list(cells[:, None] + corners),
            facecolors="none",
            edgecolors=_PATH_COLOUR,
            linewidths=1.8,
            label="path",
            zorder=2.5,
        )
        ax.add_collection(frames, autolim=False)
    else:
        ax.plot(*cells.T, color=_PATH_COLOUR, linewidth=1.8, path_effects=halo, label="path")
