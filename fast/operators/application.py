"""Applying an operator locally: change its edges, direct what is forced, undirect what is unprotected."""

from cpdagkit.fast.graphs.meek import direct_forced, pop, push
from cpdagkit.fast.graphs.protection import by_parent, protected
from cpdagkit.fast.operators.codes import INSERT_D, INSERT_U, MAKE_V, REMOVE_V, decode
from cpdagkit.fast.operators.levels import repair_levels
from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.graph import (
    LINE,
    LOGGED,
    NONE,
    OUT,
    Graph,
    adjacent,
    change,
    children,
    count,
    logged,
    mark,
    new_stamp,
    parents,
    undo,
)
from cpdagkit.spec.rules import implements


@jit.kernel
def undirect_unprotected(g: Graph, stamp: int, length: int) -> None:
    """An arrow's protection rests on edges at its head, at its tail, and at its head's other parents."""
    while length > 0:
        v, length = pop(g, length)
        for w in parents(g, v):
            if not protected(g, w, v):
                change(g, w, v, LINE)
                length = push(g, stamp, length, v)
        for u in children(g, v):
            for w in parents(g, u):
                if (w == v or adjacent(g, w, v)) and not protected(g, w, u):
                    change(g, w, u, LINE)
                    length = push(g, stamp, length, u)


@jit.inline
def _undirect_unless_protected(g: Graph, v: int, u: int) -> None:
    if not protected(g, v, u):
        change(g, v, u, LINE)


@jit.kernel
def _undirect_along_log(g: Graph, entry: int) -> None:
    """The same, with fewer arrows to check, where no arrow was reversed. The log is the work list.

    After a change to the pair (a, b), look at the arrows at b, and at those from a to a child of b. A new
    a − b can also spoil configuration (d) for some v → u, but then it unprotects a → u, which leads there.
    """
    while entry < g.counters[LOGGED]:
        a, b = logged(g, entry)
        for v in parents(g, b):
            _undirect_unless_protected(g, v, b)
        for u in children(g, b):
            if mark(g, a, u) == OUT:
                _undirect_unless_protected(g, a, u)
            if not by_parent(g, b, u):  # The likeliest protection comes first.
                _undirect_unless_protected(g, b, u)
        entry += 1


@jit.inline
@implements("modified-graph")
def modify(g: Graph, operator: int) -> int:
    """Change the operator's own edges. Returns the vertex that they lead to."""
    kind, x, z, y = decode(operator)
    if kind == MAKE_V or kind == REMOVE_V:
        change(g, x, z, OUT if kind == MAKE_V else LINE)
        change(g, y, z, OUT if kind == MAKE_V else LINE)
        return z
    change(g, x, y, LINE if kind == INSERT_U else OUT if kind == INSERT_D else NONE)
    return y


@jit.kernel
@implements("local-application")
def apply(g: Graph, operator: int) -> None:
    """Turn a CPDAG into the result of a valid operator. On an invalid one this gives nonsense."""
    start = g.counters[LOGGED]
    head = modify(g, operator)
    if count(g, head, LINE) > 0:  # The first edge to be forced is always at the head.
        stamp = new_stamp(g)
        direct_forced(g, stamp, push(g, stamp, 0, head))
    _undirect_along_log(g, start)
    repair_levels(g, start, g.counters[LOGGED])


@jit.kernel
def retract(g: Graph) -> None:
    """Take back every operator in the log."""
    length = g.counters[LOGGED]
    undo(g, 0)
    repair_levels(g, 0, length)
