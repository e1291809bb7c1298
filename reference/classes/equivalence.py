"""Verma and Pearl's test: the same skeleton and the same v-structures."""

from cpdagkit.reference.graphs.extension import extend
from cpdagkit.reference.graphs.vocabulary import v_structures
from cpdagkit.spec import PDAG, Finding
from cpdagkit.spec.findings import different_edge, different_v_structure, different_vertex
from cpdagkit.spec.rules import implements


@implements("markov-equivalence")
def find_difference(graph: PDAG, other: PDAG) -> Finding | None:
    """Why two extendable graphs stand for different classes, or None if they do not.

    >>> find_difference(PDAG("ab", directed=[("a", "b")]), PDAG("ab")).reason
    'only the first graph joins a and b'
    """
    first, second = extend(graph), extend(other)
    both_ways = [(first, second, True), (second, first, False)]
    for one, two, in_first in both_ways:
        vertices = set(two.vertices)
        for vertex in one.vertices:
            if vertex not in vertices:
                return different_vertex(vertex, in_first)
    for one, two, in_first in both_ways:
        for a, b in one.directed:
            if not two.adjacent(a, b):
                return different_edge(a, b, in_first)
    for one, two, in_first in both_ways:
        for x, z, y in v_structures(one):
            if not {x, y} <= two.parents(z):
                return different_v_structure(x, z, y, in_first)
    return None


def equivalent(graph: PDAG, other: PDAG) -> bool:
    """Whether two extendable graphs stand for the same class.

    >>> equivalent(PDAG(directed=[("a", "b")]), PDAG(directed=[("b", "a")]))
    True
    """
    return find_difference(graph, other) is None
