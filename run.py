#!/usr/bin/env python3
"""Run cpdagkit from a clone, first installing it into .venv if need be.

python3 run.py verify    (or any other cpdagkit command)
python3 run.py test      (further arguments go to pytest)
python3 run.py lint
"""

from __future__ import annotations

import hashlib
import itertools
import json
import os
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
LAYERS = ("spec", "support", "reference", "fast", "verification", "auditing", "sampling", "interface")
LINTERS = (["ruff", "check", "."], ["ruff", "format", "--check", "."], ["mypy"], ["lint-imports"])


def run(program: str, *arguments: str, cwd: Path | None = None) -> None:
    path = os.pathsep.join([str(BIN), os.environ.get("PATH", "")])
    child = subprocess.Popen([BIN / program, *arguments], cwd=cwd, env={**os.environ, "PATH": path})
    usual = signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the child, which decides.
    status = child.wait()
    signal.signal(signal.SIGINT, usual)
    if status:
        sys.exit(status if status > 0 else 128 - status)


def install(extra: str) -> None:
    """A strict editable install links each file, so it is made again whenever the set of files changes."""
    files = sorted(
        str(file) for layer in LAYERS for file in (ROOT / layer).rglob("*.*") if file.suffix != ".pyc"
    )
    wanted = hashlib.sha256(repr(files).encode() + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    stamp = VENV / f"installed-{extra}"
    if stamp.is_file() and stamp.read_text() == wanted and (ROOT / "build").is_dir():
        return
    print(f"Installing cpdagkit and its dependencies into {VENV}", file=sys.stderr)
    if not any(BIN.glob("pip*")):
        venv.create(VENV, with_pip=True)
    options = ["--quiet", "--disable-pip-version-check", "--config-settings", "editable_mode=strict"]
    run("python", "-m", "pip", "install", *options, "-e", f".[{extra}]" if extra else ".", cwd=ROOT)
    stamp.write_text(wanted)


def needs_nauty(arguments: list[str]) -> bool:
    """pynauty is under the GPL and may need a C compiler, so only `verify` with p ≥ 7 installs it."""
    words = [word for argument in arguments for word in argument.split("=", 1)]
    options = dict(itertools.pairwise(words)) if words[:1] == ["verify"] else {}
    try:
        if "--recheck" in options:
            return 7 <= json.loads(Path(options["--recheck"]).read_bytes())["vertices"] <= 9
        return 7 <= int(options.get("--vertices", 5)) <= 9
    except (OSError, ValueError, LookupError, TypeError, RecursionError):
        return False  # cpdagkit itself says what is wrong.


def main(arguments: list[str]) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("cpdagkit needs Python 3.11 or later")
    if arguments[:1] == ["test"]:
        install("test")
        run("pytest", "-n", "auto", "--maxprocesses", "4", "--dist", "worksteal", *arguments[1:], cwd=ROOT)
    elif arguments == ["lint"]:
        install("lint")
        for linter in LINTERS:
            run(*linter, cwd=ROOT)
    else:
        install("nauty" if needs_nauty(arguments) else "")
        run("cpdagkit", *arguments)


if __name__ == "__main__":
    main(sys.argv[1:])
