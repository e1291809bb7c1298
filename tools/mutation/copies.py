"""Copies of `cpdagkit.fast` to put faults in. The real engine's files and cache are never touched."""

import ast
import inspect
import os
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import copy as shallow_copy
from functools import reduce
from importlib import import_module
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from types import CodeType
from typing import cast

import numba

from cpdagkit.verification.claims.oracles import Probe
from tools.mutation import switch
from tools.mutation.mutants import Mutant, woven
from tools.mutation.source import Source

_numbers = count()


class Copy:
    """`fast` under some name. By default it is the real one, whose Python can be changed in memory."""

    def __init__(self, package: str = "cpdagkit.fast") -> None:
        self._package = package
        self.probe = cast(Probe, import_module(f"{package}.probe"))

    @contextmanager
    def redefining(self, module: str, name: str, definition: ast.FunctionDef) -> Iterator[None]:
        """Give a function that is not compiled another body for a while, for all who have imported it."""
        home = import_module(f"{self._package}.{module}".removesuffix(".__init__"))
        vars(home)["is_on"] = switch.is_on
        found = reduce(inspect.getattr_static, name.split("."), cast(object, home))
        function = inspect.unwrap(getattr(found, "fget", None) or getattr(found, "func", found))  # type: ignore[arg-type]
        code = _code_of(definition, calls_super=bool(function.__closure__))
        forget = getattr(found, "cache_clear", lambda: None)
        usual, function.__code__ = function.__code__, code
        forget()
        try:
            yield
        finally:
            function.__code__ = usual
            forget()


def _code_of(definition: ast.FunctionDef, calls_super: bool) -> CodeType:
    """A method that calls `super` has a cell for its class, which a mutant must have even if it does not."""
    inner = shallow_copy(definition)
    inner.name = "_inner"  # A method may call a function of its own name.
    inner.body = [ast.Nonlocal(["__class__"]), *inner.body] if calls_super else inner.body
    outer = ast.parse("def _outer(__class__): pass")
    cast(ast.FunctionDef, outer.body[0]).body = [inner]
    code = compile(ast.unparse(outer), definition.name, "exec")
    for name in ("_outer", "_inner"):
        code = next(c for c in code.co_consts if isinstance(c, CodeType) and c.co_name == name)
    return code


@contextmanager
def plain_copy(source: Source) -> Iterator[Copy]:
    """A copy whose kernels are plain Python, which starts at once and checks every index."""
    with _imported(source.texts, compiled=False) as copy:
        yield copy


@contextmanager
def compiled_copy(source: Source, mutants: Sequence[Mutant]) -> Iterator[Copy]:
    """A copy that is mutants[i] when the switch is i, so that one compilation serves them all."""
    texts = dict(source.texts)
    for module in {mutant.module for mutant in mutants}:
        text = ast.unparse(woven(source.trees[module], mutants, "compiled_is_on"))
        texts[module] = f"from {switch.__name__} import compiled_is_on\n{text}\n"
    with _imported(texts, compiled=True) as copy:
        yield copy


@contextmanager
def _imported(texts: Mapping[str, str], compiled: bool) -> Iterator[Copy]:
    package = f"_cpdagkit_fast_copy_{next(_numbers)}"
    with TemporaryDirectory(prefix="cpdagkit-mutation-") as folder:
        for name, text in texts.items():
            path = Path(folder, package, *name.split(".")).with_suffix(".py")
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text.replace("cpdagkit.fast", package), encoding="utf-8")
        with _importing_from(folder, compiled):
            for name in texts:
                import_module(f"{package}.{name}".removesuffix(".__init__"))
        try:
            yield Copy(package)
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
