"""The statistics that a chain records."""

from cpdagkit.fast.operators.census import V_STRUCTURES, Census, chain_component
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
def count_v_structures(g: Graph) -> int:
    found = 0
    for z in range(g.size):
        found += unjoined_pairs(g, z, IN)
    return found


@jit.kernel
def kept_v_structures(g: Graph, c: Census) -> int:
    """The same, recounting only where the census is out of date."""
    found = 0
    for z in range(g.size):
        if c.stale[z] & V_STRUCTURES:
            c.v_structures[z] = unjoined_pairs(g, z, IN)
            c.stale[z] &= ~V_STRUCTURES
        found += c.v_structures[z]
    return found


@jit.kernel
def measure(g: Graph, v_structures: int, out: Floats, at: int) -> None:
    """Write the `STATISTICS` from `out[at]` on. A lone vertex is a largest component, but is not counted."""
    stamp, arrows, components, largest = new_stamp(g), 0, 0, min(g.size, 1)
    for v in range(g.size):
        arrows += count(g, v, IN)
        if count(g, v, LINE) > 0 and g.seen[v] != stamp:
            components += 1
            largest = max(largest, chain_component(g, v, stamp))
    edges = g.counters[EDGES]
    out[at], out[at + 1], out[at + 2] = float(edges), float(v_structures), arrows / max(edges, 1)
    out[at + 3], out[at + 4] = float(components), float(largest)
