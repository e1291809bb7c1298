"""Strong protection and Meek's rules. Three configurations belong to both."""

from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.graph import LINE, OUT, Graph, adjacent, mark, neighbours, parents
from cpdagkit.spec.rules import implements


@jit.inline
def by_parent(g: Graph, v: int, u: int) -> bool:
    """(a), and rule 1: w → v with w not adjacent to u."""
    for w in parents(g, v):
        if not adjacent(g, w, u):
            return True
    return False


@jit.inline
@implements("v-structure")
def by_v_structure(g: Graph, v: int, u: int) -> bool:
    """(b): another w → u with w not adjacent to v."""
    for w in parents(g, u):
        if w != v and not adjacent(g, w, v):
            return True
    return False


@jit.inline
def by_path(g: Graph, v: int, u: int) -> bool:
    """(c), and rule 2: v → w → u."""
    for w in parents(g, u):
        if mark(g, v, w) == OUT:
            return True
    return False


@jit.inline
def by_two_neighbours(g: Graph, v: int, u: int) -> bool:
    """(d), and rule 3: v − w1 → u and v − w2 → u with w1 and w2 not adjacent."""
    for w1 in parents(g, u):
        if mark(g, v, w1) == LINE:
            for w2 in neighbours(g, v):
                if w1 < w2 and mark(g, w2, u) == OUT and not adjacent(g, w1, w2):
                    return True
    return False


@jit.kernel
@implements("meek-rules")
def forced(g: Graph, v: int, u: int) -> bool:
    """Whether one of Meek's first three rules turns v − u into v → u."""
    return by_parent(g, v, u) or by_path(g, v, u) or by_two_neighbours(g, v, u)


@jit.inline
@implements("strong-protection")
def protected(g: Graph, v: int, u: int) -> bool:
    return by_v_structure(g, v, u) or forced(g, v, u)
