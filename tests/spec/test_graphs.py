"""The PDAG value."""

import copy
import pickle

import pytest
from graphs import g

from cpdagkit.spec import PDAG, GraphError, LimitError


def test_vertices_keep_their_order_and_edges_follow_it():
    graph = PDAG("cbad", directed=[("a", "b"), ("c", "b")], undirected=[("a", "c")])
    assert graph.vertices == ("c", "b", "a", "d")
    assert graph.directed == (("c", "b"), ("a", "b"))
    assert graph.undirected == (("c", "a"),)
    assert graph.edge_count == 3


def test_vertices_default_to_their_first_mention():
    assert PDAG(directed=[("b", "a")], undirected=[("c", "a")]).vertices == ("b", "a", "c")


def test_surroundings():
    graph = g("a>b b>c b-d e")
    assert (graph.parents("b"), graph.children("b"), graph.neighbours("b")) == ({"a"}, {"c"}, {"d"})
    assert [v for v in graph.vertices if graph.adjacent(v, "b")] == ["a", "c", "d"]


def test_any_hashable_name_comes_back_as_given():
    names = [None, (1, 2), frozenset("x"), 1, "1", 2.5, ""]
    graph = PDAG(names, directed=[(None, (1, 2))], undirected=[("1", 1)])
    assert list(graph.vertices) == names
    assert (graph.directed, graph.undirected) == (((None, (1, 2)),), ((1, "1"),))


def test_equality_ignores_order_and_nothing_else():
    graph = g("a>b b-c d")
    assert graph == g("a>b c-b", "dcba")
    assert hash(graph) == hash(g("a>b c-b", "dcba"))
    for other in ["a>b b-c", "b>a b-c d", "a-b b-c d", "a>b b>c d", "a>b c d"]:
        assert graph != g(other)
        assert graph != g(other, g(other).vertices[::-1])


def test_it_is_immutable():
    graph = g("a>b")
    with pytest.raises(AttributeError):
        graph.directed = ()
    with pytest.raises(AttributeError):
        del graph.directed
    assert graph == g("a>b")


def test_copies_are_equal_and_keep_the_order():
    graph = g("a>b b-c", "cbad")
    for made in [pickle.loads(pickle.dumps(graph)), copy.deepcopy(graph), eval(repr(graph))]:
        assert (made, made.vertices) == (graph, graph.vertices)


def test_a_repeated_edge_is_one_edge_and_a_cycle_is_held():
    assert g("a-b b-a c>a c>a").edge_count == 2
    assert g("a>b b>c c>a").edge_count == 3


@pytest.mark.parametrize(
    ("arguments", "message", "witness"),
    [
        (("aba",), "listed twice", ("a",)),
        (("ab", [("a", "a")]), "edge to itself", ("a",)),
        (("ab", [("a", "b"), ("b", "a")]), "two different edges", ("a", "b")),
        (("ab", [("a", "b")], [("b", "a")]), "two different edges", ("a", "b")),
        (("ab", [("a", "c")]), "not among the vertices", ("c",)),
        (("ab", ["ab"]), "must be a pair", ()),
        (("abc", [("a", "b", "c")]), "must be a pair", ()),
        (("ab", "ab"), "list of pairs", ()),
        ((5,), "list of names", ()),
        (([["a"]],), "hashable", ()),
    ],
)
def test_malformed_graphs_are_refused(arguments, message, witness):
    with pytest.raises(GraphError, match=message) as caught:
        PDAG(*arguments)
    assert caught.value.witness == witness
    assert isinstance(caught.value, ValueError)


@pytest.mark.parametrize("method", ["parents", "children", "neighbours", "position"])
@pytest.mark.parametrize("vertex", ["z", ["a"]])
def test_an_unknown_vertex_is_refused(method, vertex):
    with pytest.raises(GraphError, match="no vertex"):
        getattr(g("a>b"), method)(vertex)


def test_the_limit_on_vertices_is_exact_and_comes_at_once():
    assert len(PDAG(range(100_000)).vertices) == 100_000
    for size in [100_001, 10**18]:
        with pytest.raises(LimitError, match="100,000"):
            PDAG(range(size))


def test_an_error_keeps_its_witness_between_processes():
    error = pickle.loads(pickle.dumps(LimitError("too many", ["a"])))
    assert (type(error), str(error), error.witness) == (LimitError, "too many", ("a",))
