"""Finite automata to hold, run and draw."""

from ._dfa import Dfa
from ._motif import MotifAutomaton
from ._suffix import CommonSubstring, SuffixAutomaton

__all__ = ["CommonSubstring", "Dfa", "MotifAutomaton", "SuffixAutomaton"]
