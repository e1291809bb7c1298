"""The kernels that fill a mutable graph from arrays, and read it back."""

from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.graph import EDGES, IN, LINE, OUT, Graph, clear, edge, mark, put
from cpdagkit.fast.runtime.machine import Ints, bare

UNDIRECTED = 1 << 62


@jit.entry
def load(graph: Graph, ends: Ints, directed: Ints, edges: int) -> None:
    g, ends, directed = bare(graph), bare(ends), bare(directed)
    clear(g)
    for i in range(edges):
        put(g, ends[2 * i], ends[2 * i + 1], OUT if directed[i] else LINE)


@jit.entry
def dump(graph: Graph, out: Ints) -> None:
    """Each edge as `UNDIRECTED` if it is, plus 2³² × its tail or smaller end, plus its other end."""
    g, out = bare(graph), bare(out)
    for i in range(g.counters[EDGES]):
        a, b = edge(g, i)
        kind = mark(g, a, b)
        tail, head = (b, a) if kind == IN else (a, b)
        out[i] = (UNDIRECTED if kind == LINE else 0) | tail << 32 | head
