"""cpdagkit.testing: the gate, the lists and the strategies."""

import ast
import re
import signal
import subprocess
import sys
import time
from contextlib import suppress
from random import Random

import pytest
from audits import operations
from graphs import ROOT
from hypothesis import find, given, settings

import cpdagkit as ck
from cpdagkit import reference, testing
from cpdagkit.auditing.layout import folded_code
from cpdagkit.reference.graphs.extension import find_extension
from cpdagkit.reference.graphs.paths import find_directed_cycle

SEEDED = settings(derandomize=True, deadline=None, database=None, max_examples=60)
SMALL = {"vertices": 3, "random": 5}
TINY = {"vertices": 2, "random": 0}
needs_signals = pytest.mark.skipif(sys.platform == "win32", reason="it needs POSIX signals")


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


def test_forbidden_arrows_and_tiers_are_sent_only_on_request():
    def orient(graph, require=(), forbid=(), tiers=()):
        return reference.orient(graph, require)

    assert testing.assert_conforms(orient=orient, **SMALL)
    for key, shown in [("forbid", r"forbid +\d->\d\n"), ("tiers", r"tiers +\d < \d\n")]:
        with pytest.raises(AssertionError, match=shown):
            testing.assert_conforms(orient=orient, parameters=[key], **SMALL)


def test_a_function_may_use_up_its_arguments():
    def orient(graph, require=(), forbid=(), tiers=()):
        answer = reference.orient(graph, require, forbid, tiers)
        for tier in tiers:
            tier.clear()
        return answer

    for _ in range(2):
        testing.assert_conforms(orient=orient, parameters=["forbid", "tiers"], vertices=1, random=20)


def test_a_type_of_operator_can_be_omitted():
    def ges_moves(cpdag):
        return (operator for operator in reference.ges_moves(cpdag) if type(operator).__name__ != "Turn")

    settings = {"ges_moves": ges_moves, "ges_apply": reference.ges_explain, "vertices": 3, "random": 0}
    assert testing.assert_conforms(**settings, omits=["Turn"]).omits == ("Turn",)
    with pytest.raises(AssertionError, match=r"Turn.* is valid, and is not listed"):
        testing.assert_conforms(**settings)


def test_the_gate_of_the_readme_is_red_and_then_green():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    [code] = re.findall(r"```python\n(.*?assert_conforms.*?)```", readme, re.DOTALL)
    [remedy] = re.findall(r"add `(inputs=.*?)`", readme)

    def run(*keywords):
        added = ", ".join(["vertices=3", "random=5", *keywords])
        exec(code.rstrip().removesuffix(")") + f", {added})\ntest_d_separation()", {})

    assert len(list(filter(None, code.splitlines()))) <= 5
    with pytest.raises(AssertionError, match=rf"(?s)graph +0--1\n.*{re.escape(remedy)}"):
        run()
    run(remedy)


def test_a_function_for_dags_is_given_only_dags():
    def complete(dag):
        assert not dag.undirected
        return reference.complete(dag)

    assert testing.assert_conforms(complete=complete, inputs={"complete": "dag"}, **SMALL).passed
    with pytest.raises(AssertionError, match=r"graph +0--1\n") as failed:
        testing.assert_conforms(complete=complete, **SMALL)
    assert 'only DAGs, say so with inputs={"complete": "dag"}.' in str(failed.value)


def for_cpdags(graph):
    return reference.extend(reference.complete(graph))


@pytest.mark.parametrize(
    ("functions", "kind"),
    [
        ({"extend": for_cpdags}, "cpdag"),
        ({"complete": lambda graph: graph}, None),
        ({"extend": lambda graph: graph}, None),
        ({"complete": lambda graph: graph.vertices[graph.edge_count * 9] * 0 or graph}, None),
    ],
)
def test_inputs_is_suggested_only_where_it_would_help(functions, kind):
    with pytest.raises(AssertionError) as failed:
        testing.assert_conforms(**functions, **SMALL)
    assert ("inputs=" in str(failed.value)) == (kind is not None)
    if kind is not None:
        assert f'"{kind}"}}' in str(failed.value)
        assert testing.assert_conforms(**functions, inputs=dict.fromkeys(functions, kind), **SMALL)


@needs_signals
def test_an_endless_loop_is_reported():
    def extend(graph):
        while graph.edge_count:
            pass
        return graph

    handler = signal.getsignal(signal.SIGALRM)
    with pytest.raises(AssertionError, match="hung 3 times") as failed:
        testing.assert_conforms(extend=extend, timeout=0.05, **SMALL)
    for part in ("nor in 0.2 s when asked again", "vertices 2, edges 1", "raise timeout=0.05"):
        assert part in str(failed.value)
    assert signal.getsignal(signal.SIGALRM) is handler


@needs_signals
@pytest.mark.parametrize("swallowed", [(), (BaseException,)])
def test_a_late_answer_is_asked_again(swallowed):
    seen = []

    def complete(graph):
        if graph.undirected and not seen:
            seen.append(graph)
            with suppress(*swallowed):
                time.sleep(600)
            return None
        return reference.complete(graph)

    report = testing.assert_conforms(complete=complete, timeout=0.3, **TINY)
    assert operations(report)["complete"]["slow"] >= 1


@needs_signals
def test_a_known_hang_gets_no_more_time_in_which_to_fail_otherwise(tmp_path):
    waits = [600, 600, 600]

    def complete(graph):
        if graph.undirected:
            time.sleep(waits.pop() if waits else 0)
            return None
        return reference.complete(graph)

    settings = {"timeout": 0.2, "known": tmp_path / "known.json", **TINY}
    testing.assert_conforms(complete=complete, update_known=True, **settings)
    assert testing.assert_conforms(complete=complete, **settings).operations[0].valid.known == 1


@needs_signals
def test_the_timer_of_the_test_runner_goes_on():
    handler = signal.signal(signal.SIGALRM, lambda *_: None)
    before = signal.setitimer(signal.ITIMER_REAL, 5000)
    try:
        testing.assert_conforms(complete=reference.complete, **TINY)
        assert 4000 < signal.getitimer(signal.ITIMER_REAL)[0] <= 5000
    finally:
        signal.setitimer(signal.ITIMER_REAL, *before)
        signal.signal(signal.SIGALRM, handler)


def test_no_line_is_very_long():
    def complete(graph):
        if len(graph.vertices) > 15:
            raise KeyError("x" * 900 + "\x1b" * 100)
        return reference.complete(graph)

    complete.__name__ = "long" * 60
    with pytest.raises(AssertionError, match="x" * 80) as failed:
        testing.assert_conforms(complete=complete, vertices=1, random=15)
    assert max(map(len, str(failed.value).splitlines())) <= 160


def test_folded_code_means_the_same():
    value = [("a, (b" * 3, i) for i in range(100)]
    code = folded_code(f"value = {value!r}")
    assert max(map(len, code.splitlines())) <= 160
    assert ast.literal_eval(ast.parse(code).body[0].value) == value


def test_the_gate_compiles_nothing():
    program = """
import sys
from cpdagkit import reference
from cpdagkit.testing import assert_conforms
assert_conforms(moves=reference.moves, size=reference.class_size, vertices=3, random=1)
assert_conforms(check=lambda a: not (a - a.T).any(), convention="pcalg", vertices=2, random=0)
assert "numba" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", program], check=True)


def test_a_gate_on_nothing_fails():
    with pytest.raises(AssertionError, match="nothing was tested"):
        testing.assert_conforms()


@pytest.mark.parametrize(
    "wrong",
    [
        lambda: testing.assert_conforms(compleat=reference.complete),
        lambda: testing.assert_conforms(complete="complete"),
        lambda: testing.assert_conforms(complete=reference.complete, inputs={"complete": "tree"}),
        lambda: testing.assert_conforms(complete=reference.complete, convention="numpy"),
        lambda: testing.assert_conforms(complete=reference.complete, budget=True),
        lambda: testing.assert_conforms(orient=reference.orient, parameters=["require"]),
        lambda: testing.assert_conforms(complete=reference.complete, parameters="tiers"),
        lambda: testing.assert_conforms(complete=reference.complete, omits=["Twist"]),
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
