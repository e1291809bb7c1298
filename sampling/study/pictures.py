"""The study's results as pictures."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from cpdagkit.sampling.plots import new_figure, save_figure
from cpdagkit.sampling.study import paper

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LABELS = {
    "directed_fraction": "directed fraction",
    "chain_components": "chain components",
    "largest_chain_component": "largest chain component",
    "v_structures": "v-structures per vertex",
}
_PARTS = {"whislo": "0.05", "q1": "0.25", "med": "0.5", "q3": "0.75", "whishi": "0.95"}


def box_plots(spaces: list[dict[str, Any]], path: Path) -> None:
    figure = new_figure(10, 10)
    grid = figure.subplots(len(paper.STATISTICS), len(paper.RATIOS))
    for row, name in zip(grid, paper.STATISTICS, strict=True):
        for axes, ratio in zip(row, paper.RATIOS, strict=True):
            _boxes(axes, name, [space for space in spaces if space["ratio"] == ratio])
        row[0].set_ylabel(_LABELS[name])
    for top, bottom, ratio in zip(grid[0], grid[-1], paper.RATIOS, strict=True):
        top.set_title(f"at most {ratio:g}p edges")
        bottom.set_xlabel("vertices, p")
    figure.suptitle(
        "Boxes: quartiles and median. Whiskers: 5% and 95%. Red: the paper's median (◆) and 95% point (▲).",
        fontsize=11,
    )
    save_figure(figure, path)


def class_size_plot(spaces: list[dict[str, Any]], path: Path) -> None:
    figure = new_figure(10, 3.2)
    widths = [len(space["shares"]) + 2 for space in spaces]
    row = figure.subplots(1, len(spaces), width_ratios=widths, squeeze=False, sharey=True)[0]
    for axes, space in zip(row, spaces, strict=True):
        column = {key: [share[key] for share in space["shares"]] for key in space["shares"][0]}
        errors = [1.96 * error for error in column["standard_error"]]
        axes.bar(column["size"], column["exact"], color="#c6dbef", label="exact")
        axes.errorbar(column["size"], column["sampled"], errors, fmt="k.", label="sampled, 95% interval")
        axes.set(title=f"p = {space['vertices']}: {space['classes']:,} classes", xlabel="DAGs in the class")
    row[0].set_ylabel("share of classes")
    row[-1].legend(frameon=False)
    save_figure(figure, path)


def _boxes(axes: "Axes", name: str, spaces: list[dict[str, Any]]) -> None:
    boxes = []
    for place, space in enumerate(spaces, 1):
        statistic = space["statistics"][name]
        # Raw counts grow so fast with p that their boxes would be lines.
        unit = space["vertices"] if name == "v_structures" else 1
        box = {part: statistic["quantiles"][level] / unit for part, level in _PARTS.items()}
        boxes.append({**box, "label": str(space["vertices"])})
        for level, value in statistic["paper"].items():
            axes.plot(place, value / unit, "D" if level == "0.5" else "^", color="#d62728", zorder=3, ms=5)
    style = {"facecolor": "#c6dbef", "linewidth": 0.8}
    axes.bxp(
        boxes, showfliers=False, patch_artist=True, boxprops=style, medianprops={"color": "k", "linewidth": 2}
    )
    if "component" in name:
        axes.locator_params(axis="y", integer=True)
