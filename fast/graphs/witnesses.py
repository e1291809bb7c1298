"""The vertices to name once a kernel has said no."""

from collections.abc import Callable

import numpy as np

from cpdagkit.fast.runtime.machine import Ints
from cpdagkit.fast.runtime.state import Edges, edges_of
from cpdagkit.spec.graphs import PDAG, Vertex

# Shrinking a blocking set stops after handling about this many vertices and edges.
_EFFORT = 5_000_000


def cycle_among_unranked(graph: PDAG, rank: Ints) -> list[Vertex]:
    """Every vertex that could not be ordered has such a parent, so going back from one closes a cycle."""
    stuck = {vertex for index, vertex in enumerate(graph.vertices) if rank[index] < 0}
    visited: dict[Vertex, int] = {}
    vertex = min(stuck, key=graph.position)
    while vertex not in visited:
        visited[vertex] = len(visited)
        vertex = min(graph.parents(vertex) & stuck, key=graph.position)
    cycle = list(visited)[visited[vertex] :][::-1]
    first = cycle.index(min(cycle, key=graph.position))
    return cycle[first:] + cycle[:first]


def blocking_set(graph: PDAG, extendable: Callable[[int, Edges], bool]) -> list[Vertex]:
    """Vertices whose induced subgraph has no consistent extension: none to spare, unless they are many."""
    kept, edges = np.arange(len(graph.vertices)), edges_of(graph)
    chunk, effort = len(kept), 0
    while chunk > 1:
        chunk, start = (chunk + 1) // 2, 0
        while start < len(kept) and effort < _EFFORT:
            effort += len(kept) + len(edges[0]) + 200
            rest = _without(edges, start, start + chunk)
            remaining = np.delete(kept, slice(start, start + chunk))
            if extendable(len(remaining), rest):
                start += chunk
            else:
                kept, edges = remaining, rest
    return [graph.vertices[index] for index in kept]


def _without(edges: Edges, start: int, stop: int) -> Edges:
    ends, directed = edges
    stays = ((ends < start) | (ends >= stop)).all(axis=1)
    ends = ends[stays]
    return np.where(ends >= stop, ends - (stop - start), ends).astype(np.intc), directed[stays]
