"""Auditing a library by name, through its adapter."""

from dataclasses import replace

from cpdagkit.auditing.adapters import find_library
from cpdagkit.auditing.adapters.launching import PathLike, command, why_not_loaded
from cpdagkit.auditing.adapters.snippets import snippet
from cpdagkit.auditing.outcomes import Tally
from cpdagkit.auditing.report import AuditReport
from cpdagkit.auditing.session import Settings, audit_program
from cpdagkit.spec import SettingError

# Importing a large library for the first time can take this long, whatever the timeout.
_LIBRARY_START = 120


def audit_library(
    name: str, settings: Settings, python: PathLike | None = None, jar: PathLike | None = None
) -> AuditReport:
    library, variant = find_library(name)
    # An adapter offers its later methods only when methods are named, so that a green audit stays green.
    choice = [variant] if variant else [] if settings.methods is None else ["all"]
    words = [*command(library, python, jar), *choice]
    report = audit_program(words, library.name, settings, _LIBRARY_START)
    if not report.tested and not report.cut_short:
        said = "\n".join(
            "\n".join(example.actual.values())
            for operation in report.operations
            for example in operation.valid.counterexamples
        )
        raise SettingError(why_not_loaded(library, words[0], said))

    def with_snippets(tally: Tally) -> Tally:
        suffix = f"_by_{variant}" if variant else ""
        examples = [
            replace(example, reproduce=snippet(library, example.method + suffix, example.params))
            if example.params
            else example
            for example in tally.counterexamples
        ]
        return replace(tally, counterexamples=tuple(examples))

    operations = [
        replace(op, valid=with_snippets(op.valid), invalid=with_snippets(op.invalid))
        for op in report.operations
    ]
    subject = f"{report.subject} ({variant})" if variant else report.subject
    return replace(report, subject=subject, operations=tuple(operations))
