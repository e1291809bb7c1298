"""Checking the proofs: compile them, and ask Coq what each theorem assumes."""

import logging
import os
import re
import tempfile
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from cpdagkit.spec import SettingError
from cpdagkit.support.files import require_writable
from cpdagkit.verification.proofs import model as extracted
from cpdagkit.verification.proofs.build import Build, Rejection
from cpdagkit.verification.proofs.screening import screen
from cpdagkit.verification.proofs.theorems import REQUIRED, SOURCES, theorem_ids
from cpdagkit.verification.proofs.toolchain import (
    INSTALL_COQ,
    ToolError,
    is_supported,
    require_ocaml,
    working_coq,
)

_CLOSED = "Closed under the global context"
_log = logging.getLogger("cpdagkit")


@dataclass(frozen=True)
class ProofReport:
    """What Coq found. `theorems` maps each id to what it assumes, and is empty if a file was rejected."""

    coq: str
    theorems: dict[str, list[str]]
    missing: list[str]
    rejection: Rejection | None
    files: int
    compiled: int

    @property
    def passed(self) -> bool:
        return self.rejection is None and not self.missing and not any(self.theorems.values())

    def to_json(self) -> dict[str, Any]:
        return {
            "passed": self.passed,
            "coq": self.coq,
            "theorems": [{"id": name, "assumptions": assumed} for name, assumed in self.theorems.items()],
            "missing": self.missing,
            "rejection": None if self.rejection is None else asdict(self.rejection),
            "files": self.files,
            "compiled": self.compiled,
        }


def prove(
    *,
    model: str | os.PathLike[str] | None = None,
    build: str | os.PathLike[str] | None = None,
    sources: str | os.PathLike[str] | None = None,
) -> ProofReport:
    """Have Coq check the proofs, and say what each theorem assumes. This takes minutes.

    `model` is where to write the extracted program, if the proofs pass. `build` is a folder in which to keep
    the compiled files, so that a later call compiles only what has changed. `sources` is an edited copy of
    spec/coq to check instead. Progress goes to the logger `cpdagkit`.

    Raises `SettingError`, saying what to install, if Coq (or OCaml, for `model`) is missing or fails.
    """
    home = SOURCES if sources is None else Path(sources)
    stated = theorem_ids(home)
    version = working_coq()
    if model is not None:
        require_writable(model)
        require_ocaml()
    with tempfile.TemporaryDirectory(prefix="cpdagkit-proofs-") as scratch:
        work = Build(home, Path(scratch if build is None else build), version)
        if "Theorems.v" not in work.files:
            raise SettingError(f"{home / '_CoqProject'} does not list Theorems.v")
        refusal = screen(home)
        outcome = refusal or work.compile() or _assumptions(work, stated)
        if isinstance(outcome, Rejection) and not refusal and not is_supported(version):
            raise ToolError(f"Coq {version} fails on these proofs: {INSTALL_COQ}. It stopped at {outcome}")
        report = ProofReport(
            coq=version,
            theorems={} if isinstance(outcome, Rejection) else outcome,
            missing=[name for name in REQUIRED if name not in stated],
            rejection=outcome if isinstance(outcome, Rejection) else None,
            files=len(work.files),
            compiled=work.compiled,
        )
        if model is not None and report.passed:
            extracted.write_model(home, work.folder, Path(model))
    return report


def _assumptions(work: Build, ids: list[str]) -> dict[str, list[str]] | Rejection:
    """Coq goes through a whole proof for each question, so the first is about all the theorems together."""
    _log.info("Asking Coq what the %d theorems assume", len(ids))
    names = [f"Cpdagkit.Theorems.{name.replace('-', '_')}" for name in ids]
    opening = "Require Cpdagkit.Theorems.\n"
    together = ", ".join(["tt", *(f"@{name}" for name in names)])
    answer = work.ask(f"{opening}Definition all := ({together}).\nPrint Assumptions all.\n")
    if isinstance(answer, Rejection):
        return answer
    if answer.strip() == _CLOSED:
        return {name: [] for name in ids}
    answer = work.ask(opening + "".join(f"Check tt.\nPrint Assumptions {name}.\n" for name in names))
    if isinstance(answer, Rejection):
        return answer
    parts = re.split(r"^tt\s+: unit$", answer, flags=re.MULTILINE)[1:]
    return {name: _assumed(part.strip()) for name, part in zip(ids, parts, strict=True)}


def _assumed(answer: str) -> list[str]:
    """The names in an answer to Print Assumptions. An answer that is not understood counts as one."""
    if answer == _CLOSED:
        return []
    names = re.findall(r"^[^\s:]+(?=\s)", answer.partition("\n")[2], re.MULTILINE)
    return names or [answer or "no answer from Coq"]
