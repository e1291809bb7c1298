"""Linking the program that Coq extracts with its driver."""

import logging
import shutil
import stat
import tempfile
from pathlib import Path

from cpdagkit.support.files import write_atomically
from cpdagkit.verification.proofs.toolchain import INSTALL_OCAML, OCAML_COMPILER, run_tool


def write_model(sources: Path, build: Path, path: Path) -> None:
    logging.getLogger("cpdagkit").info("Compiling the extracted model")
    parts = [build / "model.mli", build / "model.ml", sources / "Model" / "driver.ml"]
    with tempfile.TemporaryDirectory() as folder:
        for part in parts:
            shutil.copyfile(part, Path(folder, part.name))
        run_tool(
            [*OCAML_COMPILER, *(part.name for part in parts), "-o", "model"], Path(folder), INSTALL_OCAML
        )
        write_atomically(path, Path(folder, "model").read_bytes())
    mode = path.stat().st_mode
    if stat.S_ISREG(mode):
        # Whoever may read it may run it.
        path.chmod(mode | (mode & 0o444) >> 2)
