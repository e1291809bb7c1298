"""Cutting a run into rounds that are short enough for progress, checkpoints and Ctrl-C."""

import _thread
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_ROUND_SECONDS = 0.1
# A round's measurements are held in memory at once.
_MOST_STEPS = 2**18


def rounds(step: int, stop: int, first: int = 1) -> Iterator[int]:
    """The steps at which rounds end, sized by how long the caller took over the last one.

    No round crosses step 0: sampling can cost far more than the burn-in, so it starts afresh there.
    """
    size = first
    while step < stop:
        step = min(step + size, stop, 0 if step < 0 else stop)
        began = time.perf_counter()
        yield step
        fitting = int(size * _ROUND_SECONDS / (time.perf_counter() - began + 1e-9))
        size = 1 if step == 0 else max(1, min(fitting, 4 * size, _MOST_STEPS))


@contextmanager
def ctrl_c_deferred(patience: float | None = None) -> Iterator[threading.Event]:
    """Make Ctrl-C set the event, so that it cannot land halfway through a round.

    It acts as usual if pressed again, or if the block is still running `patience` seconds later.
    """
    pressed = threading.Event()
    usual = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(usual):
        yield pressed
        return
    alarm = threading.Timer(patience or 0, _thread.interrupt_main)

    def note(*_: object) -> None:
        pressed.set()
        signal.signal(signal.SIGINT, usual)
        if patience is not None:
            alarm.start()

    signal.signal(signal.SIGINT, note)
    try:
        yield pressed
    finally:
        alarm.cancel()
        signal.signal(signal.SIGINT, usual)
