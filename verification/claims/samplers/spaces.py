"""Theorem P under every combination of an edge limit, a degree limit and a set of allowed pairs."""

from collections.abc import Iterable, Iterator
from functools import reduce
from itertools import combinations, compress, product
from math import comb
from operator import and_
from typing import NamedTuple

import numpy as np

from cpdagkit.fast.probe import LISTED, PERFECT, VALID, Examined
from cpdagkit.spec import PDAG
from cpdagkit.spec.samplers import Space
from cpdagkit.verification.checker import operators as checked
from cpdagkit.verification.checker.bulk import Integers
from cpdagkit.verification.checker.enumeration import to_rows
from cpdagkit.verification.checker.operators import OPPOSITE
from cpdagkit.verification.claims.batch import has_flag
from cpdagkit.verification.claims.claim import Claim, Example, Setting, Suite, Tally, total
from cpdagkit.verification.claims.oracles import Probe
from cpdagkit.verification.claims.samplers.moves import JUDGE, LARGEST, Moves, describe, moves_of
from cpdagkit.verification.claims.samplers.walk import Walk


class Subject(NamedTuple):
    moves: Moves
    probe: Probe


def _pair_sets(p: int) -> list[frozenset[tuple[int, int]]]:
    pairs = list(combinations(range(p), 2))
    return [frozenset(compress(pairs, kept)) for kept in product((True, False), repeat=len(pairs))]


class _Step(NamedTuple):
    """An operator, and the spaces whose limits let it through."""

    source: int
    target: int
    operator: list[int]
    room: int


class _Spaces:
    """All spaces at once. A set of them is an integer, with bit i for `listed[i]`."""

    def __init__(self, moves: Moves) -> None:
        p, self._moves = moves.p, moves
        limits = list(product(range(comb(p, 2) + 1), range(p), _pair_sets(p)))
        self.listed = [Space(p, *limit) for limit in limits]
        self._edges = [_bits(e <= n for n, _, _ in limits) for e in range(comb(p, 2) + 2)]
        self._degree = [_bits(d <= most for _, most, _ in limits) for d in range(p + 1)]
        self._pair = {ab: _bits(ab in pairs for _, _, pairs in limits) for ab in combinations(range(p), 2)}
        self._rooms: dict[tuple[int, ...], int] = {}
        self.holding = [self._holding(state) for state in range(len(moves.graphs))]

    def _holding(self, state: int) -> int:
        moves = self._moves
        pairs = (spaces for (a, b), spaces in self._pair.items() if moves.adjacent[state, a, b])
        edges, degree = int(moves.edges[state]), int(moves.degrees[state].max())
        return reduce(and_, pairs, self._edges[edges] & self._degree[degree])

    def steps(self) -> list[_Step]:
        """The operators that are perfect with no limits."""
        moves, chosen = self._moves, np.flatnonzero(self._moves.perfect)
        everywhere = self._edges[0]
        steps = []
        edges, degrees = moves.edges.tolist(), moves.degrees.tolist()
        columns = (moves.source, moves.target, moves.operators, moves.inserts)
        for source, target, operator, inserts in zip(*(c[chosen].tolist() for c in columns), strict=True):
            x, y = sorted(operator[1:3])
            room = self._room(edges[source], max(degrees[source][x], degrees[source][y]), x, y)
            steps.append(_Step(source, target, operator, room if inserts else everywhere))
        return steps

    def _room(self, edges: int, degree: int, x: int, y: int) -> int:
        key = edges, degree, x, y
        if key not in self._rooms:
            self._rooms[key] = self._edges[edges + 1] & self._degree[degree + 1] & self._pair[x, y]
        return self._rooms[key]


def _bits(flags: Iterable[bool]) -> int:
    return int.from_bytes(np.packbits(list(flags), bitorder="little").tobytes(), "little")


def _faults(spaces: _Spaces) -> Iterator[tuple[int, int, str]]:
    """A state, the spaces in which a property fails there, and how."""
    steps, holding = spaces.steps(), spaces.holding
    between = {(step.source, step.target): step for step in steps}
    for step in steps:
        source, target, (kind, *vertices), room = step
        offered = holding[source] & room
        if (other := between[source, target]) is not step:
            yield source, offered & other.room, "two operators have the same result"
        inside = 0 if target in (source, -1) else holding[target]
        back = between.get((target, source))
        returning = inside & back.room if back and back.operator == [OPPOSITE[kind], *vertices] else 0
        if offered != returning:
            yield source, offered & ~inside, "a result is not another state"
            yield source, offered & inside & ~returning, "an operator has no perfect opposite"
    for state, reached in enumerate(_reached(steps, holding)):
        yield state, holding[state] & ~reached, "the empty graph does not lead here"


def _reached(steps: list[_Step], holding: list[int]) -> list[int]:
    """For each state, the spaces in which the empty graph leads to it."""
    reached = [holding[0]] + [0] * (len(holding) - 1)
    before: list[int] = []
    while reached != before:
        before = reached.copy()
        steps = [step for step in steps if step.target >= 0 and reached[step.target] != holding[step.target]]
        for source, target, _, room in steps:
            reached[target] |= reached[source] & room
    return reached


def _stays_perfect(subject: Subject) -> Tally:
    moves, spaces = subject.moves, _Spaces(subject.moves)
    failing, examples = 0, []
    for state, where, note in _faults(spaces):
        if where:
            failing |= where
            examples.append((state, where.bit_length() - 1, note))
    if not examples:
        return Tally(len(spaces.listed))
    state, index, note = min(examples)
    space = spaces.listed[index]
    example = Example(
        tuple(moves.graphs[state].tolist()), (), f"in {describe(space)}, {note}", space.max_edges
    )
    return Tally(len(spaces.listed), failing.bit_count(), example)


def _spaces_for_fast(p: int) -> list[Space]:
    """Every degree limit with every edge limit, every set of pairs, and every seventh set with limits too."""
    # The last n of each degree limit is one that cannot be reached, and stands for all larger ones.
    limits = [(n, d) for d in range(p - 1) for n in range(p * d // 2 + 2)]
    spaces = [Space(p, n, d) for n, d in limits] + [Space(p, None, None, pairs) for pairs in _pair_sets(p)]
    binding = [(n, d) for n, d in limits if 0 < d <= n]
    return spaces + [
        Space(p, *binding[i % len(binding)], s) for i, s in enumerate(_pair_sets(p)[::7]) if binding
    ]


def _miscounted(walk: Walk, found: Examined) -> Integers:
    moves, size = walk.moves, len(walk.moves.graphs)
    counts = np.bincount(6 * moves.source[walk.perfect] + moves.kind[walk.perfect], minlength=6 * size)
    states: Integers = walk.states[(found.counts != counts.reshape(size, 6)[walk.states]).any(axis=1)]
    return states


def _examine_insertions(walk: Walk) -> Tally:
    """Compare the verdicts on insertions, one at a time and in bulk, and the counts of all six types."""
    moves, space, size = walk.moves, walk.space, len(walk.moves.graphs)
    asked = walk.applicable[moves.inserts[walk.applicable]]
    found = walk.probe.examine(
        moves.graphs[walk.states],
        moves.operators[asked],
        moves.source[asked].searchsorted(np.append(walk.states, size)),
        max_edges=space.max_edges,
        max_degree=space.max_degree,
        allowed=None if space.allowed is None else to_rows(PDAG(range(moves.p), (), space.allowed)),
    )
    right = np.isin(asked, walk.perfect)
    misjudged = (has_flag(found.flags, PERFECT) != right) | (has_flag(found.flags, LISTED) != right)
    wrong = np.union1d(moves.source[asked[misjudged]], _miscounted(walk, found))
    return walk.tally(walk.states, wrong, "fast has other perfect operators")


def _fast_keeps_limits(subject: Subject) -> Tally:
    moves, probe = subject
    return total(_examine_insertions(Walk(moves, space, probe)) for space in _spaces_for_fast(moves.p))


def _without_levels(subject: Subject) -> Tally:
    moves, probe = subject
    walk = Walk(moves, Space(moves.p), probe)
    found = probe.examine(moves.graphs, moves.operators, moves.starts, levels=False)
    misjudged = (has_flag(found.flags, PERFECT) != moves.perfect) | (
        has_flag(found.flags, LISTED) != moves.perfect
    )
    applied = moves.perfect | has_flag(moves.flags, checked.VALID) & (moves.kind != checked.REMOVE_V)
    wrong_validity = has_flag(found.flags, VALID) != applied
    wrong_result = applied & (moves.find(found.results) != moves.target)
    wrong = np.union1d(moves.source[misjudged | wrong_validity | wrong_result], _miscounted(walk, found))
    return walk.tally(walk.states, wrong, "with no levels, fast has another verdict, result or count")


def _subjects(setting: Setting, part: str) -> Iterator[Subject]:
    yield Subject(moves_of(setting.p), setting.probe)


SUITE = Suite(
    "spaces",
    lambda p: "every combination of an edge limit, a degree limit and a set of allowed pairs",
    lambda p: ["all"],
    _subjects,
    [
        Claim(
            "restricted-spaces",
            "Under any limits the operators are valid, distinguishable, reversible and irreducible.",
            _stays_perfect,
            up_to=LARGEST,
        ),
        Claim(
            "fast-restricted",
            "Under those limits fast finds the same perfect operators, one at a time and in bulk.",
            _fast_keeps_limits,
            about="code",
            up_to=LARGEST,
            sample=(3, "every state under each degree and edge limit, each set of pairs, and a few mixtures"),
        ),
        Claim(
            "fast-without-levels",
            "Its verdicts, results and counts are also right with no levels, as the public functions run it.",
            _without_levels,
            about="code",
            up_to=LARGEST,
            sample=(1, "every state, with no limits"),
        ),
    ],
    JUDGE,
)
