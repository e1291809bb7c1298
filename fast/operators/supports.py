"""What protects an arrow of a CPDAG, on rows of bits that are numbered in the order of `place`."""

from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.graph import IN, LINE, OUT
from cpdagkit.fast.runtime.machine import ones, vertices_in
from cpdagkit.fast.runtime.rows import START, STOP, Rows, bit, cells, field, find, joined, word

# What stands for the only member of a set that has none, or more.
NOBODY, SEVERAL = -1, -2


@jit.inline
def word_of(r: Rows, v: int, k: int, kind: int) -> int:
    return word(r, find(r, v, k), kind)


@jit.inline
def _but(v: int, k: int) -> int:
    """Word k of the set of all other vertices."""
    return ~bit(v) if k == v >> 6 else -1


@jit.inline
def _only(found: int, bits: int, k: int) -> int:
    for v in vertices_in(bits, k):
        if found != NOBODY:
            return SEVERAL
        found = v
    return found


@jit.kernel
def sole_outsider(r: Rows, v: int, u: int) -> int:
    """The w of configuration (a) for v → u: a parent of v that is not adjacent to u."""
    found = NOBODY
    for cell in cells(r, v):
        k = r.which[cell]
        found = _only(found, word(r, cell, IN) & ~word_of(r, u, k, IN), k)
    return found


@jit.kernel
def sole_support(r: Rows, v: int, u: int) -> int:
    """The w of configuration (b) or (c) for v → u: another parent of u, not adjacent to v or its child."""
    found = NOBODY
    for cell in cells(r, u):
        k = r.which[cell]
        own = find(r, v, k)
        found = _only(found, word(r, cell, IN) & (~joined(r, own) | word(r, own, OUT)) & _but(v, k), k)
        if found == SEVERAL:
            break
    return found


@jit.kernel
def common(r: Rows, v: int, u: int, kind: int) -> int:
    """The number of neighbours w of v for which the mark of (u, w) is `kind`."""
    found = 0
    for cell in cells(r, v):
        found += ones(word(r, cell, LINE) & word_of(r, u, r.which[cell], kind))
    return found


@jit.kernel
def clash(r: Rows, v: int, u: int, kind: int, without: int) -> tuple[int, int]:
    """Two of those neighbours, other than `without`, that are not adjacent, or NOBODY twice.

    They form a clique as soon as the last is adjacent to the others.
    """
    last = NOBODY
    for cell in range(field(r, v, STOP) - 1, field(r, v, START) - 1, -1):
        k = r.which[cell]
        bits = word(r, cell, LINE) & word_of(r, u, k, kind) & _but(without, k)
        if last == NOBODY:
            for w in vertices_in(bits, k):
                last = w
        if bits != 0:
            for w in vertices_in(bits & ~word_of(r, last, k, LINE) & _but(last, k), k):
                return w, last
    return NOBODY, NOBODY
