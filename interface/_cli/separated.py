"""The separated command."""

import json
import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated

import typer

from cpdagkit import _answers
from cpdagkit._api import get_engine
from cpdagkit._cli.options import (
    ConventionOption,
    EngineOption,
    FromOption,
    GraphArgument,
    JsonOption,
    find_vertices,
    load_graph,
)
from cpdagkit._cli.output import print_json, print_text
from cpdagkit.spec import PDAG, FormatError, GraphError, Vertex
from cpdagkit.spec.comparison import mark_between
from cpdagkit.spec.names import show, show_all

_ITEM = re.compile(r'(?:"(?:[^"\\]|\\.)*+"|[^,\s])[^,]*+')


def separated(
    graph: GraphArgument,
    x: Annotated[str, typer.Argument(metavar="X", help="A vertex.")],
    y: Annotated[str, typer.Argument(metavar="Y", help="Another vertex.")],
    given: Annotated[
        list[str] | None,
        typer.Option(
            metavar="VERTICES", help='The vertices to condition on, such as "a, b". May be repeated.'
        ),
    ] = None,
    as_json: JsonOption = False,
    engine: EngineOption = "fast",
    format: FromOption = None,
    convention: ConventionOption = None,
) -> None:
    """Say whether two vertices are d-separated, or show an open path.

    The graph may be a DAG, a CPDAG or any PDAG with a consistent extension. The path is open in every DAG of
    its class. The exit status is 1 if they are not separated.

    \b
    Example:
      cpdagkit separated "a->b, b->c, c->d" a d --given "b, c"
    """
    loaded = load_graph(graph, format, convention)
    start, end = find_vertices(loaded, [x, y])
    known = list(dict.fromkeys(vertex for text in given or [] for vertex in _given_vertices(loaded, text)))
    answer = _answers.separated(get_engine(engine), loaded, start, end, known)
    pair, condition = f"{show(start)} and {show(end)}", f" given {show_all(known)}" if known else ""
    if as_json:
        print_json(answer)
    elif answer["separated"]:
        print_text(f"{pair} are d-separated{condition}.")
    else:
        print_text(
            f"{pair} are not d-separated{condition}: the path {_path(loaded, answer['path'])} is open."
        )
    if not answer["separated"]:
        raise typer.Exit(1)


def _given_vertices(graph: PDAG, text: str) -> list[Vertex]:
    try:
        return find_vertices(graph, _names(text))
    except GraphError as error:
        raise type(error)(f"in --given: {error}", error.witness) from None


def _names(text: str) -> Iterator[str]:
    """Commas separate them. A name that has a comma or a quotation mark is quoted as in the text form."""
    for item in _ITEM.findall(text):
        name = item.strip()
        try:
            yield json.loads(name, strict=False) if name.startswith('"') else name
        except ValueError:
            raise FormatError(f'cannot read the name {name!r:.60}: list names such as a, "b, c"') from None


def _path(graph: PDAG, path: list[Vertex]) -> str:
    return " ".join([show(path[0]), *(f"{mark_between(graph, a, b)} {show(b)}" for a, b in pairwise(path))])
