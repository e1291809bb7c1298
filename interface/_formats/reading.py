"""From a path, a stream or a string to a graph."""

import os
import re
from dataclasses import replace
from typing import BinaryIO

from cpdagkit._formats.conventions import convention_name
from cpdagkit._formats.decoding import decode, require_size, tidy, unpack
from cpdagkit._formats.recognition import recognise
from cpdagkit._formats.source import Source, excerpt
from cpdagkit._formats.table import FORMATS, format_name
from cpdagkit.spec import PDAG, FormatError


def parse(
    text: str,
    format: str | None = None,
    convention: str | None = None,
    *,
    allow_cycles: bool = False,
    conflicts: str = "refuse",
    no_guess: bool = False,
) -> PDAG:
    """The graph that a string describes, in the text form or any other format.

    `format` overrides recognition, and `convention` says how to read a matrix. A directed cycle is refused
    unless `allow_cycles` is true. So is a bidirected edge, unless `conflicts` is "undirect" or "drop".
    Where the input has several readings a warning says which was taken, and `no_guess` refuses instead.

    >>> parse("a -> b, b -- c, d")
    PDAG(vertices=['a', 'b', 'c', 'd'], directed=[('a', 'b')], undirected=[('b', 'c')])
    >>> parse("[a][b|a]") == parse("digraph { a -> b }")
    True
    """
    if not isinstance(text, str):
        raise FormatError(f"parse takes a string, not {type(text).__name__}: use read for a file")
    source = Source(
        "the graph text",
        "",
        convention_name(convention),
        allow_cycles,
        conflicts=conflicts,
        no_guess=no_guess,
    )
    require_size(len(text), source)
    return _read_text(text, source, format)


def read(
    path: str | os.PathLike[str],
    format: str | None = None,
    convention: str | None = None,
    *,
    encoding: str | None = None,
    allow_cycles: bool = False,
    conflicts: str = "refuse",
    no_guess: bool = False,
) -> PDAG:
    """The graph in a file, whose format, compression and encoding are told from its content.

    `encoding` names the code page of a file that is not Unicode. The other options are those of `parse`.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "arcs.csv")
    ...     _ = path.write_text("from,to\\nrain,mud\\n")
    ...     read(path).directed
    (('rain', 'mud'),)
    """
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise FormatError(f"read takes the path of a file, not {path!r:.60}: use parse for a string")
    with open(path, "rb") as stream:
        name = os.fsdecode(path)
        return read_stream(
            stream,
            name,
            format,
            convention,
            encoding=encoding,
            allow_cycles=allow_cycles,
            conflicts=conflicts,
            no_guess=no_guess,
        )


def read_stream(
    stream: BinaryIO,
    name: str,
    format: str | None = None,
    convention: str | None = None,
    *,
    encoding: str | None = None,
    allow_cycles: bool = False,
    conflicts: str = "refuse",
    no_guess: bool = False,
) -> PDAG:
    """The graph in a binary stream, which messages call `name`."""
    shown = name if name.isprintable() else ascii(name)
    source = Source(
        shown,
        "",
        convention_name(convention),
        allow_cycles,
        conflicts=conflicts,
        no_guess=no_guess,
        is_file=True,
    )
    data = unpack(stream, source)
    if data.startswith(b"PK\x03\x04"):
        from cpdagkit._formats.tabular import read_workbook

        return read_workbook(data, replace(source, unit="row"), format and format_name(format))
    text = decode(data, source, encoding)
    del data
    return _read_text(text, source, format)


def _read_text(text: str, source: Source, format: str | None) -> PDAG:
    source = replace(source, text=tidy(text, source))
    name = recognise(source.text) if format is None else format_name(format)
    if name is None or FORMATS[name].tabular:
        from cpdagkit._formats.tabular import read_delimited

        return read_delimited(source, name)
    graph: PDAG = FORMATS[name].load().read(source)
    if source.is_file and format is None and name == "text" and not graph.edge_count:
        _doubt_list_of_names(graph, source)
    return graph


def _doubt_list_of_names(graph: PDAG, source: Source) -> None:
    """The first words of almost any file pass for isolated vertices."""
    text = source.text.strip()
    is_whole = re.search(r"[,;] ", text) if len(graph.vertices) > 1 else source.text.endswith("\n")
    if "\n" not in text and not is_whole:
        problem = f"there is only {excerpt(text)}, so the input seems cut short"
        raise source.error(1, f"{problem}: if this is a list of isolated vertices, add --from text")
    source.warn(None, "there are no edges, so this is read as a list of isolated vertices")
