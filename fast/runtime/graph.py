"""The mutable graph: constant-time edge look-up and change, an undo log, and memory linear in its size.

A hash table gives the mark of a pair. Each vertex has three rings, for its children, parents and neighbours.
A small graph also has its marks in a matrix, which is quicker to read while it fits the processor's cache.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.machine import NEXT, PREVIOUS, VALUE, Ints, ring

# The mark of an ordered pair (a, b): no edge, a → b, a ← b, a − b.
NONE, OUT, IN, LINE = 0, 1, 2, 3

# The cells of Graph.counters.
EDGES, LOGGED, STAMP, REPAIRS, ROOM = range(5)

# A table entry holds the pair (17 bits each), its edge number (24 bits) and its mark (2 bits).
_VERTEX_BITS, _PAIR_SHIFT, _EDGE_MASK = 17, 26, 2**24 - 1

# The most vertices with a matrix. The claims on scattered vertices use more, so they read the table.
_SMALL = 128


class Graph(NamedTuple):
    size: int
    mask: int
    table: Ints
    matrix: Ints
    links: Ints  # 16 cells for each vertex (its ring heads), then 8 for each edge (its two nodes)
    live: Ints  # edge numbers, those in use first, each beside the place where its namesake stands
    log: Ints
    counters: Ints
    seen: Ints  # a stamp for each vertex, so that a search need not clear anything
    queue: Ints
    level: Ints


def new_graph(size: int, room: int) -> Graph:
    """Memory for `size` vertices and up to `room` edges. It must be cleared before use."""
    room += 1  # A local check inserts an edge on trial.
    slots = 1 << (4 * room).bit_length()
    return Graph(
        size,
        slots - 1,
        np.empty(slots, np.int64),
        np.empty(size * size if size <= _SMALL else 0, np.int8),
        np.empty(16 * size + 8 * room, np.int32),
        np.empty(2 * room, np.int32),
        # A swap applies two operators, and each may direct and then undirect every edge.
        np.empty(4 * (4 * room + 8), np.int32),
        np.array([0, 0, 0, 0, room], np.int64),
        np.zeros(size, np.int64),
        np.empty(2 * size + 2, np.int32),
        np.empty(size, np.int32),
    )


@jit.kernel
def clear(g: Graph) -> None:
    for slot in range(g.mask + 1):
        g.table[slot] = 0
    for cell in range(g.size * g.size if g.size <= _SMALL else 0):
        g.matrix[cell] = NONE
    for head in range(0, 16 * g.size, 4):
        g.links[head + NEXT] = g.links[head + PREVIOUS] = head
        g.links[head + VALUE] = 0
    for v in range(g.size):
        g.level[v] = 0
    for cell in range(2 * g.counters[ROOM]):
        g.live[cell] = cell >> 1
    g.counters[EDGES] = g.counters[LOGGED] = g.counters[REPAIRS] = 0


@jit.inline
def _head(v: int, kind: int) -> int:
    """Where in `links` the ring begins that holds each w for which the mark of (v, w) is `kind`."""
    return 16 * v + 4 * kind


@jit.inline
def parents(g: Graph, v: int) -> Iterator[int]:
    return ring(g.links, _head(v, IN))


@jit.inline
def children(g: Graph, v: int) -> Iterator[int]:
    return ring(g.links, _head(v, OUT))


@jit.inline
def neighbours(g: Graph, v: int) -> Iterator[int]:
    return ring(g.links, _head(v, LINE))


@jit.inline
def around(g: Graph, v: int, kind: int) -> Iterator[int]:
    return ring(g.links, _head(v, kind))


@jit.inline
def count(g: Graph, v: int, kind: int) -> int:
    return g.links[_head(v, kind) + VALUE]


@jit.inline
def degree(g: Graph, v: int) -> int:
    return count(g, v, OUT) + count(g, v, IN) + count(g, v, LINE)


@jit.inline
def edge(g: Graph, index: int) -> tuple[int, int]:
    """The ends of the edge at an index below the number of edges, the smaller first."""
    node = 16 * g.size + 8 * g.live[2 * index]
    return g.links[node + 4 + VALUE], g.links[node + VALUE]


@jit.inline
def new_stamp(g: Graph) -> int:
    """Four consecutive values that no vertex has in `seen`. This is the first."""
    g.counters[STAMP] += 4
    return g.counters[STAMP]


@jit.inline
def _reversed(kind: int) -> int:
    return (kind & 1) << 1 | kind >> 1


@jit.inline
def _home(g: Graph, pair: int) -> int:
    low, high = pair >> _VERTEX_BITS, pair & 0x1FFFF
    return (low * 0x9E3779B97F4 + high * 0xC13FA9A902A) >> 20 & g.mask


@jit.inline
def _slot(g: Graph, a: int, b: int) -> int:
    pair = min(a, b) << _VERTEX_BITS | max(a, b)
    slot = _home(g, pair)
    while g.table[slot] != 0 and g.table[slot] >> _PAIR_SHIFT != pair:
        slot = (slot + 1) & g.mask
    return slot


@jit.inline
def mark(g: Graph, a: int, b: int) -> int:
    if g.size <= _SMALL:
        return g.matrix[a * g.size + b]
    kind = g.table[_slot(g, a, b)] & 3
    return kind if a < b else _reversed(kind)


@jit.inline
def adjacent(g: Graph, a: int, b: int) -> bool:
    if g.size <= _SMALL:
        return g.matrix[a * g.size + b] != NONE
    return g.table[_slot(g, a, b)] != 0


@jit.inline
def _link(links: Ints, node: int, head: int, value: int) -> None:
    last = links[head + PREVIOUS]
    links[node + NEXT], links[node + PREVIOUS], links[node + VALUE] = head, last, value
    links[last + NEXT] = links[head + PREVIOUS] = node
    links[head + VALUE] += 1


@jit.inline
def _unlink(links: Ints, node: int, head: int) -> None:
    after, before = links[node + NEXT], links[node + PREVIOUS]
    links[before + NEXT], links[after + PREVIOUS] = after, before
    links[head + VALUE] -= 1


@jit.inline
def _swap_with_last(g: Graph, index: int) -> None:
    last = g.counters[EDGES] - 1
    one, other = g.live[2 * index], g.live[2 * last]
    g.live[2 * index], g.live[2 * other + 1] = other, index
    g.live[2 * last], g.live[2 * one + 1] = one, last


@jit.inline
def _vacate(g: Graph, hole: int) -> None:
    """Empty a slot, moving back the entries whose probing passed over it."""
    slot = (hole + 1) & g.mask
    while g.table[slot] != 0:
        home = _home(g, g.table[slot] >> _PAIR_SHIFT)
        from_home, from_hole = (slot - home) & g.mask, (slot - hole) & g.mask
        if from_home >= from_hole:
            g.table[hole] = g.table[slot]
            hole = slot
        slot = (slot + 1) & g.mask
    g.table[hole] = 0


@jit.kernel
def put(g: Graph, a: int, b: int, kind: int) -> int:
    """Set the mark of (a, b) for good. Returns 4 × the edge's index + the old mark of (smaller, larger)."""
    low, high, kind = min(a, b), max(a, b), kind if a < b else _reversed(kind)
    if g.size <= _SMALL:
        g.matrix[low * g.size + high], g.matrix[high * g.size + low] = kind, _reversed(kind)
    slot = _slot(g, low, high)
    was = g.table[slot] & 3
    if was == NONE:
        number = g.live[2 * g.counters[EDGES]]
        g.counters[EDGES] += 1
    else:
        number = g.table[slot] >> 2 & _EDGE_MASK
    node, index = 16 * g.size + 8 * number, g.live[2 * number + 1]
    if was != NONE:
        _unlink(g.links, node, _head(low, was))
        _unlink(g.links, node + 4, _head(high, _reversed(was)))
    if kind == NONE:
        _vacate(g, slot)
        _swap_with_last(g, index)
        g.counters[EDGES] -= 1
    else:
        g.table[slot] = (low << _VERTEX_BITS | high) << _PAIR_SHIFT | number << 2 | kind
        _link(g.links, node, _head(low, kind), high)
        _link(g.links, node + 4, _head(high, _reversed(kind)), low)
    return 4 * index + was


@jit.inline
def change(g: Graph, a: int, b: int, kind: int) -> None:
    """Set the mark of (a, b) so that `undo` can take it back."""
    entry = 4 * g.counters[LOGGED]
    g.counters[LOGGED] += 1
    g.log[entry], g.log[entry + 1], g.log[entry + 2], g.log[entry + 3] = a, b, kind, put(g, a, b, kind)


@jit.inline
def logged(g: Graph, entry: int) -> tuple[int, int]:
    """The pair that an entry of the log changed."""
    return g.log[4 * entry], g.log[4 * entry + 1]


@jit.kernel
def undo(g: Graph, length: int) -> None:
    """Take back changes until the log has this length. The edges get their old indices back too."""
    for entry in range(g.counters[LOGGED] - 1, length - 1, -1):
        a, b = logged(g, entry)
        before = g.log[4 * entry + 3]
        put(g, min(a, b), max(a, b), before & 3)
        if g.log[4 * entry + 2] == NONE:
            _swap_with_last(g, before >> 2)
    g.counters[LOGGED] = length


@jit.kernel
def gather(g: Graph, v: int, kind: int, out: Ints) -> int:
    """Copy a ring in increasing order: trial changes shuffle rings, and a chain must not depend on that."""
    length = 0
    for w in around(g, v, kind):
        place = length
        while place > 0 and out[place - 1] > w:
            out[place] = out[place - 1]
            place -= 1
        out[place] = w
        length += 1
    return length
