"""The six operators: modify, extend, complete."""

from collections.abc import Iterator
from itertools import combinations, permutations

from cpdagkit.reference.classes.characterisation import require_cpdag
from cpdagkit.reference.classes.completion import cpdag_of
from cpdagkit.reference.graphs.extension import find_extension
from cpdagkit.reference.graphs.vocabulary import edited, non_adjacent_pairs, v_structures
from cpdagkit.spec import PDAG, DeleteD, DeleteU, Edge, InsertD, InsertU, MakeV, Operator, RemoveV, Vertex
from cpdagkit.spec.findings import edge_limit, invalid_operator_error, require_applicable
from cpdagkit.spec.graphs import require_graph
from cpdagkit.spec.rules import implements


@implements("operator")
def candidates(cpdag: PDAG, max_edges: int | None = None) -> Iterator[Operator]:
    """The operators that apply, by type and then by position, with no insertions at the edge limit.

    >>> list(candidates(PDAG("ab")))
    [InsertU('a', 'b'), InsertD('a', 'b'), InsertD('b', 'a')]
    """

    def by_position(triple: tuple[Vertex, ...]) -> list[int]:
        return [cpdag.position(vertex) for vertex in triple]

    room = require_graph(cpdag).edge_count < edge_limit(cpdag, max_edges)
    ends = cpdag.vertices if room else ()
    paths = [(x, z, y) for z in cpdag.vertices for x, y in non_adjacent_pairs(cpdag, cpdag.neighbours(z))]
    yield from (InsertU(x, y) for x, y in combinations(ends, 2) if not cpdag.adjacent(x, y))
    yield from (DeleteU(x, y) for x, y in cpdag.undirected)
    yield from (InsertD(x, y) for x, y in permutations(ends, 2) if not cpdag.adjacent(x, y))
    yield from (DeleteD(x, y) for x, y in cpdag.directed)
    yield from (MakeV(*triple) for triple in sorted(paths, key=by_position))
    yield from (RemoveV(*triple) for triple in sorted(v_structures(cpdag), key=by_position))


def changed_pairs(operator: Operator) -> list[Edge]:
    """(x, y), or (x, z) and (y, z) for an operator on x, z, y."""
    x, second, *rest = operator.vertices
    return [(tail, second) for tail in [x, *rest]]


@implements("modified-graph")
def modified_graph(cpdag: PDAG, operator: Operator) -> PDAG:
    """The graph with the operator's edges changed, and nothing else.

    >>> modified_graph(PDAG("ab"), InsertD("a", "b")).directed
    (('a', 'b'),)
    """
    require_applicable(require_graph(cpdag), operator)
    if isinstance(operator, InsertD | MakeV):
        return edited(cpdag, directed=changed_pairs(operator))
    if isinstance(operator, InsertU | RemoveV):
        return edited(cpdag, undirected=changed_pairs(operator))
    return edited(cpdag, absent=changed_pairs(operator))


@implements("validity", "result")
def find_result(cpdag: PDAG, operator: Operator) -> PDAG | None:
    """The result of a valid operator, or None for one that is not valid."""
    modified = modified_graph(cpdag, operator)
    dag = find_extension(modified)
    if dag is None:
        return None
    result = cpdag_of(dag)
    kept = all(_form(result, a, b) == _form(modified, a, b) for a, b in changed_pairs(operator))
    return result if kept else None


def apply(cpdag: PDAG, operator: Operator) -> PDAG:
    """The result of a valid operator, perfect or not.

    >>> apply(PDAG(directed=[("a", "b"), ("c", "b")]), DeleteD("a", "b")).undirected
    (('b', 'c'),)
    """
    require_cpdag(cpdag)
    result = find_result(cpdag, operator)
    if result is None:
        raise invalid_operator_error(operator)
    return result


def _form(graph: PDAG, a: Vertex, b: Vertex) -> tuple[bool, bool]:
    return b in graph.children(a), b in graph.neighbours(a)
