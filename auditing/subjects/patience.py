"""How long a subject may take: over one answer, and in all."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field

from cpdagkit.auditing.cases.questions import Case
from cpdagkit.auditing.subjects.subject import Reply
from cpdagkit.support.options import option

_MORE = 4
_TO_START = 10
_AMPLE_START = 100


class OutOfTime(Exception):
    """The budget is spent. That is no fault of the subject's."""


@dataclass
class Patience:
    """`deadline` is on the monotonic clock. `slow` has the ids of the cases that needed a second try."""

    timeout: float
    known_hangs: frozenset[str] = frozenset()
    deadline: float = math.inf
    slow: set[str] = field(default_factory=set)

    @property
    def start(self) -> float:
        """The wait for a program to start or a function to compile. A short one is stretched too."""
        usual = _TO_START * self.timeout
        return max(usual, min(_MORE * usual, _AMPLE_START))

    def within_budget(self, seconds: float = math.inf) -> float:
        """As much of a wait as the budget has left."""
        left = self.deadline - time.monotonic()
        if left <= 0:
            raise OutOfTime
        return min(seconds, left)

    def ask(self, case: Case, attempt: Callable[[float], Reply]) -> Reply:
        """`attempt` asks the case alone, and waits for so many seconds. One late answer is not a hang."""
        # With more time, a recorded hang might end in another failure, which would count as new.
        if self.known_hangs and case.id in self.known_hangs:
            return attempt(self.timeout)
        longer = _MORE * self.timeout
        reply = attempt(longer if self.slow else self.timeout)
        if reply.kind != "hang":
            return reply
        reply = attempt(longer)
        if reply.kind != "hang":
            self.slow.add(case.id)
            return reply
        graph = case.question.facts.graph
        lines = [
            f"gave no answer in time, nor in {longer:g} s when asked again alone",
            f"The graph's size: vertices {len(graph.vertices)}, edges {graph.edge_count}.",
            f"If it is only slow, raise {option('timeout', _plain(self.timeout))}.",
        ]
        return reply._replace(value="\n".join([*lines, *reply.value.splitlines()[1:]]))


def _plain(seconds: float) -> float:
    return int(seconds) if seconds == int(seconds) else seconds
