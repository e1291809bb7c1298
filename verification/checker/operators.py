"""The six operators, by modifying, extending and completing. z is the collider, where there is one."""

from cpdagkit.spec.rules import implements
from cpdagkit.verification.checker.classes import complete, extend
from cpdagkit.verification.checker.graphs import (
    Graph,
    adjacent,
    children,
    has,
    jit,
    mark,
    neighbours,
    parents,
    reached,
    undirected_part,
    unmark,
)

INSERT_U, DELETE_U, INSERT_D, DELETE_D, MAKE_V, REMOVE_V = range(6)

# What an oracle says about an operator. No flag depends on the edge limit.
APPLIES = 1
VALID = 2
PERFECT = 4
PUBLISHED = 8  # valid, and accepted by Algorithm 1.1.1, 1.1.2 or 1.1.3; PERFECT for the other three types
RV1, RV2, RV3 = 16, 32, 64


@jit.kernel
@implements("operator")
def applies(g: Graph, kind: int, x: int, y: int, z: int) -> bool:
    if kind == DELETE_U:
        return has(neighbours(g, x), y)
    if kind == DELETE_D:
        return has(children(g, x), y)
    if has(adjacent(g, x), y):
        return False
    if kind == MAKE_V:
        return has(neighbours(g, x) & neighbours(g, y), z)
    if kind == REMOVE_V:
        return has(children(g, x) & children(g, y), z)
    return True


@jit.kernel
@implements("modified-graph")
def modified(g: Graph, kind: int, x: int, y: int, z: int) -> Graph:
    if kind == INSERT_U:
        return mark(mark(g, x, y), y, x)
    if kind == INSERT_D:
        return mark(g, x, y)
    if kind == MAKE_V:
        return unmark(unmark(g, z, x), z, y)
    if kind == REMOVE_V:
        return mark(mark(g, z, x), z, y)
    return unmark(unmark(g, x, y), y, x)


@jit.kernel
@implements("result", "validity")
def outcome(g: Graph, kind: int, x: int, y: int, z: int) -> tuple[bool, Graph]:
    """Whether the operator is valid, and its result if so."""
    extendable, dag = extend(modified(g, kind, x, y, z))
    if not extendable:
        return False, g
    result = complete(dag)
    # The inserted or re-marked edges have their form exactly when the opposite operator applies.
    return applies(result, kind ^ 1, x, y, z), result


@jit.kernel
@implements("iu3", "id3", "dd2")
def keeps_arrows(g: Graph, result: Graph, kind: int, x: int, y: int) -> bool:
    """iu3, id3 or dd2, read off the result. The other types have no such condition."""
    common = children(g, x) & children(g, y)
    if kind == INSERT_U:
        return common & ~(children(result, x) & children(result, y)) == 0
    if kind == INSERT_D:
        return common & ~children(result, y) == 0
    if kind == DELETE_D:
        return parents(g, y) & ~(1 << x) & ~parents(g, x) & ~parents(result, y) == 0
    return True


@jit.kernel
def separated(g: Graph, x: int, y: int) -> bool:
    """Whether every undirected path from x to y meets N(x,y)."""
    return not has(reached(undirected_part(g), x, neighbours(g, x) & neighbours(g, y)), y)


@jit.kernel
@implements("rv1", "rv2", "rv3")
def rv_flags(g: Graph, x: int, y: int, z: int) -> int:
    rv1 = parents(g, x) == parents(g, y)
    rv2 = parents(g, x) | neighbours(g, x) & neighbours(g, y) == parents(g, z) & ~(1 << x | 1 << y)
    return rv1 * RV1 | rv2 * RV2 | separated(g, x, y) * RV3
