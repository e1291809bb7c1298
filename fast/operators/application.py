"""Applying an operator locally: change its edges, direct what is forced, undirect what is unprotected."""

from cpdagkit.fast.graphs.meek import direct_forced, pop, push
from cpdagkit.fast.graphs.protection import protected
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
    new_stamp,
    parents,
    undo,
)
from cpdagkit.spec.rules import implements


@jit.kernel
def _undirect_unprotected(g: Graph, stamp: int, length: int) -> None:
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
    _, x, _, _ = decode(operator)
    start = g.counters[LOGGED]
    head = modify(g, operator)
    stamp = new_stamp(g)
    direct_forced(g, stamp, push(g, stamp, 0, head))
    _undirect_unprotected(g, stamp, push(g, stamp, push(g, stamp, 0, x), head))
    repair_levels(g, start, g.counters[LOGGED])


@jit.kernel
def retract(g: Graph) -> None:
    """Take back every operator in the log."""
    length = g.counters[LOGGED]
    undo(g, 0)
    repair_levels(g, 0, length)
