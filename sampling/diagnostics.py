"""Error bars and convergence checks on correlated series, with one row for each chain."""

import math

import numpy as np

from cpdagkit.sampling.histogram import Floats

FEWEST_BATCHES = 8


def variance_of_mean(series: Floats) -> float:
    """Geyer's initial monotone sequence estimate, pooled over the halves of every chain.

    It is the estimator of arviz-stats, and the tests compare the two. Importing that library takes longer
    than a short run does, so only `r_hat` calls it.
    """
    halves = series.reshape(2 * len(series), -1)
    n = halves.shape[1]
    spectrum = np.fft.rfft(halves - halves.mean(axis=1, keepdims=True), 2 * n)
    autocovariance = np.fft.irfft(np.abs(spectrum) ** 2)[:, :n].mean(axis=0) / n
    variance = autocovariance[0] + halves.mean(axis=1).var(ddof=1)
    if variance == 0:
        return 0.0
    correlation = 1 - (autocovariance[0] * n / (n - 1) - autocovariance) / variance
    correlation[0] = 1
    pairs = correlation[: n // 2 * 2].reshape(-1, 2).sum(axis=1)
    time = 2 * np.minimum.accumulate(pairs).clip(0).sum() - 1
    return float(variance * max(time, 1 / math.log10(halves.size)) / halves.size)


def r_hat(series: Floats) -> float | None:
    """Split R-hat, or None if it has no finite value."""
    from arviz_stats.base import array_stats

    if np.ptp(series) == 0:
        return 1.0
    with np.errstate(all="ignore"):
        value = float(array_stats.rhat(series, method="split"))
    return value if math.isfinite(value) else None


def rests_on_few_batches(series: Floats) -> bool:
    """Whether fewer than about five of many batches carry the whole variance."""
    squares = series**2
    return bool(series.size >= 64 and squares.sum() ** 2 < 5 * (squares**2).sum())
