"""Textbook versions of seqkit's algorithms in plain Python.

They are slow and short enough to check by eye. They import nothing from Rust or from the rest of
seqkit, so that the two can be tested against each other.
"""

from ._automata import MotifAutomaton, SuffixAutomaton, dfa_accepts
from ._find import Occurrence, find, find_automaton, find_kmp, find_naive
from ._general import GapCost, Optima
from ._gotoh import Path, align, score
from ._repeats import comparison_matrix, find_inverted_repeats, find_repeats
from ._text import edit_distance, lcs, lcs_length

__all__ = [
    "GapCost",
    "MotifAutomaton",
    "Occurrence",
    "Optima",
    "Path",
    "SuffixAutomaton",
    "align",
    "comparison_matrix",
    "dfa_accepts",
    "edit_distance",
    "find",
    "find_automaton",
    "find_inverted_repeats",
    "find_kmp",
    "find_naive",
    "find_repeats",
    "lcs",
    "lcs_length",
    "score",
]
