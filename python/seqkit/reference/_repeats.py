"""Repeats, read off the diagonals of the comparison matrix."""

from collections.abc import Hashable, Mapping, Sequence

Letters = Sequence[Hashable]


def comparison_matrix(a: Letters, b: Letters) -> list[list[bool]]:
    """Whether `a[i]` equals `b[j]`, for every `i` and `j`."""
    return [[x == y for y in b] for x in a]


def find_repeats(
    a: Letters, b: Letters | None = None, *, min_length: int = 20
) -> list[tuple[int, int, int]]:
    """Every maximal `(i, j, n)` with `a[i:i + n] == b[j:j + n]`. Within `a`, those with i < j."""
    if b is None:
        return [(i, j, n) for i, j, n in find_repeats(a, a, min_length=min_length) if i < j]
    same = comparison_matrix(a, b)
    runs = []
    for i in range(len(a)):
        for j in range(len(b)):
            if i and j and same[i - 1][j - 1]:
                continue
            n = 0
            while i + n < len(a) and j + n < len(b) and same[i + n][j + n]:
                n += 1
            if n >= min_length:
                runs.append((i, j, n))
    return runs


def find_inverted_repeats(
    a: Sequence[str],
    b: Sequence[str] | None = None,
    *,
    complement: Mapping[str, str],
    min_length: int = 20,
) -> list[tuple[int, int, int]]:
    """The same with `b[j:j + n]` reverse-complemented. Within `a`, those with i <= j."""
    opposite = [complement[letter] for letter in reversed(a if b is None else b)]
    runs = find_repeats(a, opposite, min_length=min_length)
    forward = sorted((i, len(opposite) - j - n, n) for i, j, n in runs)
    return [(i, j, n) for i, j, n in forward if b is not None or i <= j]
