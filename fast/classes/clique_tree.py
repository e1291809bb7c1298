"""Counting and drawing the members of a connected chordal graph, without recursion and in exact arithmetic.

This is clique picking (Wienöbst, Bannach and Liśkiewicz, 2021), which `random-member` in spec/classes.md
describes. The cliquepicking package draws members too, but takes no seed.
"""

import math
import random
from bisect import bisect_right
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate

from cpdagkit.fast.classes.cliques import Clique

Separator = frozenset[int]


@dataclass
class _Flower:
    """What is left to direct once `base` comes first: cliques that stay joined when it is taken away.

    `chance[k]` is the share of the flower's members that begin with any one given order of clique k.
    """

    base: Separator
    chance: dict[int, Fraction]
    # Kept for draws: the running total of the cliques' tickets, and each clique's vertices and barred starts.
    tickets: list[int] | None = None
    starts: dict[int, tuple[list[int], list[Separator]]] = field(default_factory=dict)


class CliqueTree:
    """The maximal cliques, numbered from the root down, and the flower on each side of each separator."""

    def __init__(self, cliques: list[Clique]) -> None:
        self._cliques: list[set[int]] = []
        self._links: list[dict[Separator, list[int]]] = []
        # The separators on the way down from the root that lie inside each clique. They are nested.
        self._inherited: list[list[Separator]] = []
        self._grow(cliques)
        self._flowers: dict[tuple[Separator, int], _Flower] = {}
        sides = [(base, k) for k, links in enumerate(self._links) for base in links]
        for base, k in sorted(sides, key=lambda side: -len(side[0])):
            if (base, k) not in self._flowers:
                flower = self._flower(base, k)
                self._flowers.update({(base, petal): flower for petal in flower.chance})
        self._whole = self._flower(frozenset(), 0)

    def count(self) -> int:
        """The number of members: one over the chance of any one of them."""
        chances = [flower.chance[k] for flower, k in self._picks(lambda flower: min(flower.chance))]
        return math.prod(c.denominator for c in chances) // math.prod(c.numerator for c in chances)

    def random_order(self, generator: random.Random) -> list[int]:
        """An order of the vertices along which the edges form a uniformly random member."""
        order: list[int] = []
        for flower, k in self._picks(lambda flower: self._random_clique(flower, generator)):
            if k not in flower.starts:
                prefixes = [prefix - flower.base for prefix in self._barred(flower.base, k)]
                flower.starts[k] = sorted(self._cliques[k] - flower.base), prefixes
            rest, barred = flower.starts[k]
            order += self._random_opening(flower.base, k, rest, barred, generator) if len(rest) > 1 else rest
        return order

    def _random_opening(
        self, base: Separator, k: int, rest: list[int], barred: list[Separator], generator: random.Random
    ) -> list[int]:
        """One of the orders that `_openings` counts. `rest` is clique k without the base."""
        rest = rest.copy()
        generator.shuffle(rest)
        while any(prefix.issuperset(rest[: len(prefix)]) for prefix in barred):
            generator.shuffle(rest)
        return rest

    def _grow(self, cliques: list[Clique]) -> None:
        home: dict[int, int] = {}
        for k, (separator, own) in enumerate(cliques):
            self._attach(frozenset(separator), max(map(home.__getitem__, separator), default=None))
            self._cliques[k].update(own)
            home.update(dict.fromkeys(own, k))

    def _attach(self, separator: Separator, parent: int | None) -> None:
        if parent is None:
            self._links.append({})
            self._inherited.append([])
        else:
            self._links[parent].setdefault(separator, []).append(len(self._cliques))
            self._links.append({separator: [parent]})
            self._inherited.append([*(s for s in self._inherited[parent] if s < separator), separator])
        self._cliques.append(set(separator))

    def _outwards(self, base: Separator, start: int) -> Iterator[tuple[int, Separator, int]]:
        """The links of a flower, each after the one that leads to it from `start`."""
        found, seen = [start], {start}
        for near in found:
            for separator, cliques in self._links[near].items():
                for far in cliques if base < separator else ():
                    if far not in seen:
                        seen.add(far)
                        found.append(far)
                        yield near, separator, far

    def _flower(self, base: Separator, start: int) -> _Flower:
        """Needs the flowers of all larger separators."""
        if not any(map(base.__lt__, self._links[start])):
            return _Flower(base, {start: Fraction(1, self._openings(base, start))})
        relative = {start: Fraction(1)}
        for near, separator, far in self._outwards(base, start):
            here, there = self._flowers[separator, near], self._flowers[separator, far]
            relative[far] = relative[near] * there.chance[far] / here.chance[near]
        total = sum(self._openings(base, k) * share for k, share in relative.items())
        return _Flower(base, {k: share / total for k, share in relative.items()})

    def _barred(self, base: Separator, k: int) -> list[Separator]:
        """A member that can begin with one of these is counted at a clique nearer the root."""
        return [separator for separator in self._inherited[k] if base < separator]

    def _openings(self, base: Separator, k: int) -> int:
        known = len(base)
        sizes = [len(separator) - known for separator in self._barred(base, k)]
        return _orders_avoiding((*sizes, len(self._cliques[k]) - known))

    def _random_clique(self, flower: _Flower, generator: random.Random) -> int:
        if flower.tickets is None:
            scale = math.lcm(*(chance.denominator for chance in flower.chance.values()))
            flower.tickets = list(
                accumulate(
                    self._openings(flower.base, k) * chance.numerator * (scale // chance.denominator)
                    for k, chance in flower.chance.items()
                )
            )
        return list(flower.chance)[bisect_right(flower.tickets, generator.randrange(flower.tickets[-1]))]

    def _picks(self, choose: Callable[[_Flower], int]) -> Iterator[tuple[_Flower, int]]:
        """Choose a first clique, and then likewise in each flower that it leaves, nearest first."""
        waiting = [self._whole]
        while waiting:
            flower = waiting.pop()
            first = choose(flower)
            yield flower, first
            if len(flower.chance) == 1:
                continue
            left: list[_Flower] = []
            covered: set[int] = set()
            for _, separator, far in self._outwards(flower.base, first):
                if far not in covered:
                    left.append(self._flowers[separator, far])
                    covered.update(left[-1].chance)
            waiting += reversed(left)


@lru_cache(maxsize=4096)
def _orders_avoiding(sizes: tuple[int, ...]) -> int:
    """For nested sets of these sizes, the orders of the last that begin with none of the others."""
    counts: list[int] = []
    for size in sizes:
        spoilt = sum(math.factorial(size - first) * n for first, n in zip(sizes, counts, strict=False))
        counts.append(math.factorial(size) - spoilt)
    return counts[-1]
