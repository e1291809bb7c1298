"""Independent draws: their tables, their law, and the chains beside them where nothing can be enumerated."""

import itertools
import logging
import math
import signal
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import islice

import numpy as np
import pytest
from graphs import g
from scipy.stats import chisquare

import cpdagkit as ck
from cpdagkit import reference
from cpdagkit.fast.samplers import draws, layers
from cpdagkit.sampling.reference_chain import measure
from cpdagkit.sampling.tally import Tally
from cpdagkit.spec.samplers import STATISTICS
from cpdagkit.verification.checker.enumeration import all_cpdags


def drawn(*space, steps, seed=1, **settings):
    return ck.sample(*space, method="independent", steps=steps, seed=seed, **settings)


def dags_by_sources(p, w):
    """a(m, k) in exact arithmetic, with no layer left out."""
    a = {}
    for m in range(1, p + 1):
        a[m, m] = 1
        for k in range(1, m):
            free, forced = (1 + w) ** k, (1 + w) ** k - 1
            ways = (forced**s * free ** (m - k - s) * a[m - k, s] for s in range(1, m - k + 1))
            a[m, k] = math.comb(m, k) * sum(ways)
    return a


@pytest.mark.parametrize(("p", "w"), [(50, 1), (24, Fraction(1, 16))])
def test_the_tables_agree_with_exact_arithmetic(p, w):
    a, tables = dags_by_sources(p, w), layers.tables_for(p, p * p, float(w))
    total = Fraction(sum(a[p, k] for k in range(1, p + 1)))
    assert tables.log_weight == pytest.approx(
        math.log(total.numerator) - math.log(total.denominator), abs=1e-11
    )
    first = [float(a[p, p - m] / total) for m in range(p)]
    assert np.diff(tables.non_sources, prepend=0) == pytest.approx(first, rel=1e-11, abs=1e-15)
    widest = tables.shares.shape[1] - 1
    for m in range(1, p):
        for k in range(1, min(widest, p - m - 1) + 1):
            reach = 1 - Fraction(1, (1 + w) ** k)
            weights = [a[m, s] * reach**s for s in range(1, m + 1)]
            whole = sum(weights)
            found = tables.shares[m, 1:] * float(reach) ** np.arange(1, widest + 1) / tables.totals[m, k]
            assert found[:m] == pytest.approx(
                [float(one / whole) for one in weights[:widest]], rel=1e-11, abs=1e-30
            )
            assert sum(weights[widest:]) / whole < 2**-100


@pytest.mark.parametrize(("p", "n"), [(4, None), (4, 3), (5, 3)])
def test_the_graphs_are_uniform(p, n):
    classes = [graph for graph in all_cpdags(p) if graph.edge_count <= (n or 99)]
    seen = Counter(ck.random_cpdags(p, n, count=20 * len(classes), seed=1))
    assert set(seen) == set(classes)
    assert chisquare(list(seen.values())).pvalue > 0.001


def test_the_reference_draws_are_uniform():
    seen = Counter(islice(reference.independent_draws(range(3), 2, seed=1), 400))
    assert set(seen) == {graph for graph in all_cpdags(3) if graph.edge_count <= 2}
    assert chisquare(list(seen.values())).pvalue > 0.001


@pytest.mark.parametrize(("p", "n"), [(0, None), (1, None), (5, 0), (9, None), (70, 200), (2000, 6)])
def test_draws_are_cpdags_with_the_statistics_reported(p, n):
    graphs = ck.random_cpdags(p, n, count=8, seed=1)
    assert graphs.method == "independent"
    assert all(ck.is_cpdag(one) and one == ck.PDAG(range(p), one.directed, one.undirected) for one in graphs)
    run = drawn(p, n, steps=8)
    assert run.final == graphs[-1]
    means = np.mean([measure(graph) for graph in graphs], axis=0)
    assert [run.statistics[name].mean for name in STATISTICS] == pytest.approx(means)


def test_other_limits_and_names_are_kept():
    path = [("a", "b"), ("b", "c"), ("c", "d")]
    assert len(set(ck.random_cpdags("abcd", allowed=path, count=300, seed=1))) == 12
    assert set(ck.random_cpdags("abc", max_degree=1, count=99, seed=1)) == {
        g(text, "abc") for text in ("", "a-b", "a-c", "b-c")
    }
    wide = [(0, 63), (63, 64), (64, 69)]
    assert len(set(ck.random_cpdags(70, 1, allowed=wide, count=60, seed=1))) == 4


def test_the_cores_change_nothing(monkeypatch):
    runs = []
    for cores in (1, 5):
        monkeypatch.setattr(draws, "usable_cores", lambda cores=cores: cores)
        run = drawn(30, 45, steps=1500)
        runs.append(
            (run.statistics, run.classes, run.final, ck.random_cpdags(30, 45, count=20 * cores, seed=1)[:20])
        )
    assert runs[0] == runs[1]
    assert drawn(30, 45, steps=1500, seed=2).final != runs[0][2]


def test_the_number_of_classes_on_ten_vertices():
    run = drawn(10, steps=100_000)
    assert (
        abs(run.classes["log10"] - math.log10(1_118_902_054_495_975_141)) < 4 * run.classes["standard_error"]
    )
    assert run.classes["standard_error"] < 0.0015
    assert {estimate.ess for estimate in run.statistics.values()} == {100_000}
    assert drawn(1, steps=5).classes == {"log10": 0, "standard_error": 0}
    assert "classes" not in ck.sample(3, steps=10).to_json()


def test_the_standard_errors_are_honest():
    classes = [graph for graph in all_cpdags(5) if graph.edge_count <= 4]
    edges = np.mean([graph.edge_count for graph in classes])
    runs = [drawn(5, 4, steps=100, chains=1 + seed % 2, seed=seed) for seed in range(150)]
    counts = [
        (run.classes["log10"] - math.log10(len(classes))) / run.classes["standard_error"] for run in runs
    ]
    means = [(one.mean - edges) / one.standard_error for one in (run.statistics["edges"] for run in runs)]
    for scores in (counts, means):
        assert abs(np.mean(scores)) < 0.3
        assert 0.8 < np.std(scores) < 1.2


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"vertices": 1000, "max_edges": 1500}, "hopeless.*method.*uniform"),
        ({"vertices": 20_000, "max_edges": 60_000}, "hopeless.*method.*uniform"),
        ({"vertices": 8000, "max_edges": 1_900_000}, "hopeless"),
        ({"start": g("a-b")}, "no start graph"),
        ({"vertices": 4, "burn_in": 5}, "no burn-in"),
        ({"vertices": 4, "alpha": 0.5}, "would ignore alpha"),
        ({"vertices": 4, "engine": "reference"}, "only the exact method"),
        pytest.param({"vertices": 100, "max_degree": 3}, "hopeless", marks=pytest.mark.slow),
    ],
)
def test_what_cannot_be_done_is_refused(settings, message):
    with pytest.raises(ck.SettingError, match=message):
        ck.sample(**settings, method="independent")


def test_ctrl_c_is_heard_while_no_draw_comes(monkeypatch):
    searches = itertools.count()

    def fruitless(self, missing):
        if next(searches) == 20:
            signal.raise_signal(signal.SIGINT)

    drawn(4, steps=1)
    monkeypatch.setattr(draws.Draws, "_search", fruitless)
    with pytest.raises(ck.Interrupted) as stop:
        drawn(4, steps=1)
    assert (stop.value.run.steps, stop.value.run.to_json()["classes"]) == (0, None)


def test_random_cpdags_says_when_it_uses_a_chain(caplog):
    with caplog.at_level(logging.INFO, "cpdagkit"):
        first, second = graphs = ck.random_cpdags(1000, 1500, count=2, seed=1)
    assert (graphs.method, graphs.seed) == ("uniform", 1)
    assert "states of a uniform chain" in caplog.text
    assert first == ck.random_cpdag(1000, 1500, seed=1)
    assert len(set(first.directed) & set(second.directed)) < 15
    assert ck.random_cpdags(5, count=0) == []
    with pytest.raises(ck.SettingError, match="the count"):
        ck.random_cpdags(5, count=-1)


@cache
def truth(p, n, count):
    return drawn(p, n, steps=count)


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


@pytest.mark.parametrize(
    ("p", "n", "count", "method", "steps"),
    [
        (30, 45, 10_000, "uniform", 2_000_000),
        slow(30, 45, 100_000, "uniform", 15_000_000),
        slow(30, 45, 100_000, "exact", 600_000),
        slow(30, 45, 100_000, "accelerated", 600_000),
        slow(30, None, 100_000, "accelerated", 600_000),
        slow(60, 120, 20_000, "uniform", 15_000_000),
        slow(60, 120, 20_000, "exact", 300_000),
        slow(60, 120, 20_000, "accelerated", 300_000),
        slow(100, 150, 4000, "uniform", 15_000_000),
        slow(100, 150, 4000, "exact", 300_000),
        slow(100, 150, 4000, "accelerated", 300_000),
        slow(100, 300, 8000, "uniform", 15_000_000),
    ],
)
def test_the_chains_agree_with_the_draws(p, n, count, method, steps):
    run = ck.sample(p, n, method=method, steps=steps, seed=1)
    assert min(one.ess for one in run.statistics.values()) > 100
    assert disagreements(run, truth(p, n, count)) == []


def test_the_comparison_notices_a_chain_that_drops_its_weights(monkeypatch):
    exact, add = truth(30, 45, 10_000), Tally.add
    monkeypatch.setattr(Tally, "add", lambda self, weights, values: add(self, weights**0, values))
    assert "edges" in disagreements(ck.sample(30, 45, steps=5000, seed=1), exact)


def disagreements(run, exact):
    pairs = {name: (run.statistics[name], exact.statistics[name]) for name in STATISTICS}
    return [
        name
        for name, (one, other) in pairs.items()
        if abs(one.mean - other.mean) > 4 * math.hypot(one.standard_error, other.standard_error)
    ]
