"""The kernels that Python calls to make attempts. Attempt t depends on the seed and on t alone."""

from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.bits import add, empty
from cpdagkit.fast.runtime.dice import STATE, roll
from cpdagkit.fast.runtime.machine import Floats, Ints, bare, ones, wrapping_sum
from cpdagkit.fast.samplers.attempt import SOURCES, WORK, Draft, Law, attempt


@jit.entry
def search(
    tables: Law,
    room: Draft,
    sets: Ints,
    dice: Ints,
    seed: int,
    span: tuple[int, int],
    most: tuple[int, int],
    numbers: Ints,
    rows: Floats,
) -> tuple[int, int]:
    """Make the attempts of `span`, or stop at the `most` draws or work. Returns the next one, and the draws.

    For each draw it writes the number of its attempt, and a row of five statistics.
    """
    law, draft, sets, dice = bare(tables), bare(room), bare(sets), bare(dice)
    (number, stop), (wanted, budget), kept = span, most, 0
    draft.counters[WORK] = 0
    while number < stop and kept < wanted and draft.counters[WORK] < budget:
        _begin(dice, seed, number)
        if attempt(law, draft, dice):
            numbers[kept] = number
            _measure(law.size, draft, sets, bare(rows), 5 * kept)
            kept += 1
        number += 1
    return number, kept


@jit.entry
def replay(tables: Law, room: Draft, dice: Ints, seed: int, number: int, keys: Ints) -> int:
    """Write the edges that one attempt gives, and return how many: none if it is not kept."""
    law, draft, dice = bare(tables), bare(room), bare(dice)
    _begin(dice, seed, number)
    return write_edges(law.size, draft, bare(keys)) if attempt(law, draft, dice) else 0


@jit.inline
def _begin(dice: Ints, seed: int, number: int) -> None:
    """Each attempt has a stream of its own, which starts from a scrambled counter."""
    dice[STATE] = wrapping_sum(seed, number)
    dice[STATE] = roll(dice, 2**63 - 1)


@jit.kernel
def write_edges(p: int, draft: Draft, keys: Ints) -> int:
    """Each edge of the CPDAG as p² if undirected, plus p × its tail or smaller end, plus its other end."""
    for y in range(p):
        for i in range(draft.starts[y], draft.starts[y + 1]):
            x = draft.parents[i]
            a, b = draft.label[x], draft.label[y]
            keys[i] = (p + min(a, b)) * p + max(a, b) if draft.root[x] == draft.root[y] else a * p + b
    return draft.starts[p]


@jit.kernel
def _measure(p: int, draft: Draft, sets: Ints, out: Floats, at: int) -> None:
    edges, arrows, components, largest = draft.starts[p], 0, 0, min(p, 1)
    for y in range(p):
        for i in range(draft.starts[y], draft.starts[y + 1]):
            arrows += draft.root[draft.parents[i]] != draft.root[y]
        if draft.root[y] == y and draft.members[y] > 1:
            components += 1
            largest = max(largest, draft.members[y])
    out[at], out[at + 1] = float(edges), float(_v_structures(p, draft, sets))
    out[at + 2], out[at + 3], out[at + 4] = arrows / max(edges, 1), float(components), float(largest)
    draft.counters[WORK] += edges


@jit.inline
def _v_structures(p: int, draft: Draft, sets: Ints) -> int:
    """Pairs of parents, less the adjacent ones. `sets` gets the parents of each vertex that has any."""
    words, sources, found = (p + 63) >> 6, draft.counters[SOURCES], 0
    for y in range(sources, p):
        row, first, last = (y - sources) * words, draft.starts[y], draft.starts[y + 1]
        empty(sets, row, words)
        for i in range(last - 1, first - 1, -1):
            x = draft.parents[i]
            found += last - 1 - i
            for word in range((x + 63) >> 6 if x >= sources else 0):
                found -= ones(sets[row + word] & sets[(x - sources) * words + word])
            add(sets, row, x)
    return found
