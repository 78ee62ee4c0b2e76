"""Draws an array of scores as coloured cells, for the heat map and the table."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.image import AxesImage

_NO_PATH = "0.85"
# More rows or columns than any figure has pixels would only cost memory.
_MOST_DRAWN = 2000
_SMALLEST_FONT, _LARGEST_FONT = 5, 10
_DIGIT_WIDTH = 0.64


def draw_cells(
    ax: "Axes", scores: NDArray[Any], *, minimize: bool, skip_diagonal: bool = False
) -> "AxesImage":
    """Darker is better, and a cell with no finite score is grey. Adds a colour bar.

    `skip_diagonal` takes the scale of a square table from its other cells, if they differ.
    """
    from matplotlib import colormaps
    from matplotlib.ticker import MaxNLocator

    rows, columns = scores.shape
    down, across = (math.ceil(count / _MOST_DRAWN) for count in scores.shape)
    drawn = np.ma.masked_invalid(scores[::down, ::across])
    scale = drawn.compressed()
    if skip_diagonal:
        others = drawn[~np.eye(len(drawn), dtype=bool)].compressed()
        scale = others if others.size and others.min() < others.max() else scale
    image = ax.imshow(
        drawn,
        cmap=colormaps["YlGnBu_r" if minimize else "YlGnBu"].with_extremes(bad=_NO_PATH),
        extent=(-0.5, drawn.shape[1] * across - 0.5, drawn.shape[0] * down - 0.5, -0.5),
        aspect="auto",
        interpolation="nearest",
    )
    ax.set_xlim(-0.5, columns - 0.5)
    ax.set_ylim(rows - 0.5, -0.5)
    if scale.size:
        image.set_clim(scale.min(), scale.max())
        below, above = int(drawn.min() < scale.min()), int(drawn.max() > scale.max())
        ax.figure.colorbar(
            image,
            ax=ax,
            label="cost" if minimize else "score",
            extend=("neither", "min", "max", "both")[below + 2 * above],
            ticks=MaxNLocator("auto", integer=not np.any(scale % 1), steps=[1, 2, 5, 10]),
            fraction=0.05,
            pad=0.03,
        )
    return image


def cell_size(ax: "Axes", shape: tuple[int, ...]) -> tuple[float, float]:
    """The height and width of a cell in points, as the axes now stand."""
    box, points = ax.get_window_extent(), 72 / ax.figure.dpi
    return box.height * points / shape[0], box.width * points / shape[1]


def write_numbers(ax: "Axes", image: "AxesImage", scores: NDArray[Any]) -> None:
    """Writes each finite score in its cell, if they all fit at a size that can be read."""
    figure = ax.figure.figure
    if (layout := figure.get_layout_engine()) is not None:
        layout.execute(figure)  # The labels take their room from the cells.
    height, width = cell_size(ax, scores.shape)
    if min(height, width) < 2 * _SMALLEST_FONT:
        return
    finite = zip(*np.nonzero(np.isfinite(scores)), strict=True)
    texts = {place: number_text(scores[place].item()) for place in finite}
    longest = max(map(len, texts.values()), default=1)
    size = min(_LARGEST_FONT, height / 2, 0.9 * width / (_DIGIT_WIDTH * longest))
    if size < _SMALLEST_FONT:
        return
    for (i, j), text in texts.items():
        red, green, blue, _ = image.cmap(image.norm(scores[i, j]))
        ink = "black" if 0.3 * red + 0.59 * green + 0.11 * blue > 0.5 else "white"
        ax.text(j, i, text, color=ink, fontsize=size, ha="center", va="center", in_layout=False)


def number_text(score: float) -> str:
    """Whole numbers in full, and others to four figures or one decimal place."""
    if score % 1 == 0 and abs(score) < 2**63:
        return str(int(score))
    return f"{score:.1f}" if 100 <= abs(score) < 2**63 else f"{score:.4g}"
