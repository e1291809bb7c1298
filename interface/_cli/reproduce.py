"""The `reproduce` command."""

import json
import logging
from pathlib import Path
from typing import Annotated

import typer

from cpdagkit._cli.options import JsonOption, valued
from cpdagkit._cli.output import print_json, print_table, print_text, progress
from cpdagkit.sampling.destinations import destination
from cpdagkit.sampling.settings import ChainMethod
from cpdagkit.sampling.study.plan import make_plan
from cpdagkit.sampling.study.tables import heading, markdown, tables
from cpdagkit.spec import SettingError
from cpdagkit.support.files import write_atomically

_FILES = ("study.json", "study.md", "box_plots.png", "class_sizes.png")


def reproduce(
    out: Annotated[Path, valued("DIR", "The folder for the tables and the plots.")],
    method: Annotated[ChainMethod | None, typer.Option(help="The chain. By default uniform.")] = None,
    paper_settings: Annotated[
        bool,
        typer.Option(
            "--paper-settings", help="A million accelerated steps, with the paper's α and its biased weights."
        ),
    ] = False,
    ess: Annotated[
        int | None, valued("N", "The effective sample size to reach: 4,000 for uniform, or else 400.")
    ] = None,
    steps: Annotated[int | None, valued("T", "A fixed number of steps for each chain instead.")] = None,
    vertices: Annotated[
        list[int] | None, valued("P", "Only the spaces of this size. May be repeated.")
    ] = None,
    seed: Annotated[int, valued("S", "The same seed gives the same study.")] = 1,
    as_json: JsonOption = False,
) -> None:
    """Run the study of He, Jia and Yu (2013), and compare with their figures.

    It covers class sizes on 3, 4 and 6 vertices, and twelve sparse spaces on 100 to 1,000 vertices.
    On 100 vertices, independent draws settle two figures on which the chains and the paper disagree.

    \b
    Example:
      cpdagkit reproduce --out study
    """
    plan = make_plan(method, paper_settings, steps, ess, seed, vertices or ())
    if out.exists() and not out.is_dir():
        raise SettingError(f"--out needs a folder, and {out} is a file")
    out.mkdir(parents=True, exist_ok=True)
    for name in _FILES:
        destination("--out", out / name)
    data, text, boxes, sizes = (out / name for name in _FILES)

    from cpdagkit.sampling.study import experiments, pictures

    with progress("Reproducing") as on_progress:
        study = experiments.run_study(plan, on_progress)
    write_atomically(data, json.dumps(study, indent=1) + "\n")
    write_atomically(text, markdown(study))
    if study["spaces"]:
        pictures.box_plots(study["spaces"], boxes)
    if study["class_sizes"]:
        pictures.class_size_plot(study["class_sizes"], sizes)
    logging.getLogger("cpdagkit").info("The tables and the plots are in %s.", out)
    if as_json:
        print_json(study)
        return
    print_text(heading(study))
    for table in tables(study):
        print_text(f"\n{table.title}")
        print_table(table.header, table.rows)
