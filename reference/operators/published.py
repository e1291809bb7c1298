"""Algorithms 1.1.1 to 1.1.3 EXACTLY AS PUBLISHED. The second and third are WRONG: see spec/errata.md.

They are here to be put on trial, and no answer of this package depends on them. Each takes a CPDAG and a
valid operator, and takes both on trust, as the supplement does.
"""

from cpdagkit.reference.graphs.vocabulary import common_children, edited, in_order, is_strongly_protected
from cpdagkit.reference.operators.application import modified_graph
from cpdagkit.spec import PDAG, DeleteD, InsertD, InsertU, Operator, OperatorError
from cpdagkit.spec.rules import implements


@implements("published-iu3")
def published_iu3(cpdag: PDAG, operator: Operator) -> bool:
    """Algorithm 1.1.1, which does decide iu3.

    >>> published_iu3(PDAG(directed=[("x", "u"), ("y", "u")]), InsertU("x", "y"))
    False
    """
    graph = _modified(cpdag, operator, InsertU)
    x, y = operator.vertices
    return all(
        is_strongly_protected(graph, x, u) and is_strongly_protected(graph, y, u)
        for u in common_children(graph, x, y)
    )


@implements("published-id3")
def published_id3(cpdag: PDAG, operator: Operator) -> bool:
    """Algorithm 1.1.2, which is WRONG. Here id3 holds, and it says no:

    >>> cpdag = PDAG(directed=[("a", "e"), ("b", "e"), ("c", "a"), ("d", "a")], undirected=[("b", "c")])
    >>> published_id3(cpdag, InsertD("a", "b"))
    False
    """
    graph = _modified(cpdag, operator, InsertD)
    x, y = operator.vertices
    graph = edited(graph, directed=[(y, u) for u in graph.neighbours(y) if not graph.adjacent(u, x)])
    for v in in_order(graph, graph.parents(y)):
        if not is_strongly_protected(graph, v, y):
            graph = edited(graph, undirected=[(v, y)])
    return all(is_strongly_protected(graph, y, u) for u in common_children(graph, x, y))


@implements("published-dd2")
def published_dd2(cpdag: PDAG, operator: Operator) -> bool:
    """Algorithm 1.1.3, which is WRONG. Here dd2 holds, and it says no:

    >>> published_dd2(PDAG(directed=[("a", "d"), ("b", "a"), ("b", "d"), ("c", "a")]), DeleteD("a", "d"))
    False
    """
    graph = _modified(cpdag, operator, DeleteD)
    _, y = operator.vertices
    return all(is_strongly_protected(graph, v, y) for v in graph.parents(y))


def _modified(cpdag: PDAG, operator: Operator, kind: type[Operator]) -> PDAG:
    if not isinstance(operator, kind):
        raise OperatorError(f"this algorithm is for {kind.__name__}, not {operator!r}")
    return modified_graph(cpdag, operator)
