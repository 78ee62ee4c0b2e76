"""Plots, drawn with matplotlib (the `plot` extra). Each takes `ax=` and returns the `Axes`."""

from ._dotplot import dotplot
from ._heatmap import heatmap
from ._table import table

__all__ = ["dotplot", "heatmap", "table"]
