"""The six operators, by modifying, extending and completing. z is the collider, where there is one."""

import numpy as np

from cpdagkit.spec.rules import implements
from cpdagkit.verification.checker.classes import complete, extend
from cpdagkit.verification.checker.graphs import (
    Graph,
    adjacent,
    children,
    common_children,
    common_neighbours,
    has,
    jit,
    mark,
    neighbours,
    parents,
    reached,
    subset,
    undirected_part,
    unmark,
    without,
)

# The types, in the order of OPERATOR_TYPES, and for each its opposite and how many edges it adds.
KINDS = INSERT_U, DELETE_U, INSERT_D, DELETE_D, MAKE_V, REMOVE_V = 0, 1, 2, 3, 4, 5
OPPOSITE = np.array([DELETE_U, INSERT_U, DELETE_D, INSERT_D, REMOVE_V, MAKE_V], np.int8)
EDGES_ADDED = np.array([1, -1, 1, -1, 0, 0], np.int8)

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
        return has(common_neighbours(g, x, y), z)
    if kind == REMOVE_V:
        return has(common_children(g, x, y), z)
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
    return applies(result, OPPOSITE[kind], x, y, z), result


@jit.kernel
@implements("iu3", "id3", "dd2")
def keeps_arrows(g: Graph, result: Graph, kind: int, x: int, y: int) -> bool:
    """iu3, id3 or dd2, read off the result. The other types have no such condition."""
    common = common_children(g, x, y)
    if kind == INSERT_U:
        return subset(common, common_children(result, x, y))
    if kind == INSERT_D:
        return subset(common, children(result, y))
    if kind == DELETE_D:
        return subset(without(parents(g, y), x), parents(g, x) | parents(result, y))
    return True


@jit.kernel
def separated(g: Graph, x: int, y: int) -> bool:
    """Whether every undirected path from x to y meets N(x,y)."""
    return not has(reached(undirected_part(g), x, common_neighbours(g, x, y)), y)


@jit.kernel
@implements("rv1", "rv2", "rv3")
def rv_flags(g: Graph, x: int, y: int, z: int) -> int:
    rv1 = parents(g, x) == parents(g, y)
    other_parents = without(without(parents(g, z), x), y)
    rv2 = other_parents == (parents(g, x) | common_neighbours(g, x, y))
    rv3 = separated(g, x, y)
    return rv1 * RV1 | rv2 * RV2 | rv3 * RV3
