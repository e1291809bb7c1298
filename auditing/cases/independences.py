"""Every independence of a DAG, and the way back from those to its class.

Here d-separation is tested in the moral graph, on sets of bits, since a request can need thousands of tests.
`faithful.py` checks each verdict against a partial correlation.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import Any, TypeAlias

from cpdagkit import reference
from cpdagkit.reference.graphs.paths import topological_order
from cpdagkit.reference.graphs.vocabulary import edited
from cpdagkit.spec import PDAG, GraphError, Vertex

Independence: TypeAlias = tuple[Vertex, Vertex, tuple[Vertex, ...]]


def subsets(items: Sequence[Vertex]) -> Iterator[tuple[Vertex, ...]]:
    """Smallest first."""
    return (chosen for size in range(len(items) + 1) for chosen in combinations(items, size))


def independences_of(dag: PDAG) -> list[Independence]:
    bit = {v: 1 << i for i, v in enumerate(dag.vertices)}
    family = {v: bit[v] + sum(bit[w] for w in dag.parents(v)) for v in dag.vertices}
    ancestors: dict[Vertex, frozenset[Vertex]] = {}
    for v in topological_order(dag):
        ancestors[v] = frozenset([v]).union(*(ancestors[w] for w in dag.parents(v)))
    found = []
    for x, y in combinations(dag.vertices, 2):
        for given in () if dag.adjacent(x, y) else subsets([v for v in dag.vertices if v not in (x, y)]):
            kept = ancestors[x].union(*(ancestors[v] for v in (y, *given)))
            taken_out = sum(bit[v] for v in given)
            if not _reached(bit[x], [family[v] & ~taken_out for v in kept]) & bit[y]:
                found.append((x, y, given))
    return found


def _reached(start: int, cliques: list[int]) -> int:
    """The connected component of a vertex in the union of these cliques."""
    reached, before = start, 0
    while reached != before:
        before = reached
        for clique in cliques:
            if clique & reached:
                reached |= clique
    return reached


def class_with(vertices: Sequence[Vertex], independences: Iterable[Sequence[Any]]) -> PDAG:
    """The CPDAG of the DAGs that have exactly these independences."""
    wanted = _as_set(independences)
    separator = dict(wanted)
    joined = [pair for pair in combinations(vertices, 2) if frozenset(pair) not in separator]
    skeleton = PDAG(vertices, undirected=joined)
    arrows = [
        (tail, z)
        for (x, y), given in separator.items()
        for z in (skeleton.neighbours(x) & skeleton.neighbours(y)) - given
        for tail in (x, y)
    ]
    dag = reference.extend(edited(skeleton, directed=arrows))
    if _as_set(independences_of(dag)) != wanted:
        raise GraphError("no DAG has exactly these independences")
    return reference.complete(dag)


def _as_set(independences: Iterable[Sequence[Any]]) -> set[tuple[frozenset[Vertex], frozenset[Vertex]]]:
    return {(frozenset((x, y)), frozenset(given)) for x, y, given in independences}
