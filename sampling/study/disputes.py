"""Where the chains and the paper disagree, independent draws decide: they need no operator and no burn-in."""

import math
from typing import Any

from cpdagkit.sampling.results import Run
from cpdagkit.sampling.study.paper import Dispute

# A verdict needs the share to be this many standard errors from what the paper's figure requires.
_DECISIVE = 3


def settle(dispute: Dispute, run: Run) -> dict[str, Any]:
    """The paper's quantile is too low if the share of classes at or below it falls short of its level."""
    estimate = run.statistics[dispute.statistic]
    share = sum(chance for value, chance in estimate.histogram.items() if value < dispute.rounds_below)
    # The error if the share were at the level, which a short run cannot make 0.
    error = math.sqrt(dispute.level * (1 - dispute.level) / run.steps)
    gap = (share - dispute.level) / error
    return {
        **dispute._asdict(),
        "draws": run.steps,
        "seed": run.seed,
        "quantile": estimate.quantile(dispute.level),
        "share": share,
        "standard_error": error,
        "verdict": "too low" if gap < -_DECISIVE else "not too low" if gap > _DECISIVE else "undecided",
    }
