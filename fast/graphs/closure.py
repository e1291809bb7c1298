"""Meek's rules on a whole graph, in a few passes over a row of bits for each arrow.

Call a → b *firm* if it is in a v-structure, or if a has a parent that is not adjacent to b. Once rules 1 and
2 have nothing left to do, rules 3 and 4 together say this: if a → b is firm and a − x − b, then x → b. For
let d make it firm. If d were not adjacent to x, or were joined to it by an arrow, rule 1 or 2 would direct
a − x or x − b. So d − x, and rule 3 or 4 applies.

An arrow in a v-structure is marked at its head, and the other kind of firm arrow at its tail.
"""

from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.graph import IN, LINE, OUT
from cpdagkit.fast.runtime.machine import vertices_in
from cpdagkit.fast.runtime.rows import (
    MARKED,
    OPEN,
    START,
    STOP,
    Rows,
    bit,
    cells,
    cells_for,
    field,
    find,
    flip,
    has_edge,
    joined,
    set_field,
    turn,
    word,
)
from cpdagkit.spec.rules import implements

# The cells of Rows.counters: the arrows in the log, those of them that were followed, and those on the stack.
ARROWS, FOLLOWED, FIRM = range(3)
_NEVER_OPEN = -1


@jit.inline
def _log(r: Rows, a: int, b: int) -> None:
    r.log[2 * r.counters[ARROWS]], r.log[2 * r.counters[ARROWS] + 1] = a, b
    r.counters[ARROWS] += 1


@jit.inline
def _stack(r: Rows, a: int, b: int) -> None:
    r.stack[2 * r.counters[FIRM]], r.stack[2 * r.counters[FIRM] + 1] = a, b
    r.counters[FIRM] += 1


@jit.kernel
def direct(r: Rows, a: int, b: int) -> None:
    turn(r, a, b, 1)
    _log(r, a, b)


@jit.kernel
def undirect_since(r: Rows, length: int) -> None:
    for entry in range(length, r.counters[ARROWS]):
        turn(r, r.log[2 * entry], r.log[2 * entry + 1], -1)
    r.counters[ARROWS] = length


@jit.kernel
def hold_parents(r: Rows, v: int) -> int:
    """Put the cells that have a parent of v in `held`, and count them."""
    held = 0
    for cell in cells_for(r, v, IN):
        if word(r, cell, IN) != 0:
            r.held[held] = cell
            held += 1
    return held


@jit.inline
def _misses_a_parent(r: Rows, held: int, a: int) -> bool:
    for i in range(held):
        k = r.which[r.held[i]]
        others = word(r, r.held[i], IN) & ~(bit(a) if k == a >> 6 else 0)
        if others != 0 and others & ~joined(r, find(r, a, k)) != 0:
            return True
    return False


@jit.kernel
@implements("v-structure")
def mark_v_structures(r: Rows, b: int) -> bool:
    """Mark the arrows into b that are in a v-structure. Returns whether any was not yet marked."""
    if field(r, b, IN) < 2:
        return False
    held, found = hold_parents(r, b), False
    for i in range(held):
        cell = r.held[i]
        for a in vertices_in(word(r, cell, IN) & ~word(r, cell, MARKED), r.which[cell]):
            if _misses_a_parent(r, held, a):
                flip(r, cell, MARKED, bit(a))
                found = True
    return found


@jit.kernel
def _direct_shared(r: Rows, v: int, w: int, kind: int, outwards: bool) -> None:
    """Direct each v − x for which the mark of (w, x) is `kind`, going along the shorter row."""
    if field(r, v, LINE) == 0 or field(r, w, kind) == 0:
        return
    own, other = field(r, v, OPEN) - field(r, v, START), field(r, w, STOP) - field(r, w, START)
    for i in range(min(own, other)):
        k = r.which[r.open[field(r, v, START) + i] if own < other else field(r, w, START) + i]
        for x in vertices_in(word(r, find(r, v, k), LINE) & word(r, find(r, w, k), kind), k):
            direct(r, v if outwards else x, x if outwards else v)


@jit.inline
def _unsettled(r: Rows, cell: int) -> int:
    return (word(r, cell, OUT) | word(r, cell, LINE)) & ~word(r, cell, MARKED)


@jit.kernel
def _pass_on(r: Rows, a: int, b: int) -> None:
    """Rule 1 for a → b, which also finds firm arrows. A cell stays open while a later arrow may affect it."""
    kept = field(r, b, START)
    for i in range(kept, field(r, b, OPEN)):
        cell = r.open[i]
        far = _unsettled(r, cell) & ~joined(r, find(r, a, r.which[cell]))
        for c in vertices_in(far, r.which[cell]):
            if word(r, cell, LINE) & bit(c):
                direct(r, b, c)
            _stack(r, b, c)
        flip(r, cell, MARKED, far)
        if _unsettled(r, cell) != 0:
            r.open[kept] = cell
            kept += 1
    set_field(r, b, OPEN, kept)


@jit.inline
def _begin_at(r: Rows, v: int) -> None:
    mark_v_structures(r, v)
    for cell in cells(r, v):
        r.open[cell] = cell
        flip(r, cell, MARKED, word(r, cell, MARKED) & ~word(r, cell, IN))
        for a in vertices_in(word(r, cell, IN), r.which[cell]):
            _log(r, a, v)
            if word(r, cell, MARKED) & bit(a):
                _stack(r, a, v)
        for b in vertices_in(word(r, cell, OUT), r.which[cell]):
            if field(r, b, LINE) == 0:
                _log(r, v, b)


@jit.kernel
def begin(r: Rows) -> None:
    """At each vertex that has a neighbour, mark the v-structures and list the arrows as still to follow."""
    r.counters[ARROWS] = r.counters[FOLLOWED] = r.counters[FIRM] = 0
    for v in range(r.size):
        set_field(r, v, OPEN, _NEVER_OPEN)
        if field(r, v, LINE) > 0:
            set_field(r, v, OPEN, field(r, v, STOP))
            _begin_at(r, v)


@jit.kernel
def gained_v_structure(r: Rows) -> bool:
    """Whether the arrows directed since `begin` make one."""
    for v in range(r.size):
        if field(r, v, OPEN) != _NEVER_OPEN and mark_v_structures(r, v):
            return True
    return False


@jit.kernel
@implements("meek-rules")
def close(r: Rows) -> None:
    """Direct all that is forced. On a graph with no consistent extension, the arrows mean nothing."""
    while r.counters[FOLLOWED] < r.counters[ARROWS] or r.counters[FIRM] > 0:
        if r.counters[FOLLOWED] < r.counters[ARROWS]:
            a, b = r.log[2 * r.counters[FOLLOWED]], r.log[2 * r.counters[FOLLOWED] + 1]
            r.counters[FOLLOWED] += 1
            if field(r, b, LINE) > 0:
                _pass_on(r, a, b)
            _direct_shared(r, a, b, OUT, True)
            _direct_shared(r, b, a, IN, False)
        else:
            r.counters[FIRM] -= 1
            a, b = r.stack[2 * r.counters[FIRM]], r.stack[2 * r.counters[FIRM] + 1]
            _direct_shared(r, b, a, LINE, False)


@jit.kernel
def require(r: Rows, a: int, b: int) -> bool:
    """Add the knowledge a → b to an oriented graph. False if no consistent extension has that arrow."""
    if has_edge(r, a, b, LINE):
        direct(r, a, b)
        close(r)
    return has_edge(r, a, b, OUT)
