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

# File modes do not bind root, so this refuses every write as a read-only file system would.
READ_ONLY = """
import errno, os, sys

def refuse(event, arguments):
    if event == "os.mkdir" or (event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR)):
        raise OSError(errno.EROFS, "Read-only file system")

sys.addaudithook(refuse)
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

    def run(answer, cache=tmp_path / "cache", prelude=""):
        (code / "inner.py").write_text(
            f"from family import jit\n@jit.kernel\ndef answer():\n    return {answer}\n"
        )
        environment = os.environ | {"CPDAGKIT_CACHE": str(cache), "NUMBA_DISABLE_JIT": "0"}
        command = [sys.executable, "-B", "-c", f"{prelude}\nimport outer"]
        done = subprocess.run(command, cwd=code, env=environment, capture_output=True, text=True)
        assert len(list(code.iterdir())) == 3, "nothing may be written beside the sources"
        return done.stdout.strip(), "Compiling a test" in done.stderr

    return run


def test_an_edit_to_a_called_kernel_is_never_served_from_the_cache(run):
    assert run(1) == ("1", True)
    assert run(1) == ("1", False)
    assert run(2) == ("2", True)


def test_a_damaged_or_unwritable_cache_costs_only_a_compilation(run, tmp_path):
    run(0x5EED5EED)
    (stored,) = (tmp_path / "cache").rglob("*.nbc")
    whole = stored.read_bytes()
    # This file still loads, and its machine code gives another answer.
    stored.write_bytes(whole.replace((0x5EED5EED).to_bytes(4, "little"), bytes(4)))
    assert stored.read_bytes() != whole
    assert run(0x5EED5EED) == (str(0x5EED5EED), True)
    assert run(0x5EED5EED) == (str(0x5EED5EED), False)
    stored.write_bytes(whole[:20])
    assert run(0x5EED5EED) == (str(0x5EED5EED), True)
    assert run(1, cache=stored / "below a file") == ("1", True)


def test_a_warm_cache_is_used_where_nothing_can_be_written(run):
    run(1)
    assert run(1, prelude=READ_ONLY) == ("1", False)
    assert run(2, prelude=READ_ONLY) == ("2", True)
