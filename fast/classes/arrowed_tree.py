"""Clique picking in a part that has arrows, as `extension-count` in spec/graphs.md describes it."""

import random
from bisect import insort
from collections.abc import Mapping, Set

from cpdagkit.fast.classes.clique_tree import CliqueTree, Separator
from cpdagkit.fast.classes.cliques import Clique
from cpdagkit.fast.classes.linear_extensions import Budget, LinearExtensions


class ArrowedTree(CliqueTree):
    """Only the openings differ. Each flower still has an extension, so no ratio divides by zero."""

    def __init__(self, cliques: list[Clique], parents: Mapping[int, Set[int]], budget: Budget) -> None:
        self._parents, self._budget = parents, budget
        self._orders: dict[int, LinearExtensions] = {}
        self._known: dict[tuple[Separator, int], int] = {}
        # For the tail of each arrow, every vertex adjacent to it.
        tails = {u for clique in cliques for v in clique.own for u in parents.get(v, ())}
        self._around: dict[int, set[int]] = {u: set() for u in tails}
        for separator, own in cliques:
            for u in tails.intersection(separator):
                self._around[u].update(own)
            for u in tails.intersection(own):
                self._around[u].update(separator, own)
        # For each opening that an arrow restricts, the number of its orders, barred ones included.
        self._all_orders: dict[tuple[Separator, int], int] = {}
        super().__init__(cliques)

    def _parents_of(self, vertices: Set[int]) -> set[int]:
        return set[int]().union(*(self._parents[v] for v in vertices if v in self._parents))

    def _openings(self, base: Separator, k: int) -> int:
        if (base, k) not in self._known:
            self._known[base, k] = self._count_openings(base, k)
        return self._known[base, k]

    def _count_openings(self, base: Separator, k: int) -> int:
        rest = self._cliques[k] - base
        parents = self._parents_of(rest) - base
        # A vertex that is adjacent to one of the flower and to all of its base is in the flower.
        if any(base <= self._around[u] for u in parents - rest):
            return 0
        if parents.isdisjoint(rest):
            return super()._openings(base, k)
        if k not in self._orders:
            self._orders[k] = LinearExtensions(self._cliques[k], self._parents, self._budget)
        orders = self._orders[k]
        prefixes = (separator - base for separator in self._barred(base, k))
        possible = [prefix for prefix in prefixes if self._parents_of(prefix) & rest <= prefix]
        # For each of the nested sets, the orders of it that begin with none of the smaller ones.
        counts: dict[int, int] = {}
        for mask in map(orders.mask, [*possible, rest]):
            spoilt = sum(n * orders.count(mask ^ first) for first, n in counts.items())
            counts[mask] = orders.count(mask) - spoilt
        self._all_orders[base, k] = orders.count(mask)
        return counts[mask]

    def _random_opening(
        self, base: Separator, k: int, rest: list[int], barred: list[Separator], generator: random.Random
    ) -> list[int]:
        if (base, k) not in self._all_orders:
            return super()._random_opening(base, k, rest, barred, generator)
        orders, tried = self._orders[k], list[int]()
        while True:
            # No barred order is tried twice, so the draw ends whatever the generator does.
            rank = generator.randrange(self._all_orders[base, k] - len(tried))
            for earlier in tried:
                rank += earlier <= rank
            order = orders.order(orders.mask(rest), rank)
            if not any(prefix.issuperset(order[: len(prefix)]) for prefix in barred):
                return order
            insort(tried, rank)
