"""The samplers hit the uniform distribution, and their error bars mean what they say."""

import random
from collections import Counter, defaultdict
from functools import cache

import numpy as np
import pytest
from scipy import stats

import cpdagkit as ck
from cpdagkit import reference
from cpdagkit.sampling.reference_chain import measure
from cpdagkit.sampling.settings import make_settings
from cpdagkit.spec.samplers import STATISTICS
from cpdagkit.verification.checker.enumeration import all_cpdags

METHODS = ["exact", "accelerated", "uniform"]
# Vertices, edge limit and number of draws.
FIT_SPACES = [(4, None, 8_000), pytest.param(5, 5, 30_000, marks=pytest.mark.slow)]
# Steps between draws that are as good as independent.
GAP = {"exact": 30, "accelerated": 30, "uniform": 300}
PUBLISHED_MEANS_6_7 = {"edges": 6.41717, "v_structures": 2.28173}


@cache
def space(p, max_edges=None):
    return [graph for graph in all_cpdags(p) if max_edges is None or graph.edge_count <= max_edges]


def key(graph):
    return graph.directed, graph.undirected


@cache
def shape(graph):
    """The same for isomorphic graphs, whose weights have the same distribution."""
    marks = (graph.parents, graph.children, graph.neighbours)
    return tuple(sorted(tuple(len(mark(v)) for mark in marks) for v in graph.vertices))


def fit(draws, graphs):
    """The p-value of Pearson's test for independent weighted draws.

    A class's total weight has the variance mean × E[w²] / E[w], and that ratio is pooled by shape.
    """
    shapes = {key(graph): shape(graph) for graph in graphs}
    totals, moments = Counter(), defaultdict(lambda: np.zeros(2))
    for graph, weight in draws:
        totals[key(graph)] += weight
        moments[shapes[key(graph)]] += weight, weight**2
    mean = totals.total() / len(graphs)
    usual = sum(moments.values())
    statistic = 0
    for name, kind in shapes.items():
        first, second = moments.get(kind, usual)
        statistic += (totals[name] - mean) ** 2 / (mean * second / first)
    return stats.chi2.sf(statistic, len(graphs) - 1)


def draws_of(p, max_edges, count, method, **settings):
    gap = GAP[method]
    states = ck.sample_states(p, max_edges, method=method, steps=count * gap, thin=gap, seed=1, **settings)
    return ((state.graph, state.weight) for state in states)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("p", "max_edges", "count"), FIT_SPACES)
def test_each_method_fits_the_uniform_distribution(p, max_edges, count, method):
    assert fit(draws_of(p, max_edges, count, method), space(p, max_edges)) > 0.001


@pytest.mark.parametrize(("p", "max_edges", "count"), FIT_SPACES)
def test_the_same_test_rejects_the_published_weights(p, max_edges, count):
    draws = draws_of(p, max_edges, count, "accelerated", weights="published")
    assert fit(draws, space(p, max_edges)) < 1e-6


def python_chain(p, max_edges, count, checks):
    """Draws from the exact chain, on the perfect operators that also pass `checks`."""
    graphs = space(p, max_edges)
    number = {key(graph): index for index, graph in enumerate(graphs)}
    results = [
        [
            number[key(ck.apply(graph, operator))]
            for operator in ck.moves(graph, max_edges)
            if type(operator) not in checks or checks[type(operator)](graph, operator)
        ]
        for graph in graphs
    ]
    source, state = random.Random(1), 0
    for _ in range(count):
        for _ in range(GAP["exact"] + 1):
            state = source.choice(results[state])
        yield graphs[state], 1 / len(results[state])


@pytest.mark.parametrize(("p", "max_edges", "count"), FIT_SPACES)
def test_the_same_test_rejects_the_published_checks(p, max_edges, count):
    # The published checks err only by saying no, so they pick from the perfect operators.
    checks = {ck.InsertD: reference.published_id3, ck.DeleteD: reference.published_dd2}
    assert fit(python_chain(p, max_edges, count, checks), space(p, max_edges)) < 1e-6


def test_the_python_chain_fits_without_the_published_checks():
    assert fit(python_chain(4, None, 8_000, {}), space(4)) > 0.001


@pytest.mark.parametrize("method", METHODS)
def test_a_degree_limit_and_allowed_pairs_give_the_uniform_distribution_on_what_is_left(method):
    allowed = [(0, 1), (1, 2), (2, 3), (3, 4), (4, 0), (0, 2), (1, 3), (4, 2)]
    graphs = [
        graph
        for graph in space(5, 5)
        if all(edge in allowed or edge[::-1] in allowed for edge in graph.directed + graph.undirected)
        and max(map(sum, shape(graph))) <= 2
    ]
    assert fit(draws_of(5, None, 6_000, method, max_degree=2, allowed=allowed), graphs) > 0.001


def test_random_cpdag_is_uniform_over_seeds():
    assert fit(((ck.random_cpdag(4, seed=seed), 1) for seed in range(2_000)), space(4)) > 0.001


def test_the_reference_engine_is_uniform():
    states = ck.sample_states(3, engine="reference", steps=30_000, thin=10, seed=1)
    assert fit(((state.graph, state.weight) for state in states), space(3)) > 0.001


@cache
def exact_statistics_5():
    return np.array([measure(graph) for graph in space(5)])


@pytest.mark.parametrize("method", METHODS)
def test_means_quantiles_and_histograms_on_five_vertices(method):
    run = ck.sample(5, 10, method=method, steps=400_000 if method == "uniform" else 100_000, seed=2)
    assert not run.warnings
    for name, values in zip(STATISTICS, exact_statistics_5().T, strict=True):
        estimate = run.statistics[name]
        assert abs(estimate.mean - values.mean()) < 4 * estimate.standard_error < 0.05 * values.mean()
        shares = {value: count / len(values) for value, count in Counter(values).items()}
        assert estimate.histogram == pytest.approx(shares, abs=0.02)
        for level, value in estimate.quantiles.items():
            assert (values < value).mean() - 0.02 < level < (values <= value).mean() + 0.02


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
def test_intervals_cover_the_exact_means_95_times_in_100(method):
    steps = 20_000 if method == "uniform" else 4_000
    runs = [ck.sample(6, 7, method=method, steps=steps, seed=seed) for seed in range(200)]
    for name, exact in PUBLISHED_MEANS_6_7.items():
        scores = np.array(
            [(run.statistics[name].mean - exact) / run.statistics[name].standard_error for run in runs]
        )
        # Both ranges are three standard deviations either side.
        assert 181 <= (abs(scores) < 1.96).sum() <= 199
        assert 0.85 < scores.std() < 1.15


def test_the_exact_method_on_six_vertices():
    run = ck.sample(6, 7, seed=1)
    for name, exact in PUBLISHED_MEANS_6_7.items():
        assert abs(run.statistics[name].mean - exact) < 4 * run.statistics[name].standard_error


@pytest.mark.parametrize(("weights", "limit"), [(None, 6.41717), ("published", 6.22228)])
def test_the_published_weights_tend_to_another_mean(weights, limit, caplog):
    run = ck.sample(6, 7, method="accelerated", alpha=0.1, weights=weights, steps=400_000, seed=1)
    edges = run.statistics["edges"]
    assert abs(edges.mean - limit) < 4 * edges.standard_error < 0.025
    assert ("biased" in caplog.text) == any("biased" in text for text in run.warnings) == bool(weights)


@pytest.mark.parametrize(
    ("method", "steps"), [("exact", 50_000), ("accelerated", 50_000), ("uniform", 10**6)]
)
def test_a_hundred_vertices_have_about_109_v_structures(method, steps):
    estimate = ck.sample(100, 150, method=method, steps=steps, seed=1).statistics["v_structures"]
    assert abs(estimate.mean - 109.4) < 4 * estimate.standard_error < 4


@pytest.mark.parametrize("method", ["exact", "accelerated"])
@pytest.mark.parametrize("thin", [2, 3, 10])
def test_thinning_sees_both_sides_of_a_periodic_chain(method, thin):
    states = list(ck.sample_states(3, method=method, steps=3_000 * thin, thin=thin, seed=1))
    assert len(states) == 3_000
    assert {key(state.graph) for state in states} == set(map(key, space(3)))
    edges = np.average(
        [state.graph.edge_count for state in states], weights=[state.weight for state in states]
    )
    assert edges == pytest.approx(18 / 11, abs=0.08)


def test_class_sizes_on_four_vertices():
    statistics = ck.sample(4, class_size=True, steps=60_000, thin=6, seed=1).statistics
    # 543 DAGs fall into 185 classes.
    assert abs(statistics["class_size"].mean - 543 / 185) < 4 * statistics["class_size"].standard_error
    assert statistics["class_size"].histogram[1] == pytest.approx(59 / 185, abs=0.02)
    assert statistics["log10_class_size"].quantiles[0.5] == pytest.approx(np.log10(2))


def test_a_third_of_the_default_burn_in_reaches_equilibrium_on_a_thousand_vertices():
    third = make_settings(1000, 1500).burn_in // 3
    values = np.array([measure(ck.random_cpdag(1000, 1500, seed=seed, burn_in=third)) for seed in range(12)])
    settled = ck.sample(1000, 1500, method="uniform", steps=10**6, seed=99).statistics
    assert values[:, 0].min() >= 1499
    for name, column in zip(STATISTICS[1:], values.T[1:], strict=True):
        assert abs(column.mean() - settled[name].mean) < 4 * stats.sem(column)
