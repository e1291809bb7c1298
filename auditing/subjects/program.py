"""A program that speaks the protocol, as the subject of an audit."""

import json
import time
from collections import Counter, deque
from collections.abc import Generator, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, islice
from typing import Any

from cpdagkit.auditing.cases.questions import Case
from cpdagkit.auditing.subjects.child import Child, Lost
from cpdagkit.auditing.subjects.patience import OutOfTime, Patience
from cpdagkit.auditing.subjects.subject import MOST_HANGS, GaveUp, Reply
from cpdagkit.spec.protocol import REFUSED
from cpdagkit.spec.rules import implements
from cpdagkit.support.options import option

_encode = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode

_WINDOW, _BATCH = 2048, 128
_MOST_RESTARTS = 10
_MOST_NOISE = 1000


class _Trouble(Reply):
    """Misbehaviour that, unlike a response, does not say which request it belongs to."""


class Program:
    """Requests are pipelined until the program misbehaves, and then sent singly to find the one to blame."""

    def __init__(self, words: Sequence[str], patience: Patience, start_timeout: float) -> None:
        self._words, self._patience, self._start_timeout = words, patience, start_timeout
        self._child: Child | None = None
        self._sent = self._answered = 0
        self._noise: list[bytes] = []

    def start(self) -> tuple[Reply, Reply | None]:
        """Start the program. Gives its reply to `capabilities`, and any noise that came before that."""
        self.stop()
        self._child = Child(self._words)
        self._answered, self._noise = self._sent, []
        self._send([("capabilities", None)])
        try:
            reply = self._receive(self._start_timeout)
        except Lost as lost:
            self.stop()
            said = str(lost)
            if lost.kind == "hang":
                said = (
                    f"gave no answer in {self._start_timeout:g} s. Does it flush its output after each line?"
                )
                said += f"\nIf it is only slow to start, raise {option('timeout')}."
            return Reply(lost.kind, said), self._heard()
        return reply, self._heard()

    def stop(self, grace: float = 0.0) -> None:
        child, self._child = self._child, None
        if child is not None:
            child.stop(grace)

    def ask(self, cases: Iterable[Case]) -> Generator[tuple[Case, Reply]]:
        waiting = iter(cases)
        losses: Counter[str] = Counter()
        first = list(islice(waiting, 2))
        waiting = chain(first, waiting)
        if len(first) == 2:
            trouble = yield from self._pipelined(waiting)
            if trouble is None:
                return
            losses[trouble[0].kind] += 1
            if trouble[0].kind == "hang":
                yield from self._give_more_time(*trouble[1:], losses)
            else:
                yield from self._investigate(*trouble, losses)
        yield from self._singly(waiting, losses)

    def how_to_say(self, method: str, kind: str) -> str:
        return f'"inputs": {{"{method}": "{kind}"}} in its capabilities'

    def _pipelined(
        self, waiting: Iterator[Case]
    ) -> Generator[tuple[Case, Reply], None, tuple[Reply, Case, list[Case]] | None]:
        """Ends at the first trouble, with the case that was due, and all that have not been handed on."""
        self._ensure_running()
        pending: deque[Case] = deque()
        # Held back by one, because trouble may belong to the request that was just answered.
        held: list[tuple[Case, Reply]] = []
        while True:
            # Two batches go out for each that comes back, until the window is full.
            for _ in range(2):
                if len(pending) <= _WINDOW - _BATCH and (batch := list(islice(waiting, _BATCH))):
                    self._send((case.question.method, case.params) for case in batch)
                    pending += batch
            for _ in range(min(_BATCH, len(pending)) or 1):
                if not pending and not held:
                    return None
                if not pending:
                    self._send([("capabilities", None)])
                reply, trouble = self._next_reply(self._patience.timeout)
                if trouble is not None:
                    self.stop()
                    suspects = [case for case, _ in held] + list(pending)
                    return trouble, pending[0] if pending else suspects[0], suspects
                yield from held
                held = [(pending.popleft(), reply)] if pending else []

    def _give_more_time(
        self, due: Case, suspects: list[Case], losses: Counter[str]
    ) -> Iterator[tuple[Case, Reply]]:
        """Ask again singly. If no case hangs, the program or the machine was only slow."""
        hangs = losses["hang"]
        yield from self._singly(suspects, losses)
        if losses["hang"] == hangs:
            self._patience.slow.add(due.id)

    def _investigate(
        self, trouble: Reply, due: Case, suspects: list[Case], losses: Counter[str]
    ) -> Iterator[tuple[Case, Reply]]:
        """Ask again singly. If the trouble does not come back, it is laid on the case that was due."""
        unexplained: list[tuple[Case, Reply]] | None = []
        try:
            for case, reply in self._singly(suspects, losses):
                if unexplained is None:
                    yield case, reply
                    continue
                unexplained.append((case, reply))
                if isinstance(reply, _Trouble) and reply.kind == trouble.kind:
                    yield from unexplained
                    unexplained = None
        except (GaveUp, OutOfTime, KeyboardInterrupt):
            yield from self._blamed(unexplained or [], due, trouble)
            raise
        yield from self._blamed(unexplained or [], due, trouble)

    @staticmethod
    def _blamed(replies: list[tuple[Case, Reply]], due: Case, trouble: Reply) -> Iterator[tuple[Case, Reply]]:
        blame = Reply(trouble.kind, f"{trouble.value}\n(It did not do so when asked one thing at a time.)")
        return ((case, blame if case is due else reply) for case, reply in replies)

    def _singly(self, cases: Iterable[Case], losses: Counter[str]) -> Iterator[tuple[Case, Reply]]:
        for case in cases:
            if losses["hang"] >= MOST_HANGS:
                raise GaveUp(f"it hung {losses['hang']} times")
            if losses.total() >= _MOST_RESTARTS:
                raise GaveUp(f"it had to be restarted {losses.total()} times")
            reply = self._patience.ask(case, partial(self._alone, case))
            if self._child is None:
                losses[reply.kind] += 1
            yield case, reply

    def _alone(self, case: Case, timeout: float) -> Reply:
        self._ensure_running()
        self._send([(case.question.method, case.params)])
        reply, trouble = self._next_reply(timeout)
        if self._child is not None:
            # A harmless request brings out whatever follows the answer.
            self._send([("capabilities", None)])
            after = self._next_reply(timeout)[1]
            trouble = trouble or after
        return trouble or reply

    def _ensure_running(self) -> None:
        if self._child is None or self._answered < self._sent:
            self._patience.within_budget()
            reply = self.start()[0]
            if reply.kind != "result":
                raise GaveUp(f"it could not be restarted: it {reply.value}")

    def _send(self, requests: Iterable[tuple[str, dict[str, Any] | None]]) -> None:
        assert self._child is not None
        lines = []
        for method, params in requests:
            self._sent += 1
            request = {"jsonrpc": "2.0", "id": self._sent, "method": method, "params": params or {}}
            lines.append(_encode(request) + "\n")
        self._child.send("".join(lines).encode())

    def _next_reply(self, timeout: float) -> tuple[Reply, Reply | None]:
        """The reply that is due, and how the program misbehaved, if it did."""
        try:
            return self._receive(timeout), self._heard()
        except Lost as lost:
            self.stop()
            noise = self._heard()
            trouble = _Trouble(lost.kind, f"{lost}\nBefore that, it {noise.value}" if noise else str(lost))
            return trouble, trouble

    def _receive(self, timeout: float) -> Reply:
        try:
            return self._receive_by(time.monotonic() + self._patience.within_budget(timeout))
        except Lost as lost:
            if lost.kind == "hang":
                # It may be the budget that has run out, and not the timeout.
                self._patience.within_budget()
            raise

    def _receive_by(self, deadline: float) -> Reply:
        assert self._child is not None
        while (response := _response(line := self._child.next_line(deadline))) is None:
            self._noise.append(line[:200])
            if len(self._noise) > _MOST_NOISE:
                raise Lost("flood", f"wrote more than {_MOST_NOISE:,} lines that are not responses")
            if time.monotonic() > deadline:
                raise Lost("hang", "gave no answer in the time allowed")
        self._answered += 1
        identifier, reply = response
        if identifier != self._answered:
            raise Lost("out-of-order", f"answered id {identifier!r:.40} when id {self._answered} was due")
        return reply

    def _heard(self) -> Reply | None:
        noise, self._noise = self._noise, []
        if not noise:
            return None
        return _Trouble(
            "noise", f"wrote a line that is not a response: {noise[0].decode(errors='replace')!r}"
        )


@implements("protocol")
def _response(line: bytes) -> tuple[object, Reply] | None:
    """The id and the reply in a JSON-RPC response, or None if the line is anything else."""
    try:
        message = json.loads(line.decode())
    except (ValueError, RecursionError):
        return None
    if not isinstance(message, dict) or message.get("jsonrpc") != "2.0" or "id" not in message:
        return None
    if "error" not in message:
        return (message["id"], Reply("result", message["result"])) if "result" in message else None
    error = message["error"]
    if "result" in message or not isinstance(error, dict):
        return None
    text = f"{error.get('message')!s:.500}"
    if error.get("code") == REFUSED:
        return message["id"], Reply("refused", text)
    return message["id"], Reply("crash", f"gave error {error.get('code')!r:.20}: {text}")
