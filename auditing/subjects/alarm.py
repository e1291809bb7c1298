"""A time limit on calls in this process."""

import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any, TypeVar

T = TypeVar("T")
_AGAIN = 1.0


class Late(BaseException):
    """Not an Exception, so that the function under test does not swallow it."""


class Alarm:
    """Only the main thread can be interrupted, and not on Windows. Elsewhere there is no limit."""

    def __init__(self) -> None:
        self._installed = self._running = self._rang = False
        self._theirs: Any = None

    @contextmanager
    def installed(self) -> Iterator[None]:
        """Once for all calls, because changing a handler takes longer than many a function does."""
        if sys.platform == "win32" or threading.current_thread() is not threading.main_thread():
            yield
            return
        self._theirs = signal.signal(signal.SIGALRM, self._ring) or signal.SIG_DFL
        self._installed = True
        try:
            yield
        finally:
            self._installed = False
            signal.signal(signal.SIGALRM, self._theirs)

    def call_within(self, seconds: float, call: Callable[[], T]) -> T:
        """Raises `Late` if the call takes longer."""
        if sys.platform == "win32" or not self._installed:
            return call()
        # The test runner may have a timer of its own, which waits meanwhile.
        start, (left, interval) = time.monotonic(), signal.setitimer(signal.ITIMER_REAL, 0)
        try:
            self._running, self._rang = True, False
            # It goes on ringing, for a function that catches everything.
            signal.setitimer(signal.ITIMER_REAL, max(seconds, 1e-3), _AGAIN)
            value = call()
        except Exception:
            if not self._rang:
                raise
        finally:
            try:
                signal.setitimer(signal.ITIMER_REAL, 0)
            finally:
                self._running = False
                if left:
                    signal.setitimer(
                        signal.ITIMER_REAL, max(left - (time.monotonic() - start), 1e-3), interval
                    )
        if self._rang:
            # What a function makes of being interrupted is not its answer.
            raise Late
        return value

    def _ring(self, number: int, frame: FrameType | None) -> None:
        if self._running:
            self._rang = True
            raise Late
        if callable(self._theirs):
            self._theirs(number, frame)
