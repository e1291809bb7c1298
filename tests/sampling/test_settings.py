"""What `sample` and its relatives accept, refuse and report."""

import json
import math
import tracemalloc
from itertools import combinations

import numpy as np
import pytest
from graphs import g

import cpdagkit as ck
from cpdagkit.sampling.settings import make_settings

METHODS = ["exact", "accelerated", "uniform"]


def strict_json(run):
    return json.loads(json.dumps(run.to_json(), allow_nan=False))


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"vertices": None}, "number of vertices"),
        ({"vertices": -1}, "at least 0"),
        ({"vertices": 2.5}, "whole number"),
        ({"vertices": 20_001}, "20,000"),
        ({"vertices": "aab"}, "listed twice"),
        ({"vertices": 20_000}, "edge limit"),
        ({"vertices": 20_000, "max_edges": 5, "chains": 9}, "limit is 8"),
        ({"max_edges": -1}, "edge limit"),
        ({"max_degree": True}, "degree limit"),
        ({"steps": 0}, "at least 1"),
        ({"steps": 10**30}, "too large"),
        ({"burn_in": -1}, "burn-in"),
        ({"thin": 0}, "thinning"),
        ({"thin": 11, "steps": 10}, "leaves no sample"),
        ({"chains": 0}, "chains"),
        ({"chains": 65}, "limit is 64"),
        ({"seed": -1}, "seed"),
        ({"seed": 2**128}, "seed"),
        ({"method": "fast"}, "exact, accelerated, uniform"),
        ({"engine": "slow"}, "fast, reference"),
        *(({"method": "accelerated", "alpha": alpha}, r"\(0, 1\]") for alpha in (0, -1, 1.01, math.nan, "1")),
        ({"method": "accelerated", "weights": "paper"}, "unbiased, published"),
        ({"alpha": 0.5}, "would ignore alpha"),
        ({"method": "uniform", "weights": "unbiased"}, "would ignore weights"),
        ({"method": "uniform", "engine": "reference"}, "only the exact method"),
        ({"allowed": [(0, 9)]}, "9, which is no vertex"),
        ({"allowed": [(1, 1)]}, "two different"),
        ({"allowed": [1, 2]}, "pair"),
        ({"start": "a->b"}, "expected a PDAG"),
        ({"start": g("a-b")}, "2 vertices, and 4"),
        ({"vertices": "abc", "start": g("a-b d")}, "c must be both"),
        ({"functions": [len]}, "must map names"),
        ({"functions": {"edges": len}}, "built-in"),
        ({"functions": {"f": lambda graph: None}}, "must return a number"),
        ({"functions": {"f": lambda graph: math.nan}}, "finite"),
        ({"functions": {"f": lambda graph: 10**400}}, "logarithm"),
    ],
)
def test_bad_settings_are_refused(settings, words):
    with pytest.raises(ck.GraphError, match=words):
        ck.sample(**{"vertices": 4} | settings)


@pytest.mark.parametrize("engine", ["fast", "reference"])
@pytest.mark.parametrize(
    ("start", "limits", "words"),
    [
        ("a>b c", {}, "not a CPDAG"),
        ("a-b b-c", {"max_edges": 1}, "2 edges"),
        ("a-b b-c", {"max_degree": 1}, "degree limit"),
        ("a-b b-c", {"allowed": [("b", "a")]}, "b and c"),
    ],
)
def test_a_start_outside_the_space_is_refused_at_the_call(start, limits, words, engine):
    with pytest.raises(ck.GraphError, match=words):
        ck.sample_states(start=g(start), engine=engine, **limits)


@pytest.mark.parametrize("choice", [*({"method": method} for method in METHODS), {"engine": "reference"}])
@pytest.mark.parametrize(
    "space", [{"vertices": 0}, {"vertices": 1}, {"max_edges": 0}, {"max_degree": 0}, {"allowed": []}]
)
def test_a_space_with_one_state(space, choice):
    run = ck.sample(**{"vertices": 3} | space | choice, steps=50, chains=2, class_size=True, seed=1)
    statistics = strict_json(run)["statistics"]
    assert not run.warnings
    assert statistics["class_size"]["mean"] == 1
    assert statistics["edges"] == {
        "mean": 0,
        "standard_error": 0,
        "ess": 100,
        "r_hat": 1,
        "quantiles": dict.fromkeys(["0.05", "0.25", "0.5", "0.75", "0.95"], 0),
        "histogram": {"values": [0], "probabilities": [1]},
    }


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("steps", [1, 2, 3, 17, 40])
@pytest.mark.parametrize(("p", "chains"), [(2, 2), (30, 1), (30, 3)])
def test_a_short_run_gives_numbers_and_a_warning(p, chains, steps, method, caplog):
    run = ck.sample(p, 40, method=method, steps=steps, chains=chains, seed=1)
    assert strict_json(run)["steps"] == steps
    assert "too short" in run.warnings[0]
    assert run.warnings[0] in caplog.text


@pytest.mark.parametrize("steps", [1000, 1001])
def test_a_chain_that_only_alternates(steps):
    run = ck.sample(2, steps=steps, chains=2, seed=1)
    edges = run.statistics["edges"]
    assert abs(edges.mean - 0.5) <= 2 * edges.standard_error < 0.002
    assert not run.warnings


def test_a_statistic_that_never_changes_claims_no_more_than_the_others():
    statistics = ck.sample(6, steps=500, seed=1, functions={"tenth": lambda graph: 0.1}).statistics
    assert (statistics["tenth"].mean, statistics["tenth"].standard_error) == (0.1, 0)
    assert statistics["tenth"].ess == min(one.ess for one in statistics.values()) < 500


@pytest.mark.parametrize("method", METHODS)
def test_a_seed_fixes_the_run_and_a_drawn_seed_is_reported(method):
    first = ck.sample(12, 15, method=method, steps=3000)
    again = ck.sample(12, 15, method=method, steps=3000, seed=first.seed)
    other = ck.sample(12, 15, method=method, steps=3000, seed=first.seed + 1)
    assert (first.statistics, first.final) == (again.statistics, again.final)
    assert first.statistics != other.statistics


def test_chains_have_streams_of_their_own():
    runs = [ck.sample(8, steps=2000, chains=3, seed=seed) for seed in (1, 2)]
    assert len({trace for run in runs for trace in run.statistics["edges"].trace}) == 6
    assert ck.sample(8, steps=2000, seed=1).final == runs[0].final


@pytest.mark.parametrize("method", METHODS)
def test_the_estimates_are_the_weighted_averages_of_the_states(method):
    settings = {"method": method, "steps": 2000, "seed": 5}
    states = list(ck.sample_states(6, 7, **settings))
    run = ck.sample(6, 7, functions={"lines": lambda graph: len(graph.undirected)}, **settings)
    values = [(state.graph.edge_count, len(state.graph.undirected)) for state in states]
    means = np.average(values, axis=0, weights=[state.weight for state in states])
    assert [run.statistics["edges"].mean, run.statistics["lines"].mean] == pytest.approx(means, rel=1e-12)
    assert [state.step for state in states] == list(range(2000))


@pytest.mark.parametrize("engine", ["fast", "reference"])
def test_the_exact_weight_is_one_over_the_number_of_moves(engine):
    for state in ck.sample_states(4, 4, steps=40, burn_in=0, thin=2, seed=1, engine=engine):
        assert state.weight == 1 / ck.count_moves(state.graph, 4)


@pytest.mark.parametrize("method", METHODS)
def test_looking_at_states_changes_neither_the_chain_nor_the_standard_statistics(method):
    plain = ck.sample(30, 40, method=method, steps=5003, seed=1)
    watched = ck.sample(30, 40, method=method, steps=5003, seed=1, thin=14, class_size=True)
    assert plain.final == watched.final
    for name, estimate in plain.statistics.items():
        assert (estimate.mean, estimate.trace) == (
            watched.statistics[name].mean,
            watched.statistics[name].trace,
        )


@pytest.mark.parametrize("method", METHODS)
def test_a_burn_in_that_is_given_drops_the_first_states_of_the_chain(method):
    start = g("a>b c>b d e")
    whole = [
        state.graph for state in ck.sample_states(start=start, method=method, steps=90, burn_in=0, seed=1)
    ]
    tail = [
        state.graph for state in ck.sample_states(start=start, method=method, steps=50, burn_in=40, seed=1)
    ]
    assert whole[0] == start
    assert whole[40:] == tail


def test_the_default_burn_in_grows_with_the_space():
    lengths = [make_settings(p, n).burn_in for p, n in [(5, 7), (100, 150), (100, 300), (1000, 1500)]]
    assert lengths == sorted(set(lengths))
    # Tight limits turn down most proposals.
    assert make_settings(1000, max_degree=3).burn_in > 10 * lengths[-1]
    assert make_settings(100, allowed=combinations(range(18), 2)).burn_in > 10 * lengths[1]


def test_vertices_and_allowed_pairs_go_by_name():
    names, allowed = ["z", ("t", 1), 7, "a"], [("a", "z"), (7, "a"), (("t", 1), 7)]
    seen = set()
    for seed in range(30):
        graph = ck.random_cpdag(names, allowed=allowed, seed=seed)
        assert graph.vertices == tuple(names)
        assert ck.is_cpdag(graph)
        seen |= set(map(frozenset, graph.directed + graph.undirected))
    assert seen == set(map(frozenset, allowed))


def test_random_cpdag_repeats_only_with_a_seed():
    assert (
        ck.random_cpdag(50, 75, seed=3) == ck.random_cpdag(50, 75, seed=3) != ck.random_cpdag(50, 75, seed=4)
    )
    assert ck.random_cpdag(50, 75) != ck.random_cpdag(50, 75)


def test_a_class_size_past_the_range_of_floats_leaves_its_logarithm():
    start = ck.PDAG(undirected=combinations(range(175), 2))
    run = ck.sample(start=start, method="uniform", steps=1, burn_in=0, class_size=True, seed=1)
    statistics = strict_json(run)["statistics"]
    assert "class_size" not in statistics
    assert statistics["log10_class_size"]["mean"] == pytest.approx(math.log10(math.factorial(175)))
    assert any("too large" in warning for warning in run.warnings)


def test_progress_rises_to_its_total():
    calls = []
    ck.sample(20, 30, steps=5000, seed=1, on_progress=lambda *call: calls.append(call))
    assert calls == sorted(calls)
    assert calls[0][0] < calls[-1][0] == calls[-1][1] == calls[0][1]


def test_memory_does_not_grow_with_the_steps():
    ck.sample(4, method="uniform", steps=10, seed=1)
    tracemalloc.start()
    try:
        ck.sample(4, method="uniform", steps=2_000_000, seed=1)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    # Keeping every measurement would take 96 MB.
    assert peak < 16e6
