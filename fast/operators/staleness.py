"""Which parts of a census the changes in the log put out of date."""

from cpdagkit.fast.operators.census import EDITS, NEAR, REACH, V_STRUCTURES, Census, chain_component
from cpdagkit.fast.operators.validity import same_parents
from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.bits import has
from cpdagkit.fast.runtime.graph import IN, LINE, LOGGED, OUT, Graph, around, children, logged, new_stamp


@jit.kernel
def _spoil_reach(g: Graph, c: Census, start: int) -> None:
    """Everything that reaches `start`. What reaches a vertex that is already stale is stale too."""
    c.stale[start] |= REACH
    c.scratch[0], depth = start, 1
    while depth > 0:
        depth -= 1
        v = c.scratch[depth]
        for kind in (IN, LINE):
            for w in around(g, v, kind):
                if not c.stale[w] & REACH:
                    c.stale[w] |= REACH
                    c.scratch[depth] = w
                    depth += 1


@jit.kernel
def _spoil_around(g: Graph, c: Census, v: int) -> None:
    c.stale[v] |= EDITS | NEAR | V_STRUCTURES
    for kind in (OUT, IN, LINE):
        for w in around(g, v, kind):
            c.stale[w] |= EDITS | NEAR | V_STRUCTURES
            # Two steps away, only a vertex that has or had the parents of v depends on the edges at v.
            if kind != LINE:
                for y in around(g, w, IN if kind == OUT else OUT):
                    was_twin = has(c.twins, y * c.words, v)
                    if was_twin or same_parents(g, v, y):
                        c.stale[y] |= NEAR


@jit.kernel
def spoil(g: Graph, c: Census) -> None:
    stamp = new_stamp(g)
    for entry in range(g.counters[LOGGED]):
        for v in logged(g, entry):
            _spoil_reach(g, c, v)
            _spoil_around(g, c, v)
            # iu2 and rv3 follow paths through a whole chain component, for its members and its children.
            if g.seen[v] != stamp:
                for i in range(chain_component(g, v, stamp)):
                    c.stale[g.queue[i]] |= NEAR
                    for z in children(g, g.queue[i]):
                        c.stale[z] |= EDITS
