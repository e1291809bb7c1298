"""The vocabulary of partially directed graphs."""

from collections.abc import Iterable
from itertools import combinations

from cpdagkit.spec import PDAG, Edge, Vertex
from cpdagkit.spec.rules import implements


def in_order(graph: PDAG, vertices: Iterable[Vertex]) -> list[Vertex]:
    """Sets have no order of their own, and answers must not change from run to run."""
    return sorted(vertices, key=graph.position)


def adjacent_to(graph: PDAG, x: Vertex) -> frozenset[Vertex]:
    return graph.parents(x) | graph.children(x) | graph.neighbours(x)


def common_children(graph: PDAG, x: Vertex, y: Vertex) -> frozenset[Vertex]:
    return graph.children(x) & graph.children(y)


def common_neighbours(graph: PDAG, x: Vertex, y: Vertex) -> frozenset[Vertex]:
    """N(x, y)."""
    return graph.neighbours(x) & graph.neighbours(y)


def omega(graph: PDAG, x: Vertex, y: Vertex) -> frozenset[Vertex]:
    """Ω(x, y)."""
    return graph.parents(x) & graph.neighbours(y)


def non_adjacent_pairs(graph: PDAG, vertices: Iterable[Vertex]) -> Iterable[Edge]:
    """A set is a clique when it has none."""
    return ((a, b) for a, b in combinations(in_order(graph, vertices), 2) if not graph.adjacent(a, b))


@implements("v-structure")
def v_structures(graph: PDAG) -> list[tuple[Vertex, Vertex, Vertex]]:
    """Each x → z ← y with x and y not adjacent, as (x, z, y) with x before y.

    >>> v_structures(PDAG(directed=[("a", "b"), ("c", "b")]))
    [('a', 'b', 'c')]
    """
    return [(x, z, y) for z in graph.vertices for x, y in non_adjacent_pairs(graph, graph.parents(z))]


@implements("strong-protection")
def is_strongly_protected(graph: PDAG, v: Vertex, u: Vertex) -> bool:
    """Whether the arrow v → u lies in one of the four configurations, (a) to (d).

    >>> is_strongly_protected(PDAG(directed=[("a", "b"), ("c", "b")]), "a", "b")
    True
    """
    return (
        any(not graph.adjacent(w, u) for w in graph.parents(v))
        or any(not graph.adjacent(w, v) for w in graph.parents(u) - {v})
        or any(w in graph.children(v) for w in graph.parents(u))
        or any(non_adjacent_pairs(graph, graph.neighbours(v) & graph.parents(u)))
    )


def edited(
    graph: PDAG,
    *,
    directed: Iterable[Edge] = (),
    undirected: Iterable[Edge] = (),
    absent: Iterable[Edge] = (),
) -> PDAG:
    """The graph with the pairs given joined in the way given, whatever joined them before."""
    arrows, lines = list(directed), list(undirected)
    changed = {pair for a, b in [*arrows, *lines, *absent] for pair in [(a, b), (b, a)]}
    return PDAG(
        graph.vertices,
        [edge for edge in graph.directed if edge not in changed] + arrows,
        [edge for edge in graph.undirected if edge not in changed] + lines,
    )
