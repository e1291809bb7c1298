"""Moving graphs and spaces between their Python values and the arrays of the kernels."""

from collections.abc import Callable
from typing import ParamSpec, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from cpdagkit.fast.runtime.graph import EDGES, Graph, new_graph
from cpdagkit.fast.runtime.rows import Rows, dump_rows, load_rows, new_rows
from cpdagkit.fast.runtime.transfer import UNDIRECTED, dump, load
from cpdagkit.spec.graphs import PDAG, packed_edges, require_graph, with_packed_edges
from cpdagkit.support.jit import interruptibly

P = ParamSpec("P")
R = TypeVar("R")

# Edges as a row of two positions each, and whether each is an arrow.
Edges: TypeAlias = tuple[NDArray[np.intc], NDArray[np.uint8]]

_QUICK = 5_000


def edges_of(graph: PDAG) -> Edges:
    arrows, lines = packed_edges(require_graph(graph))
    directed = np.zeros(graph.edge_count, np.uint8)
    directed[: len(arrows) // 8] = 1
    return np.frombuffer(bytearray(arrows + lines), np.intc).reshape(-1, 2), directed


def loaded(size: int, edges: Edges, room: int = 0) -> Graph:
    """A kernel graph with these edges in this order, which can grow to `room` edges."""
    ends, directed = edges
    state = new_graph(size, max(room, len(ends)))
    load(state, ends.reshape(-1), directed, len(ends))
    return state


def state_of(graph: PDAG) -> Graph:
    edges = edges_of(graph)
    return loaded(len(graph.vertices), edges)


def edges_in(state: Graph) -> Edges:
    """The edges in the kernel's own order, which a chain's next choice depends on."""
    keys = _keys(state)
    return _ends(keys).reshape(-1, 2), (keys < UNDIRECTED).astype(np.uint8)


def graph_of(state: Graph, named: PDAG) -> PDAG:
    """The kernel's graph, with the vertices of `named`."""
    keys = _keys(state)
    keys.sort()
    ends, arrows = _ends(keys), 2 * int(keys.searchsorted(UNDIRECTED))
    return with_packed_edges(named, ends[:arrows].tobytes(), ends[arrows:].tobytes())


def filled(size: int, ends: NDArray[np.intc], arrows: int) -> Rows:
    """Rows of bits for these pairs of ends, of which the first are arrows."""
    rows = new_rows(size, len(ends) // 2)
    load_rows(rows, ends, arrows, len(ends) // 2)
    return rows


def rows_of(graph: PDAG) -> Rows:
    arrows, lines = packed_edges(require_graph(graph))
    return filled(len(graph.vertices), np.frombuffer(bytearray(arrows + lines), np.intc), len(arrows) // 8)


def graph_in(rows: Rows, named: PDAG) -> PDAG:
    """The graph in the rows, which has the vertices and the skeleton of `named`."""
    ends = np.empty(2 * named.edge_count, np.intc)
    arrows = 2 * dump_rows(rows, ends)
    return with_packed_edges(named, ends[:arrows].tobytes(), ends[arrows:].tobytes())


def call(work: int, kernel: Callable[P, R], *args: P.args, **kwargs: P.kwargs) -> R:
    """Call a kernel on an input of this size. A thread is worth its cost only if the call may be long."""
    return kernel(*args, **kwargs) if work < _QUICK else interruptibly(kernel, *args, **kwargs)


def _keys(state: Graph) -> NDArray[np.int64]:
    keys = np.empty(state.counters[EDGES], np.int64)
    dump(state, keys)
    return keys


def _ends(keys: NDArray[np.int64]) -> NDArray[np.intc]:
    return (keys & (UNDIRECTED - 1)).astype(">i8").view(">i4").astype(np.intc)
