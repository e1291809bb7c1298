"""Graphs of up to nine vertices, as immutable values made of bit masks.

Bit b of row a is the mark a → b, and a − b has both marks. Outside the kernels a graph is its p rows.
A set of vertices is a mask. Loop over one with `while rest: v, rest = pop(rest)`.
"""

from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cpdagkit.support.jit import Compiler

SOURCES = sorted(Path(__file__).parent.glob("*.py"))
jit = Compiler("the checker", SOURCES)

Rows = NDArray[np.uint16]

MOST_VERTICES = 9
_LOWEST = np.array([(mask & -mask).bit_length() - 1 for mask in range(1 << MOST_VERTICES)], np.int8)


class Graph(NamedTuple):
    """The rows and the columns, nine bits each: seven in a low word and two in a high one."""

    p: int
    rows_low: int
    rows_high: int
    columns_low: int
    columns_high: int


@jit.inline
def pop(vertices: int) -> tuple[int, int]:
    """The lowest vertex of a set that is not empty, and the others."""
    return int(np.int64(_LOWEST[vertices & 511])), vertices & (vertices - 1)


@jit.inline
def _read(low: int, high: int, v: int) -> int:
    return (low >> 9 * v if v < 7 else high >> 9 * (v - 7)) & 511


@jit.inline
def _bit(v: int, w: int) -> tuple[int, int]:
    return (1 << 9 * v + w, 0) if v < 7 else (0, 1 << 9 * (v - 7) + w)


@jit.inline
def row(g: Graph, v: int) -> int:
    """The children and neighbours of v."""
    return _read(g.rows_low, g.rows_high, v)


@jit.inline
def parents(g: Graph, v: int) -> int:
    return _read(g.columns_low & ~g.rows_low, g.columns_high & ~g.rows_high, v)


@jit.inline
def children(g: Graph, v: int) -> int:
    return _read(g.rows_low & ~g.columns_low, g.rows_high & ~g.columns_high, v)


@jit.inline
def neighbours(g: Graph, v: int) -> int:
    return _read(g.rows_low & g.columns_low, g.rows_high & g.columns_high, v)


@jit.inline
def adjacent(g: Graph, v: int) -> int:
    return _read(g.rows_low | g.columns_low, g.rows_high | g.columns_high, v)


@jit.inline
def has(vertices: int, v: int) -> bool:
    return vertices >> v & 1 == 1


@jit.inline
def subset(vertices: int, others: int) -> bool:
    return vertices & ~others == 0


@jit.inline
def without(vertices: int, v: int) -> int:
    return vertices & ~(1 << v)


@jit.inline
def after(vertices: int, v: int) -> int:
    """Those that come later than v."""
    return vertices & -2 << v


@jit.inline
def all_vertices(g: Graph) -> int:
    return (1 << g.p) - 1


@jit.inline
def apart(g: Graph, v: int) -> int:
    """The other vertices that are not adjacent to v."""
    return without(all_vertices(g), v) & ~adjacent(g, v)


@jit.inline
def common_children(g: Graph, x: int, y: int) -> int:
    return children(g, x) & children(g, y)


@jit.inline
def common_neighbours(g: Graph, x: int, y: int) -> int:
    return neighbours(g, x) & neighbours(g, y)


@jit.inline
def mark(g: Graph, a: int, b: int) -> Graph:
    """Insert a → b, or turn b → a into a − b."""
    (r, s), (c, d) = _bit(a, b), _bit(b, a)
    return Graph(g.p, g.rows_low | r, g.rows_high | s, g.columns_low | c, g.columns_high | d)


@jit.inline
def unmark(g: Graph, a: int, b: int) -> Graph:
    """Delete a → b, or turn a − b into b → a."""
    (r, s), (c, d) = _bit(a, b), _bit(b, a)
    return Graph(g.p, g.rows_low & ~r, g.rows_high & ~s, g.columns_low & ~c, g.columns_high & ~d)


@jit.kernel
def mark_all(g: Graph, a: int, heads: int) -> Graph:
    while heads:
        b, heads = pop(heads)
        g = mark(g, a, b)
    return g


@jit.kernel
def unmark_all(g: Graph, a: int, heads: int) -> Graph:
    while heads:
        b, heads = pop(heads)
        g = unmark(g, a, b)
    return g


@jit.kernel
def is_clique(g: Graph, vertices: int) -> bool:
    while vertices:
        v, vertices = pop(vertices)
        if not subset(vertices, adjacent(g, v)):
            return False
    return True


@jit.kernel
def reached(g: Graph, start: int, avoiding: int) -> int:
    """The ends of the partially directed paths from `start` that do not meet `avoiding`, and `start`."""
    seen = waiting = 1 << start
    while waiting:
        v, waiting = pop(waiting)
        fresh = row(g, v) & ~seen & ~avoiding
        seen |= fresh
        waiting |= fresh
    return seen


@jit.inline
def undirected_part(g: Graph) -> Graph:
    low, high = g.rows_low & g.columns_low, g.rows_high & g.columns_high
    return Graph(g.p, low, high, low, high)


@jit.inline
def load(graphs: Rows, i: int) -> Graph:
    g = Graph(graphs.shape[1], 0, 0, 0, 0)
    for v in range(g.p):
        g = mark_all(g, v, int(np.int64(graphs[i, v])))
    return g


@jit.inline
def store(g: Graph, graphs: Rows, i: int) -> None:
    for v in range(g.p):
        graphs[i, v] = row(g, v)
