"""The two sides of a check: an oracle says what is right, and a probe is the code under test."""

from collections.abc import Iterable, Iterator, Sequence
from importlib import import_module
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from cpdagkit.fast.probe import Attempts, Examined, Outcomes, Scripted, Tickets, Whole
from cpdagkit.spec.samplers import Space
from cpdagkit.verification.checker.bulk import Completed, Integers, Operators, Rows, Verdicts


class Oracle(Protocol):
    """The module `checker.bulk` is one, and `reference_oracle.ReferenceOracle` the other."""

    def candidates(self, graphs: Rows) -> tuple[Operators, Integers]: ...

    def judge(self, graphs: Rows, operators: Operators, starts: Integers) -> Verdicts: ...

    def complete(self, graphs: Rows) -> Completed: ...


class Probe(Protocol):
    """The module `cpdagkit.fast.probe`, or a copy of it with a fault."""

    def examine(
        self,
        graphs: Rows,
        operators: Operators,
        starts: Integers,
        *,
        max_edges: int | None = None,
        max_degree: int | None = None,
        allowed: Rows | None = None,
        places: NDArray[np.int32] | None = None,
        size: int | None = None,
        levels: bool = True,
    ) -> Examined: ...

    def examine_crowded(
        self, graphs: Rows, operators: Operators, starts: Integers, places: NDArray[np.int32], size: int
    ) -> Examined: ...

    def examine_ges(self, graphs: Rows, operators: Operators, starts: Integers) -> Examined: ...

    def whole(
        self, graphs: Rows, places: NDArray[np.int32] | None = None, size: int | None = None
    ) -> Whole: ...

    def step_outcomes(self, graphs: Rows, space: Space, method: str, levels: bool = True) -> Outcomes: ...

    def attempt_outcomes(self, space: Space) -> Attempts: ...

    def accelerated_candidates(self, graphs: Rows, space: Space) -> Tickets: ...

    def choices(
        self, questions: Sequence[tuple[int, int | None]], seed: int = 0, script: Sequence[int] = ()
    ) -> list[int]: ...

    def scripted_steps(
        self, chain: Any, graph: Rows, scripts: Iterable[Sequence[int]]
    ) -> Iterator[Scripted]: ...

    def forget(self, chain: Any) -> None: ...

    def levels_of(self, chain: Any) -> list[int]: ...


def beside(probe: Probe, module: str) -> Any:
    """A module such as ".samplers.chain", or "." for the engine, in the copy of `fast` that has the probe."""
    return import_module(module, getattr(probe, "__package__", "cpdagkit.fast"))
