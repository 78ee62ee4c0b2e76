"""Edit distance (Wagner and Fischer 1974) and longest common subsequences."""

from collections.abc import Sequence
from typing import TypeVar

Letter = TypeVar("Letter")


def edit_distance(a: Sequence[Letter], b: Sequence[Letter]) -> int:
    """The fewest insertions, deletions and substitutions that turn `a` into `b`."""
    row = list(range(len(b) + 1))
    for i, x in enumerate(a, 1):
        above, row = row, [i]
        for j, y in enumerate(b, 1):
            row.append(min(above[j - 1] + (x != y), above[j] + 1, row[j - 1] + 1))
    return row[-1]


def lcs_length(a: Sequence[Letter], b: Sequence[Letter]) -> int:
    """The length of a longest common subsequence."""
    return _lcs_table(a, b)[-1][-1]


def lcs(a: Sequence[Letter], b: Sequence[Letter]) -> list[Letter]:
    """The letters of `a` in a longest common subsequence, chosen by the tie rule."""
    lengths = _lcs_table(a, b)
    i, j = len(a), len(b)
    kept = []
    while i and j:
        if a[i - 1] == b[j - 1]:
            kept.append(a[i - 1])
            i, j = i - 1, j - 1
        elif lengths[i - 1][j] == lengths[i][j]:
            i -= 1
        else:
            j -= 1
    return kept[::-1]


def _lcs_table(a: Sequence[Letter], b: Sequence[Letter]) -> list[list[int]]:
    """The answer for every prefix of `a` against every prefix of `b`."""
    table = [[0] * (len(b) + 1)]
    for x in a:
        above, row = table[-1], [0]
        for j, y in enumerate(b, 1):
            row.append(above[j - 1] + 1 if x == y else max(above[j], row[j - 1]))
        table.append(row)
    return table
