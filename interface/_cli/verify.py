"""The verify command."""

from typing import Annotated, Any, Literal

import typer

from cpdagkit._cli.options import JsonOption, valued
from cpdagkit._cli.output import print_json, print_text, progress
from cpdagkit.spec import SettingError
from cpdagkit.support.options import option


def verify(
    vertices: Annotated[int | None, valued("P", "5 by default. At most 8, or 9 with --scheduler.")] = None,
    oracle: Annotated[
        Literal["compiled", "reference"] | None,
        typer.Option(help="What says which answers are right. The reference takes minutes at P = 5."),
    ] = None,
    claim: Annotated[list[str] | None, valued("ID", "Check only this claim. May be repeated.")] = None,
    jobs: Annotated[int | None, valued("J", "How many cores to use. All, by default.")] = None,
    scheduler: Annotated[str | None, valued("ADDRESS", "Run the shards on this Dask scheduler.")] = None,
    work_dir: Annotated[str | None, valued("DIR", "Keep finished shards here, and resume from them.")] = None,
    certificate: Annotated[str | None, valued("FILE", "Write a certificate.")] = None,
    junit: Annotated[str | None, valued("FILE", "Write a JUnit report.")] = None,
    recheck: Annotated[str | None, valued("FILE", "Recompute this certificate's results.")] = None,
    sample: Annotated[int | None, valued("N", "With --recheck: N random shards. 200 by default.")] = None,
    every: Annotated[bool, typer.Option("--all", help="With --recheck: every shard.")] = False,
    seed: Annotated[int | None, valued("S", "With --recheck: choose the same sample again.")] = None,
    estimate: Annotated[int | None, valued("N", "Only time N shards, and project the cost.")] = None,
    full: Annotated[bool, typer.Option("--full", help="List every claim, with its statement.")] = False,
    as_json: JsonOption = False,
) -> None:
    """Check the specification's claims, and the code, on all the CPDAGs with P vertices.

    Known errata are expected to fail. Exits with 1 if any claim comes out otherwise than expected.

    \b
    Example:
      cpdagkit verify --vertices 6 --certificate p6.json
      cpdagkit verify --recheck p6.json
    """
    from cpdagkit import verification
    from cpdagkit._cli.verify_report import print_claims, print_recheck, print_summary

    p = 5 if vertices is None else vertices
    running: dict[str, Any] = {"jobs": jobs, "scheduler": scheduler, "work_dir": work_dir}
    if recheck is not None:
        _refuse("with --recheck", vertices=vertices, oracle=oracle, claim=claim or None)
        _refuse("with --recheck", certificate=certificate, estimate=estimate, full=full or None)
        _refuse("with --all", sample=sample if every else None)
        size: dict[str, Any] = {"sample": sample} if every or sample is not None else {}
        with progress("Rechecking") as on_progress:
            found = verification.recheck(
                recheck, seed=seed, junit=junit, on_progress=on_progress, **size, **running
            )
        print_json(found.to_json()) if as_json else print_recheck(found)
        raise typer.Exit(int(not found.passed))
    _refuse("without --recheck", sample=sample, all=every or None, seed=seed)
    if estimate is not None:
        _refuse("with --estimate", certificate=certificate, junit=junit, full=full or None, **running)
        return _estimate(p, oracle or "compiled", claim or [], estimate, as_json)
    with progress(f"Verifying {p} vertices") as on_progress:
        report = verification.verify(
            p,
            oracle=oracle or "compiled",
            claims=claim or (),
            certificate=certificate,
            junit=junit,
            on_progress=on_progress,
            **running,
        )
    if as_json:
        print_json(report.to_json())
    elif full or claim:
        print_claims(report, bool(claim))
    else:
        print_summary(report)
    raise typer.Exit(int(not report.passed))


def _refuse(when: str, **options: object) -> None:
    for name, value in options.items():
        if value is not None:
            raise SettingError(f"{option(name)} has no meaning {when}: leave it out")


def _estimate(p: int, oracle: str, claims: list[str], sample: int, as_json: bool) -> None:
    from cpdagkit.verification.runner.cost import duration, estimate
    from cpdagkit.verification.runner.verify import checked_task

    with progress("Timing shards") as on_progress:
        cost = estimate(checked_task(p, oracle, claims), sample, on_progress)
    if as_json:
        return print_json(cost)
    return print_text(
        f"{p} vertices would take about {duration(cost['core_seconds'])} of one core "
        f"(standard error {duration(cost['standard_error'])}).\n"
        f"Timed {cost['timed']:,} of {cost['shards']:,} shards. "
        f"The longest took {duration(cost['longest_seconds'])}."
    )
