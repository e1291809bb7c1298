"""Names on their way into a file."""

import re
import unicodedata

from cpdagkit.spec import PDAG, FormatError
from cpdagkit.spec.graphs import packed_edges, with_packed_edges
from cpdagkit.spec.names import show

CONTROL = r"\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069"
NOT_XML = r"\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff"


def with_text_names(graph: PDAG) -> PDAG:
    """The graph with each name replaced by its text, which must tell the vertices apart."""
    if all(type(vertex) is str for vertex in graph.vertices):
        return graph
    owners: dict[str, object] = {}
    for vertex in graph.vertices:
        if (owner := owners.setdefault(str(vertex), vertex)) is not vertex:
            raise FormatError(f"{owner!r} and {vertex!r} are the same name as text: rename one", [vertex])
    return with_packed_edges(PDAG(owners), *packed_edges(graph))


def is_plain(text: str) -> bool:
    """Whether text needs no escapes: it has nothing invisible, and no accent apart from its letter."""
    return text.isprintable() and unicodedata.is_normalized("NFC", text)


def refuse_names(graph: PDAG, unfit: str, format: str, rule: str) -> None:
    """Refuse the first name in which the pattern `unfit` is found."""
    pattern = re.compile(unfit)
    for vertex in graph.vertices:
        if pattern.search(str(vertex)):
            raise FormatError(
                f"{format} cannot hold the name {show(vertex)}, since {rule}: rename it, or write json",
                [vertex],
            )
