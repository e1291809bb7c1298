"""The commands about the DAGs of one class: size and members."""

import logging
from collections.abc import Iterable
from typing import Annotated

from cpdagkit import _answers
from cpdagkit._api import get_engine
from cpdagkit._cli.options import CompleteOption, EngineOption, GraphArgument, JsonOption, valued
from cpdagkit._cli.output import print_graph, print_json, print_text
from cpdagkit._cli.reader import Reader
from cpdagkit.spec.json_values import graph_from_json


def size(
    reader: Reader,
    graph: GraphArgument,
    complete: CompleteOption = False,
    as_json: JsonOption = False,
    engine: EngineOption = "fast",
) -> None:
    """Print the exact number of DAGs in a class.

    \b
    Example:
      cpdagkit size "a--b, b--c, c--d"
    """
    cpdag = reader.cpdag(graph, engine, complete, instead="extensions --count")
    answer = _answers.size(get_engine(engine), cpdag)
    if as_json:
        print_json(answer)
    else:
        print_text(answer["size_text"])


def members(
    reader: Reader,
    graph: GraphArgument,
    limit: Annotated[int, valued("N", "List at most this many.")] = _answers.DEFAULT_MEMBERS,
    complete: CompleteOption = False,
    as_json: JsonOption = False,
    engine: EngineOption = "fast",
) -> None:
    """List the DAGs of a class.

    \b
    Example:
      cpdagkit members "a--b, b--c" --limit 10
    """
    cpdag = reader.cpdag(graph, engine, complete, instead="extensions")
    answer = _answers.members(get_engine(engine), cpdag, limit, collect=iter)
    if as_json:
        print_json(answer)
        return
    print_numbered("member", answer["members"])
    if answer["truncated"]:
        logging.getLogger("cpdagkit").info(
            "The class has more members than these %s: raise --limit, or count them with size.", f"{limit:,}"
        )


def print_numbered(noun: str, dags: Iterable[_answers.Answer]) -> None:
    for number, dag in enumerate(dags, start=1):
        print_text(f"# {noun} {number}" if number == 1 else f"\n# {noun} {number}")
        print_graph(graph_from_json(dag))
