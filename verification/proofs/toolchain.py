"""The outside programs that the proofs need, and what to say when one is missing."""

import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from cpdagkit.spec import SettingError

SUPPORTED_COQ = "8.16"
INSTALL_COQ = (
    f"install Coq {SUPPORTED_COQ} with its standard library "
    "(Debian 12: apt-get install coq; elsewhere: opam install coq.8.16.1)"
)
INSTALL_OCAML = (
    "install OCaml, ocamlfind and yojson "
    "(Debian: apt-get install ocaml ocaml-findlib libyojson-ocaml-dev; elsewhere: opam install yojson)"
)
OCAML_COMPILER = ("ocamlfind", "ocamlopt", "-w", "-a", "-package", "yojson", "-linkpkg")


class ToolError(SettingError):
    """Coq or OCaml is missing, or does not work. The message says what to install."""


def working_coq() -> str:
    """The version of the Coq on the PATH, once it has compiled a trivial file."""
    with tempfile.TemporaryDirectory() as folder:
        banner = run_tool(["coqc", "--version"], Path(folder), INSTALL_COQ)
        version = re.search(r"version (\d[\w.+]*)", banner)
        if version is None:
            raise ToolError(f"coqc does not say which version it is: {INSTALL_COQ}")
        Path(folder, "Trial.v").write_text("Require Import Lia.\nGoal 0 < 1. lia. Qed.\n")
        run_tool(["coqc", "-q", "Trial.v"], Path(folder), INSTALL_COQ)
        if not Path(folder, "Trial.vo").is_file():
            raise ToolError(f"coqc {version[1]} compiles nothing: {INSTALL_COQ}")
    return version[1]


def is_supported(version: str) -> bool:
    return f"{version}.".startswith(f"{SUPPORTED_COQ}.")


def require_ocaml() -> None:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "trial.ml").write_text("let _ = Yojson.Safe.to_string `Null\n")
        run_tool([*OCAML_COMPILER, "trial.ml", "-o", "trial"], Path(folder), INSTALL_OCAML)


def run_tool(command: list[str], folder: Path, remedy: str) -> str:
    """What a short command prints. If it fails, the fault is the installation's."""
    if shutil.which(command[0]) is None:
        raise ToolError(f"{command[0]} is not on the PATH: {remedy}")
    try:
        done = subprocess.run(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
            timeout=300,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise ToolError(f"{command[0]} does not run ({error}): {remedy}") from None
    if done.returncode:
        said = " ".join(done.stdout.split())[-300:] or f"exit status {done.returncode}"
        raise ToolError(f"{command[0]} fails ({said}): {remedy}")
    return done.stdout
