"""The moves of the code under test against the oracle's."""

import hashlib
from contextvars import copy_context
from math import comb
from typing import Any, NamedTuple

import numpy as np

from cpdagkit.fast import probe
from cpdagkit.verification.checker import bulk
from cpdagkit.verification.checker.bulk import Integers, Mask
from cpdagkit.verification.checker.operators import INSERT_D, INSERT_U, KINDS, REMOVE_V, RV1, RV2, RV3
from cpdagkit.verification.claims.batch import Batch, has_flag, owners
from cpdagkit.verification.claims.claim import Claim, Tally, total
from cpdagkit.verification.claims.contracts import named
from cpdagkit.verification.claims.oracles import beside

_SAMPLED_FROM, _STRIDE = 6, 32
_THINNED_FROM = 5
_WORD_ENDS = (0, 1, 62, 63, 64, 65, 126, 127, 128, 129)
_CROWDED_PLACINGS = ((128, (0, 63, 64, 65, 100, 126, 127)), (200, (1, 64, 128, 191, 192, 193, 199)))


class _Part(NamedTuple):
    """Some states of a batch, the indices of their candidates, and what the code under test says."""

    states: Mask
    indices: Integers
    starts: Integers
    found: probe.Examined


def _misjudged(flags: bulk.Flags, perfect: Mask) -> Mask:
    """The samplers decide one operator at a time, and `moves` lists them in bulk."""
    wrong: Mask = (has_flag(flags, probe.PERFECT) != perfect) | (has_flag(flags, probe.LISTED) != perfect)
    return wrong


def _counts(state: Integers, kind: bulk.Operators, perfect: Mask, states: int) -> Integers:
    cells = (state * len(KINDS) + kind)[perfect]
    return np.bincount(cells, minlength=states * len(KINDS)).reshape(states, len(KINDS))


def _applied_locally(batch: Batch) -> Mask:
    applied: Mask = batch.perfect | (batch.valid & (batch.kind != REMOVE_V))
    return applied


def _moves(batch: Batch) -> Tally:
    flags, removes = batch.fast.flags, batch.kind == REMOVE_V
    wrong_validity = removes & (has_flag(flags, probe.VALID) != batch.perfect)
    wrong = _misjudged(flags, batch.perfect) | wrong_validity
    for theirs, ours in ((probe.RV1, RV1), (probe.RV2, RV2), (probe.RV3, RV3)):
        wrong |= removes & (has_flag(flags, theirs) != has_flag(batch.flags, ours))
    return batch.over_operators(np.ones_like(wrong), wrong)


def _move_counts(batch: Batch) -> Tally:
    expected = _counts(batch.state, batch.kind, batch.perfect, len(batch.graphs))
    wrong = (batch.fast.counts != expected).any(axis=1)
    return batch.over_states(np.ones_like(wrong), wrong)


def _results(batch: Batch) -> Tally:
    return batch.over_operators(_applied_locally(batch), ~bulk.same(batch.fast.results, batch.results))


def _sample(batch: Batch) -> Mask:
    chosen: Mask = np.arange(len(batch.graphs)) % (_STRIDE if batch.p >= _SAMPLED_FROM else 1) == 0
    return chosen


def _examine(batch: Batch, states: Mask, **options: Any) -> _Part:
    sizes = np.diff(batch.starts)
    indices, starts = np.flatnonzero(np.repeat(states, sizes)), np.append(0, np.cumsum(sizes[states]))
    operators = batch.operators.take(indices, axis=0)
    return _Part(
        states,
        indices,
        starts,
        batch.setting.probe.examine(batch.graphs[states], operators, starts, **options),
    )


def _disagreements(batch: Batch, part: _Part, perfect: Mask, more: Integers | int, note: str) -> Tally:
    """The states on which a verdict, a result or a count is wrong. `more` is added to the counts expected."""
    state, flags = owners(part.starts), part.found.flags
    expected = _counts(state, batch.kind[part.indices], perfect, len(part.found.counts)) + more
    wrong = (part.found.counts != expected).any(axis=1)
    applied = _applied_locally(batch)[part.indices]
    wrong_verdict = _misjudged(flags, perfect)
    wrong_validity = has_flag(flags, probe.VALID) != applied
    wrong_result = applied & ~bulk.same(part.found.results, batch.results.take(part.indices, axis=0))
    wrong[state[wrong_verdict | wrong_validity | wrong_result]] = True
    spread = np.zeros_like(part.states)
    spread[part.states] = wrong
    return batch.over_states(part.states, spread, note)


def _edge_limits(batch: Batch) -> Tally:
    tallies, sample = [], _sample(batch)
    for n in range(comb(batch.p, 2) + 1):
        fewest = n - 1 if batch.p >= _SAMPLED_FROM else 0
        states = sample & (fewest <= batch.edges) & (batch.edges <= n)
        if states.any():
            part = _examine(batch, states, max_edges=n)
            full = batch.edges[batch.state[part.indices]] == n
            perfect = batch.perfect[part.indices] & ~(batch.inserts[part.indices] & full)
            cases, failures, example = _disagreements(batch, part, perfect, 0, "")
            tallies.append(Tally(cases, failures, example and example._replace(max_edges=n)))
    return total(tallies)


def _scattered(batch: Batch) -> Tally:
    states = _sample(batch)
    places, size = _places(batch)
    part = _examine(batch, states, places=np.array(places, np.int32), size=size)
    more = _with_isolated(batch, states, size)
    note = f"with its vertices at the positions {places} among {size}"
    return _disagreements(batch, part, batch.perfect[part.indices], more, note)


def _with_isolated(batch: Batch, states: Mask, size: int) -> Integers:
    """The moves of each type that isolated vertices add.

    Such a vertex can be joined to another or to a vertex with no parents by an undirected edge, and to any
    other vertex by an arrow either way. It has no children, so iu3 and id3 ask nothing.
    """
    isolated, heads = size - batch.p, _with_parents(batch.graphs[states])
    more = np.zeros((len(heads), len(KINDS)), np.int64)
    more[:, INSERT_U] = comb(isolated, 2) + isolated * (batch.p - heads)
    more[:, INSERT_D] = 2 * isolated * heads
    return more


def _thinning(batch: Batch) -> int:
    return 1 if batch.p < _THINNED_FROM else _STRIDE if batch.p == _THINNED_FROM else _STRIDE**2


def _crowded(batch: Batch) -> Tally:
    tallies, numbers = [], np.arange(len(batch.graphs))
    for first, (size, positions) in enumerate([(batch.p, range(batch.p)), *_CROWDED_PLACINGS]):
        stride = _thinning(batch) if first else 1
        states, places = numbers % stride == first % stride, list(positions[: batch.p])
        tallies.append(crowded_in_places(batch, states, places, size))
    return total([*tallies, _crowded_functions(batch)])


def crowded_in_places(batch: Batch, states: Mask, places: list[int], size: int) -> Tally:
    own, starts = states[batch.state], np.append(0, np.cumsum(np.diff(batch.starts)[states]))
    found = batch.setting.probe.examine_crowded(
        batch.graphs[states], batch.operators[own], starts, np.array(places, np.int32), size
    )
    expected = _counts(owners(starts), batch.kind[own], batch.perfect[own], len(found.counts))
    wrong = np.zeros_like(states)
    wrong[states] = (found.counts != expected + _with_isolated(batch, states, size)).any(axis=1)
    wrong[batch.state[own][has_flag(found.flags, probe.LISTED) != batch.perfect[own]]] = True
    note = f"by the method for large degrees, with its vertices at the positions {places} among {size}"
    return batch.over_states(states, wrong, note)


def _crowded_functions(batch: Batch) -> Tally:
    """The functions that users call give the same answers by either method, with room and without."""
    api = beside(batch.setting.probe, ".operators.api")
    crowded = copy_context()
    crowded.run(api.CROWDED_DEGREE.set, 0)
    states = np.arange(len(batch.graphs)) % _thinning(batch) == 0
    wrong = np.zeros_like(states)
    for state in np.flatnonzero(states):
        graph = named(batch.graphs[state])
        wrong[state] = any(
            crowded.run(function, graph, limit) != function(graph, limit)
            for function, limit in ((api.moves, None), (api.count_moves_by_type, graph.edge_count))
        )
    return batch.over_states(
        states, wrong, "moves or count_moves_by_type differs by the method for large degrees"
    )


def _places(batch: Batch) -> tuple[list[int], int]:
    """Arbitrary but repeatable positions in any order, about half of them at the end of a 64-bit word."""
    noise = hashlib.shake_256(batch.graphs[-1].astype("<u2").tobytes()).digest(256)
    size = 130 + noise[0] % 70
    drawn = (
        _WORD_ENDS[where % len(_WORD_ENDS)] if coin & 1 else where % size
        for coin, where in zip(noise[2::2], noise[3::2], strict=True)
    )
    return list(dict.fromkeys(drawn))[: batch.p], size


def _with_parents(graphs: bulk.Rows) -> Integers:
    marks = graphs[:, :, None] >> np.arange(graphs.shape[1]) & 1
    counts: Integers = (marks > marks.transpose(0, 2, 1)).any(axis=1).sum(axis=1)
    return counts


CLAIMS: list[Claim[Batch]] = [
    Claim(
        "fast-moves",
        "The fast engine accepts, and lists, exactly the perfect operators.",
        _moves,
        about="code",
        cases_from=2,
    ),
    Claim(
        "fast-counts",
        "The fast engine's count of each type is the number of perfect operators.",
        _move_counts,
        about="code",
        command="moves",
    ),
    Claim(
        "fast-results",
        "Applying a valid operator locally gives its result.",
        _results,
        about="code",
        cases_from=2,
    ),
    Claim(
        "fast-edge-limit",
        "The fast engine's moves, counts and results are right under each edge limit.",
        _edge_limits,
        about="code",
        sample=(_SAMPLED_FROM, f"one state in {_STRIDE}, under its two tightest edge limits"),
        command="moves",
    ),
    Claim(
        "fast-scattered",
        "The fast engine is also right on a CPDAG that is scattered among 130 to 199 vertices.",
        _scattered,
        about="code",
        sample=(_SAMPLED_FROM, f"one state in {_STRIDE}"),
    ),
    Claim(
        "fast-crowded",
        "The fast engine's method for large degrees lists and counts exactly the perfect operators.",
        _crowded,
        about="code",
        up_to=7,
        sample=(_THINNED_FROM, "some states when placed among more vertices, or asked through `moves`"),
    ),
]
