"""Chickering's validity conditions, and rv1 to rv3. The graph is a CPDAG and the operator applies to it."""

from cpdagkit.fast.operators.codes import DELETE_D, DELETE_U, INSERT_D, INSERT_U, MAKE_V, decode
from cpdagkit.fast.operators.paths import blocked
from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.graph import IN, LINE, OUT, Graph, adjacent, count, mark, neighbours, parents
from cpdagkit.spec.rules import implements


@jit.inline
@implements("rv1")
def same_parents(g: Graph, x: int, y: int) -> bool:
    if count(g, x, IN) != count(g, y, IN):
        return False
    for w in parents(g, x):
        if mark(g, w, y) != OUT:
            return False
    return True


@jit.inline
@implements("rv3")
def separated(g: Graph, x: int, y: int) -> bool:
    """Every undirected path from x to y meets N(x,y)."""
    return blocked(g, x, y, LINE)


@jit.inline
def clique(g: Graph, x: int, y: int, towards_x: int) -> bool:
    """Whether the neighbours of y with this mark to x are all adjacent to each other."""
    for v in neighbours(g, y):
        if mark(g, v, x) == towards_x:
            for w in neighbours(g, y):
                if v < w and mark(g, w, x) == towards_x and not adjacent(g, v, w):
                    return False
    return True


@jit.kernel
@implements("rv2")
def rv2(g: Graph, x: int, z: int, y: int) -> bool:
    """Π(x) ∪ N(x,y) = Π(z) without x and y."""
    size = count(g, x, IN)
    for w in parents(g, x):
        if mark(g, w, z) != OUT:
            return False
    for w in neighbours(g, x):
        if mark(g, w, y) == LINE:
            if mark(g, w, z) != OUT:
                return False
            size += 1
    return size == count(g, z, IN) - 2


@jit.kernel
@implements("validity-conditions", "iu2", "du1", "id2", "dd1", "mv1")
def valid(g: Graph, operator: int) -> bool:
    """Validity, but for RemoveV, which has no local criterion: there, rv1 to rv3, which imply it."""
    kind, x, z, y = decode(operator)
    if kind == INSERT_U:
        return same_parents(g, x, y) and separated(g, x, y)
    if kind == DELETE_U:
        return clique(g, x, y, LINE)
    if kind == INSERT_D:
        return not same_parents(g, x, y) and clique(g, x, y, OUT) and blocked(g, x, y, OUT)
    if kind == DELETE_D:
        return clique(g, y, y, LINE)
    if kind == MAKE_V:
        return separated(g, x, y)
    return same_parents(g, x, y) and rv2(g, x, z, y) and separated(g, x, y)
