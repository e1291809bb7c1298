"""Pictures of a run. Figures are made without pyplot, so they leave the caller's plots and backend alone."""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from cpdagkit.sampling.destinations import PathName, file_name
from cpdagkit.sampling.digits import with_error
from cpdagkit.sampling.distribution import Estimate
from cpdagkit.spec import SettingError
from cpdagkit.spec.names import show
from cpdagkit.support.files import replacing

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_BARS = 60


def picture_format(path: PathName) -> str:
    suffix = file_name("a picture", path).suffix.lower()
    if suffix not in (".png", ".svg", ".pdf"):
        raise SettingError(
            f"cannot tell what kind of picture {path} is: end its name with .png, .svg or .pdf"
        )
    return suffix[1:]


def new_figure(width: float, height: float) -> "Figure":
    from matplotlib.figure import Figure

    return Figure(figsize=(width, height), layout="constrained")


def save_figure(figure: "Figure", path: PathName) -> None:
    kind = picture_format(path)
    for axes in figure.axes:
        axes.spines[["top", "right"]].set_visible(False)
    with replacing(path) as stream:
        figure.savefig(stream, format=kind, dpi=100)


def plot_run(statistics: Mapping[str, Estimate], steps: int, title: str, axis: str, path: PathName) -> None:
    if not statistics:
        raise SettingError("this run stopped before its first sample, so there is nothing to plot")
    figure = new_figure(11, 0.6 + 1.9 * len(statistics))
    rows = figure.subplots(len(statistics), 2, width_ratios=(3, 2), squeeze=False)
    for (left, right), (name, estimate) in zip(rows, statistics.items(), strict=True):
        _trace(left, estimate, steps)
        _histogram(right, estimate)
        left.set_title(show(name), loc="left", fontweight="bold", fontsize=10, parse_math=False)
        mean, error = with_error(estimate.mean, estimate.standard_error)
        right.set_title(f"mean {mean} ± {error}, ESS {int(estimate.ess):,}", loc="right", fontsize=10)
    rows[-1][0].set_xlabel(axis)
    rows[-1][1].set_xlabel("value")
    figure.suptitle(title)
    save_figure(figure, path)


def _trace(axes: "Axes", estimate: Estimate, steps: int) -> None:
    for trace in estimate.trace:
        middles = (np.arange(len(trace)) + 0.5) * steps / len(trace)
        axes.plot(middles, trace, linewidth=0.7, alpha=0.8, marker="." if len(trace) < 20 else "")
    axes.axhline(estimate.mean, color="black", linewidth=0.8, linestyle="--")
    axes.set(xlim=(0, steps), ylabel="batch mean")
    axes.ticklabel_format(useOffset=False)


def _histogram(axes: "Axes", estimate: Estimate) -> None:
    values = np.array(list(estimate.histogram), np.float64)
    shares = np.array(list(estimate.histogram.values()))
    span = values[-1] - values[0]
    if values[0] > 0 and values[-1] > 1000 * values[0]:
        edges = np.geomspace(values[0], values[-1], _MOST_BARS // 2)
        axes.set_xscale("log")
    elif (values == np.rint(values)).all() and np.abs(values).max() < 2**50:
        edges = _bars_on_grid(values[0], span, 1)
        axes.locator_params(axis="x", integer=True, min_n_ticks=1, nbins=7)
    else:
        # Fractions lie close to a grid, and bars out of step with it would look like a comb.
        common = np.diff(values[shares > shares.max() / 5])
        unit = float(np.median(common)) if len(common) else span / _MOST_BARS or abs(values[0]) / 10
        mode = values[shares.argmax()]
        low = mode - math.ceil((mode - values[0]) / unit) * unit
        edges = _bars_on_grid(low, values[-1] - low, unit)
    axes.hist(values, bins=edges.tolist(), weights=shares, edgecolor="white", linewidth=0.4)
    axes.axvline(estimate.mean, color="black", linewidth=0.8, linestyle="--")
    axes.set_ylabel("probability")


def _bars_on_grid(low: float, span: float, unit: float) -> np.ndarray[tuple[int], np.dtype[np.float64]]:
    """Edges of bars that each cover the same number of points of a grid."""
    width = unit * math.ceil((span / unit + 1) / _MOST_BARS)
    return low - unit / 2 + width * np.arange(math.floor((span + unit / 2) / width) + 2, dtype=np.float64)
