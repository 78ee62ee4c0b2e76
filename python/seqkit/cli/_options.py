"""The options that every aligning command shares, so that all spell them the same."""

import dataclasses
import functools
import inspect
import re
from collections.abc import Callable
from typing import Any

import click

from seqkit import Aligner, Scorer
from seqkit._registry import resolve_scorer


def _parse_band(
    _context: click.Context, _option: click.Parameter, text: str | None
) -> int | tuple[int, int] | None:
    if text is None:
        return None
    if re.fullmatch(r"\d+", text):
        return int(text)
    if limits := re.fullmatch(r"([-+]?\d+),([-+]?\d+)", text):
        return int(limits[1]), int(limits[2])
    raise click.BadParameter(f"give a width such as 3 or two diagonals such as -2,10, not {text!r}")


def _parse_names(
    _context: click.Context, _option: click.Parameter, text: str | None
) -> list[str] | None:
    return None if text is None else text.split(",")


def _parse_number(
    _context: click.Context, _option: click.Parameter, text: str | None
) -> float | None:
    if text is None:
        return None
    try:
        # An integer stays one, so that the scores are printed as integers.
        return int(text) if re.fullmatch(r"[-+]?\d+", text) else float(text)
    except ValueError:
        raise click.BadParameter(f"give a number such as 11 or 0.5, not {text!r}") from None


# Keyed by the argument of `_scorer` that each sets.
_SCORER_OPTIONS = {
    "scorer": click.option(
        "--scorer",
        metavar="NAME",
        help="dna, dna-iupac, dna-transitions, protein, edit, nw-cost, emboss-dna, emboss-protein "
        "or a plugin's scorer.  [default: dna]",
    ),
    "matrix": click.option(
        "--matrix",
        metavar="NAME|FILE",
        help="A substitution matrix, such as PAM250. Give gap costs with it, or a --scorer to "
        "take them from.",
    ),
    "gap_open": click.option(
        "--gap-open", metavar="COST", callback=_parse_number, help="Charged once for each gap."
    ),
    "gap_extend": click.option(
        "--gap-extend",
        metavar="COST",
        callback=_parse_number,
        help="Charged for every letter of a gap, the first too.",
    ),
}

# Keyed by the argument of Aligner that each sets. Aligner checks the values, so plugin names work.
_ALIGNER_OPTIONS = {
    "mode": click.option(
        "--mode", metavar="MODE", default="global", help="global, local, prefix, infix or overlap."
    ),
    "free_ends": click.option(
        "--free-ends",
        metavar="END,...",
        callback=_parse_names,
        help="In global mode, ends that may stay unaligned for free: any of query_start, "
        "query_end, target_start and target_end.",
    ),
    "band": click.option(
        "--band",
        metavar="D|LO,HI",
        callback=_parse_band,
        help="Keep within D of the main diagonal, or between the diagonals LO and HI.",
    ),
    "gaps": click.option(
        "--gaps", metavar="SIDE", default="left", help="Where gaps go on a tie: left or right."
    ),
    "backend": click.option(
        "--backend", metavar="NAME", default="auto", help="auto, rust, python or a plugin's."
    ),
    "threads": click.option(
        "--threads",
        metavar="N",
        type=click.IntRange(min=1),
        help="The most threads to use.  [default: one for each CPU]",
    ),
    "max_memory": click.option(
        "--max-memory",
        metavar="BYTES",
        type=click.IntRange(min=1),
        default=inspect.signature(Aligner).parameters["max_memory"].default,
        help="Refuse an alignment that needs more memory than this.",
    ),
}


def _scorer(scorer: str | None, matrix: str | None, **gap_costs: float | None) -> Scorer:
    changes: dict[str, Any] = {name: cost for name, cost in gap_costs.items() if cost is not None}
    if scorer is None and matrix is not None:
        # The default scorer's gap costs are for DNA, and would quietly misfit other matrices.
        if not changes:
            raise click.UsageError(
                "--matrix needs gap costs: give --gap-open and --gap-extend, or a --scorer to "
                "take them from"
            )
        return Scorer(matrix=matrix, **changes)
    if matrix is not None:
        changes.update(matrix=matrix, match=None, mismatch=None, function=None)
    named = resolve_scorer("dna" if scorer is None else scorer)
    return dataclasses.replace(named, **changes) if changes else named


def aligner_options(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the shared options, which reach it as one `aligner` argument."""

    @functools.wraps(command)
    def with_aligner(**arguments: Any) -> None:
        scorer = _scorer(**{name: arguments.pop(name) for name in _SCORER_OPTIONS})
        settings = {name: arguments.pop(name) for name in _ALIGNER_OPTIONS}
        command(aligner=Aligner(scorer, **settings), **arguments)

    decorated: Callable[..., None] = with_aligner
    for option in reversed((_SCORER_OPTIONS | _ALIGNER_OPTIONS).values()):
        decorated = option(decorated)
    return decorated
