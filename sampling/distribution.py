"""The estimated distribution of one statistic."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import accumulate

from cpdagkit.spec import SettingError

LEVELS = (0.05, 0.25, 0.5, 0.75, 0.95)


@dataclass(frozen=True)
class Estimate:
    """The distribution of one statistic over all CPDAGs of a space, as a run estimates it.

    `ess` is the number of independent uniform draws that would give the same standard error, and at most
    the number of measurements. `r_hat` is None for one chain. `histogram` maps values, in order, to their
    probabilities. `trace` has, for each chain, the weighted means of consecutive batches of steps.

    >>> import cpdagkit as ck
    >>> edges = ck.sample(4, seed=1).statistics["edges"]
    >>> abs(edges.mean - 630 / 185) < 4 * edges.standard_error, edges.quantiles[0.05]
    (True, 2)
    """

    mean: float
    standard_error: float
    ess: float
    r_hat: float | None
    histogram: Mapping[float, float] = field(repr=False)
    trace: tuple[tuple[float, ...], ...] = field(repr=False)

    @property
    def quantiles(self) -> dict[float, float]:
        """The 5%, 25%, 50%, 75% and 95% points."""
        return {level: self.quantile(level) for level in LEVELS}

    def quantile(self, level: float) -> float:
        """The least value at which the cumulative probability reaches `level`."""
        if not 0 <= level <= 1:
            raise SettingError(f"the level of a quantile must be between 0 and 1, not {level!r}")
        totals = zip(self.histogram, accumulate(self.histogram.values()), strict=True)
        return next((value for value, total in totals if total >= level - 1e-12), max(self.histogram))
