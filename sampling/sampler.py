"""All the chains of a run, kept in step with each other."""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from cpdagkit.sampling import diagnostics, estimates
from cpdagkit.sampling.distribution import Estimate
from cpdagkit.sampling.measures import Measures
from cpdagkit.sampling.results import Run, State
from cpdagkit.sampling.settings import Settings
from cpdagkit.sampling.tally import LARGEST_VALUE, Tally
from cpdagkit.sampling.walker import Walker

BIAS_NOTICE = (
    "The published weights are biased, however long the run. Use the default weights for right answers."
)


class Sampler:
    """Chains run on threads, since their kernels release the GIL. The caller's functions never do."""

    def __init__(self, settings: Settings, measures: Measures) -> None:
        self.settings = settings
        self.measures = measures
        self._walkers = [Walker(settings, index) for index in range(settings.chains)]
        self._extras = [Tally(measures.names) for _ in self._walkers]
        self._seconds = 0.0

    @property
    def step(self) -> int:
        return self._walkers[0].step

    def prepare(self) -> None:
        """Load kernels and libraries, so that neither the clock nor Ctrl-C has to wait for them later."""
        if len(self._walkers) > 1:
            diagnostics.r_hat(np.zeros((2, 4)))
        chain = self._walkers[0].chain
        chain.warm_up(0)
        chain.record(0)
        chain.graph()

    def advance(self, stop: int, on_states: Callable[[list[State]], None] | None = None) -> None:
        """Take every chain to step `stop`. Kept states come by step and then by chain."""
        began, sampling = time.perf_counter(), self.step >= 0
        if sampling and (on_states or self.measures.names):
            visited = self._on_each(lambda walker: list(walker.visit(stop)))
            if self.measures.names and visited[0]:
                for tally, states in zip(self._extras, visited, strict=True):
                    values = [self.measures(state.graph) for state in states]
                    tally.add(np.array([state.weight for state in states]), np.array(values))
            if on_states:
                on_states([state for together in zip(*visited, strict=True) for state in together])
        else:
            self._on_each(lambda walker: walker.walk(stop))
        self._seconds += sampling * (time.perf_counter() - began)

    def result(self, interrupted: bool = False) -> Run:
        settings, space, steps = self.settings, self.settings.space, max(self.step, 0)
        statistics, warnings = self._estimates(steps)
        return Run(
            method=settings.method,
            vertices=space.vertices,
            max_edges=space.max_edges,
            max_degree=space.max_degree,
            alpha=settings.alpha,
            weights=settings.weights,
            engine=settings.engine,
            steps=steps,
            burn_in=settings.burn_in,
            warm_up=settings.warm_up,
            stride=settings.stride,
            thin=settings.thin,
            chains=settings.chains,
            seed=settings.seed,
            steps_per_second=steps * settings.chains / self._seconds if self._seconds else 0.0,
            interrupted=interrupted,
            warnings=(*([BIAS_NOTICE] if settings.weights == "published" else []), *warnings),
            final=self._walkers[0].chain.graph(),
            statistics=statistics,
        )

    def snapshot(self) -> dict[str, Any]:
        return {
            "seconds": self._seconds,
            "walkers": [walker.snapshot() for walker in self._walkers],
            "extras": [tally.snapshot() for tally in self._extras],
        }

    def restore(self, snapshot: dict[str, Any]) -> None:
        self._seconds = float(snapshot["seconds"])
        for walker, saved in zip(self._walkers, snapshot["walkers"], strict=True):
            walker.restore(saved)
        for tally, saved in zip(self._extras, snapshot["extras"], strict=True):
            tally.restore(saved)

    def _on_each(self, work: Callable[[Walker], Any]) -> list[Any]:
        if len(self._walkers) == 1 or self.settings.engine == "reference":
            return list(map(work, self._walkers))
        with ThreadPoolExecutor(len(self._walkers)) as pool:
            return list(pool.map(work, self._walkers))

    def _estimates(self, steps: int) -> tuple[dict[str, Estimate], list[str]]:
        standard, rough = estimates.summarise([walker.tally for walker in self._walkers])
        extra, also_rough = estimates.summarise(self._extras)
        found, warnings = standard | extra, []
        if self.measures.has_class_size and extra and max(extra["class_size"].histogram) > LARGEST_VALUE / 2:
            del found["class_size"]
            warnings.append("Class sizes are too large to average, so only log10_class_size is given.")
        if self.settings.space.most_edges == 0 and found:
            return found, warnings
        found = estimates.with_cautious_constants(found)
        rough = [name for name in rough + also_rough if name in found]
        return found, estimates.find_warnings(found, rough, steps) + warnings
