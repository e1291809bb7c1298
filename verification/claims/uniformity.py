"""The exact distribution of a public function that draws a DAG."""

from collections.abc import Collection, Hashable
from contextvars import copy_context
from fractions import Fraction
from itertools import chain, count
from typing import Any

from cpdagkit.spec import PDAG
from cpdagkit.verification.claims.contracts import Case
from cpdagkit.verification.claims.draws import Scripted, distribution
from cpdagkit.verification.claims.oracles import beside


def draws_uniformly(case: Case[Any], function: str, dags: Collection[PDAG]) -> bool:
    """Whether the function gives each DAG exactly the same chance, and a seed fixes the draw."""
    seam = beside(case.subject.setting.probe, ".classes.members").SEEDED_SOURCE
    seeds = chain([None], count())

    def draw(source: Scripted) -> Hashable:
        """A source that was asked for with another seed is not there."""
        seed = next(seeds)
        seam.set({seed: source}.__getitem__)
        found: Hashable = case.ask(function, case.graph, seed)
        return found

    first, again = (case.ask(function, case.graph, case.index) for _ in range(2))
    chances = copy_context().run(distribution, draw)
    return first in dags and first == again and chances == dict.fromkeys(dags, Fraction(1, len(dags)))
