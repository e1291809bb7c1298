"""The local conditions on Insert, Delete and Turn, and their local application.

The graph is a CPDAG and the operator applies to it. Its set is chosen[:size].
"""

from typing import NamedTuple

from cpdagkit.fast.graphs.meek import direct_forced, push
from cpdagkit.fast.operators.application import undirect_unprotected
from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.graph import (
    LINE,
    NONE,
    OUT,
    Graph,
    adjacent,
    around,
    change,
    mark,
    neighbours,
    new_stamp,
    parents,
)
from cpdagkit.fast.runtime.machine import Ints, bare
from cpdagkit.spec.rules import implements

INSERT, DELETE, TURN = range(3)

# The bits of a verdict. An operator has the bit of each condition that its type lacks.
CLIQUE, PATHS, CHANGES = 1, 2, 4
VALID = CLIQUE | PATHS | CHANGES

# What `Graph.seen` holds, above the stamp of a search.
REACHED, BARRED, CHOSEN = range(3)


class Move(NamedTuple):
    kind: int
    x: int
    y: int
    chosen: Ints
    size: int


@jit.kernel
def search(g: Graph, stamp: int, start: int) -> int:
    """Follow partially directed paths through unseen vertices. Returns how many the queue then holds."""
    g.seen[start], g.queue[0] = stamp + REACHED, start
    done, found = 0, 1
    while done < found:
        for kind in (OUT, LINE):
            for w in around(g, g.queue[done], kind):
                if g.seen[w] < stamp:
                    g.seen[w], g.queue[found] = stamp + REACHED, w
                    found += 1
        done += 1
    return found


@jit.kernel
def barred_neighbours(g: Graph, stamp: int, v: int) -> int:
    found = 0
    for w in neighbours(g, v):
        found += g.seen[w] == stamp + BARRED
    return found


@jit.kernel
def reaches_other_parent(g: Graph, stamp: int, x: int, y: int) -> bool:
    """After a search from y → x: whether a longer path to x avoids N(x) too. It must end in an arrow."""
    for w in parents(g, x):
        if w != y and g.seen[w] == stamp + REACHED:
            return True
    return False


@jit.inline
def _bar_clique(g: Graph, stamp: int, move: Move) -> int:
    """Bar the neighbours of y that must form a clique. Returns their number."""
    for i in range(move.size):
        g.seen[move.chosen[i]] = stamp + CHOSEN
    found = 0
    for w in neighbours(g, move.y):
        belongs = g.seen[w] == stamp + CHOSEN
        if move.kind != TURN and adjacent(g, w, move.x):
            belongs = not belongs  # Insert's set lies outside NA, and Delete's is taken from it.
        g.seen[w] = stamp + BARRED if belongs else 0
        found += belongs
    return found


@jit.inline
def _line_conditions(g: Graph, stamp: int, move: Move) -> int:
    """PATHS and CHANGES for turning x − y. A path that has left the chain component never comes back."""
    bits = PATHS
    for i in range(move.size):
        if not adjacent(g, move.chosen[i], move.x):
            g.seen[move.chosen[i]] = 0
            bits |= CHANGES
    g.seen[move.y] = stamp + BARRED
    search(g, stamp, move.x)
    for i in range(move.size):
        if g.seen[move.chosen[i]] == stamp + REACHED:
            bits &= ~PATHS
    return bits


@jit.kernel
@implements("ges-conditions")
def conditions(g: Graph, move: Move) -> int:
    x, y, stamp = move.x, move.y, new_stamp(g)
    size, bits = _bar_clique(g, stamp, move), CLIQUE
    for w in neighbours(g, y):
        # Two adjacent neighbours of y are neighbours of each other.
        if g.seen[w] == stamp + BARRED and barred_neighbours(g, stamp, w) != size - 1:
            bits = 0
    if move.kind == DELETE:
        return bits | PATHS | CHANGES
    if mark(g, x, y) == LINE:
        return bits | _line_conditions(g, stamp, move)
    search(g, stamp, y)
    cycle = g.seen[x] == stamp + REACHED if move.kind == INSERT else reaches_other_parent(g, stamp, x, y)
    return bits | CHANGES | (0 if cycle else PATHS)


@jit.inline
def _modify(g: Graph, move: Move) -> None:
    change(g, move.x, move.y, NONE if move.kind == DELETE else OUT)
    for i in range(move.size):
        v = move.chosen[i]
        if move.kind != DELETE:
            change(g, v, move.y, OUT)
        else:
            change(g, move.y, v, OUT)
            if mark(g, move.x, v) == LINE:
                change(g, move.x, v, OUT)


@jit.inline
def _push_changed(g: Graph, stamp: int, move: Move) -> int:
    length = push(g, stamp, push(g, stamp, 0, move.x), move.y)
    for i in range(move.size):
        length = push(g, stamp, length, move.chosen[i])
    return length


@jit.kernel
@implements("ges-application")
def apply(g: Graph, move: Move) -> None:
    """Turn a CPDAG into the result of a valid operator. Levels are neither used nor mended."""
    _modify(g, move)
    stamp = new_stamp(g)
    direct_forced(g, stamp, _push_changed(g, stamp, move))
    undirect_unprotected(g, stamp, _push_changed(g, stamp, move))


@jit.entry
def judge_ges(graph: Graph, operator: Move) -> int:
    """The verdict. If it is VALID, the graph becomes the result."""
    g, move = bare(graph), bare(operator)
    bits = conditions(g, move)
    if bits == VALID:
        apply(g, move)
    return bits
