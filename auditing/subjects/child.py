"""A child process that cannot block us, drown us or outlive us."""

import os
import queue
import subprocess
import threading
import time
from collections import deque
from collections.abc import Sequence
from contextlib import suppress

from cpdagkit.auditing.subjects.process import Process

_CHUNK = 2**16
_MOST_BYTES = 2**24


class Lost(Exception):
    """The child is of no further use. `kind` is "hang", "crash", "flood" or "out-of-order"."""

    def __init__(self, kind: str, message: str) -> None:
        super().__init__(message)
        self.kind = kind


class Child:
    def __init__(self, words: Sequence[str]) -> None:
        self._kept = Process(words)
        self._process = self._kept.popen
        self._outbox: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self._inbox: queue.Queue[bytes] = queue.Queue(maxsize=256)
        self._lines: deque[bytes] = deque()
        self._partial = bytearray()
        self._errors = b""
        self._stopped = False
        self._threads = [
            threading.Thread(target=f, daemon=True) for f in (self._listen, self._write, self._read)
        ]
        for thread in self._threads:
            thread.start()

    def send(self, data: bytes) -> None:
        self._outbox.put(data)

    def next_line(self, deadline: float) -> bytes:
        """The next line of output, which must come before `deadline` on the monotonic clock."""
        while not self._lines:
            *complete, rest = self._next_chunk(deadline).split(b"\n")
            if complete:
                complete[0] = bytes(self._partial) + complete[0]
                self._partial.clear()
            self._lines.extend(complete)
            self._partial += rest
            if len(self._partial) > _MOST_BYTES:
                raise Lost("flood", f"wrote more than {_MOST_BYTES >> 20} MB without ending the line")
        return self._lines.popleft()

    def stop(self, grace: float = 0.0) -> None:
        """End its input, give it `grace` seconds to leave, and then kill it and all that it started."""
        self._outbox.put(None)
        try:
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(grace)
        finally:
            self._stopped = True
            self._kept.kill()

    def _next_chunk(self, deadline: float) -> bytes:
        while True:
            # Its own children may keep the pipe open after it has gone.
            gone = self._process.returncode is not None
            try:
                chunk = self._inbox.get(timeout=0.1)
            except queue.Empty:
                if gone:
                    raise self._ended() from None
                self._process.poll()
            else:
                if not chunk:
                    raise self._ended()
                if b"\n" in chunk or time.monotonic() < deadline:
                    return chunk
            if time.monotonic() >= deadline:
                raise Lost("hang", "gave no answer in the time allowed")

    def _ended(self) -> Lost:
        if (status := self._kept.status(2)) is None:
            how = "closed its standard output"
        else:
            how = f"exited with status {status}" if status >= 0 else f"was killed by signal {-status}"
        self._threads[0].join(0.5)
        last_words = "\n".join(self._errors.decode(errors="replace").strip().splitlines()[-6:])
        return Lost("crash", f"{how}. Its standard error ends:\n{last_words}" if last_words else how)

    def _write(self) -> None:
        assert self._process.stdin is not None
        with suppress(OSError), self._process.stdin as stream:
            while (data := self._outbox.get()) is not None:
                stream.write(data)
                stream.flush()

    def _read(self) -> None:
        assert self._process.stdout is not None
        with self._process.stdout as stream:
            chunk = b"."
            while chunk and not self._stopped:
                chunk = os.read(stream.fileno(), _CHUNK)
                while not self._stopped:
                    with suppress(queue.Full):
                        self._inbox.put(chunk, timeout=0.1)
                        break

    def _listen(self) -> None:
        assert self._process.stderr is not None
        with self._process.stderr as stream:
            while not self._stopped and (chunk := os.read(stream.fileno(), _CHUNK)):
                self._errors = (self._errors + chunk)[-1500:]
