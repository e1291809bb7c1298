"""Independent draws from a space of CPDAGs, on every core."""

import math
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cpdagkit.fast.runtime.dice import new_dice
from cpdagkit.fast.samplers.attempt import WORK, Draft, Law
from cpdagkit.fast.samplers.attempts import replay, search
from cpdagkit.fast.samplers.chain import require_space
from cpdagkit.fast.samplers.layers import Reals, prepare
from cpdagkit.spec.errors import FormatError
from cpdagkit.spec.graphs import PDAG, with_packed_edges
from cpdagkit.spec.rules import implements
from cpdagkit.spec.samplers import STATISTICS, Space
from cpdagkit.support.cores import usable_cores
from cpdagkit.support.jit import interruptibly

# Work is counted, not timed, so that nothing depends on the machine. A core does about this much a second.
WORK_A_SECOND = 10**8
_TRIAL_DRAWS, _TRIAL_SEED = 4, 0
_LEAST_WORK, _WORTH_A_THREAD, _MOST_WORK = 20_000, 100_000, 3_000_000
_ENDLESS = 2**62


class Trial(NamedTuple):
    """The tables of a space, and what its first few draws cost on average."""

    law: Law
    log_odds: float
    attempts: float
    work: float


@lru_cache(maxsize=4)
def trial(space: Space, budget: int) -> Trial | None:
    """None if this much work gives no draw. The answer does not depend on the caller's seed."""
    require_space(space)
    prepared = prepare(space)
    if prepared is None:
        return None
    bench = Bench(prepared.law)
    numbers, _ = interruptibly(bench.search, _TRIAL_SEED, 0, _ENDLESS, _TRIAL_DRAWS, budget)
    if not len(numbers):
        return None
    return Trial(*prepared, bench.reached / len(numbers), int(bench.draft.counters[WORK]) / len(numbers))


class Bench:
    """The memory in which one thread makes attempts."""

    def __init__(self, law: Law) -> None:
        p, n = law.size, law.most_edges
        self._law, self.reached = law, 0
        self.draft = Draft(np.zeros(2, np.int64), np.zeros(n + p, np.int32), *np.zeros((6, p + 1), np.int32))
        self._sets = np.zeros(min(p, n) * ((p + 63) // 64), np.int64)

    def search(
        self, seed: int, first: int, stop: int, wanted: int = _ENDLESS, budget: int = _ENDLESS
    ) -> tuple[NDArray[np.int64], Reals]:
        """The number and the statistics of each attempt that is kept."""
        room = min(stop - first, wanted)
        numbers, rows = np.empty(room, np.int64), np.empty((room, len(STATISTICS)))
        memory = self.draft, self._sets, new_dice(0)
        self.reached, kept = search(
            self._law, *memory, seed, (first, stop), (room, budget), numbers, rows.reshape(-1)
        )
        return numbers[:kept], rows[:kept]

    def graph(self, seed: int, number: int, names: PDAG) -> PDAG:
        p, keys = max(self._law.size, 1), np.empty(self._law.most_edges, np.int64)
        keys = np.sort(keys[: replay(self._law, self.draft, new_dice(0), seed, number, keys)])
        ends = np.empty((len(keys), 2), np.intc)
        ends[:, 0], ends[:, 1] = keys // p % p, keys % p
        arrows = keys.searchsorted(p * p)
        return with_packed_edges(names, ends[:arrows].tobytes(), ends[arrows:].tobytes())


@implements("independent-draws")
class Draws:
    """The attempts that are kept, in order, with the controls of a chain: its state is the next draw.

    `attempts` counts up to the last draw that was taken. It is all that the future depends on.
    """

    attempts: int
    # The draws that have been found and not yet taken: the numbers of their attempts, and their statistics.
    _numbers: NDArray[np.int64]
    _rows: Reals

    def __init__(self, tried: Trial, seed: int, names: PDAG) -> None:
        self.trial, self._names = tried, names
        self._seed = (seed + 2**63) % 2**64 - 2**63
        self._benches = [Bench(tried.law) for _ in range(usable_cores())]
        self._begin(0)

    def gather(self, count: int, should_stop: Callable[[], bool] = lambda: False) -> int:
        """Search until `count` draws are waiting, or until told to stop. Returns how many of them are."""
        while len(self._numbers) < count and not should_stop():
            self._search(count - len(self._numbers))
        return min(len(self._numbers), count)

    def warm_up(self, steps: int) -> None:
        """Draws have no start to forget."""

    def advance(self, steps: int) -> None:
        self.record(steps)

    def record(self, count: int, stride: int = 1) -> tuple[Reals, Reals]:
        """Take count × stride draws. Returns the weight and statistics of the first of each stride."""
        taken = self.gather(count * stride)
        rows = self._rows[:taken:stride]
        if taken:
            self.attempts = int(self._numbers[taken - 1]) + 1
        self._numbers, self._rows = self._numbers[taken:], self._rows[taken:]
        return np.ones(count), rows

    def graph(self) -> PDAG:
        self.gather(1)
        return self._benches[0].graph(self._seed, int(self._numbers[0]), self._names)

    def graphs(self, count: int) -> Iterator[PDAG]:
        """Take this many draws."""
        for taken in range(count):
            if not len(self._numbers):
                self._search(count - taken)
            yield self.graph()
            self.advance(1)

    def last_graph(self) -> PDAG:
        """The last draw that was taken, or the empty graph before the first."""
        graph = self._benches[0].graph(self._seed, max(self.attempts - 1, 0), self._names)
        return graph if self.attempts else with_packed_edges(graph, b"", b"")

    def snapshot(self) -> dict[str, Any]:
        return {"attempts": self.attempts}

    def restore(self, snapshot: dict[str, Any]) -> None:
        attempts = snapshot.get("attempts")
        if type(attempts) is not int or not 0 <= attempts < _ENDLESS:
            raise FormatError("the number of attempts is damaged")
        self._begin(attempts)

    def _begin(self, attempts: int) -> None:
        self.attempts = self._searched = attempts
        self._numbers = np.empty(0, np.int64)
        self._rows = np.empty((0, len(STATISTICS)))

    def _search(self, missing: int) -> None:
        """One short stretch of attempts for each core. How they are cut up changes no result."""
        work = max(missing * self.trial.work, _LEAST_WORK)
        benches = self._benches[: math.ceil(work / _WORTH_A_THREAD)]
        each = math.ceil(min(work / len(benches), _MOST_WORK) / self.trial.work * self.trial.attempts)
        first = self._searched

        def stretch(i: int) -> tuple[NDArray[np.int64], Reals]:
            return benches[i].search(self._seed, first + i * each, first + (i + 1) * each)

        if len(benches) == 1:
            found = [stretch(0)]
        else:
            with ThreadPoolExecutor(len(benches)) as pool:
                found = list(pool.map(stretch, range(len(benches))))
        self._searched += each * len(benches)
        self._numbers = np.concatenate([self._numbers, *(numbers for numbers, _ in found)])
        self._rows = np.concatenate([self._rows, *(rows for _, rows in found)])
