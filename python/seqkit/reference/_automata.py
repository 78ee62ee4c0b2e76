"""A deterministic automaton, the search automaton of a motif, and the suffix automaton."""

from collections.abc import Container, Iterable, Mapping, Sequence
from typing import Any


def dfa_accepts(
    transitions: Mapping[tuple[Any, Any], Any],
    sequence: Iterable[Any],
    *,
    start: Any,
    accepting: Container[Any],
) -> bool:
    """Whether the letters lead from `start` to an accepting state."""
    state = start
    for letter in sequence:
        if (state, letter) not in transitions:
            return False
        state = transitions[state, letter]
    return state in accepting


class MotifAutomaton:
    """Its state is the length of the longest prefix of the motif that the stream ends with."""

    def __init__(self, motif: Sequence[Any]) -> None:
        self.motif = tuple(motif)
        self.matched = self.position = 0

    def step(self, state: int, letter: Any) -> int:
        read = (*self.motif[:state], letter)
        return max(n for n in range(len(read) + 1) if read[len(read) - n :] == self.motif[:n])

    def feed(self, piece: Iterable[Any]) -> list[int]:
        """The start in the stream of each occurrence that ends in `piece`."""
        starts = []
        for letter in piece:
            self.matched = self.step(self.matched, letter)
            self.position += 1
            if self.matched == len(self.motif):
                starts.append(self.position - len(self.motif))
        return starts


class SuffixAutomaton:
    """By its definition: the state of a substring is the set of places where it ends."""

    def __init__(self, sequence: Sequence[Any]) -> None:
        self.length = len(sequence)
        self.start = frozenset(range(self.length + 1))
        self.transitions: dict[frozenset[int], dict[Any, frozenset[int]]] = {}
        waiting = [self.start]
        while waiting:
            state = waiting.pop()
            if state not in self.transitions:
                ends: dict[Any, list[int]] = {}
                for end in state - {self.length}:
                    ends.setdefault(sequence[end], []).append(end + 1)
                self.transitions[state] = {letter: frozenset(ends[letter]) for letter in ends}
                waiting += self.transitions[state].values()

    def ends(self, pattern: Iterable[Any]) -> frozenset[int]:
        state = self.start
        for letter in pattern:
            state = self.transitions.get(state, {}).get(letter, frozenset())
        return state

    def __contains__(self, pattern: Iterable[Any]) -> bool:
        return bool(self.ends(pattern))

    def is_suffix(self, pattern: Iterable[Any]) -> bool:
        return self.length in self.ends(pattern)

    def count(self, pattern: Iterable[Any]) -> int:
        return len(self.ends(pattern))

    def longest_common_substring(self, other: Sequence[Any]) -> tuple[int, int, int]:
        """Its start here, its start in `other` and its length; the first in `other`, then here."""
        best, length = (0, 0, 0), 1
        for start in range(len(other)):
            while start + length <= len(other) and (ends := self.ends(other[start:][:length])):
                best, length = (min(ends) - length, start, length), length + 1
        return best
