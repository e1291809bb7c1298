"""The uniform chain's transition matrix, built from its specification."""

from math import lcm
from typing import NamedTuple

import numpy as np

from cpdagkit.spec.rules import implements
from cpdagkit.verification.checker.operators import DELETE_D, DELETE_U, INSERT_D, INSERT_U, MAKE_V, REMOVE_V
from cpdagkit.verification.claims.claim import Claim, Tally
from cpdagkit.verification.claims.samplers.matrix import Matrix
from cpdagkit.verification.claims.samplers.moves import LARGEST
from cpdagkit.verification.claims.samplers.walk import Walk

# The chance of each proposal, in tenths.
_PAIR, _COLLIDER, _SWAP = 1, 1, 8


class _Chain(NamedTuple):
    """The chances are `matrix` / `scale`."""

    matrix: Matrix
    scale: int


@implements("uniform-chain")
def _chain(walk: Walk) -> _Chain:
    moves, p = walk.moves, walk.moves.p
    pairs = max(p * (p - 1), 1)
    tenth = pairs * lcm(*range(2, pairs + 1, 2)) * lcm(*(d * (d - 1) for d in range(2, p)))
    insertions, deletions = _by_pair(walk, INSERT_U, INSERT_D), _by_pair(walk, DELETE_U, DELETE_D)
    swaps = deletions.times(insertions)
    turns = walk.perfect[np.isin(moves.kind[walk.perfect], (MAKE_V, REMOVE_V))]
    d = moves.degrees[moves.source[turns], moves.z[turns]]
    entries = [
        (insertions.rows, insertions.columns, insertions.values * _PAIR * tenth // pairs),
        (deletions.rows, deletions.columns, deletions.values * _PAIR * tenth // pairs),
        (moves.source[turns], moves.target[turns], 2 * _COLLIDER * tenth // (p * d * (d - 1))),
        (swaps.rows, swaps.columns, swaps.values * _SWAP * tenth // (2 * moves.edges[swaps.rows] * pairs)),
    ]
    # The chain stays put with whatever chance is left.
    entries += [(rows, rows, -chances) for rows, _, chances in entries]
    entries.append((walk.states, walk.states, np.full(len(walk.states), 10 * tenth)))
    return _Chain(Matrix(*map(np.concatenate, zip(*entries, strict=True))), 10 * tenth)


def _by_pair(walk: Walk, undirected: int, directed: int) -> Matrix:
    """How many ordered pairs name a perfect operator of these types that leads from one state to another."""
    moves = walk.moves
    chosen = walk.perfect[np.isin(moves.kind[walk.perfect], (undirected, directed))]
    source, kind = moves.source[chosen], moves.kind[chosen]
    twins = (moves.arrows[source, :, moves.x[chosen]] == moves.arrows[source, :, moves.y[chosen]]).all(axis=1)
    named = ~moves.inserts[chosen] | (twins == (kind == INSERT_U))
    return Matrix(source, moves.target[chosen], named * np.where(kind == undirected, 2, 1))


def _symmetric(walk: Walk) -> Tally:
    matrix = walk.once(_chain).matrix
    wrong = np.union1d(matrix.rows_unlike(matrix.transposed()), matrix.rows[matrix.values < 0])
    return walk.tally(walk.states, wrong, "the chance of going to another state is not that of coming back")


def _irreducible(walk: Walk) -> Tally:
    matrix, size = walk.once(_chain).matrix, len(walk.moves.graphs)
    joined = matrix.reached_from(0, size) & matrix.transposed().reached_from(0, size)
    return walk.tally(walk.states, np.flatnonzero(~joined), "no path leads to the empty graph and back")


def _aperiodic(walk: Walk) -> Tally:
    """A state has period 1 if it can rest. This asks it of each state, which is more than is needed."""
    matrix = walk.once(_chain).matrix
    resting = matrix.rows[(matrix.rows == matrix.columns) & (matrix.values > 0)]
    return walk.tally(walk.states, np.setdiff1d(walk.states, resting), "the chain never stays here")


def _fast_step(walk: Walk) -> Tally:
    return walk.compare_step("uniform", *walk.once(_chain), np.ones(len(walk.moves.graphs)))


CLAIMS: list[Claim[Walk]] = [
    Claim(
        "uniform-symmetric", "The uniform chain's transition matrix is symmetric.", _symmetric, up_to=LARGEST
    ),
    Claim("uniform-irreducible", "It leads from every state to every other.", _irreducible, up_to=LARGEST),
    Claim("uniform-aperiodic", "It can stay at any state, so it is aperiodic.", _aperiodic, up_to=LARGEST),
    Claim(
        "fast-uniform-step",
        "Over all its random choices, the compiled uniform step has that matrix.",
        _fast_step,
        about="code",
        up_to=LARGEST,
    ),
]
