"""Insert, Delete and Turn, found by changing one arrow of every member of the class."""

from collections.abc import Iterator
from itertools import islice, permutations

from cpdagkit.reference.classes.completion import cpdag_of
from cpdagkit.reference.classes.members import members
from cpdagkit.reference.graphs.vocabulary import edited, in_order
from cpdagkit.reference.operators.ges_conditions import ges_reasons, na
from cpdagkit.spec.findings import invalid_operator_error
from cpdagkit.spec.ges_findings import require_ges_applicable, too_many_ges_members
from cpdagkit.spec.graphs import PDAG, Vertex
from cpdagkit.spec.limits import MAX_GES_REFERENCE_WORK
from cpdagkit.spec.operators import GES_TYPES, Delete, GESExplanation, GESOperator, Insert, Turn
from cpdagkit.spec.rules import implements


def fitted(cpdag: PDAG, dag: PDAG, x: Vertex, y: Vertex) -> GESOperator | None:
    """The operator on x and y that this member fits, if there is one."""
    chosen, shared = dag.parents(y) & cpdag.neighbours(y), na(cpdag, x, y)
    if x in dag.parents(y):
        return Delete(x, y, in_order(cpdag, shared - chosen))
    if x in dag.children(y):
        return Turn(x, y, in_order(cpdag, chosen))
    return Insert(x, y, in_order(cpdag, chosen - shared)) if shared <= chosen else None


def changed(dag: PDAG, operator: GESOperator) -> PDAG:
    """The member with x → y added, removed, or put in place of y → x."""
    x, y = operator.vertices
    return edited(dag, absent=[(x, y)]) if isinstance(operator, Delete) else edited(dag, directed=[(x, y)])


def makes_cycle(dag: PDAG, x: Vertex, y: Vertex) -> bool:
    """Whether a directed path of two arrows or more leads from y to x."""
    reached, last = set[Vertex](), set(dag.children(y) - {x})
    while last:
        reached |= last
        last = {child for v in last for child in dag.children(v)} - reached
    return x in reached


@implements("ges-validity")
def makes_valid(cpdag: PDAG, dag: PDAG, operator: GESOperator) -> bool:
    """Whether a member that fits the operator is changed into a DAG of another class."""
    if makes_cycle(dag, *operator.vertices):
        return False
    return not isinstance(operator, Turn) or cpdag_of(changed(dag, operator)) != cpdag


def ges_moves(cpdag: PDAG) -> list[GESOperator]:
    """The valid GES operators, by type, then by the positions of x and y, and then by their sets.

    >>> ges_moves(PDAG("ab"))
    [Insert('a', 'b'), Insert('b', 'a')]
    """

    def rank(operator: GESOperator) -> tuple[int, ...]:
        as_number = sum(2 ** cpdag.position(v) for v in operator.set)
        return GES_TYPES.index(type(operator)), *map(cpdag.position, operator.vertices), as_number

    valid = set()
    for dag in list(_within_limit(members(cpdag), cpdag)):
        for x, y in permutations(cpdag.vertices, 2):
            operator = fitted(cpdag, dag, x, y)
            if operator is not None and operator not in valid and makes_valid(cpdag, dag, operator):
                valid.add(operator)
    return sorted(valid, key=rank)


def find_ges_result(cpdag: PDAG, operator: GESOperator) -> PDAG | None:
    """The result of a valid operator, or None for one that is not valid."""
    dags = members(cpdag)
    require_ges_applicable(cpdag, operator)
    for dag in _within_limit(dags, cpdag):
        if fitted(cpdag, dag, *operator.vertices) == operator and makes_valid(cpdag, dag, operator):
            return cpdag_of(changed(dag, operator))
    return None


def ges_explain(cpdag: PDAG, operator: GESOperator) -> GESExplanation:
    """Each condition on a GES operator that applies, and its result. Validity does not use the conditions.

    >>> ges_explain(PDAG(undirected=[("a", "b")]), Turn("a", "b")).conditions
    {'clique': True, 'paths': True, 'changes': False}
    """
    result = find_ges_result(cpdag, operator)
    conditions = {name: bool(reason.holds) for name, reason in ges_reasons(cpdag, operator).items()}
    return GESExplanation(result is not None, conditions, result)


def ges_apply(cpdag: PDAG, operator: GESOperator) -> PDAG:
    """The result of a valid GES operator.

    >>> ges_apply(PDAG("abc", undirected=[("b", "c")]), Insert("a", "b", ["c"])).directed
    (('a', 'b'), ('c', 'b'))
    """
    result = find_ges_result(cpdag, operator)
    if result is None:
        raise invalid_operator_error(operator)
    return result


def _within_limit(dags: Iterator[PDAG], cpdag: PDAG) -> Iterator[PDAG]:
    """Finding the first member takes a step for each undirected edge, so those count as members do."""
    size = max(len(cpdag.vertices) + cpdag.edge_count, 1)
    most = max(MAX_GES_REFERENCE_WORK // size**2 - len(cpdag.undirected), 0)
    yield from islice(dags, most)
    if most == 0 or next(dags, None) is not None:
        raise too_many_ges_members(most)
