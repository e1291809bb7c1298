"""The kernels that Python calls to extend or orient a graph."""

from cpdagkit.fast.graphs.closure import require, undirect_since
from cpdagkit.fast.graphs.extension import Ordering, extend, place
from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.machine import Ints, bare
from cpdagkit.fast.runtime.rows import Rows

# What a transform is asked for, and what it can answer besides the index of an impossible requirement.
EXTENSION, ORIENTATION = range(2)
DONE, CYCLIC, BLOCKED = -1, -2, -3


@jit.kernel
def transformed(r: Rows, o: Ordering, goal: int) -> int:
    oriented = extend(r, o)
    if oriented < 0:
        return BLOCKED if place(r, o) else CYCLIC
    if goal == ORIENTATION:
        undirect_since(r, oriented)
    return DONE


@jit.entry
def transform_in_place(rows: Rows, ordering: Ordering, goal: int, required: Ints, arrows: int) -> int:
    r, required = bare(rows), bare(required)
    outcome = transformed(r, bare(ordering), goal)
    # An impossible arrow is passed over, so that the rows end with all those that fit the ones before them.
    for i in range(arrows if outcome == DONE else 0):
        if not require(r, required[2 * i], required[2 * i + 1]) and outcome == DONE:
            outcome = i
    return outcome
