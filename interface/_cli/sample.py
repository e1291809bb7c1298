"""The `sample` command."""

import logging
import os
from pathlib import Path
from typing import Annotated

import typer

from cpdagkit._cli.options import EngineOption, JsonOption, valued
from cpdagkit._cli.output import print_json, print_table, print_text, progress
from cpdagkit._cli.reader import Reader
from cpdagkit.sampling.advice import quicker_method
from cpdagkit.sampling.destinations import require_distinct
from cpdagkit.sampling.digits import quantile_text, with_error
from cpdagkit.sampling.distribution import LEVELS, Estimate
from cpdagkit.sampling.results import Interrupted, Run
from cpdagkit.sampling.settings import DEFAULT_STEPS, Method, Weights
from cpdagkit.spec import SettingError


def sample(
    reader: Reader,
    vertices: Annotated[int | None, valued("P", "The number of vertices, unless --start gives it.")] = None,
    max_edges: Annotated[int | None, valued("N", "Only CPDAGs with at most this many edges.")] = None,
    max_degree: Annotated[int | None, valued("D", "Only CPDAGs with at most D edges at a vertex.")] = None,
    steps: Annotated[int, valued("T", "Steps of each chain after the burn-in, or draws.")] = DEFAULT_STEPS,
    burn_in: Annotated[
        int | None, valued("B", "Steps to discard. By default, enough uniform steps for the space.")
    ] = None,
    seed: Annotated[int | None, valued("S", "The same seed gives the same run.")] = None,
    method: Annotated[
        Method | None,
        typer.Option(
            help="By default exact. uniform is quickest on large sparse spaces. independent makes exactly "
            "uniform draws with no chain, and is quickest on dense ones."
        ),
    ] = None,
    alpha: Annotated[
        float | None, valued("A", "The share of candidates that accelerated checks. By default 1/P.")
    ] = None,
    weights: Annotated[
        Weights | None, typer.Option(help="For accelerated. The published weights are biased.")
    ] = None,
    start: Annotated[str | None, valued("GRAPH", "A CPDAG to start from, which names the vertices.")] = None,
    chains: Annotated[int, valued("C", "Independent chains, run in parallel and compared by R-hat.")] = 1,
    class_size: Annotated[bool, typer.Option("--class-size", help="Also count each class's DAGs.")] = False,
    out: Annotated[Path | None, valued("FILE", "Write states and weights as JSON Lines.")] = None,
    thin: Annotated[int | None, valued("K", "Keep one state in K for --out and --class-size.")] = None,
    plot: Annotated[Path | None, valued("FILE", "Draw traces and histograms: PNG, SVG or PDF.")] = None,
    checkpoint: Annotated[
        Path | None, valued("FILE", "Save the run here, and resume from it if it exists.")
    ] = None,
    engine: EngineOption = "fast",
    as_json: JsonOption = False,
) -> None:
    """Estimate what a uniformly random CPDAG looks like.

    Ctrl-C prints the estimates so far.

    \b
    Example:
      cpdagkit sample --vertices 100 --max-edges 150 --method uniform --steps 5000000 --seed 1
    """
    from cpdagkit.sampling import api

    if start is None and (reader.format or reader.convention):
        raise SettingError(
            "--from and --convention describe the graph of --start: give one, or leave them out"
        )
    for option, path in (("--out", out), ("--plot", plot), ("--checkpoint", checkpoint)):
        require_distinct({"--start": Path(start) if start and os.path.isfile(start) else None, option: path})
    first = None if start is None else reader.graph(start)
    try:
        with progress("Sampling") as on_progress:
            run = api.sample(
                vertices,
                max_edges,
                max_degree=max_degree,
                steps=steps,
                burn_in=burn_in,
                seed=seed,
                method=method or "exact",
                alpha=alpha,
                weights=weights,
                start=first,
                chains=chains,
                class_size=class_size,
                thin=thin,
                out=out,
                plot=plot,
                checkpoint=checkpoint,
                engine=engine,
                on_progress=on_progress,
            )
    except Interrupted as stop:
        _report(stop.run, as_json, advise=method is None)
        raise
    _report(run, as_json, advise=method is None)


def _report(run: Run, as_json: bool, advise: bool) -> None:
    _print_run(run, as_json)
    if advise and (advice := quicker_method(run)):
        logging.getLogger("cpdagkit").info("%s", advice)


def _print_run(run: Run, as_json: bool) -> None:
    if as_json:
        print_json(run.to_json())
        return
    limits = [("edges", run.max_edges), ("edges at a vertex", run.max_degree)]
    space = "".join(f", at most {limit:,} {what}" for what, limit in limits if limit is not None)
    method = f"{run.method} method" + (f" (α = {run.alpha:g}, {run.weights} weights)" if run.alpha else "")
    print_text(f"CPDAGs on {run.vertices:,} vertices{space}: {method}, seed {run.seed}")
    print_text(f"{'Interrupted: ' if run.interrupted else ''}{_length(run)}")
    if run.classes:
        log10, error = with_error(run.classes["log10"], run.classes["standard_error"])
        print_text(f"log10 of the number of classes: {log10}, with standard error {error}")
    if run.statistics:
        r_hat = ["R-hat"] if run.chains > 1 else []
        header = ["statistic", "mean", "std. error", "ESS", *r_hat, *(f"{level:.0%}" for level in LEVELS)]
        print_text("")
        print_table(header, [[name, *_cells(one, run.chains)] for name, one in run.statistics.items()])


def _length(run: Run) -> str:
    rate = run.steps_per_second
    if run.method == "independent":
        kind, each = "streams", f"{run.steps:,} draws, at {rate:,.{int(rate < 10)}f} draws"
    else:
        kind, each = "chains", f"{run.steps:,} steps after a burn-in of {run.burn_in:,}, at {rate:,.0f} steps"
    return (f"{run.chains} {kind} of " if run.chains > 1 else "") + f"{each} a second"


def _cells(estimate: Estimate, chains: int) -> list[str]:
    r_hat = "-" if estimate.r_hat is None else f"{estimate.r_hat:.3f}"
    return [
        *with_error(estimate.mean, estimate.standard_error),
        f"{int(estimate.ess):,}",
        *([r_hat] if chains > 1 else []),
        *map(quantile_text, estimate.quantiles.values()),
    ]
