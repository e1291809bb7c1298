"""The real kernels on batches of small graphs, for `cpdagkit.verification`, which vouches for the input.

A graph is a row of p masks: bit b of mask a is set for a → b, and both ways for a − b. An operator is
(type, x, y, z), with z the collider or -1, and x < y if it is symmetric.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cpdagkit.fast import probing
from cpdagkit.fast.graphs.extension import new_ordering
from cpdagkit.fast.operators.census import KEPT, new_census
from cpdagkit.fast.operators.crowded import new_survey
from cpdagkit.fast.operators.ges import CHANGES, CLIQUE, PATHS
from cpdagkit.fast.operators.ges_listing import new_listing
from cpdagkit.fast.operators.limits import limits_of
from cpdagkit.fast.operators.verdicts import LISTED, LOCAL, PERFECT, RV1, RV2, RV3, VALID
from cpdagkit.fast.runtime.dice import ANY_SIDE, STATE, new_dice
from cpdagkit.fast.runtime.graph import Graph, new_graph
from cpdagkit.fast.runtime.rows import new_rows
from cpdagkit.fast.runtime.state import edges_in
from cpdagkit.fast.samplers.accelerated import new_lottery
from cpdagkit.fast.samplers.attempt_probing import Attempts, attempt_outcomes
from cpdagkit.fast.samplers.chain import Chain
from cpdagkit.spec.graphs import PDAG
from cpdagkit.spec.samplers import Space

__all__ = ["LISTED", "LOCAL", "PERFECT", "RV1", "RV2", "RV3", "VALID", "Examined", "Outcomes", "Scripted"]
__all__ += ["Tickets", "Whole", "accelerated_candidates", "choices", "examine", "forget", "levels_of"]
__all__ += ["Attempts", "attempt_outcomes", "examine_crowded", "scripted_steps", "step_outcomes", "whole"]
__all__ += ["GES_CONDITIONS", "examine_ges"]

GES_CONDITIONS = (CLIQUE, PATHS, CHANGES)

_MOST_CHOICES = 8

Rows = NDArray[np.uint16]


class Examined(NamedTuple):
    flags: NDArray[np.uint8]
    results: Rows
    counts: NDArray[np.int64]


class Whole(NamedTuple):
    extendable: NDArray[np.bool_]
    extension: Rows
    completion: Rows
    orientation: Rows
    is_cpdag: NDArray[np.bool_]


class Tickets(NamedTuple):
    sources: NDArray[np.int64]
    operators: NDArray[np.int8]
    counts: NDArray[np.int64]  # m, for each graph
    numbers: NDArray[np.int64]
    issued: NDArray[np.int64]  # for each graph, blanks included


class Scripted(NamedTuple):
    result: PDAG
    weight: float
    words_used: int


class Outcomes(NamedTuple):
    sources: NDArray[np.int64]
    results: Rows
    numerators: NDArray[np.int64]
    denominators: NDArray[np.int64]
    weights: NDArray[np.float64]


def examine(
    graphs: Rows,
    operators: NDArray[np.int8],
    starts: NDArray[np.int64],
    *,
    max_edges: int | None = None,
    max_degree: int | None = None,
    allowed: Rows | None = None,
    places: NDArray[np.int32] | None = None,
    size: int | None = None,
    levels: bool = True,
) -> Examined:
    """The verdict and result of operators[starts[i]:starts[i + 1]] on CPDAG i, and its bulk counts by type.

    VALID is Chickering's conditions, or rv1 to rv3. LOCAL adds the local check. PERFECT is the decision on
    one operator, and LISTED that of the bulk count. With `places`, vertex i sits at places[i] among `size`.
    Without `levels` the graphs are as the public functions and a new chain hold them.
    """
    count, p = graphs.shape
    state, batch = _prepare(graphs, places, size, levels)
    pairs = None
    if allowed is not None:
        at = batch.places
        pairs = frozenset((at[a], at[b]) for a in range(p) for b in range(a) if allowed[a] >> b & 1)
    limits = limits_of(Space(state.size, max_edges, max_degree, pairs))
    found = Examined(
        np.zeros(len(operators), np.uint8),
        np.zeros((len(operators), p), np.uint16),
        np.zeros((count, 6), np.int64),
    )
    findings = probing.Findings(
        _flat(operators, np.int8), _flat(starts, np.int64), *(a.reshape(-1) for a in found)
    )
    sink, listed = np.empty(KEPT + 3 * state.size**2 + p**3, np.int64), np.full(6 * p**3, -1, np.int64)
    probing.examine(state, limits, new_census(state.size, p * p), batch, findings, sink, listed)
    return found


def examine_crowded(
    graphs: Rows, operators: NDArray[np.int8], starts: NDArray[np.int64], places: NDArray[np.int32], size: int
) -> Examined:
    """LISTED and the counts, by the method that is kept for large degrees. `places` must increase."""
    count, p = graphs.shape
    _, batch = _prepare(graphs, places, size)
    found = Examined(
        np.zeros(len(operators), np.uint8), np.zeros((0, p), np.uint16), np.zeros((count, 6), np.int64)
    )
    findings = probing.Findings(
        _flat(operators, np.int8), _flat(starts, np.int64), *(a.reshape(-1) for a in found)
    )
    sink, listed = np.empty(KEPT + 3 * size**2 + p**3, np.int64), np.full(6 * p**3, -1, np.int64)
    memory = new_rows(size, p * p), new_ordering(size, p * p), new_survey(size)
    probing.examine_crowded(*memory, batch, findings, np.empty(p * p, np.intc), sink, listed)
    return found


def examine_ges(graphs: Rows, operators: NDArray[np.int8], starts: NDArray[np.int64]) -> Examined:
    """For GES operators, as (type, x, y, set): the conditions, LISTED, the result, and each list's length."""
    count, p = graphs.shape
    state, batch = _prepare(graphs)
    found = Examined(
        np.zeros(len(operators), np.uint8),
        np.zeros((len(operators), p), np.uint16),
        np.zeros(count, np.int64),
    )
    findings = probing.Findings(
        _flat(operators, np.int8), _flat(starts, np.int64), *(a.reshape(-1) for a in found)
    )
    cells = 3 * p * p << p
    listing = new_listing(p, (p + 1) * cells, cells, cells, p * cells)
    probing.examine_ges(state, batch, findings, listing, np.empty(p, np.int64), np.full(cells, -1, np.int64))
    return found


def whole(graphs: Rows, places: NDArray[np.int32] | None = None, size: int | None = None) -> Whole:
    """The whole-graph functions on any graphs, placed as for `examine`. Zeros stand for no result."""
    count, p = graphs.shape
    state, batch = _prepare(graphs, places, size)
    answers, out = np.zeros((count, 2), np.uint8), np.zeros((3, count, p), np.uint16)
    room = new_rows(state.size, p * p), new_ordering(state.size, p * p)
    given, ends = np.empty((2, p * p), np.intc)
    probing.whole(*room, batch, given, ends, answers.reshape(-1), out.reshape(-1))
    return Whole(answers[:, 0] == 1, out[0], out[1], out[2], answers[:, 1] == 1)


def step_outcomes(graphs: Rows, space: Space, method: str, levels: bool = True) -> Outcomes:
    """One real step from each graph for each sequence of random choices, with that sequence's probability."""
    count, p = graphs.shape
    if space.most_edges == 0:
        certain = np.ones(count, np.int64)
        return Outcomes(np.arange(count), graphs, certain, certain, np.ones(count))
    state, batch = _prepare(graphs, levels=levels)
    room = count * (p**4 + p**3 + p**2)
    sources, numerators, denominators = np.empty((3, room), np.int64)
    results, weights, shown = (
        np.empty((room, p), np.uint16),
        np.empty(room),
        np.zeros(_MOST_CHOICES, np.int64),
    )
    steps = probing.Steps(room, sources, results.reshape(-1), numerators, denominators, weights, shown)
    census, dice = new_census(p, p * p), new_dice(0, [0] * _MOST_CHOICES)
    found = probing.outcomes(state, limits_of(space), census, batch, method == "exact", dice, steps)
    return Outcomes(
        sources[:found], results[:found], numerators[:found], denominators[:found], weights[:found]
    )


def accelerated_candidates(graphs: Rows, space: Space) -> Tickets:
    """The operator on each of the accelerated sampler's tickets, blanks left out."""
    count, p = graphs.shape
    state, batch = _prepare(graphs)
    out, counts = np.empty((count * (p**3 + 2 * p**2), 6), np.int64), np.empty((count, 2), np.int64)
    lottery = new_lottery(p, p * p, 1.0, False)
    found = probing.tickets(state, limits_of(space), lottery, batch, out.reshape(-1), counts.reshape(-1))
    return Tickets(
        out[:found, 0], out[:found, 1:5].astype(np.int8), counts[:, 0], out[:found, 5], counts[:, 1]
    )


def choices(
    questions: Sequence[tuple[int, int | None]], seed: int = 0, script: Sequence[int] = ()
) -> list[int]:
    """For each (sides, favourable) in turn, a `chance`, or for None a `roll`. A script replaces the seed."""
    sides = np.array([sides for sides, _ in questions], np.int64)
    favourable = np.array([ANY_SIDE if some is None else some for _, some in questions], np.int64)
    answers = np.empty(len(questions), np.int64)
    probing.choices(new_dice(seed, script), sides, favourable, answers, len(answers))
    return list(answers.tolist())


def scripted_steps(chain: Chain, graph: Rows, scripts: Iterable[Sequence[int]]) -> Iterator[Scripted]:
    """One step of the chain from the graph for each script of words, with edges as `Tickets` numbers them."""
    edges = [(a, b) if graph[a] >> b & 1 else (b, a) for b in range(len(graph)) for a in range(b)]
    edges = [(a, b) for a, b in edges if graph[a] >> b & 1]
    directed = np.array([not graph[b] >> a & 1 for a, b in edges], np.uint8)
    ends = np.array(edges, np.intc).reshape(-1, 2)
    for script in scripts:
        chain._begin((ends, directed), new_dice(0, script))
        weight = float(chain.record(1)[0][0])
        yield Scripted(chain.graph(), weight, int(chain._dice[STATE]))


def forget(chain: Chain) -> None:
    """Make the chain drop all that it keeps between steps: its counts, its levels and its hash table."""
    chain._begin(edges_in(chain._state), chain._dice)


def levels_of(chain: Chain) -> list[int]:
    return [int(chain._state.level[v]) for v in range(chain._state.size)]


def _flat(array: NDArray[Any], kind: type[np.integer]) -> NDArray[Any]:
    """One array type for each argument, so that each kernel is compiled once."""
    return np.require(array, kind, ["C", "W"]).reshape(-1)


def _prepare(
    graphs: Rows, places: NDArray[np.int32] | None = None, size: int | None = None, levels: bool = True
) -> tuple[Graph, probing.Batch]:
    count, p = graphs.shape
    where = _flat(np.arange(p) if places is None else places, np.int64)
    labels = np.full(p if size is None else size, -1, np.int64)
    labels[where] = np.arange(p)
    batch = probing.Batch(count, p, _flat(graphs, np.uint16), where, labels, levels)
    return new_graph(len(labels), p * (p - 1) // 2), batch
