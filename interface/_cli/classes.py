"""The commands that find the class of any graph: complete, check and equivalent."""

from typing import Annotated

import typer

from cpdagkit import _answers
from cpdagkit._api import get_engine
from cpdagkit._api.matching import names_differ
from cpdagkit._cli.options import ByPositionOption, EngineOption, GraphArgument, JsonOption
from cpdagkit._cli.output import print_json, print_result, print_text
from cpdagkit._cli.reader import Reader
from cpdagkit.spec import GraphError, NoExtensionError


def complete(
    reader: Reader, graph: GraphArgument, as_json: JsonOption = False, engine: EngineOption = "fast"
) -> None:
    """Print the CPDAG of any graph that has an extension.

    \b
    Example:
      cpdagkit complete "a->b, c->b, b->d, a->e"
    """
    given = reader.graph(graph)
    print_result(get_engine(engine).complete(given), as_json)


def check(
    reader: Reader, graph: GraphArgument, as_json: JsonOption = False, engine: EngineOption = "fast"
) -> None:
    """Say whether a graph is a CPDAG, and why not.

    The exit status is 1 if it is not.

    \b
    Example:
      cpdagkit check "a->b, c->b, b->d"
    """
    given = reader.graph(graph, allow_cycles=True)
    answer = _answers.check(get_engine(engine), given)
    _conclude(answer, as_json, "This is a CPDAG.", "This is not a CPDAG")


def equivalent(
    reader: Reader,
    graph: GraphArgument,
    other: Annotated[str, typer.Argument(metavar="OTHER", help="The second graph, given in the same way.")],
    by_position: ByPositionOption = False,
    as_json: JsonOption = False,
    engine: EngineOption = "fast",
) -> None:
    """Say whether two graphs stand for the same class, and why not.

    Each may be a DAG, a CPDAG or any PDAG with a consistent extension. The exit status is 1 if they differ.

    \b
    Example:
      cpdagkit equivalent "a->b, b->c" "c->b, b->a"
    """
    first, second = reader.pair(graph, other, by_position=by_position)
    try:
        answer = _answers.equivalent(get_engine(engine), first, second)
    except NoExtensionError:
        for place, one in [("first", first), ("second", second)]:
            try:
                get_engine(engine).extend(one)
            except GraphError as error:
                message = str(error).replace("the graph", f"the {place} graph", 1)
                raise type(error)(message, error.witness) from None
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
