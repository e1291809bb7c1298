"""The compiled oracle beside the reference, on the same shards and claims, on one core."""

import time

from figures import report

from cpdagkit.verification.claims.table import SUITES
from cpdagkit.verification.runner.shards import Task, claims_of, run_shard, setting_of

# The claims of the main suite that take each candidate once, with either oracle.
LEFT_OUT = {"fast-edge-limit", "fast-scattered"}
# Sixteen skeletons on six vertices, with six to ten edges.
SHARD = "states.5b20-5b2f"


def run(oracle):
    only = tuple(claim.id for claim in claims_of(Task(6), SUITES[0]) if claim.id not in LEFT_OUT)
    task = Task(6, oracle, only)
    return run_shard(task, setting_of(task), SHARD)


def test_candidates_a_second(benchmark):
    run("compiled")
    outcome = benchmark(run, "compiled")
    start = time.perf_counter()
    expected = run("reference")
    slow, quick = time.perf_counter() - start, benchmark.stats["median"]
    candidates = outcome["figures"]["candidates"]
    assert outcome == expected
    report(benchmark, compiled=candidates / quick, reference=candidates / slow, ratio=slow / quick)
