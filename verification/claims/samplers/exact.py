"""The exact chain, on the perfect operators and on those that the published checks accept."""

from math import comb, lcm
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cpdagkit.spec.samplers import Space
from cpdagkit.verification.checker.bulk import Integers
from cpdagkit.verification.checker.operators import PUBLISHED
from cpdagkit.verification.claims.batch import has_flag
from cpdagkit.verification.claims.claim import Claim, Example, Tally
from cpdagkit.verification.claims.samplers.matrix import Matrix
from cpdagkit.verification.claims.samplers.moves import LARGEST, Moves, describe
from cpdagkit.verification.claims.samplers.walk import Walk


class _Chain(NamedTuple):
    """The chances are `matrix` / `scale`. `counts` is M, or 1 for a lone state, which stays put."""

    matrix: Matrix
    scale: int
    counts: Integers


def _chain(walk: Walk) -> _Chain:
    source, target = walk.moves.source[walk.perfect], walk.moves.target[walk.perfect]
    if len(walk.states) == 1:
        source = target = walk.states
    counts = np.maximum(np.bincount(source, minlength=len(walk.moves.graphs)), 1)
    scale = lcm(*np.unique(counts).tolist())
    return _Chain(Matrix(source, target, scale // counts[source]), scale, counts)


def _detailed_balance(walk: Walk) -> Tally:
    matrix, _, counts = walk.once(_chain)
    flow = Matrix(matrix.rows, matrix.columns, counts[matrix.rows] * matrix.values)
    wrong = np.union1d(flow.rows_unlike(flow.transposed()), np.setdiff1d(walk.states, flow.rows))
    return walk.tally(walk.states, wrong, "the flow to another state differs from the flow back")


def _fast_step(walk: Walk) -> Tally:
    matrix, scale, counts = walk.once(_chain)
    return walk.compare_step("exact", matrix, scale, 1 / counts)


def _published_chain(walk: Walk) -> Tally:
    moves = walk.moves
    if walk.space != Space(moves.p, comb(moves.p, 2)):
        return Tally(0)
    accepted = np.flatnonzero(has_flag(moves.flags, PUBLISHED))
    source, target, size = moves.source[accepted], moves.target[accepted], len(moves.graphs)
    one_way = accepted[~np.isin(target * size + source, source * size + target)]
    if not len(one_way):
        return Tally(len(accepted))
    limit = _weighted_limit(moves, source, target) @ moves.edges
    note = (
        f"no move leads back, so in {describe(walk.space)} the mean number of edges "
        f"tends to {limit:.5f} instead of {moves.edges.mean():.5f}"
    )
    graph, operator = moves.graphs[moves.source[one_way[0]]], moves.operators[one_way[0]]
    return Tally(len(accepted), len(one_way), Example(tuple(graph.tolist()), tuple(operator.tolist()), note))


def _weighted_limit(moves: Moves, source: Integers, target: Integers) -> NDArray[np.float64]:
    """The share of the weight 1/M that each state gets in the long run, from the empty graph."""
    size = len(moves.graphs)
    counts = np.maximum(np.bincount(source, minlength=size), 1)
    before, law = np.zeros(size), np.eye(1, size)[0]
    while np.abs(law - before).sum() > 1e-12:
        # Resting half of the time keeps the limit, and removes any period.
        before, law = law, (law + np.bincount(target, (law / counts)[source], size)) / 2
    shares: NDArray[np.float64] = law / counts / (law / counts).sum()
    return shares


CLAIMS: list[Claim[Walk]] = [
    Claim(
        "detailed-balance",
        "The exact chain's transition matrix is in detailed balance with π ∝ M.",
        _detailed_balance,
        up_to=LARGEST,
    ),
    Claim(
        "fast-exact-step",
        "Over all its random choices, the compiled exact step has that matrix, and the weight 1/M.",
        _fast_step,
        about="code",
        up_to=LARGEST,
    ),
    Claim(
        "published-chain",
        "With the published checks the exact chain is still reversible, so that its averages are right.",
        _published_chain,
        cases_from=2,
        fails_from=4,
        up_to=LARGEST,
        sample=(1, "every move, with no edge limit"),
    ),
]
