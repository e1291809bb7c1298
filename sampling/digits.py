"""Showing a mean to no more digits than its error supports."""

import math


def with_error(mean: float, error: float) -> tuple[str, str]:
    """The mean and its standard error, both cut off at the error's second digit."""
    if error == 0:
        return f"{mean:,.6g}", "0"
    if max(abs(mean), error) >= 1e9:
        return f"{mean:.3e}", f"{error:.1e}"
    places = min(max(1 - math.floor(math.log10(error)), 0), 12)
    return f"{mean:,.{places}f}", f"{error:,.{places}f}"


def quantile_text(value: float) -> str:
    return f"{value:,}" if isinstance(value, int) else f"{value:.4g}"
