"""Related pairs against the unpruned kernel, and searches with an index against the full table."""

from functools import partial
from random import Random
from typing import Any

import seqkit
from seqkit import _core

from . import inputs
from .forcing import aligner, searched
from .tally import Tally

# The longest sequence, and how often. The unpruned table of the longest takes seconds.
_LONG_SIZES = {6_000: 80, 20_000: 18, 100_000: 2}
_BOUNDED = (
    "anchored",
    "windows",
    "wavefront",
    "pruned-difference",
    "pruned-absolute",
    "pruned-bits",
)
_UNEVEN_ENDS = {
    "query_start": seqkit.Gap(open=7, extend=1),
    "target_end": seqkit.Gap(open=1, extend=3),
}
_SCORERS: list[dict[str, Any]] = [
    {"match": 0, "mismatch": 1, "gap_extend": 1, "minimize": True},
    {"match": 0, "mismatch": -4, "gap_open": 6, "gap_extend": 2},
    {"match": 2, "mismatch": -4, "gap_open": 4, "gap_extend": 2},
    {"match": 1, "mismatch": -4, "gap_open": 6, "gap_extend": 1},
    {"match": 2, "mismatch": -4, "gap_open": (4, 24), "gap_extend": (2, 1)},
    {"match": 2, "mismatch": -3, "gap_open": 5, "gap_extend": 2, "end_gaps": seqkit.Gap(extend=1)},
    {"match": 2, "mismatch": -3, "gap_open": 2, "gap_extend": 1, "end_gaps": _UNEVEN_ENDS},
    {"matrix": "EDNAFULL", "gap_open": 9, "gap_extend": 1},
]


def check_long_pair(rng: Random, tally: Tally) -> None:
    (longest,) = rng.choices(list(_LONG_SIZES), list(_LONG_SIZES.values()))
    target = _genome(rng, rng.randint(longest // 3, longest))
    query = _relative(
        rng, target, rng.choice((len(target), len(target), len(target) // 2, len(target) // 20))
    )
    pair = rng.choice(((query, target), (target, query)))
    scorer, options = rng.choice(_SCORERS), inputs.options(rng, longest)
    if "end_gaps" in scorer:  # In a band they would leave the vector kernels.
        options.pop("band", None)
    unpruned = {"kernel": "strip-absolute"}
    expected = aligner(scorer, options, unpruned).single(*pair)
    ways: list[dict[str, Any]] = [{}, {"cutoff": expected[1]}]
    for more in ways:
        keywords = scorer, options | more, dict[str, Any]()
        call = partial("aligner{!r}.single{!r}".format, keywords, pair)
        tally.compare(
            f"long pairs, up to {longest:,}", aligner(*keywords).single(*pair), expected, call
        )
    tally.inputs += 1


def check_tempting_pairs(rng: Random, tally: Tally) -> None:
    """Each bound by force and in small blocks, on pairs short enough to come by the million."""
    scorer, options = rng.choice(_SCORERS), inputs.options(rng, 400)
    reference = aligner(scorer, options, {"kernel": "strip-absolute"})
    ways = [aligner(scorer, options, {"kernel": kernel, "tile_steps": 16}) for kernel in _BOUNDED]
    # In the lowest strips, pairs this short are pruned to the score along their diagonal.
    planned = [aligner(scorer, options, {"simd": level}) for level in _core.simd_levels()[:2]]
    for _ in range(10):
        target = _genome(rng, rng.randint(30, 400))
        query = _relative(rng, target, rng.choice((len(target), len(target), len(target) // 3)))
        pair = rng.choice(((query, target), (target, query)))
        expected = reference.single(*pair)
        for way in ways + planned:
            kernel = way.engine.explain(*pair)["kernel"]
            if kernel == way.forced.get("kernel") or (way in planned and "pruned" in kernel):
                call = partial("aligner{!r}.single{!r}".format, (scorer, options, way.forced), pair)
                tally.compare(
                    f"tempting: {way.forced.get('kernel', 'diagonal')}",
                    way.single(*pair),
                    expected,
                    call,
                )
        tally.inputs += 1


def check_search(rng: Random, tally: Tally) -> None:
    scorer = rng.choice(_SCORERS)
    options: dict[str, Any] = {
        "strand": rng.choice(("forward", "both")),
        "gaps": rng.choice(("left", "right")),
        "threads": 1,
    }
    targets: list[str] | None
    if scorer.get("match") == 0 and rng.random() < 0.5:
        seeds = [inputs.sequence(rng, "ACGT", rng.randint(1, 16)) for _ in range(12)]
        queries, targets = (
            [inputs.edited(rng, "ACGT", rng.choice(seeds), rng.randint(0, 1)) for _ in range(60)],
            None,
        )
        options["cutoff"] = rng.randint(0, 3) * (1 if scorer.get("minimize") else -4)
    else:
        targets = [_genome(rng, rng.randint(50, 1500)) for _ in range(rng.randint(1, 3))]
        targets += targets[: rng.randint(0, 1)]
        queries = [_relative(rng, rng.choice(targets), rng.randint(10, 120)) for _ in range(20)]
        options["mode"] = rng.choice(
            ("infix",) if scorer.get("match") == 0 else ("local", "infix", "overlap")
        )
        near = seqkit.score(queries[0], targets[0], seqkit.Scorer(**scorer), **options)
        options["cutoff"] = rng.choice((None, near))
    top = rng.choice((1, 2, None))
    expected = searched(scorer, options, "strip-absolute", queries, targets, top)
    arguments = scorer, options, "windows", queries, targets, top
    way = "search: neighbours" if targets is None else "search: k-mer index"
    tally.compare(
        way, searched(*arguments), expected, partial("searched{!r}".format, arguments), len(queries)
    )
    tally.inputs += len(queries)


def _genome(rng: Random, size: int) -> str:
    """Random letters with copies of earlier parts, tandem repeats and runs of N."""
    made = "".join(rng.choices("ACGT", k=size))
    for _ in range(rng.randint(0, 4)):
        at, source, length = rng.randrange(size), rng.randrange(size), rng.randint(1, size // 6)
        copy = made[source : source + length]
        part = rng.choice(
            (copy, seqkit.reverse_complement(copy), copy[:5] * (length // 15), "N" * (length // 4))
        )
        made = made[:at] + part + made[at + len(part) :]
    return made


def _relative(rng: Random, text: str, size: int) -> str:
    """A part with errors, and perhaps with swapped blocks, a long gap or foreign ends."""
    start = rng.randint(0, max(0, len(text) - size))
    letters = list(text[start : start + size])
    for at in rng.sample(
        range(len(letters)), int(len(letters) * rng.choice((0, 0.002, 0.02, 0.06, 0.15)))
    ):
        letters[at] = "".join(rng.choices("ACGT", k=rng.choice((0, 1, 1, 1, 2))))
    part = "".join(letters)
    a, b, c = sorted(rng.randint(0, len(part)) for _ in range(3))
    foreign = "".join(rng.choices("ACGT", k=rng.randint(0, size // 8)))
    swapped = part[:a] + part[b:c] + part[a:b] + part[c:]
    return rng.choice(
        (part, part, swapped, part[:b] + part[b + len(foreign) :], foreign + part, part + foreign)
    )
