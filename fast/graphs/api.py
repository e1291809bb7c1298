"""Extension and orienting."""

from collections.abc import Iterable, Sequence

import numpy as np

from cpdagkit.fast.graphs.extension import Ordering, new_ordering
from cpdagkit.fast.graphs.transforms import BLOCKED, CYCLIC, DONE, EXTENSION, ORIENTATION, transform_in_place
from cpdagkit.fast.graphs.witnesses import blocking_set, cycle_among_unranked
from cpdagkit.fast.runtime.rows import Rows
from cpdagkit.fast.runtime.state import Edges, call, filled, graph_in, rows_of
from cpdagkit.spec import findings
from cpdagkit.spec.graphs import PDAG, Edge, as_edges, require_graph


def extend(graph: PDAG) -> PDAG:
    """One consistent extension.

    >>> extend(PDAG(undirected=[("a", "b"), ("c", "b")])).directed
    (('a', 'b'), ('b', 'c'))
    """
    return graph_in(transformed_rows(graph, EXTENSION), graph)


def orient(graph: PDAG, require: Iterable[Edge] = ()) -> PDAG:
    """Direct each edge on which all consistent extensions that have the required arrows agree.

    >>> orient(PDAG(undirected=[("a", "b"), ("b", "c")]), require=[("a", "b")]).directed
    (('a', 'b'), ('b', 'c'))
    """
    return graph_in(transformed_rows(graph, ORIENTATION, as_edges(require)), graph)


def transform(rows: Rows, edges: int, goal: int, required: Sequence[int] = ()) -> tuple[int, Ordering]:
    ordering, ends = new_ordering(rows.size, edges), np.array(required, np.int64)
    return call(edges, transform_in_place, rows, ordering, goal, ends, len(ends) // 2), ordering


def transformed_rows(graph: PDAG, goal: int, required: Sequence[Edge] = ()) -> Rows:
    ends = [require_graph(graph).position(vertex) for arrow in required for vertex in arrow]
    rows = rows_of(graph)
    outcome, ordering = transform(rows, graph.edge_count, goal, ends)
    if outcome == CYCLIC:
        raise findings.cycle_error(cycle_among_unranked(graph, ordering.rank))
    if outcome == BLOCKED:
        raise findings.no_extension_error(blocking_set(graph, _extendable))
    if outcome != DONE:
        findings.require_adjacent(graph, required)
        raise findings.requirement_error(required[outcome])
    return rows


def _extendable(size: int, edges: Edges) -> bool:
    ends, directed = edges
    return transform(filled(size, ends.reshape(-1), int(directed.sum())), len(ends), EXTENSION)[0] == DONE
