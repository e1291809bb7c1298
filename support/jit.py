"""Compiling kernels with numba, under a disk cache that cannot go stale.

numba notices a change only in a function's own file, so a kernel could outlive an edit to one that it calls.
Here the cache folder is named by a hash of every source file that the kernels may use.
"""

import logging
import os
import sys
import tempfile
import threading
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any, ParamSpec, TypeVar, cast

import numba
from numba.core import types

from cpdagkit.support.sources import source_hash

F = TypeVar("F", bound=Callable[..., Any])
P = ParamSpec("P")
R = TypeVar("R")

_log = logging.getLogger("cpdagkit")
_SHARED = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


class Compiler:
    """The decorators for one family of kernels. With NUMBA_DISABLE_JIT=1 they leave plain Python."""

    def __init__(self, what: str, sources: Iterable[Path]) -> None:
        self._what = what
        self._cache = _cache_folder(source_hash([*sources, Path(__file__)])[:20])
        self._announced = False

    def entry(self, function: F) -> F:
        """A kernel that Python calls. It is cached on disk and releases the GIL."""
        if numba.config.DISABLE_JIT:
            return function
        dispatcher = numba.njit(**_SHARED)(function)
        if self._cache is not None:
            usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(self._cache)
            try:
                dispatcher.enable_caching()
            finally:
                numba.config.CACHE_DIR = usual
        self._tolerate_cache_faults(dispatcher._cache)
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

    def _tolerate_cache_faults(self, cache: Any) -> None:
        """A damaged cache or a full disk costs a compilation, and nothing more."""
        load, save = cache.load_overload, cache.save_overload

        def load_or_announce(signature: Any, context: Any) -> Any:
            try:
                found = load(signature, context)
            except Exception:
                found = None
                with suppress(OSError):
                    cache.flush()
            if found is None and not self._announced:
                self._announced = True
                _log.info("Compiling %s. This takes up to a minute, and only happens once.", self._what)
            return found

        def save_if_possible(signature: Any, compiled: Any) -> None:
            try:
                save(signature, compiled)
            except Exception as error:
                _log.info("Could not keep compiled code in %s (%s).", self._cache, error)

        cache.load_overload, cache.save_overload = load_or_announce, save_if_possible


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


def _cache_folder(key: str) -> Path | None:
    """A private folder outside the package, which may be read-only."""
    chosen = os.environ.get("CPDAGKIT_CACHE") or os.environ.get("NUMBA_CACHE_DIR")
    usual = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME")
    folder = Path(chosen or Path(usual or os.path.expanduser("~/.cache"), "cpdagkit"), key)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        _log.info("Cannot write to %s. Set CPDAGKIT_CACHE to a folder, to compile only once.", folder.parent)
        return None
    return folder
