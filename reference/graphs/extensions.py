"""All the consistent extensions of a graph, found by deciding its undirected edges one at a time."""

from collections.abc import Iterator
from itertools import islice

from cpdagkit.reference.graphs.extension import extend
from cpdagkit.reference.graphs.orientation import find_obstacle
from cpdagkit.reference.graphs.vocabulary import edited
from cpdagkit.spec import PDAG, LimitError
from cpdagkit.spec.rules import implements

# The extensions that are counted, times the vertices and edges of each.
COUNTING_BUDGET = 200_000


@implements("extensions")
def extensions(graph: PDAG) -> Iterator[PDAG]:
    """The consistent extensions, one at a time. The graph is checked at the call.

    >>> [dag.directed for dag in extensions(PDAG(undirected=[("a", "b")]))]
    [(('a', 'b'),), (('b', 'a'),)]
    """
    extend(graph)  # Refuses a graph that has no extension at all.
    return _decided(graph)


@implements("extension-count")
def count_extensions(graph: PDAG) -> int:
    """The number of consistent extensions, counted one by one.

    >>> count_extensions(PDAG(directed=[("a", "b")], undirected=[("b", "c"), ("a", "c")]))
    3
    """
    dags = extensions(graph)
    most = 1 + COUNTING_BUDGET // (1 + len(graph.vertices) + graph.edge_count)
    count = sum(1 for _ in islice(dags, most + 1))
    if count > most:
        raise LimitError(
            f"the graph has more than {most:,} consistent extensions, "
            "which is too many for the reference engine to count one by one: use the fast engine"
        )
    return count


def _decided(graph: PDAG) -> Iterator[PDAG]:
    unfinished = [graph]
    while unfinished:
        graph = unfinished.pop()
        if not graph.undirected:
            yield graph
            continue
        a, b = graph.undirected[0]
        unfinished += [
            edited(graph, directed=[arrow]) for arrow in [(b, a), (a, b)] if not find_obstacle(graph, [arrow])
        ]
