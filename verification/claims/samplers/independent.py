"""The exact distribution of one compiled attempt at an independent draw."""

import math

import numpy as np

from cpdagkit.verification.claims.claim import Claim, Example, Tally, total
from cpdagkit.verification.claims.samplers.moves import LARGEST, describe
from cpdagkit.verification.claims.samplers.walk import Walk

# Chances are in floating point. Faults of logic are out by a whole DAG's share, or by a labelling's.
TOLERANCE = 1e-9


def _uniform(walk: Walk) -> Tally:
    moves, p, space = walk.moves, walk.moves.p, walk.space
    found = walk.probe.attempt_outcomes(space)
    codes, outcome = np.unique(found.codes, return_inverse=True)
    graphs = (codes[:, None] >> p * np.arange(p) & 2**p - 1).astype(np.uint16)
    states = moves.find(graphs)
    inside = np.isin(states, walk.states)
    # The estimate of the number of classes rests on this scale, so it is checked along with the evenness.
    scaled = np.zeros(len(moves.graphs))
    scaled[states[inside]] = np.bincount(outcome, found.chances)[inside] * math.exp(found.log_odds)
    even = (np.abs(scaled - 1) <= TOLERANCE) & (found.unsteady == 0)
    note = "an attempt does not give this class with the chance that its tables state"
    tallies = [walk.tally(walk.states, np.flatnonzero(~even), note)]
    for graph in graphs[~inside].tolist():
        note = f"in {describe(space)}, an attempt gives this graph, which is no state"
        tallies.append(Tally(1, 1, Example(tuple(graph), (), note, space.max_edges)))
    return total(tallies)


CLAIMS: list[Claim[Walk]] = [
    Claim(
        "fast-independent",
        "Over all its random choices, a compiled independent draw gives every class the same chance.",
        _uniform,
        about="code",
        up_to=LARGEST,
    )
]
