"""Running Meek's rules from a work list."""

from cpdagkit.fast.graphs.protection import by_longer_path, forced
from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.graph import LINE, OUT, Graph, change, children, mark, neighbours, new_stamp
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
def _direct_if_forced(g: Graph, v: int, u: int, rule_4: bool) -> bool:
    if forced(g, v, u) or (rule_4 and by_longer_path(g, v, u)):
        change(g, v, u, OUT)
        return True
    return False


@jit.kernel
@implements("meek-rules")
def direct_forced(g: Graph, stamp: int, length: int, rule_4: bool) -> None:
    """Run Meek's rules. The work list holds the vertices whose parents have changed."""
    while length > 0:
        v, length = pop(g, length)
        for w in neighbours(g, v):
            if _direct_if_forced(g, v, w, rule_4):
                length = push(g, stamp, length, w)
            elif _direct_if_forced(g, w, v, rule_4):
                length = push(g, stamp, length, v)
        for u in children(g, v):
            for w in neighbours(g, u):
                if _direct_if_forced(g, w, u, rule_4):
                    length = push(g, stamp, length, u)


@jit.kernel
def direct_all_forced(g: Graph, rule_4: bool) -> None:
    stamp, length = new_stamp(g), 0
    for v in range(g.size):
        length = push(g, stamp, length, v)
    direct_forced(g, stamp, length, rule_4)


@jit.kernel
def require(g: Graph, a: int, b: int) -> bool:
    """Add the knowledge a → b to an oriented graph. False if no consistent extension has that arrow."""
    if mark(g, a, b) == LINE:
        change(g, a, b, OUT)
        stamp = new_stamp(g)
        direct_forced(g, stamp, push(g, stamp, 0, b), True)
    return mark(g, a, b) == OUT
