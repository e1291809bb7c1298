"""A pickle names the module of each class. These are the first release's names, so that its pickles load."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

# Each old module, and those that hold its classes.
_MOVED = {
    "cpdagkit._sampling": "",
    "cpdagkit._sampling.results": "sampling.results sampling.distribution",
    "cpdagkit.spec._errors": "spec.errors",
    "cpdagkit.spec._findings": "spec.findings",
    "cpdagkit.spec._graph": "spec.graphs",
    "cpdagkit.spec._operators": "spec.operators",
    "cpdagkit.verification._audit": "",
    "cpdagkit.verification._audit.report": "auditing.report auditing.outcomes",
    "cpdagkit.verification._audit.samples": "auditing.samples.audit",
    "cpdagkit.verification._report": "verification.runner.report",
    "cpdagkit.verification._running": "",
    "cpdagkit.verification._running.recheck": "verification.runner.recheck",
}


class _Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        return ModuleSpec(name, self, is_package=True) if name in _MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        for home in _MOVED[module.__name__].split():
            found = vars(import_module(f"cpdagkit.{home}")).items()
            vars(module).update((name, value) for name, value in found if isinstance(value, type))


def find_moved_modules() -> None:
    sys.meta_path.append(_Finder())
