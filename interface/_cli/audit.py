"""The audit command."""

from typing import Annotated, Any

import typer

from cpdagkit._cli.options import JsonOption, valued
from cpdagkit._cli.output import print_json, print_text, progress
from cpdagkit.auditing.adapters import LIBRARIES
from cpdagkit.spec import SettingError
from cpdagkit.support.options import option

_FOR_SAMPLES = {"vertices", "max_edges", "max_degree", "junit"}
_FAILED, _UNFINISHED = 1, 3


def audit(
    command: Annotated[
        str | None, valued('"PROGRAM ARGS"', "A program that speaks the protocol. No shell is used.")
    ] = None,
    library: Annotated[str | None, valued("NAME", f"One of {', '.join(LIBRARIES)}.")] = None,
    samples: Annotated[str | None, valued("FILE", "A sampler's draws, as JSON Lines.")] = None,
    python: Annotated[str | None, valued("PATH", "The Python in which the library is installed.")] = None,
    jar: Annotated[str | None, valued("FILE", "The jar of a Java library.")] = None,
    vertices: Annotated[int | None, valued("P", "Try the graphs with up to P vertices. [default: 5]")] = None,
    random: Annotated[int | None, valued("N", "Random larger cases for each method. [default: 200]")] = None,
    seed: Annotated[int | None, valued("S", "The seed of all that is random. [default: 0]")] = None,
    methods: Annotated[str | None, valued("A,B", "Audit only these methods.")] = None,
    timeout: Annotated[
        float | None,
        valued("SECONDS", "The wait for one answer. A late one is asked again, with more. [default: 10]"),
    ] = None,
    budget: Annotated[
        float | None, valued("SECONDS", "Stop after so long. With no failure by then, the exit status is 3.")
    ] = None,
    one_labelling: Annotated[
        bool, typer.Option("--one-labelling", help="Ask about each graph under one labelling only.")
    ] = False,
    valid_only: Annotated[
        bool, typer.Option("--valid-only", help="Send no input that should be refused.")
    ] = False,
    strict: Annotated[
        bool, typer.Option("--strict", help="Also fail if invalid input is not refused.")
    ] = False,
    known: Annotated[
        str | None, valued("FILE", "Excuse the failures in this file. If it is missing, record them in it.")
    ] = None,
    update_known: Annotated[
        bool, typer.Option("--update-known", help="Accept this run's failures, and rewrite the --known file.")
    ] = False,
    max_edges: Annotated[int | None, valued("N", "The edge limit of the sampled space.")] = None,
    max_degree: Annotated[int | None, valued("D", "The degree limit of the sampled space.")] = None,
    junit: Annotated[str | None, valued("FILE", "Write a JUnit report.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Test another implementation, and show the smallest graphs that it gets wrong.

    \b
    Examples:
      cpdagkit audit --library pgmpy --vertices 4
      cpdagkit audit --command "node server.js" --junit audit.xml
      cpdagkit audit --samples draws.jsonl --max-edges 5
    """
    options: dict[str, Any] = {
        "python": python,
        "jar": jar,
        "vertices": vertices,
        "random": random,
        "seed": seed,
        "methods": None if methods is None else [method.strip() for method in methods.split(",")],
        "timeout": timeout,
        "budget": budget,
        "one_labelling": one_labelling or None,
        "valid_only": valid_only or None,
        "strict": strict or None,
        "known": known,
        "update_known": update_known or None,
        "max_edges": max_edges,
        "max_degree": max_degree,
        "junit": junit,
    }
    given = {name: value for name, value in options.items() if value is not None}
    if sum(subject is not None for subject in (command, library, samples)) != 1:
        raise SettingError("give one thing to audit: --command, --library or --samples")
    for name in given:
        if samples is None and name.startswith("max_"):
            raise SettingError(f"{option(name)} applies only to --samples: leave it out")
        if samples is not None and name not in _FOR_SAMPLES:
            raise SettingError(f"{option(name)} does not apply to --samples: leave it out")

    from cpdagkit.auditing import api
    from cpdagkit.auditing.outcomes import has_failed
    from cpdagkit.auditing.report import AuditInterrupted, AuditReport

    try:
        with progress("Auditing") as on_progress:
            report = (
                api.audit(command, library=library, on_progress=on_progress, **given)
                if samples is None
                else api.audit_samples(samples, on_progress=on_progress, **given)
            )
    except AuditInterrupted as stop:
        _print(stop.report, as_json)
        raise
    _print(report, as_json)
    if not report.passed:
        is_unfinished = isinstance(report, AuditReport) and not has_failed(report)
        raise typer.Exit(_UNFINISHED if is_unfinished else _FAILED)


def _print(report: Any, as_json: bool) -> None:
    if as_json:
        print_json(report.to_json())
    else:
        print_text(str(report))
