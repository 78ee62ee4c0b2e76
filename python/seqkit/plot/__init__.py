"""Plots, drawn with matplotlib (the `plot` extra). Each takes `ax=` and returns the `Axes`."""

from ._dotplot import dotplot

__all__ = ["dotplot"]
