"""`fast` against the extracted model, at sizes where the reference is too slow."""

import json
import random
import subprocess
from itertools import combinations

import pytest
from audits import schema
from graphs import DATA, needs_data

import cpdagkit as ck
from cpdagkit import fast, reference
from cpdagkit.spec import PDAG
from cpdagkit.spec.json_values import graph_from_json, graph_to_json, operator_from_json, operator_to_json

pytestmark = pytest.mark.slow

NETWORKS = sorted((DATA / "networks").glob("*.txt"))
# The model completes a graph for each operator that it tries, so above this size operators are sampled.
ALL_MOVES_UP_TO = 40


@pytest.fixture(scope="module")
def ask(model):
    """The model's answer, or None if it refuses."""
    with subprocess.Popen([model], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as child:

        def ask(method, graph, **params):
            params["graph"] = graph_to_json(graph)
            request = {"jsonrpc": "2.0", "id": 1, "method": method, "params": params}
            print(json.dumps(request), file=child.stdin, flush=True)
            response = json.loads(child.stdout.readline())
            assert "result" in response or response["error"]["code"] == -32602
            return response.get("result")

        yield ask


def compare_graph(ask, graph):
    """Returns the completion, if there is one."""
    assert ask("check", graph)["cpdag"] == fast.is_cpdag(graph)
    completed = ask("complete", graph)
    if completed is None:
        assert ask("extend", graph) is None
        for function in (fast.complete, fast.extend):
            with pytest.raises((ck.CycleError, ck.NoExtensionError)):
                function(graph)
        return None
    cpdag = graph_from_json(completed)
    assert fast.complete(graph) == cpdag
    # Extensions may differ. Each is right if it keeps the arrows, and the other side finds it in the class.
    ours, theirs = fast.extend(graph), graph_from_json(ask("extend", graph))
    for dag in (ours, theirs):
        assert not dag.undirected
        assert set(graph.directed) <= set(dag.directed)
    assert fast.complete(theirs) == cpdag
    assert ours == graph or graph_from_json(ask("complete", ours)) == cpdag
    return cpdag


def compare_operators(ask, cpdag, rng, each):
    """All the moves of a small graph. For any graph, up to `each` moves and `each` others of every type."""
    listed = fast.moves(cpdag)
    if len(cpdag.vertices) <= ALL_MOVES_UP_TO:
        assert [operator_from_json(found) for found in ask("moves", cpdag)["operators"]] == listed
    perfect, groups = set(listed), {}
    for operator in reference.candidates(cpdag):
        groups.setdefault((type(operator), operator in perfect), []).append(operator)
    for (_, is_move), operators in groups.items():
        for operator in rng.sample(operators, min(each, len(operators))):
            answer, verdict = (
                ask("apply", cpdag, operator=operator_to_json(operator)),
                fast.explain(cpdag, operator),
            )
            assert answer["perfect"] == verdict.perfect == is_move, operator
            assert answer["conditions"] == verdict.conditions, operator
            assert (answer["result"] and graph_from_json(answer["result"])) == verdict.result, operator


@needs_data
@pytest.mark.parametrize("file", NETWORKS, ids=lambda file: file.stem)
@pytest.mark.long
def test_networks(ask, file):
    cpdag = compare_graph(ask, ck.read(file))
    assert compare_graph(ask, cpdag) == cpdag
    if len(cpdag.vertices) <= 500:
        compare_operators(ask, cpdag, random.Random(0), each=3 if len(cpdag.vertices) <= 250 else 1)


def random_dag(rng, p, shape):
    """A chordal shape hangs most vertices on a clique, and so has large chain components."""
    order = rng.sample(range(p), p)
    if shape != "chordal":
        edges = {"sparse": 1.3, "dense": 4}[shape] * p
        return PDAG(range(p), rng.sample(list(combinations(order, 2)), int(edges)))
    parents = {order[0]: []}
    for v in order[1:]:
        anchor = rng.choice(list(parents))
        stray = [rng.choice(list(parents))] if rng.random() < 0.05 else []
        parents[v] = sorted({anchor, *(w for w in parents[anchor] if rng.random() < 0.7), *stray})
    return PDAG(range(p), [(w, v) for v in parents for w in parents[v]])


@pytest.mark.parametrize("shape", ["sparse", "dense", "chordal"])
@pytest.mark.parametrize("p", [12, 20, 30, 65, 130, 200])
def test_random_graphs(ask, p, shape):
    rng = random.Random(f"{p} {shape}")
    dag = random_dag(rng, p, shape)
    cpdag = compare_graph(ask, dag)
    assert compare_graph(ask, cpdag) == cpdag
    compare_operators(ask, cpdag, rng, each=3 if p < 100 else 1)
    for loosened in (1, 3, p // 2):
        lines = rng.sample(dag.directed, loosened)
        compare_graph(ask, PDAG(range(p), [edge for edge in dag.directed if edge not in lines], lines))


def test_the_driver_answers_bad_lines_and_carries_on(model):
    def request(method="check", **params):
        return json.dumps({"jsonrpc": "2.0", "id": 1, "method": method, "params": params})

    codes = {
        "{": -32700,
        '{"id": 1, "id": 2}': -32700,
        "[" * 200 + "]" * 200: -32700,
        "[]": -32600,
        "3": -32600,
        request("size", graph={}): -32601,
        request(): -32602,
        request(graph={"direted": []}): -32602,
        request(graph={"directed": [["a", "a"]]}): -32602,
        request(graph={"directed": [["a", "b"], ["b", "a"]]}): -32602,
        request(graph={"directed": [["a", "b"]], "undirected": [["a", "b"]]}): -32602,
        request(graph={"vertices": ["a"], "directed": [["a", "b"]]}): -32602,
        request(graph={"vertices": ["a", "a"]}): -32602,
        request("moves", graph={"vertices": [1]}, max_edges=-1): -32602,
        request("apply", graph={"vertices": [1]}, operator={"type": "InsertU", "vertices": [1, 1]}): -32602,
    }
    good, notification = (
        request(graph={"undirected": [["é", 2**70]]}),
        '{"jsonrpc": "2.0", "method": "check"}',
    )
    lines = "\n".join([*codes, "", notification, f"[{good}, {notification}]"])
    done = subprocess.run([model], input=lines, capture_output=True, text=True, timeout=60, check=True)
    *errors, batch = responses = [json.loads(line) for line in done.stdout.splitlines()]
    assert [error["error"]["code"] for error in errors] == list(codes.values())
    assert [answer["result"]["cpdag"] for answer in batch] == [True]
    assert all(map(schema("protocol").is_valid, responses))
