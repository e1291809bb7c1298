"""Adding up the shards, and deciding whether each claim came out as expected."""

import shlex
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from cpdagkit.spec import OPERATOR_TYPES
from cpdagkit.spec.json_values import graph_to_json, operator_to_json
from cpdagkit.verification.checker.enumeration import MOST_LABELLED, to_operator, to_pdag
from cpdagkit.verification.claims.claim import Claim, Example, Suite, Tally, total
from cpdagkit.verification.claims.table import SUITES
from cpdagkit.verification.proofs.theorems import theorem_ids
from cpdagkit.verification.runner.groups import GROUPS, earned_sentence, group_of
from cpdagkit.verification.runner.shards import (
    Outcome,
    Task,
    claims_of,
    digest,
    is_expected,
    suite_of,
    tally_from_json,
    why_not_run,
)


@dataclass(frozen=True)
class ClaimResult:
    """How one claim came out.

    It has `passed` when `holds` equals `expected`, unless it has no cases where it should have some.
    `cases` and `failures` count labelled graphs, and `examined` is how many cases were run to get them.
    `labellings` is "all", "one", "sample", or "all, code on one" for mathematics that is also tried on code.
    `evidence` has "enumerated" or "sampled" for this run, and "proved" if Coq has its mathematics.
    """

    id: str
    statement: str
    expected: bool
    holds: bool
    passed: bool
    cases: int
    failures: int
    examined: int
    scope: str
    labellings: str
    oracle: str
    problem: str | None
    counterexample: dict[str, Any] | None
    group: str = ""
    evidence: Sequence[str] = ()


@dataclass(frozen=True)
class Report:
    """What `verify` found. Figures are for exactly `vertices` vertices, and count labelled graphs.

    `states` is the number of CPDAGs visited, and `not_run` gives the reason for each claim left out.
    Each of the `groups` has a name, a one-line summary, and the ids of its claims.
    """

    vertices: int
    oracle: str
    passed: bool
    classes: int
    dags: int
    states: int
    candidates: int
    valid: dict[str, int]
    moves: dict[str, int]
    misjudged: dict[str, int]
    one_way_moves: int | None
    class_sizes: dict[str, int]
    mean_edges: float | None
    mean_v_structures: float | None
    claims: list[ClaimResult]
    not_run: dict[str, str]
    groups: Sequence[dict[str, Any]] = ()

    def claim(self, id: str) -> ClaimResult:
        """The result of one claim that was run."""
        return {claim.id: claim for claim in self.claims}[id]

    def to_json(self) -> dict[str, Any]:
        """The value that `cpdagkit verify --json` prints."""
        return asdict(self)


def findings(report: Report) -> dict[str, Any]:
    """What a certificate holds: the report, less what no shard has computed."""
    value = report.to_json()
    del value["groups"]
    for claim in value["claims"]:
        del claim["group"], claim["evidence"]
    return value


class Ledger:
    """The running totals. The order in which shards are added makes no difference."""

    def __init__(self, task: Task) -> None:
        self.task = task
        self.digests: dict[str, str] = {}
        self._figures: Counter[str] = Counter()
        self._proved = set(theorem_ids())
        self._examined: Counter[str] = Counter()
        self._tallies = {claim.id: Tally(0) for suite in SUITES for claim in claims_of(task, suite)}

    def add(self, outcome: Outcome) -> None:
        suite, part = suite_of(outcome["shard"])
        weight = suite.weight(part)
        self.digests[outcome["shard"]] = digest(outcome)
        self._figures.update({name: count * weight for name, count in outcome["figures"].items()})
        self._figures["states"] += outcome["figures"].get("classes", 0)
        for claim in claims_of(self.task, suite):
            cases, failures, example = tally_from_json(outcome["tallies"][claim.id])
            self._examined[claim.id] += cases
            times = 1 if self._sample(claim) else weight
            weighted = Tally(cases * times, failures * times, example)
            self._tallies[claim.id] = total([self._tallies[claim.id], weighted])

    def report(self) -> Report:
        task, figures = self.task, self._figures
        claims = [self._result(suite, claim) for suite in SUITES for claim in claims_of(task, suite)]
        failures = {claim.id: claim.failures for claim in claims}
        kinds = [kind.__name__ for kind in OPERATOR_TYPES]
        sizes = sorted(int(name.split()[1]) for name in figures if name.startswith("size "))
        classes = figures["classes"]
        return Report(
            vertices=task.p,
            oracle=task.oracle,
            passed=all(claim.passed for claim in claims),
            classes=classes,
            dags=figures["dags"],
            states=figures["states"],
            candidates=figures["candidates"],
            valid={kind: figures[f"valid {kind}"] for kind in kinds},
            moves={kind: figures[f"moves {kind}"] for kind in kinds},
            misjudged={
                c: failures[f"published-{c}"] for c in ("iu3", "id3", "dd2") if f"published-{c}" in failures
            },
            one_way_moves=failures.get("published-reversible"),
            class_sizes={str(size): figures[f"size {size}"] for size in sizes},
            mean_edges=figures["edges"] / classes if classes else None,
            mean_v_structures=figures["v_structures"] / classes if classes else None,
            claims=claims,
            not_run={c.id: why for suite in SUITES for c in suite.claims if (why := why_not_run(task, c))},
            groups=[_group(name, claims) for name in GROUPS],
        )

    def _sample(self, claim: Claim[Any]) -> str | None:
        return claim.sample[1] if claim.sample and self.task.p >= claim.sample[0] else None

    def _result(self, suite: Suite[Any], claim: Claim[Any]) -> ClaimResult:
        p = self.task.p
        cases, failures, example = self._tallies[claim.id]
        miscount = claim.total(p, self._figures) if claim.total else None
        expected, holds = is_expected(claim, p), not failures and not miscount
        problem = miscount or _problem(claim, p, cases, failures)
        tried = "sampled" if self._sample(claim) else "enumerated"
        return ClaimResult(
            id=claim.id,
            statement=claim.statement,
            expected=expected,
            holds=holds,
            passed=problem is None,
            cases=cases,
            failures=failures,
            examined=self._examined[claim.id],
            scope=self._sample(claim) or suite.scope(p),
            labellings=_labellings(claim, p),
            oracle=suite.judge or self.task.oracle,
            problem=problem,
            counterexample=None if example is None else _counterexample(self.task, claim, example),
            group=group_of(claim),
            evidence=["proved"] * (claim.id in self._proved) + [tried] * (cases > 0),
        )


def _group(name: str, results: list[ClaimResult]) -> dict[str, Any]:
    own = [result for result in results if result.group == name]
    listed = [claim for suite in SUITES for claim in suite.claims if group_of(claim) == name]
    ran = [result.id for result in own]
    failed = sum(not result.passed for result in own)
    if failed:
        summary = f"FAILED: {failed} of them."
    else:
        summary = earned_sentence(name, _shown(results)) if own else "Nothing: none was run."
    return {
        "name": name,
        "passed": not failed,
        "summary": summary,
        "claims": ran,
        "not_run": [claim.id for claim in listed if claim.id not in ran],
    }


def _shown(results: list[ClaimResult]) -> set[str]:
    """The true claims that held on some cases, and the false ones that were refuted."""
    false = {claim.id for suite in SUITES for claim in suite.claims if claim.fails_from}
    return {r.id for r in results if r.passed and r.cases and r.holds != (r.id in false)}


def _problem(claim: Claim[Any], p: int, cases: int, failures: int) -> str | None:
    if not cases and p >= claim.cases_from:
        return f"it has no cases, and should have some from {claim.cases_from} vertices on"
    if is_expected(claim, p):
        return f"it fails in {failures:,} of {cases:,} cases" if failures else None
    return None if failures else f"it is known to fail from {claim.fails_from} vertices on, and did not"


def _labellings(claim: Claim[Any], p: int) -> str:
    if claim.sample and p >= claim.sample[0]:
        return "sample"
    if p <= MOST_LABELLED or claim.about == "mathematics":
        return "all"
    return "one" if claim.about == "code" else "all, code on one"


def _counterexample(task: Task, claim: Claim[Any], example: Example) -> dict[str, Any]:
    """The case as JSON, with a command that shows it and one that repeats the check."""
    rerun = ["verify", "--vertices", str(task.p), "--claim", claim.id]
    rerun += [] if task.oracle == "compiled" else ["--oracle", task.oracle]
    graph = graph_to_json(to_pdag(example.graph))
    operator = operator_to_json(to_operator(example.operator)) if example.operator else None
    show = rerun
    if operator:
        show = ["apply", graph_text(graph), operator["type"], *map(str, operator["vertices"])]
    elif claim.command:
        show = [claim.command, graph_text(graph)]
    if example.max_edges is not None and show[0] in ("apply", "moves"):
        show += ["--max-edges", str(example.max_edges)]
    command = shlex.join(["cpdagkit", *show])
    if show is not rerun and not any(example.graph):
        # Text with no edge would be taken for the name of a file.
        command = f"echo {shlex.quote(show[1])} | {shlex.join(['cpdagkit', show[0], '-', *show[2:]])}"
    return {
        "graph": graph,
        "operator": operator,
        "max_edges": example.max_edges,
        "note": example.note,
        "command": command,
        "rerun": shlex.join(["cpdagkit", *rerun]),
    }


def graph_text(graph: dict[str, Any]) -> str:
    """One line of the text form. The vertices come first, since faults in code can depend on their order."""
    arrows = [f"{a}->{b}" for a, b in graph["directed"]]
    return ", ".join([*map(str, graph["vertices"]), *arrows, *(f"{a}--{b}" for a, b in graph["undirected"])])
