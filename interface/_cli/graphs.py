"""The commands that direct the edges of any graph: extend and orient."""

from typing import Annotated

import typer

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
from cpdagkit._cli.output import print_result
from cpdagkit.spec import PDAG, Edge, FormatError, GraphError
from cpdagkit.spec.knowledge import require_adjacent
from cpdagkit.spec.names import show


def extend(
    graph: GraphArgument,
    as_json: JsonOption = False,
    engine: EngineOption = "fast",
    format: FromOption = None,
    convention: ConventionOption = None,
) -> None:
    """Print one DAG that is a consistent extension.

    It has the graph's skeleton, all its arrows, and no other v-structure.

    \b
    Example:
      cpdagkit extend "a->b, b--c, c--d"
    """
    given = load_graph(graph, format, convention)
    print_result(get_engine(engine).extend(given), as_json)


def orient(
    graph: GraphArgument,
    require: Annotated[
        list[str] | None,
        typer.Option(metavar="ARROWS", help='Arrows known to hold, such as "a->b, c->d". May be repeated.'),
    ] = None,
    as_json: JsonOption = False,
    engine: EngineOption = "fast",
    format: FromOption = None,
    convention: ConventionOption = None,
) -> None:
    """Direct each edge on which all consistent extensions agree.

    With --require, only the extensions that have those arrows count.

    \b
    Example:
      cpdagkit orient "a--b, b--c, c--d" --require "b->c"
    """
    given = load_graph(graph, format, convention)
    arrows = [arrow for text in require or [] for arrow in _required_arrows(given, text)]
    print_result(get_engine(engine).orient(given, arrows), as_json)


def _required_arrows(graph: PDAG, text: str) -> list[Edge]:
    from cpdagkit._formats import parse

    if not text.strip():
        return []
    try:
        required = parse(text, "text")
        touched = {vertex for arrow in required.directed for vertex in arrow}
        strays = [f"{show(a)} -- {show(b)}" for a, b in required.undirected]
        strays += [show(vertex) for vertex in required.vertices if vertex not in touched]
        if strays:
            raise FormatError(f'{strays[0]} is not an arrow: write arrows such as "a->b, c->d"')
        vertex = dict(zip(required.vertices, find_vertices(graph, required.vertices), strict=True))
        arrows = [(vertex[a], vertex[b]) for a, b in required.directed]
        require_adjacent(graph, arrows)
    except GraphError as error:
        raise type(error)(f"in --require: {error}", error.witness) from None
    return arrows
