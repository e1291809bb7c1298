"""A time limit on a call in this process."""

import signal
import sys
import threading
import time
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")
_AGAIN = 1.0


class Late(BaseException):
    """Not an Exception, so that the function under test does not swallow it."""


def call_within(seconds: float, call: Callable[[], T]) -> T:
    """Raises `Late`. Only the main thread can be interrupted, and not on Windows: others have no limit."""
    if sys.platform == "win32" or threading.current_thread() is not threading.main_thread():
        return call()
    running, rang = True, False

    def ring(*_: object) -> None:
        nonlocal rang
        if running:
            rang = True
            raise Late

    start, handler, left, interval = time.monotonic(), signal.signal(signal.SIGALRM, ring), 0.0, 0.0
    try:
        # It goes on ringing, for a function that catches everything.
        left, interval = signal.setitimer(signal.ITIMER_REAL, max(seconds, 1e-3), _AGAIN)
        value = call()
    except Exception:
        if not rang:
            raise
    finally:
        running = False
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler)
        if left:
            # The test runner may have a timer of its own.
            signal.setitimer(signal.ITIMER_REAL, max(left - (time.monotonic() - start), 1e-3), interval)
    if rang:
        # What a function makes of being interrupted is not its answer.
        raise Late
    return value
