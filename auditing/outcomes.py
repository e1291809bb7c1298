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
    """One run through the cases of a method. Failures that are on record count as `known` instead."""

    cases: int = 0
    failures: int = 0
    known: int = 0
    failures_by_vertices: Mapping[int, int] = field(default_factory=dict)
    counterexamples: tuple[Counterexample, ...] = ()
    stopped: str | None = None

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

    def to_json(self) -> dict[str, Any]:
        value = {
            "name": self.name,
            **self.valid.to_json(),
            "inputs": self.inputs,
            "invalid": self.invalid.to_json(),
        }
        if self.one_way_moves is not None:
            value |= {"one_way_moves": self.one_way_moves, "one_way_move": self.one_way_move}
        return value


@dataclass(frozen=True)
class Outcome:
    """A whole audit."""

    subject: str
    vertices: int
    random: int
    seed: int
    strict: bool
    operations: tuple[Operation, ...]
    omits: tuple[str, ...] = ()

    @property
    def tested(self) -> bool:
        """Whether any graph was asked about."""
        return any(operation.valid.cases for operation in self.operations if operation.name != "capabilities")

    @property
    def passed(self) -> bool:
        tallies = [operation.valid for operation in self.operations]
        if self.strict:
            tallies += [operation.invalid for operation in self.operations]
        return self.tested and not any(map(fails, tallies))

    def to_json(self) -> dict[str, Any]:
        settings = {key: getattr(self, key) for key in ("vertices", "random", "seed", "strict")}
        operations = [operation.to_json() for operation in self.operations]
        head = {"subject": self.subject, "passed": self.passed}
        return {**head, **settings, "omits": list(self.omits), "operations": operations}

    def __bool__(self) -> bool:
        return self.passed


def fails(tally: Tally) -> bool:
    """Only failures on record excuse a run that ended early."""
    return tally.failures > 0 or (tally.stopped is not None and tally.known == 0)
