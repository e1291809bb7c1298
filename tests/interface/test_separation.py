"""`separated` and its witness, as functions and as a command."""

import json
import shlex
from itertools import combinations, islice, pairwise, permutations
from random import Random

import networkx as nx
import pytest
from graphs import DATA, g, needs_data
from shapes import chordal_dag, random_dag
from typer.testing import CliRunner

import cpdagkit as ck
from cpdagkit._cli import app
from cpdagkit.reference.classes import separation

NETWORKS = sorted((DATA / "networks").glob("*.txt"))
both_engines = pytest.mark.parametrize("engine", ["fast", "reference"])


def run(line, stdin=None):
    return CliRunner().invoke(app, ["separated", *shlex.split(line)], input=stdin, catch_exceptions=False)


def is_open(digraph, path, given):
    """By the definition, in a DAG of networkx."""
    if len(set(path)) < len(path) or not all(b in nx.all_neighbors(digraph, a) for a, b in pairwise(path)):
        return False
    return all(
        ({v} | nx.descendants(digraph, v)) & set(given) if {a, b} <= set(digraph.pred[v]) else v not in given
        for a, v, b in zip(path, path[1:], path[2:], strict=False)
    )


def question(dag, digraph, rng):
    """Two vertices that are near each other or not, given some that are near them, and a few others."""
    x = y = rng.choice(dag.vertices)
    for _ in range(rng.randint(2, 6)):
        y = rng.choice([y, *nx.all_neighbors(digraph, y)])
    while y == x or rng.random() < 0.2:
        y = rng.choice(dag.vertices)
    near = [v for end in (x, y) for v in nx.all_neighbors(digraph, end) if rng.random() < 0.5]
    return x, y, [v for v in near + rng.sample(dag.vertices, rng.randint(0, 3)) if v not in (x, y)]


@both_engines
@pytest.mark.parametrize(
    ("graph", "given", "path"),
    [
        ("x>c y>c c>d", "", None),
        ("x>c y>c c>d", "d", "xcy"),
        ("x-a a-y", "", "xay"),
        ("x-a a-y", "a", None),
        ("x>a a-y", "", "xay"),
        ("x>y a", "a", "xy"),
        ("x>a a>b b>y x>c c>y", "", "xcy"),
        ("x>a a>b b>y x>c c>y", "c", "xaby"),
    ],
)
def test_small_cases(engine, graph, given, path):
    assert ck.find_open_path(g(graph), "x", "y", iter(given), engine=engine) == (path and tuple(path))
    assert ck.separated(g(graph), "y", "x", set(given), engine=engine) is (path is None)


@both_engines
def test_of_two_shortest_paths_the_witness_is_the_one_that_is_always_open(engine):
    for order in permutations("xycz"):
        for edge in ("c-z", "c>z", "z>c"):
            graph = g(f"x>c y>c x>z y>z {edge}", order)
            assert ck.find_open_path(graph, "x", "y", ["z"], engine=engine) == ("x", "z", "y")


def test_beyond_five_vertices_the_witness_is_shortest_and_open_in_the_whole_class():
    rng, witnesses = Random(5), 0
    for trial in range(60):
        p = rng.randint(6, 10)
        dag = chordal_dag(rng, p, 3) if trial % 2 else random_dag(rng, p, 3 * p // 2)
        cpdag, digraph = ck.complete(dag), ck.to_networkx(dag)
        members = list(map(ck.to_networkx, islice(ck.members(cpdag), 30)))
        for x, y, given in (question(dag, digraph, rng) for _ in range(8)):
            engines = (ck.fast, ck.reference)
            paths = {
                engine.find_open_path(graph, x, y, given) for engine in engines for graph in (dag, cpdag)
            }
            if nx.is_d_separator(digraph, x, y, set(given)):
                assert paths == {None}
                continue
            assert len({(len(path), path[0], path[-1]) for path in paths}) == 1
            assert all(is_open(member, path, given) for member in members for path in paths)
            witnesses += any(len(path) > 2 for path in paths)
    assert witnesses > 100


@needs_data
@pytest.mark.parametrize("path", NETWORKS, ids=lambda path: path.stem)
def test_the_answers_are_networkxs_on_real_networks(path):
    dag, rng, seen = ck.read(path), Random(path.stem), set()
    cpdag, digraph = ck.complete(dag), ck.to_networkx(dag)
    other_member = ck.to_networkx(ck.random_member(cpdag, seed=1))
    for x, y, given in (question(dag, digraph, rng) for _ in range(60)):
        expected = nx.is_d_separator(digraph, x, y, set(given))
        seen.add(expected)
        for graph in (dag, cpdag):
            assert ck.separated(graph, x, y, given) is expected
            if witness := ck.find_open_path(graph, x, y, given):
                assert (witness[0], witness[-1]) == (x, y)
                assert is_open(digraph, witness, given)
                assert is_open(other_member, witness, given)
    assert seen == {True, False}


def test_a_path_through_thousands_of_colliders():
    p = 20_001
    zigzag = ck.PDAG(range(p), [(v + side, v) for v in range(1, p, 2) for side in (-1, 1)])
    assert ck.find_open_path(zigzag, 0, p - 1, range(1, p, 2)) == tuple(range(p))
    assert ck.separated(zigzag, 0, p - 1, range(3, p, 2))


def test_the_reference_stops_when_there_are_too_many_paths(monkeypatch):
    monkeypatch.setattr(separation, "MAX_LISTED", 1000)
    dense = ck.PDAG(range(31), combinations(range(30), 2))
    with pytest.raises(ck.LimitError, match="use the fast engine"):
        ck.separated(dense, 0, 30, engine="reference")


@both_engines
@pytest.mark.parametrize("given", ["bc", b"b", 3, None])
def test_the_given_vertices_must_be_a_collection(engine, given):
    with pytest.raises(ck.GraphError, match="must be a list"):
        ck.separated(g("a>b b>c c>d"), "a", "d", given, engine=engine)


@both_engines
def test_the_command_answers_with_its_status(engine):
    graph = f"'a->b, c->b, b->d, e--c' --engine {engine}"
    yes, no = run(f"{graph} a e"), run(f"{graph} a e --given d")
    assert (yes.exit_code, yes.stdout) == (0, "a and e are d-separated.\n")
    assert no.exit_code == 1
    assert no.stdout == "a and e are not d-separated given d: the path a -> b <- c -- e is open.\n"
    yes, no = (run(f"{graph} a e --json --given '{given}'") for given in ("d, c", "d"))
    assert (yes.exit_code, json.loads(yes.stdout)) == (0, {"separated": True, "path": None})
    assert (no.exit_code, json.loads(no.stdout)) == (1, {"separated": False, "path": ["a", "b", "c", "e"]})


@pytest.mark.parametrize(
    "given",
    [
        """--given '"wet grass", 2'""",
        "--given 'wet grass, 2, 2,'",
        "--given 'wet grass' --given '' --given 2",
    ],
)
def test_given_vertices_are_matched_by_their_text(given):
    graph = '{"directed": [[1, "wet grass"], [3, "wet grass"], [1, 2], [2, 3]]}'
    assert json.loads(run(f"- 1 3 {given} --json", graph).stdout)["path"] == [1, "wet grass", 3]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("'a->b' a c", "no vertex c"),
        ("'a->b' a a", "two different vertices"),
        ("'a->b, b->c' a c --given 'b, c'", "c is one of the two vertices to separate"),
        ("'a->b, b->c' a c --given 'B'", "in --given: the graph has no vertex B: did you mean b?"),
        ("'a->b, b->c, c->d' a d --given 'b c'", 'in --given: the graph has no vertex "b c"'),
        ("""'a->b, b->c' a c --given '"b' """, "in --given: cannot read the name"),
        ("""'a->b, b->c' a c --given '"b, c"' """, 'in --given: the graph has no vertex "b, c"'),
        ("'a->b, b->c, c->a' a c", "directed cycle"),
        ("'a->b, c->d, b--d' a c", "no consistent extension"),
    ],
)
def test_bad_input(line, cause):
    outcome = run(line)
    assert (outcome.exit_code, outcome.stdout, cause in outcome.stderr) == (2, "", True)
