"""What a verification would cost, from timing a random sample of its shards."""

import random
import statistics
import time
from collections.abc import Callable
from contextlib import closing
from typing import Any

from cpdagkit.spec.limits import whole_number
from cpdagkit.verification.runner.local import run_here
from cpdagkit.verification.runner.shards import Task, plan

# For refusing a size at once. Rounded from `verify --vertices 9 --estimate 60`. Each further vertex
# multiplies the number of states by more than the last one did.
_CORE_DAYS_AT_NINE = 3
_GROWTH = 200


def rough_cost(p: int) -> str:
    if p == 9:
        return f"about {_CORE_DAYS_AT_NINE} days of one core"
    years = _CORE_DAYS_AT_NINE * _GROWTH ** min(p - 9, 4) // 365
    return f"more than {10 ** (len(str(years)) - 1):,} years of one core" if p > 10 else "years of one core"


def estimate(task: Task, sample: int, on_progress: Callable[[int, int], None]) -> dict[str, Any]:
    """The CPU time of the whole run, with the standard error of that projection."""
    whole_number("the number of shards to time", sample, 2)
    shards = plan(task)
    chosen = random.Random(0).sample(shards, min(sample, len(shards)))
    _seconds(task, shards[0])  # loads the kernels
    times = []
    for shard in chosen:
        times.append(_seconds(task, shard))
        on_progress(len(times), len(chosen))
    untimed = len(shards) - len(times)
    spread = statistics.stdev(times) * (len(shards) * untimed / len(times)) ** 0.5 if untimed else 0.0
    return {
        "vertices": task.p,
        "shards": len(shards),
        "timed": len(times),
        "core_seconds": statistics.fmean(times) * len(shards),
        "standard_error": spread,
        "longest_seconds": max(times),
    }


def _seconds(task: Task, shard: str) -> float:
    start = time.process_time()
    with closing(run_here(task, [shard], 1)) as outcomes:
        next(outcomes)
    return time.process_time() - start


def duration(seconds: float) -> str:
    for unit, length in (("years", 365 * 86400), ("days", 86400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 1.5 * length:
            return f"{seconds / length:,.{seconds < 10 * length:d}f} {unit}"
    return f"{seconds:.{seconds < 10:d}f} seconds"
