"""From the tallies of all chains to estimates, and to warnings about them."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cpdagkit.sampling import diagnostics
from cpdagkit.sampling.distribution import Estimate
from cpdagkit.sampling.histogram import Floats, Histogram
from cpdagkit.sampling.tally import Tally
from cpdagkit.spec.names import show, show_all
from cpdagkit.spec.rules import implements

LEAST_ESS = 100
MOST_R_HAT = 1.05
_NEGLIGIBLE = 1e-4


def summarise(tallies: Sequence[Tally], independent: bool = False) -> tuple[dict[str, Estimate], list[str]]:
    """An estimate of each statistic, and the names of those whose spread comes from a few rare states."""
    closed = [tally.closed() for tally in tallies]
    count = sum(tally.count for tally in closed)
    if not count:
        return {}, []
    sums = np.stack([tally.sums for tally in closed], axis=1)
    estimates, rough = {}, []
    for index, name in enumerate(closed[0].names):
        histogram = Histogram()
        for tally in closed:
            histogram.add(tally.histograms[index].values, tally.histograms[index].weights)
        estimates[name], is_rough = _estimate(sums[0], sums[index + 1], histogram, count, independent)
        if is_rough:
            rough.append(name)
    return estimates, rough


@implements("estimator")
def _estimate(
    weights: Floats, totals: Floats, histogram: Histogram, count: int, independent: bool
) -> tuple[Estimate, bool]:
    """The ratio Σwf / Σw. To first order its error is Σw(f − mean) / Σw, which is a sum over batches."""
    shares = histogram.weights / histogram.weights.sum()
    table = dict(zip(_plain(histogram.values), shares.tolist(), strict=True))
    several = len(weights) > 1
    if len(table) == 1:
        value = float(histogram.values[0])
        flat = ((value,) * weights.shape[1],) * len(weights)
        return Estimate(value, 0.0, float(count), 1.0 if several else None, table, flat), False

    mean = float(totals.sum() / weights.sum())
    # Errors are worked out in units of the range, since the square of a class size can overflow.
    unit = float(np.ptp(histogram.values))
    deviation = math.sqrt(shares @ ((histogram.values - mean) / unit) ** 2)
    residuals = (totals - mean * weights) / unit / weights.mean()
    error = deviation / math.sqrt(count - 1) if independent else _standard_error(residuals, deviation, count)
    estimate = Estimate(
        mean=mean,
        standard_error=error * unit,
        ess=float(count) if independent else min(max((deviation / error) ** 2, 1.0), float(count)),
        r_hat=diagnostics.r_hat(totals / weights) if several else None,
        histogram=table,
        trace=tuple(map(tuple, (totals / weights).tolist())),
    )
    # The last batch may be odd in length, and then it stands out in a periodic chain.
    matters = estimate.standard_error > _NEGLIGIBLE * abs(mean)
    return estimate, matters and diagnostics.rests_on_few_batches(residuals[:, :-1])


@implements("class-count")
def count_classes(log_odds: float, draws: int, attempts: int) -> dict[str, float]:
    """The number of classes is exp(`log_odds`) times the chance that an attempt is kept. All in log₁₀."""
    # The halves keep the error above 0 when a few attempts were all kept.
    variance = 1 / (draws - 0.5) - 1 / (attempts + 0.5)
    return {
        "log10": (log_odds + math.log(draws / attempts)) / math.log(10),
        "standard_error": math.sqrt(variance) / math.log(10),
    }


def _standard_error(residuals: Floats, deviation: float, count: int) -> float:
    batches = residuals.shape[1]
    if batches < diagnostics.FEWEST_BATCHES:
        return deviation
    even = np.pad(residuals, [(0, 0), (0, batches % 2)])
    error = math.sqrt(diagnostics.variance_of_mean(even)) * even.size / residuals.size
    # Even a chain that alternates perfectly is off by its last step.
    return max(error, deviation / count)


def _plain(values: Floats) -> list[float]:
    """Whole numbers as ints, if they all are."""
    whole = (values == np.rint(values)).all() and np.abs(values).max() < 2**53
    return list((values.astype(np.int64) if whole else values).tolist())


def with_cautious_constants(estimates: dict[str, Estimate]) -> dict[str, Estimate]:
    """A statistic that never changed says nothing on mixing, so it gets the least ESS of those that did."""
    least = min((one.ess for one in estimates.values() if len(one.histogram) > 1), default=1.0)
    return {
        name: replace(one, ess=min(least, one.ess)) if len(one.histogram) == 1 else one
        for name, one in estimates.items()
    }


def find_warnings(estimates: dict[str, Estimate], rough: list[str], steps: int) -> list[str]:
    """Reasons to distrust a run on a space with more than one state."""
    if not estimates:
        return ["The run stopped before its first sample, so there are no estimates."]
    warnings = []
    worst = min(estimates, key=lambda name: (estimates[name].ess, len(estimates[name].histogram) == 1))
    if (ess := estimates[worst].ess) < LEAST_ESS:
        enough = float(f"{steps * 4 * LEAST_ESS / max(ess, 1):.1g}")
        warnings.append(
            f"The run is too short: the effective sample size of {show(worst)} is {int(ess)}, and errors are "
            f"unreliable below {LEAST_ESS}. Try {enough:,.0f} steps or more."
        )
    if apart := {name: one.r_hat for name, one in estimates.items() if (one.r_hat or 0) > MOST_R_HAT}:
        warnings.append(
            f"The run is too short: the chains disagree on {show_all(apart)} (R-hat is above {MOST_R_HAT}). "
            "Take more steps, or a longer burn-in."
        )
    if rough:
        warnings.append(
            f"A few rare states account for the spread of {show_all(rough)}, so the mean may be further off "
            "than its standard error says."
        )
    return warnings
