"""From a DAG to its CPDAG."""

from cpdagkit.fast.graphs.meek import direct_all_forced
from cpdagkit.fast.graphs.protection import by_v_structure
from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.graph import LINE, LOGGED, Graph, parents, put
from cpdagkit.fast.runtime.machine import bare
from cpdagkit.spec.rules import implements


@jit.kernel
@implements("completion")
def complete(g: Graph) -> None:
    """Turn a DAG into its CPDAG: keep the arrows of v-structures, and direct what they force."""
    for u in range(g.size):
        for v in parents(g, u):
            if not by_v_structure(g, v, u):
                put(g, v, u, LINE)
    g.counters[LOGGED] = 0
    direct_all_forced(g, False)


@jit.entry
def complete_in_place(graph: Graph) -> None:
    complete(bare(graph))
