"""What the benchmarks share: a row of the table, and a way to time."""

import time
from collections.abc import Callable
from typing import NamedTuple


class Row(NamedTuple):
    task: str
    pumpsel: str
    peer: str = ""
    ratio: str = ""
    aim: str = ""
    met: bool | None = None


def best_time(work: Callable[[], object], repeats: int = 7) -> float:
    """Seconds for the fastest of several runs, after one to warm up: the least disturbed by other load."""
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 0.9995 else f"{1000 * seconds:.3g} ms"
