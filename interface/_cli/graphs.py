"""The commands that take any graph: complete, extend, orient, check and equivalent."""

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
    names_by_text,
)
from cpdagkit._cli.output import print_graph, print_json, print_text
from cpdagkit._matching import names_differ, renamed_by_position
from cpdagkit.spec import PDAG, Edge, FormatError, GraphError, NoExtensionError, SettingError
from cpdagkit.spec.findings import require_adjacent
from cpdagkit.spec.json_values import graph_to_json
from cpdagkit.spec.names import show


def complete(
    graph: GraphArgument,
    as_json: JsonOption = False,
    engine: EngineOption = "fast",
    format: FromOption = None,
    convention: ConventionOption = None,
) -> None:
    """Print the CPDAG of any graph that has an extension.

    \b
    Example:
      cpdagkit complete "a->b, c->b, b->d, a->e"
    """
    given = load_graph(graph, format, convention)
    _print_result(get_engine(engine).complete(given), as_json)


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
    _print_result(get_engine(engine).extend(given), as_json)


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
    _print_result(get_engine(engine).orient(given, arrows), as_json)


def check(
    graph: GraphArgument,
    as_json: JsonOption = False,
    engine: EngineOption = "fast",
    format: FromOption = None,
    convention: ConventionOption = None,
) -> None:
    """Say whether a graph is a CPDAG, and why not.

    The exit status is 1 if it is not.

    \b
    Example:
      cpdagkit check "a->b, c->b, b->d"
    """
    given = load_graph(graph, format, convention, allow_cycles=True)
    answer = _answers.check(get_engine(engine), given)
    _conclude(answer, as_json, "This is a CPDAG.", "This is not a CPDAG")


def equivalent(
    graph: GraphArgument,
    other: Annotated[str, typer.Argument(metavar="OTHER", help="The second graph, given in the same way.")],
    by_position: Annotated[
        bool, typer.Option("--by-position", help="Match the vertices in the order listed, and not by name.")
    ] = False,
    as_json: JsonOption = False,
    engine: EngineOption = "fast",
    format: FromOption = None,
    convention: ConventionOption = None,
) -> None:
    """Say whether two graphs stand for the same class, and why not.

    Each may be a DAG, a CPDAG or any PDAG with a consistent extension. The exit status is 1 if they differ.

    \b
    Example:
      cpdagkit equivalent "a->b, b->c" "c->b, b->a"
    """
    if graph == other == "-":
        raise SettingError("standard input holds only one graph: give the other as a file or as text")
    first = load_graph(graph, format, convention)
    second = load_graph(other, format, convention)
    second = renamed_by_position(second, first) if by_position else _named_as(first, second)
    try:
        answer = _answers.equivalent(get_engine(engine), first, second)
    except NoExtensionError:
        for place, one in [("first", first), ("second", second)]:
            try:
                get_engine(engine).extend(one)
            except GraphError as error:
                raise type(error)(
                    str(error).replace("the graph", f"the {place} graph", 1), error.witness
                ) from None
        raise
    if advice := names_differ(first, second):
        answer["reason"] += f", as {advice}"
    _conclude(answer, as_json, "The graphs are equivalent.", "The graphs are not equivalent")


def _print_result(graph: PDAG, as_json: bool) -> None:
    if as_json:
        print_json(graph_to_json(graph))
    else:
        print_graph(graph)


def _conclude(answer: _answers.Answer, as_json: bool, yes: str, no: str) -> None:
    reason = answer["reason"]
    if as_json:
        print_json(answer)
    else:
        print_text(yes if reason is None else f"{no}: {reason}.")
    if reason is not None:
        raise typer.Exit(1)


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


def _named_as(model: PDAG, graph: PDAG) -> PDAG:
    """The graph with the model's name for each vertex of the same text, so that 1 matches "1"."""
    names = names_by_text(model)
    name = {vertex: names.get(str(vertex), vertex) for vertex in graph.vertices}
    return PDAG(
        name.values(),
        [(name[a], name[b]) for a, b in graph.directed],
        [(name[a], name[b]) for a, b in graph.undirected],
    )
