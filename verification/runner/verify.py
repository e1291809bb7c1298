"""`verify`: check the settings, run every shard, and write what was asked for."""

import logging
from collections.abc import Iterable

from cpdagkit.spec import LimitError, SettingError
from cpdagkit.spec.json_values import operator_from_json
from cpdagkit.spec.limits import whole_number
from cpdagkit.support.files import require_writable
from cpdagkit.support.junit import Check, write_junit
from cpdagkit.support.options import option
from cpdagkit.verification.checker.graphs import MOST_VERTICES
from cpdagkit.verification.runner.certificate import write_certificate
from cpdagkit.verification.runner.cost import rough_cost
from cpdagkit.verification.runner.report import ClaimResult, Report, graph_text
from cpdagkit.verification.runner.runner import FilePath, OnProgress, Runner
from cpdagkit.verification.runner.shards import Task, require_claims

_log = logging.getLogger("cpdagkit")


def verify(
    vertices: int = 5,
    *,
    oracle: str = "compiled",
    claims: Iterable[str] = (),
    jobs: int | None = None,
    scheduler: str | None = None,
    work_dir: FilePath | None = None,
    certificate: FilePath | None = None,
    junit: FilePath | None = None,
    on_progress: OnProgress | None = None,
) -> Report:
    """Check every claim, or those named, on all the CPDAGs with exactly this many vertices.

    `oracle` says what is right: the "compiled" checker or the slow "reference". The work is cut into shards,
    which run on `jobs` cores (all, by default) or on the Dask `scheduler`, and are kept in `work_dir` for
    resuming. `certificate` and `junit` name files to write. `on_progress(done, total)` counts shards.

    >>> report = verify(4, claims=["reversible", "published-dd2"])
    >>> report.passed, report.classes, report.claim("published-dd2").failures
    (True, 185, 48)
    """
    task = checked_task(vertices, oracle, claims)
    require_affordable(task, scheduler)
    runner = Runner(jobs, scheduler, work_dir, on_progress)
    require_writable(certificate, junit)
    if task.oracle == "reference" and task.p >= 5:
        _log.info("The reference is slow: this takes %s.", "a few minutes" if task.p == 5 else "hours")
    ledger = runner.run(task, runner.plan(task))
    report = ledger.report()
    if certificate is not None:
        write_certificate(certificate, ledger)
    if junit is not None:
        checks = [
            *map(_check, report.claims),
            *(Check(id, skipped=why) for id, why in report.not_run.items()),
        ]
        write_junit(junit, f"cpdagkit.verify.p{task.p}", checks)
    return report


def checked_task(vertices: int, oracle: str, claims: Iterable[str]) -> Task:
    p = whole_number("the number of vertices", vertices, 1)
    if p > MOST_VERTICES:
        raise LimitError(
            f"verifying {p:,} vertices would take {rough_cost(p)}: "
            f"the limit is 8 on one machine, and {MOST_VERTICES} with {option('scheduler')}"
        )
    if oracle not in ("compiled", "reference"):
        raise SettingError(f"unknown oracle {oracle!r:.60}: use compiled or reference")
    if oracle == "reference" and p > 6:
        raise LimitError(
            f"with the reference, {p} vertices would take over a hundred times as long as with the compiled "
            "oracle: its limit is 6, which takes hours"
        )
    task = Task(p, oracle, (claims,) if isinstance(claims, str) else tuple(sorted({*map(str, claims)})))
    require_claims(task)
    return task


def require_affordable(task: Task, scheduler: str | None) -> None:
    if task.p > 8 and scheduler is None:
        raise LimitError(
            f"verifying {task.p} vertices would take {rough_cost(task.p)}: "
            f"the limit is 8 on one machine, so give {option('scheduler')}"
        )


def describe_counterexample(claim: ClaimResult) -> list[str]:
    example = claim.counterexample
    if example is None:
        return []
    lines = {
        "graph": graph_text(example["graph"]),
        "operator": example["operator"] and str(operator_from_json(example["operator"])),
        "edge limit": None if example["max_edges"] is None else str(example["max_edges"]),
        "note": example["note"],
        "see it": example["command"] != example["rerun"] and example["command"],
        "repeat": example["rerun"],
    }
    return [f"{name + ':':12}{text}" for name, text in lines.items() if text]


def _check(claim: ClaimResult) -> Check:
    summary = f"{claim.failures:,} failures in {claim.cases:,} cases: {claim.scope}"
    text = "\n".join([claim.statement, summary, *describe_counterexample(claim)])
    if claim.problem:
        return Check(claim.id, failure=f"{claim.problem}\n{text}")
    return Check(claim.id, skipped=None if claim.cases else "no cases at this size", output=text)
