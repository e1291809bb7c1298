"""One attempt at an independent draw: a random DAG, given up as soon as it is known not to be kept.

Vertices are numbered as they are built, and get their labels last. See `independent-draws`.
"""

import math
from typing import NamedTuple

from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.bits import has
from cpdagkit.fast.runtime.dice import FAVOURABLE, LENGTH, LINE_LENGTH, SCRIPT, STATE, chance, roll
from cpdagkit.fast.runtime.machine import Floats, Ints

FRACTIONS = 2**53
# The cells of a draft's counters. Work is in units of about one random choice.
SOURCES, WORK = range(2)


class Ladder(NamedTuple):
    """`bounds[j]` is the chance of an answer of at most j. A search for u may begin at `guide[u * scale]`."""

    bounds: Floats
    guide: Ints
    scale: float


class Law(NamedTuple):
    """A space, and the tables of its DAGs under the weight w^edges. Rows of tables have `width` cells."""

    size: int
    most_edges: int
    most_degree: int
    restricted: bool
    allowed: Ints
    log_w: float
    # How many vertices are no sources, and how many vertices are passed over before the next parent.
    non_sources: Ladder
    gaps: Ladder
    width: int
    # With m vertices left after a layer of k, the next has s with chance shares[m, s] x_k^s / totals[m, k].
    # Column 0 of `totals` is for the first layer, which may be wider than the table.
    shares: Floats
    totals: Floats


class Draft(NamedTuple):
    """The parents of y are `parents[starts[y]:starts[y + 1]]`, latest first.

    `root` is the first vertex of a vertex's chain component, and `members` the size of a root's component.
    """

    counters: Ints
    parents: Ints
    starts: Ints
    root: Ints
    members: Ints
    label: Ints
    component: Ints
    marks: Ints


@jit.kernel
def attempt(law: Law, draft: Draft, dice: Ints) -> bool:
    """Whether the attempt is kept. If so, the draft holds the canonical member of a random class."""
    if not (_grow(law, draft, dice) and _undo_tilt(law, draft, dice)):
        return False
    draft.counters[WORK] += 2 * law.size
    for v in range(law.size):
        other = roll(dice, v + 1) if v else 0
        draft.label[v] = draft.label[other]
        draft.label[other] = v
    for root in range(law.size):
        if draft.root[root] == root and draft.members[root] > 1:
            _gather_component(draft, root)
            if not _follows_search(draft, root):
                return False
    return _keeps_degree_limit(law, draft) and _keeps_to_allowed_pairs(law, draft)


@jit.inline
def _grow(law: Law, draft: Draft, dice: Ints) -> bool:
    """Add layer after layer. A component of s vertices survives with chance 1/s, the product of its steps."""
    ladder = law.non_sources
    start = layer = law.size - _climb(dice, ladder, min(law.most_edges + 1, max(law.size, 1)), 1.0)
    draft.counters[SOURCES] = start
    draft.counters[WORK] += 12 + start // 8
    for v in range(start):
        draft.starts[v + 1], draft.root[v], draft.members[v] = 0, v, 1
    while start < law.size:
        following = _next_layer(law, dice, law.size - start, layer)
        for y in range(start, start + following):
            _choose_parents(law, draft, dice, y, start, layer)
            if draft.starts[y + 1] > law.most_edges:
                return False
            members = _join_component(draft, y)
            if members > 1 and chance(dice, 1, members):
                return False
        start, layer = start + following, following
    return True


@jit.inline
def _next_layer(law: Law, dice: Ints, left: int, layer: int) -> int:
    row = left * law.width
    total = law.totals[row + (layer if left + layer < law.size else 0)]
    reach, power, below = law.gaps.bounds[layer - 1], 1.0, 0.0
    target, size = _fraction(dice) * total, 0
    while below <= target and size < min(left, law.width - 1):
        size += 1
        power *= reach
        below += law.shares[row + size] * power
    _note_end(dice, below / total)
    return size


@jit.inline
def _choose_parents(law: Law, draft: Draft, dice: Ints, y: int, start: int, layer: int) -> None:
    """Each vertex before `start` is a parent with chance w/(1 + w), given that the last layer has one."""
    edges = draft.starts[y]
    x = start - 1 - _climb(dice, law.gaps, layer, law.gaps.bounds[layer - 1])
    while x >= 0:
        draft.parents[edges] = x
        edges += 1
        x -= 1 + (_climb(dice, law.gaps, x, 1.0) if x else 0)
    draft.starts[y + 1] = edges
    draft.counters[WORK] += 3 + edges - draft.starts[y]


@jit.inline
def _join_component(draft: Draft, y: int) -> int:
    """Chickering's labelling, for a graph whose chain components share their parents. Returns y's size."""
    x = draft.parents[draft.starts[y]]
    root = draft.root[x]
    if _are_parents(draft, y, 1, x) and _are_parents(draft, root, 0, y):
        draft.root[y] = root
        draft.members[root] += 1
        return draft.members[root]
    draft.root[y], draft.members[y] = y, 1
    return 1


@jit.inline
def _are_parents(draft: Draft, a: int, skipped: int, b: int) -> bool:
    """Whether the parents of a, but for the `skipped` latest, are all parents of b."""
    at, end = draft.starts[b], draft.starts[b + 1]
    for i in range(draft.starts[a] + skipped, draft.starts[a + 1]):
        while at < end and draft.parents[at] > draft.parents[i]:
            at += 1
        if at == end or draft.parents[at] != draft.parents[i]:
            return False
    return True


@jit.inline
def _undo_tilt(law: Law, draft: Draft, dice: Ints) -> bool:
    """Keep a DAG with e edges with chance w^(n − e)."""
    kept = math.exp((law.most_edges - draft.starts[law.size]) * law.log_w)
    return kept == 1 or chance(dice, int(kept * FRACTIONS), FRACTIONS)


@jit.inline
def _gather_component(draft: Draft, root: int) -> None:
    """List it, and give the root its least label: by surviving, it has paid the chance of that."""
    draft.component[0] = least = root
    found, v = 1, max(root + 1, draft.counters[SOURCES])
    while found < draft.members[root]:
        if draft.root[v] == root:
            draft.component[found] = v
            found += 1
            if draft.label[v] < draft.label[least]:
                least = v
        v += 1
    draft.label[root], draft.label[least] = draft.label[least], draft.label[root]


@jit.inline
def _follows_search(draft: Draft, root: int) -> bool:
    """Whether maximum cardinality search, with ties to the least label, visits parents before children."""
    size, visited = draft.members[root], draft.marks
    for i in range(size):
        visited[draft.component[i]] = 0
    for _ in range(size):
        best, most, ready = -1, -1, False
        for i in range(size):
            v = draft.component[i]
            if not visited[v]:
                before, waiting = _visited_parents(draft, v)
                if before > most or (before == most and draft.label[v] < draft.label[best]):
                    best, most, ready = v, before, waiting == 0
        if not ready:
            return False
        visited[best] = 1
    return True


@jit.inline
def _visited_parents(draft: Draft, v: int) -> tuple[int, int]:
    """How many of its parents within its component have been visited, and how many have not."""
    visited = inside = 0
    for i in range(draft.starts[v], draft.starts[v + 1]):
        if draft.root[draft.parents[i]] == draft.root[v]:
            inside += 1
            visited += draft.marks[draft.parents[i]]
    return visited, inside - visited


@jit.inline
def _keeps_degree_limit(law: Law, draft: Draft) -> bool:
    if law.most_degree >= law.size - 1:
        return True
    degree = draft.marks
    for y in range(law.size):
        degree[y] = draft.starts[y + 1] - draft.starts[y]
        for i in range(draft.starts[y], draft.starts[y + 1]):
            degree[draft.parents[i]] += 1
            if max(degree[y], degree[draft.parents[i]]) > law.most_degree:
                return False
    return True


@jit.inline
def _keeps_to_allowed_pairs(law: Law, draft: Draft) -> bool:
    words = (law.size + 63) >> 6
    for y in range(law.size if law.restricted else 0):
        for i in range(draft.starts[y], draft.starts[y + 1]):
            if not has(law.allowed, draft.label[y] * words, draft.label[draft.parents[i]]):
                return False
    return True


@jit.inline
def _climb(dice: Ints, ladder: Ladder, count: int, total: float) -> int:
    """An answer from the lowest `total` of the ladder's chances. Any from `count` on is given as `count`."""
    target = _fraction(dice) * total
    if target >= ladder.bounds[count - 1]:
        _note_end(dice, 1.0)
        return count
    answer = ladder.guide[int(target * ladder.scale)]
    while ladder.bounds[answer] <= target:
        answer += 1
    _note_end(dice, ladder.bounds[answer] / total)
    return answer


@jit.inline
def _fraction(dice: Ints) -> float:
    return roll(dice, FRACTIONS) / FRACTIONS


@jit.inline
def _note_end(dice: Ints, end: float) -> None:
    """Tell a script where the fractions that give the last answer end. Its reader checks that they do."""
    if dice[LENGTH] > 0:
        dice[SCRIPT + LINE_LENGTH * (dice[STATE] - 1) + FAVOURABLE] = int(end * FRACTIONS)
