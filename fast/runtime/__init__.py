"""The machinery beneath the mathematics: compilation, bits, random numbers and the mutable graph.

Kernels trust their input: the Python functions that call them check everything first.
"""

from pathlib import Path

from cpdagkit.support.jit import Compiler

_HERE = Path(__file__).parent
# Only these reach compiled code, so an edit to the Python around it costs no compilation.
_SOURCES = [
    file for file in _HERE.parent.rglob("*.py") if file.parent == _HERE or b"@jit." in file.read_bytes()
]

jit = Compiler("the fast engine", _SOURCES)
