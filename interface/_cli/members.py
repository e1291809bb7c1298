"""The commands about the DAGs of one class: size and members."""

import logging
from typing import Annotated

import typer

from cpdagkit import _answers
from cpdagkit._api import get_engine
from cpdagkit._cli.options import (
    CompleteOption,
    ConventionOption,
    EngineOption,
    FromOption,
    GraphArgument,
    JsonOption,
    load_cpdag,
)
from cpdagkit._cli.output import print_graph, print_json, print_text
from cpdagkit.spec.json_values import graph_from_json


def size(
    graph: GraphArgument,
    complete: CompleteOption = False,
    as_json: JsonOption = False,
    engine: EngineOption = "fast",
    format: FromOption = None,
    convention: ConventionOption = None,
) -> None:
    """Print the exact number of DAGs in a class.

    \b
    Example:
      cpdagkit size "a--b, b--c, c--d"
    """
    cpdag = load_cpdag(graph, format, convention, engine, complete)
    answer = _answers.size(get_engine(engine), cpdag)
    if as_json:
        print_json(answer)
    else:
        print_text(answer["size_text"])


def members(
    graph: GraphArgument,
    limit: Annotated[
        int, typer.Option(metavar="N", help="List at most this many.")
    ] = _answers.DEFAULT_MEMBERS,
    complete: CompleteOption = False,
    as_json: JsonOption = False,
    engine: EngineOption = "fast",
    format: FromOption = None,
    convention: ConventionOption = None,
) -> None:
    """List the DAGs of a class.

    \b
    Example:
      cpdagkit members "a--b, b--c" --limit 10
    """
    cpdag = load_cpdag(graph, format, convention, engine, complete)
    answer = _answers.members(get_engine(engine), cpdag, limit, collect=iter)
    if as_json:
        print_json(answer)
        return
    for number, dag in enumerate(answer["members"], start=1):
        print_text(f"# member {number}" if number == 1 else f"\n# member {number}")
        print_graph(graph_from_json(dag))
    if answer["truncated"]:
        logging.getLogger("cpdagkit").info(
            "The class has more members than these %s: raise --limit, or count them with size.", f"{limit:,}"
        )
