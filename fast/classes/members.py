"""The DAGs of a class: how many, which, and one at random.

A member directs each chain component, independently, with no cycle and no v-structure. Nothing here is a
kernel, so Ctrl-C is heard at once.
"""

import math
import random
from collections.abc import Callable, Iterator, Sequence
from contextvars import ContextVar
from functools import cache
from typing import cast

import numpy as np

from cpdagkit.fast.classes.api import require_cpdag
from cpdagkit.fast.classes.clique_tree import CliqueTree
from cpdagkit.fast.classes.orders import Neighbours, components, neighbours_of, orders, reached
from cpdagkit.spec import PDAG
from cpdagkit.spec.graphs import packed_edges, with_packed_edges
from cpdagkit.spec.limits import whole_number
from cpdagkit.spec.rules import implements

# cliquepicking cannot be interrupted, and overflows the stack on a long chain of triangles.
_LARGEST_FOR_CLIQUEPICKING = 256

# What turns a seed into a random source. Verification puts a scripted one here, in its own context only.
SEEDED_SOURCE: ContextVar[Callable[[int | None], random.Random]] = ContextVar("source", default=random.Random)


@implements("class-size")
def class_size(cpdag: PDAG) -> int:
    """The number of DAGs in the class of a CPDAG, exactly.

    >>> class_size(PDAG("abc", undirected=[("a", "b"), ("b", "c")]))
    3
    """
    return math.prod(map(_component_size, components(_undirected_part(cpdag))))


@implements("members")
def members(cpdag: PDAG) -> Iterator[PDAG]:
    """The DAGs in the class of a CPDAG, one at a time, in a fixed order. The graph is checked at the call.

    The wait for each is about linear in the size of the graph, however large the class.

    >>> [dag.directed for dag in members(PDAG("ab", undirected=[("a", "b")]))]
    [(('a', 'b'),), (('b', 'a'),)]
    """
    return (_directed_along(cpdag, order) for order in orders(_undirected_part(cpdag)))


@implements("random-member")
def random_member(cpdag: PDAG, seed: int | None = None) -> PDAG:
    """One DAG in the class of a CPDAG, each with exactly the same chance. A seed fixes the draw.

    >>> path = PDAG("abc", undirected=[("a", "b"), ("b", "c")])
    >>> random_member(path, seed=1) in set(members(path))
    True
    """
    generator = SEEDED_SOURCE.get()(None if seed is None else whole_number("the seed", seed))
    parts = components(_undirected_part(cpdag))
    return _directed_along(cpdag, [v for part in parts for v in _random_order(part, generator)])


def _undirected_part(cpdag: PDAG) -> Neighbours:
    require_cpdag(cpdag)
    return neighbours_of(memoryview(packed_edges(cpdag)[1]).cast("i"))


def _is_tree(component: Neighbours) -> bool:
    """Most components are trees, and a tree has one member for each choice of root."""
    return sum(map(len, component.values())) == 2 * (len(component) - 1)


def _random_order(component: Neighbours, generator: random.Random) -> list[int]:
    if _is_tree(component):
        return reached(component, generator.choice(list(component)), component)
    return CliqueTree(component).random_order(generator)


@cache
def _cliquepicking() -> Callable[[list[tuple[int, int]]], int] | None:
    """Its counter, if it is installed. It is optional, because some platforms have no wheel for it."""
    try:
        import cliquepicking
    except ImportError:
        return None
    return cast(Callable[[list[tuple[int, int]]], int], cliquepicking.mec_size)


def _component_size(component: Neighbours) -> int:
    if _is_tree(component):
        return len(component)
    mec_size = _cliquepicking() if len(component) <= _LARGEST_FOR_CLIQUEPICKING else None
    if mec_size is None:
        return CliqueTree(component).count()
    index = {v: i for i, v in enumerate(component)}
    return int(mec_size([(index[v], index[w]) for v in component for w in component[v]]))


def _directed_along(cpdag: PDAG, order: Sequence[int]) -> PDAG:
    """Direct each undirected edge from its earlier end in `order` to its later one."""
    arrows, lines = (np.frombuffer(packed, np.intc).reshape(-1, 2) for packed in packed_edges(cpdag))
    p = max(len(cpdag.vertices), 1)
    rank = np.empty(p, np.intc)
    rank[order] = np.arange(len(order))
    forwards = rank[lines[:, :1]] < rank[lines[:, 1:]]
    edges = np.concatenate([arrows, np.where(forwards, lines, lines[:, ::-1])])
    by_position = np.argsort(edges[:, 0].astype(np.int64) * p + edges[:, 1])
    return with_packed_edges(cpdag, edges[by_position].tobytes(), b"")
