"""Trying one mutant in a process of its own, which it may crash or hang."""

import faulthandler
import os
import signal
import sys
import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from math import inf
from typing import NamedTuple, NoReturn, TypeAlias

from tools.mutation.ladder import MEANT_FOR, Rung
from tools.mutation.switch import reached

Context: TypeAlias = Callable[[], AbstractContextManager[object]]
FAILED, CRASHED, TIMED_OUT = CAUSES = ("failed", "crashed", "timed out")


class Kill(NamedTuple):
    rung: str
    cause: str


class UnsoundError(Exception):
    """The code fails with no mutation, so a kill would mean nothing."""


class _Timed(NamedTuple):
    seconds: float
    rung: Rung
    reached: bytes


class Ladder:
    """Rungs that the unchanged code has passed, each with its time and the mutants that it reaches.

    The mutants must be woven in while it is made. Rungs that take over `most_seconds` are left out.
    """

    def __init__(self, rungs: Sequence[Rung], most_seconds: float = inf) -> None:
        self._rungs: list[_Timed] = []
        self._kills: dict[str, Counter[str]] = defaultdict(Counter)
        for rung in rungs:
            reached[:] = bytes(len(reached))
            kill, seconds = _climb([(rung, min(most_seconds, 3600))], nullcontext)
            if kill is None:
                self._rungs.append(_Timed(seconds, rung, reached[:]))
            elif kill.cause != TIMED_OUT or most_seconds == inf:
                raise UnsoundError(f"{rung.name} {kill.cause} with no mutation: run `cpdagkit verify`")

    def kill(self, number: int, family: str, mutated: Context, budget: float = inf) -> Kill | None:
        """Climb the cheapest rungs that reach the mutant and fit in the budget. None if it survives.

        `family` is its module. Rungs that are meant for that, or have killed others of it, come first.
        """
        chosen, kills = [], self._kills[family]

        def price(timed: _Timed) -> float:
            # A claim on a public function spends its time in Python, so it tries far fewer cases in a second.
            slowness = 4 if timed.rung.name.startswith("public-") else 1
            return timed.seconds * slowness / (1 + 4 * kills[timed.rung.name])

        meant = MEANT_FOR.get(family, ())
        for timed in sorted(self._rungs, key=lambda t: (not t.rung.name.startswith(meant), price(t))):
            if timed.reached[number] and budget > 0:
                chosen.append(timed)
                budget -= timed.seconds
        chosen.sort(key=price)
        limits = [(timed.rung, 0.2 + 4 * timed.seconds) for timed in chosen]
        kill = _climb(limits, mutated)[0] if chosen else None
        kills.update([kill.rung] if kill else [])
        return kill


def _climb(rungs: Sequence[tuple[Rung, float]], context: Context) -> tuple[Kill | None, float]:
    """The outcome of a child process that has so many seconds for each rung, and the time that it took."""
    reading, writing = os.pipe()
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        child = os.fork()  # The only other threads are numpy's, which the child does not need.
    if child == 0:
        _in_child(rungs, context, writing)
    os.close(writing)
    try:
        with os.fdopen(reading) as stream:
            said = stream.read()
    except BaseException:
        os.kill(child, signal.SIGKILL)
        raise
    finally:
        _, status, usage = os.wait4(child, 0)
    if not said:
        raise UnsoundError("a mutant could not be put in place")
    late = -os.waitstatus_to_exitcode(status) in (signal.SIGPROF, signal.SIGALRM)
    cause = FAILED if said.endswith("F") else TIMED_OUT if late else CRASHED
    kill = None if said.endswith("S") else Kill(rungs[said.count(".") - 1][0].name, cause)
    return kill, usage.ru_utime + usage.ru_stime


def _in_child(rungs: Sequence[tuple[Rung, float]], context: Context, pipe: int) -> NoReturn:
    """Write a dot as each rung is begun, and then F if one fails or S if none does."""
    try:
        _silence()
        with context():
            for rung, seconds in rungs:
                os.write(pipe, b".")
                # Processor time, so that a busy machine kills nobody. Both signals end the process.
                signal.setitimer(signal.ITIMER_PROF, seconds)
                signal.setitimer(signal.ITIMER_REAL, 600 + 20 * seconds)
                if rung.fails():
                    os.write(pipe, b"F")
                    os._exit(0)
            os.write(pipe, b"S")
            os._exit(0)
    finally:
        os._exit(1)


def _silence() -> None:
    import resource

    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    faulthandler.disable()
    for stream in (1, 2):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
    sys.stdout, sys.stderr = sys.__stdout__, sys.__stderr__
    for number in (signal.SIGPROF, signal.SIGALRM):
        signal.signal(number, signal.SIG_DFL)
