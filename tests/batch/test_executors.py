"""`executor=`: threads, processes and a Dask cluster on loopback."""

import multiprocessing
import os
import signal
import sys
import types
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest
from distributed import Client, LocalCluster, get_task_stream

import seqkit
from seqkit import Aligner, Database, Scorer
from support.batches import ragged

SEQUENCES = ragged(40, 200)


@pytest.fixture(scope="module")
def client():
    options = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": 50}
    # Even without a dashboard the scheduler serves HTTP, so pin that to loopback too.
    scheduler = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, scheduler_kwargs=scheduler, **options) as c,
        Client(c) as client,
    ):
        yield client


@pytest.fixture(scope="module", params=["threads", "processes", "dask"])
def executor(request):
    makers = {
        "threads": lambda: ThreadPoolExecutor(2),
        "processes": lambda: ProcessPoolExecutor(2, multiprocessing.get_context("spawn")),
        "dask": lambda: request.getfixturevalue("client").get_executor(),
    }
    with makers[request.param]() as executor:
        yield executor


class Recording(Executor):
    """Runs the first `eager` tiles at once, and never starts the rest."""

    _max_workers = 2

    def __init__(self, eager=10**9):
        self.eager, self.futures = eager, []

    def submit(self, function, *arguments):
        self.futures.append(future := Future())
        if len(self.futures) <= self.eager:
            future.set_result(function(*arguments))
        return future


@pytest.mark.parametrize("options", [{}, {"mode": "infix"}, {"scorer": "edit", "band": (-3, 40)}])
def test_results_are_those_of_one_process(executor, options):
    aligner = Aligner(**options)
    for targets in (None, Database(SEQUENCES[5:30]), []):
        table = aligner.score_matrix(SEQUENCES, targets, executor=executor)
        expected = aligner.score_matrix(SEQUENCES, targets)
        assert np.array_equal(table, expected)
        assert table.dtype == expected.dtype
    query, targets = max(SEQUENCES, key=len), SEQUENCES * 5
    for given in (targets, iter(targets)):
        assert aligner.search(query, given, executor=executor) == aligner.search(query, targets)


@pytest.mark.parametrize(
    "sequences", [[*SEQUENCES[:25], "acgN"], [["a", "N"], ["A", "c"], "ac", b"Cn", ["C"], []]]
)
def test_workers_need_not_have_the_scorers_plugin(executor, sequences, monkeypatch):
    plugin = types.ModuleType("only_here")
    monkeypatch.setitem(sys.modules, "only_here", plugin)
    exec("def f(a, b): return 0.5 if a == 'N' else 2 * (a == b) - b.islower() - 1", vars(plugin))
    aligner = Aligner(Scorer(function=plugin.f, gap_extend=2))
    table = aligner.score_matrix(sequences, executor=executor)
    assert np.array_equal(table, aligner.score_matrix(sequences))


def test_workers_need_not_know_a_registered_name(executor, monkeypatch):
    monkeypatch.setattr("seqkit._plugins.registry._registry", seqkit._plugins.registry._Registry())
    seqkit.register_scorer("local-only", Scorer(function=lambda a, b: a == b, gap_extend=0))
    hits = Aligner("local-only").search("ACGT", ["TT", "AGT"], executor=executor)
    assert [(hit.index, hit.score) for hit in hits] == [(1, 3), (0, 1)]


@pytest.mark.filterwarnings("ignore::seqkit.SeqkitWarning")
def test_errors_keep_the_index_in_the_whole_list(executor):
    targets = [*SEQUENCES * 5, "AC?"]
    picky = Scorer(function=lambda a, b: 1 // (b != "?"), gap_extend=1)
    for aligner in (Aligner("protein"), Aligner(picky)):
        with pytest.raises(seqkit.InputError, match=r"targets\[200\]"):
            aligner.score_matrix(["ACGT" * 50], targets, executor=executor)
        with pytest.raises(seqkit.InputError, match=r"targets\[200\]"):
            aligner.search("ACGT" * 50, targets, executor=executor)


@pytest.mark.parametrize(
    ("options", "symmetric"),
    [
        ({}, True),
        ({"scorer": "protein", "mode": "local", "band": 5}, True),
        ({"free_ends": ["query_end", "target_end"]}, True),
        ({"scorer": Scorer(function=lambda a, b: a == b, gap_extend=1)}, True),
        ({"scorer": Scorer(function=lambda a, b: a <= b, gap_extend=1)}, False),
        (
            {
                "scorer": Scorer(
                    matrix={a: dict.fromkeys("ACGT", ord(a)) for a in "ACGT"}, gap_open=1
                )
            },
            False,
        ),
        ({"free_ends": ["query_start", "target_end"]}, False),
        ({"band": (-5, 6)}, False),
    ],
)
@pytest.mark.filterwarnings("ignore::seqkit.SeqkitWarning")
def test_one_triangle_of_tiles_is_sent_only_when_symmetric(options, symmetric):
    aligner, executor = Aligner(**options), Recording()
    table = aligner.score_matrix(SEQUENCES, executor=executor)
    assert np.array_equal(table, aligner.score_matrix(SEQUENCES, list(SEQUENCES)))
    sent = sum(future.result().size for future in executor.futures)
    assert sent < 0.7 * table.size if symmetric else sent == table.size


@pytest.mark.parametrize("error", [KeyboardInterrupt, LookupError])
def test_few_tiles_are_in_flight_and_an_error_cancels_them(error):
    def stop(done, total):
        if done:
            raise error

    executor = Recording(eager=1)
    with pytest.raises(error):
        Aligner().score_matrix(SEQUENCES * 5, executor=executor, progress=stop)
    assert [future.cancelled() for future in executor.futures] == [False, True, True, True]


class Failing(Recording):
    def __init__(self, failures):
        super().__init__()
        self.failures = iter(range(failures))

    def submit(self, function, *arguments):
        if next(self.failures, None) is None:
            return super().submit(function, *arguments)
        (future := Future()).set_exception(OSError("the worker is gone"))
        return future


def test_a_tile_that_the_executor_fails_is_tried_once_more():
    table = Aligner().score_matrix(SEQUENCES, executor=Failing(1))
    assert np.array_equal(table, Aligner().score_matrix(SEQUENCES))
    with pytest.raises(OSError, match="gone"):
        Aligner().score_matrix(SEQUENCES, executor=Failing(10**9))


def test_what_is_not_an_executor_is_refused(client):
    for wrong, words in [(4, "Executor"), (ThreadPoolExecutor, "Executor"), (client, "get_exec")]:
        with pytest.raises(seqkit.InputTypeError, match=words):
            Aligner().score_matrix(["A"], executor=wrong)


def test_the_table_is_right_after_a_worker_is_killed(client, tmp_path):
    aligner, sequences = Aligner(mode="local"), ragged(200, 600)
    victim, _ = client.run(os.getpid).values()
    killed_at = []

    def kill_once(done, total):
        if done and not killed_at:
            os.kill(victim, signal.SIGKILL)
            killed_at.append(done / total)

    out = np.memmap(tmp_path / "table", "int64", "w+", shape=(200, 200))
    aligner.score_matrix(sequences, out=out, executor=client.get_executor(), progress=kill_once)
    assert killed_at[0] < 0.5
    assert np.array_equal(out, aligner.score_matrix(sequences))


def test_dask_runs_a_failed_tile_again(client, tmp_path):
    marker = str(tmp_path / "failed")

    class Flaky(seqkit.aligners()["python"]):
        def score(self, query, target):
            if not os.path.exists(marker):
                open(marker, "x").close()
                raise OSError("the disk hiccuped")
            return 1

    table = Aligner(backend=Flaky).score_matrix(["A"], ["C"], executor=client.get_executor())
    assert os.path.exists(marker)
    assert table.tolist() == [[1]]


def test_dask_keeps_equal_calls_apart(client):
    """Calls that shared a task would also share its being cancelled."""
    with get_task_stream(client) as stream, ThreadPoolExecutor(2) as threads:
        call = partial(Aligner().score_matrix, ["GATTACA"], executor=client.get_executor())
        assert [x.result().tolist() for x in [threads.submit(call) for _ in range(4)]] == [
            [[14]]
        ] * 4
    assert len({task["key"] for task in stream.data}) == 4
