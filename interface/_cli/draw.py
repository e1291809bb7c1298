"""The draw command."""

from pathlib import Path
from typing import Annotated

import typer

from cpdagkit._cli.operators import SetOption, read_operator
from cpdagkit._cli.options import (
    ByPositionOption,
    CompleteOption,
    EngineOption,
    GraphArgument,
    JsonOption,
    valued,
)
from cpdagkit._cli.output import print_json
from cpdagkit._cli.reader import Reader
from cpdagkit.spec import SettingError


def draw(
    reader: Reader,
    graph: GraphArgument,
    out: Annotated[Path, valued("FILE", "The picture: an .svg, .png or .pdf file.")],
    operator: Annotated[
        list[str] | None,
        typer.Argument(metavar="[TYPE V V [V]]", help="An operator, as for apply, to draw with its result."),
    ] = None,
    chosen: SetOption = None,
    truth: Annotated[
        str | None, valued("GRAPH", "The true graph, to draw beside it as compare sees them.")
    ] = None,
    by_position: ByPositionOption = False,
    complete: CompleteOption = False,
    as_json: JsonOption = False,
    engine: EngineOption = "fast",
) -> None:
    """Draw a graph in layers, alone or beside the truth or the result of an operator.

    Arrows point down, and each chain component has a colour. Edges that differ are orange.

    \b
    Example:
      cpdagkit draw "a--b, b--c, b--d" MakeV a b c --out move.svg
    """
    from cpdagkit._drawing import api

    if chosen and not operator:
        raise SettingError("--set belongs to an operator: give one, such as Insert a b")
    if truth is not None:
        if operator:
            raise SettingError("a picture shows an operator or a comparison: leave out one, such as --truth")
        given, true = reader.pair(graph, truth, by_position=by_position, allow_cycles=True)
        api.draw(given, out, truth=true, complete=complete, engine=engine)
    else:
        given = reader.cpdag(graph, engine, complete) if operator or complete else reader.graph(graph)
        move = read_operator(given, operator[0], operator[1:], chosen) if operator else None
        api.draw(given, out, operator=move, by_position=by_position, engine=engine)
    if as_json:
        print_json({"out": str(out)})
