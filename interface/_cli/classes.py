"""The commands that find the class of any graph: complete, check and equivalent."""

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
    load_graph,
    names_by_text,
)
from cpdagkit._cli.output import print_json, print_result, print_text
from cpdagkit._matching import names_differ, renamed_by_position
from cpdagkit.spec import PDAG, GraphError, NoExtensionError, SettingError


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
    print_result(get_engine(engine).complete(given), as_json)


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


def _conclude(answer: _answers.Answer, as_json: bool, yes: str, no: str) -> None:
    reason = answer["reason"]
    if as_json:
        print_json(answer)
    else:
        print_text(yes if reason is None else f"{no}: {reason}.")
    if reason is not None:
        raise typer.Exit(1)


def _named_as(model: PDAG, graph: PDAG) -> PDAG:
    """The graph with the model's name for each vertex of the same text, so that 1 matches "1"."""
    names = names_by_text(model)
    name = {vertex: names.get(str(vertex), vertex) for vertex in graph.vertices}
    return PDAG(
        name.values(),
        [(name[a], name[b]) for a, b in graph.directed],
        [(name[a], name[b]) for a, b in graph.undirected],
    )
