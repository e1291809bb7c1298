"""The Metropolis chain whose stationary distribution is uniform."""

from cpdagkit.fast.operators.application import apply, retract
from cpdagkit.fast.operators.codes import NO_OPERATOR
from cpdagkit.fast.operators.perfect import Limits, collider_change, deletion, insertion, perfect
from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.dice import chance, roll, two_below
from cpdagkit.fast.runtime.graph import (
    EDGES,
    IN,
    LINE,
    LOGGED,
    OUT,
    Graph,
    adjacent,
    count,
    degree,
    edge,
    gather,
)
from cpdagkit.fast.runtime.machine import Ints
from cpdagkit.spec.rules import implements


@jit.inline
def _attempt(g: Graph, limits: Limits, operator: int) -> bool:
    if operator == NO_OPERATOR or not perfect(g, limits, operator):
        return False
    apply(g, operator)
    return True


@jit.inline
def _swap(g: Graph, limits: Limits, dice: Ints) -> None:
    if g.counters[EDGES] == 0:
        return
    index, backwards = divmod(roll(dice, 2 * g.counters[EDGES]), 2)
    a, b = edge(g, index)
    if _attempt(g, limits, deletion(g, b, a) if backwards else deletion(g, a, b)):
        x, y = two_below(dice, g.size)
        if not _attempt(g, limits, insertion(g, x, y)):
            retract(g)


@jit.kernel
def _adjacent_at(g: Graph, z: int, index: int) -> int:
    for kind in (OUT, IN, LINE):
        if index < count(g, z, kind):
            gather(g, z, kind, g.queue)
            break
        index -= count(g, z, kind)
    return g.queue[index]


@jit.kernel
@implements("uniform-chain")
def uniform_step(g: Graph, limits: Limits, dice: Ints) -> float:
    """Make one proposal. Returns the weight of the state, which is always 1."""
    g.counters[LOGGED] = 0
    if chance(dice, 4, 5):
        _swap(g, limits, dice)
    elif chance(dice, 1, 2):
        x, y = two_below(dice, g.size)
        _attempt(g, limits, deletion(g, x, y) if adjacent(g, x, y) else insertion(g, x, y))
    else:
        z = roll(dice, g.size)
        if degree(g, z) >= 2:
            i, j = two_below(dice, degree(g, z))
            _attempt(g, limits, collider_change(g, _adjacent_at(g, z, i), z, _adjacent_at(g, z, j)))
    return 1.0
