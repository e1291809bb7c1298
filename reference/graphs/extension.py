"""Dor and Tarsi's algorithm: the supplement's Algorithm 1."""

from collections.abc import Set

from cpdagkit.reference.graphs.paths import find_directed_cycle
from cpdagkit.reference.graphs.vocabulary import adjacent_to, edited, in_order
from cpdagkit.spec import PDAG, Vertex
from cpdagkit.spec.findings import cycle_error, no_extension_error
from cpdagkit.spec.graphs import require_graph
from cpdagkit.spec.rules import implements


@implements("extension")
def extend(graph: PDAG) -> PDAG:
    """One consistent extension: a DAG with the graph's skeleton, arrows and v-structures.

    >>> extend(PDAG(directed=[("a", "b")], undirected=[("b", "c")])).directed
    (('a', 'b'), ('b', 'c'))
    """
    dag = find_extension(require_graph(graph))
    if dag is not None:
        return dag
    if cycle := find_directed_cycle(graph):
        raise cycle_error(cycle)
    raise no_extension_error(blocking_vertices(graph))


def find_extension(graph: PDAG) -> PDAG | None:
    """Direct each undirected edge towards the end that is removed first."""
    turn = {x: index for index, x in enumerate(removal_order(graph))}
    if len(turn) < len(graph.vertices):
        return None
    return edited(graph, directed=[(a, b) if turn[b] < turn[a] else (b, a) for a, b in graph.undirected])


def blocking_vertices(graph: PDAG) -> list[Vertex]:
    """Those that can never be removed. There are none exactly when a consistent extension exists."""
    return in_order(graph, set(graph.vertices) - set(removal_order(graph)))


def removal_order(graph: PDAG) -> list[Vertex]:
    """Remove vertices for as long as one can be removed."""
    left, order = set(graph.vertices), []
    # A vertex that could not be removed is worth another look only after one beside it has gone.
    waiting = set(left)
    while waiting:
        this_round, waiting = in_order(graph, waiting), set()
        for x in reversed(this_round):
            if x in left and can_be_removed(graph, x, left):
                left.remove(x)
                order.append(x)
                waiting |= adjacent_to(graph, x) & left
    return order


def can_be_removed(graph: PDAG, x: Vertex, left: Set[Vertex]) -> bool:
    """Among the vertices left, x has no child, and each neighbour is adjacent to all else that x is."""
    neighbours, parents = graph.neighbours(x) & left, graph.parents(x) & left
    return not graph.children(x) & left and all(
        graph.adjacent(u, w) for u in neighbours for w in (neighbours | parents) - {u}
    )
