"""Auditing a library by name, through its adapter."""

import os
import shlex
import sys
from dataclasses import replace

from cpdagkit.auditing.adapters import find_library
from cpdagkit.auditing.adapters.snippets import snippet
from cpdagkit.auditing.outcomes import Tally
from cpdagkit.auditing.report import AuditReport
from cpdagkit.auditing.session import Settings, audit_program
from cpdagkit.spec import SettingError
from cpdagkit.support.options import option

PathLike = str | os.PathLike[str]
# Importing a large library for the first time can take this long, whatever the timeout.
_LIBRARY_START = 120


def audit_library(
    name: str, settings: Settings, python: PathLike | None = None, jar: PathLike | None = None
) -> AuditReport:
    library = find_library(name)
    if jar is not None:
        raise SettingError(f"{library.name} is not a Java library: leave out {option('jar')}")
    python = os.fspath(python or sys.executable)
    report = audit_program([python, str(library.adapter)], library.name, settings, _LIBRARY_START)
    if not report.tested and not report.cut_short:
        said = "\n".join(
            "\n".join(example.actual.values())
            for operation in report.operations
            for example in operation.valid.counterexamples
        )
        install = f"{shlex.quote(python)} -m pip install {library.name}"
        if f"No module named '{library.module}'" in said:
            raise SettingError(f"{library.name} is not installed for {python}: run {install}")
        raise SettingError(f"the adapter could not load {library.name}: try {install} --upgrade. It {said}")

    def with_snippets(tally: Tally) -> Tally:
        examples = [
            replace(example, reproduce=snippet(library.adapter, example.method, example.params))
            if example.params
            else example
            for example in tally.counterexamples
        ]
        return replace(tally, counterexamples=tuple(examples))

    operations = [
        replace(op, valid=with_snippets(op.valid), invalid=with_snippets(op.invalid))
        for op in report.operations
    ]
    return replace(report, operations=tuple(operations))
