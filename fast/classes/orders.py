"""Listing the members of a chordal graph, by maximum cardinality search with backtracking.

Directing the edges along such a search makes no v-structure, and every member arises so. Two choices for the
next vertex lead to different members exactly when the other tied vertices connect them. The method is that of
Wienöbst, Luttermann, Bannach and Liśkiewicz, "Efficient enumeration of Markov equivalent DAGs" (2023).
In a part with arrows it is the same, but no vertex is taken before its parents.
"""

from collections.abc import Container, Iterable, Iterator, Mapping, Set
from typing import TypeAlias

Neighbours: TypeAlias = dict[int, list[int]]


def neighbours_of(ends: Iterable[int]) -> Neighbours:
    """The graph whose edges are consecutive pairs of `ends`."""
    graph: Neighbours = {}
    stream = iter(ends)
    for a, b in zip(stream, stream, strict=True):
        graph.setdefault(a, []).append(b)
        graph.setdefault(b, []).append(a)
    return graph


def orders(graph: Neighbours, parents: Mapping[int, Set[int]] | None = None) -> Iterator[list[int]]:
    """One order of the vertices for each member that has these parents. The list is reused for the next."""
    search = _SearchAfterParents(graph, parents) if parents else _Search(graph)
    # For each visited vertex, those still to be tried in its place. None until they are first needed.
    untried: list[list[int] | None] = []
    while True:
        while len(search.order) < len(graph):
            search.visit(search.take_best())
            untried.append(None)
        yield search.order
        rivals: list[int] | None = []
        while not rivals:
            if not untried:
                return
            v, rivals = search.retreat(), untried.pop()
            if rivals is None:
                rivals = reached(graph, v, search.tied_with(v))[:0:-1]
        search.visit(rivals.pop())
        untried.append(rivals)


class _Search:
    """The unvisited vertices, grouped by their number of visited neighbours."""

    def __init__(self, graph: Neighbours) -> None:
        self.order: list[int] = []
        self._graph = graph
        self._score = dict.fromkeys(graph, 0)
        self._visited: set[int] = set()
        # Dictionaries, because their order is fixed and that of sets is not promised.
        self._groups: list[dict[int, None]] = [dict.fromkeys(reversed(graph))]
        self._groups += [{} for _ in range(max(map(len, graph.values()), default=0) + 1)]
        self._best = 0

    def take_best(self) -> int:
        while not self._groups[self._best]:
            self._best -= 1
        return self._groups[self._best].popitem()[0]

    def tied_with(self, v: int) -> dict[int, None]:
        return self._groups[self._score[v]]

    def visit(self, v: int) -> None:
        self.tied_with(v).pop(v, None)
        self._visited.add(v)
        self.order.append(v)
        self._rescore_around(v, 1)
        self._best = self._score[v] + 1

    def retreat(self) -> int:
        v = self.order.pop()
        self._rescore_around(v, -1)
        self._visited.remove(v)
        self.tied_with(v)[v] = None
        return v

    def _rescore_around(self, v: int, change: int) -> None:
        score, groups = self._score, self._groups
        for w in self._graph[v]:
            if w not in self._visited:
                del groups[score[w]][w]
                score[w] += change
                groups[score[w]][w] = None


class _SearchAfterParents(_Search):
    """A vertex is in no group while it waits for a parent. That parent is adjacent to all that it is."""

    def __init__(self, graph: Neighbours, parents: Mapping[int, Set[int]]) -> None:
        super().__init__(graph)
        self._parents = parents
        self._waiting = {v: len(parents.get(v, ())) for v in graph}
        for v in parents:
            del self._groups[0][v]

    def _rescore_around(self, v: int, change: int) -> None:
        for w in self._graph[v]:
            if w not in self._visited:
                self.tied_with(w).pop(w, None)
                self._score[w] += change
                if v in self._parents.get(w, ()):
                    self._waiting[w] -= change
                if not self._waiting[w]:
                    self.tied_with(w)[w] = None


def reached(graph: Neighbours, start: int, within: Container[int]) -> list[int]:
    found, seen = [start], {start}
    for v in found:
        for w in graph[v]:
            if w in within and w not in seen:
                seen.add(w)
                found.append(w)
    return found
