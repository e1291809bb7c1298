"""A smallest set of demanded arrows that no extension has together: a shortest cycle, as `conflict` says."""

from collections.abc import Iterable, Sequence
from functools import cache

from cpdagkit.fast.graphs.parts import inner_arrows
from cpdagkit.spec.graphs import PDAG, Edge, Vertex
from cpdagkit.spec.rules import implements


@implements("conflict")
def smallest_conflict(oriented: PDAG, demanded: Iterable[Edge], refused: Sequence[Edge]) -> list[Edge]:
    """Every arrow lies on an edge, and some extension has all those that are not `refused`."""
    for a, b in refused:
        if b in oriented.parents(a):
            return [(a, b)]
    search = _Search(oriented, demanded)
    best: list[Edge] = []
    # Each conflict has a refused arrow. An undirected edge can go either way, so none has fewer than two.
    for start in dict.fromkeys(tail for tail, _ in refused):
        best = search.cycle_through(start, shorter_than=len(best) or None) or best
        if len(best) == 2:
            break
    return best


class _Search:
    """Breadth first, by the number of demanded arrows that it takes to make a vertex a descendant."""

    def __init__(self, oriented: PDAG, demanded: Iterable[Edge]) -> None:
        self._graph = oriented
        self._demanded = _by_tail((a, b) for a, b in demanded if b in oriented.neighbours(a))
        names = oriented.vertices
        self._given = _by_tail((names[a], names[b]) for a, b in inner_arrows(oriented).tolist())
        self._around = cache(
            lambda v: oriented.neighbours(v) | oriented.parents(v) | oriented.children(v) | {v}
        )
        self._exits = cache(self._find_exits)
        # Of the search under way: the demanded arrow that reached each vertex, and what rule 1 has directed.
        self._cause: dict[Vertex, Edge] = {}
        self._unforced: dict[Vertex, set[Vertex]] = {}

    def cycle_through(self, start: Vertex, shorter_than: int | None) -> list[Edge]:
        """The fewest arrows that make `start` its own descendant, or none if that takes too many."""
        self._cause, self._unforced = {}, {}
        level, length = [start], 1
        while level and length != shorter_than:
            tails, level = level, []
            for a in tails:
                level += self._reach_from(a)
                if start in self._cause:
                    return _traced(self._cause, start)
            length += 1
        return []

    def _reach_from(self, a: Vertex) -> list[Vertex]:
        """The vertices that the demanded arrows out of a are the first to lead to."""
        reached: list[Vertex] = []
        for b in self._demanded.get(a, ()):
            if b not in self._cause:
                reached += self._descend([b], (a, b))
        for c, b in self._exits(a).items():
            if c in self._unforced_at(b):
                self._unforced[b].remove(c)
                reached += self._descend(self._forced_heads(b, c), (a, b))
        return reached

    def _find_exits(self, a: Vertex) -> dict[Vertex, Vertex]:
        """Each c for which a demanded a → b forces b → c. One b is enough, as the paths go on alike."""
        exits: dict[Vertex, Vertex] = {}
        for b in self._demanded.get(a, ()):
            forced = self._graph.neighbours(b) - self._around(a)
            exits.update(dict.fromkeys(sorted(forced, key=self._graph.position), b))
        return exits

    def _unforced_at(self, b: Vertex) -> set[Vertex]:
        if b not in self._unforced:
            self._unforced[b] = set(self._graph.neighbours(b))
        return self._unforced[b]

    def _forced_heads(self, tail: Vertex, head: Vertex) -> list[Vertex]:
        """The heads of an arrow, and of those that Meek's rule 1 newly draws from it."""
        arrows = [(tail, head)]
        for a, b in arrows:
            forced = self._unforced_at(b) - self._around(a)
            self._unforced[b] -= forced
            arrows += [(b, c) for c in sorted(forced, key=self._graph.position)]
        return [b for _, b in arrows]

    def _descend(self, waiting: list[Vertex], arrow: Edge) -> list[Vertex]:
        """The vertices first reached from these. The graph's own arrows cost nothing."""
        reached = []
        while waiting:
            if (v := waiting.pop()) not in self._cause:
                self._cause[v] = arrow
                reached.append(v)
                waiting += self._given.get(v, ())
        return reached


def _by_tail(arrows: Iterable[Edge]) -> dict[Vertex, list[Vertex]]:
    heads: dict[Vertex, list[Vertex]] = {}
    for a, b in arrows:
        heads.setdefault(a, []).append(b)
    return heads


def _traced(cause: dict[Vertex, Edge], start: Vertex) -> list[Edge]:
    cycle = [cause[start]]
    while cycle[-1][0] != start:
        cycle.append(cause[cycle[-1][0]])
    return cycle
