"""Refusing a GES operator, or a list of them that would be too long. Both engines word it alike."""

from cpdagkit.spec.errors import LimitError, OperatorError
from cpdagkit.spec.findings import edge_text, mark_between
from cpdagkit.spec.graphs import PDAG, Vertex
from cpdagkit.spec.names import show
from cpdagkit.spec.operators import GES_TYPES, OPERATOR_TYPES, Delete, GESOperator, Insert, Turn
from cpdagkit.spec.rules import implements

_MARKS: dict[type, tuple[str | None, ...]] = {Insert: (None,), Delete: ("->", "--"), Turn: ("<-", "--")}


@implements("ges-operator")
def require_ges_applicable(graph: PDAG, operator: GESOperator) -> None:
    """Refuse an operator unless the graph has the edge that it needs, and its set fits."""
    if type(operator) in OPERATOR_TYPES:
        raise OperatorError(f"{operator} is not a GES operator: call explain or apply for it")
    if type(operator) not in GES_TYPES:
        raise OperatorError(f"expected a GES operator such as Insert('a', 'b'), not {operator!r:.80}")
    for vertex in (*operator.vertices, *operator.set):
        graph.position(vertex)
    x, y = operator.vertices
    wanted, found = _MARKS[type(operator)], mark_between(graph, x, y)
    if found not in wanted:
        needs = " or ".join(edge_text(x, mark, y) for mark in wanted)
        problem = f"it needs {needs}, and the graph has {edge_text(x, found, y)}"
        raise OperatorError(f"{operator} does not apply: {problem}", operator.vertices)
    for v in operator.set:
        if problem := _misfit(graph, operator, v):
            raise OperatorError(f"{operator} does not apply: its set may hold only {problem}", [v])


def too_many_ges_operators(limit: int) -> LimitError:
    return _too_long(f"the operators and the vertices in their sets number more than {limit:,}")


def too_many_ges_cliques(most: int) -> LimitError:
    return _too_long(
        f"the neighbours of its vertices form more than {most:,} cliques, the limit for a graph of this size"
    )


def too_many_ges_members(most: int) -> LimitError:
    return LimitError(
        "the reference engine tries a GES operator on each member of the class, and for a graph of this "
        f"size its limit is {most:,} members: use the fast engine"
    )


def _too_long(cause: str) -> LimitError:
    return LimitError(
        f"the graph has too many GES operators to list: {cause}. "
        "Apply the ones that you need one at a time, which has no limit"
    )


def _misfit(graph: PDAG, operator: GESOperator, v: Vertex) -> str:
    """What the set may hold and why v is not that, or nothing if v fits."""
    x, y = operator.vertices
    allowed = f"neighbours of {show(y)}"
    if v not in graph.neighbours(y):
        return f"{allowed}, joined to it by an undirected edge, and the graph has {_between(graph, v, y)}"
    if isinstance(operator, Insert) and graph.adjacent(v, x):
        return f"{allowed} that are not adjacent to {show(x)}, and the graph has {_between(graph, v, x)}"
    if isinstance(operator, Delete) and not graph.adjacent(v, x):
        return f"{allowed} that are adjacent to {show(x)}, and the graph has {_between(graph, v, x)}"
    return ""


def _between(graph: PDAG, a: Vertex, b: Vertex) -> str:
    return edge_text(a, mark_between(graph, a, b), b)
