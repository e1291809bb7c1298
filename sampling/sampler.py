"""All the chains of a run, kept in step with each other."""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from cpdagkit.sampling import diagnostics, estimates
from cpdagkit.sampling.distribution import Estimate
from cpdagkit.sampling.measures import Measures
from cpdagkit.sampling.results import Run, State
from cpdagkit.sampling.settings import Settings
from cpdagkit.sampling.tally import LARGEST_VALUE, Tally
from cpdagkit.sampling.walker import Walker
from cpdagkit.spec import PDAG

if TYPE_CHECKING:
    from cpdagkit.fast.samplers.draws import Draws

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
        independent = settings.method == "independent"
        self._draws = [cast("Draws", walker.chain) for walker in self._walkers if independent]

    @property
    def step(self) -> int:
        return self._walkers[0].step

    def prepare(self) -> None:
        """Load kernels and libraries, so that neither the clock nor Ctrl-C has to wait for them later."""
        if len(self._walkers) > 1:
            diagnostics.r_hat(np.eye(2, 4))
        chain = self._walkers[0].chain
        chain.warm_up(0)
        chain.record(0)
        self._final()

    def advance(
        self,
        stop: int,
        on_states: Callable[[list[State]], None] | None = None,
        should_stop: Callable[[], bool] = lambda: False,
    ) -> None:
        """Take every chain to step `stop`. Kept states come by step and then by chain.

        The wait for an independent draw has no bound, so that method may heed `should_stop` and fall short.
        """
        began, sampling = time.perf_counter(), self.step >= 0
        for draws in self._draws:
            stop = self.step + draws.gather(stop - self.step, should_stop)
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
            final=self._final(),
            statistics=statistics,
            classes=self._classes(steps),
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

    def _final(self) -> PDAG:
        return self._draws[0].last_graph() if self._draws else self._walkers[0].chain.graph()

    def _classes(self, steps: int) -> dict[str, float] | None:
        if not self._draws or not steps:
            return None
        if self.settings.space.most_edges == 0:
            return {"log10": 0.0, "standard_error": 0.0}
        attempts = sum(draws.attempts for draws in self._draws)
        return estimates.count_classes(self._draws[0].trial.log_odds, steps * len(self._draws), attempts)

    def _on_each(self, work: Callable[[Walker], Any]) -> list[Any]:
        if len(self._walkers) == 1 or self._draws or self.settings.engine == "reference":
            return list(map(work, self._walkers))
        with ThreadPoolExecutor(len(self._walkers)) as pool:
            return list(pool.map(work, self._walkers))

    def _estimates(self, steps: int) -> tuple[dict[str, Estimate], list[str]]:
        standard, rough = estimates.summarise([walker.tally for walker in self._walkers], bool(self._draws))
        extra, also_rough = estimates.summarise(self._extras, bool(self._draws))
        found, warnings = standard | extra, []
        if self.measures.has_class_size and extra and max(extra["class_size"].histogram) > LARGEST_VALUE / 2:
            del found["class_size"]
            warnings.append("Class sizes are too large to average, so only log10_class_size is given.")
        if self.settings.space.most_edges == 0 and found:
            return found, warnings
        found = estimates.with_cautious_constants(found)
        rough = [name for name in rough + also_rough if name in found]
        return found, estimates.find_warnings(found, rough, steps) + warnings
