"""The arguments and options that commands share."""

from typing import Annotated, Any, Literal

import typer

GRAPH_HELP = 'A file, - for standard input, or edges such as "a->b, b--c".'

GraphArgument = Annotated[str, typer.Argument(metavar="GRAPH", help=GRAPH_HELP)]
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON value.")]
EngineOption = Annotated[
    Literal["fast", "reference"],
    typer.Option("--engine", help="The compiled engine, or the slow one that follows the definitions."),
]
CompleteOption = Annotated[bool, typer.Option("--complete", help="Complete the graph to its CPDAG first.")]
ByPositionOption = Annotated[
    bool, typer.Option("--by-position", help="Match the vertices in the order listed, and not by name.")
]


def valued(metavar: str, help: str) -> Any:
    """An option that takes a value, and is named after its parameter."""
    return typer.Option(metavar=metavar, help=help)
