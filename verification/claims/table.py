"""Every claim, in the order of the report. See `claim` for how to add one."""

from typing import Any

from cpdagkit.verification.claims import links, samplers
from cpdagkit.verification.claims.claim import Suite
from cpdagkit.verification.claims.classes import states
from cpdagkit.verification.claims.graphs import reasons, whole
from cpdagkit.verification.claims.lemmas import claims as lemmas
from cpdagkit.verification.claims.operators import engine, theorem_p, theorem_s

SUITES: list[Suite[Any]] = [
    states.states_suite(
        *states.CLAIMS,
        *theorem_p.CLAIMS,
        *theorem_s.CLAIMS,
        *engine.CLAIMS,
        *links.CLAIMS,
        *lemmas.CLAIMS,
        # Further claims about each CPDAG or operator go here.
    ),
    theorem_p.CONNECTIVITY,
    whole.graphs_suite(*reasons.CLAIMS, links.GRAPH_CLAIM),
    links.CLASSES,
    *samplers.SUITES,
    # Further suites go here.
]
