"""The two experiments: class sizes on a few vertices, and the shape of sparse CPDAGs on many."""

import logging
from collections import Counter
from collections.abc import Callable
from functools import lru_cache, partial
from itertools import product
from typing import Any, TypeAlias

import numpy as np

from cpdagkit import fast
from cpdagkit.sampling.api import prepared_sampler
from cpdagkit.sampling.measures import Measures
from cpdagkit.sampling.pace import rounds
from cpdagkit.sampling.results import Run
from cpdagkit.sampling.sampler import BIAS_NOTICE
from cpdagkit.sampling.session import OnProgress
from cpdagkit.sampling.settings import Settings
from cpdagkit.sampling.study import paper
from cpdagkit.sampling.study.disputes import settle
from cpdagkit.sampling.study.plan import Plan
from cpdagkit.spec import PDAG
from cpdagkit.verification.checker.enumeration import classes_on, skeleton_rows

OnShare: TypeAlias = Callable[[float], None]

VERSION = 1

_log = logging.getLogger("cpdagkit")
# Rarer class sizes share one row.
_RARE = 0.005
# A share needs more effective samples than a median does, and on small spaces they are cheap.
_SMALL_BOOST = 5
_SMALL_WORK = 500
_DISPUTE_WORK = 2000


def run_study(plan: Plan, on_progress: OnProgress) -> dict[str, Any]:
    """The results, as JSON."""
    if plan.paper_settings:
        _log.warning("The paper's settings use its weights, which are biased however long the run.")
    # Each task is the list that it adds to, its share of the work, and the experiment.
    tasks: list[tuple[str, int, Callable[[OnShare], dict[str, Any]]]] = []
    for p in filter(paper.SMALL_SIZES.__contains__, plan.sizes):
        tasks.append(("class_sizes", _SMALL_WORK, partial(_class_sizes, plan, p)))
    for ratio, p in product(paper.RATIOS, filter(paper.SIZES.__contains__, plan.sizes)):
        tasks.append(("spaces", round(ratio * p), partial(_sparse_space, plan, p, ratio)))
    for dispute in paper.DISPUTES:
        if dispute.vertices in plan.sizes:
            tasks.append(("disputes", _DISPUTE_WORK, partial(_dispute, plan, dispute)))
    results: dict[str, list[dict[str, Any]]] = {"class_sizes": [], "spaces": [], "disputes": []}
    total, done = sum(work for _, work, _ in tasks), 0
    for key, work, experiment in tasks:
        results[key].append(experiment(partial(_report, on_progress, done, work, total)))
        done += work
    return {"version": VERSION, **vars(plan), "sizes": list(plan.sizes), **results}


def exact_class_sizes(p: int) -> Counter[int]:
    """How many classes have each size, by grouping every DAG on p vertices."""
    sizes: Counter[int] = Counter()
    skeletons = 2 ** (p * (p - 1) // 2)
    for first in range(0, skeletons, 1024):
        classes = classes_on(skeleton_rows(p, range(first, min(first + 1024, skeletons))))
        sizes.update(np.diff(classes.starts).tolist())
    return sizes


def _class_sizes(plan: Plan, p: int, on_share: OnShare) -> dict[str, Any]:
    exact = exact_class_sizes(p)
    rare = {size for size, count in exact.items() if count < _RARE * exact.total()}
    groups = {str(size): {size} for size in sorted(exact.keys() - rare)} | ({"other": rare} if rare else {})
    size_of = lru_cache(maxsize=1)(fast.class_size)

    def has_size(sizes: set[int], graph: PDAG) -> bool:
        return size_of(graph) in sizes

    measures = Measures({name: partial(has_size, sizes) for name, sizes in groups.items()})
    run = _run(plan.settings(p, None), measures, plan.ess and _SMALL_BOOST * plan.ess, on_share)
    rows = [
        {
            "size": name,
            "classes": (classes := sum(exact[size] for size in sizes)),
            "exact": classes / exact.total(),
            "sampled": run.statistics[name].mean,
            "standard_error": run.statistics[name].standard_error,
            "ess": run.statistics[name].ess,
        }
        for name, sizes in groups.items()
    ]
    return {"vertices": p, "method": run.method, "steps": run.steps, "classes": exact.total(), "shares": rows}


def _sparse_space(plan: Plan, p: int, ratio: float, on_share: OnShare) -> dict[str, Any]:
    result = _run(plan.settings(p, round(ratio * p)), Measures(), plan.ess, on_share).to_json()
    for name, statistic in result["statistics"].items():
        statistic["paper"] = {str(level): value for level, value in paper.quantiles(name, p, ratio).items()}
        del statistic["histogram"]
    del result["final"]
    return {"ratio": ratio, **result}


def _dispute(plan: Plan, dispute: paper.Dispute, on_share: OnShare) -> dict[str, Any]:
    return settle(dispute, _run(plan.draws(dispute.vertices, dispute.max_edges), Measures(), None, on_share))


def _run(settings: Settings, measures: Measures, ess: int | None, on_share: OnShare) -> Run:
    """The length depends on the estimates and never on the clock, so a seed always gives the same study."""
    sampler = prepared_sampler(settings, measures)
    goal = expected = settings.steps
    if ess:
        goal = (100 if settings.method == "uniform" else 20) * max(settings.space.most_edges, 100)
    while True:
        for stop in rounds(sampler.step, goal):
            sampler.advance(stop)
            on_share(max(stop, 0) / max(expected, goal))
        run = sampler.result()
        least = min(estimate.ess for estimate in run.statistics.values())
        if not ess or least >= ess:
            break
        expected = round(1.1 * goal * ess / least)
        goal = min(expected, 8 * goal, settings.steps)
    for warning in run.warnings:
        # Too few independent draws leave a dispute undecided, which its table says.
        if warning != BIAS_NOTICE and settings.method != "independent":
            limit = "" if run.max_edges is None else f" and {run.max_edges:,} edges"
            _log.warning("On %s vertices%s: %s", f"{run.vertices:,}", limit, warning)
    return run


def _report(on_progress: OnProgress, done: int, work: int, total: int, share: float) -> None:
    on_progress(done + round(share * work), total)
