"""The paper's Algorithm 2, which checks a few candidates drawn at random.

No candidate is listed. Each has one numbered *ticket*: the edges come first, then the triples for MakeV and
RemoveV by collider, then three insertions for every pair. The insertions of an adjacent pair are blanks.
"""

from typing import NamedTuple

import numpy as np

from cpdagkit.fast.operators.application import apply
from cpdagkit.fast.operators.codes import INSERT_D, INSERT_U, NO_OPERATOR, encode
from cpdagkit.fast.operators.levels import assign_levels
from cpdagkit.fast.operators.perfect import Limits, collider_change, deletion, has_room, perfect
from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.bits import add, has, remove
from cpdagkit.fast.runtime.dice import STATE, roll
from cpdagkit.fast.runtime.graph import EDGES, IN, LINE, LOGGED, Graph, adjacent, edge, gather, mark
from cpdagkit.fast.runtime.machine import Ints
from cpdagkit.fast.samplers.statistics import unjoined_pairs
from cpdagkit.spec.rules import implements


class Lottery(NamedTuple):
    alpha: float
    published: bool
    before: Ints  # for each collider, and one past the last, the first ticket of its triples
    drawn: Ints  # the tickets of this round, when drawing without replacement


def new_lottery(size: int, room: int, alpha: float, published: bool) -> Lottery:
    # An edge is in fewer than `size` triples at each end, and a triple has two edges.
    tickets = room + min(room, size) * room + 2 * size * size
    drawn = np.zeros(tickets // 64 + 1 if published else 1, np.int64)
    return Lottery(alpha, published, np.zeros(size + 1, np.int64), drawn)


@jit.kernel
@implements("candidates")
def issue_tickets(g: Graph, limits: Limits, lottery: Lottery) -> tuple[int, int]:
    """The number of tickets, and m, the number that are not blank."""
    tickets = g.counters[EDGES]
    for z in range(g.size):
        lottery.before[z] = tickets
        tickets += unjoined_pairs(g, z, IN) + unjoined_pairs(g, z, LINE)
    lottery.before[g.size] = tickets
    if not has_room(g, limits):
        return tickets, tickets
    tickets += 3 * g.size * (g.size - 1) // 2
    return tickets, tickets - 3 * g.counters[EDGES]


@jit.kernel
def _triple(g: Graph, lottery: Lottery, ticket: int) -> int:
    z, end = 0, g.size
    while end - z > 1:
        middle = (z + end) >> 1
        z, end = (middle, end) if lottery.before[middle] <= ticket else (z, middle)
    left = ticket - lottery.before[z]
    for kind in (IN, LINE):
        for i in range(gather(g, z, kind, g.queue)):
            for j in range(i):
                left -= not adjacent(g, g.queue[j], g.queue[i])
                if left < 0:
                    return collider_change(g, g.queue[j], z, g.queue[i])
    return NO_OPERATOR


@jit.kernel
def candidate(g: Graph, lottery: Lottery, ticket: int) -> int:
    if ticket < g.counters[EDGES]:
        a, b = edge(g, ticket)
        return deletion(g, b, a) if mark(g, a, b) == IN else deletion(g, a, b)
    if ticket < lottery.before[g.size]:
        return _triple(g, lottery, ticket)
    pair, ordered_pairs = ticket - lottery.before[g.size], g.size * (g.size - 1)
    pair, kind = (pair, INSERT_D) if pair < ordered_pairs else (pair - ordered_pairs, INSERT_U)
    # Pairs go by their distance round a circle, so the first half of the ordered ones has each pair once.
    distance, x = divmod(pair, g.size)
    y = x + distance + 1
    y -= g.size if y >= g.size else 0
    return NO_OPERATOR if adjacent(g, x, y) else encode(kind, x, 0, y)


@jit.kernel
def _round(g: Graph, limits: Limits, lottery: Lottery, dice: Ints, tickets: int, k: int) -> tuple[int, int]:
    """Check k candidates. Returns H and the first perfect one, which by symmetry is a uniform choice."""
    state, rolls, checked, hits, chosen = dice[STATE], 0, 0, 0, NO_OPERATOR
    while checked < k:
        ticket = roll(dice, tickets)
        rolls += 1
        if lottery.published:
            if has(lottery.drawn, 0, ticket):
                continue
            add(lottery.drawn, 0, ticket)
        operator = candidate(g, lottery, ticket)
        if operator != NO_OPERATOR:
            checked += 1
            if perfect(g, limits, operator):
                chosen = operator if hits == 0 else chosen
                hits += 1
    if lottery.published:
        # Rolling the same numbers again finds the tickets to put back.
        dice[STATE] = state
        for _ in range(rolls):
            remove(lottery.drawn, 0, roll(dice, tickets))
    return hits, chosen


@jit.kernel
@implements("accelerated-chain", "unbiased-weight", "published-weight")
def accelerated_step(g: Graph, limits: Limits, lottery: Lottery, dice: Ints) -> float:
    """Apply a perfect operator. Returns the weight of the state that was left."""
    tickets, m = issue_tickets(g, limits, lottery)
    # Halves round up, even when the product falls a hair short in floating point.
    k = max(1, int(lottery.alpha * m + 0.5 + 1e-9))
    if k > g.size // 2:
        assign_levels(g)  # Sharp levels repay their cost over this many path searches.
    empty_rounds = 0
    hits, chosen = _round(g, limits, lottery, dice, tickets, k)
    while hits == 0:
        empty_rounds += 1
        hits, chosen = _round(g, limits, lottery, dice, tickets, k)
    g.counters[LOGGED] = 0
    apply(g, chosen)
    if lottery.published:
        return k / hits / m
    draws_to_first_hit = empty_rounds * k + (k + 1) / (hits + 1)  # Its mean, given the rounds and the hits.
    return draws_to_first_hit / m
