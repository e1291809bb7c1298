"""Meek's first three rules near a change, from a work list."""

from cpdagkit.fast.graphs.protection import forced
from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.graph import OUT, Graph, change, children, neighbours
from cpdagkit.spec.rules import implements


@jit.inline
def push(g: Graph, stamp: int, length: int, v: int) -> int:
    """Put v on the work list unless it is there. Returns the list's length."""
    if g.seen[v] == stamp:
        return length
    g.seen[v] = stamp
    g.queue[length] = v
    return length + 1


@jit.inline
def pop(g: Graph, length: int) -> tuple[int, int]:
    v = g.queue[length - 1]
    g.seen[v] = 0
    return v, length - 1


@jit.inline
def _direct_if_forced(g: Graph, v: int, u: int) -> bool:
    if forced(g, v, u):
        change(g, v, u, OUT)
        return True
    return False


@jit.kernel
@implements("meek-rules")
def direct_forced(g: Graph, stamp: int, length: int) -> None:
    """Run Meek's rules. The work list holds the vertices whose parents have changed."""
    while length > 0:
        v, length = pop(g, length)
        for w in neighbours(g, v):
            if _direct_if_forced(g, v, w):
                length = push(g, stamp, length, w)
            elif _direct_if_forced(g, w, v):
                length = push(g, stamp, length, v)
        for u in children(g, v):
            for w in neighbours(g, u):
                if _direct_if_forced(g, w, u):
                    length = push(g, stamp, length, u)
