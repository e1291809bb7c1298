"""One chain, with its place in the run and what it has measured."""

from collections.abc import Iterator
from typing import Any, Protocol

import numpy as np

from cpdagkit.sampling.histogram import Floats
from cpdagkit.sampling.results import State
from cpdagkit.sampling.settings import Settings
from cpdagkit.sampling.tally import Tally
from cpdagkit.spec import PDAG
from cpdagkit.spec.samplers import STATISTICS


class Steps(Protocol):
    """What a run needs from the chain of either engine."""

    def warm_up(self, steps: int) -> None: ...
    def advance(self, steps: int) -> None: ...
    def record(self, count: int, stride: int = 1) -> tuple[Floats, Floats]: ...
    def graph(self) -> PDAG: ...
    def snapshot(self) -> dict[str, Any]: ...
    def restore(self, snapshot: dict[str, Any]) -> None: ...


def stream_seed(settings: Settings, index: int) -> int:
    """The index-th chain has a stream of its own, which does not depend on how many chains there are."""
    return int(np.random.SeedSequence(settings.seed, spawn_key=(index,)).generate_state(1, np.uint64)[0])


def make_chain(settings: Settings, index: int) -> Steps:
    seed = stream_seed(settings, index)
    if settings.engine == "reference":
        from cpdagkit.sampling.reference_chain import ReferenceChain

        return ReferenceChain(settings.space, seed, settings.start)
    if settings.method == "independent":
        from cpdagkit.sampling.independent import make_draws

        return make_draws(settings, seed)
    from cpdagkit.fast.samplers.chain import Chain

    weights = settings.weights or "unbiased"
    return Chain(settings.space, settings.method, seed, settings.start, settings.alpha, weights)


class Walker:
    """Takes a chain through its burn-in, where `step` is negative, and then measures it."""

    def __init__(self, settings: Settings, index: int) -> None:
        self.chain = make_chain(settings, index)
        self.step = -settings.burn_in
        self.tally = Tally(STATISTICS)
        self._settings = settings
        self._index = index
        self._kept = 0

    def walk(self, stop: int) -> float:
        """Go on to step `stop`. Returns the weight of the last state measured."""
        if self.step < min(stop, 0):
            burn = self.chain.warm_up if self._settings.warm_up else self.chain.advance
            burn(min(stop, 0) - self.step)
            self.step = min(stop, 0)
        stride, weight = self._settings.stride, 1.0
        if lead := min(-self.step % stride, stop - self.step):
            self.chain.advance(lead)
        whole, rest = divmod(stop - self.step - lead, stride)
        for count, length in ((whole, stride), (1, rest)):
            if count and length:
                weights, values = self.chain.record(count, length)
                self.tally.add(weights, values)
                weight = float(weights[-1])
        self.step = stop
        return weight

    def visit(self, stop: int) -> Iterator[State]:
        """Like `walk`, but yields the states that thinning keeps on the way."""
        while (step := self._settings.kept_step(self._kept)) is not None and step < stop:
            self.walk(step)
            graph = self.chain.graph()
            # A weight comes with the step that leaves its state. Only the unweighted chain has a stride.
            weight = self.walk(step + 1)
            self._kept += 1
            yield State(graph, weight, step, self._index)
        self.walk(stop)

    def snapshot(self) -> dict[str, Any]:
        chain, tally = self.chain.snapshot(), self.tally.snapshot()
        return {"step": self.step, "kept": self._kept, "chain": chain, "tally": tally}

    def restore(self, snapshot: dict[str, Any]) -> None:
        self.step, self._kept = int(snapshot["step"]), int(snapshot["kept"])
        self.chain.restore(snapshot["chain"])
        self.tally.restore(snapshot["tally"])
