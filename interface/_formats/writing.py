"""From a graph to a string or a file."""

import gzip
import logging
import os
from pathlib import Path

from cpdagkit._formats.conventions import convention_name
from cpdagkit._formats.cycles import find_cycle
from cpdagkit._formats.decoding import respellings
from cpdagkit._formats.names import refuse_names, with_text_names
from cpdagkit._formats.recognition import recognise
from cpdagkit._formats.table import FORMATS, WRITABLE, format_name, format_of, suffix_of
from cpdagkit.spec import PDAG, FormatError, LimitError, SettingError
from cpdagkit.spec.findings import cycle_error
from cpdagkit.spec.graphs import require_graph
from cpdagkit.spec.limits import MAX_BYTES
from cpdagkit.support.files import write_atomically
from cpdagkit.support.options import option


def dumps(graph: PDAG, format: str = "text", convention: str | None = None) -> str:
    """The graph as text in a format. A directed cycle is written like any other edges."""
    return _render(graph, format_name(format), convention, "").decode()


def write(
    graph: PDAG,
    path: str | os.PathLike[str],
    format: str | None = None,
    convention: str | None = None,
    *,
    allow_cycles: bool = False,
) -> None:
    """Write a graph to a file, which is replaced only once the whole graph is written.

    Without `format` the suffix decides, and `.gz` after it compresses. `convention` is for a matrix, and is
    "row-to-column" by default. A format that cannot hold the graph raises `FormatError`.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "graph.txt")
    ...     write(PDAG(directed=[("a", "b")]), path, "modelstring")
    ...     path.read_text()
    '[a][b|a]\\n'
    """
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise FormatError(f"write takes a graph and then the path of a file, not {path!r:.60}")
    if not allow_cycles and (cycle := find_cycle(require_graph(graph))):
        raise cycle_error(cycle)
    target = Path(path)
    name = format_of(target) if format is None else format_name(format)
    if not require_graph(graph).vertices and name != "json":
        raise FormatError(f"as {name}, a graph with no vertices would pass for an empty file: write json")
    data = _render(graph, name, convention, suffix_of(target))
    if len(data) > MAX_BYTES:
        raise LimitError(f"as {name} the graph is past the limit of {MAX_BYTES >> 20} MB: write text or json")
    write_atomically(target, gzip.compress(data, mtime=0) if target.suffix.lower() == ".gz" else data)
    if not FORMATS[name].keeps_integers and not all(isinstance(vertex, str) for vertex in graph.vertices):
        logging.getLogger("cpdagkit").info("%s has only text names, so they will be read back as text", name)


def _render(graph: PDAG, name: str, convention: str | None, suffix: str) -> bytes:
    entry, convention = FORMATS[name], convention_name(convention)
    if not entry.writable:
        raise SettingError(
            f"{name} is read only, as it needs probabilities: use one of {', '.join(WRITABLE)}"
        )
    if suffix == ".xlsx" and not entry.tabular:
        raise SettingError(f"a workbook holds a matrix or arcs, not {name}: change the format or the suffix")
    if not entry.keeps_integers:
        graph = with_text_names(require_graph(graph))
    elif any(type(vertex) not in (str, int) for vertex in require_graph(graph).vertices):
        logging.getLogger("cpdagkit").warning("JSON has only strings and integers: names are written as text")
        graph = with_text_names(graph)
    refuse_names(graph, "[\ud800-\udfff]", name, "it is not valid Unicode")
    if not entry.escapes_names:
        _refuse_mixed_accents(graph, name)
    if entry.tabular:
        from cpdagkit._formats.tabular import write_table

        return write_table(graph, name, convention, suffix)
    text: str = entry.load().write(graph)
    if graph.vertices and recognise(text) != name:
        needed = option("format", name, flag="--from")
        logging.getLogger("cpdagkit").warning("with these names, reading it back will need %s", needed)
    return text.encode()


def _refuse_mixed_accents(graph: PDAG, format: str) -> None:
    """A reader would compose these accents, and these formats have no escape to keep them apart."""
    for vertex in respellings(map(str, graph.vertices)):
        problem = f"{format} cannot keep {vertex!a} apart from the same letters with composed accents"
        raise FormatError(f"{problem}: spell them one way, or write json", [vertex])
