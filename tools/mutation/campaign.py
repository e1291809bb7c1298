"""Which kernels are mutated, and the three stages that a mutant goes through until it dies."""

import ast
import tomllib
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from pathlib import Path
from typing import TypeAlias

from tools.mutation import copies
from tools.mutation import ladder as _ladder
from tools.mutation.copies import Copy, Source
from tools.mutation.mutants import Mutant, mutants_of, woven
from tools.mutation.trial import Kill, Ladder

Report: TypeAlias = Callable[[str, int, int], None]
_Context: TypeAlias = AbstractContextManager[object]

RULES = (
    "protection",
    "validity",
    "paths",
    "local",
    "application",
    "perfect",
    "meek",
    "extension",
    "completion",
    "characterisation",
    "census",
    "exact",
    "uniform",
)


def mutants_in(source: Source, modules: Sequence[str]) -> list[Mutant]:
    return [mutant for module in modules for mutant in mutants_of(module, source.kernels[module])]


def listed_survivors() -> dict[str, str]:
    """The key of each mutant that is known to survive, and whether it is equivalent or tested."""
    groups = tomllib.loads(Path(__file__).with_name("survivors.toml").read_text(encoding="utf-8"))["group"]
    return {key: group.get("status", "equivalent") for group in groups for key in group["mutants"]}


def try_mutants(
    source: Source, mutants: Sequence[Mutant], explained: Collection[str], report: Report
) -> dict[str, Kill | None]:
    """How each mutant died, by key. Those that are not `explained` get a third, costly stage."""
    kills: dict[str, Kill | None] = {}

    def stage(name: str, ladder: Ladder, tried: Sequence[Mutant], mutate: Callable[..., _Context]) -> None:
        for done, mutant in enumerate(tried, 1):
            kills[mutant.key] = ladder.kill(partial(mutate, mutant))
            report(name, done, len(tried))

    with copies.plain_copy(source) as copy:
        stage(
            "plain Python", Ladder(_ladder.first_rungs(copy.probe)), mutants, partial(planted, source, copy)
        )
    if alive := [mutant for mutant in mutants if kills[mutant.key] is None]:
        report("compiling", 0, len(alive))
        with copies.compiled_copy(source, alive) as copy:
            stage("compiled", Ladder(_ladder.middle_rungs(copy.probe)), alive, partial(_switched_on, alive))
            if left := [
                mutant for mutant in alive if kills[mutant.key] is None and mutant.key not in explained
            ]:
                stage(
                    "unexplained", Ladder(_ladder.last_rungs(copy.probe)), left, partial(_switched_on, alive)
                )
    return kills


def planted(source: Source, copy: Copy, mutant: Mutant) -> _Context:
    """Put a mutant into a plain copy for a while."""
    functions = (node for node in source.kernels[mutant.module].body if isinstance(node, ast.FunctionDef))
    definition = next(function for function in functions if function.name == mutant.function)
    return copy.redefining(mutant.module, woven(definition, [mutant], None))


@contextmanager
def _switched_on(woven_in: list[Mutant], mutant: Mutant) -> Iterator[None]:
    copies.switch.value = woven_in.index(mutant)
    try:
        yield
    finally:
        copies.switch.value = -1
