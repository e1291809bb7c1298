"""The paper's Algorithm 1 and its estimator."""

import random
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction

from cpdagkit.reference.operators.application import apply
from cpdagkit.reference.operators.perfect import moves
from cpdagkit.spec import PDAG, SettingError
from cpdagkit.spec.rules import implements


@implements("exact-chain")
def exact_chain(
    start: PDAG, max_edges: int | None = None, seed: int | None = None
) -> Iterator[tuple[PDAG, Fraction]]:
    """The states of the chain without end, each with its weight 1/M. The only state of a space has weight 1.

    >>> next(exact_chain(PDAG("abc"), seed=1))
    (PDAG(vertices=['a', 'b', 'c'], directed=[], undirected=[]), Fraction(1, 3))
    """
    source, state = random.Random(seed), start
    while True:
        operators = moves(state, max_edges)
        yield state, Fraction(1, len(operators) or 1)
        if operators:
            state = apply(state, source.choice(operators))


@implements("estimator")
def estimate(sample: Iterable[tuple[PDAG, Fraction]], statistic: Callable[[PDAG], float]) -> float:
    """The weighted mean of a statistic, which tends to its mean under the uniform distribution.

    >>> from itertools import islice
    >>> estimate(islice(exact_chain(PDAG("ab"), seed=1), 100), lambda graph: graph.edge_count)
    0.5
    """
    total, total_weight = 0.0, Fraction(0)
    for state, weight in sample:
        total += weight * statistic(state)
        total_weight += weight
    if not total_weight:
        raise SettingError("the sample is empty: give at least one state with its weight")
    return total / total_weight
