"""The vertices to name once a kernel has said no."""

from collections import deque
from collections.abc import Callable

import numpy as np

from cpdagkit.fast._kernels.machine import Ints
from cpdagkit.fast._state import Edges, edges_of
from cpdagkit.spec import findings
from cpdagkit.spec.findings import Finding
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


def chordless_cycle(graph: PDAG, a: Vertex, v: Vertex, b: Vertex) -> list[Vertex]:
    """v, then a shortest path from a to b that avoids v and its other neighbours.

    Maximum cardinality search guarantees that path at the first vertex where it fails.
    """
    before: dict[Vertex, Vertex] = dict.fromkeys((graph.neighbours(v) | {v}) - {a}, v)
    queue = deque([b])
    while a not in before:
        vertex = queue.popleft()
        for other in sorted((w for w in graph.neighbours(vertex) if w not in before), key=graph.position):
            before[other] = vertex
            queue.append(other)
    cycle = [v, a]
    while cycle[-1] != b:
        cycle.append(before[cycle[-1]])
    return cycle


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


def difference(first: PDAG, second: PDAG) -> Finding:
    """What tells two different CPDAGs apart."""
    sides = [(first, second, True), (second, first, False)]
    for one, other, in_first in sides:
        known = set(other.vertices)
        for vertex in one.vertices:
            if vertex not in known:
                return findings.different_vertex(vertex, in_first)
    for one, other, in_first in sides:
        for a, b in one.directed + one.undirected:
            if not other.adjacent(a, b):
                return findings.different_edge(a, b, in_first)
    return next(
        findings.different_v_structure(min(x, y, key=one.position), z, max(x, y, key=one.position), in_first)
        for one, other, in_first in sides
        for x, z in one.directed
        if x not in other.parents(z)
        for y in sorted(one.parents(z), key=one.position)
        if x != y and not one.adjacent(x, y)
    )
