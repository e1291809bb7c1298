"""From a path, a stream or a string to a graph."""

import os
import re
from dataclasses import replace
from typing import Any, BinaryIO

from cpdagkit._formats.console import unframed
from cpdagkit._formats.conventions import convention_name
from cpdagkit._formats.decoding import decode, require_size, tidy, unpack
from cpdagkit._formats.foreign import foreign_text
from cpdagkit._formats.recognition import recognise, recognise_opening
from cpdagkit._formats.source import Source, from_option, printable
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
    source = _source(
        "the graph text",
        format,
        convention,
        allow_cycles=allow_cycles,
        conflicts=conflicts,
        no_guess=no_guess,
    )
    require_size(len(text), source)
    return _read_text(replace(source, text=tidy(text, source)))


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
    options = {"allow_cycles": allow_cycles, "conflicts": conflicts, "no_guess": no_guess}
    with open(path, "rb") as stream:
        return read_stream(stream, os.fsdecode(path), format, convention, encoding, **options)


def read_stream(
    stream: BinaryIO,
    name: str,
    format: str | None = None,
    convention: str | None = None,
    encoding: str | None = None,
    **options: Any,
) -> PDAG:
    """The graph in a binary stream, which messages call `name`. The options are those of `read`."""
    source = _source(printable(name), format, convention, is_file=True, **options)
    data = unpack(stream, source)
    if data.startswith(b"PK\x03\x04"):
        from cpdagkit._formats.tabular import read_workbook

        return read_workbook(data, replace(source, unit="row"))
    if data.startswith(b"\x93NUMPY"):
        from cpdagkit._formats.arrays import read_npy

        return read_npy(data, _as_matrix(source))
    source = replace(source, text=tidy(decode(data, source, encoding), source))
    del data
    return _read_text(source)


def _source(name: str, format: str | None, convention: str | None, **options: Any) -> Source:
    source = Source(name, convention=convention_name(convention), **options)
    return source if format is None else replace(source, format=format_name(format))


def _as_matrix(source: Source) -> Source:
    if source.format not in (None, "matrix"):
        raise source.error(None, f"this is a matrix, not {source.format}: leave out {from_option()}")
    return source


def _read_text(source: Source) -> PDAG:
    if re.match(r"\s*+%%?MatrixMarket\s", source.text, re.IGNORECASE):
        from cpdagkit._formats.arrays import read_market

        return read_market(_as_matrix(source))
    if source.format != "text":
        source = unframed(source)
    if source.format is None:
        _refuse_foreign(source)
        return _read_as(recognise(source.text), source)
    try:
        return _read_as(source.format, source)
    except FormatError:
        # The reader that the user named is not to blame for an intact file of another format.
        _refuse_foreign(source)
        if (seems := recognise_opening(source.text)) not in (None, source.format):
            problem = f"this seems to be {seems}, and cannot be read as {source.format}"
            raise source.error(None, f"{problem}: leave out {from_option()}") from None
        raise


def _refuse_foreign(source: Source) -> None:
    if what := foreign_text(source.text):
        raise source.error(None, what) from None


def _read_as(format: str | None, source: Source) -> PDAG:
    if format is None or FORMATS[format].tabular:
        from cpdagkit._formats.tabular import read_delimited

        return read_delimited(source)
    graph: PDAG = FORMATS[format].load().read(source)
    return graph
