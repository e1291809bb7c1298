"""Reading the two graphs of a command that holds one against the other."""

from typing import Annotated

import typer

from cpdagkit._api.matching import renamed_by_position
from cpdagkit._cli.options import load_graph, names_by_text
from cpdagkit.spec import PDAG, SettingError

ByPositionOption = Annotated[
    bool, typer.Option("--by-position", help="Match the vertices in the order listed, and not by name.")
]


def load_pair(
    graph: str,
    other: str,
    format: str | None,
    convention: str | None,
    *,
    by_position: bool,
    allow_cycles: bool = False,
) -> tuple[PDAG, PDAG]:
    """Both graphs, with the first one's names for the vertices that match."""
    if graph == other == "-":
        raise SettingError("standard input holds only one graph: give the other as a file or as text")
    first, second = (
        load_graph(text, format, convention, allow_cycles=allow_cycles) for text in (graph, other)
    )
    return first, renamed_by_position(second, first) if by_position else _named_as(first, second)


def _named_as(model: PDAG, graph: PDAG) -> PDAG:
    """The graph with the model's name for each vertex of the same text, so that 1 matches "1"."""
    names = names_by_text(model)
    name = {vertex: names.get(str(vertex), vertex) for vertex in graph.vertices}
    return PDAG(
        name.values(),
        [(name[a], name[b]) for a, b in graph.directed],
        [(name[a], name[b]) for a, b in graph.undirected],
    )
