"""Comparing sequences letter by letter: repeats and the comparison matrix."""
