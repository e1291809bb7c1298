"""The report that users get."""

from dataclasses import dataclass

from cpdagkit.auditing.outcomes import Outcome
from cpdagkit.auditing.wording import describe


@dataclass(frozen=True)
class AuditReport(Outcome):
    """What `audit` found. `str` gives the text that the command prints, and `to_json` its JSON."""

    def __str__(self) -> str:
        return describe(self)


class AuditInterrupted(KeyboardInterrupt):
    """Ctrl-C stopped an audit. `report` holds what was found so far, and has not passed."""

    def __init__(self, report: AuditReport) -> None:
        super().__init__(report)
        self.report = report
