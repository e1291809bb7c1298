import os
import subprocess
import sys

import pytest

OUTER = """
import logging
from family import jit
from inner import answer

@jit.entry
def outer():
    return answer()

logging.basicConfig(level=logging.WARNING)
logging.getLogger("cpdagkit").setLevel(logging.INFO)
print(outer())
"""


@pytest.fixture
def run(tmp_path):
    code = tmp_path / "code"
    code.mkdir()
    (code / "family.py").write_text(
        "from pathlib import Path\nfrom cpdagkit.support.jit import Compiler\n"
        "jit = Compiler('a test', Path(__file__).parent.glob('*.py'))\n"
    )
    (code / "outer.py").write_text(OUTER)

    def run(answer, cache=tmp_path / "cache"):
        (code / "inner.py").write_text(
            f"from family import jit\n@jit.kernel\ndef answer():\n    return {answer}\n"
        )
        environment = os.environ | {"CPDAGKIT_CACHE": str(cache), "NUMBA_DISABLE_JIT": "0"}
        done = subprocess.run(
            [sys.executable, "-B", code / "outer.py"], env=environment, capture_output=True, text=True
        )
        assert len(list(code.iterdir())) == 3, "nothing may be written beside the sources"
        return done.stdout.strip(), "Compiling a test" in done.stderr

    return run


def test_an_edit_to_a_called_kernel_is_never_served_from_the_cache(run):
    assert run(1) == ("1", True)
    assert run(1) == ("1", False)
    assert run(2) == ("2", True)


def test_a_damaged_or_unwritable_cache_costs_only_a_compilation(run, tmp_path):
    run(1)
    stored = [file for file in (tmp_path / "cache").rglob("*") if file.is_file()]
    assert stored
    for file in stored:
        file.write_bytes(file.read_bytes()[:20])
    assert run(1) == ("1", True)
    assert run(1) == ("1", False)
    assert run(1, cache=stored[0] / "below a file") == ("1", True)
