"""Orienting, from its definition. Meek's rules are not used, so that they can be checked against this."""

from collections.abc import Iterable, Sequence

from cpdagkit.reference.graphs.extension import blocking_vertices, extend
from cpdagkit.reference.graphs.vocabulary import edited, v_structures
from cpdagkit.spec import PDAG, Edge, Vertex
from cpdagkit.spec.findings import require_adjacent, requirement_error
from cpdagkit.spec.graphs import as_edges
from cpdagkit.spec.rules import implements


@implements("orientation")
def orient(graph: PDAG, require: Iterable[Edge] = ()) -> PDAG:
    """Direct each edge on which all consistent extensions that have the required arrows agree.

    >>> orient(PDAG(undirected=[("a", "b"), ("b", "c")]), require=[("a", "b")]).directed
    (('a', 'b'), ('b', 'c'))
    """
    extend(graph)  # Refuses a graph that has no extension at all.
    required = as_edges(require)
    if obstacle := find_obstacle(graph, required):
        require_adjacent(graph, required)
        raise requirement_error(obstacle)
    either_way = [arrow for a, b in graph.undirected for arrow in [(a, b), (b, a)]]
    return edited(
        graph, directed=[(a, b) for a, b in either_way if find_obstacle(graph, [*required, (b, a)])]
    )


def find_obstacle(graph: PDAG, arrows: Sequence[Edge]) -> Sequence[Vertex] | None:
    """The vertices that keep every consistent extension from having all these arrows, or None if one has."""
    wanted = set(arrows)
    for a, b in arrows:
        if not graph.adjacent(a, b) or b in graph.parents(a) or (b, a) in wanted:
            return [a, b]
    narrowed = edited(graph, directed=arrows)
    for x, z, y in v_structures(narrowed):
        if not {x, y} <= graph.parents(z):
            return [x, z, y]
    # With no new v-structure, the extensions wanted are exactly those of the narrowed graph.
    return blocking_vertices(narrowed) or None
