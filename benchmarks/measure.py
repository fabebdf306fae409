"""Time a job, measure its memory, and print rows of a table."""

import time
import tracemalloc
from collections.abc import Callable
from typing import Any


def timed(job: Callable[[], Any], repeats: int = 3, *, rest: float = 0.2) -> tuple[float, Any]:
    """Give the best of some runs in seconds, and the result. A slow job runs only once."""
    time.sleep(rest)  # so that the last job's threads have gone idle
    best = float("inf")
    for _ in range(repeats):
        began = time.perf_counter()
        result = job()
        best = min(best, time.perf_counter() - began)
        if best > 1.5:
            break
    return best, result


def race(*jobs: Callable[[], Any], turns: int = 5) -> list[tuple[float, Any]]:
    """Time some jobs in turn, so that a busy spell slows them all. Give the best of each.

    A job that takes over a second has only one turn.
    """
    best = [timed(job) for job in jobs]
    for _ in range(turns - 1):
        for number, job in enumerate(jobs):
            if best[number][0] < 1:
                best[number] = min(best[number], timed(job), key=lambda run: run[0])
    return best


def peak_megabytes(job: Callable[[], Any]) -> float:
    """Give the most that a job has allocated at once, its result included."""
    tracemalloc.start()
    try:
        job()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def heading(title: str, *columns: str) -> None:
    print(f"\n## {title}\n")
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
