"""Tallies, histograms and diagnostics, on series whose answers are known."""

import json

import numpy as np
import pytest
from arviz_stats.base import array_stats
from scipy.signal import lfilter

from cpdagkit.sampling import diagnostics
from cpdagkit.sampling.digits import with_error
from cpdagkit.sampling.estimates import find_warnings, summarise
from cpdagkit.sampling.histogram import MOST_VALUES
from cpdagkit.sampling.tally import Tally


def autoregressive(phi, shape, seed=1):
    """Unit variance, and an autocorrelation time of (1 + φ) / (1 − φ)."""
    return lfilter([np.sqrt(1 - phi**2)], [1, -phi], np.random.default_rng(seed).normal(size=shape))


def tallied(values, weights=None):
    tally = Tally(["x"])
    tally.add(np.ones(len(values)) if weights is None else weights, np.asarray(values, float)[:, None])
    return tally


def estimate_of(*series, weights=None):
    return summarise([tallied(values, weights) for values in series])[0]["x"]


@pytest.mark.parametrize("phi", [-0.3, 0, 0.5, 0.9])
@pytest.mark.parametrize("chains", [1, 4])
def test_the_variance_of_a_mean_agrees_with_arviz(phi, chains):
    series = autoregressive(phi, (chains, 2000))
    ess = series.var() / diagnostics.variance_of_mean(series)
    assert ess == pytest.approx(float(array_stats.ess(series, method="mean")), rel=0.05)


@pytest.mark.parametrize("phi", [0, 0.9, 0.995])
def test_the_effective_sample_size_follows_the_autocorrelation(phi):
    estimate = estimate_of(autoregressive(phi, 1_000_001))
    assert estimate.ess == pytest.approx(1e6 * (1 - phi) / (1 + phi), rel=0.25)
    assert estimate.standard_error == pytest.approx(estimate.ess**-0.5, rel=0.15)


def test_the_effective_sample_size_follows_the_weights():
    source = np.random.default_rng(1)
    values, weights = source.normal(size=200_000), np.tile([1.0, 1e-3, 1e-3, 1e-3], 50_000)
    estimate = estimate_of(values, weights=weights)
    assert estimate.mean == pytest.approx(np.average(values, weights=weights), abs=1e-12)
    assert estimate.ess == pytest.approx(weights.sum() ** 2 / (weights**2).sum(), rel=0.25)


def test_quantiles_are_weighted():
    estimate = estimate_of([1, 2, 3, 4], weights=np.array([1.0, 1, 2, 16]))
    assert estimate.histogram == pytest.approx({1: 0.05, 2: 0.05, 3: 0.1, 4: 0.8})
    assert [estimate.quantile(level) for level in (0, 0.05, 0.06, 0.2, 0.21, 1)] == [1, 1, 2, 3, 4, 4]


def test_chains_that_disagree_are_noticed():
    first, second = autoregressive(0.5, (2, 20_000))
    together, apart = estimate_of(first, second), estimate_of(first, second + 1)
    assert together.r_hat < 1.01 < 1.05 < apart.r_hat
    assert find_warnings({"x": together}, [], 20_000) == []
    assert any("chains disagree on x" in text for text in find_warnings({"x": apart}, [], 20_000))


@pytest.mark.parametrize(
    "weights", [None, np.random.default_rng(2).lognormal(0, 2, 20_000)], ids=["equal", "uneven"]
)
def test_a_chain_with_five_times_the_spread_is_noticed(weights):
    *others, last = autoregressive(0.5, (4, 20_000))
    assert estimate_of(*others, last, weights=weights).r_hat < 1.01
    assert estimate_of(*others, 5 * last, weights=weights).r_hat > 1.05


def test_states_of_no_weight_do_not_set_chains_apart():
    weights, (first, second) = np.tile([1.0, 1e-9], 10_000), autoregressive(0.5, (2, 20_000))
    second[1::2] += 100
    assert estimate_of(first, second, weights=weights).r_hat < 1.01


def test_chains_stuck_at_different_values_are_not_trusted():
    stuck = estimate_of(np.zeros(4096), np.ones(4096))
    assert stuck.r_hat is None
    assert stuck.ess < 10


def test_a_drift_within_one_chain_is_noticed():
    assert estimate_of(autoregressive(0, 50_000) + np.linspace(0, 2, 50_000)).ess < 100


def test_a_mean_that_rests_on_one_state_is_noticed():
    values = autoregressive(0, 50_000)
    assert summarise([tallied(values)])[1] == []
    values[777] = 1e4
    assert summarise([tallied(values)])[1] == ["x"]


@pytest.mark.parametrize(
    "change", [lambda x: x, lambda x: 1e9 + x, lambda x: np.exp(20 * x), lambda x: 1e240 * x], ids=range(4)
)
def test_a_continuous_statistic_keeps_its_quantiles_in_bounded_memory(change):
    normal = autoregressive(0, 300_000)
    tally = tallied(change(normal))
    assert len(tally.histograms[0].values) <= MOST_VALUES
    assert len(json.dumps(tally.snapshot())) < 500_000
    estimate = summarise([tally])[0]["x"]
    assert np.isfinite([estimate.mean, estimate.standard_error, estimate.ess]).all()
    for level, value in estimate.quantiles.items():
        assert (change(normal) <= value).mean() == pytest.approx(level, abs=0.01)


def test_a_tally_does_not_depend_on_how_its_measurements_arrive():
    source = np.random.default_rng(1)
    values, weights = source.normal(size=(30_000, 1)), source.random(30_000)
    pieces = Tally(["x"])
    for part in np.split(np.arange(30_000), [1, 2, 4095, 4097, 20_000, 20_000]):
        saved, pieces = json.dumps(pieces.snapshot()), Tally(["x"])
        pieces.restore(json.loads(saved))
        pieces.add(weights[part], values[part])
        pieces.closed()
    assert summarise([pieces]) == summarise([tallied(values[:, 0], weights)])


def test_a_mean_is_shown_to_the_precision_of_its_error():
    assert with_error(1114.6123, 0.4321) == ("1,114.61", "0.43")
    assert with_error(3.3e35, 2.5e34) == ("3.300e+35", "2.5e+34")
    assert with_error(1500, 0) == ("1,500", "0")


def test_a_run_that_only_drifts_is_worth_one_draw():
    assert estimate_of(np.arange(210)).ess == 1
