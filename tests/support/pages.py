"""The README and the manual, as text and as code blocks."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [
    ROOT / "README.md",
    *sorted(ROOT.glob("docs/*.md")),
    *sorted(ROOT.glob("examples/*/README.md")),
]
EVERY_PAGE = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))

_FENCE = re.compile(r"(?ms)^```(\w*)\n(.*?)^```$")


def code_blocks(page):
    """The language of each block, and its code behind blank lines that keep the line numbers."""
    text = page.read_text("utf-8")
    blocks = list(_FENCE.finditer(text))
    assert text.count("```") == 2 * len(blocks), "a code block is indented or not closed"
    return [(block[1], "\n" * text.count("\n", 0, block.start(2)) + block[2]) for block in blocks]


def prose(page):
    return _FENCE.sub("", page.read_text("utf-8"))
