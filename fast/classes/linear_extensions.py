"""The orders of a clique that follow its arrows: the linear extensions of a partial order.

Sets of vertices are masks. A set is split into pieces with no arrow between them, or into pieces that come
one after another. Only where neither can be done is each first vertex tried, which may take exponential time.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from itertools import islice

from cpdagkit.spec import LimitError

# The sizes of all the sets that one count may split. It lasts a few seconds.
COUNTING_BUDGET = 4_000_000

_SIDE_BY_SIDE, _IN_TURN, _BY_FIRST = range(3)


class Budget:
    def __init__(self) -> None:
        self._left = COUNTING_BUDGET

    def spend(self, steps: int) -> None:
        self._left -= steps
        if self._left < 0:
            raise LimitError(
                f"counting these extensions exactly takes more than the budget of {COUNTING_BUDGET:,} steps, "
                "because many arrows tangle with undirected edges among vertices that are all adjacent. "
                "A uniform draw needs that count too, but they can still be listed"
            )


class LinearExtensions:
    """Counts and numbers the orders of any subset of a clique, whose arrows must be transitive."""

    def __init__(self, clique: Set[int], parents: Mapping[int, Set[int]], budget: Budget) -> None:
        self._vertices, self._budget = sorted(clique), budget
        self._index = {v: i for i, v in enumerate(self._vertices)}
        self._before, self._after = [0] * len(clique), [0] * len(clique)
        for v in parents.keys() & clique:
            for u in parents[v] & clique:
                self._before[self._index[v]] |= 1 << self._index[u]
                self._after[self._index[u]] |= 1 << self._index[v]
        self._twins = self._chain_twins()
        self._related = [before | after for before, after in zip(self._before, self._after, strict=True)]
        self._unrelated = [~related for related in self._related]
        self._counts = dict.fromkeys([0, *(1 << i for i in range(len(clique)))], 1)

    def mask(self, vertices: Iterable[int]) -> int:
        return sum(1 << self._index[v] for v in vertices)

    def count(self, mask: int) -> int:
        self._budget.spend(1 + len(self._twins))
        swaps = math.prod(math.factorial((twins & mask).bit_count()) for twins in self._twins)
        return swaps * self._chained_count(mask)

    def order(self, mask: int, rank: int) -> list[int]:
        """The order with this rank, which is below `count(mask)`. That count must have been asked for."""
        swapped: dict[int, int] = {}
        for twins in self._twins:
            members = list(_members(twins & mask))
            rank, own = divmod(rank, math.factorial(len(members)))
            swapped.update(
                zip(members, _arrangement(members, math.factorial(len(members)), own), strict=True)
            )
        return [self._vertices[swapped.get(i, i)] for i in self._chained_order(mask, rank)]

    def _chain_twins(self) -> list[int]:
        """Vertices with the same parents and children can swap places, so fix their order. Returns them."""
        groups: dict[tuple[int, int], int] = {}
        for i, key in enumerate(zip(self._before, self._after, strict=True)):
            groups[key] = groups.get(key, 0) | 1 << i
        for twins in groups.values():
            for i in _members(twins):
                self._before[i] |= twins & ((1 << i) - 1)
                self._after[i] |= twins & -(2 << i)
        return [twins for twins in groups.values() if twins.bit_count() > 1]

    def _split(self, mask: int) -> tuple[int, list[int]]:
        if len(pieces := _connected(mask, self._related)) > 1:
            return _SIDE_BY_SIDE, pieces
        if len(pieces := _connected(mask, self._unrelated)) > 1:
            return _IN_TURN, sorted(pieces, key=lambda piece: self._before[piece.bit_length() - 1] & mask)
        return _BY_FIRST, [mask ^ 1 << i for i in _members(mask) if not self._before[i] & mask]

    def _chained_count(self, whole: int) -> int:
        counts, waiting = self._counts, [whole]
        splits: dict[int, tuple[int, list[int]]] = {}
        while waiting:
            mask = waiting.pop()
            if mask in splits:
                how, pieces = splits.pop(mask)
                ways = [counts[piece] for piece in pieces]
                counts[mask] = sum(ways) if how == _BY_FIRST else math.prod(ways)
                if how == _SIDE_BY_SIDE:
                    counts[mask] *= _interleavings(pieces)
            elif mask not in counts:
                self._budget.spend(mask.bit_count())
                splits[mask] = self._split(mask)
                waiting += [mask, *splits[mask][1]]
        return counts[whole]

    def _chained_order(self, whole: int, rank: int) -> list[int]:
        order = [0] * whole.bit_count()
        # Each set that is still to be ordered, its rank, and the places in the order that it fills.
        waiting = [(whole, rank, list(range(len(order))))]
        while waiting:
            mask, rank, places = waiting.pop()
            if len(places) == 1:
                order[places[0]] = mask.bit_length() - 1
                continue
            how, pieces = self._split(mask)
            if how == _BY_FIRST:
                while rank >= self._counts[pieces[-1]]:
                    rank -= self._counts[pieces.pop()]
                order[places[0]] = (mask ^ pieces[-1]).bit_length() - 1
                waiting.append((pieces[-1], rank, places[1:]))
                continue
            if how == _SIDE_BY_SIDE:
                rank, own = divmod(rank, _interleavings(pieces))
                places = _dealt(places, pieces, own)
            free = iter(places)
            for piece in pieces:
                rank, own = divmod(rank, self._counts[piece])
                waiting.append((piece, own, list(islice(free, piece.bit_count()))))
        return order


def _members(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def _connected(mask: int, links: Sequence[int]) -> list[int]:
    pieces = []
    while mask:
        piece = frontier = mask & -mask
        mask ^= piece
        while frontier and mask:
            last = frontier.bit_length() - 1
            found = links[last] & mask
            frontier ^= found | 1 << last
            piece |= found
            mask ^= found
        pieces.append(piece)
    return pieces


def _interleavings(pieces: Sequence[int]) -> int:
    sizes = [piece.bit_count() for piece in pieces]
    return math.factorial(sum(sizes)) // math.prod(map(math.factorial, sizes))


def _dealt(places: Sequence[int], pieces: Sequence[int], rank: int) -> list[int]:
    """The places of the first piece, then those of the second and so on, in the interleaving of this rank."""
    owners = [k for k, piece in enumerate(pieces) for _ in range(piece.bit_count())]
    owners = _arrangement(owners, _interleavings(pieces), rank)
    return [place for _, place in sorted(zip(owners, places, strict=True))]


def _arrangement(items: Sequence[int], ways: int, rank: int) -> list[int]:
    """Of the `ways` to arrange some sorted items, which may repeat, the one at this place in a dictionary."""
    left, arranged = list(items), []
    while left:
        item = left[rank * len(left) // ways]
        start, stop = bisect_left(left, item), bisect_right(left, item)
        rank -= ways * start // len(left)
        ways = ways * (stop - start) // len(left)
        arranged.append(left.pop(start))
    return arranged
