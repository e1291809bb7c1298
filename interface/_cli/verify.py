"""The verify command."""

from textwrap import fill
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from cpdagkit._cli.options import JsonOption
from cpdagkit._cli.output import print_json, print_table, print_text, progress
from cpdagkit.spec import SettingError

if TYPE_CHECKING:
    from cpdagkit.verification import ClaimResult, Recheck, Report

_SHOWN_DIFFERENCES = 10


def _option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text, show_default=False)


def verify(
    vertices: Annotated[int | None, _option("P", "5 by default. At most 8, or 9 with --scheduler.")] = None,
    oracle: Annotated[
        Literal["compiled", "reference"] | None,
        typer.Option(help="What says which answers are right. The reference takes minutes at P = 5."),
    ] = None,
    claim: Annotated[list[str] | None, _option("ID", "Check only this claim. May be repeated.")] = None,
    jobs: Annotated[int | None, _option("J", "How many cores to use. All, by default.")] = None,
    scheduler: Annotated[str | None, _option("ADDRESS", "Run the shards on this Dask scheduler.")] = None,
    work_dir: Annotated[
        str | None, _option("DIR", "Keep finished shards here, and resume from them.")
    ] = None,
    certificate: Annotated[str | None, _option("FILE", "Write a certificate.")] = None,
    junit: Annotated[str | None, _option("FILE", "Write a JUnit report.")] = None,
    recheck: Annotated[str | None, _option("FILE", "Recompute this certificate's results.")] = None,
    sample: Annotated[int | None, _option("N", "With --recheck: N random shards. 200 by default.")] = None,
    every: Annotated[bool, typer.Option("--all", help="With --recheck: every shard.")] = False,
    seed: Annotated[int | None, _option("S", "With --recheck: choose the same sample again.")] = None,
    estimate: Annotated[int | None, _option("N", "Only time N shards, and project the cost.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Check every claim of the specification on all the CPDAGs with P vertices.

    Known errata are expected to fail. Exits with 1 if any claim comes out otherwise than expected.

    \b
    Example:
      cpdagkit verify --vertices 6 --certificate p6.json
      cpdagkit verify --recheck p6.json
    """
    from cpdagkit import verification

    p = 5 if vertices is None else vertices
    running: dict[str, Any] = {"jobs": jobs, "scheduler": scheduler, "work_dir": work_dir}
    if recheck is not None:
        _refuse("with --recheck", vertices=vertices, oracle=oracle, claim=claim or None)
        _refuse("with --recheck", certificate=certificate, estimate=estimate)
        _refuse("with --all", sample=sample if every else None)
        size: dict[str, Any] = {"sample": sample} if every or sample is not None else {}
        with progress("Rechecking") as on_progress:
            found = verification.recheck(
                recheck, seed=seed, junit=junit, on_progress=on_progress, **size, **running
            )
        print_json(found.to_json()) if as_json else _print_recheck(found)
        raise typer.Exit(int(not found.passed))
    _refuse("without --recheck", sample=sample, all=every or None, seed=seed)
    if estimate is not None:
        _refuse("with --estimate", certificate=certificate, junit=junit, **running)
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
    print_json(report.to_json()) if as_json else _print_report(report, bool(claim))
    raise typer.Exit(int(not report.passed))


def _refuse(when: str, **options: object) -> None:
    for name, value in options.items():
        if value is not None:
            raise SettingError(f"--{name.replace('_', '-')} has no meaning {when}: leave it out")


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


def _print_report(report: "Report", chosen: bool) -> None:
    from cpdagkit.verification.runner.verify import describe_counterexample

    if report.classes:
        _print_figures(report)
    print_table(
        ["claim", "outcome", "cases", "failures", "labellings", "oracle"],
        [
            [c.id, _outcome(c), f"{c.cases:,}", f"{c.failures:,}", c.labellings, c.oracle]
            for c in report.claims
        ],
    )
    notes = [f"{c.id} tries only: {c.scope}." for c in report.claims if c.labellings == "sample"]
    if report.states < report.classes:
        notes.append(
            "One labelling of each skeleton was run. That settles mathematics for all, but not code."
        )
    for reason in dict.fromkeys(() if chosen else report.not_run.values()):
        notes.append(f"Only {reason}: {', '.join(c for c, why in report.not_run.items() if why == reason)}.")
    for note in ["", *notes] if notes else ():
        print_text(fill(note, 110, subsequent_indent="  ", break_on_hyphens=False))
    failed = [claim for claim in report.claims if not claim.passed]
    for claim in report.claims if chosen else failed:
        if claim.problem or claim.counterexample:
            print_text(f"\n{claim.id}: {claim.statement}\n  {(claim.problem or 'it is false').capitalize()}.")
            print_text("\n".join(f"  {line}" for line in describe_counterexample(claim)))
    if failed:
        print_text(f"\nFAILED: {', '.join(claim.id for claim in failed)}.")
    else:
        hint = "" if chosen else " Add --claim ID to see the counterexample to a false one."
        print_text(f"\nPassed: every claim came out as expected.{hint}")


def _print_figures(report: "Report") -> None:
    sizes = ", ".join(f"{report.class_sizes.get(size, 0):,}" for size in "1234")
    print_text(
        f"p = {report.vertices}: {report.classes:,} classes of {report.dags:,} DAGs, "
        f"{report.candidates:,} candidates, {sum(report.moves.values()):,} moves\n"
        f"Mean edges {report.mean_edges:.5f}, mean v-structures {report.mean_v_structures:.5f}. "
        f"Classes of size 1 to 4: {sizes}.\n"
    )
    print_table(
        ["operator", "valid", "perfect"],
        [[kind, f"{report.valid[kind]:,}", f"{count:,}"] for kind, count in report.moves.items()],
    )
    print_text("")


def _outcome(claim: "ClaimResult") -> str:
    if not claim.passed:
        return "FAILED"
    if not claim.cases:
        return "no cases yet"
    return "holds" if claim.holds else "false, as expected"


def _print_recheck(found: "Recheck") -> None:
    print_text(
        f"The certificate for p = {found.vertices} was made by {'this' if found.same_code else 'other'} code."
    )
    print_text(f"Recomputed {found.recomputed:,} of its {found.shards:,} shards with the installed code.")
    for difference in found.differences[:_SHOWN_DIFFERENCES]:
        print_text(f"  {difference}")
    if len(found.differences) > _SHOWN_DIFFERENCES:
        print_text(f"  and {len(found.differences) - _SHOWN_DIFFERENCES:,} more")
    if found.differences:
        print_text("REJECTED.")
    elif not found.certified:
        print_text("FAILED: the certificate is accurate, but the run that it records did not pass.")
    else:
        print_text(
            "Accepted." + (" Add --all to recompute the rest." if found.recomputed < found.shards else "")
        )
