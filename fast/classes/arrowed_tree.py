"""Clique picking in a part that has arrows, as `extension-count` in spec/graphs.md describes it."""

import random
from bisect import insort
from collections.abc import Mapping, Set

from cpdagkit.fast.classes.clique_tree import CliqueTree, Separator
from cpdagkit.fast.classes.cliques import Clique
from cpdagkit.fast.classes.linear_extensions import Budget, LinearExtensions


class ArrowedTree(CliqueTree):
    """Only the openings differ. A maximal clique or a separator holds all the parents of its vertices."""

    def __init__(self, cliques: list[Clique], parents: Mapping[int, Set[int]], budget: Budget) -> None:
        self._parents, self._budget = parents, budget
        self._orders: dict[int, LinearExtensions] = {}
        self._known: dict[tuple[Separator, int], int] = {}
        # For each opening that an arrow restricts, the number of its orders, barred ones included.
        self._all_orders: dict[tuple[Separator, int], int] = {}
        super().__init__(cliques)

    def _openings(self, base: Separator, k: int) -> int:
        if (base, k) not in self._known:
            self._known[base, k] = self._count_openings(base, k)
        return self._known[base, k]

    def _count_openings(self, base: Separator, k: int) -> int:
        rest = self._cliques[k] - base
        if all(rest.isdisjoint(self._parents.get(v, ())) for v in rest):
            return super()._openings(base, k)
        if k not in self._orders:
            self._orders[k] = LinearExtensions(self._cliques[k], self._parents, self._budget)
        orders = self._orders[k]
        prefixes = (separator - base for separator in self._barred(base, k))
        # For each of the nested sets, the orders of it that begin with none of the smaller ones.
        counts: dict[int, int] = {}
        for mask in map(orders.mask, [*prefixes, rest]):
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
