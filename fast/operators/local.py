"""The local checks of iu3, id3 and dd2 for a valid operator. Each changes a few edges on trial."""

from cpdagkit.fast.graphs.protection import protected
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
def _common_children(g: Graph, x: int, y: int) -> int:
    """Put them at the front of the queue, and count them."""
    found = 0
    for u in children(g, y):
        if mark(g, x, u) == OUT:
            g.queue[found] = u
            found += 1
    return found


@jit.kernel
@implements("local-iu3")
def local_iu3(g: Graph, x: int, y: int) -> bool:
    """Algorithm 1.1.1."""
    common = _common_children(g, x, y)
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
    common = _common_children(g, x, y)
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
        if v != x and mark(g, v, x) != OUT:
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
