"""Whether every path between two vertices meets a given set."""

from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.graph import IN, LINE, OUT, Graph, around, mark, neighbours, new_stamp


@jit.inline
def _visit(g: Graph, v: int, kind: int, bound: int, stamp: int, side: int, end: int) -> int:
    """Queue the unseen vertices of one ring. Returns the queue's new end, or -1 on meeting the other side."""
    for w in around(g, v, kind):
        beyond_other_end = g.level[w] < bound if side else g.level[w] > bound
        if beyond_other_end:
            continue
        if g.seen[w] < stamp:
            g.seen[w] = stamp + side
            g.queue[end] = w
            end += 1
        elif g.seen[w] == stamp + 1 - side:
            return -1
    return end


@jit.inline
def _expand(g: Graph, v: int, arrows: bool, bound: int, stamp: int, side: int, end: int) -> int:
    end = _visit(g, v, LINE, bound, stamp, side, end)
    if arrows and end >= 0:
        end = _visit(g, v, IN if side else OUT, bound, stamp, side, end)
    return end


@jit.kernel
def blocked(g: Graph, x: int, y: int, towards_x: int) -> bool:
    """Whether every path from y to x meets a neighbour w of y whose mark to x is `towards_x`.

    With LINE that set is N(x,y) and the paths are undirected. With OUT it is Ω(x,y) and they are partially
    directed. The search runs from both ends, since in a sparse graph one of them is usually soon exhausted.
    """
    if g.level[x] < g.level[y]:
        return True
    stamp = new_stamp(g)
    for w in neighbours(g, y):
        if mark(g, w, x) == towards_x:
            g.seen[w] = stamp + 2
    arrows = towards_x == OUT
    g.seen[y], g.seen[x] = stamp, stamp + 1
    g.queue[0], g.queue[g.size] = y, x
    ahead, ahead_end, behind, behind_end = 0, 1, g.size, g.size + 1
    while ahead < ahead_end and behind < behind_end:
        if ahead_end - ahead <= behind_end - behind:
            ahead_end = _expand(g, g.queue[ahead], arrows, g.level[x], stamp, 0, ahead_end)
            ahead += 1
        else:
            behind_end = _expand(g, g.queue[behind], arrows, g.level[y], stamp, 1, behind_end)
            behind += 1
    return ahead_end >= 0 and behind_end >= 0
