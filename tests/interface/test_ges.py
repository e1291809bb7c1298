"""The GES operators as a user meets them: values, functions, commands and limits."""

import json
import pickle
from itertools import combinations
from random import Random

import pytest
from shapes import random_dag

import cpdagkit as ck
from cpdagkit import Delete, Insert, Turn
from cpdagkit._cli import main
from cpdagkit.fast.operators import ges_api
from cpdagkit.reference.operators import ges as reference_ges
from cpdagkit.reference.operators.ges_conditions import na
from cpdagkit.spec.json_values import ges_operator_from_json, ges_operator_to_json, operator_from_json

ENGINES = ["fast", "reference"]
PATH = "a--b, b--c, c--d"


@pytest.fixture
def run(capsys):
    def running(*arguments):
        with pytest.raises(SystemExit) as stopped:
            main(list(arguments))
        return stopped.value.code or 0, *capsys.readouterr()

    return running


def complete_graph(p):
    return ck.PDAG(range(p), undirected=combinations(range(p), 2))


def test_an_operator_is_a_value_whose_set_has_no_order():
    operator = Insert("x", 1, ["b", "a", "b"])
    assert (operator.vertices, operator.set, str(operator)) == (("x", 1), ("b", "a"), "Insert x -> 1 {b, a}")
    same = [Insert("x", 1, {"a", "b"}), pickle.loads(pickle.dumps(operator)), eval(repr(operator))]
    same.append(ges_operator_from_json(json.loads(json.dumps(ges_operator_to_json(operator)))))
    assert {operator, *same} == {operator}
    others = [Insert("x", 1), Insert(1, "x", ["a", "b"]), Turn("x", 1, ["a", "b"]), ck.InsertD("x", 1)]
    assert all(operator != other and other != operator for other in others)
    assert Insert("x", 1) != ck.InsertD("x", 1)
    with pytest.raises(AttributeError, match="immutable"):
        operator.set = ()


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Insert("x", "x"), "2 different vertices"),
        (lambda: Insert("x", "y", "rain"), "a list of vertices"),
        (lambda: Insert("x", "y", 3), "a list of vertices"),
        (lambda: Delete("x", "y", [["a"]]), "a list of vertices"),
        (lambda: Turn("x", "y", ["x"]), "cannot hold x"),
        (lambda: Turn("x", "y").opposite(), "no fixed opposite"),
        (lambda: ges_operator_from_json({"type": "Insert", "vertices": ["a"]}), "takes 2"),
        (lambda: ges_operator_from_json({"type": "Insert", "vertices": [0, 1], "sets": []}), "the keys"),
        (lambda: ges_operator_from_json({"type": "Insert", "vertices": [0, 1], "set": "a"}), "list of names"),
        (lambda: ges_operator_from_json({"type": ["Flip"], "vertices": [0, 1]}), "Insert, Delete, Turn"),
        (lambda: ges_operator_from_json({"type": "InsertU", "vertices": [0, 1]}), "use apply"),
        (lambda: operator_from_json({"type": "Turn", "vertices": [0, 1], "set": []}), "use ges_apply"),
    ],
)
def test_a_malformed_operator_is_refused(make, message):
    with pytest.raises(ck.GraphError, match=message):
        make()


@pytest.mark.parametrize("engine", ENGINES)
def test_the_other_family_is_applied_or_told_what_to_call(engine):
    chain, collider = ck.parse("a--b, b--c"), ck.parse("a->b, c->b")
    assert ck.apply(chain, Turn("a", "b", ["c"]), engine=engine) == collider
    assert ck.ges_apply(chain, ck.MakeV("a", "b", "c"), engine=engine) == collider
    with pytest.raises(ck.OperatorError, match="call ges_explain"):
        ck.explain(chain, Turn("a", "b"), engine=engine)
    with pytest.raises(ck.OperatorError, match="call explain"):
        ck.ges_explain(chain, ck.DeleteU("a", "b"), engine=engine)
    with pytest.raises(ck.OperatorError, match="expected a GES operator"):
        ck.ges_apply(chain, "Turn a b", engine=engine)


@pytest.mark.parametrize("engine", ENGINES)
def test_only_a_cpdag_is_taken(engine):
    for graph, error in [(ck.parse("a->b"), ck.NotCPDAGError), ("a--b", ck.GraphError)]:
        with pytest.raises(error, match="PDAG"):
            ck.ges_moves(graph, engine=engine)
        with pytest.raises(error, match="PDAG"):
            ck.ges_apply(graph, Delete("a", "b"), engine=engine)
    assert ck.ges_moves(ck.PDAG(), engine=engine) == ck.ges_moves(ck.PDAG("a"), engine=engine) == []


def test_an_operator_can_be_drawn():
    assert "Turn a" in ck.draw(ck.parse("a--b, b--c"), operator=Turn("a", "b", ["c"]))


@pytest.mark.parametrize("seed", range(3))
def test_the_engines_agree_past_the_verified_sizes(seed):
    source = Random(seed)
    cpdag = ck.complete(random_dag(source, 10, 9 + 3 * seed))
    listed = ck.ges_moves(cpdag)
    assert listed == ck.ges_moves(cpdag, engine="reference")
    for operator in source.sample(listed, 5):
        assert ck.ges_explain(cpdag, operator) == ck.ges_explain(cpdag, operator, engine="reference")


def test_on_a_walk_through_large_graphs_each_result_is_a_cpdag_and_delete_undoes_insert():
    source = Random(1)
    cpdag = ck.complete(random_dag(source, 70, 60))
    for kind in [Insert, Turn, Delete] * 10:
        operator = source.choice([found for found in ck.ges_moves(cpdag) if isinstance(found, kind)])
        result, (x, y) = ck.ges_apply(cpdag, operator), operator.vertices
        assert ck.is_cpdag(result)
        assert result != cpdag
        if kind is Insert:
            rest = na(result, x, y) - cpdag.parents(y) - na(cpdag, x, y) - {*operator.set}
            assert ck.ges_apply(result, Delete(x, y, rest)) == cpdag
        cpdag = result


def test_the_limits_are_exact(monkeypatch):
    """K4 has 4 × 8 cliques of neighbours, and 48 Deletes whose sets hold 48 vertices."""
    for module, name, limit, engine, cause in [
        (ges_api, "MAX_GES_ITEMS", 96, "fast", "more than 95"),
        (ges_api, "MAX_GES_WORK", 32 * (4 + 6), "fast", "more than 31 cliques"),
        (reference_ges, "MAX_GES_REFERENCE_WORK", (6 + 24) * (4 + 6) ** 2, "reference", "is 23 members"),
    ]:
        with monkeypatch.context() as patch:
            patch.setattr(module, name, limit)
            assert len(ck.ges_moves(complete_graph(4), engine=engine)) == 48
            patch.setattr(module, name, limit - 1)
            with pytest.raises(ck.LimitError, match=cause):
                ck.ges_moves(complete_graph(4), engine=engine)


def test_a_list_that_is_too_long_is_refused_and_one_operator_is_not():
    for graph in (complete_graph(70), ck.PDAG(range(5000))):
        with pytest.raises(ck.LimitError, match="one at a time"):
            ck.ges_moves(graph)
    with pytest.raises(ck.LimitError, match="use the fast engine"):
        ck.ges_moves(complete_graph(30), engine="reference")
    assert len(ck.ges_apply(complete_graph(70), Delete(0, 1, range(2, 70))).directed) == 2 * 68


@pytest.mark.parametrize("engine", ENGINES)
def test_moves_lists_and_counts(run, engine):
    command = ("moves", "a--b, b--c", "--family", "ges", "--engine", engine)
    counts = {"count": 8, "by_type": {"Insert": 2, "Delete": 4, "Turn": 2}}
    listed = json.loads(run(*command, "--json")[1])
    assert listed.pop("operators")[-1] == {"type": "Turn", "vertices": ["c", "b"], "set": ["a"]}
    assert listed == json.loads(run(*command, "--json", "--count")[1]) == counts
    assert "Turn c -> b {a}\n" in run(*command)[1]
    assert run(*command, "--count")[1].split()[:4] == ["type", "valid", "Insert", "2"]


@pytest.mark.parametrize("chosen", [['"low rain", 7'], ["7,low rain,"], ["7", "--set", "low rain"]])
def test_apply_prints_a_result_that_reads_back(run, chosen):
    graph = 'x--y, y--"low rain", y--7, 7--"low rain"'
    status, out, _ = run("apply", graph, "turn", "x", "y", "--set", *chosen)
    assert (status, ck.parse(out)) == (0, ck.parse('x->y, "low rain"->y, 7->y, 7--"low rain"'))


@pytest.mark.parametrize(
    ("graph", "operator", "reason"),
    [
        ("a--b, b--c, x", ["Insert", "x", "b", "--set", "a, c"], "clique fails: a and c are among"),
        (PATH, ["Insert", "a", "d"], "paths fails: the partially directed path d -- c -- b -- a"),
        ("x--y, x--a, a--y, x--b, b--y", ["Delete", "x", "y"], "clique fails: a and b"),
        ("y->x, y->m, m->x, w->m", ["Turn", "x", "y"], "path y -> m -> x"),
        ("x--y, x--m, m--y, m--c, c--y", ["Turn", "x", "y", "--set", "c"], "path x -- m -- c"),
        (PATH, ["Turn", "a", "b"], "changes fails"),
    ],
)
def test_apply_explains_a_failure(run, graph, operator, reason):
    status, out, _ = run("apply", graph, *operator)
    assert (status, reason in out, out.count("fails")) == (1, True, 1)
    status, out, _ = run("apply", graph, *operator, "--json")
    assert (status, json.loads(out)["valid"], json.loads(out)["result"]) == (1, False, None)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["Insert", "a", "b"], "it needs no edge between a and b, and the graph has a -- b"),
        (["Delete", "a", "c"], "it needs a -> c or a -- c"),
        (["Turn", "a", "c"], "it needs a <- c or a -- c"),
        (["Insert", "a", "d", "--set", "b"], "only neighbours of d"),
        (["Insert", "a", "c", "--set", "b"], "that are not adjacent to a, and the graph has b -- a"),
        (["Delete", "a", "b", "--set", "c"], "that are adjacent to a"),
        (["Turn", "a", "b", "--set", "a"], "cannot hold a"),
        (["Turn", "a", "b", "--set", "q"], "in --set: the graph has no vertex q"),
        (["Turn", "a", "b", "--set", '"c'], "in --set: cannot read the name"),
        (["Turn", "a", "q"], "no vertex q"),
        (["Turn", "a", "b", "c"], "--set"),
        (["Turn", "a"], "takes 2 vertices"),
        (["DeleteU", "a", "b", "--set", "c"], "DeleteU has no set"),
        (["Delete", "a", "b", "--max-edges", "5"], "leave out --max-edges"),
    ],
)
def test_bad_input_gets_its_cause(run, arguments, cause):
    status, out, err = run("apply", PATH, *arguments)
    assert (status, out) == (2, "")
    assert cause in " ".join(err.split())


def test_moves_refuses_an_edge_limit(run):
    assert run("moves", PATH, "--family", "ges", "--max-edges", "5")[0] == 2
