"""What a run found."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from cpdagkit.sampling.distribution import Estimate
from cpdagkit.spec import PDAG
from cpdagkit.spec.json_values import graph_to_json


@dataclass(frozen=True)
class State:
    """One state of a chain. Averages over states must use `weight`, whose scale has no meaning.

    `step` counts from 0 after the burn-in.

    >>> import cpdagkit as ck
    >>> state = next(ck.sample_states(3, burn_in=0, seed=1))
    >>> state.step, state.graph.edge_count, round(1 / state.weight)
    (0, 0, 3)
    """

    graph: PDAG
    weight: float
    step: int
    chain: int = 0


@dataclass(frozen=True)
class Run:
    """The settings and estimates of one call of `sample`.

    `steps` and `burn_in` are for each chain, and `steps_per_second` is for all chains together. `warm_up`
    says that the burn-in was the default one, made of uniform steps. The standard statistics were measured
    every `stride` steps. `final` is the last state of the first chain. `warnings` says what to distrust.

    After independent draws, `final` is the last draw, and `classes` estimates the number of classes in the
    space: it has the keys "log10" and "standard_error", which is on the same scale. Otherwise it is None.

    >>> import cpdagkit as ck
    >>> run = ck.sample(5, max_edges=4, seed=1)
    >>> run.steps, run.warnings, run.to_json()["statistics"]["edges"]["quantiles"]["0.5"]
    (100000, (), 4)
    """

    method: str
    vertices: int
    max_edges: int | None
    max_degree: int | None
    alpha: float | None
    weights: str | None
    engine: str
    steps: int
    burn_in: int
    warm_up: bool
    stride: int
    thin: int
    chains: int
    seed: int
    steps_per_second: float
    interrupted: bool
    warnings: tuple[str, ...]
    final: PDAG = field(repr=False)
    statistics: Mapping[str, Estimate]
    classes: Mapping[str, float] | None = None

    def to_json(self) -> dict[str, Any]:
        """What `cpdagkit sample --json` prints."""
        shown = {key: value for key, value in vars(self).items() if key != "classes"}
        if self.method == "independent":
            shown["classes"] = None if self.classes is None else dict(self.classes)
        return shown | {
            "warnings": list(self.warnings),
            "final": graph_to_json(self.final),
            "statistics": {name: self._estimate_to_json(one) for name, one in self.statistics.items()},
        }

    def plot(self, path: str | os.PathLike[str]) -> None:
        """Draw the trace and the weighted histogram of each statistic, as PNG, SVG or PDF."""
        from cpdagkit.sampling.plots import plot_run  # It loads numpy, which `--help` must not.

        limit = "" if self.max_edges is None else f", at most {self.max_edges:,} edges"
        chains = f"{self.chains} chains, " if self.chains > 1 else ""
        title = f"{self.vertices:,} vertices{limit}: {self.method} method, {chains}seed {self.seed}"
        axis = "draw" if self.method == "independent" else "step after the burn-in"
        plot_run(self.statistics, self.steps, title, axis, path)

    def _estimate_to_json(self, estimate: Estimate) -> dict[str, Any]:
        histogram = estimate.histogram
        return {
            "mean": estimate.mean,
            "standard_error": estimate.standard_error,
            "ess": estimate.ess,
            **({"r_hat": estimate.r_hat} if self.chains > 1 else {}),
            "quantiles": {str(level): value for level, value in estimate.quantiles.items()},
            "histogram": {"values": list(histogram), "probabilities": list(histogram.values())},
        }


class RandomCPDAGs(list[PDAG]):
    """The list that `random_cpdags` returns, with its `seed` and the `method` that made it.

    That is "independent" for exact draws, and "uniform" for states far apart on one uniform chain.

    >>> import cpdagkit as ck
    >>> ck.random_cpdags(10, count=2).method, ck.random_cpdags(1000, 1500, count=1).method
    ('independent', 'uniform')
    """

    def __init__(self, graphs: Iterable[PDAG], method: str, seed: int) -> None:
        super().__init__(graphs)
        self.method, self.seed = method, seed


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped `sample`. `run` holds the estimates so far.

    >>> import cpdagkit as ck
    >>> try:
    ...     run = ck.sample(5, seed=1)
    ... except ck.Interrupted as stop:
    ...     run = stop.run
    """

    def __init__(self, run: Run) -> None:
        super().__init__()
        self.run = run
