"""The kernel that Python calls to run a chain."""

from cpdagkit.fast.operators.census import Census
from cpdagkit.fast.operators.perfect import Limits
from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.graph import Graph
from cpdagkit.fast.runtime.machine import Floats, Ints, bare
from cpdagkit.fast.samplers.accelerated import Lottery, accelerated_step
from cpdagkit.fast.samplers.exact import exact_step
from cpdagkit.fast.samplers.statistics import count_v_structures, kept_v_structures, measure
from cpdagkit.fast.samplers.uniform import uniform_step
from cpdagkit.spec.samplers import STATISTICS

METHODS = ("exact", "accelerated", "uniform")
EXACT, ACCELERATED, UNIFORM = range(3)

# A row holds the statistics of a state, and then its weight.
WEIGHT = len(STATISTICS)
ROW = WEIGHT + 1


@jit.entry
def run(
    graph: Graph,
    limits: Limits,
    census: Census,
    lottery: Lottery,
    dice: Ints,
    method: int,
    rows: Floats,
    count: int,
    stride: int,
) -> None:
    """Make count × stride steps, and write a row before each stride."""
    g, space, c, draw = bare(graph), bare(limits), bare(census), bare(lottery)
    dice, rows = bare(dice), bare(rows)
    for row in range(0, count * ROW, ROW):
        v_structures = kept_v_structures(g, c) if method == EXACT else count_v_structures(g)
        measure(g, v_structures, rows, row)
        rows[row + WEIGHT] = 1.0
        for step in range(stride):
            if method == UNIFORM:
                weight = uniform_step(g, space, dice)
            elif method == EXACT:
                weight = exact_step(g, space, c, dice)
            else:
                weight = accelerated_step(g, space, draw, dice)
            if step == 0:
                rows[row + WEIGHT] = weight
