"""Sets of vertices as rows of 64-bit words. `row` is the index of a row's first word."""

from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.machine import Ints, shifted_left


@jit.inline
def has(words: Ints, row: int, v: int) -> bool:
    return words[row + (v >> 6)] >> (v & 63) & 1 != 0


@jit.inline
def add(words: Ints, row: int, v: int) -> None:
    words[row + (v >> 6)] |= shifted_left(1, v & 63)


@jit.inline
def remove(words: Ints, row: int, v: int) -> None:
    words[row + (v >> 6)] &= ~shifted_left(1, v & 63)


@jit.inline
def assign(words: Ints, row: int, v: int, member: bool) -> bool:
    """Add or remove v. Returns whether the set changed."""
    differs = has(words, row, v) != member
    words[row + (v >> 6)] ^= shifted_left(int(differs), v & 63)
    return differs


@jit.inline
def vertices_from(v: int, word: int) -> int:
    """One word of the set that holds v and every later vertex."""
    if word == v >> 6:
        return shifted_left(-1, v & 63)
    return -1 if word > v >> 6 else 0


@jit.inline
def empty(words: Ints, row: int, length: int) -> None:
    for i in range(row, row + length):
        words[i] = 0
