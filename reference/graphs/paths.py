"""Paths and cycles, found by networkx. Its nodes are positions, since a name may be any hashable value."""

from collections.abc import Iterable

import networkx as nx

from cpdagkit.spec import PDAG, Edge, Vertex


def topological_order(dag: PDAG) -> list[Vertex]:
    return [dag.vertices[node] for node in nx.topological_sort(_digraph(dag, dag.directed))]


def find_undirected_path(
    graph: PDAG, x: Vertex, y: Vertex, avoiding: Iterable[Vertex]
) -> list[Vertex] | None:
    return _find_path(graph, _both_ways(graph), x, y, avoiding)


def find_partially_directed_path(
    graph: PDAG, x: Vertex, y: Vertex, avoiding: Iterable[Vertex]
) -> list[Vertex] | None:
    return _find_path(graph, [*graph.directed, *_both_ways(graph)], x, y, avoiding)


def find_directed_cycle(graph: PDAG) -> list[Vertex] | None:
    return _find_cycle_through_arrow(graph, graph.directed)


def find_partially_directed_cycle(graph: PDAG) -> list[Vertex] | None:
    return _find_cycle_through_arrow(graph, [*graph.directed, *_both_ways(graph)])


def _find_path(
    graph: PDAG, steps: Iterable[Edge], x: Vertex, y: Vertex, avoiding: Iterable[Vertex]
) -> list[Vertex] | None:
    """A shortest path from x to y along the steps given."""
    digraph = _digraph(graph, steps)
    digraph.remove_nodes_from(map(graph.position, avoiding))
    try:
        path = nx.shortest_path(digraph, graph.position(x), graph.position(y))
    except nx.NetworkXNoPath:
        return None
    return [graph.vertices[node] for node in path]


def _find_cycle_through_arrow(graph: PDAG, steps: Iterable[Edge]) -> list[Vertex] | None:
    """An arrow lies on a cycle when its ends are in one strongly connected component."""
    digraph = _digraph(graph, steps)
    parts = nx.strongly_connected_components(digraph)
    part = {graph.vertices[node]: index for index, nodes in enumerate(parts) for node in nodes}
    for tail, head in graph.directed:
        if part[tail] == part[head]:
            back = nx.shortest_path(digraph, graph.position(head), graph.position(tail))
            return [tail, *(graph.vertices[node] for node in back[:-1])]
    return None


def _both_ways(graph: PDAG) -> list[Edge]:
    return [*graph.undirected, *((b, a) for a, b in graph.undirected)]


def _digraph(graph: PDAG, steps: Iterable[Edge]) -> nx.DiGraph:
    digraph = nx.DiGraph()
    digraph.add_nodes_from(range(len(graph.vertices)))
    digraph.add_edges_from((graph.position(a), graph.position(b)) for a, b in steps)
    return digraph
