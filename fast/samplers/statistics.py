"""The statistics that a chain records."""

from cpdagkit.fast.operators.census import chain_component
from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.graph import EDGES, IN, LINE, Graph, adjacent, around, count, new_stamp
from cpdagkit.fast.runtime.machine import Floats


@jit.inline
def unjoined_pairs(g: Graph, z: int, kind: int) -> int:
    """How many pairs among the parents, or among the neighbours, of z are not adjacent."""
    found = 0
    if count(g, z, kind) > 1:
        for x in around(g, z, kind):
            for y in around(g, z, kind):
                if x == y:
                    break
                found += not adjacent(g, x, y)
    return found


@jit.kernel
def measure(g: Graph, out: Floats, at: int) -> None:
    """Write the `STATISTICS` from `out[at]` on. A lone vertex is a largest component, but is not counted."""
    stamp, arrows, v_structures, components, largest = new_stamp(g), 0, 0, 0, min(g.size, 1)
    for v in range(g.size):
        arrows += count(g, v, IN)
        v_structures += unjoined_pairs(g, v, IN)
        if count(g, v, LINE) > 0 and g.seen[v] != stamp:
            components += 1
            largest = max(largest, chain_component(g, v, stamp))
    edges = g.counters[EDGES]
    out[at], out[at + 1], out[at + 2] = float(edges), float(v_structures), arrows / max(edges, 1)
    out[at + 3], out[at + 4] = float(components), float(largest)
