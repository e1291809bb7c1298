"""The local checks of iu3, id3 and dd2 for a valid operator.

Each changes a few edges on trial, and asks whether some arrows are still protected. An arrow with a
protection that the trial cannot touch is not asked about, so that most checks need no trial.
"""

from cpdagkit.fast.graphs.protection import by_parent, protected
from cpdagkit.fast.operators.codes import DELETE_D, INSERT_D, INSERT_U, decode
from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.graph import (
    IN,
    LINE,
    LOGGED,
    NONE,
    OUT,
    Graph,
    adjacent,
    change,
    children,
    mark,
    neighbours,
    parents,
    undo,
)
from cpdagkit.spec.rules import implements


@jit.inline
def _collides_without(g: Graph, v: int, u: int, x: int) -> bool:
    """Whether v → u is in a v-structure that x has no part in."""
    for w in parents(g, u):
        if w != v and w != x and not adjacent(g, w, v):
            return True
    return False


@jit.inline
def _by_lasting_parent(g: Graph, y: int, u: int, x: int) -> bool:
    """Whether y → u is protected by a w → y that makes a v-structure with x → y."""
    for w in parents(g, y):
        if not adjacent(g, w, u) and not adjacent(g, w, x):
            return True
    return False


@jit.kernel
@implements("local-iu3")
def local_iu3(g: Graph, x: int, y: int) -> bool:
    """Algorithm 1.1.1."""
    common = 0
    for u in children(g, y):
        if mark(g, x, u) == OUT and not (_collides_without(g, y, u, x) and _collides_without(g, x, u, y)):
            g.queue[common] = u
            common += 1
    if common == 0:
        return True
    start, holds = g.counters[LOGGED], True
    change(g, x, y, LINE)
    for i in range(common):
        holds = holds and protected(g, x, g.queue[i]) and protected(g, y, g.queue[i])
    undo(g, start)
    return holds


@jit.kernel
@implements("local-id3")
def local_id3(g: Graph, x: int, y: int) -> bool:
    """The repair of Algorithm 1.1.2."""
    common = 0
    for u in children(g, y):
        if mark(g, x, u) == OUT and not (_by_lasting_parent(g, y, u, x) or _collides_without(g, y, u, x)):
            g.queue[common] = u
            common += 1
    if common == 0:
        return True
    start, holds = g.counters[LOGGED], True
    change(g, x, y, OUT)
    for u in neighbours(g, y):
        change(g, y, u, IN if adjacent(g, u, x) else OUT)
    for v in parents(g, y):
        if not protected(g, v, y):
            change(g, v, y, LINE)
    for i in range(common):
        holds = holds and protected(g, y, g.queue[i])
    undo(g, start)
    return holds


@jit.kernel
@implements("local-dd2")
def local_dd2(g: Graph, x: int, y: int) -> bool:
    """The repair of Algorithm 1.1.3."""
    kept = 0
    for v in parents(g, y):
        exempt = v == x or mark(g, v, x) == OUT
        if not (exempt or _collides_without(g, v, y, x) or by_parent(g, v, y)):
            g.queue[kept] = v
            kept += 1
    if kept == 0:
        return True
    start, holds = g.counters[LOGGED], True
    change(g, x, y, NONE)
    for u in neighbours(g, y):
        change(g, u, y, OUT)
    for i in range(kept):
        holds = holds and protected(g, g.queue[i], y)
    undo(g, start)
    return holds


@jit.inline
def locally_fine(g: Graph, operator: int) -> bool:
    """iu3, id3 or dd2, whichever the operator has."""
    kind, x, _, y = decode(operator)
    if kind == INSERT_U:
        return local_iu3(g, x, y)
    if kind == INSERT_D:
        return local_id3(g, x, y)
    return kind != DELETE_D or local_dd2(g, x, y)
