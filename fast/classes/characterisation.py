"""The CPDAG test, on any graph."""

from cpdagkit.fast.graphs.closure import hold_parents, mark_v_structures
from cpdagkit.fast.graphs.extension import Ordering, place
from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.graph import IN, LINE, OUT
from cpdagkit.fast.runtime.machine import bare, ones, vertices_in
from cpdagkit.fast.runtime.rows import (
    MARKED,
    Rows,
    bit,
    cells_for,
    field,
    find,
    has_edge,
    joined,
    word,
)
from cpdagkit.spec.rules import implements

# What `find_defect` can say.
SOUND, DIRECTED_CYCLE, SHORT_CYCLE, FLAG, CHORDLESS_CYCLE, UNPROTECTED = range(6)


@jit.inline
def _parent_not_shared(r: Rows, held: int, v: int) -> int:
    """The first of the held parents that is not a parent of v, or -1."""
    for i in range(held):
        k = r.which[r.held[i]]
        for w in vertices_in(word(r, r.held[i], IN) & ~word(r, find(r, v, k), IN), k):
            return w
    return -1


@jit.inline
def _last_earlier_neighbour(r: Rows, o: Ordering, v: int) -> int:
    last = -1
    for cell in cells_for(r, v, LINE):
        for w in vertices_in(word(r, cell, LINE), r.which[cell]):
            if o.rank[w] < o.rank[v] and (last < 0 or o.rank[w] > o.rank[last]):
                last = w
    return last


@jit.inline
def _protected(r: Rows, held: int, v: int) -> bool:
    """Whether the arrow from v, one of the held parents, is protected although it is in no v-structure.

    In a chain graph without flags, (c) or (d) holds as soon as a neighbour of v is in one.
    """
    shared = 0
    for i in range(held):
        parents, cell = word(r, r.held[i], IN), find(r, v, r.which[r.held[i]])
        if parents & word(r, cell, OUT) or word(r, r.held[i], MARKED) & word(r, cell, LINE):
            return True
        shared += ones(parents & word(r, cell, IN))
    return shared < field(r, v, IN)


@jit.kernel
@implements("characterisation")
def find_defect(r: Rows, o: Ordering) -> tuple[int, int, int, int]:
    """The first defect, with up to three of its vertices.

    When neighbours have the same parents, any partially directed cycle shortens to a directed one.
    """
    if not place(r, o):
        return DIRECTED_CYCLE, 0, 0, 0
    for u in range(r.size):
        if field(r, u, LINE) == 0 or field(r, u, IN) == 0:
            continue
        held = hold_parents(r, u)
        for cell in cells_for(r, u, LINE):
            for v in vertices_in(word(r, cell, LINE), r.which[cell]):
                w = _parent_not_shared(r, held, v)
                if w >= 0:
                    return SHORT_CYCLE if joined(r, find(r, v, w >> 6)) & bit(w) else FLAG, w, u, v
    for i in range(r.size):
        v = o.order[i]
        last = _last_earlier_neighbour(r, o, v)
        for cell in cells_for(r, v, LINE):
            for w in vertices_in(word(r, cell, LINE), r.which[cell]):
                if o.rank[w] < i and w != last and not has_edge(r, last, w, LINE):
                    return CHORDLESS_CYCLE, w, v, last
    for u in range(r.size):
        mark_v_structures(r, u)
        held = hold_parents(r, u)
        for cell in cells_for(r, u, IN):
            for v in vertices_in(word(r, cell, IN) & ~word(r, cell, MARKED), r.which[cell]):
                if not _protected(r, held, v):
                    return UNPROTECTED, v, u, 0
    return SOUND, 0, 0, 0


@jit.entry
def first_defect(rows: Rows, ordering: Ordering) -> tuple[int, int, int, int]:
    return find_defect(bare(rows), bare(ordering))
