"""Whatever the fast engine names as a witness really is one."""

import random
from itertools import combinations

import pytest
from graphs import g

from cpdagkit import fast, reference
from cpdagkit.spec import PDAG, CycleError, LimitError, NoExtensionError, NotCPDAGError
from cpdagkit.spec.operators import DeleteD


def random_graphs(count):
    rng = random.Random(1)
    for _ in range(count):
        p, density, arrows = rng.randint(3, 9), rng.uniform(0.2, 0.8), rng.choice([0, 0, 0.1, 0.5, 1])
        pairs = [rng.sample(pair, 2) for pair in combinations(range(p), 2) if rng.random() < density]
        directed = [pair for pair in pairs if rng.random() < arrows]
        yield PDAG(range(p), directed, [pair for pair in pairs if pair not in directed])


def induced(graph, kept):
    return PDAG(
        kept, *([e for e in edges if set(e) <= set(kept)] for edges in (graph.directed, graph.undirected))
    )


def test_each_defect_is_real():
    kinds = set()
    for graph in random_graphs(1500):
        if (defect := fast.find_defect(graph)) is None:
            continue
        kinds.add(defect.kind)
        witness = defect.witness
        steps = list(zip(witness, witness[1:] + witness[:1], strict=True))
        assert len(set(witness)) == len(witness)
        if defect.kind == "directed-cycle":
            assert all(b in graph.children(a) for a, b in steps)
        elif defect.kind == "partially-directed-cycle":
            assert all(b in graph.children(a) | graph.neighbours(a) for a, b in steps)
            assert any(b in graph.children(a) for a, b in steps)
        elif defect.kind == "chordless-cycle":
            assert all(b in graph.neighbours(a) for a, b in steps)
            assert induced(graph, witness).edge_count == len(witness) >= 4
        elif defect.kind == "flag":
            w, u, v = witness
            assert (u in graph.children(w), v in graph.neighbours(u), graph.adjacent(w, v)) == (
                True,
                True,
                False,
            )
        else:
            assert witness in graph.directed
            assert not reference.is_cpdag(graph)
    assert len(kinds) == 5


def test_a_blocking_set_blocks_and_has_no_vertex_to_spare():
    seen = 0
    for graph in random_graphs(150):
        try:
            fast.extend(graph)
        except CycleError:
            continue
        except NoExtensionError as error:
            blocking = error.witness
        else:
            continue
        seen += 1
        with pytest.raises(NoExtensionError):
            reference.extend(induced(graph, blocking))
        for spare in blocking:
            reference.extend(induced(graph, [v for v in blocking if v != spare]))
    assert seen > 20


def test_a_blockage_is_found_at_the_end_of_a_long_path():
    path = [(v, v + 1) for v in range(3000)]
    with pytest.raises(NoExtensionError) as caught:
        fast.complete(PDAG(None, [*path, ("a", "b")], [(3000, "b")]))
    assert set(caught.value.witness) == {2999, 3000, "a", "b"}


@pytest.mark.parametrize(
    ("first", "second", "reason"),
    [
        ("a-b c", "a-b", "only the first graph has the vertex c"),
        ("a-b c", "a-b b-c", "only the second graph joins b and c"),
        ("a>b b>c", "a>b c>b", "only the second graph has the v-structure a -> b <- c"),
    ],
)
def test_a_difference_is_named(first, second, reason):
    assert fast.find_difference(g(first), g(second)).reason == reason


@pytest.mark.parametrize("edges", [lambda v: (v, v + 1), lambda v: (0, v + 1)], ids=["path", "star"])
def test_the_largest_graphs_complete(edges):
    dag = PDAG(range(100_000), [edges(v) for v in range(99_999)])
    cpdag = fast.complete(dag)
    assert cpdag.undirected == dag.directed
    assert fast.is_cpdag(cpdag)
    assert fast.orient(cpdag, [(0, 1)]).directed[0] == (0, 1)
    assert fast.equivalent(fast.extend(cpdag), dag)
    with pytest.raises(LimitError, match="20,000"):
        fast.count_moves(cpdag)


def test_a_list_too_long_for_memory_is_refused_but_counted():
    empty = PDAG(range(7000))
    assert fast.count_moves(empty) == 7000 * 6999 // 2
    with pytest.raises(LimitError, match="count them"):
        fast.moves(empty)


@pytest.mark.parametrize("call", [fast.moves, lambda graph: fast.explain(graph, DeleteD("a", "b"))])
def test_operators_need_a_cpdag(call):
    with pytest.raises(NotCPDAGError):
        call(g("a>b"))


def test_a_v_structure_that_is_named_is_in_one_graph_only():
    rng, named = random.Random(1), 0
    for _ in range(150):
        pairs = [pair for pair in combinations(range(6), 2) if rng.random() < 0.65]
        ranks = (rng.sample(range(6), 6) for _ in range(2))
        dags = [PDAG(range(6), [sorted(pair, key=rank.index) for pair in pairs]) for rank in ranks]
        if difference := fast.find_difference(*dags):
            named += 1
            x, z, y = difference.witness
            assert not dags[0].adjacent(x, y)
            assert sum(x != y and {x, y} <= dag.parents(z) for dag in dags) == 1
    assert named > 100


def test_shrinking_a_blocking_set_stops_when_its_effort_is_spent(monkeypatch):
    monkeypatch.setattr("cpdagkit.fast.graphs.witnesses._EFFORT", 1)
    with pytest.raises(NoExtensionError) as caught:
        fast.extend(PDAG(range(16), undirected=[(12, 13), (13, 14), (14, 15), (12, 15)]))
    assert caught.value.witness == tuple(range(8, 16))
