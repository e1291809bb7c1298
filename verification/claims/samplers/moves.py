"""Every labelled CPDAG of one size, with all its candidates and where they lead."""

from functools import cache
from itertools import combinations

import numpy as np

from cpdagkit.spec.samplers import Space
from cpdagkit.verification.checker import bulk
from cpdagkit.verification.checker.bulk import Integers, Mask, Rows
from cpdagkit.verification.checker.enumeration import cpdag_rows, edge_counts
from cpdagkit.verification.checker.operators import INSERT_D, INSERT_U, PERFECT
from cpdagkit.verification.claims.batch import graph_sizes, has_flag, owners
from cpdagkit.verification.claims.oracles import Oracle

JUDGE = "compiled"
LARGEST = 5


class Moves:
    """States are numbered from the smallest up, so 0 is the empty graph and a first failure is a smallest.

    Candidate j is `operators[j]`, and leads from `source[j]` to `target[j]`, or -1 if that is no CPDAG.
    Nothing here depends on the limits of a space.
    """

    def __init__(self, p: int, oracle: Oracle = bulk) -> None:
        graphs = cpdag_rows(p)
        self.p, self.graphs = p, graphs[np.argsort(graph_sizes(graphs), kind="stable")]
        self._by_key = np.argsort(_keys(self.graphs))
        self._keys = _keys(self.graphs)[self._by_key]
        self.edges = edge_counts(self.graphs)
        marks = (self.graphs[:, :, None] >> np.arange(p) & 1).astype(np.bool_)
        self.adjacent = marks | marks.transpose(0, 2, 1)
        self.arrows = marks & ~marks.transpose(0, 2, 1)
        self.degrees = self.adjacent.sum(axis=2)
        self.operators, self.starts = oracle.candidates(self.graphs)
        self.source = owners(self.starts)
        self.kind, self.x, self.y, self.z = self.operators.T.astype(np.int64)
        self.inserts = (self.kind == INSERT_U) | (self.kind == INSERT_D)
        self.flags, results = oracle.judge(self.graphs, self.operators, self.starts)
        self.perfect, self.target = has_flag(self.flags, PERFECT), self.find(results)

    def find(self, graphs: Rows) -> Integers:
        """The number of each graph, or -1."""
        place = np.minimum(self._keys.searchsorted(_keys(graphs)), len(self._keys) - 1)
        return np.where(self._keys[place] == _keys(graphs), self._by_key[place], -1)

    def inside(self, space: Space) -> Mask:
        """Which states the space holds."""
        held = np.ones(len(self.graphs), np.bool_)
        if space.max_edges is not None:
            held &= self.edges <= space.max_edges
        if space.max_degree is not None:
            held &= self.degrees.max(axis=1) <= space.max_degree
        for a, b in _barred(space):
            held &= ~self.adjacent[:, a, b]
        return held

    def within_limits(self, space: Space, chosen: Integers) -> Mask:
        """Which of the chosen candidates meet the conditions that the space puts on insertions."""
        source, x, y = self.source[chosen], self.x[chosen], self.y[chosen]
        allowed = np.ones((self.p, self.p), np.bool_)
        for a, b in _barred(space):
            allowed[a, b] = allowed[b, a] = False
        fits = allowed[x, y]
        if space.max_edges is not None:
            fits &= self.edges[source] < space.max_edges
        if space.max_degree is not None:
            fits &= np.maximum(self.degrees[source, x], self.degrees[source, y]) < space.max_degree
        within: Mask = fits | ~self.inserts[chosen]
        return within


@cache
def moves_of(p: int) -> Moves:
    return Moves(p)


def describe(space: Space) -> str:
    """Such as `S(4, 3) with degree limit 2`."""
    p, n = space.vertices, space.max_edges
    limits = [] if space.max_degree is None else [f"degree limit {space.max_degree}"]
    if space.allowed is not None:
        limits.append(f"allowed pairs {sorted(space.allowed)}")
    return f"S({p}, {p * (p - 1) // 2 if n is None else n})" + " with " * bool(limits) + " and ".join(limits)


def _barred(space: Space) -> list[tuple[int, int]]:
    pairs = combinations(range(space.vertices), 2)
    return [] if space.allowed is None else [pair for pair in pairs if pair not in space.allowed]


def _keys(graphs: Rows) -> Integers:
    keys: Integers = graphs @ (1 << 12 * np.arange(graphs.shape[1]))
    return keys
