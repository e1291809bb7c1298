"""cpdagkit.testing: the gate, the lists and the strategies."""

import signal
import subprocess
import sys
from random import Random

import pytest
from hypothesis import find, given, settings

import cpdagkit as ck
from cpdagkit import reference, testing
from cpdagkit.reference.graphs.extension import find_extension
from cpdagkit.reference.graphs.paths import find_directed_cycle

SEEDED = settings(derandomize=True, deadline=None, database=None, max_examples=60)
SMALL = {"vertices": 3, "random": 5}


def smallest(strategy, condition):
    return find(strategy, condition, settings=settings(SEEDED, max_examples=2000), random=Random(0))


def size(graph):
    return len(graph.vertices), graph.edge_count


@pytest.mark.parametrize("apply", [ck.apply, ck.explain])
def test_our_own_functions_conform(apply):
    names = ["complete", "extend", "orient", "equivalent", "moves", "members"]
    functions = {name: getattr(ck, name) for name in names} | {"check": ck.is_cpdag, "size": ck.class_size}
    report = testing.assert_conforms(**functions, apply=apply, **SMALL, strict=True, timeout=60)
    assert len(report.operations) == 9
    assert ("perfect" in report.omits, "require" in report.omits) == (apply is ck.apply, False)


def test_a_function_for_dags_is_given_only_dags():
    def complete(dag):
        assert not dag.undirected
        return reference.complete(dag)

    assert testing.assert_conforms(complete=complete, inputs={"complete": "dag"}, **SMALL).passed
    with pytest.raises(AssertionError, match=r"graph +0--1\n"):
        testing.assert_conforms(complete=complete, **SMALL)


@pytest.mark.skipif(sys.platform == "win32", reason="it needs POSIX signals")
def test_an_endless_loop_is_reported():
    def extend(graph):
        while graph.edge_count:
            pass
        return graph

    handler = signal.getsignal(signal.SIGALRM)
    with pytest.raises(AssertionError, match="hung 3 times"):
        testing.assert_conforms(extend=extend, timeout=0.2, **SMALL)
    assert signal.getsignal(signal.SIGALRM) is handler


def test_a_gate_on_nothing_fails():
    with pytest.raises(AssertionError, match="nothing was tested"):
        testing.assert_conforms()


@pytest.mark.parametrize(
    "wrong",
    [
        lambda: testing.assert_conforms(compleat=reference.complete),
        lambda: testing.assert_conforms(complete="complete"),
        lambda: testing.assert_conforms(complete=reference.complete, inputs={"complete": "tree"}),
        lambda: testing.all_dags(7),
        lambda: testing.dags(5, 4),
        lambda: testing.dags(shape="round"),
        lambda: testing.cpdags_with_operators(only="good"),
        lambda: testing.operators(ck.PDAG(directed=[(0, 1)])),
    ],
)
def test_bad_settings_are_refused(wrong):
    with pytest.raises(ck.GraphError):
        wrong()


def test_the_gate_needs_no_hypothesis():
    program = (
        "import sys; sys.modules['hypothesis'] = None; from cpdagkit.testing import assert_conforms, dags"
    )
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.stderr.endswith("the strategy dags needs Hypothesis: pip install hypothesis\n")


def test_the_lists_are_whole():
    dags, cpdags = set(testing.all_dags(4)), set(testing.all_cpdags(4))
    assert (len(dags), len(cpdags)) == (543, 185)
    assert set(map(reference.complete, dags)) == cpdags


@SEEDED
@given(testing.dags(3, 12), testing.dags(shape="chordal"), testing.cpdags())
def test_dags_and_cpdags(dag, chordal, cpdag):
    assert 3 <= len(dag.vertices) <= 12
    assert reference.extend(dag) == dag
    assert reference.v_structures(chordal) == []
    assert reference.is_cpdag(cpdag)


@SEEDED
@given(testing.pdags(), testing.pdags(extendable=True))
def test_pdags(graph, extendable):
    assert find_directed_cycle(graph) is None
    assert reference.extend(extendable).edge_count == extendable.edge_count


@SEEDED
@given(testing.cpdags_with_operators(max_vertices=5, only="perfect"))
def test_perfect_operators(pair):
    cpdag, operator = pair
    assert reference.apply(reference.apply(cpdag, operator), operator.opposite()) == cpdag


@pytest.mark.slow
@pytest.mark.parametrize(
    ("strategy", "condition", "expected"),
    [
        (testing.dags(), lambda dag: any(a > b for a, b in dag.directed), (2, 1)),
        (testing.dags(), reference.v_structures, (3, 2)),
        (testing.cpdags(6), lambda cpdag: cpdag.directed, (6, 2)),
        (testing.pdags(), lambda graph: find_extension(graph) is None, (4, 3)),
        (testing.cpdags_with_operators(), lambda pair: type(pair[1]) is ck.RemoveV, (3, 2)),
    ],
)
def test_strategies_shrink_to_a_smallest_graph(strategy, condition, expected):
    found = smallest(strategy, condition)
    assert size(found[0] if isinstance(found, tuple) else found) == expected


@pytest.mark.slow
def test_strategies_reach_dense_and_chordal_graphs_and_every_operator():
    pairs = []
    settings(SEEDED, max_examples=400)(
        given(testing.cpdags_with_operators())(lambda pair: pairs.append(pair))
    )()
    assert {type(operator) for _, operator in pairs} == set(ck.spec.OPERATOR_TYPES)
    assert any(len(cpdag.directed) >= 15 for cpdag, _ in pairs)
    assert any(len(cpdag.undirected) >= 15 for cpdag, _ in pairs)
