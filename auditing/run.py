"""Running the cases of each method past a subject."""

import json
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import accumulate

from cpdagkit.auditing.cases.capabilities import Capabilities
from cpdagkit.auditing.cases.listing import Scope, cases, takes
from cpdagkit.auditing.cases.questions import Case, literal
from cpdagkit.auditing.cases.results import expected_result
from cpdagkit.auditing.judging.diagnosis import diagnose
from cpdagkit.auditing.judging.judge import find_symptom
from cpdagkit.auditing.judging.known import Entry, entry
from cpdagkit.auditing.judging.one_way import OneWayMoves
from cpdagkit.auditing.judging.shrink import case_size, shrink
from cpdagkit.auditing.outcomes import Counterexample, Operation, Tally
from cpdagkit.auditing.subjects.subject import MOST_HANGS, GaveUp, Reply, Subject
from cpdagkit.spec.limits import MAX_NESTING

# Each try at these costs a timeout or a restart.
_COSTLY = {"hang": MOST_HANGS, "flood": MOST_HANGS, "crash": 30, "out-of-order": MOST_HANGS}


@dataclass
class Audit:
    """`found` gathers every failure, known or not. With `accept_all`, every one counts as known."""

    subject: Subject
    offer: Capabilities
    scope: Scope
    known: frozenset[Entry] = frozenset()
    accept_all: bool = False
    on_progress: Callable[[int, int], None] | None = None
    found: set[Entry] = field(default_factory=set)
    _ticks: int = 0

    def operations(self) -> list[Operation]:
        return [self._operation(method) for method in self.offer.methods]

    def _operation(self, method: str) -> Operation:
        has_moves = method == "moves" or (method == "apply" and "perfect" not in self.offer.omits)
        one_way = OneWayMoves() if has_moves else None
        valid = self._tally(method, True, one_way)
        invalid = Tally() if valid.stopped else self._tally(method, False, None)
        operation = Operation(method, valid, invalid, self.offer.inputs.get(method, "pdag"))
        if one_way is None:
            return operation
        moves = one_way.find(self.subject)
        return replace(operation, one_way_moves=len(moves), one_way_move=moves[0] if moves else None)

    def _tally(self, method: str, valid: bool, one_way: OneWayMoves | None) -> Tally:
        asked, known, stopped = 0, 0, None
        symptoms, by_vertices = Counter[str](), Counter[int]()
        smallest: dict[str, tuple[Case, Reply]] = {}
        try:
            for case, reply in self.subject.ask(cases(method, self.scope, self.offer, valid, self._ticker())):
                asked += 1
                if (symptom := find_symptom(case, reply, self.offer.omits)) is None:
                    continue
                self.found.add(failure := entry(case.id, symptom))
                if self.accept_all or failure in self.known:
                    known += 1
                    continue
                symptoms[symptom] += 1
                by_vertices[case_size(case)[0]] += 1
                if symptom not in smallest or case_size(case) < case_size(smallest[symptom][0]):
                    smallest[symptom] = case, reply
                if one_way is not None:
                    one_way.note(case, reply)
        except GaveUp as reason:
            stopped = str(reason)
        shrunk = {symptom: self._shrunk(*failure, symptom) for symptom, failure in smallest.items()}
        order = sorted(shrunk, key=lambda symptom: case_size(shrunk[symptom][0]))
        examples = tuple(self._counterexample(*shrunk[s], s, symptoms[s]) for s in order)
        return Tally(asked, symptoms.total(), known, dict(by_vertices), examples, stopped)

    def _ticker(self) -> Callable[[], None]:
        total = 2 * len(self.offer.methods) * self.scope.ticks if self.on_progress else 0

        def tick() -> None:
            self._ticks += 1
            if self.on_progress is not None and self._ticks % 16 == 0:
                self.on_progress(self._ticks, total)

        return tick

    def _shrunk(self, case: Case, reply: Reply, symptom: str) -> tuple[Case, Reply]:
        listed = case_size(case)[0] <= self.scope.vertices
        if (
            symptom in _COSTLY
            and listed
            and case.params["graph"]["vertices"] == list(range(case_size(case)[0]))
        ):
            # The smaller graphs of its kind have had their turn already.
            return literal(case.question.method, case.params), reply
        losses = Counter[str]()

        def fails(smaller: Case) -> Reply | None:
            if any(losses[kind] >= most for kind, most in _COSTLY.items()):
                return None
            if smaller.question.valid != case.question.valid or not takes(self.offer, smaller.question):
                return None
            if entry(smaller.id, symptom) in self.known:
                return None
            with suppress(GaveUp):
                [(_, again)] = self.subject.ask([smaller])
                losses[again.kind] += 1
                return again if find_symptom(smaller, again, self.offer.omits) == symptom else None
            losses["hang"] = MOST_HANGS
            return None

        return shrink(case, reply, fails)

    def _counterexample(self, case: Case, reply: Reply, symptom: str, count: int) -> Counterexample:
        # The case is literal, so this is the reference's own verdict on the very request that is shown.
        if find_symptom(case, reply, self.offer.omits) != symptom:
            raise AssertionError(f"the reference does not confirm {symptom} for {case.params}")
        rule, reason = diagnose(case, reply, symptom, self.offer.omits)
        expected = expected_result(case) if case.question.valid else None
        actual = _showable(reply.value) if reply.kind == "result" else {reply.kind: reply.value}
        method = case.question.method
        return Counterexample(case.id, method, case.params, expected, actual, symptom, count, rule, reason)


def _showable(value: object) -> object:
    """A result as it came, unless it is too long, too deep or too odd to go into a report."""
    try:
        text = json.dumps(value, allow_nan=False)
    except (ValueError, RecursionError):
        return "a value that cannot be written as JSON"
    small = len(text) < 1_000_000 and max(accumulate((c in "[{") - (c in "]}") for c in text)) < MAX_NESTING
    return value if small else f"{text[:200]} ..."
