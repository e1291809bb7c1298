"""Finding a consistent extension of any graph."""

from typing import NamedTuple

import numpy as np

from cpdagkit.fast.graphs.meek import direct_all_forced
from cpdagkit.fast.graphs.protection import by_v_structure
from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.graph import (
    IN,
    LINE,
    LOGGED,
    OUT,
    Graph,
    around,
    change,
    count,
    logged,
    mark,
    neighbours,
    undo,
)
from cpdagkit.fast.runtime.machine import Ints
from cpdagkit.spec.rules import implements


class Ordering(NamedTuple):
    rank: Ints  # each vertex's place in the order, or -1
    order: Ints
    weight: Ints  # how many adjacent vertices are placed
    waiting: Ints  # how many parents are not
    top: Ints  # for each weight, the last entry of its stack, or -1
    entries: Ints  # pairs: a vertex, and the entry beneath it


def new_ordering(size: int, room: int) -> Ordering:
    lengths = [size, size, size, size, size + 1, 2 * (size + room)]
    return Ordering(*(np.empty(length, np.int32) for length in lengths))


@jit.inline
def _offer(o: Ordering, v: int, used: int) -> int:
    o.entries[used], o.entries[used + 1] = v, o.top[o.weight[v]]
    o.top[o.weight[v]] = used
    return used + 2


@jit.kernel
def place(g: Graph, o: Ordering) -> bool:
    """Order the vertices by maximum cardinality search, taking none before its parents. False on a cycle."""
    used = placed = best = 0
    for v in range(g.size):
        o.rank[v], o.weight[v], o.waiting[v], o.top[v] = -1, 0, count(g, v, IN), -1
    for v in range(g.size - 1, -1, -1):
        if o.waiting[v] == 0:
            used = _offer(o, v, used)
    while placed < g.size and best >= 0:
        entry = o.top[best]
        if entry < 0:
            best -= 1
            continue
        v, o.top[best] = o.entries[entry], o.entries[entry + 1]
        if o.rank[v] >= 0:
            continue
        o.rank[v], o.order[placed] = placed, v
        placed += 1
        for kind in (OUT, LINE):
            for w in around(g, v, kind):
                o.weight[w] += 1
                o.waiting[w] -= kind == OUT
                if o.rank[w] < 0 and o.waiting[w] == 0:
                    used = _offer(o, w, used)
                    best = max(best, o.weight[w])
    return placed == g.size


@jit.kernel
@implements("extension", "orientation")
def extend(g: Graph, o: Ordering) -> int:
    """Turn the graph into a consistent extension, or return -1 if it has none.

    Otherwise returns the length of the log at which exactly the forced edges were directed.
    Once Meek's rules are done, the search of `place` makes no new v-structure if any order avoids one.
    """
    g.counters[LOGGED] = 0
    direct_all_forced(g, True)
    oriented = g.counters[LOGGED]
    if not place(g, o):
        return -1
    for v in range(g.size):
        for w in neighbours(g, v):
            change(g, v, w, OUT if o.rank[v] < o.rank[w] else IN)
    for entry in range(g.counters[LOGGED]):
        a, b = logged(g, entry)
        tail, head = (a, b) if mark(g, a, b) == OUT else (b, a)
        if by_v_structure(g, tail, head):
            return -1
    return oriented


@jit.kernel
def find_cycle(g: Graph, o: Ordering) -> bool:
    """Whether the graph had a directed cycle before `extend`. Unranked vertices lead back to one."""
    undo(g, 0)
    return not place(g, o)
