"""Running the cases of each method past a subject."""

import math
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from typing import Any

from cpdagkit.auditing.cases.capabilities import Capabilities
from cpdagkit.auditing.cases.listing import Scope, cases, takes
from cpdagkit.auditing.cases.questions import Case
from cpdagkit.auditing.judging.known import Entry
from cpdagkit.auditing.judging.one_way import OneWayMoves
from cpdagkit.auditing.judging.shrink import case_size, shrink
from cpdagkit.auditing.narrowing import Narrowing
from cpdagkit.auditing.outcomes import Operation
from cpdagkit.auditing.subjects.patience import OutOfTime, Patience
from cpdagkit.auditing.subjects.subject import MOST_HANGS, GaveUp, Reply, Subject
from cpdagkit.auditing.tallying import Record, entry_of, symptom_of

# Each try at these costs a timeout or a restart.
_COSTLY = {"hang": MOST_HANGS, "flood": MOST_HANGS, "crash": 30, "out-of-order": MOST_HANGS}


@dataclass
class _Method:
    """What is known of one method so far."""

    name: str
    valid: Record
    invalid: Record
    narrowing: Narrowing
    disputes: OneWayMoves | None
    one_way: list[dict[str, Any]] | None = None


@dataclass
class Audit:
    """`found` gathers every failure, known or not. With `accept_all`, every one counts as known.

    `asked` gathers the ids of the cases, where a narrowed audit needs them to keep the other known failures.
    """

    subject: Subject
    patience: Patience
    offer: Capabilities
    scope: Scope
    known: frozenset[Entry] = frozenset()
    accept_all: bool = False
    on_progress: Callable[[int, int], None] | None = None
    found: set[Entry] = field(default_factory=set)
    asked: set[str] = field(default_factory=set)
    cut_short: str | None = None
    _ticks: int = 0

    @property
    def is_narrowed(self) -> bool:
        return self.scope.one_labelling or self.scope.valid_only

    def operations(self, budget: float | None = None) -> list[Operation]:
        """Each method gets an equal share of what is left of the budget. Ctrl-C only sets `cut_short`."""
        methods = list(map(self._method, self.offer.methods))
        end = time.monotonic() + (budget or math.inf)
        try:
            for done, method in enumerate(methods):
                share = (end - time.monotonic()) / (len(methods) - done)
                with self._until(time.monotonic() + share):
                    self._ask(method, valid=True)
                    if method.valid.stopped:
                        method.invalid.finished = True
                    if not method.invalid.finished:
                        self._ask(method, valid=False)
                with self._until(end):
                    self._follow_up(method)
        except KeyboardInterrupt:
            self.cut_short = "interrupt"
        return list(map(self._operation, methods))

    def _method(self, name: str) -> _Method:
        has_moves = name == "moves" or (name == "apply" and "perfect" not in self.offer.omits)
        records = Record(), Record(finished=self.scope.valid_only)
        return _Method(name, *records, Narrowing(name, self.offer), OneWayMoves() if has_moves else None)

    @contextmanager
    def _until(self, deadline: float) -> Iterator[None]:
        self.patience.deadline = deadline
        try:
            yield
        except OutOfTime:
            self.cut_short = "budget"

    def _ask(self, method: _Method, valid: bool) -> None:
        record, slow = method.valid if valid else method.invalid, len(self.patience.slow)
        listed = cases(method.name, self.scope, self.offer, valid, self._ticker())
        keeps_ids = self.is_narrowed and bool(self.known)
        try:
            for case, reply in self.subject.ask(listed):
                record.note_case(case)
                if keeps_ids:
                    self.asked.add(case.id)
                if (symptom := symptom_of(case, reply, self.offer.omits)) is not None:
                    self._note_failure(method, record, case, reply, symptom)
                elif valid:
                    method.narrowing.note_success(case.question)
        except GaveUp as reason:
            record.stopped = str(reason)
        finally:
            record.slow = len(self.patience.slow) - slow
        record.finished = True

    def _note_failure(self, method: _Method, record: Record, case: Case, reply: Reply, symptom: str) -> None:
        self.found.add(failure := entry_of(case, reply, symptom))
        if self.accept_all or failure in self.known:
            record.known += 1
            return
        record.note_failure(case, reply, symptom)
        if record is method.valid:
            method.narrowing.note_failure(case.question)
            if method.disputes is not None:
                method.disputes.note(case, reply)

    def _follow_up(self, method: _Method) -> None:
        """Ask what makes the failures easier to understand."""
        for record in (method.valid, method.invalid):
            for symptom, failure in record.smallest.items():
                record.smallest[symptom] = self._shrunk(*failure, symptom)
        for case, _ in method.valid.smallest.values():
            method.narrowing.note_failure(case.question)
        if method.disputes is not None and method.valid.finished:
            method.one_way = method.disputes.find(self.subject)

    def _operation(self, method: _Method) -> Operation:
        valid, invalid = method.valid.tally(self.offer.omits), method.invalid.tally(self.offer.omits)
        operation = Operation(method.name, valid, invalid, self.offer.inputs.get(method.name, "pdag"))
        if valid.failures and (kind := method.narrowing.kind):
            how = self.subject.how_to_say(method.name, kind)
            operation = replace(operation, suggested_inputs=kind, how_to_say=how)
        if (moves := method.one_way) is not None:
            operation = replace(operation, one_way_moves=len(moves), one_way_move=moves[0] if moves else None)
        return operation

    def _ticker(self) -> Callable[[], None]:
        passes = 1 if self.scope.valid_only else 2
        total = passes * len(self.offer.methods) * self.scope.ticks if self.on_progress else 0

        def tick() -> None:
            self._ticks += 1
            if self._ticks % 16 == 0:
                # A long stretch of graphs may have no case for this subject.
                self.patience.within_budget()
                if self.on_progress is not None:
                    self.on_progress(self._ticks, total)

        return tick

    def _shrunk(self, case: Case, reply: Reply, symptom: str) -> tuple[Case, Reply]:
        size, names = case_size(case)[0], case.params.get("graph", case.params)["vertices"]
        if symptom in _COSTLY and size <= self.scope.vertices and names == list(range(size)):
            # The smaller graphs of its kind have had their turn already.
            return case, reply
        losses = Counter[str]()

        def fails(smaller: Case) -> Reply | None:
            if any(losses[kind] >= most for kind, most in _COSTLY.items()):
                return None
            if smaller.question.valid != case.question.valid or not takes(self.offer, smaller.question):
                return None
            if entry_of(smaller, reply, symptom) in self.known:
                return None
            with suppress(GaveUp):
                [(_, again)] = self.subject.ask([smaller])
                losses[again.kind] += 1
                return again if symptom_of(smaller, again, self.offer.omits) == symptom else None
            losses["hang"] = MOST_HANGS
            return None

        return shrink(case, reply, fails)
