"""Mutate the rules in `fast`, and run the verification on each mutant.

Exits with 1 if a mutant survives and is not in survivors.toml, or an entry there is out of date.
"""

import argparse
import os
import sys
from collections import Counter
from collections.abc import Collection, Mapping, Sequence

from rich.console import Console
from rich.progress import Progress
from rich.table import Table

from cpdagkit.spec import GraphError
from tools.mutation.campaign import RULES, listed_survivors, mutants_in, try_mutants
from tools.mutation.copies import Source
from tools.mutation.mutants import Mutant
from tools.mutation.trial import Kill, UnsoundError

Kills = Mapping[str, Kill | None]


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser("python -m tools.mutation", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="only this module, or module.function")
    parser.add_argument("--list", action="store_true", help="print the fate of every mutant")
    parser.add_argument(
        "--deep", action="store_true", help="take listed survivors through the last stage too"
    )
    options = parser.parse_args(arguments)
    if not hasattr(os, "fork"):
        parser.error("each mutant runs in a forked process, so use Linux or macOS")
    source = Source()
    mutants = mutants_in(source, RULES)
    for name in options.names:
        if not any(_is_named(mutant.key, [name]) for mutant in mutants):
            parser.error(f"nothing is mutated in {name!r}: the modules are {', '.join(RULES)}")
    mutants = [mutant for mutant in mutants if _is_named(mutant.key, options.names)]
    listed = {key: status for key, status in listed_survivors().items() if _is_named(key, options.names)}
    try:
        kills = _with_progress(source, mutants, () if options.deep else listed)
    except (GraphError, UnsoundError, OSError) as error:
        parser.exit(2, f"{error}\n")
    for key, kill in kills.items() if options.list else ():
        print(f"{key}\t{'survived' if kill is None else f'{kill.cause} at p = {kill.p}'}")
    _summarise(mutants, kills)
    statuses = Counter(listed.get(key, "not listed") for key, kill in kills.items() if kill is None)
    print(
        "Survived: " + (", ".join(f"{count} {status}" for status, count in statuses.most_common()) or "none")
    )
    found = complaints(kills, listed)
    print("\n".join(found) or "Every survivor is in survivors.toml, and every entry there survives.")
    return 1 if found else 0


def complaints(kills: Kills, explained: Collection[str]) -> list[str]:
    found = [
        f"Survives, and is not listed: {key}" for key in kills if not kills[key] and key not in explained
    ]
    found += [f"Listed, but no longer made: {key}" for key in explained if key not in kills]
    return found + [f"Listed, but killed: {key}" for key in explained if kills.get(key)]


def _is_named(key: str, names: Collection[str]) -> bool:
    return not names or any(key.startswith((f"{name}.", f"{name}:")) for name in names)


def _with_progress(source: Source, mutants: Sequence[Mutant], explained: Collection[str]) -> Kills:
    console = Console(stderr=True)
    # No thread may be drawing while a process is forked.
    with Progress(
        console=console, auto_refresh=False, transient=True, disable=not console.is_terminal
    ) as bars:
        bar = bars.add_task("starting")

        def report(stage: str, done: int, total: int) -> None:
            bars.update(bar, description=stage, completed=done, total=total, refresh=True)

        return try_mutants(source, mutants, explained, report)


def _summarise(mutants: Sequence[Mutant], kills: Kills) -> None:
    fates = ["claim", "crash", "timeout", "survived"]
    counts = Counter(
        (name, _fate(kills[mutant.key])) for mutant in mutants for name in (mutant.module, "all")
    )
    table = Table("module", "mutants", "failed a claim", "crashed", "timed out", "survived", box=None)
    for name in [*dict.fromkeys(mutant.module for mutant in mutants), "all"]:
        row = [counts[name, fate] for fate in fates]
        table.add_row(name, *map(str, [sum(row), *row]))
    Console().print(table)
    sizes = Counter(kill.p for kill in kills.values() if kill)
    print("Killed: " + (", ".join(f"{sizes[p]} at p = {p}" for p in sorted(sizes)) or "none"))


def _fate(kill: Kill | None) -> str:
    if kill is None:
        return "survived"
    return kill.cause if kill.cause in ("crash", "timeout") else "claim"


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
