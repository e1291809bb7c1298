"""The claims of spec/samplers.md. Their moves come from the compiled checker, whatever the oracle."""

from typing import Any

from cpdagkit.verification.claims.claim import Suite
from cpdagkit.verification.claims.samplers import (
    dice,
    exact,
    independent,
    rounds,
    runs,
    spaces,
    tickets,
    uniform,
    upkeep,
    weights,
)
from cpdagkit.verification.claims.samplers.moves import JUDGE
from cpdagkit.verification.claims.samplers.walk import walk_parts, walks

SUITES: list[Suite[Any]] = [
    Suite(
        "chains",
        lambda p: "every state under every edge limit, and in a few spaces with other limits",
        walk_parts,
        walks,
        [*exact.CLAIMS, *uniform.CLAIMS, *tickets.CLAIMS, *independent.CLAIMS],
        JUDGE,
    ),
    weights.SUITE,
    spaces.SUITE,
    runs.SUITE,
    dice.SUITE,
    rounds.SUITE,
    upkeep.RUNS,
    upkeep.RECOUNTS,
]
