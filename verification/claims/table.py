"""Every claim, in the order of the report. See `claim` for how to add one."""

from typing import Any

from cpdagkit.verification.claims import larger, samplers
from cpdagkit.verification.claims.claim import Suite
from cpdagkit.verification.claims.classes import comparison, members, separation, states, verma_pearl
from cpdagkit.verification.claims.classes import public as public_classes
from cpdagkit.verification.claims.graphs import knowledge, whole
from cpdagkit.verification.claims.graphs import public as public_graphs
from cpdagkit.verification.claims.lemmas import claims as lemmas
from cpdagkit.verification.claims.operators import checker, engine, ges, ges_public, theorem_p, theorem_s
from cpdagkit.verification.claims.operators import public as public_operators

SUITES: list[Suite[Any]] = [
    states.states_suite(
        *states.CLAIMS,
        *theorem_p.CLAIMS,
        *theorem_s.CLAIMS,
        *engine.CLAIMS,
        *public_operators.CLAIMS,
        *ges_public.CLAIMS,
        *members.CLAIMS,
        *checker.CLAIMS,
        *lemmas.CLAIMS,
        # Further claims about each CPDAG or operator go here.
    ),
    theorem_p.CONNECTIVITY,
    ges.SUITE,
    whole.graphs_suite(
        *public_graphs.CLAIMS,
        *knowledge.CLAIMS,
        *public_classes.CLAIMS,
        *comparison.CLAIMS,
        *separation.CLAIMS,
        *lemmas.GRAPH_CLAIMS,
    ),
    members.LISTED_CLASSES,
    larger.SUITE,
    verma_pearl.SEPARATIONS,
    *samplers.SUITES,
    # Further suites go here.
]
