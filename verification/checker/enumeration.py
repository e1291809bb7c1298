"""Every small DAG and CPDAG, from the definitions alone: no operator, extension or completion is used.

A graph is a row of p masks. Bit b of mask a is set for a → b, and both ways for a − b.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from cpdagkit.spec import OPERATOR_TYPES, PDAG, Operator, Vertex
from cpdagkit.spec.limits import require_within, whole_number
from cpdagkit.spec.rules import implements
from cpdagkit.verification.checker import bulk
from cpdagkit.verification.checker.bulk import Integers, Rows

MOST_LABELLED = 6


class Classes(NamedTuple):
    """Class i has the CPDAG cpdags[i] and the members dags[starts[i]:starts[i + 1]]."""

    cpdags: Rows
    dags: Rows
    starts: Integers

    def members(self, i: int) -> Rows:
        return self.dags[self.starts[i] : self.starts[i + 1]]


def skeleton_rows(p: int, codes: Iterable[int]) -> Rows:
    """The undirected graphs in which bit i of the code says whether the i-th pair is adjacent."""
    bits = np.fromiter(codes, np.int64)
    rows = np.zeros((len(bits), p), np.int64)
    for i, (a, b) in enumerate(combinations(range(p), 2)):
        joined = bits >> i & 1
        rows[:, a] |= joined << b
        rows[:, b] |= joined << a
    return rows.astype(np.uint16)


@implements("markov-equivalence", "cpdag")
def classes_on(skeletons: Rows) -> Classes:
    """Group the DAGs on these skeletons by their v-structures. A CPDAG has the marks of all its members."""
    dags = bulk.acyclic_orientations(skeletons)
    words = bulk.patterns(dags)
    order = np.lexsort(words)
    dags, (low, high) = dags.take(order, axis=0), words.take(order, axis=1)
    pattern_changes = (low[1:] != low[:-1]) | (high[1:] != high[:-1])
    firsts = np.flatnonzero(np.append(True, pattern_changes))
    return Classes(np.bitwise_or.reduceat(dags, firsts), dags, np.append(firsts, len(dags)))


def cpdag_rows(p: int) -> Rows:
    """Every CPDAG on p labelled vertices."""
    return np.concatenate([classes.cpdags for classes in _all_classes(p)])


def dag_rows(p: int) -> Rows:
    """Every DAG on p labelled vertices."""
    return np.concatenate([classes.dags for classes in _all_classes(p)])


def all_cpdags(p: int) -> Iterator[PDAG]:
    return map(to_pdag, cpdag_rows(p))


def all_dags(p: int) -> Iterator[PDAG]:
    return map(to_pdag, dag_rows(p))


def edge_counts(graphs: Rows) -> Integers:
    """The number of edges of each graph."""
    counts = np.zeros(len(graphs), np.uint16)
    columns = np.ascontiguousarray(graphs.T)
    for a, b in combinations(range(len(columns)), 2):
        counts += (columns[a] >> b | columns[b] >> a) & 1
    return counts.astype(np.int64)


def keys(graphs: Rows) -> Integers:
    """Each graph of at most seven vertices as one integer."""
    p = graphs.shape[1]
    found: Integers = graphs @ (1 << p * np.arange(p))
    return found


def transposed(graphs: Rows) -> Rows:
    """Each graph with its arrows reversed."""
    bits = 1 << np.arange(graphs.shape[1], dtype=np.uint16)
    columns: Rows = bits @ (graphs[:, :, None] & bits != 0)
    return columns


def to_pdag(rows: Iterable[int], names: Sequence[Vertex] | None = None) -> PDAG:
    """The graph, whose vertices are their positions unless they are given names."""
    masks = [int(mask) for mask in rows]
    name = names or range(len(masks))
    marks = [(a, b) for a, mask in enumerate(masks) for b in range(len(masks)) if mask >> b & 1]
    return PDAG(
        name,
        [(name[a], name[b]) for a, b in marks if not masks[b] >> a & 1],
        [(name[a], name[b]) for a, b in marks if masks[b] >> a & 1 and a < b],
    )


def to_rows(graph: PDAG) -> Rows:
    """The masks of a graph, with its vertices taken by position."""
    masks = [0] * len(graph.vertices)
    for a, b in (*graph.directed, *graph.undirected, *(edge[::-1] for edge in graph.undirected)):
        masks[graph.position(a)] |= 1 << graph.position(b)
    return np.array(masks, np.uint16)


def to_operator(operator: Iterable[int], names: Sequence[Vertex] | None = None) -> Operator:
    kind, x, y, z = map(int, operator)
    positions = (x, y) if z < 0 else (x, z, y)
    return OPERATOR_TYPES[kind](*(names[v] if names else v for v in positions))


def _all_classes(p: int) -> Iterator[Classes]:
    require_within("vertices to list every labelled graph", whole_number("the vertices", p), MOST_LABELLED)
    count = 2 ** (p * (p - 1) // 2)
    for start in range(0, count, 1024):
        yield classes_on(skeleton_rows(p, range(start, min(start + 1024, count))))
