"""Private copies of `cpdagkit.fast` to put faults in. The real engine and its cache are never touched."""

import ast
import ctypes
import importlib
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, cast

import numba
from llvmlite import ir
from numba.extending import intrinsic

from cpdagkit import fast
from cpdagkit.verification.claims.oracles import Probe
from tools.mutation.mutants import Mutant, woven

_numbers = count()

# Which of the mutants woven into a compiled copy is switched on, or -1.
switch = ctypes.c_int64(-1)


def _read_switch(typing: Any) -> Any:
    word = ir.IntType(64)
    address = word(ctypes.addressof(switch))
    return numba.int64(), lambda context, builder, *_: builder.load(
        builder.inttoptr(address, word.as_pointer())
    )


read_switch = intrinsic(_read_switch)


class Source:
    """The text of `cpdagkit.fast`, read once, and the syntax trees of its kernels."""

    def __init__(self) -> None:
        root = Path(fast.__file__).parent
        self.files = {path.relative_to(root): path.read_text(encoding="utf-8") for path in root.rglob("*.py")}
        self.paths = {path.stem: path for path, text in self.files.items() if "@jit." in text}
        self.kernels = {name: ast.parse(self.files[path]) for name, path in self.paths.items()}


class Copy:
    """A copy that has been imported under another name."""

    def __init__(self, package: str) -> None:
        self._package = package
        importlib.import_module(f"{package}.samplers.chain")  # While the settings of the copy hold.
        self.probe = cast(Probe, importlib.import_module(f"{package}.probe"))

    @contextmanager
    def redefining(self, module: str, definition: ast.FunctionDef) -> Iterator[None]:
        """Give a kernel of a plain copy another body for a while, for all who have imported it."""
        names = (name for name in sys.modules if name.startswith(f"{self._package}."))
        scope = vars(sys.modules[next(name for name in names if name.endswith(f".{module}"))])
        made: dict[str, Any] = {}
        text = ast.unparse(definition)
        exec(text[text.index("def ") :], scope, made)  # Without its decorators, which would compile it.
        function = scope[definition.name]
        usual, function.__code__ = function.__code__, made[definition.name].__code__
        try:
            yield
        finally:
            function.__code__ = usual


@contextmanager
def plain_copy(source: Source) -> Iterator[Copy]:
    """A copy whose kernels are plain Python, which starts at once and checks every index."""
    with _imported(source.files, compiled=False) as copy:
        yield copy


@contextmanager
def compiled_copy(source: Source, mutants: Sequence[Mutant]) -> Iterator[Copy]:
    """A copy that is mutants[i] when `switch` is i, so that one compilation serves them all."""
    files = dict(source.files)
    for module in {mutant.module for mutant in mutants}:
        text = ast.unparse(woven(source.kernels[module], mutants, "read_switch"))
        files[source.paths[module]] = f"from {__name__} import read_switch\n{text}\n"
    with _imported(files, compiled=True) as copy:
        yield copy


@contextmanager
def _imported(files: dict[Path, str], compiled: bool) -> Iterator[Copy]:
    package = f"_cpdagkit_fast_copy_{next(_numbers)}"
    with TemporaryDirectory(prefix="cpdagkit-mutation-") as folder:
        for name, text in files.items():
            path = Path(folder, package, name)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text.replace("cpdagkit.fast", package), encoding="utf-8")
        with _importing_from(folder, compiled):
            copy = Copy(package)
        try:
            yield copy
        finally:
            for module in [module for module in sys.modules if module.partition(".")[0] == package]:
                del sys.modules[module]


@contextmanager
def _importing_from(folder: str, compiled: bool) -> Iterator[None]:
    """Kernels read both settings only while their module is imported."""
    disabled, cache = numba.config.DISABLE_JIT, os.environ.get("CPDAGKIT_CACHE")
    numba.config.DISABLE_JIT, os.environ["CPDAGKIT_CACHE"] = not compiled, folder
    sys.path.insert(0, folder)
    try:
        yield
    finally:
        sys.path.remove(folder)
        numba.config.DISABLE_JIT = disabled
        del os.environ["CPDAGKIT_CACHE"]
        os.environ.update({} if cache is None else {"CPDAGKIT_CACHE": cache})
