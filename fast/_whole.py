"""Questions about a whole graph: extension, completion, orienting, the CPDAG test and equivalence."""

from collections.abc import Iterable, Sequence

import numpy as np

from cpdagkit.fast import _witnesses
from cpdagkit.fast._kernels import entries, whole
from cpdagkit.fast._kernels.graph import EDGES, Graph
from cpdagkit.fast._state import Edges, call, graph_of, loaded, state_of
from cpdagkit.spec import findings
from cpdagkit.spec.findings import Finding
from cpdagkit.spec.graphs import PDAG, Edge, as_edges, require_graph
from cpdagkit.spec.rules import implements


def extend(graph: PDAG) -> PDAG:
    """One consistent extension.

    >>> extend(PDAG(undirected=[("a", "b"), ("c", "b")])).directed
    (('a', 'b'), ('b', 'c'))
    """
    return _transformed(graph, entries.EXTENSION)


def complete(graph: PDAG) -> PDAG:
    """The CPDAG of any graph that has an extension.

    >>> complete(PDAG(directed=[("a", "b"), ("b", "c")])).undirected
    (('a', 'b'), ('b', 'c'))
    """
    return _transformed(graph, entries.COMPLETION)


def orient(graph: PDAG, require: Iterable[Edge] = ()) -> PDAG:
    """Direct each edge on which all consistent extensions that have the required arrows agree.

    >>> orient(PDAG(undirected=[("a", "b"), ("b", "c")]), require=[("a", "b")]).directed
    (('a', 'b'), ('b', 'c'))
    """
    return _transformed(graph, entries.ORIENTATION, as_edges(require))


def find_defect(graph: PDAG) -> Finding | None:
    """Why the graph is not a CPDAG, or None if it is one."""
    return _defect(graph, state_of(graph))


def is_cpdag(graph: PDAG) -> bool:
    """Whether the graph is the CPDAG of some class."""
    return find_defect(graph) is None


def require_cpdag(graph: PDAG) -> Graph:
    """Refuse anything but a CPDAG, and return it as the kernels hold it."""
    state = state_of(graph)
    if defect := _defect(graph, state):
        raise findings.not_cpdag_error(defect)
    return state


@implements("markov-equivalence")
def find_difference(graph: PDAG, other: PDAG) -> Finding | None:
    """Why two extendable graphs stand for different classes, or None if they do not."""
    first, second = complete(graph), complete(other)
    return None if first == second else _witnesses.difference(first, second)


def equivalent(graph: PDAG, other: PDAG) -> bool:
    """Whether two extendable graphs stand for the same class."""
    return complete(graph) == complete(other)


def transform(state: Graph, goal: int, required: Sequence[int] = ()) -> tuple[int, whole.Ordering]:
    edges = int(state.counters[EDGES])
    ordering, ends = whole.new_ordering(state.size, edges), np.array(required, np.int64)
    return call(edges, entries.transform, state, ordering, goal, ends, len(ends) // 2), ordering


def _transformed(graph: PDAG, goal: int, required: Sequence[Edge] = ()) -> PDAG:
    ends = [require_graph(graph).position(vertex) for arrow in required for vertex in arrow]
    state = state_of(graph)
    outcome, ordering = transform(state, goal, ends)
    if outcome == entries.CYCLIC:
        raise findings.cycle_error(_witnesses.cycle_among_unranked(graph, ordering.rank))
    if outcome == entries.BLOCKED:
        raise findings.no_extension_error(_witnesses.blocking_set(graph, _extendable))
    if outcome != entries.DONE:
        raise findings.requirement_error(required[outcome])
    return graph_of(state, graph)


def _extendable(size: int, edges: Edges) -> bool:
    return transform(loaded(size, edges), entries.EXTENSION)[0] == entries.DONE


def _defect(graph: PDAG, state: Graph) -> Finding | None:
    ordering = whole.new_ordering(state.size, graph.edge_count)
    kind, *positions = call(graph.edge_count, entries.defect, state, ordering)
    if kind == whole.SOUND:
        return None
    a, b, c = (graph.vertices[position] for position in positions)
    if kind == whole.DIRECTED_CYCLE:
        return findings.directed_cycle(_witnesses.cycle_among_unranked(graph, ordering.rank))
    if kind == whole.SHORT_CYCLE:
        return findings.partially_directed_cycle([a, b, c])
    if kind == whole.FLAG:
        return findings.flag(a, b, c)
    if kind == whole.CHORDLESS_CYCLE:
        return findings.chordless_cycle(_witnesses.chordless_cycle(graph, a, b, c))
    return findings.unprotected_arrow(a, b)
