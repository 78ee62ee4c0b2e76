"""Whole alignments, too long for the Python reference, stay as earlier releases gave them."""

import json
from pathlib import Path

import pytest

from support.stored_alignments import SCORERS, digests

STORED = [json.loads(path.read_text()) for path in Path(__file__).parent.glob("*/alignments.json")]


@pytest.mark.parametrize("scorer", SCORERS)
@pytest.mark.filterwarnings("ignore::seqkit.SeqkitWarning")
def test_alignments_have_their_stored_digests(scorer):
    cases = [
        (name.removeprefix(f"{scorer}: "), stored.split())
        for release in STORED
        for name, stored in release.items()
        if name.startswith(f"{scorer}: ")
    ]
    assert cases
    changed = [
        f"{setting}: {call}"
        for setting, stored in cases
        for (call, found), expected in zip(digests(scorer, setting).items(), stored, strict=True)
        if found != expected
    ]
    assert changed == []
