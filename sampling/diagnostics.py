"""Error bars and convergence checks on correlated series, with one row for each chain."""

import math

import numpy as np

from cpdagkit.sampling.histogram import Floats

FEWEST_BATCHES = 8
_AS_GOOD_AS_INFINITE = 1e10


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
    """Rank-normalised split R-hat, or None if it has no finite value.

    It is the greater of two: one on the values, which compares the chains' centres, and one on their
    distances from the median, which compares their spreads (Vehtari and others, 2021).
    """
    from arviz_stats.base import array_stats

    if np.ptp(series) == 0:
        return 1.0
    with np.errstate(all="ignore"):
        centres, spreads = (float(array_stats.rhat(series, method=kind)) for kind in ("z_scale", "folded"))
    # Two values, taken equally often, are equally far from their median. Then only the centres tell.
    value = max(centres, spreads) if math.isfinite(spreads) else centres
    # Chains that each stand still have no spread but what rounding leaves.
    return value if value < _AS_GOOD_AS_INFINITE else None


def rests_on_few_batches(series: Floats) -> bool:
    """Whether fewer than about five of many batches carry the whole variance."""
    squares = series**2
    return bool(series.size >= 64 and squares.sum() ** 2 < 5 * (squares**2).sum())
