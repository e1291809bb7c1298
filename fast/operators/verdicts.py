"""The kernels that Python calls to judge one operator, or to list them all."""

from cpdagkit.fast.operators.application import apply, modify
from cpdagkit.fast.operators.census import Census, list_edits, list_insertions, open_sink, take_census
from cpdagkit.fast.operators.codes import REMOVE_V, decode, encode
from cpdagkit.fast.operators.local import locally_fine
from cpdagkit.fast.operators.perfect import Limits, perfect
from cpdagkit.fast.operators.validity import rv2, same_parents, separated, valid
from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.graph import Graph
from cpdagkit.fast.runtime.machine import Ints, bare

# The bits of a verdict.
VALID, LOCAL, RV1, RV2, RV3, PERFECT, LISTED = 1, 2, 4, 8, 16, 32, 64


@jit.kernel
def verdict(g: Graph, limits: Limits, operator: int) -> int:
    kind, x, z, y = decode(operator)
    bits = PERFECT if perfect(g, limits, operator) else 0
    if valid(g, operator):
        bits |= VALID | (LOCAL if locally_fine(g, operator) else 0)
    if kind == REMOVE_V:
        bits |= RV1 * same_parents(g, x, y) | RV2 * rv2(g, x, z, y) | RV3 * separated(g, x, y)
    return bits


@jit.entry
def judge(graph: Graph, limits: Limits, kind: int, x: int, z: int, y: int) -> int:
    """The verdict. The graph becomes the result if it has VALID, and the modified graph if not."""
    g, operator = bare(graph), encode(kind, x, z, y)
    bits = verdict(g, bare(limits), operator)
    if bits & VALID:
        apply(g, operator)
    else:
        modify(g, operator)
    return bits


@jit.kernel
def list_all(g: Graph, limits: Limits, c: Census, sink: Ints, room: int) -> None:
    take_census(g, limits, c)
    open_sink(sink, 0, room)
    for y in range(g.size):
        list_edits(g, limits, c, y, sink)
        list_insertions(g, limits, c, y, sink)


@jit.entry
def list_moves(graph: Graph, limits: Limits, census: Census, sink: Ints, room: int) -> None:
    """Count the perfect operators into the sink, and keep the first `room` of them."""
    list_all(bare(graph), bare(limits), bare(census), bare(sink), room)
