"""The consistent extensions of any graph: how many, which, and one at random.

They belong to the chapter on graphs, and lie here because a part with no arrow is a class.
"""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cpdagkit.fast.classes.arrowed_tree import ArrowedTree
from cpdagkit.fast.classes.cliques import Clique, chain_components
from cpdagkit.fast.classes.linear_extensions import Budget
from cpdagkit.fast.classes.members import (
    Keyed,
    Orderer,
    component_size,
    directed_along,
    orderer_of,
    packed_in_order,
    random_source,
)
from cpdagkit.fast.classes.orders import neighbours_of, orders
from cpdagkit.fast.graphs.api import orient
from cpdagkit.fast.graphs.parts import inner_arrows
from cpdagkit.spec import PDAG
from cpdagkit.spec.graphs import packed_edges, require_graph, with_packed_edges
from cpdagkit.spec.rules import implements


@implements("extensions")
def extensions(graph: PDAG) -> Iterator[PDAG]:
    """The consistent extensions, one at a time, in a fixed order. The graph is checked at the call.

    The wait for each is about linear in the size of the graph, however many there are.

    >>> [dag.directed for dag in extensions(PDAG("ab", undirected=[("a", "b")]))]
    [(('a', 'b'),), (('b', 'a'),)]
    """
    oriented, skeleton, parents = _parts(graph)
    lines = neighbours_of(memoryview(packed_edges(skeleton)[1]).cast("i"))
    return (directed_along(oriented, order) for order in orders(lines, parents))


@implements("extension-count")
def count_extensions(graph: PDAG) -> int:
    """The number of consistent extensions, exactly. Past `COUNTING_BUDGET` it raises a `LimitError`.

    >>> count_extensions(PDAG(directed=[("a", "b")], undirected=[("b", "c"), ("a", "c")]))
    3
    """
    trees, classes = _trees_and_classes(_parts(graph))
    return math.prod(tree.count() for tree in trees) * math.prod(map(component_size, classes))


@implements("random-extension")
def random_extension(graph: PDAG, seed: int | np.random.Generator | None = None) -> PDAG:
    """One consistent extension, each with exactly the same chance. A seed fixes the draw.

    >>> graph = PDAG(directed=[("a", "b")], undirected=[("b", "c"), ("a", "c")])
    >>> random_extension(graph, seed=1) in set(extensions(graph))
    True
    """
    generator = random_source(seed)
    # Names play no part, so a graph that is oriented again for each draw is still prepared only once.
    oriented, orderers = _prepared(Keyed(packed_edges(require_graph(graph)), graph))
    order = [v for orderer in orderers for v in orderer(generator)]
    return directed_along(with_packed_edges(graph, *packed_edges(oriented)), order)


class _Parts(NamedTuple):
    oriented: PDAG
    skeleton: PDAG  # the edges inside the parts, all undirected
    parents: dict[int, set[int]]  # by position, inside the parts


def _parts(graph: PDAG) -> _Parts:
    oriented = orient(graph)
    lines, arrows = packed_edges(oriented)[1], inner_arrows(oriented)
    if len(arrows):
        ends = np.concatenate([np.frombuffer(lines, np.intc).reshape(-1, 2), np.sort(arrows)])
        lines = packed_in_order(ends[:, 0], ends[:, 1])
    parents: dict[int, set[int]] = {}
    for tail, head in zip(*arrows.T.tolist(), strict=True):
        parents.setdefault(head, set()).add(tail)
    return _Parts(oriented, with_packed_edges(graph, b"", lines), parents)


def _trees_and_classes(parts: _Parts) -> tuple[list[ArrowedTree], list[list[Clique]]]:
    """The parts that have an arrow, counted under one budget, and the cliques of the others."""
    trees, classes, budget = [], [], Budget()
    for component in chain_components(parts.skeleton):
        if parts.parents and any(v in parts.parents for clique in component for v in clique.own):
            trees.append(ArrowedTree(component, parts.parents, budget))
        else:
            classes.append(component)
    return trees, classes


@lru_cache(maxsize=4)
def _prepared(key: Keyed) -> tuple[PDAG, list[Orderer]]:
    parts = _parts(key.graph)
    trees, classes = _trees_and_classes(parts)
    return parts.oriented, [*(tree.random_order for tree in trees), *map(orderer_of, classes)]
