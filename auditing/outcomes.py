"""What an audit found, for each method and in all."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any


@dataclass(frozen=True)
class Counterexample:
    """A smallest request with one symptom. `expected` is None when the input should have been refused."""

    id: str
    method: str
    params: Mapping[str, Any]
    expected: Any
    actual: Any
    symptom: str
    count: int
    rule: str
    reason: str
    reproduce: str | None = None


@dataclass(frozen=True)
class Tally:
    """One run through the cases of a method. Failures that are on record count as `known` instead.

    `stopped` says why the subject's misbehaviour ended the run. If the budget or Ctrl-C did, it is not
    `finished`. `slow` counts the answers that came only when they were asked for again.
    """

    cases: int = 0
    failures: int = 0
    known: int = 0
    failures_by_vertices: Mapping[int, int] = field(default_factory=dict)
    counterexamples: tuple[Counterexample, ...] = ()
    stopped: str | None = None
    finished: bool = True
    most_vertices: int = 0
    slow: int = 0

    def to_json(self) -> dict[str, Any]:
        examples = [asdict(example) for example in self.counterexamples]
        return {
            "cases": self.cases,
            "failures": self.failures,
            "counterexample": examples[0] if examples else None,
            "counterexamples": examples,
            "failures_by_vertices": {str(p): n for p, n in sorted(self.failures_by_vertices.items())},
            "known": self.known,
            "stopped": self.stopped,
            "finished": self.finished,
            "most_vertices": self.most_vertices,
            "slow": self.slow,
        }


@dataclass(frozen=True)
class Operation:
    """How one method did on valid input, and on input that it should have refused."""

    name: str
    valid: Tally
    invalid: Tally = field(default_factory=Tally)
    inputs: str = "pdag"
    one_way_moves: int | None = None
    one_way_move: Mapping[str, Any] | None = None
    suggested_inputs: str | None = None
    how_to_say: str | None = None

    def to_json(self) -> dict[str, Any]:
        value = {
            "name": self.name,
            **self.valid.to_json(),
            "inputs": self.inputs,
            "suggested_inputs": self.suggested_inputs,
            "invalid": self.invalid.to_json(),
        }
        if self.one_way_moves is not None:
            value |= {"one_way_moves": self.one_way_moves, "one_way_move": self.one_way_move}
        return value


@dataclass(frozen=True)
class Outcome:
    """A whole audit. One that was `cut_short`, by "budget" or "interrupt", has not passed."""

    subject: str
    vertices: int
    random: int
    seed: int
    strict: bool
    operations: tuple[Operation, ...]
    omits: tuple[str, ...] = ()
    one_labelling: bool = False
    valid_only: bool = False
    budget: float | None = None
    cut_short: str | None = None

    @property
    def tested(self) -> bool:
        """Whether any graph was asked about."""
        return any(operation.valid.cases for operation in self.operations if operation.name != "capabilities")

    @property
    def passed(self) -> bool:
        return self.cut_short is None and not has_failed(self)

    def to_json(self) -> dict[str, Any]:
        keys = ("vertices", "random", "seed", "strict", "one_labelling", "valid_only", "budget", "cut_short")
        settings = {key: getattr(self, key) for key in keys}
        operations = [operation.to_json() for operation in self.operations]
        head = {"subject": self.subject, "passed": self.passed}
        return {**head, **settings, "omits": list(self.omits), "operations": operations}

    def __bool__(self) -> bool:
        return self.passed


def has_failed(report: Outcome) -> bool:
    """Unlike `not passed`, this is false of an audit that was cut short before it found a fault."""
    return bool(failed_methods(report)) or not (report.tested or report.cut_short)


def failed_methods(report: Outcome) -> list[str]:
    return [op.name for op in report.operations if fails(op.valid) or (report.strict and fails(op.invalid))]


def fails(tally: Tally) -> bool:
    """Only failures on record excuse a run that ended early."""
    return tally.failures > 0 or (tally.stopped is not None and tally.known == 0)
