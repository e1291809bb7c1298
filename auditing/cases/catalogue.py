"""One graph of each isomorphism class, cyclic ones too, and the ways to label it."""

from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from itertools import permutations
from typing import TypeAlias

import networkx as nx
import numpy as np

from cpdagkit.auditing.cases.facts import Facts
from cpdagkit.spec import PDAG

MOST_VERTICES = 6
Labels: TypeAlias = tuple[int, ...]
_Pairs: TypeAlias = list[tuple[int, int]]


def catalogue(p: int) -> Iterable[Facts]:
    """By number of edges. The 1.5 million graphs with six vertices are not kept in memory."""
    return _kept(p) if p < MOST_VERTICES else map(Facts, _graphs(p))


def catalogue_size(p: int) -> int:
    return sum(len(codes) for _, codes in _markings(p))


@lru_cache(maxsize=1024)
def labellings(facts: Facts) -> list[Labels]:
    """One labelling for each different labelled graph that can be made of this one."""
    graph, found = facts.graph, dict[frozenset[tuple[int, int]], Labels]()
    pairs = [*graph.directed, *graph.undirected, *((b, a) for a, b in graph.undirected)]
    positions = [(graph.position(a), graph.position(b)) for a, b in pairs]
    for labels in all_labellings(len(graph.vertices)):
        found.setdefault(frozenset([(labels[a], labels[b]) for a, b in positions]), labels)
    return list(found.values())


@cache
def all_labellings(p: int) -> list[Labels]:
    return list(permutations(range(p)))


@cache
def _kept(p: int) -> list[Facts]:
    return list(map(Facts, _graphs(p)))


def _graphs(p: int) -> Iterator[PDAG]:
    for pairs, codes in _markings(p):
        for code in codes:
            marked = [(a, b, code // 3**i % 3) for i, (a, b) in enumerate(pairs)]
            arrows = [(a, b) if mark == 0 else (b, a) for a, b, mark in marked if mark < 2]
            yield PDAG(range(p), arrows, [(a, b) for a, b, mark in marked if mark == 2])


@cache
def _markings(p: int) -> list[tuple[_Pairs, list[int]]]:
    """Each unlabelled skeleton, with the ways to mark its edges that no automorphism takes to one another."""
    skeletons = [sorted((min(e), max(e)) for e in graph.edges) for graph in _atlas() if len(graph) == p]
    return [(pairs, _orbit_leaders(p, pairs)) for pairs in skeletons]


@cache
def _atlas() -> list[nx.Graph]:
    return list(nx.graph_atlas_g())


def _orbit_leaders(p: int, pairs: _Pairs) -> list[int]:
    """Digit i of a code, in base 3, says whether pairs[i] points forwards, backwards or neither way."""
    place = {pair: 3**i for i, pair in enumerate(pairs)}
    images = []
    for labels in all_labellings(p):
        moved = [(labels[a], labels[b]) for a, b in pairs]
        if all((min(pair), max(pair)) in place for pair in moved):
            marks = [(0, 1, 2) if a < b else (1, 0, 2) for a, b in moved]
            worth = [place[min(pair), max(pair)] for pair in moved]
            images.append([mark * w for three, w in zip(marks, worth, strict=True) for mark in three])
    table = np.array(images, dtype=np.int64).reshape(len(images), 3 * len(pairs)).T
    powers, rows = 3 ** np.arange(len(pairs)), 3 * np.arange(len(pairs))
    seen = bytearray(3 ** len(pairs))
    view, leaders, code = np.frombuffer(seen, dtype=np.uint8), [], 0
    while (code := seen.find(0, code)) >= 0:
        leaders.append(code)
        view[table[rows + code // powers % 3].sum(axis=0)] = 1
    return leaders
