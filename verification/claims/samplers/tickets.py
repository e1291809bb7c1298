"""What the accelerated sampler draws from."""

import numpy as np

from cpdagkit.spec.samplers import Space
from cpdagkit.verification.checker.bulk import Integers, Operators
from cpdagkit.verification.claims.claim import Claim, Tally
from cpdagkit.verification.claims.samplers.matrix import Matrix
from cpdagkit.verification.claims.samplers.moves import LARGEST
from cpdagkit.verification.claims.samplers.walk import Walk


def _fast_candidates(walk: Walk) -> Tally:
    moves = walk.moves
    only_edges = Space(moves.p, walk.space.max_edges)
    candidates = walk.applicable[moves.within_limits(only_edges, walk.applicable)]
    drawn = walk.probe.accelerated_candidates(moves.graphs[walk.states], walk.space)
    found = _counted(walk.states[drawn.sources], drawn.operators)
    wrong = found.rows_unlike(_counted(moves.source[candidates], moves.operators[candidates]))
    miscounted = walk.states[np.bincount(drawn.sources, minlength=len(walk.states)) != drawn.counts]
    note = "the tickets are not the candidates, each once, or m is not their number"
    return walk.tally(walk.states, np.union1d(wrong, miscounted), note)


def _counted(states: Integers, operators: Operators) -> Matrix:
    return Matrix(states, (operators + 1) @ (32 ** np.arange(4)), np.ones(len(states), np.int64))


CLAIMS: list[Claim[Walk]] = [
    Claim(
        "fast-candidates",
        "The accelerated sampler has one ticket for each candidate, and no others.",
        _fast_candidates,
        about="code",
        up_to=LARGEST,
    )
]
