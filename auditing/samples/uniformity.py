"""Whether weighted, autocorrelated draws from K classes are uniform.

The draws are cut into consecutive batches, which are nearly independent if they are long enough. Every
variance comes from the differences between batches, so weights and autocorrelation are both allowed for.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtr, xlogy

from cpdagkit.spec.rules import implements

Reals: TypeAlias = NDArray[np.float64]

LEVEL = 0.001
BATCHES = 50
LEAST_PER_CLASS = 5
_FLIPS = 20_000


@dataclass(frozen=True)
class Evidence:
    """Each p-value is already multiplied by the number of tests, so any that is below LEVEL rejects."""

    p_values: Mapping[str, float]
    class_p_values: Reals
    deviations: Reals
    ratios: Reals
    effective_size: float
    batches_are_independent: bool


@implements("uniformity-test")
def weigh_evidence(drawn: NDArray[np.int64], weights: Reals, features: Mapping[str, Reals]) -> Evidence:
    """`drawn` numbers the class of each draw, and each feature has a value for every class."""
    k = len(next(iter(features.values())))
    weights = weights / weights.max()
    batch = np.arange(len(drawn)) * BATCHES // len(drawn)
    mass = np.bincount(batch * k + drawn, weights, BATCHES * k).reshape(BATCHES, k)
    totals, total = mass.sum(axis=1, keepdims=True), float(weights.sum())
    excess = mass - totals / k
    excess[np.abs(excess) < 1e-9 * totals / k] = 0
    scatter = mass - totals * mass.sum(axis=0) / total
    independent = float(weights @ weights) / total
    usual = max(float((scatter**2).sum()) / total, independent)

    deviations = _deviations(mass.sum(axis=0), scatter, usual)
    class_p_values = np.minimum(1, 3 * k * _two_sided(deviations))
    p_values = {"one class": float(class_p_values.min()), "all classes": min(1.0, 3 * _overall(excess))}
    # With few classes, the correlation over all of them is as noisy as that of one feature.
    steady = _correlation(scatter) < (0.2 if k > 50 else 0.5)
    for name, values in features.items():
        centred = values - values.mean()
        correlation = max(0, _correlation(scatter @ centred))
        steady &= correlation < 0.5
        variance = float(((scatter @ centred) ** 2).sum()) * (1 + 2 * correlation)
        error = max(variance, independent * total * float(centred.var()), 1e-300) ** 0.5
        p = float(_two_sided(np.array(excess.sum(axis=0) @ centred / error)))
        p_values[f"mean {name}"] = min(1.0, 3 * len(features) * p)
    return Evidence(p_values, class_p_values, deviations, mass.sum(axis=0) * k / total, total / usual, steady)


def _deviations(observed: Reals, scatter: Reals, usual: float) -> Reals:
    """The signed root of the Poisson deviance, in units of the weight that one independent draw is worth."""
    expected = observed.mean()
    worth = np.maximum((scatter**2).sum(axis=0) / np.maximum(observed, 1e-300), usual)
    # A class that is rarely seen says little about its own variance, so it is given a high one.
    rare = (observed < expected) & (observed < BATCHES * worth)
    worth = np.where(rare, np.maximum(worth, np.quantile(worth, 0.9)), worth)
    deviance = 2 * (xlogy(observed, observed / expected) - observed + expected) / worth
    return np.asarray(np.sign(observed - expected) * np.sqrt(np.maximum(deviance, 0)))


def _overall(excess: Reals) -> float:
    """Under a bias, different batches err the same way. Random signs show how much they would by chance."""
    agreement = np.triu(excess @ excess.T, 2)
    signs = np.random.default_rng(0).choice((-1.0, 1.0), (_FLIPS, BATCHES))
    by_chance = ((signs @ agreement) * signs).sum(axis=1)
    return (1 + int((by_chance >= agreement.sum() - 1e-9 * np.abs(agreement).sum()).sum())) / (1 + _FLIPS)


def _correlation(scatter: Reals) -> float:
    """Between each batch and the next."""
    spread = float((scatter**2).sum())
    return float((scatter[1:] * scatter[:-1]).sum()) / spread if spread > 1e-12 else 0.0


def _two_sided(deviations: Reals) -> Reals:
    return np.asarray(2 * stdtr(BATCHES - 1, -np.abs(deviations)))
