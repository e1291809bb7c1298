"""Driving a sampler to its last step, with its files, its progress and Ctrl-C."""

import logging
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

from cpdagkit.sampling import checkpoint
from cpdagkit.sampling.lines import LineFormat
from cpdagkit.sampling.out_file import OutFile
from cpdagkit.sampling.pace import ctrl_c_deferred, rounds
from cpdagkit.sampling.results import State
from cpdagkit.sampling.sampler import Sampler
from cpdagkit.spec import GraphError

OnProgress: TypeAlias = Callable[[int, int], None]

_log = logging.getLogger("cpdagkit")
_SAVE_SECONDS = 1.0
# Saving takes at most one part in this many of the run's time.
_SAVE_SHARE = 30
# About this many uniform steps take as long as one weighted step.
_WARM_UP_DISCOUNT = 100


class Session:
    def __init__(self, sampler: Sampler, out: Path | None, checkpoint_path: Path | None) -> None:
        self._sampler, self._settings = sampler, sampler.settings
        self._out = None if out is None else OutFile(out)
        self._line = None if out is None else LineFormat(self._settings.start, self._settings.chains)
        self._checkpoint = checkpoint_path
        self._next_save = 0.0

    def run(
        self, saved: tuple[dict[str, Any], dict[str, Any]] | None, on_progress: OnProgress | None
    ) -> bool:
        """Whether the run reached its end. Ctrl-C stops it at the end of a round, with its files in order."""
        if saved is not None:
            self._resume(*saved)
        elif self._out:
            self._out.open()
        try:
            # One step of the reference engine can take minutes.
            with ctrl_c_deferred(1.0 if self._settings.engine == "reference" else None) as pressed:
                self._take_rounds(pressed.is_set, on_progress)
                self._save()
                finished = self._sampler.step == self._settings.steps
                if self._out:
                    self._out.publish(finished)
        except BaseException:
            if self._out:
                self._out.abandon(keep_draft=self._checkpoint is not None)
            raise
        return finished

    def _take_rounds(self, should_stop: Callable[[], bool], on_progress: OnProgress | None) -> None:
        for stop in rounds(self._sampler.step, self._settings.steps):
            if time.monotonic() >= self._next_save:
                self._save()
            self._sampler.advance(stop, self._write if self._out else None, should_stop)
            if on_progress:
                on_progress(self._work(self._sampler.step), self._work(self._settings.steps))
            if should_stop():
                return

    def _work(self, step: int) -> int:
        settings = self._settings
        discount = _WARM_UP_DISCOUNT if settings.warm_up and settings.method != "uniform" else 1
        return (settings.burn_in + min(step, 0)) // discount + max(step, 0)

    def _write(self, states: list[State]) -> None:
        if self._out and self._line:
            self._out.write("".join(map(self._line, states)))

    def _identity(self) -> dict[str, Any]:
        names = list(self._sampler.measures.names)
        return {"out": self._out is not None, "extra_statistics": names} | self._settings.to_json()

    def _save(self) -> None:
        if self._checkpoint is None:
            return
        began = time.monotonic()
        # The lines reach the disk first, so a checkpoint never counts on lines that a crash could lose.
        out = self._out.snapshot() if self._out else None
        checkpoint.save(self._checkpoint, self._identity(), self._sampler.snapshot() | {"out": out})
        self._next_save = began + max(_SAVE_SECONDS, _SAVE_SHARE * (time.monotonic() - began))

    def _resume(self, settings: dict[str, Any], state: dict[str, Any]) -> None:
        assert self._checkpoint is not None
        checkpoint.require_same_settings(self._checkpoint, settings, self._identity())
        try:
            self._sampler.restore(state)
            if self._out:
                self._out.restore(state["out"])
        except (ArithmeticError, LookupError, TypeError, ValueError) as error:
            detail = str(error) if isinstance(error, GraphError) else "its state is malformed"
            raise checkpoint.damaged(self._checkpoint, detail) from None
        if self._out:
            self._out.reopen()
        done, steps = max(self._sampler.step, 0), self._settings.steps
        _log.info("Resuming from %s at step %s of %s.", self._checkpoint, f"{done:,}", f"{steps:,}")
