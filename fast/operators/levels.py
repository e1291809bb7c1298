"""Levels that never fall along a partially directed path, so that a search can skip most of a graph.

They only prune: any levels with that property, all zero included, give the same answers.
"""

from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.graph import (
    IN,
    LINE,
    OUT,
    REPAIRS,
    Graph,
    around,
    children,
    count,
    logged,
    mark,
    new_stamp,
)


@jit.kernel
def assign_levels(g: Graph) -> None:
    """The longest directed path to each vertex. Neighbours agree, since they share their parents."""
    waiting, done, found = g.size, 0, 0
    for v in range(g.size):
        g.level[v], g.queue[waiting + v] = 0, count(g, v, IN)
        if count(g, v, IN) == 0:
            g.queue[found] = v
            found += 1
    while done < found:
        v = g.queue[done]
        done += 1
        for w in children(g, v):
            g.level[w] = g.level[v] + 1
            g.queue[waiting + w] -= 1
            if g.queue[waiting + w] == 0:
                g.queue[found] = w
                found += 1
    g.counters[REPAIRS] = 0


@jit.inline
def _spread(g: Graph, v: int, arrow: int, bound: int, stamp: int, end: int) -> int:
    """Queue what follows v and is below `bound`, or with IN what precedes v and is above it."""
    for kind in (arrow, LINE):
        for w in around(g, v, kind):
            out_of_order = g.level[w] < bound if arrow == OUT else g.level[w] > bound
            if out_of_order:
                found_by = max(g.seen[w] - stamp, 0)
                if not found_by & arrow:
                    g.seen[w], g.queue[end] = stamp + (found_by | arrow), w
                    end += 1
    return end


@jit.kernel
def _repair(g: Graph, a: int, b: int) -> None:
    """An edge leads from a down to b. Raise what follows b, or lower what precedes a, whichever is less."""
    stamp, high, low = new_stamp(g), g.level[a], g.level[b]
    g.seen[b], g.seen[a] = stamp + OUT, stamp + IN
    g.queue[0], g.queue[g.size] = b, a
    ahead, ahead_end, behind, behind_end = 0, 1, g.size, g.size + 1
    while ahead < ahead_end and behind < behind_end:
        if ahead_end - ahead <= behind_end - behind:
            ahead_end = _spread(g, g.queue[ahead], OUT, high, stamp, ahead_end)
            ahead += 1
        else:
            behind_end = _spread(g, g.queue[behind], IN, low, stamp, behind_end)
            behind += 1
    first, last, level = (0, ahead, high) if ahead == ahead_end else (g.size, behind, low)
    for i in range(first, last):
        g.level[g.queue[i]] = level


@jit.kernel
def repair_levels(g: Graph, first: int, last: int) -> None:
    """Mend the levels of a CPDAG at the pairs in these entries of the log."""
    for entry in range(first, last):
        a, b = logged(g, entry)
        if g.level[a] < g.level[b]:
            a, b = b, a
        leads_down = g.level[a] != g.level[b] and mark(g, a, b) in (OUT, LINE)
        if leads_down:
            _repair(g, a, b)
    # Repairs blur the levels, so they are renewed now and then. Larger graphs have more to gain from that.
    g.counters[REPAIRS] += 1
    if g.counters[REPAIRS] > 8 + min(2 * g.size, 1000 + g.size // 4):
        assign_levels(g)
