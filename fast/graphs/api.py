"""Extension and orienting."""

from collections.abc import Iterable, Sequence

import numpy as np

from cpdagkit.fast.graphs.conflicts import smallest_conflict
from cpdagkit.fast.graphs.extension import Ordering, new_ordering
from cpdagkit.fast.graphs.transforms import BLOCKED, CYCLIC, DONE, EXTENSION, ORIENTATION, transform_in_place
from cpdagkit.fast.graphs.witnesses import blocking_set, cycle_among_unranked
from cpdagkit.fast.runtime.rows import Rows
from cpdagkit.fast.runtime.state import Edges, call, filled, graph_in, rows_of
from cpdagkit.spec import findings
from cpdagkit.spec.graphs import PDAG, Edge, Vertex
from cpdagkit.spec.knowledge import Demands, conflict_error, demands_of, require_adjacent, statements_behind


def extend(graph: PDAG) -> PDAG:
    """One consistent extension.

    >>> extend(PDAG(undirected=[("a", "b"), ("c", "b")])).directed
    (('a', 'b'), ('b', 'c'))
    """
    return graph_in(transformed_rows(graph, EXTENSION), graph)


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
    return graph_in(transformed_rows(graph, ORIENTATION, demands_of(graph, require, forbid, tiers)), graph)


def transform(rows: Rows, edges: int, goal: int, required: Sequence[int] = ()) -> tuple[int, Ordering]:
    ordering, ends = new_ordering(rows.size, edges), np.array(required, np.int64)
    return call(edges, transform_in_place, rows, ordering, goal, ends, len(ends) // 2), ordering


def transformed_rows(graph: PDAG, goal: int, demands: Demands | None = None) -> Rows:
    ends = [graph.position(vertex) for arrow in demands or () for vertex in arrow]
    rows = rows_of(graph)
    outcome, ordering = transform(rows, graph.edge_count, goal, ends)
    if outcome == CYCLIC:
        raise findings.cycle_error(cycle_among_unranked(graph, ordering.rank))
    if outcome == BLOCKED:
        raise findings.no_extension_error(blocking_set(graph, _extendable))
    if demands and outcome != DONE:
        require_adjacent(graph, demands)
        met = set(graph_in(rows, graph).directed)
        refused = [arrow for arrow in demands if arrow not in met]
        conflict = smallest_conflict(orient(graph), demands, refused)
        raise conflict_error(statements_behind(demands, conflict), refused[0])
    return rows


def _extendable(size: int, edges: Edges) -> bool:
    ends, directed = edges
    return transform(filled(size, ends.reshape(-1), int(directed.sum())), len(ends), EXTENSION)[0] == DONE
