"""The kernels that Python calls to run a chain."""

from cpdagkit.fast.operators.census import Census
from cpdagkit.fast.operators.perfect import Limits
from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.graph import Graph
from cpdagkit.fast.runtime.machine import Floats, Ints, bare
from cpdagkit.fast.samplers.accelerated import Lottery, accelerated_step
from cpdagkit.fast.samplers.exact import exact_step
from cpdagkit.fast.samplers.statistics import measure
from cpdagkit.fast.samplers.uniform import uniform_step

# Each run makes count × stride steps. Before every stride-th it writes a row: five statistics and the weight.


@jit.entry
def run_exact(
    graph: Graph, limits: Limits, census: Census, dice: Ints, rows: Floats, count: int, stride: int
) -> None:
    g, space, c, dice, rows = bare(graph), bare(limits), bare(census), bare(dice), bare(rows)
    for i in range(count):
        measure(g, rows, 6 * i)
        for step in range(stride):
            weight = exact_step(g, space, c, dice)
            if step == 0:
                rows[6 * i + 5] = weight


@jit.entry
def run_accelerated(
    graph: Graph, limits: Limits, lottery: Lottery, dice: Ints, rows: Floats, count: int, stride: int
) -> None:
    g, space, draw, dice, rows = bare(graph), bare(limits), bare(lottery), bare(dice), bare(rows)
    for i in range(count):
        measure(g, rows, 6 * i)
        for step in range(stride):
            weight = accelerated_step(g, space, draw, dice)
            if step == 0:
                rows[6 * i + 5] = weight


@jit.entry
def run_uniform(graph: Graph, limits: Limits, dice: Ints, rows: Floats, count: int, stride: int) -> None:
    g, space, dice, rows = bare(graph), bare(limits), bare(dice), bare(rows)
    for i in range(count):
        measure(g, rows, 6 * i)
        rows[6 * i + 5] = 1.0
        for _ in range(stride):
            uniform_step(g, space, dice)
