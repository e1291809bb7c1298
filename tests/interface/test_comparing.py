"""`compare`, as a function, a command and a picture."""

import json
import pickle
import shlex
from random import Random
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from graphs import DATA, g, needs_data
from shapes import random_dag
from typer.testing import CliRunner

import cpdagkit as ck
from cpdagkit._cli import app

NETWORKS = sorted((DATA / "networks").glob("*.txt"))
ESTIMATE, TRUTH = g("a>b c>b c-d d>e a>e f-g h"), g("a>b b>c c>d d-e g>h f-g")
ORANGE = "#d9480f"
both_engines = pytest.mark.parametrize("engine", ["fast", "reference"])


def run(line, stdin=None):
    return CliRunner().invoke(app, shlex.split(line), input=stdin, catch_exceptions=False)


@both_engines
def test_each_kind_of_difference(engine):
    found = ck.compare(ESTIMATE, TRUTH, engine=engine)
    assert found.differences == {
        "missing": (("g", "h"),),
        "extra": (("a", "e"),),
        "reversed": (("c", "b"),),
        "undirected": (("c", "d"),),
        "directed": (("d", "e"),),
    }
    assert (found.shd, found.adjacencies, found.arrows) == (5, ck.Accuracy(5, 6, 6), ck.Accuracy(1, 4, 4))
    assert pickle.loads(pickle.dumps(found)) == found


@both_engines
def test_an_undefined_ratio_is_null(engine):
    answer = json.loads(run(f"compare 'a--b, c' 'a--c, b' --json --engine {engine}").stdout)
    assert answer == {
        "shd": 2,
        "differences": {
            "missing": [["a", "c"]],
            "extra": [["a", "b"]],
            "reversed": [],
            "undirected": [],
            "directed": [],
        },
        "adjacencies": {"shared": 0, "estimated": 1, "true": 1, "precision": 0, "recall": 0, "f1": 0},
        "arrows": {"shared": 0, "estimated": 0, "true": 0, "precision": None, "recall": None, "f1": None},
    }
    assert ck.compare(ck.PDAG(), ck.PDAG(), engine=engine).adjacencies.f1 is None


def test_the_engines_agree_on_large_graphs_in_different_orders():
    rng = Random(1)
    for p, edges in [(70, 900), (300, 500)]:
        estimate, dag = ck.complete(random_dag(rng, p, edges // 4)), random_dag(rng, p, edges)
        truth = ck.PDAG(rng.sample(range(p), p), dag.directed[::2], dag.directed[1::2])
        assert ck.compare(estimate, truth) == ck.compare(estimate, truth, engine="reference")


@pytest.mark.parametrize(
    ("estimate", "truth", "warning"),
    [
        ("a-b b-c", "a>b b>c", "the truth is a DAG"),
        ("a>b b>c", "a-b b-c", "the estimate is a DAG"),
        ("a>b c>d b-d", "a>b b>d d>c", "the truth is a DAG"),
        ("a-b b-c", "a>b c>b", None),
        ("a>b b>c", "b>a b>c", None),
        ("a>b b>c c>a", "a-b b-c", None),
        ("a>b b-c", "a-b b-c", None),
    ],
)
def test_a_dag_against_a_cpdag_gets_a_warning(caplog, estimate, truth, warning):
    ck.compare(g(estimate), g(truth))
    assert [message.split(" and ")[0] for message in caplog.messages] == ([warning] if warning else [])
    assert all(message.endswith("give complete=True") for message in caplog.messages)


def test_the_command_warns_apart_from_its_answer_and_complete_ends_that():
    plain, completed = (
        run(f"compare 'a--b, b--c' 'a->b, b->c' --json {flag}") for flag in ("", "--complete")
    )
    assert (plain.exit_code, json.loads(plain.stdout)["shd"], "give --complete" in plain.stderr) == (
        0,
        2,
        True,
    )
    assert (json.loads(completed.stdout)["shd"], "warning" in completed.stderr) == (0, False)


@both_engines
@pytest.mark.parametrize(
    ("estimate", "shd", "cause"),
    [("a>b b>d d>a c", 4, "cycle"), ("a>b c>d b-d", 2, "no consistent extension")],
)
def test_what_cannot_be_completed_is_compared_as_it_is(caplog, engine, estimate, shd, cause):
    assert ck.compare(g(estimate), g("a>b b>d d>c"), complete=True, engine=engine).shd == shd
    [warning] = [message for message in caplog.messages if "Compiling" not in message]
    assert warning.startswith("the estimate is compared as it is")
    assert cause in warning


@pytest.mark.parametrize(
    ("arguments", "shd"),
    [
        ("'a->b, b->c, c->a' 'a->b, b->c, a->c'", 1),
        ("'a<->b, b->c' 'a--b, b->c' --conflicts undirect", 0),
        ("'a<->b, b->c' 'a--b, b->c' --conflicts drop", 1),
        ("'X1->X2, X2->X3' 'a->b, b<-c' --by-position", 1),
        ("'2->3, 1->2' -", 1),
    ],
)
def test_the_command_takes_what_pc_returns(arguments, shd):
    numbered = '{"vertices": [1, 2, 3], "directed": [[1, 2], [3, 2]]}'
    assert json.loads(run(f"compare {arguments} --json", numbered).stdout)["shd"] == shd


def test_by_position_names_the_pairs_as_the_estimate_does():
    assert ck.compare(g("a b c"), ck.PDAG(range(3), [(2, 0)]), by_position=True).missing == (("c", "a"),)


@pytest.mark.parametrize("json_flag", ["", "--json"])
def test_only_a_distance_past_the_limit_exits_with_1(json_flag):
    limits = ["", "--max-shd 2", "--max-shd 1", "--max-shd 0"]
    outcomes = [run(f"compare 'a->b, b->c' 'b->a, c->b' {json_flag} {limit}") for limit in limits]
    assert [outcome.exit_code for outcome in outcomes] == [0, 0, 1, 1]
    assert all(outcome.stdout for outcome in outcomes)


def test_the_text_shows_each_pair_in_both_graphs():
    lines = [
        " ".join(line.split()) for line in run("compare 'b->a, c--d' 'a->b, b--c, d->c'").stdout.splitlines()
    ]
    assert lines[3:6] == ["missing no edge b -- c", "reversed b -> a b <- a", "undirected d -- c d -> c"]
    assert lines[-2:] == ["adjacencies 2 2 3 1.000 0.667 0.800", "arrows 0 1 2 0.000 0.000 0.000"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("compare 'a->b' 'a->b, b->c'", "only the second graph has the vertex c"),
        ("compare 'X1->X2' 'a->b'", "give --by-position"),
        ("compare 'a->b' 'a->b, c' --by-position", "2 and 3 vertices"),
        ("compare 'a<->b' 'a->b'", "--conflicts"),
        ("compare - -", "only one graph"),
        ("compare 'a->b' 'a->b' --max-shd -1", "--max-shd must be"),
        ("draw 'a--b' DeleteU a b --truth 'a->b' --out no.svg", "an operator or a comparison"),
        ("draw 'a--b' --by-position --out no.svg", "--truth"),
        ("draw 'a--b' --truth 'a--b, c' --out no.svg", "only the second graph has the vertex c"),
    ],
)
def test_bad_input(line, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    outcome = run(line)
    assert (outcome.exit_code, outcome.stdout, cause in outcome.stderr) == (2, "", True)
    assert not list(tmp_path.iterdir())


@both_engines
def test_python_refuses_other_vertices_and_other_types(engine):
    with pytest.raises(ck.GraphError, match=r"has 1, 2 and the second has '1', '2'.*by_position=True"):
        ck.compare(ck.PDAG([1, 2]), ck.PDAG("12"), engine=engine)
    with pytest.raises(ck.GraphError, match="expected a PDAG"):
        ck.compare(g("a>b"), "a->b", engine=engine)
    with pytest.raises(ck.GraphError, match="only the first graph has the vertex c") as refusal:
        getattr(ck, engine).compare(g("a b c"), g("a b"))
    assert refusal.value.witness == ("c",)


def orange_edges(svg):
    """How many start in the estimate's half of the picture, and how many in the truth's."""
    root = ElementTree.fromstring(svg)
    paths = [path.get("d") for path in root.findall("{*}path") if path.get("stroke") == ORANGE]
    on_the_right = [float(path[1:].split(",")[0]) > float(root.get("width")) / 2 for path in paths]
    return on_the_right.count(False), on_the_right.count(True)


def test_the_picture_marks_the_edges_that_differ():
    backwards = ck.PDAG(TRUTH.vertices[::-1], [*TRUTH.directed, ("a", "h")], TRUTH.undirected)
    svg = ck.draw(ESTIMATE, truth=backwards)
    assert (orange_edges(svg), "SHD 6." in svg) == ((4, 5), True)
    assert orange_edges(ck.draw(g("a-b b-c"), truth=g("x>y y>z"), complete=True, by_position=True)) == (0, 0)
    assert ck.draw(g("a>b"), complete=True) == ck.draw(g("a-b"))


def test_the_command_draws_an_estimate_with_a_cycle(tmp_path):
    assert run(f"draw 'a->b->c->a' --truth 'a->b->c' --out {tmp_path}/d.svg").exit_code == 0
    assert orange_edges((tmp_path / "d.svg").read_text()) == (1, 0)


def damaged(dag, rng):
    """A DAG with a tenth of the arrows gone, some added, and some turned by moving a few vertices."""
    order = list(nx.topological_sort(ck.to_networkx(dag)))
    for _ in range(1 + len(order) // 10):
        order.insert(rng.randrange(len(order)), order.pop(rng.randrange(len(order))))
    pairs = [edge for edge in dag.directed if rng.random() > 0.1]
    pairs += [rng.sample(order, 2) for _ in range(1 + len(order) // 10)]
    rank = {vertex: place for place, vertex in enumerate(order)}
    return ck.PDAG(order, [sorted(pair, key=rank.get) for pair in pairs])


def gadjid_matrix(graph, model):
    matrix = np.zeros((len(model.vertices),) * 2, np.int8)
    for code, edges in [(1, graph.directed), (2, graph.undirected)]:
        for a, b in edges:
            matrix[model.position(a), model.position(b)] = code
    return matrix


@needs_data
@pytest.mark.parametrize("path", NETWORKS, ids=lambda path: path.stem)
def test_the_distance_is_gadjids_on_real_networks(path):
    gadjid = pytest.importorskip("gadjid")
    dag = ck.read(path)
    other = damaged(dag, Random(path.stem))
    for estimate in (other, ck.complete(other), ck.complete(dag)):
        for truth in (dag, ck.complete(dag)):
            _, shd = gadjid.shd(gadjid_matrix(truth, dag), gadjid_matrix(estimate, dag))
            assert ck.compare(estimate, truth).shd == ck.reference.compare(estimate, truth).shd == shd
    assert ck.compare(other, dag).shd > 0
