"""Judges that use no dynamic programming: they only add up paths."""

import itertools
import re
from dataclasses import replace

import pytest

from seqkit.reference import Path

_OTHER_END = {"start": "end", "end": "start"}


def check_path(case, path):
    """Assert that the path is allowed, is labelled rightly and adds up to its score."""
    runs = [(int(length), step) for length, step in re.findall(r"([1-9]\d*)([=XID])", path.cigar)]
    steps = "".join(step * length for length, step in runs)
    assert _cigar(steps) == path.cigar

    cells = _cells(path.query_start, path.target_start, steps)
    assert cells[-1] == (path.query_end, path.target_end)
    assert _may_start(case, *cells[0])
    assert _may_end(case, *cells[-1])
    if steps or case.mode != "local":
        assert all(_allowed(case, i, j) for i, j in cells)
    else:
        assert cells == [(0, 0)]
    assert path.touches_band == _touches_band(case, cells)

    for (i, j), step in zip(cells, steps, strict=False):
        if step in "=X":
            assert (step == "=") == case.scheme.same(case.query[i], case.target[j])

    total = case.scheme.sign * _gain(case, cells, steps)
    if case.scheme.adds_exactly:
        assert path.score == type(path.score)(total)
    else:
        assert path.score == pytest.approx(float(total), rel=1e-9, abs=1e-9)


def brute_force(case):
    """The answer by listing every path, for sequences of a few letters."""
    if case.gaps == "right":
        return _brute_force_mirrored(case)
    starts = itertools.product(range(len(case.query) + 1), range(len(case.target) + 1))
    ranked = [
        (-_gain(case, cells, steps), cells[-1][::-1], _preference(case, steps), cells, steps)
        for start in starts
        if _may_start(case, *start)
        for cells, steps in _paths(case, [start], "")
    ]
    best = min(ranked, default=None)
    if case.mode == "local" and (best is None or best[0] == 0):
        return Path(0, "", 0, 0, 0, 0, False)
    if best is None:
        return None
    loss, _, _, cells, steps = best
    (query_start, target_start), (query_end, target_end) = cells[0], cells[-1]
    score, touches = float(-loss * case.scheme.sign), _touches_band(case, cells)
    return Path(score, _cigar(steps), query_start, query_end, target_start, target_end, touches)


def _brute_force_mirrored(case):
    m, n, (lo, hi) = len(case.query), len(case.target), case.diagonals
    free = [f"{side}_{_OTHER_END[end]}" for side, end in (name.split("_") for name in case.free)]
    mirrored = replace(
        case,
        query=case.query[::-1],
        target=case.target[::-1],
        mode="local" if case.mode == "local" else "global",
        free_ends=tuple(free),
        band=(n - m - hi, n - m - lo),
        gaps="left",
    )
    path = brute_force(mirrored)
    if path is None or (case.mode == "local" and not path.cigar):
        return path
    cigar = "".join(reversed(re.findall(r"\d+\D", path.cigar)))
    ranges = m - path.query_end, m - path.query_start, n - path.target_end, n - path.target_start
    return Path(path.score, cigar, *ranges, path.touches_band)


def _preference(case, steps):
    """The tie rule as a sort key on the steps, last first.

    Stopping comes first, then a pair of letters, then I, then D. But a gap is left as soon as
    possible, so a second I that saves an opening penalty comes last of all.
    """
    affine = case.scheme.gap_cost(0) > 0
    backwards = steps[::-1]
    return [
        3 if affine and step == later == "I" else {"=": 0, "X": 0, "I": 1, "D": 2}[step]
        for step, later in zip(backwards, " " + backwards, strict=False)
    ]


def _paths(case, cells, steps):
    i, j = cells[-1]
    if not _allowed(case, i, j):
        return
    if _may_end(case, i, j):
        yield cells, steps
    if i < len(case.query) and j < len(case.target):
        pair = "=" if case.scheme.same(case.query[i], case.target[j]) else "X"
        yield from _paths(case, [*cells, (i + 1, j + 1)], steps + pair)
    yield from _paths(case, [*cells, (i + 1, j)], steps + "I")
    yield from _paths(case, [*cells, (i, j + 1)], steps + "D")


def _cells(i, j, steps):
    cells = [(i, j)]
    for step in steps:
        i, j = i + (step != "D"), j + (step != "I")
        cells.append((i, j))
    return cells


def _gain(case, cells, steps):
    pairs = (cell for cell, step in zip(cells, steps, strict=False) if step in "=X")
    gained = sum(case.scheme.gain(case.query[i], case.target[j]) for i, j in pairs)
    return gained - sum(case.scheme.gap_cost(len(gap)) for gap in re.findall("I+|D+", steps))


def _cigar(steps):
    return "".join(f"{len(list(run))}{step}" for step, run in itertools.groupby(steps))


def _allowed(case, i, j):
    lo, hi = case.diagonals
    return 0 <= i <= len(case.query) and 0 <= j <= len(case.target) and lo <= j - i <= hi


def _may_start(case, i, j):
    return _may_skip(case, "start", i, j)


def _may_end(case, i, j):
    return _may_skip(case, "end", len(case.query) - i, len(case.target) - j)


def _may_skip(case, end, query_letters, target_letters):
    if case.mode == "local" or query_letters == target_letters == 0:
        return True
    if query_letters and target_letters:
        return False
    return f"{'query' if query_letters else 'target'}_{end}" in case.free


def _touches_band(case, cells):
    lo, hi = case.diagonals
    edges = {lo} if lo > -len(case.query) else set()
    edges |= {hi} if hi < len(case.target) else set()
    return len(cells) > 1 and any(j - i in edges for i, j in cells)
