"""The separated command."""

from itertools import pairwise
from typing import Annotated

import typer

from cpdagkit import _answers
from cpdagkit._api import get_engine
from cpdagkit._api.names import find_vertices
from cpdagkit._cli.options import EngineOption, GraphArgument, JsonOption, valued
from cpdagkit._cli.output import print_json, print_text
from cpdagkit._cli.reader import Reader
from cpdagkit._cli.vertex_lists import read_vertices
from cpdagkit.spec import PDAG, Vertex
from cpdagkit.spec.findings import mark_between
from cpdagkit.spec.names import show, show_all


def separated(
    reader: Reader,
    graph: GraphArgument,
    x: Annotated[str, typer.Argument(metavar="X", help="A vertex.")],
    y: Annotated[str, typer.Argument(metavar="Y", help="Another vertex.")],
    given: Annotated[
        list[str] | None, valued("VERTICES", 'The vertices to condition on, such as "a, b". May be repeated.')
    ] = None,
    as_json: JsonOption = False,
    engine: EngineOption = "fast",
) -> None:
    """Say whether two vertices are d-separated, or show an open path.

    The graph may be a DAG, a CPDAG or any PDAG with a consistent extension. The path is open in every DAG of
    its class. The exit status is 1 if they are not separated.

    \b
    Example:
      cpdagkit separated "a->b, b->c, c->d" a d --given "b, c"
    """
    loaded = reader.graph(graph)
    start, end = find_vertices(loaded, [x, y])
    known = list(dict.fromkeys(read_vertices(loaded, given, "--given")))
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


def _path(graph: PDAG, path: list[Vertex]) -> str:
    return " ".join([show(path[0]), *(f"{mark_between(graph, a, b)} {show(b)}" for a, b in pairwise(path))])
