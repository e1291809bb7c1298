"""The DAGs of a class: how many, which, and one at random.

A member directs each chain component, independently, with no cycle and no v-structure. The counting is
plain Python, so Ctrl-C is heard at once.
"""

import math
import random
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import TypeAlias, cast

import numpy as np
from numpy.typing import NDArray

from cpdagkit.fast.classes.api import complete, find_defect
from cpdagkit.fast.classes.clique_tree import CliqueTree
from cpdagkit.fast.classes.cliques import Clique, chain_components
from cpdagkit.fast.classes.orders import neighbours_of, orders, reached
from cpdagkit.spec import PDAG
from cpdagkit.spec.findings import not_a_class_error
from cpdagkit.spec.graphs import packed_edges, with_packed_edges
from cpdagkit.spec.limits import whole_number
from cpdagkit.spec.rules import implements

# What draws an order of one chain component.
Orderer: TypeAlias = Callable[[random.Random], list[int]]

# cliquepicking cannot be interrupted, and overflows the stack on a long chain of triangles.
_LARGEST_FOR_CLIQUEPICKING = 512
# It must be given every edge, while a clique tree reads only the separators, but some times slower.
_EDGES_FOR_A_SEPARATOR_VERTEX = 5

# What turns a seed into a random source. Verification puts a scripted one here, in its own context only.
SEEDED_SOURCE: ContextVar[Callable[[int | None], random.Random]] = ContextVar("source", default=random.Random)


@implements("class-size")
def class_size(cpdag: PDAG) -> int:
    """The number of DAGs in the class of a CPDAG, exactly.

    >>> class_size(PDAG("abc", undirected=[("a", "b"), ("b", "c")]))
    3
    """
    _require_class(cpdag, "count_extensions")
    return math.prod(map(component_size, chain_components(cpdag)))


@implements("members")
def members(cpdag: PDAG) -> Iterator[PDAG]:
    """The DAGs in the class of a CPDAG, one at a time, in a fixed order. The graph is checked at the call.

    The wait for each is about linear in the size of the graph, however large the class.

    >>> [dag.directed for dag in members(PDAG("ab", undirected=[("a", "b")]))]
    [(('a', 'b'),), (('b', 'a'),)]
    """
    _require_class(cpdag, "extensions")
    lines = neighbours_of(memoryview(packed_edges(cpdag)[1]).cast("i"))
    return (directed_along(cpdag, order) for order in orders(lines))


@implements("random-member")
def random_member(cpdag: PDAG, seed: int | np.random.Generator | None = None) -> PDAG:
    """One DAG in the class of a CPDAG, each with exactly the same chance. A seed fixes the draw.

    >>> path = PDAG("abc", undirected=[("a", "b"), ("b", "c")])
    >>> random_member(path, seed=1) in set(members(path))
    True
    """
    generator = random_source(seed)
    # The very object is the key, since equal graphs may list their vertices in different orders.
    orderers = _orderers(Keyed(id(cpdag), cpdag))
    return directed_along(cpdag, [v for orderer in orderers for v in orderer(generator)])


def random_source(seed: int | np.random.Generator | None) -> random.Random:
    if isinstance(seed, np.random.Generator):
        seed = int.from_bytes(seed.bytes(32))
    return SEEDED_SOURCE.get()(None if seed is None else whole_number("the seed", seed))


def _require_class(graph: PDAG, other: str) -> None:
    if defect := find_defect(graph):
        raise not_a_class_error(defect, graph, complete, other)


@dataclass(frozen=True)
class Keyed:
    """A graph that a cache knows by a key."""

    key: Hashable
    graph: PDAG = field(compare=False)


@lru_cache(maxsize=4)
def _orderers(key: Keyed) -> list[Orderer]:
    _require_class(key.graph, "random_extension")
    return list(map(orderer_of, chain_components(key.graph)))


def _is_tree(component: list[Clique]) -> bool:
    """Most components are trees, and a tree has one member for each choice of root."""
    return all(len(separator) + len(own) == 2 for separator, own in component)


def orderer_of(component: list[Clique]) -> Orderer:
    if not _is_tree(component):
        return CliqueTree(component).random_order
    edges = sorted(sorted(separator + own) for separator, own in component)
    tree = neighbours_of(v for edge in edges for v in edge)
    roots = reached(tree, min(tree), tree)
    return lambda generator: reached(tree, generator.choice(roots), tree)


@cache
def _cliquepicking() -> Callable[[list[tuple[int, int]]], int] | None:
    """Its counter, if it is installed. It is optional, because some platforms have no wheel for it."""
    try:
        import cliquepicking
    except ImportError:
        return None
    return cast(Callable[[list[tuple[int, int]]], int], cliquepicking.mec_size)


def component_size(component: list[Clique]) -> int:
    if _is_tree(component):
        return len(component) + 1
    vertices = [v for clique in component for v in clique.own]
    shared = sum(len(separator) for separator, _ in component)
    edges = sum(len(separator) * len(own) + math.comb(len(own), 2) for separator, own in component)
    suits = len(vertices) <= _LARGEST_FOR_CLIQUEPICKING and edges < _EDGES_FOR_A_SEPARATOR_VERTEX * shared
    mec_size = _cliquepicking() if suits else None
    if mec_size is None:
        return CliqueTree(component).count()
    index = {v: i for i, v in enumerate(vertices)}
    earlier: list[int] = []
    later: list[int] = []
    for separator, own in component:
        before = [index[v] for v in separator]
        for v in own:
            earlier += before
            later += [index[v]] * len(before)
            before.append(index[v])
    return int(mec_size([*zip(earlier, later, strict=True), *zip(later, earlier, strict=True)]))


def directed_along(graph: PDAG, order: Sequence[int]) -> PDAG:
    """Direct each undirected edge from its earlier end in `order` to its later one."""
    arrows, lines = (np.frombuffer(packed, np.intc).reshape(-1, 2) for packed in packed_edges(graph))
    rank = np.empty(len(graph.vertices), np.intc)
    rank[order] = np.arange(len(order))
    a, b = lines.T
    tails = np.where(rank[a] < rank[b], a, b)
    all_tails, all_heads = (
        np.concatenate([arrows[:, 0], tails]),
        np.concatenate([arrows[:, 1], a + b - tails]),
    )
    return with_packed_edges(graph, packed_in_order(all_tails, all_heads), b"")


def packed_in_order(firsts: NDArray[np.intc], seconds: NDArray[np.intc]) -> bytes:
    """These pairs of positions as a `PDAG` holds them."""
    keys = firsts.astype(np.int64) << 32 | seconds
    keys.sort()
    return np.column_stack([keys >> 32, keys & 0xFFFFFFFF]).astype(np.intc).tobytes()
