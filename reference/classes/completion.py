"""Chickering's algorithm: the supplement's Algorithm 2, with z ≠ x where it prints z = x."""

from cpdagkit.reference.graphs.extension import extend
from cpdagkit.reference.graphs.paths import topological_order
from cpdagkit.reference.graphs.vocabulary import edited
from cpdagkit.spec import PDAG, Vertex
from cpdagkit.spec.rules import implements


@implements("completion")
def complete(graph: PDAG) -> PDAG:
    """The CPDAG of any graph that has an extension: an arrow stays where every DAG of the class has it.

    >>> complete(PDAG(directed=[("a", "b"), ("b", "c")])).undirected
    (('a', 'b'), ('b', 'c'))
    """
    return cpdag_of(extend(graph))


def cpdag_of(dag: PDAG) -> PDAG:
    """Undirect every arrow that is not compelled."""
    compelled = compelled_parents(dag)
    return edited(dag, undirected=[(x, y) for x, y in dag.directed if x not in compelled[y]])


def compelled_parents(dag: PDAG) -> dict[Vertex, frozenset[Vertex]]:
    """One pass of Chickering's loop labels every arrow into y, starting from y's latest parent x."""
    rank = {y: index for index, y in enumerate(topological_order(dag))}
    compelled: dict[Vertex, frozenset[Vertex]] = {}
    for y in rank:
        parents = dag.parents(y)
        if not parents:
            compelled[y] = frozenset()
            continue
        x = max(parents, key=rank.__getitem__)
        some_w_is_no_parent_of_y = not compelled[x] <= parents
        some_z_is_no_parent_of_x = not parents - {x} <= dag.parents(x)
        compelled[y] = parents if some_w_is_no_parent_of_y or some_z_is_no_parent_of_x else compelled[x]
    return compelled
