"""One compilation of the Coq development serves every test here."""

import os
import shutil
from contextlib import contextmanager
from pathlib import Path

import pytest

from cpdagkit.verification.proofs.build import Build
from cpdagkit.verification.proofs.model import write_model
from cpdagkit.verification.proofs.theorems import SOURCES
from cpdagkit.verification.proofs.toolchain import ToolError, require_ocaml, working_coq

# CI names the folder that its `prove --build` has filled. Where this is set, a missing tool is a failure.
KEPT = os.environ.get("CPDAGKIT_PROOF_BUILD")


@contextmanager
def skipping_without_tools():
    try:
        yield
    except ToolError as error:
        if KEPT:
            raise
        pytest.skip(str(error))


@pytest.fixture(scope="session")
def coq():
    with skipping_without_tools():
        return working_coq()


@pytest.fixture(scope="session")
def ocaml():
    with skipping_without_tools():
        require_ocaml()


@pytest.fixture(scope="session")
def build(coq, tmp_path_factory):
    """This worker's own copy of the compiled development."""
    fcntl = pytest.importorskip("fcntl")
    base = tmp_path_factory.getbasetemp()
    common = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base
    shared = Path(KEPT or common / "coq")
    with (common / "coq.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        assert Build(SOURCES, shared, coq).compile() is None
        return Build(SOURCES, shutil.copytree(shared, base / "coq-copy"), coq)


@pytest.fixture(scope="session")
def model(ocaml, build, tmp_path_factory):
    path = tmp_path_factory.mktemp("model") / "model"
    write_model(SOURCES, build.folder, path)
    return path
