"""Fates that are kept on disk, so that a campaign can be stopped and taken up again."""

import ast
import hashlib
import json
from contextlib import suppress
from pathlib import Path

from tools.mutation.mutants import Mutant, functions_of
from tools.mutation.source import Source
from tools.mutation.trial import Kill


class Journal:
    """One line for each trial. A line counts only while its mutant's function is unchanged."""

    def __init__(self, source: Source, path: Path | None) -> None:
        self._path = path
        self._hashes = {
            f"{module}.{name}": hashlib.sha256(ast.unparse(function).encode()).hexdigest()[:16]
            for module, tree in source.trees.items()
            for name, function in functions_of(tree)
        }
        self.kills: dict[str, Kill] = {}
        self.survived: set[tuple[str, str]] = set()
        for line in path.read_text(encoding="utf-8").splitlines() if path and path.exists() else ():
            with suppress(ValueError, TypeError):  # An interruption may have cut the line.
                function, text_hash, key, stage, kill = json.loads(line)
                if self._hashes.get(function) == text_hash:
                    self._remember(key, stage, kill and Kill(*kill))

    def add(self, mutant: Mutant, stage: str, kill: Kill | None) -> None:
        self._remember(mutant.key, stage, kill)
        if self._path:
            function = f"{mutant.module}.{mutant.function}"
            with self._path.open("a", encoding="utf-8") as file:
                file.write("\n" + json.dumps([function, self._hashes[function], mutant.key, stage, kill]))

    def _remember(self, key: str, stage: str, kill: Kill | None) -> None:
        if kill:
            self.kills[key] = kill
        else:
            self.survived.add((key, stage))
