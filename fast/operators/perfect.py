"""Definition 9 for one operator, in a space with limits on the skeleton."""

from typing import NamedTuple

from cpdagkit.fast.operators.codes import (
    DELETE_D,
    DELETE_U,
    INSERT_D,
    INSERT_U,
    MAKE_V,
    NO_OPERATOR,
    REMOVE_V,
    decode,
    encode,
)
from cpdagkit.fast.operators.local import locally_fine
from cpdagkit.fast.operators.validity import same_parents, valid
from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.bits import has
from cpdagkit.fast.runtime.graph import EDGES, LINE, OUT, Graph, adjacent, degree, mark
from cpdagkit.fast.runtime.machine import Ints
from cpdagkit.spec.rules import implements


class Limits(NamedTuple):
    edges: int
    degree: int
    allowed: Ints  # for each vertex, the set that it may be adjacent to
    stride: int  # the words between rows of `allowed`: 0 when one full row serves all


@jit.inline
@implements("iu1", "id1")
def has_room(g: Graph, limits: Limits) -> bool:
    return g.counters[EDGES] < limits.edges


@jit.inline
def is_open(g: Graph, limits: Limits, v: int) -> bool:
    return degree(g, v) < limits.degree


@jit.inline
@implements("space")
def may_join(g: Graph, limits: Limits, x: int, y: int) -> bool:
    return is_open(g, limits, x) and is_open(g, limits, y) and has(limits.allowed, y * limits.stride, x)


@jit.inline
@implements("perfect")
def perfect(g: Graph, limits: Limits, operator: int) -> bool:
    kind, x, _, y = decode(operator)
    inserts = kind == INSERT_U or kind == INSERT_D
    if inserts and not (has_room(g, limits) and may_join(g, limits, x, y)):
        return False
    return valid(g, operator) and locally_fine(g, operator)


@jit.inline
def insertion(g: Graph, x: int, y: int) -> int:
    """The only insertion from x to y that can be valid."""
    if adjacent(g, x, y):
        return NO_OPERATOR
    return encode(INSERT_U if same_parents(g, x, y) else INSERT_D, x, 0, y)


@jit.inline
def deletion(g: Graph, x: int, y: int) -> int:
    """The deletion of x − y or x → y."""
    if mark(g, x, y) == LINE:
        return encode(DELETE_U, x, 0, y)
    return encode(DELETE_D, x, 0, y) if mark(g, x, y) == OUT else NO_OPERATOR


@jit.inline
def collider_change(g: Graph, x: int, z: int, y: int) -> int:
    """The MakeV or RemoveV that applies to x, z, y."""
    if adjacent(g, x, y) or mark(g, x, z) != mark(g, y, z):
        return NO_OPERATOR
    if mark(g, x, z) == LINE:
        return encode(MAKE_V, x, z, y)
    return encode(REMOVE_V, x, z, y) if mark(g, x, z) == OUT else NO_OPERATOR
