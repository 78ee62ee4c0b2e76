"""Memory under many calls, and the cheaper probes of the limits."""

import subprocess
import sys
from pathlib import Path

import pytest

from stress.starve.jobs import JOBS

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc and sets rlimits")

ROOT = Path(__file__).resolve().parents[2]


def run(*arguments):
    """In a new process, which has no threads to fork and no freed memory to hide a leak in."""
    done = subprocess.run([sys.executable, *arguments], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_many_calls_take_no_more_memory():
    assert "200,000 calls" in run("-m", "stress.calls", "--calls", "200000")


def test_a_leak_of_one_argument_a_call_would_show():
    program = "from stress.calls import *; print(growth([[].append], 20_000) > MOST_GROWTH)"
    assert run("-c", program) == "True\n"


@pytest.mark.parametrize(
    "words",
    [
        "past: hits with edits",
        "within: threads",
        "within: automaton",
        "within: tokens with edits",
        "starved: a long count",
        "starved: a long motif",
        "starved: a long lcs",
        "starved: many alignments",
        "interrupted:",
    ],
)
def test_probes_end_as_they_should(words):
    assert f"ok     {words}" in run("-m", "stress.limits", words)


def test_memory_may_run_out_at_any_allocation():
    assert len(run("-m", "stress.starve").splitlines()) == len(JOBS)


def test_the_caps_bite():
    program = """
from stress.limits.capped import run_capped
for job in (lambda: len(bytearray(2**27)), lambda: sum(range(10**12))):
    print(run_capped(job, mebibytes=64, seconds=1).ending)
"""
    assert run("-c", program).splitlines() == ["MemoryError: ", "ended by SIGXCPU"]
