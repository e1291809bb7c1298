"""Finding the vertices that a text names."""

from collections.abc import Iterable

from cpdagkit.spec import PDAG, GraphError, Vertex
from cpdagkit.spec.names import show, show_all


def names_by_text(graph: PDAG) -> dict[str, Vertex]:
    """Each vertex under the text by which a command or a file names it."""
    names: dict[str, Vertex] = {}
    for vertex in graph.vertices:
        if str(vertex) in names:
            raise GraphError(
                f'the graph has both the number {vertex} and the string "{vertex}" as vertices, '
                "which a text cannot tell apart: rename one",
                [names[str(vertex)], vertex],
            )
        names[str(vertex)] = vertex
    return names


def find_vertices(graph: PDAG, typed: Iterable[Vertex]) -> list[Vertex]:
    """The vertices whose names have the texts given."""
    names = names_by_text(graph)
    return [find_vertex(names, str(name)) for name in typed]


def find_vertex(names: dict[str, Vertex], text: str) -> Vertex:
    if text not in names:
        raise GraphError(f"the graph has no vertex {show(text)}: {_hint(text, names)}", [text])
    return names[text]


def _hint(unknown: str, names: dict[str, Vertex]) -> str:
    from difflib import get_close_matches

    folded = {name.casefold(): name for name in names}
    for near in get_close_matches(unknown.casefold(), folded, n=1, cutoff=0.8):
        return f"did you mean {show(folded[near])}?"
    return f"it has {show_all(names) or 'none'}"
