"""What the page's script reads: the sequences, the scores and every alignment."""

import base64
import json
import math
import zlib
from collections.abc import Sequence
from typing import Any

from seqkit._align.aligner import Aligner
from seqkit._alignment.identity import Basis
from seqkit._alignment.strand import along_target
from seqkit._base.errors import muted
from seqkit._batch.progress import Progress, reporting
from seqkit._batch.scores import Scores
from seqkit._core import Alignment
from seqkit._io import Record


def page_data(
    aligner: Aligner, records: Sequence[Record], scores: Scores, progress: Progress, over: Basis
) -> dict[str, Any]:
    """Both triangles are aligned: even where scores are symmetric, ties fall differently."""
    integers = not aligner.scorer._substitution.units.floats
    rows: list[dict[str, Any]] = []
    similar: set[str] = set()
    with reporting(progress, len(records) ** 2) as report:
        for record, row in zip(records, scores, strict=True):
            with muted():
                found = list(aligner.align_pairs([record] * len(records), records))
            similar.update(*map(_conservative_pairs, filter(None, found)))
            rows.append(
                {
                    "id": record.id,
                    "description": record.description,
                    "sequence": record.sequence,
                    "scores": [_score_text(score, integers) for score in row.tolist()],
                    "identities": [
                        0 if a is None else round(100 * a.identity_over(over), 1) for a in found
                    ],
                    "paths": _packed_paths(found),
                }
            )
            if report:
                report(len(rows) * len(records))
    return {
        "minimize": aligner.scorer.minimize,
        "over": over,
        "similar": sorted(similar),
        "rows": rows,
    }


def _conservative_pairs(found: Alignment) -> set[str]:
    """The different letters in it that gain, as two characters."""
    scorer = found._scorer
    if scorer is None or not found.mismatches:
        return set()
    return {
        f"{a}{b}"
        for a, b in along_target(found)._pair_counts()
        if a != b and scorer.is_positive(a, b)
    }


def _score_text(score: float, integers: bool) -> str | None:
    """Text, because JavaScript would round a large integer. `None` where there is no path."""
    if not math.isfinite(score):
        return None
    return str(int(score) if integers else score)


def _other_strand(found: Alignment) -> list[object]:
    """The query as it reads along the target, if that differs."""
    return [along_target(found).query] if found.strand == "-" else []


def _packed_paths(row: list[Alignment | None]) -> str:
    """Each row is compressed apart, so that the browser unpacks only the one it shows."""
    paths = [
        a
        and (
            along_target(a).query_start,
            a.target_start,
            a.cigar,
            int(a.touches_band),
            *_other_strand(a),
        )
        for a in row
    ]
    text = json.dumps(paths, separators=(",", ":"))
    # The default level takes three times as long to save under a tenth.
    return base64.b64encode(zlib.compress(text.encode(), level=4)).decode()
