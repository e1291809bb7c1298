"""The paper's Algorithm 1 and its estimator, and independent draws."""

import random
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from itertools import combinations

from cpdagkit.reference.classes.completion import complete
from cpdagkit.reference.graphs.extension import extend
from cpdagkit.reference.graphs.paths import find_directed_cycle
from cpdagkit.reference.operators.application import apply
from cpdagkit.reference.operators.perfect import moves
from cpdagkit.spec import PDAG, SettingError, Vertex
from cpdagkit.spec.limits import whole_number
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


@implements("independent-draws")
def independent_draws(
    vertices: Iterable[Vertex], max_edges: int | None = None, seed: int | None = None
) -> Iterator[PDAG]:
    """Independent, uniformly random CPDAGs without end. It is practical up to about six vertices.

    Every pair gets no edge or an arrow either way, so all DAGs are equally likely. One DAG of each class is
    kept: the one that `extend` picks.

    >>> from itertools import islice
    >>> len(set(islice(independent_draws("abc", seed=1), 200)))
    11
    """
    source, names = random.Random(seed), PDAG(vertices).vertices
    limit = len(names) ** 2 if max_edges is None else whole_number("the edge limit", max_edges)
    while True:
        choices = (source.choice([None, (a, b), (b, a)]) for a, b in combinations(names, 2))
        dag = PDAG(names, [arrow for arrow in choices if arrow])
        if dag.edge_count <= limit and find_directed_cycle(dag) is None and extend(complete(dag)) == dag:
            yield complete(dag)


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
