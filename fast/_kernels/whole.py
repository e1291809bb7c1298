"""Extension, completion, orienting and the CPDAG test, on any graph."""

from typing import NamedTuple

import numpy as np

from cpdagkit.fast._kernels import jit
from cpdagkit.fast._kernels.application import direct_forced, push
from cpdagkit.fast._kernels.graph import (
    IN,
    LINE,
    LOGGED,
    NONE,
    OUT,
    Graph,
    adjacent,
    around,
    change,
    count,
    logged,
    mark,
    neighbours,
    new_stamp,
    parents,
    put,
    undo,
)
from cpdagkit.fast._kernels.machine import Ints
from cpdagkit.fast._kernels.protection import by_v_structure, protected
from cpdagkit.spec.rules import implements

# What `find_defect` can say.
SOUND, DIRECTED_CYCLE, SHORT_CYCLE, FLAG, CHORDLESS_CYCLE, UNPROTECTED = range(6)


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
def _place(g: Graph, o: Ordering) -> bool:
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
def _direct_all_forced(g: Graph, rule_4: bool) -> None:
    stamp, length = new_stamp(g), 0
    for v in range(g.size):
        length = push(g, stamp, length, v)
    direct_forced(g, stamp, length, rule_4)


@jit.kernel
@implements("extension", "orientation")
def extend(g: Graph, o: Ordering) -> int:
    """Turn the graph into a consistent extension, or return -1 if it has none.

    Otherwise returns the length of the log at which exactly the forced edges were directed.
    Once Meek's rules are done, the search of `_place` makes no new v-structure if any order avoids one.
    """
    g.counters[LOGGED] = 0
    _direct_all_forced(g, True)
    oriented = g.counters[LOGGED]
    if not _place(g, o):
        return -1
    for v in range(g.size):
        for w in neighbours(g, v):
            change(g, v, w, OUT if o.rank[v] < o.rank[w] else IN)
    for entry in range(g.counters[LOGGED]):
        a, b = logged(g, entry)
        if by_v_structure(g, a, b) if mark(g, a, b) == OUT else by_v_structure(g, b, a):
            return -1
    return oriented


@jit.kernel
@implements("completion")
def complete(g: Graph) -> None:
    """Turn a DAG into its CPDAG: keep the arrows of v-structures, and direct what they force."""
    for u in range(g.size):
        for v in parents(g, u):
            if not by_v_structure(g, v, u):
                put(g, v, u, LINE)
    g.counters[LOGGED] = 0
    _direct_all_forced(g, False)


@jit.kernel
def require(g: Graph, a: int, b: int) -> bool:
    """Add the knowledge a → b to an oriented graph. False if no consistent extension has that arrow."""
    if mark(g, a, b) == LINE:
        change(g, a, b, OUT)
        stamp = new_stamp(g)
        direct_forced(g, stamp, push(g, stamp, 0, b), True)
    return mark(g, a, b) == OUT


@jit.kernel
def find_cycle(g: Graph, o: Ordering) -> bool:
    """Whether the graph had a directed cycle before `extend`. Unranked vertices lead back to one."""
    undo(g, 0)
    return not _place(g, o)


@jit.inline
def _last_earlier_neighbour(g: Graph, o: Ordering, v: int) -> int:
    last = -1
    for w in neighbours(g, v):
        if o.rank[w] < o.rank[v] and (last < 0 or o.rank[w] > o.rank[last]):
            last = w
    return last


@jit.kernel
@implements("characterisation")
def find_defect(g: Graph, o: Ordering) -> tuple[int, int, int, int]:
    """The first defect, with up to three of its vertices.

    When neighbours have the same parents, any partially directed cycle shortens to a directed one.
    """
    if not _place(g, o):
        return DIRECTED_CYCLE, 0, 0, 0
    for u in range(g.size):
        for v in neighbours(g, u):
            for w in parents(g, u):
                if mark(g, w, v) != OUT:
                    return FLAG if mark(g, w, v) == NONE else SHORT_CYCLE, w, u, v
    for i in range(g.size):
        v = o.order[i]
        last = _last_earlier_neighbour(g, o, v)
        for w in neighbours(g, v):
            if o.rank[w] < i and w != last and not adjacent(g, w, last):
                return CHORDLESS_CYCLE, w, v, last
    for u in range(g.size):
        for v in parents(g, u):
            if not protected(g, v, u):
                return UNPROTECTED, v, u, 0
    return SOUND, 0, 0, 0
