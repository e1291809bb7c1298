"""The paper's Algorithm 1."""

from cpdagkit.fast.operators.application import apply
from cpdagkit.fast.operators.census import KEPT, Census, list_edits, list_insertions, open_sink, take_census
from cpdagkit.fast.operators.perfect import Limits, has_room
from cpdagkit.fast.operators.staleness import spoil
from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.dice import roll
from cpdagkit.fast.runtime.graph import LOGGED, Graph
from cpdagkit.fast.runtime.machine import Ints
from cpdagkit.spec.rules import implements


@jit.kernel
@implements("exact-chain", "estimator")
def exact_step(g: Graph, limits: Limits, c: Census, dice: Ints) -> float:
    """Apply one of the M perfect operators. Returns 1/M, the weight of the state that was left."""
    total = take_census(g, limits, c)
    pick, y = roll(dice, total), 0
    inserts = has_room(g, limits)
    while pick >= c.edits[y] + inserts * c.insertions[y]:
        pick -= c.edits[y] + inserts * c.insertions[y]
        y += 1
    if pick < c.edits[y]:
        open_sink(c.sink, pick, pick + 1)
        list_edits(g, limits, c, y, c.sink)
    else:
        open_sink(c.sink, pick - c.edits[y], pick - c.edits[y] + 1)
        list_insertions(g, limits, c, y, c.sink)
    g.counters[LOGGED] = 0
    apply(g, c.sink[KEPT])
    spoil(g, c)
    return 1 / total
