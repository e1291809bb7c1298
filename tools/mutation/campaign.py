"""The stages that a mutant goes through until it dies."""

import gc
import tomllib
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager
from dataclasses import dataclass
from functools import cache, partial
from math import inf
from pathlib import Path
from typing import NamedTuple

from cpdagkit.verification.claims.oracles import Probe
from tools.mutation import ladder
from tools.mutation.copies import Copy, compiled_copy, plain_copy
from tools.mutation.journal import Journal
from tools.mutation.ladder import Rung
from tools.mutation.mutants import Mutant, woven
from tools.mutation.source import Source
from tools.mutation.switch import switch
from tools.mutation.trial import Ladder

STATUSES = ("equivalent", "cost", "choice", "tested", "open")

# The processor seconds of unchanged code that a mutant is given in each stage.
_BUDGETS = {"plain": 0.25, "compiled": 0.5, "longer": 12, "deep": inf, "test": inf}
_SLOWEST_PLAIN_RUNG = 0.5


class Excuse(NamedTuple):
    status: str
    test: str | None = None


def listed_survivors() -> dict[str, Excuse]:
    groups = tomllib.loads(Path(__file__).with_name("survivors.toml").read_text(encoding="utf-8"))["group"]
    return {key: Excuse(group["status"], group.get("test")) for group in groups for key in group["mutants"]}


@dataclass(frozen=True)
class Campaign:
    """`gets` says whether a survivor is given a stage. The fates go into the journal.

    Unless it is None, `claims` names the only ones to try after the plain stage.
    """

    source: Source
    journal: Journal
    listed: Mapping[str, Excuse]
    gets: Callable[[Mutant, str], bool]
    report: Callable[[str, int, int], None]
    claims: Sequence[str] | None = None

    def run(self, mutants: Sequence[Mutant]) -> None:
        if waiting := self._waiting("plain", mutants):
            with plain_copy(self.source) as copy:
                self._swapping("plain", copy, waiting, ladder.plain_rungs(copy.probe), _SLOWEST_PLAIN_RUNG)
        self._around_kernels(Copy(), [mutant for mutant in mutants if not self.source.in_kernel(mutant)])
        self._in_kernels([mutant for mutant in mutants if self.source.in_kernel(mutant)])

    def _later_stages(self) -> Mapping[str, Callable[[Probe], list[Rung]]]:
        """A stage of chosen claims is named after them, so that the journal takes it for no other."""
        if self.claims is None:
            return {"compiled": ladder.compiled_rungs, "longer": ladder.deep_rungs, "deep": ladder.deep_rungs}
        chosen = partial(ladder.compiled_rungs, only=self.claims)
        return {" ".join(sorted(self.claims)): chosen} if self.claims else {}

    def _around_kernels(self, real: Copy, mutants: list[Mutant]) -> None:
        """The Python is changed in the real engine, in forked processes, so nothing is compiled."""
        for stage, rungs in self._later_stages().items():
            if waiting := self._waiting(stage, mutants):
                ladder.warm_up(real.probe, self.claims or ())
                self._swapping(stage, real, waiting, rungs(real.probe))
        tests = {key: excuse.test for key, excuse in self.listed.items() if excuse.test}
        for test in dict.fromkeys(tests.values()):
            if waiting := self._waiting("test", [m for m in mutants if tests.get(m.key) == test]):
                self._swapping("test", real, waiting, [ladder.rung_of_test(test)])

    def _in_kernels(self, mutants: list[Mutant]) -> None:
        stages = self._later_stages()
        wanted = {mutant.key for stage in stages for mutant in self._waiting(stage, mutants)}
        if woven_in := [mutant for mutant in mutants if mutant.key in wanted]:
            self.report("compiling", 0, len(woven_in))
            with compiled_copy(self.source, woven_in) as copy:
                ladder.warm_up(copy.probe, self.claims or ())
                # Two stages have the same rungs, which take minutes to time.
                timed = cache(lambda rungs: Ladder(rungs(copy.probe)))
                for stage, rungs in stages.items():
                    if self._waiting(stage, woven_in):
                        self._stage(stage, timed(rungs), woven_in, switched_on)

    def _waiting(self, stage: str, mutants: Sequence[Mutant]) -> list[Mutant]:
        alive = (mutant for mutant in mutants if mutant.key not in self.journal.kills)
        untried = (mutant for mutant in alive if (mutant.key, stage) not in self.journal.survived)
        return [mutant for mutant in untried if self.gets(mutant, stage)]

    def _swapping(
        self, stage: str, copy: Copy, mutants: list[Mutant], rungs: list[Rung], most_seconds: float = inf
    ) -> None:
        with ExitStack() as watching:
            for module, name in {(mutant.module, mutant.function) for mutant in mutants}:
                definition = woven(self.source.function(module, name), mutants, "is_on")
                watching.enter_context(copy.redefining(module, name, definition))
            timed = Ladder(rungs, most_seconds)
        self._stage(stage, timed, mutants, lambda number: planted(self.source, copy, mutants[number]))

    def _stage(
        self,
        stage: str,
        rungs: Ladder,
        mutants: list[Mutant],
        mutated: Callable[[int], AbstractContextManager[object]],
    ) -> None:
        gc.freeze()  # A collection in a forked process would copy every page.
        budget = _BUDGETS.get(stage, _BUDGETS["compiled"])
        for number, mutant in enumerate(mutants):
            if self._waiting(stage, [mutant]):
                kill = rungs.kill(number, mutant.module, partial(mutated, number), budget)
                self.journal.add(mutant, stage, kill)
            self.report(stage, number + 1, len(mutants))


def planted(source: Source, copy: Copy, mutant: Mutant) -> AbstractContextManager[object]:
    """Put a mutant into a function that is not compiled, for a while."""
    definition = woven(source.function(mutant.module, mutant.function), [mutant], None)
    return copy.redefining(mutant.module, mutant.function, definition)


@contextmanager
def switched_on(number: int) -> Iterator[None]:
    switch.value = number
    try:
        yield
    finally:
        switch.value = -1
