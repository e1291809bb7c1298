"""The graph functions on families that are hard for some algorithm, in CPU time through the public API.

Each family is a DAG in three labellings: along its order, against it, and shuffled. A function's time is that
of its slowest labelling, and its exponent is log₂ of the growth when the vertices double.
"""

import gc
import math
import time
from itertools import combinations, islice, pairwise
from random import Random

import pytest
from figures import report

import cpdagkit as ck

SIZES = (400, 800)


def split(p, rng):
    """A clique, and single vertices that each join a random half of it."""
    return [(a, b) for a, b in combinations(range(p), 2) if b < p // 2 or (a < p // 2 and rng.random() < 0.5)]


def banded(width):
    return lambda p, rng: [(a, b) for b in range(p) for a in range(max(0, b - width(p)), b)]


def density(share):
    return lambda p, rng: [pair for pair in combinations(range(p), 2) if rng.random() < share]


FAMILIES = {
    "tournament": banded(lambda p: p),
    "split": split,
    "narrow band": banded(lambda p: 10),
    "wide band": banded(lambda p: p // 4),
    "star": lambda p, rng: [(0, b) for b in range(1, p)],
    "collider": lambda p, rng: [(a, p - 1) for a in range(p - 1)],
    "bipartite": lambda p, rng: [(a, b) for a in range(p // 2) for b in range(p // 2, p)],
    "split with children": lambda p, rng: [
        *split(2 * p // 3, rng),
        *((a, b) for a in range(2 * p // 3) for b in range(2 * p // 3, p) if rng.random() < 0.9),
    ],
    **{f"density {share}": density(share) for share in (0.1, 0.5, 0.9)},
}


class Inputs:
    """A DAG, its CPDAG, and that with the arrows v → v + 1: for a tournament, a Hamiltonian path."""

    def __init__(self, edges, order):
        self.dag = ck.PDAG(order, edges)
        self.cpdag = ck.complete(self.dag)
        lines = [tuple(sorted(edge)) for edge in self.cpdag.undirected]
        self.known = [(a, b) for a, b in lines if b == a + 1]
        self.partial = ck.PDAG(
            order, [*self.cpdag.directed, *self.known], [(a, b) for a, b in lines if b != a + 1]
        )
        self.deletion = ck.DeleteU(*lines[0]) if lines else ck.DeleteD(*self.cpdag.directed[0])


FUNCTIONS = {
    "complete": lambda given: ck.complete(given.dag),
    "extend": lambda given: ck.extend(given.partial),
    "orient": lambda given: ck.orient(given.cpdag, given.known),
    "is_cpdag": lambda given: ck.is_cpdag(given.cpdag),
    "equivalent": lambda given: ck.equivalent(given.dag, given.partial),
    "count_moves": lambda given: ck.count_moves(given.cpdag),
    "explain": lambda given: ck.explain(given.cpdag, given.deletion),
    "class_size": lambda given: ck.class_size(given.cpdag),
    "members": lambda given: list(islice(ck.members(given.cpdag), 2)),
    "random_member": lambda given: ck.random_member(given.cpdag, 1),
}


def cpu_ms(call, *arguments):
    """The collector is off, since one pass over the inputs would dwarf most calls."""
    gc.disable()
    try:
        start = time.process_time()
        call(*arguments)
        return 1000 * (time.process_time() - start)
    finally:
        gc.enable()


def labellings(family, p):
    edges = FAMILIES[family](p, Random(1))
    return [Inputs(edges, order) for order in (range(p), range(p)[::-1], Random(2).sample(range(p), p))]


@pytest.mark.parametrize("family", FAMILIES)
def test_growth(benchmark, family):
    tiny, small, large = (labellings(family, p) for p in (60, *SIZES))
    assert len({ck.count_moves(given.cpdag) for given in large}) == 1
    assert all(ck.equivalent(ck.extend(given.partial), given.dag) for given in large)
    figures = {}

    def measure():
        for name, function in FUNCTIONS.items():
            _, before, after = (
                max(cpu_ms(function, given) for given in each) for each in (tiny, small, large)
            )
            figures.update({f"{name}_ms": after, f"{name}_exponent": math.log2(after / before)})

    benchmark.pedantic(measure, rounds=1)
    report(benchmark, **figures)


def side_by_side(benchmark, ours, theirs):
    ours()
    peer_ms = benchmark.pedantic(lambda: min(cpu_ms(theirs) for _ in range(3)), rounds=1)
    our_ms = min(cpu_ms(ours) for _ in range(3))
    report(benchmark, our_ms=our_ms, peer_ms=peer_ms, times_as_fast=peer_ms / our_ms)


@pytest.mark.parametrize(("job", "p"), [("complete", 700), ("extend", 160), ("orient", 160)])
def test_beside_pybnesian(benchmark, job, p):
    pbn, names = pytest.importorskip("pybnesian"), list(map(str, range(p)))
    pairs, path = list(combinations(names, 2)), list(pairwise(names))
    if job == "complete":
        graph, theirs = ck.PDAG(names, pairs), pbn.Dag(names, pairs).to_pdag
    else:
        lines = sorted(set(pairs) - set(path))
        graph, theirs = ck.PDAG(names, path, lines), pbn.PartiallyDirectedGraph(names, path, lines).to_dag
    assert set(getattr(ck, job)(graph).directed) == set(theirs().arcs())
    side_by_side(benchmark, lambda: getattr(ck, job)(graph), theirs)


@pytest.mark.parametrize("job", ["class_size", "random_member"])
@pytest.mark.parametrize(
    ("family", "p"),
    [("tournament", 1000), ("tournament", 100), ("narrow band", 400), ("narrow band", 100), ("split", 200)],
)
def test_beside_cliquepicking(benchmark, job, family, p):
    """One count, or 20 draws with their preparation."""
    peer, edges = pytest.importorskip("cliquepicking"), FAMILIES[family](p, Random(1))
    dag, both_ways = ck.PDAG(range(p), edges), edges + [(b, a) for a, b in edges]
    unprepared = [ck.complete(dag) for _ in range(5)]
    assert ck.class_size(unprepared.pop()) == peer.mec_size(both_ways)

    def our_draws():
        cpdag = unprepared.pop()
        for seed in range(20):
            ck.random_member(cpdag, seed)

    def their_draws():
        sampler = peer.MecSampler(both_ways)
        for _ in range(20):
            sampler.sample_dag()

    if job == "class_size":
        side_by_side(benchmark, lambda: ck.class_size(unprepared[0]), lambda: peer.mec_size(both_ways))
    else:
        side_by_side(benchmark, our_draws, their_draws)
