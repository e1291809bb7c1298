"""The libraries that can be audited by name.

Each has a program here, which is run and never imported. Named like its library, it would shadow it.
"""

from pathlib import Path
from typing import NamedTuple

from cpdagkit.spec import SettingError


class Library(NamedTuple):
    """`name` is also what pip installs, and `module` is what Python imports."""

    name: str
    module: str

    @property
    def adapter(self) -> Path:
        return Path(__file__).with_name(f"{self.name.replace('-', '_')}_adapter.py")


LIBRARIES = {
    library.name: library
    for library in [
        Library("pgmpy", "pgmpy"),
        Library("causal-learn", "causallearn"),
        Library("ges", "ges"),
        Library("pyagrum", "pyagrum"),
        Library("graphical-models", "graphical_models"),
        Library("cliquepicking", "cliquepicking"),
    ]
}


def find_library(name: str) -> Library:
    try:
        return LIBRARIES[str(name).lower().replace("_", "-")]
    except KeyError:
        raise SettingError(
            f"there is no adapter for {name!r}: choose from {', '.join(LIBRARIES)}, or give a command"
        ) from None
