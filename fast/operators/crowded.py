"""Counting and listing all perfect operators at once on rows of bits, for a CPDAG with large degrees.

The census tries each operator on the graph. Here each condition is a statement about sets, which
docs/architecture.md derives. The vertices are numbered in the order of `place`. So arrows lead upwards, and
the earlier neighbours of a vertex form a clique.
"""

from typing import NamedTuple

import numpy as np

from cpdagkit.fast.graphs.extension import Ordering, place
from cpdagkit.fast.operators.census import BY_TYPE, KEPT, LAST, TOTAL, open_sink
from cpdagkit.fast.operators.codes import DELETE_D, DELETE_U, INSERT_D, INSERT_U, MAKE_V, REMOVE_V, encode
from cpdagkit.fast.operators.supports import NOBODY, clash, common, sole_outsider, sole_support, word_of
from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.bits import add, empty, has, vertices_from
from cpdagkit.fast.runtime.graph import IN, LINE, OUT
from cpdagkit.fast.runtime.machine import Ints, bare, ones, vertices_in
from cpdagkit.fast.runtime.rows import Rows, bit, cells, field, fill, find, joined, spill, word
from cpdagkit.spec.rules import implements


class Survey(NamedTuple):
    words: int
    below: Ints  # for each vertex, its descendants
    spoilt: Ints  # for each y, the earlier x that fail iu3
    shielded: Ints  # for each first vertex of a piece, and a spare, the common children of the border
    known: Ints  # which of those rows are filled
    # These sets are about the vertex y in hand.
    twins: Ints  # the x with the parents of y
    apart: Ints  # the x that N(x,y) separates from y
    refused: Ints  # the x for which InsertD x → y fails id2 or id3
    vital: Ints  # the parents x for which DeleteD x → y fails dd2
    unseen: Ints
    border: Ints
    reached: Ints
    # These are lists.
    queue: Ints
    touched: Ints
    sole: Ints  # for each parent v, the x whose arrow into y would leave v → y unprotected


def new_survey(size: int) -> Survey:
    words = (size + 63) // 64
    matrices, sets = np.empty((3, (size + 1) * words), np.int64), np.empty((7, words), np.int64)
    arrays: list[Ints] = [*matrices, np.empty(size + 1, np.int64), *sets, *np.empty((3, size), np.int32)]
    return Survey(words, *arrays)


@jit.kernel
def _offer(o: Ordering, sink: Ints, kind: int, bits: int, k: int, x: int, y: int) -> None:
    """An operator for each vertex in word k, which is the collider if there is one, and else stands for x."""
    if sink[TOTAL] < sink[LAST]:
        at = KEPT + sink[TOTAL]
        for v in vertices_in(bits, k):
            a, z, b = o.order[x if kind >= MAKE_V else v], o.order[v] if kind >= MAKE_V else 0, o.order[y]
            if kind != INSERT_D and kind != DELETE_D:
                a, b = min(a, b), max(a, b)
            if at < KEPT + sink[LAST]:
                sink[at] = encode(kind, a, z, b)
            at += 1
    sink[TOTAL] += ones(bits)
    sink[BY_TYPE + kind] += ones(bits)


@jit.inline
def _add_descendants(s: Survey, v: int, into: Ints, row: int) -> None:
    for k in range(v >> 6, s.words):
        into[row + k] |= s.below[v * s.words + k]


@jit.kernel
def _find_descendants(r: Rows, s: Survey) -> None:
    empty(s.below, 0, r.size * s.words)
    for v in range(r.size - 1, -1, -1):
        for cell in cells(r, v):
            s.below[v * s.words + r.which[cell]] |= word(r, cell, OUT)
            for child in vertices_in(word(r, cell, OUT), r.which[cell]):
                _add_descendants(s, child, s.below, v * s.words)


@jit.kernel
def _find_twins(r: Rows, s: Survey, y: int) -> None:
    for k in range(s.words):
        s.twins[k] = 0
        bits = ~vertices_from(r.size, k)
        for cell in cells(r, y):
            for w in vertices_in(word(r, cell, IN), r.which[cell]):
                bits &= word_of(r, w, k, OUT)
        for x in vertices_in(bits, k):
            if field(r, x, IN) == field(r, y, IN):
                s.twins[k] |= bit(x)


@jit.inline
def _explore(r: Rows, s: Survey, y: int, seed: int) -> tuple[int, int]:
    """Queue the piece of `seed`, and note its border. Returns the lengths of `queue` and `touched`."""
    s.queue[0], done, size, touched = seed, 0, 1, 0
    s.unseen[seed >> 6] &= ~bit(seed)
    while done < size:
        for cell in cells(r, s.queue[done]):
            k, lines = r.which[cell], word(r, cell, LINE)
            for w in vertices_in(lines & s.unseen[k], k):
                s.queue[size] = w
                size += 1
            s.unseen[k] &= ~lines
            beside_y = lines & word_of(r, y, k, LINE)
            if beside_y != 0 and s.border[k] == 0:
                s.touched[touched] = k
                touched += 1
            s.border[k] |= beside_y
        done += 1
    return size, touched


@jit.inline
def _row_for_piece(r: Rows, first: int, border: int) -> int:
    """For all pieces of y but one, the border is the earlier neighbours of the piece's first vertex."""
    earlier = 0
    for cell in cells(r, first):
        earlier += ones(word(r, cell, LINE) & ~vertices_from(first, r.which[cell]))
    return first if earlier == border else r.size


@jit.inline
def _refuse_through_piece(r: Rows, s: Survey, touched: int, row: int) -> None:
    """A path through the piece avoids Ω(x,y) unless the whole border points to x."""
    for k in range(s.words):
        at = row * s.words + k
        if not s.known[row]:
            s.shielded[at] = -1
            for i in range(touched):
                for w in vertices_in(s.border[s.touched[i]], s.touched[i]):
                    s.shielded[at] &= word_of(r, w, k, OUT)
        s.refused[k] |= s.reached[k] & ~s.shielded[at]
        s.reached[k] = 0
    s.known[row] = row < r.size


@jit.kernel
def _settle_piece(r: Rows, o: Ordering, s: Survey, y: int, seed: int, sink: Ints) -> None:
    """A *piece* is a connected part of the chain component of y without y and its neighbours."""
    size, touched = _explore(r, s, y, seed)
    border, first, leads_on = 0, seed, False
    for i in range(touched):
        border += ones(s.border[s.touched[i]])
    for i in range(size):
        x = s.queue[i]
        first = min(first, x)
        if common(r, x, y, LINE) == border:
            add(s.apart, 0, x)
            for j in range(touched if x < y else 0):
                _offer(o, sink, MAKE_V, s.border[s.touched[j]], s.touched[j], x, y)
        if field(r, x, OUT) > 0:
            _add_descendants(s, x, s.reached, 0)
            leads_on = True
    if leads_on:
        _refuse_through_piece(r, s, touched, _row_for_piece(r, first, border))
    for i in range(touched):
        s.border[s.touched[i]] = 0


@jit.kernel
@implements("iu2", "id2", "mv1", "rv3")
def _follow_paths(r: Rows, o: Ordering, s: Survey, y: int, sink: Ints) -> None:
    """Find `apart`, refuse the arrows that are not valid, and offer MakeV."""
    for k in range(s.words):
        s.unseen[k] = ~word_of(r, y, k, LINE)
        s.refused[k] = s.below[y * s.words + k]
        s.apart[k] = s.border[k] = s.reached[k] = 0
    s.unseen[y >> 6] &= ~bit(y)
    for cell in cells(r, y):
        for w in vertices_in(word(r, cell, LINE), r.which[cell]):
            for k in range(s.words if field(r, w, OUT) > 0 else 0):
                s.refused[k] |= s.below[w * s.words + k] & ~word_of(r, w, k, OUT)
            for far in cells(r, w):
                k = r.which[far]
                for seed in vertices_in(word(r, far, LINE) & s.unseen[k], k):
                    if has(s.unseen, 0, seed):
                        _settle_piece(r, o, s, y, seed, sink)
    for cell in cells(r, y):
        for w in vertices_in(word(r, cell, LINE), r.which[cell]):
            for far in cells(r, w):
                s.reached[r.which[far]] |= word(r, far, OUT)
    for k in range(s.words):
        s.apart[k] |= s.unseen[k]
        for x in vertices_in(s.reached[k] & ~s.refused[k], k):
            if clash(r, y, x, IN, NOBODY)[0] != NOBODY:
                s.refused[k] |= bit(x)


@jit.kernel
@implements("du1", "dd1", "dd2")
def _offer_deletions(r: Rows, o: Ordering, s: Survey, y: int, sink: Ints) -> None:
    """This also fills `sole`."""
    empty(s.vital, 0, s.words)
    for cell in cells(r, y):
        k = r.which[cell]
        for x in vertices_in(word(r, cell, LINE) & ~vertices_from(y, k), k):
            if clash(r, x, y, LINE, NOBODY)[0] == NOBODY:
                _offer(o, sink, DELETE_U, bit(x), k, x, y)
        for v in vertices_in(word(r, cell, IN), k):
            _weigh_parent(r, s, v, y)
    if clash(r, y, y, LINE, NOBODY)[0] == NOBODY:
        for cell in cells(r, y):
            k = r.which[cell]
            kept = s.vital[k] if field(r, y, LINE) == 0 else 0
            _offer(o, sink, DELETE_D, word(r, cell, IN) & ~kept, k, y, y)


@jit.kernel
def _weigh_parent(r: Rows, s: Survey, v: int, y: int) -> None:
    """Note the vertices that the protection of v → y cannot do without."""
    s.sole[v] = NOBODY
    support = sole_support(r, v, y)
    if support < NOBODY:
        return
    outsider, pair = sole_outsider(r, v, y), clash(r, v, y, IN, NOBODY)
    if outsider != NOBODY:
        if support == NOBODY and pair[0] == NOBODY:
            s.sole[v] = outsider
    elif support == NOBODY:
        for x in pair:
            if clash(r, v, y, IN, x)[0] == NOBODY:
                add(s.vital, 0, x)
    elif pair[0] == NOBODY and not word_of(r, v, support >> 6, OUT) & bit(support):
        add(s.vital, 0, support)


@jit.inline
def _all_rest_on(r: Rows, s: Survey, x: int, y: int, u: int) -> bool:
    """Whether x → y would leave unprotected each arrow into y from a vertex that is no parent of u."""
    for cell in cells(r, y):
        k = r.which[cell]
        for v in vertices_in(word(r, cell, IN) & ~word_of(r, u, k, IN), k):
            if s.sole[v] != x:
                return False
    return True


@jit.inline
def _among(r: Rows, y: int, u: int, x: int, kind: int) -> bool:
    """Whether x has this mark to each neighbour of y that is a parent of u."""
    for cell in cells(r, y):
        k = r.which[cell]
        if word(r, cell, LINE) & word_of(r, u, k, IN) & ~word_of(r, x, k, kind):
            return False
    return True


@jit.kernel
@implements("iu3", "id3", "rv1", "rv2")
def _weigh_child(r: Rows, o: Ordering, s: Survey, y: int, u: int, sink: Ints) -> None:
    """Only if y → u has the one support x can joining x and y unprotect it, or RemoveV undirect it."""
    x = sole_support(r, y, u)
    if x < 0 or word_of(r, y, x >> 6, OUT) & bit(x):
        return
    if not has(s.twins, 0, x):
        same_as_omega = _among(r, y, u, x, IN) and common(r, y, u, IN) == common(r, y, x, IN)
        if same_as_omega and _all_rest_on(r, s, x, y, u):
            add(s.refused, 0, x)
    elif sole_outsider(r, y, u) == NOBODY and _among(r, y, u, x, LINE):
        add(s.spoilt, max(x, y) * s.words, min(x, y))
        if x < y and has(s.apart, 0, x) and common(r, y, u, IN) == common(r, y, x, LINE):
            _offer(o, sink, REMOVE_V, bit(u), u >> 6, x, y)


@jit.inline
def _offer_insertions(r: Rows, o: Ordering, s: Survey, y: int, sink: Ints) -> None:
    for k in range(s.words):
        lines = s.twins[k] & s.apart[k] & ~s.spoilt[y * s.words + k] & ~vertices_from(y, k)
        _offer(o, sink, INSERT_U, lines, k, y, y)
        barred = s.twins[k] | s.refused[k] | joined(r, find(r, y, k)) | vertices_from(r.size, k)
        _offer(o, sink, INSERT_D, ~barred, k, y, y)


@jit.kernel
@implements("perfect")
def survey(r: Rows, o: Ordering, s: Survey, ends: Ints, edges: int, inserts: bool, sink: Ints) -> None:
    """Renumber the rows by the ordering, and put every perfect operator into an open sink."""
    arrows = spill(r, ends)
    for end in range(2 * edges):
        ends[end] = o.rank[ends[end]]
    fill(r, ends, arrows, edges)
    _find_descendants(r, s)
    empty(s.spoilt, 0, r.size * s.words)
    empty(s.known, 0, r.size + 1)
    for y in range(r.size):
        _find_twins(r, s, y)
        _follow_paths(r, o, s, y, sink)
        _offer_deletions(r, o, s, y, sink)
        for cell in cells(r, y):
            for u in vertices_in(word(r, cell, OUT), r.which[cell]):
                _weigh_child(r, o, s, y, u, sink)
        if inserts:
            _offer_insertions(r, o, s, y, sink)


@jit.entry
def list_crowded(
    rows: Rows, ordering: Ordering, sets: Survey, ends: Ints, edges: int, inserts: bool, sink: Ints, room: int
) -> None:
    """Count the perfect operators into the sink, and keep the first `room` of them."""
    r, o, sink = bare(rows), bare(ordering), bare(sink)
    place(r, o)
    open_sink(sink, 0, room)
    survey(r, o, bare(sets), bare(ends), edges, inserts, sink)
