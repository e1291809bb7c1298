"""What an audit needs of the code under test."""

from collections.abc import Generator, Iterable
from typing import Any, NamedTuple, Protocol

from cpdagkit.auditing.cases.questions import Case

MOST_HANGS = 3


class Reply(NamedTuple):
    """`kind` is "result", "refused", or how the subject misbehaved. `value` is the result, or a message."""

    kind: str
    value: Any


class GaveUp(Exception):
    """The subject misbehaves so often that it would waste time to go on."""


class Subject(Protocol):
    def ask(self, cases: Iterable[Case]) -> Generator[tuple[Case, Reply]]:
        """Each case with its reply, in order. May raise `GaveUp` part of the way through."""
