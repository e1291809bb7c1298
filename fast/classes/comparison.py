"""The differences between two graphs: each edge of one is looked up in the other's hash table."""

import numpy as np
from numpy.typing import NDArray

from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.graph import IN, LINE, NONE, OUT, Graph, mark
from cpdagkit.fast.runtime.machine import Ints, bare
from cpdagkit.fast.runtime.state import call, edges_of, state_of
from cpdagkit.spec.comparison import Accuracy, Comparison, require_same_vertices
from cpdagkit.spec.graphs import PDAG, Edge
from cpdagkit.spec.rules import implements


@implements("comparison", "accuracy")
def compare(estimate: PDAG, truth: PDAG) -> Comparison:
    """How two graphs on the same vertices differ. Each is taken as it is, and may have a cycle.

    >>> found = compare(PDAG("abc", directed=[("b", "a")]), PDAG(directed=[("a", "b"), ("b", "c")]))
    >>> found.shd, found.reversed, found.missing
    (2, (('b', 'a'),), (('b', 'c'),))
    """
    require_same_vertices(estimate, truth)
    estimated, true = _Edges(estimate, truth), _Edges(truth, estimate)
    extra = estimated.named(estimated.in_other == NONE)
    arrows_kept = int(np.count_nonzero(estimated.arrows_that_are(OUT)))
    return Comparison(
        missing=true.named(true.in_other == NONE),
        extra=extra,
        reversed=estimated.named(estimated.arrows_that_are(IN)),
        undirected=true.named(true.arrows_that_are(LINE)),
        directed=estimated.named(estimated.arrows_that_are(LINE)),
        adjacencies=Accuracy(estimate.edge_count - len(extra), estimate.edge_count, truth.edge_count),
        arrows=Accuracy(arrows_kept, estimated.arrows, true.arrows),
    )


class _Edges:
    """The edges of a graph as it lists them, each with the mark of its pair in the other graph."""

    def __init__(self, graph: PDAG, other: PDAG) -> None:
        self._vertices = graph.vertices
        self._ends, directed = edges_of(graph)
        self._is_arrow = directed.view(np.bool_)
        self.arrows = int(np.count_nonzero(directed))
        self.in_other = np.empty(graph.edge_count, np.uint8)
        ends = self._ends.reshape(-1)
        if graph.vertices != other.vertices:
            ends = np.fromiter(map(other.position, graph.vertices), np.intc)[ends]
        call(graph.edge_count, _look_up, state_of(other), ends, self.in_other, graph.edge_count)

    def arrows_that_are(self, kind: int) -> NDArray[np.bool_]:
        chosen: NDArray[np.bool_] = self._is_arrow & (self.in_other == kind)
        return chosen

    def named(self, chosen: NDArray[np.bool_]) -> tuple[Edge, ...]:
        names = map(self._vertices.__getitem__, self._ends[chosen].reshape(-1).tolist())
        return tuple(zip(names, names, strict=True))


@jit.entry
def _look_up(graph: Graph, ends: Ints, marks: Ints, edges: int) -> None:
    g, ends, marks = bare(graph), bare(ends), bare(marks)
    for i in range(edges):
        marks[i] = mark(g, ends[2 * i], ends[2 * i + 1])
