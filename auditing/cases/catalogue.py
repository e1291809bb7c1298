"""One graph of each isomorphism class, cyclic ones too, and the ways to label it."""

from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from itertools import permutations
from typing import TypeAlias

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from cpdagkit.auditing.cases.facts import Facts, with_edges
from cpdagkit.auditing.cases.skeletons import OnSkeleton, Skeleton
from cpdagkit.spec import PDAG

MOST_VERTICES = 6
Labels: TypeAlias = tuple[int, ...]
_Pairs: TypeAlias = list[tuple[int, int]]


def catalogue(p: int) -> Iterable[Facts]:
    """By number of edges. The 1.5 million graphs with six vertices are not kept in memory."""
    return _kept(p) if p < MOST_VERTICES else _graphs(p)


def catalogue_size(p: int) -> int:
    return sum(len(codes) for _, codes in _markings(p))


@lru_cache(maxsize=1024)
def labellings(facts: Facts) -> list[Labels]:
    """One labelling for each different labelled graph that can be made of this one."""
    graph, p = facts.graph, len(facts.graph.vertices)
    pairs = [*graph.directed, *graph.undirected, *((b, a) for a, b in graph.undirected)]
    tails, heads = (_label_table(p)[:, [graph.position(pair[end]) for pair in pairs]] for end in (0, 1))
    # A labelled graph is a number, with a bit for each ordered pair.
    _, first = np.unique((1 << tails * p + heads).sum(axis=1), return_index=True)
    return [all_labellings(p)[index] for index in sorted(first.tolist())]


@cache
def _label_table(p: int) -> NDArray[np.int64]:
    return np.array(all_labellings(p), dtype=np.int64)


@cache
def all_labellings(p: int) -> list[Labels]:
    return list(permutations(range(p)))


@cache
def _kept(p: int) -> list[Facts]:
    return list(_graphs(p))


def _graphs(p: int) -> Iterator[Facts]:
    edgeless = PDAG(range(p))
    for pairs, codes in _markings(p):
        skeleton = Skeleton(p, pairs)
        for code in codes:
            arrows, lines, rest = [], [], code
            for a, b in pairs:
                rest, mark = divmod(rest, 3)
                if mark == 2:
                    lines.append((a, b))
                else:
                    arrows.append((b, a) if mark else (a, b))
            yield OnSkeleton(with_edges(edgeless, arrows, lines), skeleton)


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
