"""What `verify` prints: one screen by default, and every claim on request."""

from collections import Counter
from textwrap import fill

from cpdagkit._cli.output import print_table, print_text
from cpdagkit.verification import ClaimResult, Recheck, Report
from cpdagkit.verification.runner.verify import describe_counterexample

_WIDTH = 116
_SHOWN_DIFFERENCES = 10
_COLUMNS = (
    "claim",
    "outcome",
    "evidence",
    "cases run",
    "standing for",
    "failures",
    "labellings",
    "oracle",
    "statement",
)
_NEVER_CHECKED = "other numbers of vertices, reading and writing files, the commands, error bars and audits"


def print_summary(report: Report) -> None:
    """At most 30 lines, whether it passed or not."""
    failed = [claim for claim in report.claims if not claim.passed]
    _print_census(report, operators=not failed)
    print_table(
        ["", "claims", "what they show"],
        [
            [g["name"], f"{len(g['claims'])} of {len(g['claims']) + len(g['not_run'])}", g["summary"]]
            for g in report.groups
        ],
    )
    run, stood_for = sum(c.examined for c in report.claims), sum(c.cases for c in report.claims)
    print_text(f"\nCases run: {run:,}." + (f" They stand for {stood_for:,}." if stood_for > run else ""))
    _print_limits(report)
    if failed:
        _print_counterexample(failed[0])
    _print_verdict(failed, "Add --full for each claim, or --claim ID for a counterexample.")


def print_claims(report: Report, chosen: bool) -> None:
    """Every claim that was run. Of those `chosen` by name, the known errors get their counterexamples too."""
    _print_census(report, operators=True)
    print_table(_COLUMNS, map(_row, report.claims))
    print_text("")
    for claim in report.claims:
        if claim.labellings == "sample":
            _print_note(f"{claim.id} tries only: {claim.scope}.")
    for reason in dict.fromkeys(() if chosen else report.not_run.values()):
        _print_note(f"Only {reason}: {', '.join(c for c, why in report.not_run.items() if why == reason)}.")
    _print_proved(report)
    failed = [claim for claim in report.claims if not claim.passed]
    for claim in report.claims if chosen else failed:
        _print_counterexample(claim)
    _print_verdict(failed, "" if chosen else "Add --claim ID to see the counterexample to a false one.")


def print_recheck(found: Recheck) -> None:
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


def _print_census(report: Report, operators: bool) -> None:
    if not report.classes:
        return
    sizes = ", ".join(f"{report.class_sizes.get(size, 0):,}" for size in "1234")
    print_text(
        f"p = {report.vertices}: {report.classes:,} classes of {report.dags:,} DAGs, "
        f"{report.candidates:,} candidates, {sum(report.moves.values()):,} moves\n"
        f"Mean edges {report.mean_edges:.5f}, mean v-structures {report.mean_v_structures:.5f}. "
        f"Classes of size 1 to 4: {sizes}."
    )
    if report.states < report.classes:
        print_text(
            f"{report.states:,} CPDAGs were run: one labelling of each skeleton. "
            "That settles mathematics for all, but not code."
        )
    if operators:
        print_table(
            ["operator", *report.moves],
            [
                [name, *(f"{count:,}" for count in counts.values())]
                for name, counts in (("valid", report.valid), ("perfect", report.moves))
            ],
        )
    print_text("")


def _print_limits(report: Report) -> None:
    _print_proved(report)
    if sampled := [claim.id for claim in report.claims if "sampled" in claim.evidence]:
        _print_note(f"Only sampled ({len(sampled)}): {', '.join(sampled)}.", most_lines=2)
    if reasons := Counter(report.not_run.values()):
        _print_note(
            f"Not run: {'; '.join(f'{count} only {why}' for why, count in reasons.items())}.", most_lines=2
        )
    _print_note(f"Not checked: {_NEVER_CHECKED}.")


def _print_proved(report: Report) -> None:
    if proved := sum("proved" in claim.evidence for claim in report.claims):
        _print_note(
            f"Proved for every size: the mathematics of {proved} of these claims, in Coq. "
            "`cpdagkit prove` checks that. The Python is tested against the proved model, not itself proved."
        )


def _print_counterexample(claim: ClaimResult) -> None:
    if claim.problem or claim.counterexample:
        print_text(f"\n{claim.id}: {claim.statement}\n  {(claim.problem or 'it is false').capitalize()}.")
        for line in describe_counterexample(claim):
            print_text(f"  {line}")


def _print_verdict(failed: list[ClaimResult], hint: str) -> None:
    if failed:
        print_text(f"\nFAILED: {', '.join(claim.id for claim in failed)}.")
    else:
        print_text(f"\nPassed: every claim came out as expected. {hint}".rstrip())


def _print_note(text: str, most_lines: int | None = None) -> None:
    print_text(
        fill(
            text,
            _WIDTH,
            subsequent_indent="  ",
            break_on_hyphens=False,
            max_lines=most_lines,
            placeholder=" ...",
        )
    )


def _row(claim: ClaimResult) -> list[str]:
    counts = [f"{count:,}" for count in (claim.examined, claim.cases, claim.failures)]
    evidence = ", ".join(claim.evidence)
    return [claim.id, _outcome(claim), evidence, *counts, claim.labellings, claim.oracle, claim.statement]


def _outcome(claim: ClaimResult) -> str:
    if not claim.passed:
        return "FAILED"
    if not claim.cases:
        return "no cases yet"
    return "holds" if claim.holds else "false, as expected"
