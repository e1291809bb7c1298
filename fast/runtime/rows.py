"""A graph with a fixed skeleton, as rows of bits that leave out their empty words.

Word k of a set holds the vertices from 64k to 64k + 63. A vertex has one *cell* for each k in which it has an
edge, so memory is linear on a sparse graph, and a dense one is handled 64 vertices at a time.
"""

from typing import NamedTuple

import numpy as np

from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.graph import IN, LINE, OUT
from cpdagkit.fast.runtime.machine import Ints, bare, shifted_left, vertices_in

# A cell has a word for each of OUT, IN and LINE, and this one for the arrows that an algorithm has marked.
MARKED = 0

# What a vertex has besides its numbers of OUT, IN and LINE: where its cells start, stop, and stop being open.
START, STOP, OPEN = 0, 4, 5
_VERTEX = 6

_EMPTY_CELL = 0


class Rows(NamedTuple):
    size: int
    vertex: Ints
    which: Ints  # the k of each cell, which increases along a row
    words: Ints
    # The rest is room for the algorithms.
    open: Ints  # a number for each cell
    held: Ints  # a number for each cell of one row
    log: Ints  # a pair for each edge
    stack: Ints  # two pairs for each edge
    counters: Ints


def new_rows(size: int, edges: int) -> Rows:
    width = (size + 63) // 64
    cells = 1 + min(2 * edges, size * width)
    return Rows(
        size,
        np.empty(_VERTEX * size, np.int32),
        np.empty(cells, np.int32),
        np.empty(4 * cells, np.int64),
        np.empty(cells, np.int32),
        np.empty(width, np.int32),
        np.empty(2 * edges, np.int32),
        np.empty(4 * edges, np.int32),
        np.empty(3, np.int64),
    )


@jit.inline
def field(r: Rows, v: int, name: int) -> int:
    return r.vertex[_VERTEX * v + name]


@jit.inline
def set_field(r: Rows, v: int, name: int, value: int) -> None:
    r.vertex[_VERTEX * v + name] = value


@jit.inline
def _raise(r: Rows, v: int, name: int, by: int) -> None:
    r.vertex[_VERTEX * v + name] += by


@jit.inline
def cells(r: Rows, v: int) -> range:
    return range(field(r, v, START), field(r, v, STOP))


@jit.inline
def cells_for(r: Rows, v: int, kind: int) -> range:
    """The cells to look through for edges of one kind. On a sparse graph there are often none."""
    return range(field(r, v, START), field(r, v, STOP if field(r, v, kind) > 0 else START))


@jit.inline
def bit(v: int) -> int:
    return shifted_left(1, v & 63)


@jit.inline
def find(r: Rows, v: int, k: int) -> int:
    """The cell of v for word k, or an empty one. The fuller the row, the fewer places it can be in."""
    start, stop = field(r, v, START), field(r, v, STOP)
    low, high = max(start, stop - ((r.size + 63 >> 6) - k)), min(stop, start + k + 1)
    while low < high:
        middle = low + high >> 1
        if r.which[middle] == k:
            return middle
        if r.which[middle] < k:
            low = middle + 1
        else:
            high = middle
    return _EMPTY_CELL


@jit.inline
def word(r: Rows, cell: int, kind: int) -> int:
    return r.words[4 * cell + kind]


@jit.inline
def flip(r: Rows, cell: int, kind: int, bits: int) -> None:
    r.words[4 * cell + kind] ^= bits


@jit.inline
def joined(r: Rows, cell: int) -> int:
    """The word for edges of any kind."""
    return word(r, cell, OUT) | word(r, cell, IN) | word(r, cell, LINE)


@jit.inline
def has_edge(r: Rows, a: int, b: int, kind: int) -> bool:
    return word(r, find(r, a, b >> 6), kind) & bit(b) != 0


@jit.kernel
def turn(r: Rows, a: int, b: int, by: int) -> None:
    """With 1, turn a − b into a → b. With -1, turn it back."""
    for v, w, kind in ((a, b, OUT), (b, a, IN)):
        cell = find(r, v, w >> 6)
        flip(r, cell, LINE, bit(w))
        flip(r, cell, kind, bit(w))
        _raise(r, v, LINE, -by)
        _raise(r, v, kind, by)


@jit.inline
def _clear_cell(r: Rows, cell: int, k: int) -> None:
    r.which[cell] = k
    for kind in range(4):
        r.words[4 * cell + kind] = 0


@jit.inline
def _kind_at(end: int, arrows: int) -> int:
    """The mark of an edge, seen from this entry of the list of ends."""
    return OUT + (end & 1) if end < 2 * arrows else LINE


@jit.kernel
def fill(r: Rows, ends: Ints, arrows: int, edges: int) -> None:
    """Take the edges from pairs of `ends`, of which the first are arrows."""
    for i in range(_VERTEX * r.size):
        r.vertex[i] = 0
    for end in range(2 * edges):
        _raise(r, ends[end], _kind_at(end, arrows), 1)
    _clear_cell(r, _EMPTY_CELL, -1)
    cell, listed = _EMPTY_CELL + 1, 0
    for v in range(r.size):
        degree = field(r, v, OUT) + field(r, v, IN) + field(r, v, LINE)
        set_field(r, v, START, cell)
        set_field(r, v, STOP, cell)
        set_field(r, v, OPEN, listed)
        cell += min(degree, r.size + 63 >> 6)
        listed += degree
    # Listing the edges by one end, and then handing each to its other end, leaves every row in order.
    for end in range(2 * edges):
        r.stack[field(r, ends[end], OPEN)] = 4 * ends[end ^ 1] + _kind_at(end ^ 1, arrows)
        _raise(r, ends[end], OPEN, 1)
    listed = 0
    for w in range(r.size):
        for i in range(listed, field(r, w, OPEN)):
            v, kind = r.stack[i] >> 2, r.stack[i] & 3
            stop = field(r, v, STOP)
            if stop == field(r, v, START) or r.which[stop - 1] != w >> 6:
                _clear_cell(r, stop, w >> 6)
                _raise(r, v, STOP, 1)
            flip(r, field(r, v, STOP) - 1, kind, bit(w))
        listed = field(r, w, OPEN)


@jit.kernel
def spill(r: Rows, ends: Ints) -> int:
    """Write the arrows and then the undirected edges, as sorted pairs. Returns the number of arrows."""
    end = arrows = 0
    for kind in (OUT, LINE):
        arrows = end >> 1
        for v in range(r.size):
            for cell in cells_for(r, v, kind):
                for w in vertices_in(word(r, cell, kind), r.which[cell]):
                    if kind == OUT or v < w:
                        ends[end], ends[end + 1] = v, w
                        end += 2
    return arrows


@jit.entry
def load_rows(rows: Rows, ends: Ints, arrows: int, edges: int) -> None:
    fill(bare(rows), bare(ends), arrows, edges)


@jit.entry
def dump_rows(rows: Rows, ends: Ints) -> int:
    return spill(bare(rows), bare(ends))
