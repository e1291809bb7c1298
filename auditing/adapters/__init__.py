"""The libraries that can be audited by name.

Each has a program here, which is run and never imported. Named like its library, it would shadow it.
"""

import re
from pathlib import Path
from typing import NamedTuple

from cpdagkit.spec import SettingError


class Library(NamedTuple):
    """`module` is what its language imports. `package` is what is installed, if that is not its `name`."""

    name: str
    module: str
    language: str = "Python"
    package: str | None = None

    @property
    def adapter(self) -> Path:
        suffix = "R" if self.language == "R" else "py"
        return Path(__file__).with_name(f"{self.name.replace('-', '_')}_adapter.{suffix}")

    @property
    def loop(self) -> Path:
        return self.adapter.with_stem("protocol_loop")

    @property
    def variants(self) -> list[str]:
        """The last words of its functions such as `learn_by_ges`."""
        source = self.adapter.read_text(encoding="utf-8")
        return sorted(set(re.findall(r"^(?:def )?\w+_by_(\w+)", source, re.MULTILINE)))


LIBRARIES = {
    library.name: library
    for library in [
        Library("pgmpy", "pgmpy"),
        Library("causal-learn", "causallearn"),
        Library("ges", "ges"),
        Library("pyagrum", "pyagrum"),
        Library("graphical-models", "graphical_models"),
        Library("cliquepicking", "cliquepicking"),
        Library("pybnesian", "pybnesian"),
        Library("gcastle", "castle", package="gcastle torch"),
        Library("bnlearn-port", "pybnlearn"),
        Library("xges", "xges"),
        Library("tetrad", "jpype", "Java", package="jpype1"),
        Library("pcalg", "pcalg", "R"),
        Library("bnlearn", "bnlearn", "R"),
        Library("ggm", "ggm", "R"),
    ]
}


def find_library(text: str) -> tuple[Library, str | None]:
    """The library and the variant in a name such as `pgmpy` or `pgmpy:ges`."""
    name, colon, variant = str(text).lower().replace("_", "-").partition(":")
    if name not in LIBRARIES:
        raise SettingError(
            f"there is no adapter for {text!r}: choose from {', '.join(LIBRARIES)}, or give a command"
        )
    library = LIBRARIES[name]
    if colon and variant not in library.variants:
        choices = ", ".join([name, *(f"{name}:{known}" for known in library.variants)])
        raise SettingError(f"there is no adapter for {text!r}: choose from {choices}")
    return library, variant or None
