"""`separated` beside networkx on munin, and how `separated` and `compare` grow. Times are CPU time.

Each side starts from its own kind of graph, already built. A first call is the first on a new graph object,
with the kernels loaded.
"""

import time
from itertools import combinations
from random import Random
from statistics import median

import networkx as nx
import pytest
from figures import report
from graphs import DATA, needs_data
from shapes import random_dag

import cpdagkit as ck


def microseconds(benchmark, sides, rounds=5):
    """The median time of a call for each side, which makes a list of calls for each round."""
    times = [[] for _ in sides]

    def one_round():
        for side, found in zip(sides, times, strict=True):
            calls = side()
            start = time.process_time()
            for function, *arguments in calls:
                function(*arguments)
            found.append(1e6 * (time.process_time() - start) / len(calls))

    benchmark.pedantic(one_round, rounds=rounds, warmup_rounds=1)
    return [median(found[1:]) for found in times]


def questions(graph, count):
    rng = Random(0)
    chosen = (rng.sample(graph.vertices, 2 + rng.randint(0, 10)) for _ in range(count))
    return [(x, y, set(given)) for x, y, *given in chosen]


@needs_data
@pytest.mark.parametrize("first", [False, True], ids=["repeated", "first"])
@pytest.mark.parametrize("kind", ["dag", "cpdag"])
def test_separated_beside_networkx(benchmark, kind, first):
    dag = ck.read(DATA / "networks" / "munin.txt")
    graph, digraph = dag if kind == "dag" else ck.complete(dag), ck.to_networkx(dag)
    asked = questions(dag, 30 if first else 100)
    assert all(ck.separated(graph, *one) == nx.is_d_separator(digraph, *one) for one in asked)

    def ours():
        new = (ck.PDAG(graph.vertices, graph.directed, graph.undirected) if first else graph for _ in asked)
        return [(ck.separated, each, *one) for each, one in zip(new, asked, strict=True)]

    def theirs():
        return [(nx.is_d_separator, digraph.copy() if first else digraph, *one) for one in asked]

    our_us, networkx_us = microseconds(benchmark, [ours, theirs])
    report(benchmark, our_us=our_us, networkx_us=networkx_us, times_as_fast=networkx_us / our_us)
    assert networkx_us / our_us >= 5


def family(name, edges):
    if name == "sparse":
        return random_dag(Random(edges), edges // 3, edges)
    p = round((2 * edges) ** 0.5)
    return ck.PDAG(range(p), combinations(range(p), 2))


@pytest.mark.parametrize("name", ["sparse", "complete"])
@pytest.mark.parametrize("job", ["separated", "separated-cpdag", "compare"])
def test_ten_times_the_edges(benchmark, job, name):
    def side(edges):
        graph = family(name, edges)
        if job == "compare":
            halved = ck.PDAG(graph.vertices[::-1], graph.directed[::2])
            return lambda: [(ck.compare, halved, graph)]
        # Nothing reaches the new vertex, so the search cannot stop early.
        graph = ck.PDAG([*graph.vertices, "apart"], graph.directed)
        graph = ck.complete(graph) if job == "separated-cpdag" else graph
        return lambda: [(ck.separated, graph, 0, "apart", graph.vertices[-100:-1])] * 3

    small_us, large_us = microseconds(benchmark, [side(20_000), side(200_000)])
    report(benchmark, small_us=small_us, large_us=large_us, growth=large_us / small_us)
