"""The public names, signatures, hooks and commands are those in `public_api.txt`."""

import difflib
import os
import subprocess
import sys
from pathlib import Path

TESTS = Path(__file__).parent


def test_the_public_surface_is_the_pinned_one():
    command = [sys.executable, TESTS / "support" / "surface.py"]
    now = subprocess.check_output(command, env=os.environ | {"SEQKIT_NO_PLUGINS": "1"}, text=True)
    pinned = (TESTS / "public_api.txt").read_text("utf-8")
    lines = difflib.unified_diff(pinned.splitlines(), now.splitlines(), lineterm="")
    changes = "\n".join(lines)
    assert not changes, f"the public surface has changed; if on purpose, run `make api`\n{changes}"
