"""Orienting, from its definition. Meek's rules are not used, so that they can be checked against this."""

from collections.abc import Iterable, Sequence
from itertools import combinations

from cpdagkit.reference.graphs.extension import blocking_vertices, extend
from cpdagkit.reference.graphs.vocabulary import edited, v_structures
from cpdagkit.spec import PDAG, Edge, Vertex
from cpdagkit.spec.knowledge import conflict_error, demands_of, require_adjacent, statements_behind
from cpdagkit.spec.rules import implements

# The sets that are tried in the search for a smaller conflict, times the vertices and edges of the graph.
CONFLICT_BUDGET = 100_000


@implements("orientation")
def orient(
    graph: PDAG,
    require: Iterable[Edge] = (),
    forbid: Iterable[Edge] = (),
    tiers: Iterable[Iterable[Vertex]] = (),
) -> PDAG:
    """Direct each edge on which all consistent extensions that meet the knowledge agree.

    >>> orient(PDAG(undirected=[("a", "b"), ("b", "c")]), require=[("a", "b")]).directed
    (('a', 'b'), ('b', 'c'))
    """
    extend(graph)  # Refuses a graph that has no extension at all.
    demands = demands_of(graph, require, forbid, tiers)
    required = list(demands)
    if obstacle := find_obstacle(graph, required):
        require_adjacent(graph, required)
        conflict, smallest = find_conflict(graph, required)
        raise conflict_error(statements_behind(demands, conflict), obstacle, smallest)
    either_way = [arrow for a, b in graph.undirected for arrow in [(a, b), (b, a)]]
    return edited(
        graph, directed=[(a, b) for a, b in either_way if find_obstacle(graph, [*required, (b, a)])]
    )


@implements("conflict")
def find_conflict(graph: PDAG, arrows: Sequence[Edge]) -> tuple[Sequence[Edge], bool]:
    """Arrows that no extension has together, with none to spare, and whether every smaller set was tried."""
    needed = list(arrows)
    for arrow in reversed(arrows):
        rest = [other for other in needed if other != arrow]
        if find_obstacle(graph, rest):
            needed = rest
    smaller_sets = (chosen for size in range(1, len(needed)) for chosen in combinations(arrows, size))
    for tried, chosen in enumerate(smaller_sets):
        if tried * (len(graph.vertices) + graph.edge_count) > CONFLICT_BUDGET:
            return needed, False
        if find_obstacle(graph, chosen):
            return chosen, True
    return needed, True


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
