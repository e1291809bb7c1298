"""The kernels that Python calls to extend or orient a graph."""

from cpdagkit.fast.graphs.extension import Ordering, extend, find_cycle
from cpdagkit.fast.graphs.meek import require
from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.graph import Graph, undo
from cpdagkit.fast.runtime.machine import Ints, bare

# What a transform is asked for, and what it can answer besides the index of an impossible requirement.
EXTENSION, ORIENTATION = range(2)
DONE, CYCLIC, BLOCKED = -1, -2, -3


@jit.kernel
def transformed(g: Graph, o: Ordering, goal: int) -> int:
    oriented = extend(g, o)
    if oriented < 0:
        return CYCLIC if find_cycle(g, o) else BLOCKED
    if goal == ORIENTATION:
        undo(g, oriented)
    return DONE


@jit.entry
def transform_in_place(graph: Graph, ordering: Ordering, goal: int, required: Ints, arrows: int) -> int:
    g, required = bare(graph), bare(required)
    outcome = transformed(g, bare(ordering), goal)
    for i in range(arrows):
        if outcome == DONE and not require(g, required[2 * i], required[2 * i + 1]):
            outcome = i
    return outcome
