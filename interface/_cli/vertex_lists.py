"""A list of vertices typed as one option, such as --set "a, b"."""

from cpdagkit._cli.options import find_vertices, names_by_text
from cpdagkit.spec import PDAG, FormatError, GraphError, Vertex


def read_vertices(graph: PDAG, text: str, flag: str) -> list[Vertex]:
    """Names are separated and quoted as in the text format."""
    from cpdagkit._formats import parse

    try:
        # One name needs no quotes, whatever else it holds.
        if "," not in text and text in names_by_text(graph):
            return find_vertices(graph, [text])
        listed = parse(text, "text") if text.strip() else PDAG()
        if listed.edge_count:
            raise FormatError('it has an edge: list vertices, such as "a, b"')
        return find_vertices(graph, listed.vertices)
    except GraphError as error:
        raise type(error)(f"in {flag}: {error}", error.witness) from None
