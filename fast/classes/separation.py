"""D-separation, by one breadth-first search over the two ways of arriving at each vertex.

The search finds walks on which each collider has a given descendant and no other vertex is given. A shortest
such walk is a path: if it met a vertex twice, it would stay open with the part between cut out.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from cpdagkit.fast.graphs.api import transformed_rows
from cpdagkit.fast.graphs.extension import Ordering, new_ordering, place
from cpdagkit.fast.graphs.transforms import EXTENSION
from cpdagkit.fast.graphs.witnesses import cycle_among_unranked
from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.graph import IN, OUT
from cpdagkit.fast.runtime.machine import Ints, bare, vertices_in
from cpdagkit.fast.runtime.rows import Rows, cells_for, word
from cpdagkit.fast.runtime.state import call, rows_of
from cpdagkit.spec.findings import cycle_error
from cpdagkit.spec.graphs import PDAG, Vertex, packed_edges
from cpdagkit.spec.rules import implements
from cpdagkit.spec.separation import question_positions

# An arrival at v is 2v, plus 1 if it is by an arrow that points to v.
_BY_HEAD = 1
_UNREACHED = -1


class Search(NamedTuple):
    """Two numbers for each vertex in each array."""

    height: Ints  # the fewest arrows from a vertex to a given one
    queue: Ints
    # Of the best walk to each arrival: its vertices, its colliders' total height, and the arrival before.
    length: Ints
    cost: Ints
    before: Ints


def separated(graph: PDAG, x: Vertex, y: Vertex, given: Iterable[Vertex] = ()) -> bool:
    """Whether the given vertices block every path between x and y, in a consistent extension.

    >>> collider = PDAG(directed=[("a", "b"), ("c", "b")])
    >>> separated(collider, "a", "c"), separated(collider, "a", "c", given=["b"])
    (True, False)
    """
    return find_open_path(graph, x, y, given) is None


def find_open_path(
    graph: PDAG, x: Vertex, y: Vertex, given: Iterable[Vertex] = ()
) -> tuple[Vertex, ...] | None:
    """A shortest open path from x to y that is open in every DAG of the class, or None if there is none."""
    start, end, positions = question_positions(graph, x, y, given)
    dag = _extension(graph)
    room = np.full((len(Search._fields), 2 * dag.size), _UNREACHED, np.int64)
    search, known = Search(*room), np.array(positions, np.int64)
    length = call(graph.edge_count, _find, dag, search, start, end, known, len(known))
    return tuple(graph.vertices[search.queue[i]] for i in range(length)) or None


def _extension(graph: PDAG) -> Rows:
    """A DAG is only searched for a cycle, since extending it would take more than linear time."""
    _, lines = packed_edges(graph)
    if lines:
        return transformed_rows(graph, EXTENSION)
    rows, ordering = rows_of(graph), new_ordering(len(graph.vertices), graph.edge_count)
    if not call(graph.edge_count, _is_acyclic, rows, ordering):
        raise cycle_error(cycle_among_unranked(graph, ordering.rank))
    return rows


@jit.entry
def _is_acyclic(rows: Rows, ordering: Ordering) -> bool:
    return place(bare(rows), bare(ordering))


@jit.entry
def _find(rows: Rows, search: Search, x: int, y: int, given: Ints, count: int) -> int:
    """Leave the path at the front of the queue, and return the number of its vertices, or 0."""
    r, s = bare(rows), bare(search)
    _measure_heights(r, s, bare(given), count)
    if not _reach(r, s, x, y):
        return 0
    arrival = 2 * y
    for i in range(s.length[2 * y] - 1, -1, -1):
        s.queue[i], arrival = arrival >> 1, s.before[arrival]
    return s.length[2 * y]


@jit.inline
def _measure_heights(r: Rows, s: Search, given: Ints, count: int) -> None:
    done = queued = 0
    for i in range(count):
        if s.height[given[i]] == _UNREACHED:
            s.height[given[i]], s.queue[queued] = 0, given[i]
            queued += 1
    while done < queued:
        v = s.queue[done]
        done += 1
        for cell in cells_for(r, v, IN):
            for w in vertices_in(word(r, cell, IN), r.which[cell]):
                if s.height[w] == _UNREACHED:
                    s.height[w], s.queue[queued] = s.height[v] + 1, w
                    queued += 1


@jit.inline
@implements("d-separation", "open-path")
def _reach(r: Rows, s: Search, x: int, y: int) -> bool:
    """Both ways of arriving at y count as 2y. An arrival's walk is final by the time it leaves the queue."""
    s.queue[0], s.length[2 * x], s.cost[2 * x] = 2 * x, 1, 0
    done, queued = 0, 1
    while done < queued:
        arrival = s.queue[done]
        done += 1
        v = arrival >> 1
        if v == y:
            return True
        for kind in (OUT, IN):
            is_collider = kind == IN and arrival & _BY_HEAD != 0
            blocks = s.height[v] == _UNREACHED if is_collider else s.height[v] == 0
            if blocks:
                continue
            cost = s.cost[arrival] + (s.height[v] if is_collider else 0)
            for cell in cells_for(r, v, kind):
                for w in vertices_in(word(r, cell, kind), r.which[cell]):
                    onward = 2 * w + (_BY_HEAD if kind == OUT and w != y else 0)
                    queued = _offer(s, arrival, onward, cost, queued)
    return False


@jit.inline
def _offer(s: Search, arrival: int, onward: int, cost: int, queued: int) -> int:
    """Keep the step if it is the first to get there, or as short and cheaper. Returns the queue's length."""
    length, is_new = s.length[arrival] + 1, s.length[onward] == _UNREACHED
    if is_new or (length == s.length[onward] and cost < s.cost[onward]):
        s.length[onward], s.cost[onward], s.before[onward] = length, cost, arrival
    if not is_new:
        return queued
    s.queue[queued] = onward
    return queued + 1
