"""The `progress=` option of the batch calls."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeAlias

from seqkit._base.errors import InputTypeError

Progress: TypeAlias = bool | Callable[[int, int | None], object] | None
# Called with the number of pairs, or of queries, that are done.
Report: TypeAlias = Callable[[int], object] | None


@contextmanager
def reporting(progress: Progress, total: int | None, unit: str = "pairs") -> Iterator[Report]:
    """What to report to. The user sees only rising counts, from 0 to `total` if it is known."""
    if progress is None or progress is False:
        yield None
    elif progress is True:
        from tqdm.auto import tqdm

        large = total is None or total >= 10_000
        with tqdm(total=total, unit=f" {unit}", unit_scale=large) as bar:
            yield from _monotonic(lambda done, _: bar.update(done - bar.n), total)
    elif callable(progress):
        yield from _monotonic(progress, total)
    else:
        raise InputTypeError(
            "progress must be True, False or a function of (done, total), "
            f"not {type(progress).__name__}"
        )


def offset_report(report: Report, earlier: int, weight: int = 1) -> Report:
    """The report for a piece of work that follows `earlier` pairs, and counts `weight` times."""
    return None if report is None else lambda done: report(earlier + weight * done)


def _monotonic(
    callback: Callable[[int, int | None], object], total: int | None
) -> Iterator[Report]:
    latest = -1

    def report(done: int) -> None:
        nonlocal latest
        if done > latest:
            latest = done
            callback(done, total)

    report(0)
    yield report
    report(total or 0)
