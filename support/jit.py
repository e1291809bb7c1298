"""Compiling kernels with numba, under a disk cache that cannot go stale and cannot hurt.

numba's own cache notices a change only in a function's own file, runs whatever machine code it finds, and
ignores a folder that it cannot write to. Here the folder is named by a hash of every source file that the
kernels may use, and each file is checked before it is loaded.
"""

import hashlib
import inspect
import logging
import os
import pickle
import sys
import threading
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, ParamSpec, TypeVar, cast

import llvmlite
import numba
import numpy as np
from numba.core import caching, compiler, serialize, types

from cpdagkit.support.files import write_atomically
from cpdagkit.support.sources import source_hash

F = TypeVar("F", bound=Callable[..., Any])
P = ParamSpec("P")
R = TypeVar("R")

_log = logging.getLogger("cpdagkit")
_SHARED = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
_TOOLS = (sys.implementation.cache_tag, numba.__version__, llvmlite.__version__, np.__version__)
_CHECKSUM_BYTES = 32


class Compiler:
    """The decorators for one family of kernels. With NUMBA_DISABLE_JIT=1 they leave plain Python."""

    def __init__(self, what: str, sources: Iterable[Path]) -> None:
        self._folder = _Folder(what, _cache_home() / source_hash([*sources, Path(__file__)])[:20])

    def entry(self, function: F) -> F:
        """A kernel that Python calls. It is cached on disk and releases the GIL."""
        if numba.config.DISABLE_JIT:
            return function
        dispatcher = numba.njit(**_SHARED)(function)
        dispatcher._cache = _KernelCache(function, self._folder)
        return cast(F, dispatcher)

    def kernel(self, function: F) -> F:
        """A kernel that only other kernels call. Integer arguments arrive as int64."""
        return self._inner(function, forceinline=False)

    def inline(self, function: F) -> F:
        """A tiny kernel, always merged into its caller."""
        return self._inner(function, forceinline=True)

    def _inner(self, function: F, forceinline: bool) -> F:
        if numba.config.DISABLE_JIT:
            return function
        dispatcher = numba.njit(no_cpython_wrapper=True, forceinline=forceinline, **_SHARED)(function)
        template = dispatcher.get_call_template
        # Otherwise each constant and each integer width compiles another copy.
        dispatcher.get_call_template = lambda args, kws: template(tuple(map(_widened, args)), kws)
        return cast(F, dispatcher)


class _Folder:
    """Files that each begin with a checksum of their name and content. Only writing needs the right to."""

    def __init__(self, what: str, path: Path) -> None:
        self._what, self._path = what, path
        self._announced = self._complained = False

    def read(self, name: str) -> bytes:
        stored = (self._path / name).read_bytes()
        checksum, content = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
        if checksum != _checksum(name, content):
            raise ValueError(f"{name} is damaged")
        return content

    def write(self, name: str, content: bytes) -> None:
        self._path.mkdir(parents=True, exist_ok=True)
        write_atomically(self._path / name, _checksum(name, content) + content)

    def announce_compilation(self) -> None:
        if not self._announced:
            _log.info("Compiling %s. This can take a minute or two, and only happens once.", self._what)
        self._announced = True

    def complain(self, error: Exception) -> None:
        if not self._complained:
            advice = "Set CPDAGKIT_CACHE to a folder that can be written to, to compile only once."
            _log.info("Could not keep compiled code in %s (%s). %s", self._path.parent, error, advice)
        self._complained = True


class _KernelCache(caching.NullCache):  # type: ignore[misc]
    """One file for each signature of a kernel. A damaged file or a full disk costs only a compilation."""

    def __init__(self, function: Callable[..., Any], folder: _Folder) -> None:
        self._folder, self._name = folder, function.__name__[:40]
        source = source_hash([Path(inspect.getfile(function))])
        self._identity = (function.__module__, function.__qualname__, source, _TOOLS)

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        try:
            content = self._folder.read(self._file(signature, context.codegen()))
            return compiler.CompileResult._rebuild(context, *pickle.loads(content))
        except Exception:
            self._folder.announce_compilation()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        # Such code holds addresses, which mean nothing to another process.
        if compiled.library.has_dynamic_globals:
            return
        try:
            self._folder.write(self._file(signature, compiled.codegen), serialize.dumps(compiled._reduce()))
        except Exception as error:
            self._folder.complain(error)

    def _file(self, signature: Any, codegen: Any) -> str:
        """The name covers the processor, but not where the package is installed."""
        key = repr((self._identity, str(signature), codegen.magic_tuple(), numba.config.BOUNDSCHECK))
        return f"{self._name}-{hashlib.sha256(key.encode()).hexdigest()[:20]}.nbc"


def interruptibly(function: Callable[P, R], *args: P.args, **kwargs: P.kwargs) -> R:
    """Call a long kernel on another thread, so that Ctrl-C reaches this one. The kernel is not stopped."""
    results: list[R] = []
    errors: list[BaseException] = []

    def run() -> None:
        try:
            results.append(function(*args, **kwargs))
        except BaseException as error:
            errors.append(error)

    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    while thread.is_alive():
        thread.join(0.2)
    if errors:
        raise errors[0]
    return results[0]


def _widened(kind: Any) -> Any:
    kind = types.unliteral(kind)
    return types.int64 if isinstance(kind, types.Integer) and kind.bitwidth < 64 else kind


def _checksum(name: str, content: bytes) -> bytes:
    return hashlib.sha256(name.encode() + content).digest()


def _cache_home() -> Path:
    """A private folder outside the package, which may be read-only."""
    chosen = os.environ.get("CPDAGKIT_CACHE") or os.environ.get("NUMBA_CACHE_DIR")
    usual = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME")
    return Path(chosen or Path(usual or os.path.expanduser("~/.cache"), "cpdagkit")).absolute()
