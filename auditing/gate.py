"""The audit as one line of a test."""

import os
from collections.abc import Callable, Mapping
from typing import Any

from cpdagkit.auditing.cases.listing import Scope
from cpdagkit.auditing.report import AuditReport
from cpdagkit.auditing.session import Settings, audit_functions


def assert_conforms(
    *,
    vertices: int = 5,
    random: int = 200,
    seed: int = 0,
    inputs: Mapping[str, str] | None = None,
    timeout: float = 10,
    strict: bool = False,
    known: str | os.PathLike[str] | None = None,
    update_known: bool = False,
    **functions: Callable[..., Any],
) -> AuditReport:
    """Audit functions, and raise an AssertionError that shows the smallest graphs that they get wrong.

    The keywords are complete, extend, orient, check, equivalent, moves, apply, size and members. Each
    function takes and returns what cpdagkit's own does, and refuses input by raising a ValueError. One that
    takes only DAGs or only CPDAGs says so: `inputs={"complete": "dag"}`. The other settings are those of
    `cpdagkit.audit`.

    >>> from cpdagkit import reference
    >>> assert_conforms(complete=reference.complete, vertices=3, random=5).passed
    True
    """
    __tracebackhide__ = True
    settings = Settings(Scope(vertices, random, seed), timeout, strict, None, known, update_known)
    report = audit_functions(functions, inputs or {}, settings)
    if not report.passed:
        raise AssertionError(str(report))
    return report
