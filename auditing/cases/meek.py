"""Meek's rules one at a time, to say which a wrong answer lacks. No expected answer depends on this."""

from collections.abc import Collection

from cpdagkit.reference.graphs.vocabulary import edited, non_adjacent_pairs
from cpdagkit.spec import PDAG, Edge, Vertex
from cpdagkit.spec.rules import implements

RULES = (1, 2, 3, 4)


@implements("meek-rules")
def rules_for(graph: PDAG, a: Vertex, b: Vertex) -> list[int]:
    """The rules that turn a − b into a → b."""
    into_b = graph.parents(b)
    holds = [
        any(not graph.adjacent(c, b) for c in graph.parents(a)),
        bool(graph.children(a) & into_b),
        any(non_adjacent_pairs(graph, graph.neighbours(a) & into_b)),
        any(
            not graph.adjacent(d, b)
            for c in into_b
            if graph.adjacent(a, c)
            for d in graph.parents(c) & graph.neighbours(a) - {b}
        ),
    ]
    return [rule for rule, held in zip(RULES, holds, strict=True) if held]


def forced_arrows(graph: PDAG, rules: Collection[int] = RULES) -> list[Edge]:
    """What one round of these rules directs."""
    arrows = [arrow for a, b in graph.undirected for arrow in ((a, b), (b, a))]
    return [(a, b) for a, b in arrows if any(rule in rules for rule in rules_for(graph, a, b))]


def closure(graph: PDAG, rules: Collection[int] = RULES) -> PDAG:
    """Only for a graph that has a consistent extension."""
    while arrows := forced_arrows(graph, rules):
        graph = edited(graph, directed=arrows)
    return graph
