"""The perfect operators, straight from Definition 9 of the paper."""

from collections import Counter

from cpdagkit.reference.classes.characterisation import require_cpdag
from cpdagkit.reference.graphs.paths import find_undirected_path
from cpdagkit.reference.graphs.vocabulary import common_children, common_neighbours
from cpdagkit.reference.operators.application import candidates, find_result
from cpdagkit.spec import (
    OPERATOR_TYPES,
    PDAG,
    DeleteD,
    DeleteU,
    Explanation,
    InsertD,
    InsertU,
    MakeV,
    Operator,
    RemoveV,
)
from cpdagkit.spec.findings import edge_limit
from cpdagkit.spec.limits import MAX_CHAIN_VERTICES, require_within
from cpdagkit.spec.rules import implements


@implements("iu3")
def iu3(cpdag: PDAG, operator: InsertU, result: PDAG) -> bool:
    """Each common child of x and y is still a child of both in the result."""
    x, y = operator.vertices
    return common_children(cpdag, x, y) <= common_children(result, x, y)


@implements("id3")
def id3(cpdag: PDAG, operator: InsertD, result: PDAG) -> bool:
    """Each common child of x and y is still a child of y in the result."""
    x, y = operator.vertices
    return common_children(cpdag, x, y) <= result.children(y)


@implements("dd2")
def dd2(cpdag: PDAG, operator: DeleteD, result: PDAG) -> bool:
    """An arrow into y may be lost only if it comes from x or from Π(x)."""
    x, y = operator.vertices
    return all(v == x or v in cpdag.parents(x) for v in cpdag.parents(y) - result.parents(y))


@implements("rv1")
def rv1(cpdag: PDAG, operator: RemoveV) -> bool:
    """Π(x) = Π(y)."""
    x, _, y = operator.vertices
    return cpdag.parents(x) == cpdag.parents(y)


@implements("rv2")
def rv2(cpdag: PDAG, operator: RemoveV) -> bool:
    """Π(x) ∪ N(x, y) is Π(z) without x and y."""
    x, z, y = operator.vertices
    return cpdag.parents(x) | common_neighbours(cpdag, x, y) == cpdag.parents(z) - {x, y}


@implements("rv3")
def rv3(cpdag: PDAG, operator: RemoveV) -> bool:
    """Every undirected path from x to y meets N(x, y)."""
    x, _, y = operator.vertices
    return find_undirected_path(cpdag, x, y, avoiding=common_neighbours(cpdag, x, y)) is None


@implements("iu1", "iu2", "du1", "id1", "id2", "dd1", "mv1")
def conditions(cpdag: PDAG, operator: Operator, n: int, result: PDAG | None) -> dict[str, bool | None]:
    """The operator's row of the definition. A condition on the result is None when there is none."""
    room, valid = cpdag.edge_count < n, result is not None
    match operator:
        case InsertU():
            return {
                "iu1": room,
                "iu2": valid,
                "iu3": None if result is None else iu3(cpdag, operator, result),
            }
        case DeleteU():
            return {"du1": valid}
        case InsertD():
            return {
                "id1": room,
                "id2": valid,
                "id3": None if result is None else id3(cpdag, operator, result),
            }
        case DeleteD():
            return {"dd1": valid, "dd2": None if result is None else dd2(cpdag, operator, result)}
        case MakeV():
            return {"mv1": valid}
    assert isinstance(operator, RemoveV)
    return {"rv1": rv1(cpdag, operator), "rv2": rv2(cpdag, operator), "rv3": rv3(cpdag, operator)}


@implements("perfect")
def judge(cpdag: PDAG, operator: Operator, n: int) -> Explanation:
    """An operator is perfect on S(p, n) when all its conditions hold. The graph is taken to be a CPDAG."""
    result = find_result(cpdag, operator)
    held = conditions(cpdag, operator, n, result)
    return Explanation(valid=result is not None, perfect=all(held.values()), conditions=held, result=result)


def explain(cpdag: PDAG, operator: Operator, max_edges: int | None = None) -> Explanation:
    """Each condition on an operator that applies, and its result if it is valid.

    >>> explain(PDAG("ab"), InsertD("a", "b")).conditions
    {'id1': True, 'id2': False, 'id3': None}
    """
    require_cpdag(cpdag)
    return judge(cpdag, operator, edge_limit(cpdag, max_edges))


def moves(cpdag: PDAG, max_edges: int | None = None) -> list[Operator]:
    """The perfect operators, by type and then by the positions of their vertices.

    >>> moves(PDAG("ab"))
    [InsertU('a', 'b')]
    """
    require_cpdag(cpdag)
    require_within("vertices for listing or counting moves", len(cpdag.vertices), MAX_CHAIN_VERTICES)
    n = edge_limit(cpdag, max_edges)
    return [operator for operator in candidates(cpdag, n) if judge(cpdag, operator, n).perfect]


def count_moves(cpdag: PDAG, max_edges: int | None = None) -> int:
    """M, the number of perfect operators.

    >>> count_moves(PDAG("abc"))
    3
    """
    return len(moves(cpdag, max_edges))


def count_moves_by_type(cpdag: PDAG, max_edges: int | None = None) -> dict[str, int]:
    """The number of perfect operators of each of the six types.

    >>> count_moves_by_type(PDAG("abc"))["InsertU"]
    3
    """
    counts = Counter(map(type, moves(cpdag, max_edges)))
    return {kind.__name__: counts[kind] for kind in OPERATOR_TYPES}
