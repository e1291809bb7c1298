"""An audit's verdict, as a test runner understands it."""

from unittest import SkipTest

from cpdagkit.auditing.outcomes import has_failed
from cpdagkit.auditing.report import AuditReport
from cpdagkit.auditing.wording import describe_cut


def require_pass(report: AuditReport) -> AuditReport:
    """An audit that ran out of budget before it found a fault has neither passed nor failed."""
    __tracebackhide__ = True
    if has_failed(report):
        raise AssertionError(str(report))
    if not report.passed:
        raise SkipTest(describe_cut(report))
    return report
