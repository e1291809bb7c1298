"""The vertices that show why a graph is not a CPDAG, or why two classes differ."""

from collections import deque
from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter

from cpdagkit.spec import findings
from cpdagkit.spec.findings import Finding
from cpdagkit.spec.graphs import PDAG, Vertex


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
        for x, z, y in _v_structures_lost(one, other)
    )


def _v_structures_lost(one: PDAG, other: PDAG) -> Iterator[tuple[Vertex, Vertex, Vertex]]:
    """A v-structure x → z ← y for each arrow x → z that is in one and that the other graph lacks."""
    for x, arrows in groupby(one.directed, key=itemgetter(0)):
        beside = one.parents(x) | one.children(x) | one.neighbours(x) | {x}
        for _, z in arrows:
            if x not in other.parents(z) and not one.parents(z) <= beside:
                yield x, z, min(one.parents(z) - beside, key=one.position)
