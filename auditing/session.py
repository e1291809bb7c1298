"""One audit from start to finish: the subject's offer, the known failures, and the report."""

import gc
import logging
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

from cpdagkit.auditing.cases.capabilities import Capabilities, capabilities_from_json
from cpdagkit.auditing.cases.listing import Scope
from cpdagkit.auditing.judging.known import Entry, entry, read_known, write_known
from cpdagkit.auditing.outcomes import Counterexample, Operation, Tally
from cpdagkit.auditing.report import AuditInterrupted, AuditReport
from cpdagkit.auditing.run import Audit
from cpdagkit.auditing.subjects.forms import Form
from cpdagkit.auditing.subjects.functions import Functions
from cpdagkit.auditing.subjects.patience import Patience
from cpdagkit.auditing.subjects.program import Program
from cpdagkit.auditing.subjects.subject import Reply, Subject
from cpdagkit.spec import SettingError
from cpdagkit.spec.protocol import METHODS, OMITTABLE
from cpdagkit.support.options import option

_log = logging.getLogger("cpdagkit")


@dataclass(frozen=True)
class Settings:
    scope: Scope
    timeout: float = 10
    strict: bool = False
    methods: Sequence[str] | None = None
    known: str | os.PathLike[str] | None = None
    update_known: bool = False
    on_progress: Callable[[int, int], None] | None = None
    budget: float | None = None

    def __post_init__(self) -> None:
        _require_seconds("timeout", self.timeout, 86_400)
        if self.budget is not None:
            _require_seconds("budget", self.budget, 100 * 86_400)
        if self.strict and self.scope.valid_only:
            strict, valid_only = option("strict", True), option("valid_only", True)
            raise SettingError(f"{strict} is about the inputs that {valid_only} leaves out: choose one")
        for method in self.methods or ():
            if method not in METHODS:
                raise SettingError(f"there is no method {method!r}: use {', '.join(METHODS)}")
        if self.update_known and self.known is None:
            raise SettingError("there is no file of known failures to update: name one")

    def read_known(self) -> frozenset[Entry]:
        return read_known(self.known) if self.known and os.path.exists(self.known) else frozenset()


def _require_seconds(name: str, value: Any, most: int) -> None:
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 < float(value) <= most:
        raise SettingError(f"the {name} must be above 0 and at most {most:,} seconds, not {value!r}")


def _patience(settings: Settings, known: frozenset[Entry]) -> Patience:
    return Patience(float(settings.timeout), frozenset(case for case, kind in known if kind == "hang"))


def audit_program(
    words: Sequence[str], label: str, settings: Settings, least_start: float = 0
) -> AuditReport:
    """Starting up may take ten times as long as an answer or more, and at least `least_start` seconds."""
    known = settings.read_known()
    patience = _patience(settings, known)
    program = Program(words, patience, max(patience.start, least_start))
    try:
        reply, noise = program.start()
        offer, faults = Capabilities(()), [noise] if noise else []
        if reply.kind != "result":
            faults.insert(0, reply)
        else:
            try:
                offer = capabilities_from_json(reply.value)
            except SettingError as error:
                faults.insert(0, Reply("malformed", f"answered {reply.value!r:.200}, but {error}"))
        report = _audit(program, patience, offer, offer.name or label, settings, known, faults)
        program.stop(grace=1)
        return report
    finally:
        program.stop()


def audit_functions(
    functions: Mapping[str, Callable[..., Any]],
    inputs: Mapping[str, str],
    settings: Settings,
    form: Form | None = None,
    omits: Sequence[str] = (),
    parameters: Sequence[str] = (),
) -> AuditReport:
    known = settings.read_known()
    patience = _patience(settings, known)
    subject = Functions(functions, patience, form or Form())
    label = ", ".join(getattr(function, "__name__", name) for name, function in functions.items())
    with subject.alarm.installed():
        offer = subject.capabilities(inputs, omits, parameters)
        return _audit(subject, patience, offer, label or "nothing", settings, known, [])


def _audit(
    subject: Subject,
    patience: Patience,
    offer: Capabilities,
    label: str,
    settings: Settings,
    known: frozenset[Entry],
    faults: list[Reply],
) -> AuditReport:
    if settings.methods is not None and offer.methods:
        for method in settings.methods:
            if method not in offer.methods:
                raise SettingError(f"{label} does not offer {method}: choose from {', '.join(offer.methods)}")
        offer = replace(offer, methods=tuple(m for m in offer.methods if m in settings.methods))
    scope = settings.scope
    audit = Audit(subject, patience, offer, scope, known, settings.update_known, settings.on_progress)
    thresholds = gc.get_threshold()
    # Thousands of answers are kept, and the collector would keep going over them to no purpose.
    gc.set_threshold(100_000)
    try:
        operations = [*_greeting(faults, audit), *audit.operations(settings.budget)]
    finally:
        gc.set_threshold(*thresholds)
    omits = offer.omits & {key for method in offer.methods for key in OMITTABLE.get(method, ())}
    report = AuditReport(
        label,
        scope.vertices,
        scope.random,
        scope.seed,
        settings.strict,
        tuple(operations),
        tuple(sorted(omits)),
        bool(scope.one_labelling),
        bool(scope.valid_only),
        settings.budget and float(settings.budget),
        audit.cut_short,
    )
    if report.tested:
        _record(settings, audit, label)
    if audit.cut_short == "interrupt":
        raise AuditInterrupted(report)
    return report


def _greeting(faults: list[Reply], audit: Audit) -> list[Operation]:
    """What went wrong before the first graph was sent."""
    if not faults:
        return []
    kind = faults[0].kind
    audit.found.add(failure := entry("capabilities", kind))
    if audit.offer.methods and (audit.accept_all or failure in audit.known):
        return [Operation("capabilities", Tally(cases=1, known=1))]
    actual = {fault.kind: fault.value for fault in faults}
    reason = "the first request must be answered with the capabilities, and with nothing else"
    example = Counterexample("capabilities", "capabilities", {}, None, actual, kind, 1, "protocol", reason)
    return [Operation("capabilities", Tally(cases=1, failures=1, counterexamples=(example,)))]


def _record(settings: Settings, audit: Audit, label: str) -> None:
    if settings.known is None:
        return
    writes = settings.update_known or not os.path.exists(settings.known)
    if audit.cut_short is not None:
        if writes:
            _log.warning("%s was not written, because the audit is unfinished.", os.fspath(settings.known))
        return
    audited = ("capabilities", *audit.offer.methods)
    elsewhere = {failure for failure in audit.known if failure[0].partition("-")[0] not in audited}
    if audit.is_narrowed:
        asked = {"capabilities", *audit.asked}
        elsewhere = {failure for failure in audit.known if failure[0] not in asked}
    if writes:
        write_known(settings.known, label, audit.found | elsewhere)
        accepted = f"Recorded {len(audit.found):,} failures in {os.fspath(settings.known)}."
        _log.warning("%s From now on, an audit that is given this file fails only on new ones.", accepted)
    elif gone := len(audit.known - elsewhere - audit.found):
        _log.info("%s of the known failures did not occur. If they are fixed, update the file.", f"{gone:,}")
