"""The graph objects of causal-learn."""

from collections.abc import Mapping
from typing import Any

from cpdagkit._formats.names import with_text_names
from cpdagkit._memory.libraries import require_library
from cpdagkit._memory.matrices import from_matrix
from cpdagkit.spec import PDAG, FormatError
from cpdagkit.spec.graphs import require_graph


def from_causallearn(
    graph: Any, *, allow_cycles: bool = False, conflicts: str = "refuse", no_guess: bool = False
) -> PDAG:
    """The PDAG of a causal-learn `GeneralGraph` or `Dag`, or of what its `pc` or `ges` returns.

    `pc` may join a pair by a bidirected edge where two orientations conflict. That is refused, unless
    `conflicts` is "undirect" or "drop". The other options are those of `parse` too.

    >>> from_causallearn(to_causallearn(PDAG(directed=[("a", "b")]))).directed
    (('a', 'b'),)
    """
    inner = graph.get("G") if isinstance(graph, Mapping) else getattr(graph, "G", graph)
    if inner is None or not (hasattr(inner, "get_nodes") and hasattr(inner, "graph")):
        raise FormatError(f"expected a graph of causal-learn, not {type(graph).__name__}")
    names = [node.get_name() for node in inner.get_nodes()]
    return from_matrix(
        inner.graph, "causal-learn", names, allow_cycles=allow_cycles, conflicts=conflicts, no_guess=no_guess
    )


def to_causallearn(graph: PDAG) -> Any:
    """A causal-learn `GeneralGraph` with the same edges, whose nodes are named by the vertices' text.

    >>> [str(edge) for edge in to_causallearn(PDAG(undirected=[("a", "b")])).get_graph_edges()]
    ['a --- b']
    """
    Edge, Endpoint, GeneralGraph, GraphNode = (
        getattr(require_library(f"causallearn.graph.{name}", "causal-learn"), name)
        for name in ("Edge", "Endpoint", "GeneralGraph", "GraphNode")
    )
    graph = with_text_names(require_graph(graph))
    nodes = {vertex: GraphNode(vertex) for vertex in graph.vertices}
    made = GeneralGraph(list(nodes.values()))
    for edges, head in ((graph.directed, Endpoint.ARROW), (graph.undirected, Endpoint.TAIL)):
        for a, b in edges:
            made.add_edge(Edge(nodes[a], nodes[b], Endpoint.TAIL, head))
    return made
