"""Mutate `fast`, and run the verification on each mutant.

Exits with 1 if a mutant survives and is not in survivors.toml, or an entry there is out of date.
"""

import argparse
import os
import sys
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

from rich.console import Console
from rich.progress import Progress
from rich.table import Table

from cpdagkit.spec import GraphError
from cpdagkit.verification.runner.shards import Task, require_claims
from tools.mutation.campaign import STATUSES, Campaign, Excuse, listed_survivors
from tools.mutation.journal import Journal
from tools.mutation.mutants import Mutant
from tools.mutation.source import Source
from tools.mutation.trial import CAUSES, Kill, UnsoundError

Kills = Mapping[str, Kill | None]
_UNLISTED = "not listed"


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser("python -m tools.mutation", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="only this folder, module or function")
    parser.add_argument("--list", action="store_true", help="print the fate of every mutant")
    parser.add_argument("--journal", type=Path, metavar="FILE", help="keep fates here, and resume from it")
    parser.add_argument("--retry", action="store_true", help="try the journal's unlisted survivors again")
    parser.add_argument("--claims", nargs="*", metavar="ID", help="after the plain stage, try only these")
    depth = parser.add_mutually_exclusive_group()
    depth.add_argument("--deep", action="store_true", help="take listed survivors through the last stage too")
    depth.add_argument("--quick", action="store_true", help="take no survivor through the last stage")
    options = parser.parse_args(arguments)
    if not hasattr(os, "fork"):
        parser.error("each mutant runs in a forked process, so use Linux or macOS")
    source = Source()
    mutants = source.mutants()
    for name in options.names:
        if not any(_is_named(mutant.key, [name]) for mutant in mutants):
            modules = ", ".join(dict.fromkeys(mutant.module for mutant in mutants))
            parser.error(f"nothing is mutated in {name!r}: the modules are {modules}")
    mutants = [mutant for mutant in mutants if _is_named(mutant.key, options.names)]
    listed = {key: excuse for key, excuse in listed_survivors().items() if _is_named(key, options.names)}
    try:
        require_claims(Task(4, only=tuple(options.claims or ())))
        kills = _run(source, mutants, listed, options)
    except (GraphError, UnsoundError, OSError, UnicodeError) as error:
        parser.exit(2, f"{error}\n")
    for key, kill in kills.items() if options.list else ():
        print(f"{key}\t{'survived' if kill is None else f'{kill.cause}: {kill.rung}'}")
    _summarise(mutants, kills, listed)
    found = complaints(kills, listed)
    print("\n".join(found) or "The survivors are exactly those in survivors.toml.")
    return 1 if found else 0


def complaints(kills: Kills, listed: Mapping[str, Excuse]) -> list[str]:
    found = [f"Survives, and is not listed: {key}" for key in kills if not kills[key] and key not in listed]
    for key, excuse in listed.items():
        kill = kills.get(key)
        if key not in kills:
            found.append(f"Listed, but no longer made: {key}")
        elif (kill and kill.rung) != excuse.test:
            found.append(f"Listed, but {'killed' if kill else 'its test passes'}: {key}")
    return found


def _is_named(key: str, names: Collection[str]) -> bool:
    """`meek`, `graphs` and `graphs.meek.push` all name a mutant of that function."""
    return not names or any(f".{name}." in f".{key.partition(':')[0]}." for name in names)


def _run(
    source: Source, mutants: Sequence[Mutant], listed: Mapping[str, Excuse], options: argparse.Namespace
) -> Kills:
    journal, console = Journal(source, options.journal), Console(stderr=True)
    if options.retry:
        journal.survived = {
            (key, stage) for key, stage in journal.survived if key in listed and stage != "test"
        }
    # No thread may be drawing while a process is forked.
    with Progress(
        console=console, auto_refresh=False, transient=True, disable=not console.is_terminal
    ) as bars:
        bar = bars.add_task("starting")

        def report(stage: str, done: int, total: int) -> None:
            bars.update(bar, description=stage, completed=done, total=total, refresh=True)

        def gets(mutant: Mutant, stage: str) -> bool:
            if stage == "deep" and (options.deep or options.quick):
                return bool(options.deep)
            return stage not in ("longer", "deep") or mutant.key not in listed

        Campaign(source, journal, listed, gets, report, options.claims).run(mutants)
    return {mutant.key: journal.kills.get(mutant.key) for mutant in mutants}


def _summarise(mutants: Sequence[Mutant], kills: Kills, listed: Mapping[str, Excuse]) -> None:
    def fate(key: str) -> str:
        kill, excuse = kills[key], listed.get(key, Excuse(_UNLISTED))
        return kill.cause if kill and kill.rung != excuse.test else excuse.status

    fates = [*CAUSES, *STATUSES, _UNLISTED]
    counts = Counter((name, fate(mutant.key)) for mutant in mutants for name in (mutant.module, "all"))
    table = Table("module", "mutants", *fates, box=None)
    for name in [*dict.fromkeys(mutant.module for mutant in mutants), "all"]:
        row = [counts[name, fate] for fate in fates]
        table.add_row(name, *map(str, [sum(row), *row]))
    Console(width=130).print(table)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
