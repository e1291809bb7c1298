"""A smallest set of demanded arrows that no extension has together: a shortest cycle, as `conflict` says."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import count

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

    def cycle_through(self, start: Vertex, shorter_than: int | None) -> list[Edge]:
        """The fewest arrows that make `start` its own descendant, or none if that takes too many."""
        cause: dict[Vertex, Edge] = {}
        unforced: dict[Vertex, frozenset[Vertex]] = {}
        level = [start]
        for length in count(1):
            if not level or length == shorter_than:
                break
            arrows = [(a, b) for a in level for b in self._demanded.get(a, ())]
            level = []
            for arrow in arrows:
                level += self._descend(self._forced_heads(arrow, unforced), arrow, cause)
                if start in cause:
                    return _traced(cause, start)
        return []

    def _forced_heads(self, arrow: Edge, unforced: dict[Vertex, frozenset[Vertex]]) -> Iterator[Vertex]:
        """The heads of the arrow, and of those that Meek's rule 1 newly draws from it."""
        arrows = [arrow]
        for a, b in arrows:
            yield b
            left = unforced.get(b, self._graph.neighbours(b))
            if forced := left - self._around(a):
                unforced[b] = left - forced
                arrows += [(b, c) for c in sorted(forced, key=self._graph.position)]

    def _descend(self, heads: Iterable[Vertex], arrow: Edge, cause: dict[Vertex, Edge]) -> list[Vertex]:
        """The vertices first reached from these heads. The graph's own arrows cost nothing."""
        reached, waiting = [], list(heads)
        while waiting:
            if (v := waiting.pop()) not in cause:
                cause[v] = arrow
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
