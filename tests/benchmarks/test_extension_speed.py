"""Counting with knowledge, beside the class without it. CPU seconds and ratios are in `extra_info`."""

import random
import time
from itertools import combinations

import pytest
from figures import report
from shapes import chordal_dag

import cpdagkit as ck
from cpdagkit.reference.graphs.paths import topological_order


def seconds(function, *arguments, **options):
    began = time.process_time()
    function(*arguments, **options)
    return time.process_time() - began


@pytest.mark.parametrize("knowledge", ["all tiers", "some tiers", "arrows"])
@pytest.mark.parametrize(
    ("family", "p"), [("chordal", 1000), ("chordal", 10_000), ("complete", 100), ("complete", 400)]
)
def test_counting_with_knowledge(benchmark, family, p, knowledge):
    rng = random.Random(0)
    dag = chordal_dag(rng, p) if family == "chordal" else ck.PDAG(range(p), combinations(range(p), 2))
    cpdag, order = ck.complete(dag), topological_order(dag)
    tiers = [order[start : start + p // 4] for start in range(0, p, p // 4)]
    options = {
        "all tiers": {"tiers": tiers},
        "some tiers": {"tiers": [tier[::3] for tier in tiers]},
        "arrows": {"require": rng.sample(dag.directed, 10)},
    }[knowledge]
    ck.count_extensions(ck.parse("a->b, a--c, b--c"))
    figures = {"class": seconds(ck.class_size, cpdag)}
    figures["knowledge"] = benchmark.pedantic(seconds, [ck.count_extensions, cpdag], options)
    report(benchmark, **figures, ratio=figures["knowledge"] / figures["class"])
