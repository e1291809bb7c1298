"""Cutting a verification into shards, and running one. A shard's outcome is plain JSON."""

import hashlib
import json
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from difflib import get_close_matches
from typing import Any, NamedTuple, TypeAlias

from cpdagkit.fast import probe as real_probe
from cpdagkit.spec import SettingError
from cpdagkit.verification.checker import bulk
from cpdagkit.verification.claims.claim import Claim, Example, Setting, Suite, Tally, total
from cpdagkit.verification.claims.oracles import Oracle, Probe
from cpdagkit.verification.claims.reference_oracle import ReferenceOracle
from cpdagkit.verification.claims.table import SUITES

Outcome: TypeAlias = dict[str, Any]


class Task(NamedTuple):
    """What to verify. With no claims named, all that apply are."""

    p: int
    oracle: str = "compiled"
    only: tuple[str, ...] = ()


def claim_ids() -> list[str]:
    """The id of every claim that `verify` knows. Each is the name of a rule in the specification.

    >>> "reversible" in claim_ids()
    True
    """
    return [claim.id for suite in SUITES for claim in suite.claims]


def why_not_run(task: Task, claim: Claim[Any]) -> str | None:
    if task.p > claim.up_to:
        return f"checked up to {claim.up_to} vertices"
    if claim.needs_reference and task.oracle != "reference":
        return "checked with --oracle reference"
    if task.only and claim.id not in task.only:
        return "not asked for"
    return None


def claims_of(task: Task, suite: Suite[Any]) -> list[Claim[Any]]:
    return [claim for claim in suite.claims if why_not_run(task, claim) is None]


def require_claims(task: Task) -> None:
    """Refuse a claim that is asked for and would not be run."""
    known = {claim.id: claim for suite in SUITES for claim in suite.claims}
    for name in task.only:
        if name not in known:
            near = get_close_matches(name, known, n=3) or known
            raise SettingError(f"there is no claim {name!r:.60}: try {', '.join(near)}")
        if reason := why_not_run(task, known[name]):
            raise SettingError(f"the claim {name} is only {reason}")


def plan(task: Task) -> list[str]:
    """The names of the shards, each `suite.part`."""
    return [
        f"{suite.name}.{part}" for suite in SUITES if claims_of(task, suite) for part in suite.parts(task.p)
    ]


def setting_of(task: Task, probe: Probe | None = None) -> Setting:
    oracle: Oracle = ReferenceOracle() if task.oracle == "reference" else bulk
    return Setting(task.p, oracle, real_probe if probe is None else probe)


def run_shard(task: Task, setting: Setting, shard: str) -> Outcome:
    suite, part = suite_of(shard)
    claims = claims_of(task, suite)
    tallies: dict[str, list[Tally]] = {claim.id: [] for claim in claims}
    figures: Counter[str] = Counter()
    seen = hashlib.sha256()
    for subject in suite.subjects(setting, part):
        for claim in claims:
            tallies[claim.id].append(claim.check(subject))
        figures.update({name: int(count) for name, count in suite.figures(subject).items()})
        for piece in suite.record(subject):
            seen.update(piece)
    return {
        "shard": shard,
        "tallies": {name: _tally_to_json(total(found)) for name, found in tallies.items()},
        "figures": dict(figures),
        "seen": seen.hexdigest(),
    }


def suite_of(shard: str) -> tuple[Suite[Any], str]:
    name, _, part = shard.partition(".")
    return next(suite for suite in SUITES if suite.name == name), part


def digest(value: object) -> str:
    """SHA-256 of a JSON value, whatever its layout."""
    return hashlib.sha256(json.dumps(value, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def tally_from_json(value: list[Any]) -> Tally:
    cases, failures, example = value
    if example is None:
        return Tally(cases, failures)
    graph, operator, note, max_edges = example
    return Tally(cases, failures, Example(tuple(graph), tuple(operator), note, max_edges))


def _tally_to_json(tally: Tally) -> list[Any]:
    if tally.example is None:
        return [tally.cases, tally.failures, None]
    graph, operator, note, max_edges = tally.example
    return [tally.cases, tally.failures, [list(map(int, graph)), list(map(int, operator)), note, max_edges]]


def failures(
    p: int, probe: Probe | None = None, only: Collection[str] = ()
) -> Iterator[tuple[str, Example | None]]:
    """The id and example of each claim that should hold and fails, shard by shard, as they are found.

    This is how planted faults and mutants are tried: take the first item to stop at the first failure.
    """
    task = Task(p, only=tuple(only))
    require_claims(task)
    setting = setting_of(task, probe)
    for shard in plan(task):
        suite, part = suite_of(shard)
        claims = [claim for claim in claims_of(task, suite) if is_expected(claim, p)]
        yield from _failures(claims, suite.subjects(setting, part) if claims else ())


def is_expected(claim: Claim[Any], p: int) -> bool:
    return claim.fails_from is None or p < claim.fails_from


def _failures(claims: list[Claim[Any]], subjects: Iterable[Any]) -> Iterator[tuple[str, Example | None]]:
    for subject in subjects:
        for claim in claims:
            tally = claim.check(subject)
            if tally.failures:
                yield claim.id, tally.example
