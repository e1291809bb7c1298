"""Conversions to and from the objects of networkx, numpy, pandas, causal-learn and pgmpy."""

import io
import sys

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from garden import GARDEN
from graphs import g
from scipy import sparse

import cpdagkit as ck

MIXED = ck.PDAG([("a", 1), 2, "2", frozenset()], [(2, ("a", 1))], [(2, "2")])
# a -> b -- c in each convention.
MATRICES = {
    "row-to-column": [[0, 1, 0], [0, 0, 1], [0, 1, 0]],
    "pcalg": [[0, 0, 0], [1, 0, 1], [0, 1, 0]],
    "causal-learn": [[0, -1, 0], [1, 0, -1], [0, -1, 0]],
    "endpoint": [[0, 2, 0], [3, 0, 3], [0, 3, 0]],
    "gadjid": [[0, 1, 0], [0, 0, 2], [0, 2, 0]],
}


@pytest.mark.parametrize("graph", [GARDEN, MIXED, ck.PDAG([])])
def test_names_and_order_survive(graph):
    for back in [
        ck.from_networkx(ck.to_networkx(graph)),
        ck.from_matrix(ck.to_matrix(graph), "row-to-column", graph.vertices),
        ck.from_matrix(ck.to_matrix(graph, "pcalg", as_frame=True), "pcalg"),
    ]:
        assert (back, back.vertices) == (graph, graph.vertices)


def test_kinds_of_networkx_graph():
    assert ck.from_networkx(nx.Graph(["ab", "bc"])) == g("a-b b-c")
    assert ck.from_networkx(nx.MultiDiGraph(["ab", "ab", "bc", "cb"])) == g("a>b b-c")
    marked = nx.DiGraph([("a", "b", {"dir": "none"}), ("b", "c", {"directed": False}), ("c", "d", {"w": 0})])
    assert ck.from_networkx(marked) == g("a-b b-c c>d")
    assert ck.from_networkx(nx.DiGraph(["ab", "bc", "ca"]), allow_cycles=True) == g("a>b b>c c>a")


@pytest.mark.parametrize(
    ("graph", "message"),
    [
        (nx.DiGraph(["aa"]), "a -> a is a loop"),
        (nx.DiGraph(["ab", "bc", "ca"]), "directed cycle"),
        (nx.DiGraph([("a", "b", {"dir": "both"})]), "a <-> b is bidirected"),
        ({"a": ["b"]}, "not dict"),
    ],
)
def test_refused_networks(graph, message):
    with pytest.raises(ck.GraphError, match=message):
        ck.from_networkx(graph)


@pytest.mark.parametrize("convention", MATRICES)
def test_conventions(convention):
    rows, graph = MATRICES[convention], g("a>b b-c")
    assert ck.to_matrix(graph, convention).tolist() == rows
    for matrix in (rows, np.array(rows, float), np.array(rows, object), sparse.coo_array(np.array(rows))):
        assert ck.from_matrix(matrix, convention, "abc") == graph
    if convention in ("row-to-column", "pcalg"):
        with pytest.raises(ck.FormatError, match="does not tell its convention"):
            ck.from_matrix(np.array(rows, bool))
    else:
        assert ck.from_matrix(rows) == ck.PDAG(range(3), [(0, 1)], [(1, 2)])


def test_a_frame_is_matched_by_label():
    frame = ck.to_matrix(g("a>b b-c"), as_frame=True)
    assert ck.from_matrix(frame[["c", "a", "b"]], "row-to-column") == g("a>b b-c")
    assert ck.from_matrix(frame.reset_index(drop=True), "row-to-column") == g("a>b b-c")
    numbered = pd.read_csv(io.StringIO(",7,5\n5,1,0\n7,0,0\n"), index_col=0)
    assert ck.from_matrix(numbered, "row-to-column") == ck.PDAG(directed=[(5, 7)])


@pytest.mark.parametrize(
    ("matrix", "vertices", "message"),
    [
        ([[0, 1], [0]], None, "equal length"),
        ([["0", "1"], ["0", "0"]], None, "not every cell is a number"),
        ([[0, 1j], [0, 0]], None, "not every cell is a number"),
        ([[0, 1, 0], [0, 0, 0]], None, "must be square"),
        (None, None, "must be square"),
        ([[0, np.nan], [0, 0]], None, "nan"),
        ([[0, 0.5], [0, 0]], None, "weights"),
        ([[0, 2], [0, 0]], None, "no edge in the convention pcalg"),
        ([[1, 0], [0, 0]], None, "loop"),
        ([[0, 1], [0, 0]], "abc", "3 vertices are given for 2 rows"),
        ([[0, 1], [0, 0]], "aa", "listed twice"),
        (pd.DataFrame([[0, 1], [0, 0]], ["a", "b"], ["a", "c"]), None, "the row b has no column"),
        (pd.DataFrame([["a", 0, 1], ["b", 0, 0]]), None, "index_col=0"),
    ],
)
def test_refused_matrices(matrix, vertices, message):
    with pytest.raises(ck.GraphError, match=message):
        ck.from_matrix(matrix, "pcalg", vertices)


def test_causal_learn():
    from causallearn.graph.Dag import Dag
    from causallearn.graph.GraphNode import GraphNode
    from causallearn.utils.DAG2CPDAG import dag2cpdag

    nodes = {name: GraphNode(name) for name in GARDEN.vertices}
    dag = Dag(list(nodes.values()))
    for a, b in GARDEN.directed + GARDEN.undirected:
        dag.add_directed_edge(nodes[a], nodes[b])
    theirs, ours = dag2cpdag(dag), ck.to_causallearn(GARDEN)
    assert ck.from_causallearn(theirs) == ck.from_causallearn({"G": ours}) == GARDEN
    assert (ours.graph == theirs.graph).all()
    assert (ours.graph == ck.to_matrix(GARDEN, "causal-learn")).all()
    assert ours.is_ancestor_of(nodes["rain"], nodes["glissé"])
    ours.graph[0, 1] = ours.graph[1, 0] = 1
    with pytest.raises(ck.FormatError, match="season <-> rain is bidirected"):
        ck.from_causallearn(ours)
    with pytest.raises(ck.FormatError, match="not DiGraph"):
        ck.from_causallearn(nx.DiGraph())


def test_pgmpy():
    base = pytest.importorskip("pgmpy.base")
    dag = base.DAG(GARDEN.directed + GARDEN.undirected)
    dag.add_node("gnome")
    assert ck.from_pgmpy(dag.to_pdag()) == GARDEN
    ours = ck.to_pgmpy(GARDEN)
    assert tuple(ours.nodes) == GARDEN.vertices
    assert ours.undirected_neighbors("season") == {"rain", "sprinkler"}
    assert ours.directed_parents("wet grass") == {"rain", "sprinkler"}
    assert ck.complete(ck.from_pgmpy(ours.to_dag()), engine="reference") == GARDEN
    for other in (base.ADMG(bidirected_ebunch=[("a", "b")]), base.MAG([("a", "b", "-", ">")])):
        with pytest.raises(ck.FormatError, match="MAG"):
            ck.from_pgmpy(other)


def test_a_missing_library_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "pgmpy.base", None)
    with pytest.raises(ImportError, match="pip install pgmpy"):
        ck.to_pgmpy(GARDEN)
