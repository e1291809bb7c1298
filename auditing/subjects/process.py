"""A process that does not outlive this one, and nor does any that it starts."""

import os
import signal
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from cpdagkit.spec import SettingError

_KEEPER = Path(__file__).with_name("keeper.py")
_PIPE = subprocess.PIPE


class Process:
    """`popen` has the program's streams. Except on Windows it is the keeper, which ends with the program."""

    def __init__(self, words: Sequence[str]) -> None:
        self._group: int | None = None
        try:
            if sys.platform == "win32":
                self.popen = subprocess.Popen(words, stdin=_PIPE, stdout=_PIPE, stderr=_PIPE)
            else:
                self._start_keeper(words)
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", None) or error
            raise SettingError(
                f"cannot start {words[0]!r}: {reason}. Give a program and its arguments; no shell is used"
            ) from None

    def status(self, seconds: float) -> int | None:
        """The program's exit status, if it ends within so long. Ask only once."""
        try:
            status = self.popen.wait(seconds)
        except subprocess.TimeoutExpired:
            return None
        return status if sys.platform == "win32" else int(self._news.readline() or status)

    def kill(self) -> None:
        """When this returns, they are gone."""
        if sys.platform == "win32":
            subprocess.run(["taskkill", "/T", "/F", "/PID", str(self.popen.pid)], capture_output=True)
        else:
            self._news.close()
            self.popen.terminate()
            with suppress(subprocess.TimeoutExpired):
                self.popen.wait(30)
            if self.popen.returncode != 0 and self._group is not None:
                # The keeper did not live to do its work.
                with suppress(OSError):
                    os.killpg(self._group, signal.SIGKILL)
        self.popen.kill()
        self.popen.wait()

    def _start_keeper(self, words: Sequence[str]) -> None:
        ours, theirs = os.pipe()
        self._news = os.fdopen(ours, "rb")
        keeper = [sys.executable, "-I", "-S", str(_KEEPER), str(os.getpid()), str(theirs), *words]
        try:
            self.popen = subprocess.Popen(
                keeper, stdin=_PIPE, stdout=_PIPE, stderr=_PIPE, pass_fds=[theirs], start_new_session=True
            )
        except BaseException:
            self._news.close()
            raise
        finally:
            os.close(theirs)
        try:
            news = self._news.readline().decode().strip()
            if not news.isdigit():
                raise OSError(news or "the process that was to watch over it ended")
            self._group = int(news)
        except BaseException:
            with self.popen:
                self.kill()
            raise
