"""Listing the valid GES operators, with one search for each vertex y and each clique C of its neighbours.

Those cliques are the ways in which members direct the edges at y. The search from y that avoids C settles
every operator (x, y) that such a member fits.
"""

from typing import NamedTuple

import numpy as np

from cpdagkit.fast.operators.codes import encode
from cpdagkit.fast.operators.ges import (
    BARRED,
    DELETE,
    INSERT,
    REACHED,
    TURN,
    barred_neighbours,
    reaches_other_parent,
    search,
)
from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.graph import LINE, Graph, adjacent, children, mark, new_stamp, parents
from cpdagkit.fast.runtime.machine import Ints, bare

# The cells of Listing.counts.
OPERATORS, VERTICES, CLIQUES = range(3)


class Listing(NamedTuple):
    """Operator i is codes[i], with the set vertices[starts[i]:starts[i + 1]]. Past their room, they count."""

    most_items: int
    most_cliques: int
    operator_room: int
    vertex_room: int
    counts: Ints
    codes: Ints
    starts: Ints
    vertices: Ints
    around: Ints  # the neighbours of y, in increasing order
    picks: Ints  # C, as decreasing indices into `around`


def new_listing(size: int, most_items: int, most_cliques: int, operators: int, vertices: int) -> Listing:
    lengths = (3, operators, operators + 1, vertices, size, size)
    arrays = [np.zeros(length, np.int64) for length in lengths]
    return Listing(most_items, most_cliques, operators, vertices, *arrays)


@jit.inline
def _add_vertex(out: Listing, v: int) -> None:
    if out.counts[VERTICES] < out.vertex_room:
        out.vertices[out.counts[VERTICES]] = v
    out.counts[VERTICES] += 1


@jit.inline
def _add_operator(out: Listing, kind: int, x: int, y: int) -> None:
    """Its set is the vertices added since the last operator."""
    index = out.counts[OPERATORS]
    if index < out.operator_room:
        out.codes[index], out.starts[index + 1] = encode(kind, x, 0, y), out.counts[VERTICES]
    out.counts[OPERATORS] += 1


@jit.kernel
def _add_with_clique(g: Graph, out: Listing, kind: int, x: int, y: int, size: int) -> None:
    """Turn's set is C, and Insert's is C without NA."""
    for i in range(size - 1, -1, -1):
        v = out.around[out.picks[i]]
        if kind == TURN or not adjacent(g, v, x):
            _add_vertex(out, v)
    _add_operator(out, kind, x, y)


@jit.kernel
def _add_delete(g: Graph, out: Listing, stamp: int, x: int, y: int, degree: int) -> None:
    for i in range(degree):
        v = out.around[i]
        if g.seen[v] != stamp + BARRED and adjacent(g, v, x):
            _add_vertex(out, v)
    _add_operator(out, DELETE, x, y)


@jit.inline
def _turn_lines(g: Graph, out: Listing, stamp: int, start: int, y: int, size: int) -> None:
    """Turn x − y for each x in the piece of the chain component that holds `start`, once y and C are gone.

    The piece's border is the part of C that it touches. `paths` holds when x is adjacent to all the border,
    and in a chordal graph some vertex of the piece is.
    """
    found, border = search(g, stamp, start), 0
    for i in range(found):
        border = max(border, barred_neighbours(g, stamp, g.queue[i]))
    if border < size:
        for i in range(found):
            x = g.queue[i]
            if mark(g, x, y) == LINE and barred_neighbours(g, stamp, x) == border:
                _add_with_clique(g, out, TURN, x, y, size)


@jit.kernel
def _list_for_clique(g: Graph, out: Listing, y: int, degree: int, size: int) -> bool:
    """Returns whether the listing is still within its limits."""
    stamp = new_stamp(g)
    for i in range(size):
        g.seen[out.around[out.picks[i]]] = stamp + BARRED
    g.seen[y] = stamp + REACHED
    for i in range(degree):
        if g.seen[out.around[i]] == stamp + BARRED:
            _add_delete(g, out, stamp, out.around[i], y, degree)
        elif g.seen[out.around[i]] < stamp:
            _turn_lines(g, out, stamp, out.around[i], y, size)
    for x in parents(g, y):
        _add_delete(g, out, stamp, x, y, degree)
    search(g, stamp, y)
    for x in children(g, y):
        if not reaches_other_parent(g, stamp, x, y):
            _add_with_clique(g, out, TURN, x, y, size)
    for x in range(g.size):
        # A vertex of NA outside C would have led the search to x.
        if g.seen[x] < stamp and not adjacent(g, x, y):
            _add_with_clique(g, out, INSERT, x, y, size)
    out.counts[CLIQUES] += 1
    items = out.counts[OPERATORS] + out.counts[VERTICES]
    return items <= out.most_items and out.counts[CLIQUES] <= out.most_cliques


@jit.inline
def _joins_clique(g: Graph, out: Listing, v: int, size: int) -> bool:
    for i in range(size):
        if not adjacent(g, v, out.around[out.picks[i]]):
            return False
    return True


@jit.inline
def _list_for_head(g: Graph, out: Listing, y: int) -> bool:
    """A clique grows only by earlier vertices, so the cliques come in their order as binary numbers."""
    degree = 0
    for v in range(g.size):
        if mark(g, y, v) == LINE:
            out.around[degree] = v
            degree += 1
    size = pick = 0
    within_limits = _list_for_clique(g, out, y, degree, size)
    while within_limits and (size > 0 or pick < degree):
        if size > 0 and pick == out.picks[size - 1]:
            size, pick = size - 1, pick + 1
        elif _joins_clique(g, out, out.around[pick], size):
            out.picks[size] = pick
            size, pick = size + 1, 0
            within_limits = _list_for_clique(g, out, y, degree, size)
        else:
            pick += 1
    return within_limits


@jit.kernel
def list_all(g: Graph, out: Listing) -> None:
    """Count the operators and keep those that there is room for. It stops as soon as a limit is passed."""
    out.counts[OPERATORS] = out.counts[VERTICES] = out.counts[CLIQUES] = 0
    for y in range(g.size):
        if not _list_for_head(g, out, y):
            return


@jit.entry
def list_ges(graph: Graph, listing: Listing) -> None:
    list_all(bare(graph), bare(listing))
