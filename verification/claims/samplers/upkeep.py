"""What a chain keeps between steps, and what it reports, on more vertices than can be enumerated."""

from collections.abc import Callable, Iterator
from itertools import combinations
from math import isclose
from typing import Any, TypeVar

import networkx as nx
import numpy as np

from cpdagkit.spec import PDAG
from cpdagkit.spec.samplers import STATISTICS, Space
from cpdagkit.verification.checker.enumeration import to_rows
from cpdagkit.verification.claims.claim import Claim, Example, Setting, Suite, Tally, total
from cpdagkit.verification.claims.oracles import beside
from cpdagkit.verification.claims.samplers.moves import JUDGE, LARGEST, describe
from cpdagkit.verification.claims.samplers.runs import Run, follows_the_rules

T = TypeVar("T")

_MORE_VERTICES = 3
_VARIANTS = (
    ("exact", "unbiased"),
    ("accelerated", "unbiased"),
    ("accelerated", "published"),
    ("uniform", "unbiased"),
)
# In the order in which they are taken: both ends of each 64-bit word come first.
_PLACES, _WIDTH = (0, 129, 64, 63, 128, 127, 65, 1, 100), 130


def _steps(p: int, most: int) -> int:
    return most if p >= 4 else 40


def _runs(setting: Setting, part: str) -> Iterator[Run]:
    size = setting.p + _MORE_VERTICES
    for method, weights in _VARIANTS:
        yield Run(setting, Space(size, size + 1), method, _steps(setting.p, 200), weights)


def _makes_steps(run: Run) -> Tally:
    idle = run.method == "uniform" and (len(set(run.states)) == 1 or set(run.weights) != {1})
    note = "the uniform chain never moves, or has a weight other than 1"
    return total([follows_the_rules(run), run.tally(slice(1), np.array([idle]), note)])


def _statistics_of(graph: PDAG) -> list[float]:
    sizes = [len(part) for part in nx.connected_components(nx.Graph(graph.undirected))]
    pairs = (pair for z in graph.vertices for pair in combinations(graph.parents(z), 2))
    values = {
        "edges": graph.edge_count,
        "v_structures": sum(not graph.adjacent(x, y) for x, y in pairs),
        "directed_fraction": len(graph.directed) / max(graph.edge_count, 1),
        "chain_components": len(sizes),
        "largest_chain_component": max(sizes, default=1),
    }
    return [values[name] for name in STATISTICS]


def _measures(run: Run) -> Tally:
    right = {state: _statistics_of(state) for state in set(run.states)}
    wrong = [found != right[state] for state, found in zip(run.states, run.statistics, strict=True)]
    return run.tally(slice(None), np.array(wrong), f"the {run.method} chain records wrong statistics")


def _resumes(run: Run) -> Tally:
    """Each leg is made by a new chain, which has only the last one's snapshot."""
    leg, chain, wrong = 9, run.start(), []
    seeded = int(chain.snapshot()["generator"], 16) == run.space.most_edges
    starts = np.arange(0, len(run.states) - leg, leg)
    for i in starts.tolist():
        saved, chain = chain.snapshot(), run.start(seed=0)
        chain.restore(saved)
        (chain.warm_up if run.method == "uniform" and i % 2 else chain.advance)(3)
        weights, statistics = chain.record(2, 3)
        kept = slice(i + 3, i + leg, 3)
        same_rows = weights.tolist() == run.weights[kept] and statistics.tolist() == run.statistics[kept]
        wrong.append(not (seeded and same_rows and chain.graph() == run.states[i + leg]))
    return run.tally(starts, np.array(wrong), f"the {run.method} chain goes another way when it is resumed")


def _keeps_levels(run: Run) -> Tally:
    chain, wrong, graphs = run.start(), [], []
    for _ in range(5 * len(run.states) if run.method == "uniform" else len(run.states)):
        chain.advance(1)
        graph, level = chain.graph(), run.setting.probe.levels_of(chain)
        falls = any(level[a] > level[b] for a, b in graph.directed)
        wrong.append(falls or any(level[a] != level[b] for a, b in graph.undirected))
        graphs.append(graph)
    if not any(wrong):
        return Tally(len(wrong))
    note = f"in {describe(run.space)}, the {run.method} chain has a level that falls along an edge"
    return Tally(len(wrong), sum(wrong), _example(graphs[wrong.index(True)], note, run.space))


def _example(graph: PDAG, note: str, space: Space) -> Example:
    return Example(tuple(to_rows(graph).tolist()), (), note, space.max_edges)


def _twins(setting: Setting, space: Space, method: str, **options: Any) -> tuple[Any, Any, list[int]]:
    """A chain on scattered vertices, an exact chain on the first few with the same seed, and the places."""
    places, chain_type = sorted(_PLACES[: space.vertices]), beside(setting.probe, ".samplers.chain").Chain
    wide = Space(_WIDTH, space.max_edges, space.max_degree, frozenset(combinations(places, 2)))
    return chain_type(wide, method, 1, **options), chain_type(space, "exact", 1), places


def _miscounted(cases: int, graph: PDAG, space: Space, places: list[int]) -> Tally:
    note = f"with its vertices at the positions {places} among {_WIDTH}, a chain's M is not that of a recount"
    return Tally(cases, 1, _example(graph, note, space))


def _kept_counts(setting: Setting, space: Space, steps: int) -> Tally:
    """The scattered chain keeps its counts, and the other starts afresh at every step.

    A chain with a wrong count may leave the CPDAGs, where kernels can crash, so it is stopped at once.
    """
    scattered, fresh, places = _twins(setting, space, "exact")
    for step in range(steps):
        setting.probe.forget(fresh)
        if fresh.record(1)[0][0] != scattered.record(1)[0][0]:
            again = _twins(setting, space, "exact")[1]
            again.advance(step)
            return _miscounted(steps, again.graph(), space, places)
    return Tally(steps)


def _full_rounds(setting: Setting, space: Space, steps: int) -> Tally:
    """With α = 1 the paper's weight is 1/M, and here a round draws thousands of tickets."""
    scattered, fresh, places = _twins(setting, space, "accelerated", alpha=1, weights="published")
    for _ in range(steps):
        edges = [[places.index(a), places.index(b), mark] for a, b, mark in scattered.snapshot()["edges"]]
        fresh.restore({**fresh.snapshot(), "edges": edges})
        graph = fresh.graph()
        if not isclose(scattered.record(1)[0][0], fresh.record(1)[0][0], rel_tol=1e-12):
            return _miscounted(steps, graph, space, places)
    return Tally(steps)


def _recounts(setting: Setting) -> Tally:
    p, size = setting.p, setting.p + _MORE_VERTICES
    kept = [_kept_counts(setting, Space(size, n), _steps(p, 2500)) for n in (size, 2 * size)]
    return total([*kept, _full_rounds(setting, Space(size, size), 20 if p >= 4 else 0)])


def _recounts_under_degree_limit(setting: Setting) -> Tally:
    return _kept_counts(setting, Space(setting.p + _MORE_VERTICES, None, 3), _steps(setting.p, 300))


def _claim(name: str, statement: str, check: Callable[[T], Tally]) -> Claim[T]:
    sample = (1, f"a few seeded runs on p + {_MORE_VERTICES} vertices")
    return Claim(name, statement, check, about="code", up_to=LARGEST, sample=sample)


def _scope(p: int) -> str:
    return f"a sample: seeded runs on {p + _MORE_VERTICES} vertices"


RUNS = Suite(
    "upkeep",
    _scope,
    lambda p: ["all"],
    _runs,
    [
        _claim("fast-larger-runs", "All three chains move, and only as they are allowed to.", _makes_steps),
        _claim("fast-statistics", "A chain records the statistics of the state that it is in.", _measures),
        _claim(
            "fast-resumed", "A chain goes the same way however its steps are grouped or resumed.", _resumes
        ),
        _claim("fast-levels", "The levels that a chain keeps never fall along an edge.", _keeps_levels),
    ],
    JUDGE,
)
RECOUNTS: Suite[Setting] = Suite(
    "recounts",
    _scope,
    lambda p: ["all"],
    lambda setting, part: [setting],
    [
        _claim(
            "fast-recounts", "On vertices scattered among 130, a chain's M is that of a recount.", _recounts
        ),
        _claim(
            "fast-degree-recounts",
            "Under a degree limit too, the exact chain's M is that of a recount.",
            _recounts_under_degree_limit,
        ),
    ],
    JUDGE,
)
