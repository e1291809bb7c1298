"""The convert command."""

import re
from pathlib import Path
from typing import Annotated

from cpdagkit._cli.options import GraphArgument, JsonOption, valued
from cpdagkit._cli.output import print_json, print_text
from cpdagkit._cli.reader import Reader
from cpdagkit._formats import dumps, write
from cpdagkit._formats.names import CONTROL
from cpdagkit._formats.table import WRITABLE, format_name
from cpdagkit.spec import FormatError, SettingError
from cpdagkit.spec.json_values import graph_to_json


def convert(
    reader: Reader,
    graph: GraphArgument,
    to: Annotated[
        str | None, valued("FORMAT", f"One of {', '.join(WRITABLE)}. By default, as --out ends, or text.")
    ] = None,
    out: Annotated[
        Path | None, valued("FILE", "Write here. Tables may be .xlsx, and .gz compresses.")
    ] = None,
    as_json: JsonOption = False,
    to_convention: Annotated[
        str | None, valued("NAME", "For the matrix written. By default --convention, or row-to-column.")
    ] = None,
) -> None:
    """Write a graph, unchanged, in another format.

    A format that cannot hold the whole graph is refused.

    \b
    Example:
      cpdagkit convert "a->b, c->b, c--d" --to dot
    """
    to, to_convention = to and format_name(to), to_convention or reader.convention
    if str(out) == "-":
        out = None
    if as_json and out is None and to not in (None, "json", "node-link"):
        raise SettingError(f"--json and --to {to} both claim standard output: drop one, or add --out")
    given = reader.graph(graph)
    if out is not None:
        write(given, out, to, to_convention)
    if as_json and (out is not None or to != "node-link"):
        print_json(graph_to_json(given))
    elif out is None:
        _print(dumps(given, to or "text", to_convention))


def _print(text: str) -> None:
    # Printing escapes control characters, which would change the names in a format that has no escapes.
    if re.search(rf"(?![\t\n])[{CONTROL}]", text):
        raise FormatError("a name has a control character, which is not printed: write a file with --out")
    print_text(text.removesuffix("\n"))
