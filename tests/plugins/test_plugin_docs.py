"""The examples of docs/plugins.md run, and the plugins that it shows pass their checks."""

import re
from functools import partial
from pathlib import Path

PAGE = Path(__file__).resolve().parents[2] / "docs" / "plugins.md"


def test_the_page_runs():
    names = {}
    exec("\n".join(re.findall(r"```python\n(.*?)```", PAGE.read_text("utf-8"), re.DOTALL)), names)
    for check in ("check_aligner", "check_scorer"):
        names[check] = partial(names[check], examples=100)
    names["test_ungapped"]()
    names["test_vowels"]()
