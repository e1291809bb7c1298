"""Auditing other implementations, from Python."""

import os
import shlex
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from cpdagkit.auditing.adapters.launching import PathLike
from cpdagkit.auditing.adapters.running import audit_library
from cpdagkit.auditing.cases.listing import Scope
from cpdagkit.auditing.report import AuditInterrupted, AuditReport
from cpdagkit.auditing.session import Settings, audit_program
from cpdagkit.auditing.wording import junit_checks
from cpdagkit.spec import SettingError
from cpdagkit.support.junit import Check, write_junit

if TYPE_CHECKING:
    from cpdagkit.auditing.samples.audit import SampleReport


def audit(
    command: str | Sequence[PathLike] | None = None,
    *,
    library: str | None = None,
    python: PathLike | None = None,
    jar: PathLike | None = None,
    vertices: int = 5,
    random: int = 200,
    seed: int = 0,
    methods: Sequence[str] | None = None,
    timeout: float = 10,
    budget: float | None = None,
    one_labelling: bool = False,
    valid_only: bool = False,
    strict: bool = False,
    known: PathLike | None = None,
    update_known: bool = False,
    junit: PathLike | None = None,
    on_progress: Callable[[int, int], None] | None = None,
) -> AuditReport:
    """Test a program that speaks the protocol, or a library by name, against the reference engine.

    It is given the graphs with up to `vertices` vertices, and then `random` larger ones for each method.
    Wrong answers fail the audit. Invalid input that is not refused fails it only if `strict`. Failures that
    are listed in the file `known` are excused. If that file is missing, it is written.

    For a slow program, `one_labelling` and `valid_only` leave cases out, and `budget` ends the audit after
    so many seconds. A report that is `cut_short` has not passed. Ctrl-C raises `AuditInterrupted` with one.

    >>> import sys
    >>> server = [sys.executable, "-m", "cpdagkit", "serve", "--engine", "reference"]
    >>> report = audit(server, vertices=3, random=0, methods=["complete"])
    >>> report.passed, report.operations[0].valid.cases
    (True, 67)
    """
    if (command is None) == (library is None):
        raise SettingError("give one thing to audit: a command or a library")
    if python is not None and library is None:
        raise SettingError("a Python is chosen only for a library: put it in the command instead")
    if jar is not None and library is None:
        raise SettingError("a jar is chosen only for a library: put it in the command instead")
    chosen = [methods] if isinstance(methods, str) else methods
    scope = Scope(vertices, random, seed, one_labelling, valid_only)
    settings = Settings(scope, timeout, strict, chosen, known, update_known, on_progress, budget)
    _require_places(junit, known)
    try:
        if library is not None:
            report = audit_library(library, settings, python, jar)
        else:
            words = _words(command)
            report = audit_program(
                words, command if isinstance(command, str) else shlex.join(words), settings
            )
    except AuditInterrupted as stop:
        _write_junit(junit, stop.report)
        raise
    _write_junit(junit, report)
    return report


def _write_junit(path: PathLike | None, report: AuditReport) -> None:
    if path is not None:
        write_junit(path, f"cpdagkit audit of {report.subject}", junit_checks(report))


def audit_samples(
    path: PathLike,
    *,
    vertices: int | None = None,
    max_edges: int | None = None,
    max_degree: int | None = None,
    junit: PathLike | None = None,
    on_progress: Callable[[int, int], None] | None = None,
) -> "SampleReport":
    """Test a sampler's draws against the uniform distribution on a space with at most six vertices.

    Each line is a graph in JSON, or an object with a "graph", and perhaps a "weight" and a "chain".

    >>> import cpdagkit as ck, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     run = ck.sample(3, steps=5000, seed=1, out=f"{folder}/draws.jsonl")
    ...     audit_samples(f"{folder}/draws.jsonl").verdict
    'uniform'
    """
    from cpdagkit.auditing.samples.audit import audit_draws

    _require_places(junit)
    report = audit_draws(path, vertices, max_edges, max_degree, on_progress)
    if junit is not None:
        check = Check("sample", failure=None if report.passed else f"{report.reason}\n\n{report}")
        write_junit(junit, f"cpdagkit audit of {report.subject}", [check])
    return report


def _words(command: str | Sequence[PathLike] | None) -> list[str]:
    if isinstance(command, str):
        try:
            # On Windows a backslash is part of a path.
            words = shlex.split(command.replace("\\", "\\\\") if sys.platform == "win32" else command)
        except ValueError as error:
            raise SettingError(f"the command cannot be split into words: {str(error).lower()}") from None
    else:
        words = [
            os.fspath(word) for word in ([command] if isinstance(command, os.PathLike) else command or ())
        ]
    if not words:
        raise SettingError("the command is empty: give a program and its arguments")
    return words


def _require_places(*paths: PathLike | None) -> None:
    """Say now, and not after the audit, that a file cannot be written."""
    for path in paths:
        if path is not None and (Path(path).is_dir() or not Path(path).parent.is_dir()):
            raise SettingError(f"cannot write {os.fspath(path)!r}: name a file in a folder that exists")
