"""What to run, and for how long."""

from collections.abc import Sequence
from dataclasses import dataclass

from cpdagkit.sampling.settings import MAX_STEPS, ChainMethod, Settings, checked_seed, make_settings
from cpdagkit.sampling.study import paper
from cpdagkit.spec import SettingError
from cpdagkit.spec.limits import whole_number

# An effective sample costs the weighted methods tens of times as much.
_UNIFORM_ESS, _WEIGHTED_ESS = 4000, 400
# Draws for each effective sample, and steps for each draw. The closer dispute needs some 10,000 draws.
_DRAWS_BOOST, _STEPS_A_DRAW, _MOST_DRAWS = 5, 100, 10**6


@dataclass(frozen=True)
class Plan:
    """Each space runs until every statistic has an effective sample size of `ess`, or else for `steps`."""

    method: ChainMethod
    paper_settings: bool
    steps: int | None
    ess: int | None
    seed: int
    sizes: tuple[int, ...]

    def settings(self, vertices: int, max_edges: int | None) -> Settings:
        small = vertices in paper.SMALL_SIZES
        # The known values of α are for the large spaces only.
        method: ChainMethod = "exact" if small and self.paper_settings else self.method
        steps = self.steps or MAX_STEPS
        return make_settings(
            vertices,
            max_edges,
            method=method,
            alpha=paper.ALPHA.get(vertices) if method == "accelerated" else None,
            weights="published" if self.paper_settings and not small else None,
            steps=steps,
            # Class sizes are counted in Python, so they are spared the states that differ least.
            thin=max(min(51 if method == "uniform" else 11, steps // 1000), 1) if small else None,
            chains=1 if self.paper_settings else 2,
            seed=self.seed << 32 | vertices << 16 | (max_edges or 0),
        )

    def draws(self, vertices: int, max_edges: int) -> Settings:
        count = _DRAWS_BOOST * self.ess if self.ess else (self.steps or 0) // _STEPS_A_DRAW
        seed = self.settings(vertices, max_edges).seed
        return make_settings(
            vertices, max_edges, method="independent", steps=min(max(count, 1), _MOST_DRAWS), seed=seed
        )


def make_plan(
    method: ChainMethod | None,
    paper_settings: bool,
    steps: int | None,
    ess: int | None,
    seed: int,
    sizes: Sequence[int],
) -> Plan:
    if paper_settings and method not in (None, "accelerated"):
        raise SettingError(
            f"the paper's settings use the accelerated method, not {method}: leave out one option"
        )
    if ess is not None and (paper_settings or steps is not None):
        raise SettingError("--ess would be ignored, since --steps and --paper-settings fix a run's length")
    known = (*paper.SMALL_SIZES, *paper.SIZES)
    for size in sizes:
        if size not in known:
            raise SettingError(f"the study has no space on {size} vertices: use {', '.join(map(str, known))}")
    if checked_seed(seed) >> 64:
        raise SettingError("the seed must be below 2**64")
    method = "accelerated" if paper_settings else method or "uniform"
    if steps is not None:
        steps = whole_number("the number of steps", steps, least=1)
    elif paper_settings:
        steps = paper.STEPS
    elif ess is None:
        ess = _UNIFORM_ESS if method == "uniform" else _WEIGHTED_ESS
    elif whole_number("the effective sample size", ess, least=100) > 10**9:
        raise SettingError("the effective sample size is too large: the limit is 1,000,000,000")
    plan = Plan(method, paper_settings, steps, ess, seed, tuple(p for p in known if p in sizes or not sizes))
    plan.settings(plan.sizes[0], None)  # refuses too many steps
    return plan
