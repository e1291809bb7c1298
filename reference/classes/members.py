"""The DAGs of one class, found by deciding its undirected edges one at a time."""

from collections.abc import Iterator

from cpdagkit.reference.classes.characterisation import require_cpdag
from cpdagkit.reference.graphs.orientation import find_obstacle
from cpdagkit.reference.graphs.vocabulary import edited
from cpdagkit.spec import PDAG
from cpdagkit.spec.rules import implements


@implements("members")
def members(cpdag: PDAG) -> Iterator[PDAG]:
    """The DAGs of the class, one at a time: the consistent extensions of its CPDAG.

    >>> [dag.directed for dag in members(PDAG(undirected=[("a", "b")]))]
    [(('a', 'b'),), (('b', 'a'),)]
    """
    require_cpdag(cpdag)
    return _extensions(cpdag)


@implements("class-size")
def class_size(cpdag: PDAG) -> int:
    """The number of DAGs in the class, counted one by one.

    >>> class_size(PDAG(undirected=[("a", "b"), ("b", "c")]))
    3
    """
    return sum(1 for _ in members(cpdag))


def _extensions(graph: PDAG) -> Iterator[PDAG]:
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
