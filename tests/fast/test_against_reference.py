"""The fast engine against the reference, on graphs too large to enumerate."""

import random
from itertools import combinations

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from shapes import shaped_dag

from cpdagkit import fast, reference
from cpdagkit.spec import PDAG, DeleteD, DeleteU, GraphError, InsertD, InsertU, MakeV, RemoveV

SHAPES = pytest.mark.parametrize("shape", ["sparse", "dense", "chordal"])
seeds = st.integers(0, 2**32).map(random.Random)


def examples(count):
    return settings(
        max_examples=count, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck)
    )


def operators_near(rng, cpdag, count):
    """Operators of every type, with insertions mostly between close vertices, where the hard cases are."""
    groups = [[DeleteU(*edge) for edge in cpdag.undirected], [DeleteD(*edge) for edge in cpdag.directed]]
    close, made, removed = [], [], []
    for z in cpdag.vertices:
        around = sorted(cpdag.parents(z) | cpdag.children(z) | cpdag.neighbours(z))
        for x, y in combinations(around, 2):
            if not cpdag.adjacent(x, y):
                close += [InsertU(x, y), InsertD(x, y), InsertD(y, x)]
                made += [MakeV(x, z, y)] * ({x, y} <= cpdag.neighbours(z))
                removed += [RemoveV(x, z, y)] * ({x, y} <= cpdag.parents(z))
    pairs = (rng.sample(cpdag.vertices, 2) for _ in range(count))
    groups += [close, close, made, removed, [InsertD(x, y) for x, y in pairs if not cpdag.adjacent(x, y)]]
    return [operator for group in groups for operator in rng.sample(group, min(count, len(group)))]


def blurred(rng, dag):
    """The DAG with some arrows undirected and perhaps one reversed: often extendable, often not."""
    arrows = list(dag.directed)
    rng.shuffle(arrows)
    if arrows and rng.random() < 0.2:
        arrows[-1] = arrows[-1][::-1]
    cut = rng.randint(0, len(arrows) // 2)
    return PDAG(dag.vertices, arrows[cut:], arrows[:cut])


def outcome(function, *arguments):
    try:
        return function(*arguments)
    except GraphError as error:
        return type(error)


@pytest.mark.slow
@SHAPES
@examples(12)
@given(rng=seeds, p=st.integers(2, 9), slack=st.sampled_from([None, 0, 1]))
def test_moves_are_the_same_list(shape, rng, p, slack):
    cpdag = reference.complete(shaped_dag(rng, shape, p))
    limit = None if slack is None else cpdag.edge_count + slack
    expected = reference.moves(cpdag, limit)
    assert [repr(move) for move in fast.moves(cpdag, limit)] == [repr(move) for move in expected]
    assert fast.count_moves(cpdag, limit) == len(expected)


@SHAPES
@pytest.mark.parametrize(("sizes", "graphs", "each"), [((10, 30), 6, 3), ((129, 200), 2, 2)])
def test_verdicts_and_results_agree(shape, sizes, graphs, each):
    @examples(graphs)
    @given(rng=seeds, p=st.integers(*sizes))
    def check(rng, p):
        dag = shaped_dag(rng, shape, p)
        cpdag = reference.complete(dag)
        assert fast.complete(dag) == cpdag
        listed = set(fast.moves(cpdag))
        for operator in operators_near(rng, cpdag, each):
            expected = reference.explain(cpdag, operator)
            assert fast.explain(cpdag, operator) == expected
            assert (operator in listed) == expected.perfect

    check()


@SHAPES
@examples(6)
@given(rng=seeds, p=st.sampled_from([6, 20, 64, 65, 140]))
def test_the_opposite_leads_back(shape, rng, p):
    cpdag = fast.complete(shaped_dag(rng, shape, p))
    listed = set(fast.moves(cpdag))
    for operator in operators_near(rng, cpdag, 15):
        verdict = fast.explain(cpdag, operator)
        assert verdict.perfect == (operator in listed)
        if verdict.perfect:
            back = fast.explain(verdict.result, operator.opposite())
            assert back.perfect
            assert back.result == cpdag


@SHAPES
@examples(40)
@given(rng=seeds, p=st.integers(2, 14))
def test_whole_graph_functions_agree_on_any_graph(shape, rng, p):
    graph = blurred(rng, shaped_dag(rng, shape, p))
    completed = outcome(reference.complete, graph)
    assert outcome(fast.complete, graph) == completed
    assert fast.is_cpdag(graph) == reference.is_cpdag(graph)
    required = [rng.sample(edge, 2) for edge in rng.sample(graph.undirected, min(2, len(graph.undirected)))]
    for arrows in ([], required):
        assert outcome(fast.orient, graph, arrows) == outcome(reference.orient, graph, arrows)
    if isinstance(completed, PDAG):
        dag = fast.extend(graph)
        assert not dag.undirected
        assert set(graph.directed) <= set(dag.directed)
        assert reference.complete(dag) == completed
