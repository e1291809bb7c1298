"""The compiled code. It trusts its input: the modules one level up check everything first."""

from pathlib import Path

from cpdagkit.support.jit import Compiler

jit = Compiler("the fast engine", Path(__file__).parent.glob("*.py"))
