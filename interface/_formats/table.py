"""The table of formats. A format's module is loaded only when it is used."""

from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

from cpdagkit._formats.source import excerpt
from cpdagkit.spec import SettingError
from cpdagkit.support.options import option


@dataclass(frozen=True)
class Format:
    """Its module has `read(source) -> PDAG` and, unless it is read only, `write(graph) -> str`.

    A tabular one has `from_rows(rows, source)` and `to_rows(graph, convention)` instead, so that the same
    code serves delimited text and workbooks.
    """

    module: str
    suffixes: tuple[str, ...] = ()
    tabular: bool = False
    writable: bool = True
    keeps_integers: bool = False
    escapes_names: bool = False

    def load(self) -> Any:
        return import_module(f"cpdagkit._formats.{self.module}")


FORMATS = {
    "text": Format("text_form", (".txt", ""), escapes_names=True),
    "json": Format("json_form", (".json",), keeps_integers=True, escapes_names=True),
    "tetrad": Format("tetrad", (".tetrad",)),
    "dot": Format("dot", (".dot", ".gv")),
    "dagitty": Format("dagitty", (".dagitty", ".dag")),
    "graphml": Format("graphml", (".graphml", ".xml")),
    "gml": Format("gml", (".gml",), escapes_names=True),
    "node-link": Format("node_link", keeps_integers=True, escapes_names=True),
    "matrix": Format("matrix", (".csv", ".tsv", ".xlsx"), tabular=True),
    "arcs": Format("arcs", (".arcs",), tabular=True),
    "modelstring": Format("modelstring", (".modelstring",)),
    "bif": Format("bif", (".bif",), writable=False),
}
WRITABLE = [name for name, entry in FORMATS.items() if entry.writable]


def format_name(given: str) -> str:
    name = str(given).lower().replace("_", "-")
    if name not in FORMATS:
        raise SettingError(f"unknown format {excerpt(given)}: use one of {', '.join(FORMATS)}")
    return name


def suffix_of(path: Path) -> str:
    """The suffix that tells the format, which may have `.gz` after it."""
    return Path(path.name.lower().removesuffix(".gz")).suffix


def format_of(path: Path) -> str:
    for name, entry in FORMATS.items():
        if suffix_of(path) in entry.suffixes:
            return name
    remedy = f"choose one of {', '.join(WRITABLE)} with {option('format', flag='--to')}"
    raise SettingError(f"the suffix of {excerpt(path.name)} names no format: {remedy}")
