"""The study's results as tables of text."""

from typing import Any, NamedTuple

from cpdagkit.sampling.digits import quantile_text, with_error
from cpdagkit.sampling.study import paper


class Table(NamedTuple):
    title: str
    header: list[str]
    rows: list[list[str]]


def tables(study: dict[str, Any]) -> list[Table]:
    made = [_class_sizes(study), *(_statistic(study, name) for name in paper.STATISTICS), _disputes(study)]
    return [table for table in made if table.rows]


def heading(study: dict[str, Any]) -> str:
    length = f"{study['steps']:,} steps a chain" if study["steps"] else f"ESS at least {study['ess']:,}"
    weights = ", the paper's α and biased weights" if study["paper_settings"] else ""
    method, seed = study["method"], study["seed"]
    return f"The study of He, Jia and Yu (2013): {method} method{weights}, {length}, seed {seed}"


def markdown(study: dict[str, Any]) -> str:
    lines = [f"# {heading(study)}"]
    for table in tables(study):
        lines += ["", f"## {table.title}", ""]
        lines += [
            f"| {' | '.join(row)} |" for row in [table.header, ["--:"] * len(table.header), *table.rows]
        ]
    return "\n".join(lines) + "\n"


def _class_sizes(study: dict[str, Any]) -> Table:
    rows = [
        [
            str(space["vertices"]),
            share["size"],
            f"{share['classes']:,}",
            *(f"{share[key]:.4f}" for key in ("exact", "sampled", "standard_error")),
            f"{int(share['ess']):,}",
        ]
        for space in study["class_sizes"]
        for share in space["shares"]
    ]
    header = ["p", "size", "classes", "exact", "sampled", "std. error", "ESS"]
    return Table("Share of classes by size", header, rows)


def _disputes(study: dict[str, Any]) -> Table:
    rows = [
        [
            f"S({one['vertices']},{one['max_edges']})",
            one["statistic"],
            f"{one['level']:.0%}",
            *map(quantile_text, (one["paper"], one["quantile"], one["draws"])),
            *(f"{one[key]:.4f}" for key in ("share", "standard_error")),
            one["verdict"],
        ]
        for one in study.get("disputes", [])
    ]
    header = ["space", "statistic", "point", "paper", "drawn", "draws", "share", "std. error", "paper's is"]
    return Table(
        "Independent draws, and the share of them that round to the paper's figure or less", header, rows
    )


def _statistic(study: dict[str, Any], name: str) -> Table:
    spaces = [(space, space["statistics"][name]) for space in study["spaces"]]
    levels = sorted({level for _, one in spaces for level in one["paper"]})
    header = ["r", "p", "mean", "std. error", "ESS", "5%", "25%", "50%", "75%", "95%"]
    rows = [
        [
            f"{space['ratio']:g}",
            str(space["vertices"]),
            *with_error(one["mean"], one["standard_error"]),
            f"{int(one['ess']):,}",
            *map(quantile_text, one["quantiles"].values()),
            *(quantile_text(one["paper"][level]) if level in one["paper"] else "-" for level in levels),
        ]
        for space, one in spaces
    ]
    return Table(f"{name} on S(p, rp)", header + [f"paper {float(level):.0%}" for level in levels], rows)
