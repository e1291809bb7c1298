"""Trying one mutant in a process of its own, which it may crash or hang."""

import faulthandler
import os
import signal
import sys
import time
import warnings
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from typing import NamedTuple, NoReturn

from numba.core.event import install_recorder

from tools.mutation.ladder import Rung


class Kill(NamedTuple):
    """The size at which a mutant died, and the claim that failed, or "crash" or "timeout"."""

    p: int
    cause: str


class UnsoundError(Exception):
    """The code fails with no mutation, so a kill would mean nothing."""


class Ladder:
    """Rungs that the unchanged code has passed. Its times set the limits for the mutants."""

    def __init__(self, rungs: Sequence[Rung]) -> None:
        self._rungs = [(rung, 0.5 + 4 * _seconds(rung)) for rung in rungs]

    def kill(self, mutated: Callable[[], AbstractContextManager[object]]) -> Kill | None:
        """Climb in a child process, inside the context `mutated()`. None if the mutant survives."""
        reading, writing = os.pipe()
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            child = os.fork()  # The only other threads are numpy's, which the child does not need.
        if child == 0:
            self._climb(mutated, writing)
        os.close(writing)
        try:
            with os.fdopen(reading) as stream:
                said = stream.read().split()
        except BaseException:
            os.kill(child, signal.SIGKILL)
            raise
        finally:
            status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        return _verdict(said, status)

    def _climb(self, mutated: Callable[[], AbstractContextManager[object]], pipe: int) -> NoReturn:
        """Write each size as it is begun, and then the verdict."""
        try:
            _silence()
            with mutated():
                for rung, seconds in self._rungs:
                    os.write(pipe, f"{rung.p} ".encode())
                    # Processor time, so that a busy machine kills nobody. Both signals end the process.
                    signal.setitimer(signal.ITIMER_PROF, seconds)
                    signal.setitimer(signal.ITIMER_REAL, 600 + 20 * seconds)
                    if claim := next(rung.failing(), None):
                        break
                os.write(pipe, (claim or "survived").encode())
        finally:
            os._exit(0)


def _verdict(said: list[str], status: int) -> Kill | None:
    if not said:
        raise UnsoundError("a mutant could not be put in place")
    if said[-1].isdigit():
        return Kill(int(said[-1]), "timeout" if -status in (signal.SIGPROF, signal.SIGALRM) else "crash")
    return None if said[-1] == "survived" else Kill(int(said[-2]), said[-1])


def _seconds(rung: Rung) -> float:
    """The time of a run that compiles nothing."""
    start = time.process_time()
    with install_recorder("numba:compiler_lock") as compilations:
        if claim := next(rung.failing(), None):
            raise UnsoundError(f"{claim} fails on {rung.p} vertices with no mutation: run `cpdagkit verify`")
    return _seconds(rung) if compilations.buffer else time.process_time() - start


def _silence() -> None:
    import resource

    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    faulthandler.disable()
    os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
    sys.stderr = sys.__stderr__
    for number in (signal.SIGPROF, signal.SIGALRM):
        signal.signal(number, signal.SIG_DFL)
