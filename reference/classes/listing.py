"""Classes by brute force: write out every DAG, group them, and keep the arrows common to a group.

They use no algorithm of this package, so the algorithms can be checked against them.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, product

from cpdagkit.reference.graphs.paths import find_directed_cycle
from cpdagkit.reference.graphs.vocabulary import edited, v_structures
from cpdagkit.spec import PDAG, GraphError, Vertex
from cpdagkit.spec.graphs import require_graph
from cpdagkit.spec.rules import implements


def acyclic_orientations(graph: PDAG) -> Iterator[PDAG]:
    """Every DAG made by directing each undirected edge one way or the other."""
    for arrows in product(*([(a, b), (b, a)] for a, b in graph.undirected)):
        oriented = edited(graph, directed=arrows)
        if find_directed_cycle(oriented) is None:
            yield oriented


@implements("consistent-extension")
def consistent_extensions(graph: PDAG) -> list[PDAG]:
    """Every DAG with the graph's skeleton, arrows and v-structures. For k undirected edges it tries 2ᵏ.

    >>> len(consistent_extensions(PDAG(undirected=[("a", "b"), ("b", "c")])))
    3
    """
    wanted = v_structures(require_graph(graph))
    return [dag for dag in acyclic_orientations(graph) if v_structures(dag) == wanted]


@implements("markov-equivalence")
def classes(vertices: Iterable[Vertex]) -> Iterator[list[PDAG]]:
    """Every class on these vertices, as the list of the DAGs with one skeleton and one set of v-structures.

    >>> sorted(len(dags) for dags in classes("abc"))
    [1, 1, 1, 1, 2, 2, 2, 3, 3, 3, 6]
    """
    names = PDAG(vertices).vertices
    pairs = list(combinations(names, 2))
    for size in range(len(pairs) + 1):
        for skeleton in combinations(pairs, size):
            by_v_structures = defaultdict(list)
            for dag in acyclic_orientations(PDAG(names, undirected=skeleton)):
                by_v_structures[tuple(v_structures(dag))].append(dag)
            yield from by_v_structures.values()


@implements("cpdag")
def shared_graph(dags: Sequence[PDAG]) -> PDAG:
    """The skeleton of DAGs that have the same one, with an arrow exactly where all have that arrow.

    >>> shared_graph([PDAG(directed=[("a", "b")]), PDAG(directed=[("b", "a")])]).undirected
    (('a', 'b'),)
    """
    skeletons = {PDAG(require_graph(dag).vertices, undirected=dag.directed) for dag in dags}
    if len(skeletons) != 1 or any(dag.undirected for dag in dags):
        raise GraphError("expected one or more DAGs with the same vertices and the same skeleton")
    disputed = [(a, b) for a, b in dags[0].directed if any(b in dag.parents(a) for dag in dags)]
    return edited(dags[0], undirected=disputed)
