"""Counting and listing all perfect operators, and keeping the count up to date as the graph changes.

Each operator belongs to one vertex y: the head of its arrow, the later end of its undirected edge, or its
collider. The *edits* of y (all but insertions) are checked one by one. Its insertions are rows of bits: a far
x is perfect exactly when y cannot reach it, and only the x near y get a check of their own.
Each part of this is redone only when it is out of date, as `staleness` decides.
"""

from typing import NamedTuple

import numpy as np

from cpdagkit.fast.operators.codes import INSERT_D, INSERT_U, NO_OPERATOR, decode, encode
from cpdagkit.fast.operators.local import local_id3, local_iu3
from cpdagkit.fast.operators.perfect import (
    Limits,
    collider_change,
    deletion,
    has_room,
    is_open,
    perfect,
)
from cpdagkit.fast.operators.validity import clique, same_parents, separated
from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.bits import add, assign, empty, has, vertices_from
from cpdagkit.fast.runtime.graph import (
    IN,
    LINE,
    OUT,
    Graph,
    adjacent,
    around,
    children,
    count,
    gather,
    mark,
    neighbours,
    new_stamp,
    parents,
)
from cpdagkit.fast.runtime.machine import Ints, ones
from cpdagkit.spec.rules import implements

# What is out of date for a vertex. Redoing its REACH or its NEAR puts its INSERTIONS out of date.
EDITS, REACH, NEAR, INSERTIONS, V_STRUCTURES = 1, 2, 4, 8, 16

# The cells of a sink, which counts the operators put into it and keeps those numbered FIRST to LAST - 1.
TOTAL, FIRST, LAST, BY_TYPE, KEPT = 0, 1, 2, 3, 9


class Census(NamedTuple):
    words: int
    stale: Ints
    edits: Ints
    insertions: Ints  # meaningless while there is no room for an edge
    v_structures: Ints  # for the statistics of a chain
    reach: Ints  # for each y, what partially directed paths reach from it
    refused: Ints  # near x that fail whatever paths there are
    granted: Ints  # near x that pass although y reaches them
    twins: Ints  # near x with the parents of y
    sets: Ints  # two rows: the vertices without parents, and those below the degree limit
    scratch: Ints
    sink: Ints


def new_census(size: int, room: int) -> Census:
    words = (size + 63) // 64
    return Census(
        words,
        np.full(size, EDITS | REACH | NEAR | V_STRUCTURES, np.uint8),
        np.zeros(size, np.int64),
        np.zeros(size, np.int64),
        np.zeros(size, np.int64),
        np.empty(size * words, np.int64),
        np.empty(size * words, np.int64),
        np.empty(size * words, np.int64),
        np.zeros(size * words, np.int64),
        np.zeros(2 * words, np.int64),
        np.empty(size + room + 1, np.int32),
        np.zeros(KEPT + 1, np.int64),
    )


@jit.inline
def open_sink(sink: Ints, first: int, last: int) -> None:
    empty(sink, 0, KEPT)
    sink[FIRST], sink[LAST] = first, last


@jit.inline
def _emit(sink: Ints, operator: int) -> None:
    if sink[FIRST] <= sink[TOTAL] < sink[LAST]:
        sink[KEPT + sink[TOTAL] - sink[FIRST]] = operator
    sink[TOTAL] += 1
    sink[BY_TYPE + decode(operator)[0]] += 1


@jit.kernel
def list_edits(g: Graph, limits: Limits, c: Census, y: int, sink: Ints) -> None:
    for kind in (IN, LINE):
        for i in range(gather(g, y, kind, c.scratch)):
            x = c.scratch[i]
            if (kind == IN or x < y) and perfect(g, limits, deletion(g, x, y)):
                _emit(sink, deletion(g, x, y))
            for j in range(i):
                operator = collider_change(g, c.scratch[j], y, x)
                if operator != NO_OPERATOR and perfect(g, limits, operator):
                    _emit(sink, operator)


@jit.kernel
def chain_component(g: Graph, v: int, stamp: int) -> int:
    """Put the chain component of v in the queue, stamp it, and return its size."""
    g.queue[0], g.seen[v] = v, stamp
    done, size = 0, 1
    while done < size:
        for w in neighbours(g, g.queue[done]):
            if g.seen[w] != stamp:
                g.queue[size], g.seen[w] = w, stamp
                size += 1
        done += 1
    return size


@jit.kernel
def _refresh_reach(g: Graph, c: Census, start: int) -> None:
    """Depth first over chain components, each after those that it points to."""
    c.scratch[0], depth = start, 1
    while depth > 0:
        v, before = c.scratch[depth - 1], depth
        if not c.stale[v] & REACH:
            depth -= 1
            continue
        size = chain_component(g, v, new_stamp(g))
        for i in range(size):
            for w in children(g, g.queue[i]):
                if c.stale[w] & REACH:
                    c.scratch[depth] = w
                    depth += 1
        if depth == before:
            _join_reach(g, c, size)


@jit.inline
def _join_reach(g: Graph, c: Census, size: int) -> None:
    row = g.queue[0] * c.words
    empty(c.reach, row, c.words)
    for i in range(size):
        add(c.reach, row, g.queue[i])
        for w in children(g, g.queue[i]):
            for k in range(c.words):
                c.reach[row + k] |= c.reach[w * c.words + k]
    for i in range(size):
        for k in range(c.words):
            c.reach[g.queue[i] * c.words + k] = c.reach[row + k]
        c.stale[g.queue[i]] = c.stale[g.queue[i]] & ~REACH | INSERTIONS


@jit.inline
def _collect(g: Graph, c: Census, y: int, w: int, kind: int, stamp: int, found: int) -> int:
    for x in around(g, w, kind):
        if g.seen[x] != stamp and not adjacent(g, x, y):
            c.scratch[found], g.seen[x] = x, stamp
            found += 1
    return found


@jit.kernel
def _refresh_near(g: Graph, c: Census, y: int) -> None:
    """The verdicts that rest only on edges near y or in its chain component."""
    row, stamp, found = y * c.words, new_stamp(g), 0
    for k in range(row, row + c.words):
        c.refused[k] = c.granted[k] = c.twins[k] = 0
    g.seen[y] = stamp
    # First the x whose N(x,y) or Ω(x,y) has members: for them, reaching x does not settle validity.
    for w in neighbours(g, y):
        found = _collect(g, c, y, w, OUT, stamp, found)
        found = _collect(g, c, y, w, LINE, stamp, found)
    beside = found
    for w in children(g, y):
        found = _collect(g, c, y, w, IN, stamp, found)
    for w in parents(g, y):
        add(c.refused, row, w)
    for w in parents(g, y):
        for x in children(g, w):
            if same_parents(g, x, y):
                add(c.twins, row, x)
        break
    for i in range(found):
        x = c.scratch[i]
        if same_parents(g, x, y):
            add(c.twins, row, x)
            if not local_iu3(g, x, y):
                add(c.refused, row, x)
            elif i < beside and separated(g, x, y):
                add(c.granted, row, x)
        elif not (clique(g, x, y, OUT) and local_id3(g, x, y)):
            add(c.refused, row, x)
    c.stale[y] = c.stale[y] & ~NEAR | INSERTIONS


@jit.inline
def _reaches_other_parent(g: Graph, c: Census, x: int, y: int) -> bool:
    """Whether y reaches a parent of x outside Ω(x,y)."""
    for w in parents(g, x):
        if has(c.reach, y * c.words, w) and mark(g, w, y) != LINE:
            return True
    return False


@jit.kernel
def _goes_round(g: Graph, c: Census, x: int, y: int) -> bool:
    """Whether a path from y to x avoids Ω(x,y). Once it has left the chain component, `reach` knows."""
    stamp, done, found = new_stamp(g), 0, 1
    for w in neighbours(g, y):
        if mark(g, w, x) == OUT:
            g.seen[w] = stamp
    g.queue[0], g.seen[y] = y, stamp
    while done < found:
        for u in children(g, g.queue[done]):
            if has(c.reach, u * c.words, x):
                return True
        for w in neighbours(g, g.queue[done]):
            if g.seen[w] != stamp:
                g.queue[found], g.seen[w] = w, stamp
                found += 1
        done += 1
    return False


@jit.kernel
def _refresh_paths(g: Graph, c: Census, y: int) -> None:
    """The verdicts that are as old as the reach: those on the x whose Ω(x,y) has members."""
    row, stamp, found = y * c.words, new_stamp(g), 0
    for w in neighbours(g, y):
        found = _collect(g, c, y, w, OUT, stamp, found)
    for i in range(found):
        x = c.scratch[i]
        if not has(c.refused, row, x):
            cyclic = _reaches_other_parent(g, c, x, y) and _goes_round(g, c, x, y)
            assign(c.granted, row, x, not cyclic)


@jit.inline
def _undirected(g: Graph, c: Census, y: int, k: int) -> int:
    """Word k of the x for which the insertion is an InsertU."""
    return c.twins[y * c.words + k] | (c.sets[k] if count(g, y, IN) == 0 else 0)


@jit.inline
def _insertable(g: Graph, limits: Limits, c: Census, y: int, k: int) -> int:
    """Word k of the x whose insertion belongs to y and is perfect, if y is below the degree limit."""
    at = y * c.words + k
    passing = c.granted[at] | ~(c.reach[at] | c.refused[at])
    owned_by_x = _undirected(g, c, y, k) & vertices_from(y, k)
    in_space = c.sets[c.words + k] & limits.allowed[y * limits.stride + k]
    return passing & in_space & ~owned_by_x


@jit.kernel
def list_insertions(g: Graph, limits: Limits, c: Census, y: int, sink: Ints) -> None:
    if not has_room(g, limits) or c.insertions[y] == 0:
        return
    for k in range(c.words):
        word, undirected = _insertable(g, limits, c, y, k), _undirected(g, c, y, k)
        keeps_none = sink[TOTAL] >= sink[LAST] or sink[TOTAL] + ones(word) <= sink[FIRST]
        if keeps_none:
            sink[TOTAL] += ones(word)
            sink[BY_TYPE + INSERT_U] += ones(word & undirected)
            sink[BY_TYPE + INSERT_D] += ones(word & ~undirected)
            continue
        for place in range(64):
            if word >> place & 1:
                kind = INSERT_U if undirected >> place & 1 else INSERT_D
                _emit(sink, encode(kind, 64 * k + place, 0, y))


@jit.kernel
def _count_insertions(g: Graph, limits: Limits, c: Census) -> int:
    roots_differ = open_differ = False
    for v in range(g.size):
        if c.stale[v] & REACH:
            _refresh_reach(g, c, v)
        if c.stale[v] & NEAR:
            _refresh_near(g, c, v)
            roots_differ |= assign(c.sets, 0, v, count(g, v, IN) == 0)
            open_differ |= assign(c.sets, c.words, v, is_open(g, limits, v))
    total = 0
    for y in range(g.size):
        if c.stale[y] & INSERTIONS and count(g, y, LINE) > 0:
            _refresh_paths(g, c, y)
        sets_differ = open_differ or (roots_differ and count(g, y, IN) == 0)
        if c.stale[y] & INSERTIONS or sets_differ:
            found = 0
            for k in range(c.words if is_open(g, limits, y) else 0):
                found += ones(_insertable(g, limits, c, y, k))
            c.insertions[y] = found
            c.stale[y] &= ~INSERTIONS
        total += c.insertions[y]
    return total


@jit.kernel
@implements("perfect")
def take_census(g: Graph, limits: Limits, c: Census) -> int:
    """Bring `edits` up to date, and `insertions` if there is room for an edge. Returns M."""
    total = 0
    for y in range(g.size):
        if c.stale[y] & EDITS:
            open_sink(c.sink, 0, 0)
            list_edits(g, limits, c, y, c.sink)
            c.edits[y] = c.sink[TOTAL]
            c.stale[y] &= ~EDITS
        total += c.edits[y]
    return total + (_count_insertions(g, limits, c) if has_room(g, limits) else 0)
