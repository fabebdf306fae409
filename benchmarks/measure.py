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
        if best > 3:
            break
    return best, result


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
