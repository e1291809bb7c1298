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
from cpdagkit.auditing.report import AuditReport
from cpdagkit.auditing.run import Audit
from cpdagkit.auditing.subjects.functions import Functions
from cpdagkit.auditing.subjects.program import Program
from cpdagkit.auditing.subjects.subject import Reply, Subject
from cpdagkit.spec import SettingError
from cpdagkit.spec.protocol import METHODS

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

    def __post_init__(self) -> None:
        if (
            isinstance(self.timeout, bool)
            or not isinstance(self.timeout, Real)
            or not 0 < self.timeout <= 86400
        ):
            raise SettingError(
                f"the timeout must be above 0 and at most 86,400 seconds, not {self.timeout!r}"
            )
        for method in self.methods or ():
            if method not in METHODS:
                raise SettingError(f"there is no method {method!r}: use {', '.join(METHODS)}")
        if self.update_known and self.known is None:
            raise SettingError("there is no file of known failures to update: name one")

    def read_known(self) -> frozenset[Entry]:
        return read_known(self.known) if self.known and os.path.exists(self.known) else frozenset()


def audit_program(
    words: Sequence[str], label: str, settings: Settings, least_start: float = 0
) -> AuditReport:
    """Starting up may take ten times as long as an answer, or `least_start` seconds if that is more."""
    known = settings.read_known()
    program = Program(words, settings.timeout, max(10 * settings.timeout, least_start))
    thresholds = gc.get_threshold()
    # Thousands of requests are in flight, and the collector would keep going over them to no purpose.
    gc.set_threshold(100_000)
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
        report = _audit(program, offer, offer.name or label, settings, known, faults)
        program.stop(grace=1)
        return report
    finally:
        gc.set_threshold(*thresholds)
        program.stop()


def audit_functions(
    functions: Mapping[str, Callable[..., Any]], inputs: Mapping[str, str], settings: Settings
) -> AuditReport:
    subject = Functions(functions, settings.timeout)
    label = ", ".join(getattr(function, "__name__", name) for name, function in functions.items())
    return _audit(
        subject, subject.capabilities(inputs), label or "nothing", settings, settings.read_known(), []
    )


def _audit(
    subject: Subject,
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
    audit = Audit(subject, offer, scope, known, settings.update_known, settings.on_progress)
    operations = [*_greeting(faults, audit), *audit.operations()]
    relevant = {key for method in offer.methods for key in METHODS[method][1]}
    omits = offer.omits & (relevant | ({"perfect", "conditions"} if "apply" in offer.methods else set()))
    report = AuditReport(
        label,
        scope.vertices,
        scope.random,
        scope.seed,
        settings.strict,
        tuple(operations),
        tuple(sorted(omits)),
    )
    if report.tested:
        _record(settings, audit, label)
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
    audited = ("capabilities", *audit.offer.methods)
    elsewhere = {failure for failure in audit.known if failure[0].partition("-")[0] not in audited}
    if settings.update_known or not os.path.exists(settings.known):
        write_known(settings.known, label, audit.found | elsewhere)
        accepted = f"Recorded {len(audit.found):,} failures in {os.fspath(settings.known)}."
        _log.warning("%s From now on, an audit that is given this file fails only on new ones.", accepted)
    elif gone := len(audit.known - elsewhere - audit.found):
        _log.info("%s of the known failures did not occur. If they are fixed, update the file.", f"{gone:,}")
