"""The prove command."""

from typing import TYPE_CHECKING, Annotated

import typer

from cpdagkit._cli.options import JsonOption, valued
from cpdagkit._cli.output import print_json, print_table, print_text

if TYPE_CHECKING:
    from cpdagkit.verification.proofs.prove import ProofReport


def prove(
    model: Annotated[
        str | None, valued("FILE", "Write the extracted program, which speaks the protocol.")
    ] = None,
    build: Annotated[
        str | None, valued("DIR", "Keep the compiled files here, and reuse those that are current.")
    ] = None,
    sources: Annotated[str | None, valued("DIR", "Check this edited copy of spec/coq instead.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Have Coq check the proofs, and list what each theorem assumes. Needs Coq 8.16, and takes minutes.

    Exit status: 0 all proved with no assumption, 1 not, 2 Coq or OCaml is missing or fails.

    \b
    Example:
      cpdagkit prove --model model
    """
    from cpdagkit.verification.proofs.prove import prove as check_proofs

    report = check_proofs(model=model, build=build, sources=sources)
    if as_json:
        print_json(report.to_json())
    else:
        _print_report(report)
    if not report.passed:
        raise typer.Exit(1)


def _print_report(report: "ProofReport") -> None:
    if report.rejection is not None:
        print_text(f"FAILED with Coq {report.coq}: {report.rejection}")
        return
    rows = [[name, ", ".join(assumed) or "none"] for name, assumed in report.theorems.items()]
    print_table(["theorem", "assumptions"], rows)
    if reused := report.files - report.compiled:
        print_text(f"{reused} of the {report.files} files were taken from the kept build.")
    if resting := sum(map(bool, report.theorems.values())):
        print_text(f"FAILED: there are assumptions under {resting} of the {len(rows)} theorems.")
    if report.missing:
        print_text(f"FAILED: Theorems.v lacks {', '.join(report.missing)}.")
    if report.passed:
        print_text(f"Passed: Coq {report.coq} accepts all {len(rows)} theorems, with no assumption.")
