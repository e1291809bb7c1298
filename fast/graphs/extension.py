"""Finding a consistent extension of any graph."""

from typing import NamedTuple

import numpy as np

from cpdagkit.fast.graphs.closure import ARROWS, begin, close, direct, gained_v_structure, undirect_since
from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.graph import IN, LINE, OUT
from cpdagkit.fast.runtime.machine import Ints, vertices_in
from cpdagkit.fast.runtime.rows import Rows, cells_for, field, word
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
def place(r: Rows, o: Ordering) -> bool:
    """Order the vertices by maximum cardinality search, taking none before its parents. False on a cycle."""
    used = placed = best = 0
    for v in range(r.size):
        o.rank[v], o.weight[v], o.waiting[v], o.top[v] = -1, 0, field(r, v, IN), -1
    for v in range(r.size - 1, -1, -1):
        if o.waiting[v] == 0:
            used = _offer(o, v, used)
    while placed < r.size and best >= 0:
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
            for cell in cells_for(r, v, kind):
                for w in vertices_in(word(r, cell, kind), r.which[cell]):
                    o.weight[w] += 1
                    o.waiting[w] -= kind == OUT
                    if o.rank[w] < 0 and o.waiting[w] == 0:
                        used = _offer(o, w, used)
                        best = max(best, o.weight[w])
    return placed == r.size


@jit.inline
def _direct_along(r: Rows, o: Ordering) -> None:
    for i in range(r.size):
        v = o.order[i]
        for cell in cells_for(r, v, LINE):
            for w in vertices_in(word(r, cell, LINE), r.which[cell]):
                direct(r, v, w)


@jit.kernel
@implements("extension", "orientation")
def extend(r: Rows, o: Ordering) -> int:
    """Turn the graph into a consistent extension, or leave its edges alone and return -1 if it has none.

    Otherwise returns the length of the log at which exactly the forced edges were directed.
    Once Meek's rules are done, the search of `place` makes no new v-structure if any order avoids one.
    """
    begin(r)
    given = r.counters[ARROWS]
    close(r)
    oriented = r.counters[ARROWS]
    if place(r, o):
        _direct_along(r, o)
        if r.counters[ARROWS] == given or not gained_v_structure(r):
            return oriented
    undirect_since(r, given)
    return -1
