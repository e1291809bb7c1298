"""Compiling a copy of the Coq sources, since the package itself may be read-only."""

import hashlib
import logging
import re
import subprocess
import time
from collections.abc import Iterable
from dataclasses import dataclass
from graphlib import TopologicalSorter
from pathlib import Path

from cpdagkit.spec import SettingError
from cpdagkit.verification.proofs.theorems import without_comments
from cpdagkit.verification.proofs.toolchain import ToolError

JOBS = 2
COQC = ("coqc", "-q", "-noglob", "-Q", ".", "Cpdagkit")

_MARK = ".cpdagkit-proofs"
_ERROR = re.compile(r'^File "[^"]*", line (\d+), [^\n]*\nError:(.*)', re.MULTILINE | re.DOTALL)
_log = logging.getLogger("cpdagkit")


@dataclass(frozen=True)
class Rejection:
    """Where the check stopped, and why. There is no line if Coq named none."""

    file: str
    line: int | None
    message: str

    def __str__(self) -> str:
        return f"{self.file}{f', line {self.line}' if self.line else ''}: {self.message}"


class Build:
    """A folder of compiled files. One is compiled again if it, anything that it loads, or Coq has changed."""

    def __init__(self, sources: Path, folder: Path, coq_version: str) -> None:
        self.folder = folder
        self.compiled = 0
        self._texts = {file: (sources / file).read_bytes() for file in listed_files(sources)}
        self._needs: dict[str, list[str]] = {}
        self._stamps: dict[str, str] = {}
        for file, text in self._texts.items():
            self._needs[file] = _loaded_by(text.decode(errors="replace"), among=list(self._needs))
            before = " ".join([coq_version, *(self._stamps[need] for need in self._needs[file])])
            self._stamps[file] = hashlib.sha256(before.encode() + text).hexdigest()
        _claim(folder)

    @property
    def files(self) -> list[str]:
        return list(self._texts)

    def compile(self, targets: Iterable[str] | None = None) -> Rejection | None:
        """Bring these files up to date, or all of them. Stops at the first that Coq rejects."""
        wanted = self._with_needs(self.files if targets is None else targets)
        stale = [file for file in wanted if not self._is_current(file)]
        order = TopologicalSorter({file: set(self._needs[file]) & set(stale) for file in stale})
        order.prepare()
        ready: list[str] = []
        running: dict[str, subprocess.Popen[bytes]] = {}
        done = 0
        try:
            while order.is_active():
                ready = sorted([*ready, *order.get_ready()], key=self.files.index)
                while ready and len(running) < JOBS:
                    file = ready.pop(0)
                    running[file] = self._start(file, self._texts[file])
                file = _first_to_end(running)
                if status := running.pop(file).returncode:
                    return self._rejection(file, status)
                self._beside(file, ".stamp").write_text(self._stamps[file])
                order.done(file)
                done += 1
                self.compiled += 1
                _log.info("Coq has checked %s (%d of %d)", file, done, len(stale))
        finally:
            for process in running.values():
                process.kill()
                process.wait()
        return None

    def ask(self, script: str) -> str | Rejection:
        """What Coq prints for a script that may load the compiled files."""
        process = self._start("Question.v", script.encode())
        try:
            status = process.wait()
        finally:
            process.kill()
            process.wait()
        return self._rejection("Question.v", status) if status else self._printed("Question.v")

    def _with_needs(self, targets: Iterable[str]) -> list[str]:
        wanted = set(targets)
        for file in reversed(self.files):
            if file in wanted:
                wanted.update(self._needs[file])
        return [file for file in self.files if file in wanted]

    def _is_current(self, file: str) -> bool:
        stamp = self._beside(file, ".stamp")
        made = stamp.is_file() and self._beside(file, ".vo").is_file()
        return made and stamp.read_bytes() == self._stamps[file].encode()

    def _start(self, file: str, text: bytes) -> subprocess.Popen[bytes]:
        (self.folder / file).parent.mkdir(parents=True, exist_ok=True)
        self._beside(file, ".stamp").unlink(missing_ok=True)
        (self.folder / file).write_bytes(text)
        with self._beside(file, ".log").open("wb") as log:
            return subprocess.Popen(
                [*COQC, file], cwd=self.folder, stdin=subprocess.DEVNULL, stdout=log, stderr=log
            )

    def _rejection(self, file: str, status: int) -> Rejection:
        if status < 0:
            raise ToolError(f"signal {-status} stopped coqc in {file}: it may have run out of memory")
        printed = self._printed(file)
        if error := _ERROR.search(printed):
            return Rejection(file, int(error[1]), error[2].strip())
        return Rejection(file, None, printed.strip()[-1000:] or f"coqc ended with status {status}")

    def _printed(self, file: str) -> str:
        return self._beside(file, ".log").read_text(encoding="utf-8", errors="replace")

    def _beside(self, file: str, suffix: str) -> Path:
        return (self.folder / file).with_suffix(suffix)


def listed_files(sources: Path) -> list[str]:
    """The files of _CoqProject, in which each comes after those that it loads."""
    lines = (sources / "_CoqProject").read_text(encoding="utf-8").splitlines()
    files = [word for line in lines for word in line.partition("#")[0].split() if word.endswith(".v")]
    if outside := [file for file in files if Path(file).is_absolute() or ".." in Path(file).parts]:
        raise SettingError(f"_CoqProject lists {outside[0]}, which is outside its folder")
    return files


def _loaded_by(text: str, among: list[str]) -> list[str]:
    commands = re.findall(r"\bRequire\s(.*?)\.(?:\s|$)", without_comments(text), re.DOTALL)
    endings = tuple(f"/{name.replace('.', '/')}.v" for command in commands for name in command.split())
    return [file for file in among if f"/Cpdagkit/{file}".endswith(endings)]


def _claim(folder: Path) -> None:
    """A build overwrites files, so it uses only a folder that is empty or is already a build."""
    folder.mkdir(parents=True, exist_ok=True)
    if not (folder / _MARK).exists() and any(folder.iterdir()):
        raise SettingError(f"{folder} holds other files: give a new or empty folder for the build")
    (folder / _MARK).touch()


def _first_to_end(running: dict[str, subprocess.Popen[bytes]]) -> str:
    while True:
        for file, process in running.items():
            if process.poll() is not None:
                return file
        time.sleep(0.02)
