"""What one run through a method's cases has shown so far. It can be cut short at any point."""

import json
from collections import Counter
from dataclasses import dataclass, field
from itertools import accumulate

from cpdagkit.auditing.cases.questions import Case, literal
from cpdagkit.auditing.cases.results import expected_result
from cpdagkit.auditing.judging.diagnosis import diagnose
from cpdagkit.auditing.judging.judge import find_symptom
from cpdagkit.auditing.judging.known import Entry, entry
from cpdagkit.auditing.judging.shrink import case_size
from cpdagkit.auditing.outcomes import Counterexample, Tally
from cpdagkit.auditing.subjects.subject import Reply
from cpdagkit.spec.limits import MAX_NESTING

_AGAINST_CYCLES = {"extend": "consistent-extension", "orient": "orientation"}


def symptom_of(case: Case, reply: Reply, omits: frozenset[str]) -> str | None:
    if reply.kind == "flawed":
        return str(reply.value.symptom) if case.question.valid else "accepted"
    return find_symptom(case, reply, omits)


def entry_of(case: Case, reply: Reply, symptom: str) -> Entry:
    """Files of known failures have every ValueError from a function as a refusal."""
    return entry(case.id, "refused" if reply.kind == "flawed" and reply.value.raised else symptom)


@dataclass
class Record:
    """`smallest` has a failure for each symptom. `finished` is false while there are cases to ask."""

    asked: int = 0
    most_vertices: int = 0
    known: int = 0
    slow: int = 0
    stopped: str | None = None
    finished: bool = False
    symptoms: Counter[str] = field(default_factory=Counter)
    by_vertices: Counter[int] = field(default_factory=Counter)
    smallest: dict[str, tuple[Case, Reply]] = field(default_factory=dict)

    def note_case(self, case: Case) -> None:
        self.asked += 1
        self.most_vertices = max(self.most_vertices, len(case.vertex))

    def note_failure(self, case: Case, reply: Reply, symptom: str) -> None:
        if symptom not in self.smallest or case_size(case) < case_size(self.smallest[symptom][0]):
            self.smallest[symptom] = case, reply
        self.symptoms[symptom] += 1
        self.by_vertices[case_size(case)[0]] += 1

    def tally(self, omits: frozenset[str]) -> Tally:
        order = sorted(self.symptoms, key=lambda symptom: case_size(self.smallest[symptom][0]))
        examples = tuple(_counterexample(*self.smallest[s], s, self.symptoms[s], omits) for s in order)
        counts = self.asked, self.symptoms.total(), self.known, dict(self.by_vertices)
        return Tally(*counts, examples, self.stopped, self.finished, self.most_vertices, self.slow)


def _counterexample(
    case: Case, reply: Reply, symptom: str, count: int, omits: frozenset[str]
) -> Counterexample:
    # As a literal case, it gets the reference's own verdict on the very request that is shown.
    method = case.question.method
    case = literal(method, case.params)
    if symptom_of(case, reply, omits) != symptom:
        raise AssertionError(f"the reference does not confirm {symptom} for {case.params}")
    flaw = reply.value if reply.kind == "flawed" else None
    if flaw is not None and case.question.valid:
        rule = "protocol" if symptom == "malformed" else _AGAINST_CYCLES.get(method, "cpdag")
        reason = flaw.reason
    else:
        rule, reason = diagnose(case, reply, symptom, omits)
    if flaw is not None:
        actual = _showable(flaw.answer)
    else:
        actual = _showable(reply.value) if reply.kind == "result" else {reply.kind: reply.value}
    expected = expected_result(case) if case.question.valid else None
    return Counterexample(case.id, method, case.params, expected, actual, symptom, count, rule, reason)


def _showable(value: object) -> object:
    """A result as JSON has it, unless it is too long, too deep or too odd to go into a report."""
    try:
        text = json.dumps(value, allow_nan=False)
    except (TypeError, ValueError, RecursionError):
        return "a value that cannot be written as JSON"
    small = len(text) < 1_000_000 and max(accumulate((c in "[{") - (c in "]}") for c in text)) < MAX_NESTING
    return json.loads(text) if small else f"{text[:200]} ..."
