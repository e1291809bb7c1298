"""Recomputing what a certificate says, with the installed code."""

import random
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from cpdagkit.spec import SettingError
from cpdagkit.spec.limits import whole_number
from cpdagkit.support.files import require_writable
from cpdagkit.support.junit import Check, write_junit
from cpdagkit.verification.claims.table import SUITES
from cpdagkit.verification.runner.certificate import Certificate, inconsistencies, read_certificate
from cpdagkit.verification.runner.code import source_hash
from cpdagkit.verification.runner.report import Ledger, findings
from cpdagkit.verification.runner.runner import FilePath, OnProgress, Runner
from cpdagkit.verification.runner.shards import Task, why_not_run
from cpdagkit.verification.runner.verify import checked_task, require_affordable

# A later release may word these differently, and may know more claims.
_WORDING = {"statement", "scope", "problem", "counterexample", "not_run"}


@dataclass(frozen=True)
class Recheck:
    """What `recheck` found. It has `passed` with no `differences`, if the run it `certified` passed."""

    vertices: int
    passed: bool
    certified: bool
    same_code: bool
    shards: int
    recomputed: int
    differences: list[str]

    def to_json(self) -> dict[str, Any]:
        """The value that `cpdagkit verify --recheck FILE --json` prints."""
        return asdict(self)


def recheck(
    certificate: FilePath,
    *,
    sample: int | None = 200,
    seed: int | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    work_dir: FilePath | None = None,
    junit: FilePath | None = None,
    on_progress: OnProgress | None = None,
) -> Recheck:
    """Test a certificate's seal and sums, and recompute a random `sample` of its shards, or all for None.

    When all are recomputed, every figure is compared too. The other arguments are those of `verify`.

    >>> import tempfile
    >>> from cpdagkit.verification import verify
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     report = verify(3, certificate=f"{folder}/p3.json")
    ...     recheck(f"{folder}/p3.json").passed
    True
    """
    most = None if sample is None else whole_number("the number of shards to recheck", sample, 1)
    source = random.Random(None if seed is None else whole_number("the seed", seed))
    runner = Runner(jobs, scheduler, work_dir, on_progress)
    found = read_certificate(certificate)
    require_writable(junit)
    if junit is not None and Path(junit).resolve() == Path(certificate).resolve():
        raise SettingError(f"{junit} is the certificate: give the JUnit report a file of its own")
    same_code, recomputed = found["source_hash"] == source_hash(), 0
    task = checked_task(int(found["vertices"]), found["oracle"], ())
    differences = inconsistencies(found) or _unknown_claims(found, task)
    if not differences:
        task = task._replace(only=tuple(sorted(claim["id"] for claim in found["claims"])))
        shards = runner.plan(task)
        differences = _other_shards(found, shards) or (_other_claims(found, task) if same_code else [])
    if not differences:
        chosen = source.sample(shards, min(most or len(shards), len(shards)))
        if len(chosen) == len(shards):
            require_affordable(task, scheduler)
        differences, recomputed = _differences(found, runner.run(task, chosen), same_code), len(chosen)
    passed = found["passed"] and not differences
    if junit is not None:
        failure = None if passed else "\n".join(differences) or "the run that it certifies failed"
        write_junit(junit, f"cpdagkit.recheck.p{task.p}", [Check("certificate", failure)])
    return Recheck(task.p, passed, found["passed"], same_code, len(found["shards"]), recomputed, differences)


def _unknown_claims(found: Certificate, task: Task) -> list[str]:
    known = {claim.id for suite in SUITES for claim in suite.claims if not why_not_run(task, claim)}
    return [f"this code has no claim {c['id']} at this size" for c in found["claims"] if c["id"] not in known]


def _other_shards(found: Certificate, shards: list[str]) -> list[str]:
    lacking = [f"it lacks the shard {shard}" for shard in shards if shard not in found["shards"]]
    return lacking + [f"there is no shard {shard}" for shard in sorted(found["shards"].keys() - set(shards))]


def _other_claims(found: Certificate, task: Task) -> list[str]:
    """What each claim says, and what is expected of it, can be compared without running anything."""
    fixed = ("statement", "expected", "scope", "labellings", "oracle")
    theirs = {claim["id"]: claim for claim in found["claims"]}
    unlisted = (
        {claim.id for suite in SUITES for claim in suite.claims} - theirs.keys() - found["not_run"].keys()
    )
    return [f"it does not mention the claim {name}" for name in sorted(unlisted)] + [
        f"the {key} of {claim.id} differs"
        for claim in Ledger(task).report().claims
        for key in fixed
        if theirs[claim.id][key] != getattr(claim, key)
    ]


def _differences(found: Certificate, ledger: Ledger, same_code: bool) -> list[str]:
    differences = [
        f"the shard {shard} gives another digest"
        for shard, digest in sorted(ledger.digests.items())
        if digest != found["shards"][shard]
    ]
    if len(ledger.digests) == len(found["shards"]):
        skipped = {"not_run"} if same_code else _WORDING
        ours = _flat(findings(ledger.report()), skipped)
        theirs = _flat(found, skipped)
        differences += [
            f"it gives {name} as {theirs[name]!s:.100}, and recomputing gives {value!s:.100}"
            for name, value in ours.items()
            if theirs[name] != value
        ]
    return differences


def _flat(report: dict[str, Any], skipped: set[str]) -> dict[str, Any]:
    flat = {key: value for key, value in report.items() if key not in {"claims", *skipped}}
    for claim in report["claims"]:
        flat |= {f"the {key} of {claim['id']}": value for key, value in claim.items() if key not in skipped}
    return flat
