"""Theorem P, descent, and what becomes of reversibility under other conditions.

A move is perfect under every edge limit from a least one on: the state's edges, plus one for an insertion.
Each property is checked at that least limit, from which it follows for every larger one.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from math import comb

import numpy as np

from cpdagkit.fast import probe
from cpdagkit.verification.checker import bulk
from cpdagkit.verification.checker.bulk import Integers, Mask, Operators, Rows, Verdicts
from cpdagkit.verification.checker.enumeration import edge_counts
from cpdagkit.verification.checker.operators import (
    APPLIES,
    DELETE_D,
    DELETE_U,
    EDGES_ADDED,
    INSERT_D,
    INSERT_U,
    OPPOSITE,
    PERFECT,
    PUBLISHED,
    VALID,
)
from cpdagkit.verification.claims.batch import Batch, has_flag
from cpdagkit.verification.claims.claim import Claim, Example, Setting, Suite, Tally, total
from cpdagkit.verification.claims.parts import all_classes

# Up to this size the properties are also checked on the moves of the code under test, whatever the oracle
# says. Above it they follow for that code from `fast-moves` and `fast-results`.
_FAST_UP_TO = 5


@dataclass
class Side:
    """The moves of a batch according to the oracle, or to the code under test."""

    batch: Batch
    note: str
    judge: Callable[[Rows, Operators, Integers], Verdicts]
    verdicts: Verdicts

    @cached_property
    def perfect(self) -> Mask:
        return has_flag(self.verdicts.flags, PERFECT)

    @cached_property
    def back(self) -> bulk.Flags:
        """The flags of each opposite operator in the result, or none if it does not lead back."""
        batch, valid = self.batch, np.flatnonzero(has_flag(self.verdicts.flags, VALID))
        opposites = batch.operators.take(valid, axis=0)
        opposites[:, 0] = OPPOSITE.take(opposites[:, 0])
        found = self.judge(self.verdicts.results.take(valid, axis=0), opposites, np.arange(len(valid) + 1))
        returns = bulk.same(found.results, batch.graphs.take(batch.state[valid], axis=0))
        flags = np.zeros(len(batch.operators), np.uint8)
        flags[valid] = found.flags * (returns & has_flag(found.flags, VALID))
        return flags

    @cached_property
    def one_way(self) -> Mask:
        return self.perfect & ~has_flag(self.back, PERFECT)

    @cached_property
    def stranded(self) -> Mask:
        """The states with edges from which no run of MakeV and RemoveV leads to a perfect deletion."""
        batch = self.batch
        stuck = (batch.edges > 0) & ~batch.any_operator(self.perfect & _deletes(batch.kind))
        for i in np.flatnonzero(stuck):
            stuck[i] = not self._finds_deletion(batch.graphs[i : i + 1])
        return stuck

    def _finds_deletion(self, frontier: Rows) -> bool:
        seen = {frontier.tobytes()}
        while len(frontier):
            operators, starts = bulk.candidates(frontier)
            flags, results = self.judge(frontier, operators, starts)
            moves = has_flag(flags, PERFECT) & has_flag(flags, VALID)
            if (moves & _deletes(operators[:, 0])).any():
                return True
            keeps_edges = EDGES_ADDED[operators[:, 0]] == 0
            reached = {row.tobytes() for row in results[moves & keeps_edges]} - seen
            seen |= reached
            frontier = np.frombuffer(b"".join(sorted(reached)), np.uint16).reshape(-1, self.batch.p)
        return False


def _deletes(kind: Operators) -> Mask:
    found: Mask = (kind == DELETE_U) | (kind == DELETE_D)
    return found


def _judge_by_probe(setting: Setting, graphs: Rows, operators: Operators, starts: Integers) -> Verdicts:
    """Faulty code may have made these graphs, and kernels must see only CPDAGs and operators that apply."""
    flags, results = np.zeros(len(operators), np.uint8), np.zeros((len(operators), setting.p), np.uint16)
    sound = bulk.is_essential(graphs)
    applies = has_flag(bulk.judge(graphs, operators, starts).flags, APPLIES)
    asked = np.repeat(sound, np.diff(starts)) & applies
    ends = np.append(0, np.cumsum(asked))[starts[1:]][sound]
    found = setting.probe.examine(graphs[sound], operators[asked], np.append(0, ends))
    flags[asked], results[asked] = _as_verdicts(found)
    return Verdicts(flags, results)


def _as_verdicts(found: probe.Examined) -> Verdicts:
    flags = has_flag(found.flags, probe.VALID) * VALID | has_flag(found.flags, probe.PERFECT) * PERFECT
    return Verdicts(flags.astype(np.uint8), found.results)


def oracle_side(batch: Batch) -> Side:
    return Side(batch, "", batch.setting.oracle.judge, Verdicts(batch.flags, batch.results))


def _fast_side(batch: Batch) -> Side:
    note = "with the moves of the fast engine"
    return Side(batch, note, partial(_judge_by_probe, batch.setting), _as_verdicts(batch.fast))


def _sides(batch: Batch) -> list[Side]:
    sides = (oracle_side, _fast_side) if batch.p <= _FAST_UP_TO else (oracle_side,)
    return [batch.once(side) for side in sides]


def _on_each_side(check: Callable[[Batch, Side], Tally]) -> Callable[[Batch], Tally]:
    return lambda batch: max((check(batch, side) for side in _sides(batch)), key=lambda tally: tally.failures)


def _valid(batch: Batch, side: Side) -> Tally:
    moves = np.flatnonzero(side.perfect)
    results, state = side.verdicts.results.take(moves, axis=0), batch.state[moves]
    has_result = has_flag(side.verdicts.flags[moves], VALID) & bulk.is_essential(results)
    edges_add_up = edge_counts(results) == batch.edges[state] + EDGES_ADDED[batch.kind[moves]]
    differs = ~bulk.same(results, batch.graphs.take(state, axis=0))
    right = np.zeros_like(side.perfect)
    right[moves] = has_result & edges_add_up & differs
    return batch.over_operators(side.perfect, ~right, side.note)


def _distinguishable(batch: Batch, side: Side) -> Tally:
    moves = np.flatnonzero(side.perfect)
    repeated = np.zeros_like(side.perfect)
    repeated[moves] = bulk.repeats(side.verdicts.results.take(moves, axis=0), batch.state[moves])
    return batch.over_operators(side.perfect, repeated, side.note)


def _reversible(batch: Batch, side: Side) -> Tally:
    return batch.over_operators(side.perfect, side.one_way, side.note)


def _descent(batch: Batch, side: Side) -> Tally:
    return batch.over_states(batch.edges > 0, side.stranded, side.note)


def _irreducible(batch: Batch, side: Side) -> Tally:
    """Any state descends to the empty graph within its own edge limit, and the way can be retraced."""
    broken = side.stranded | batch.any_operator(side.one_way & ~batch.inserts)
    return batch.over_states(np.ones_like(broken), broken, side.note)


def _reversible_without(kind: int, batch: Batch) -> Tally:
    back = batch.once(oracle_side).back
    moves = batch.perfect | (batch.valid & (batch.kind == kind))
    undone_by_that_kind = has_flag(back, VALID) & (batch.kind == OPPOSITE[kind])
    undone = has_flag(back, PERFECT) | undone_by_that_kind
    return batch.over_operators(moves, ~undone)


def _reversible_as_published(batch: Batch) -> Tally:
    back = batch.once(oracle_side).back
    return batch.over_operators(has_flag(batch.flags, PUBLISHED), ~has_flag(back, PUBLISHED))


CLAIMS: list[Claim[Batch]] = [
    Claim(
        "valid",
        "The result of a perfect operator is a CPDAG within the edge limit, and differs from the state.",
        _on_each_side(_valid),
        cases_from=2,
    ),
    Claim(
        "distinguishable",
        "Different perfect operators of a state have different results.",
        _on_each_side(_distinguishable),
        cases_from=2,
    ),
    Claim(
        "reversible",
        "The opposite of a perfect operator is perfect in the result, and leads back.",
        _on_each_side(_reversible),
        cases_from=2,
    ),
    Claim(
        "descent",
        "From a CPDAG with edges, perfect operators that insert nothing lead to one with fewer.",
        _on_each_side(_descent),
        cases_from=2,
        command="moves",
    ),
    Claim(
        "irreducible",
        "Under any edge limit, each state descends to the empty graph by moves that can be undone.",
        _on_each_side(_irreducible),
        command="moves",
    ),
    *(
        Claim(
            f"without-{condition}",
            f"The operators are still reversible if {condition} is dropped.",
            partial(_reversible_without, kind),
            cases_from=2,
            fails_from=size,
        )
        for condition, kind, size in (("iu3", INSERT_U, 3), ("id3", INSERT_D, 5), ("dd2", DELETE_D, 3))
    ),
    Claim(
        "published-reversible",
        "The operators that the published checks accept are reversible.",
        _reversible_as_published,
        cases_from=2,
        fails_from=4,
    ),
]


def _whole_space(setting: Setting, part: str) -> Iterator[Batch]:
    yield Batch(replace(setting, oracle=bulk), all_classes(setting.p))


def _connected(batch: Batch, side: Side) -> Tally:
    """Search forwards and backwards from the empty graph, which is the first, under each edge limit."""
    index = {row.tobytes(): i for i, row in enumerate(batch.graphs)}
    moves = np.flatnonzero(side.perfect)
    tails = batch.state[moves]
    heads = np.array([index.get(row.tobytes(), -1) for row in side.verdicts.results[moves]], np.int64)
    tallies = []
    for n in range(comb(batch.p, 2) + 1):
        usable = (heads >= 0) & (batch.edges[tails] + batch.inserts[moves] <= n)
        arcs = tails[usable], heads[usable]
        linked = _reached(len(index), *arcs) & _reached(len(index), *arcs[::-1])
        cases, failures, example = batch.over_states(batch.edges <= n, ~linked, side.note)
        tallies.append(Tally(cases, failures, example and Example(example.graph, (), side.note, n)))
    return total(tallies)


def _reached(count: int, tails: Integers, heads: Integers) -> Mask:
    seen: Mask = np.arange(count) == 0
    while len(fresh := heads[seen[tails] & ~seen[heads]]):
        seen[fresh] = True
    return seen


CONNECTIVITY = Suite(
    "connectivity",
    lambda p: "every labelled CPDAG under every edge limit",
    lambda p: ["all"],
    _whole_space,
    [
        Claim(
            "connected",
            "Under each edge limit, a search joins each state to the empty graph, both ways.",
            _on_each_side(_connected),
            about="both",
            up_to=5,
            command="moves",
        )
    ],
    judge="compiled",
)
