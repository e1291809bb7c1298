"""The CPDAG test, on any graph."""

from cpdagkit.fast.graphs.extension import Ordering, place
from cpdagkit.fast.graphs.protection import protected
from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.graph import NONE, OUT, Graph, adjacent, mark, neighbours, parents
from cpdagkit.fast.runtime.machine import bare
from cpdagkit.spec.rules import implements

# What `find_defect` can say.
SOUND, DIRECTED_CYCLE, SHORT_CYCLE, FLAG, CHORDLESS_CYCLE, UNPROTECTED = range(6)


@jit.inline
def _last_earlier_neighbour(g: Graph, o: Ordering, v: int) -> int:
    last = -1
    for w in neighbours(g, v):
        if o.rank[w] < o.rank[v] and (last < 0 or o.rank[w] > o.rank[last]):
            last = w
    return last


@jit.kernel
@implements("characterisation")
def find_defect(g: Graph, o: Ordering) -> tuple[int, int, int, int]:
    """The first defect, with up to three of its vertices.

    When neighbours have the same parents, any partially directed cycle shortens to a directed one.
    """
    if not place(g, o):
        return DIRECTED_CYCLE, 0, 0, 0
    for u in range(g.size):
        for v in neighbours(g, u):
            for w in parents(g, u):
                if mark(g, w, v) != OUT:
                    return FLAG if mark(g, w, v) == NONE else SHORT_CYCLE, w, u, v
    for i in range(g.size):
        v = o.order[i]
        last = _last_earlier_neighbour(g, o, v)
        for w in neighbours(g, v):
            if o.rank[w] < i and w != last and not adjacent(g, w, last):
                return CHORDLESS_CYCLE, w, v, last
    for u in range(g.size):
        for v in parents(g, u):
            if not protected(g, v, u):
                return UNPROTECTED, v, u, 0
    return SOUND, 0, 0, 0


@jit.entry
def first_defect(graph: Graph, ordering: Ordering) -> tuple[int, int, int, int]:
    return find_defect(bare(graph), bare(ordering))
