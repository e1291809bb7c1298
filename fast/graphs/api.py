"""Extension and orienting."""

from collections.abc import Iterable, Sequence

import numpy as np

from cpdagkit.fast.graphs.extension import Ordering, new_ordering
from cpdagkit.fast.graphs.transforms import BLOCKED, CYCLIC, DONE, EXTENSION, ORIENTATION, transform_in_place
from cpdagkit.fast.graphs.witnesses import blocking_set, cycle_among_unranked
from cpdagkit.fast.runtime.graph import EDGES, Graph
from cpdagkit.fast.runtime.state import Edges, call, graph_of, loaded, state_of
from cpdagkit.spec import findings
from cpdagkit.spec.graphs import PDAG, Edge, as_edges, require_graph


def extend(graph: PDAG) -> PDAG:
    """One consistent extension.

    >>> extend(PDAG(undirected=[("a", "b"), ("c", "b")])).directed
    (('a', 'b'), ('b', 'c'))
    """
    return graph_of(transformed_state(graph, EXTENSION), graph)


def orient(graph: PDAG, require: Iterable[Edge] = ()) -> PDAG:
    """Direct each edge on which all consistent extensions that have the required arrows agree.

    >>> orient(PDAG(undirected=[("a", "b"), ("b", "c")]), require=[("a", "b")]).directed
    (('a', 'b'), ('b', 'c'))
    """
    return graph_of(transformed_state(graph, ORIENTATION, as_edges(require)), graph)


def transform(state: Graph, goal: int, required: Sequence[int] = ()) -> tuple[int, Ordering]:
    edges = int(state.counters[EDGES])
    ordering, ends = new_ordering(state.size, edges), np.array(required, np.int64)
    return call(edges, transform_in_place, state, ordering, goal, ends, len(ends) // 2), ordering


def transformed_state(graph: PDAG, goal: int, required: Sequence[Edge] = ()) -> Graph:
    ends = [require_graph(graph).position(vertex) for arrow in required for vertex in arrow]
    state = state_of(graph)
    outcome, ordering = transform(state, goal, ends)
    if outcome == CYCLIC:
        raise findings.cycle_error(cycle_among_unranked(graph, ordering.rank))
    if outcome == BLOCKED:
        raise findings.no_extension_error(blocking_set(graph, _extendable))
    if outcome != DONE:
        findings.require_adjacent(graph, required)
        raise findings.requirement_error(required[outcome])
    return state


def _extendable(size: int, edges: Edges) -> bool:
    return transform(loaded(size, edges), EXTENSION)[0] == DONE
