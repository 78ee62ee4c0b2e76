"""Batches in their process: CPUs, forks and Ctrl-C."""

import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from seqkit import Aligner, Database
from seqkit._base.cpus import cpu_quota, usable_cpus
from support.batches import ragged

# Only keeps a broken build from hanging the suite.
PATIENCE = 30


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="needs CPU affinity")
def test_the_default_threads_follow_the_affinity_mask():
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(allowed)})
    try:
        assert usable_cpus() == 1
    finally:
        os.sched_setaffinity(0, allowed)


@pytest.mark.parametrize(
    ("files", "quota"),
    [
        ({}, None),
        ({"cpu.max": "max 100000"}, None),
        ({"cpu.max": "150000 100000"}, 2),
        ({"a/cpu.max": "300000 100000", "a/b/cpu.max": "800000 100000"}, 3),
        ({"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, None),
        ({"cpu/cpu.cfs_quota_us": "50000", "cpu/cpu.cfs_period_us": "100000"}, 1),
    ],
)
def test_a_containers_quota_is_read(tmp_path, files, quota):
    for name, text in {**files, "membership": "0::/a/b"}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert cpu_quota(str(tmp_path), str(tmp_path / "membership")) == quota


@pytest.mark.filterwarnings("ignore::seqkit.SeqkitWarning")
def test_threads_can_share_a_database_between_scorers():
    database = Database(ragged(200, 100))
    aligners = [Aligner("dna"), Aligner("protein")] * 8
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda aligner: aligner.search("ACGT" * 20, database), aligners))
    assert found == [aligner.search("ACGT" * 20, list(database)) for aligner in aligners]


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_forked_child_runs_batches_after_its_parent():
    program = f"""
import os, signal, seqkit
aligner = seqkit.Aligner(threads=2)
sequences = seqkit.Database("ACGGT" * length for length in range(150))
table = aligner.score_matrix(sequences)
if os.fork() == 0:
    signal.alarm({PATIENCE})
    os._exit(7 if (aligner.score_matrix(sequences) == table).all() else 1)
print(os.waitstatus_to_exitcode(os.wait()[1]))
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "7\n"


# Uninterrupted, each of these would take minutes at the least.
@pytest.mark.parametrize(
    ("threads", "call"),
    [
        (1, "score(a, b)"),
        (2, "score_pairs([a], [b])"),
        (1, "score_matrix([a[:9000]] * 2000, [b[:9000]] * 2000)"),
        (2, "align_pairs([a[:20000]] * 9000, [b[:20000]] * 9000)"),
        (2, "search(a, [b[:50000]] * 200)"),
    ],
)
def test_ctrl_c_stops_a_long_call(threads, call):
    program = f"""
import signal, seqkit
signal.signal(signal.SIGINT, signal.default_int_handler)
aligner = seqkit.Aligner(mode="local", threads={threads})
a, b = "ACGGT" * 10**6, "ACT" * 10**6
aligner.score_pairs(["A"], ["A"])
try:
    print("started", flush=True)
    aligner.{call}
except KeyboardInterrupt:
    print("stopped", aligner.score_pairs(["AC"], ["AC"]))
"""
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE) as process:
        try:
            assert process.stdout.readline() == b"started\n"
            time.sleep(0.3)  # Lets the call get into the kernels.
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=PATIENCE)[0] == b"stopped [4]\n"
        finally:
            process.kill()
