"""What an audit needs of the code under test."""

from collections.abc import Generator, Iterable
from typing import Any, NamedTuple, Protocol

from cpdagkit.auditing.cases.questions import Case

MOST_HANGS = 3


class Reply(NamedTuple):
    """`kind` is "result", "refused", "flawed", or how the subject misbehaved.

    `value` is the result, the `Flaw`, or a message.
    """

    kind: str
    value: Any


class Flaw(Exception):
    """A function's answer that is wrong whatever was asked. `raised` means that it never came back."""

    def __init__(self, symptom: str, reason: str, answer: Any, raised: bool = False) -> None:
        super().__init__(reason)
        self.symptom, self.reason, self.answer, self.raised = symptom, reason, answer, raised


class GaveUp(Exception):
    """The subject misbehaves so often that it would waste time to go on."""


class Subject(Protocol):
    def ask(self, cases: Iterable[Case]) -> Generator[tuple[Case, Reply]]:
        """Each case with its reply, in order. May raise `GaveUp` or `OutOfTime` part of the way through."""

    def how_to_say(self, method: str, kind: str) -> str:
        """How the subject's author declares that a method takes only one kind of graph."""
