"""The differences between two graphs, edge by edge."""

from collections.abc import Set

from cpdagkit.spec.comparison import Accuracy, Comparison, require_same_vertices
from cpdagkit.spec.graphs import PDAG, Vertex
from cpdagkit.spec.rules import implements


@implements("comparison")
def compare(estimate: PDAG, truth: PDAG) -> Comparison:
    """How two graphs on the same vertices differ. Each is taken as it is, and may have a cycle.

    >>> found = compare(PDAG("abc", directed=[("b", "a")]), PDAG(directed=[("a", "b"), ("b", "c")]))
    >>> found.shd, found.reversed, found.missing
    (2, (('b', 'a'),), (('b', 'c'),))
    """
    require_same_vertices(estimate, truth)
    return Comparison(
        missing=tuple((a, b) for a, b in truth.directed + truth.undirected if not estimate.adjacent(a, b)),
        extra=tuple((a, b) for a, b in estimate.directed + estimate.undirected if not truth.adjacent(a, b)),
        reversed=tuple((a, b) for a, b in estimate.directed if b in truth.parents(a)),
        undirected=tuple((a, b) for a, b in truth.directed if b in estimate.neighbours(a)),
        directed=tuple((a, b) for a, b in estimate.directed if b in truth.neighbours(a)),
        adjacencies=_accuracy(_skeleton(estimate), _skeleton(truth)),
        arrows=_accuracy(set(estimate.directed), set(truth.directed)),
    )


@implements("accuracy")
def _accuracy(estimated: Set[object], true: Set[object]) -> Accuracy:
    return Accuracy(shared=len(estimated & true), estimated=len(estimated), true=len(true))


def _skeleton(graph: PDAG) -> set[frozenset[Vertex]]:
    return set(map(frozenset, graph.directed + graph.undirected))
