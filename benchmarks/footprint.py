"""The time and peak memory of one call, in a process that has done nothing else."""

import multiprocessing
import resource
import sys
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple


class Cost(NamedTuple):
    """Sizes are in bytes. `before` is the process's peak up to the start of the call."""

    seconds: float
    before: int
    peak: int
    result: int | None

    def memory_columns(self) -> list[str]:
        sizes = self.peak, self.peak - self.before, self.result
        return ["-" if size is None else f"{size / 1e6:.1f}" for size in sizes]


MEMORY_HEADER = ("peak MB", "added by the call, MB", "result MB")


def in_fresh_process(call: Callable[..., object], *arguments: Sequence[str]) -> Cost:
    """Each argument is a sequence or a list of them. Everything must pickle."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(_measured, call, *arguments).result()


def _measured(call: Callable[..., object], *arguments: Sequence[str]) -> Cost:
    call(*(argument[:1] for argument in arguments))  # Loads what is imported on first use.
    before = _peak_bytes()
    start = time.perf_counter()
    result = call(*arguments)
    seconds = time.perf_counter() - start
    return Cost(seconds, before, _peak_bytes(), getattr(result, "nbytes", None))


def _peak_bytes() -> int:
    if sys.platform != "linux":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    # On Linux, getrusage would include the peak of the parent process.
    status = Path("/proc/self/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) * 1024
