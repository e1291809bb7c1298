"""The form in which a function takes and returns graphs. The interface has those of other libraries."""

import struct
from collections.abc import Sequence
from functools import lru_cache
from numbers import Integral
from typing import Any, TypeAlias

from cpdagkit.auditing.cases.facts import with_edges
from cpdagkit.auditing.subjects.subject import Flaw
from cpdagkit.spec import PDAG
from cpdagkit.spec.graphs import packed_edges

Name: TypeAlias = str | int
# A graph as the protocol writes it.
JsonGraph: TypeAlias = dict[str, Any]


class Form:
    """cpdagkit's own: the PDAG."""

    # Whether the function knows a vertex by its position, and not by its name.
    numbered = False
    vertex_set: type[list[Any] | set[Any]] = list

    def write(self, graph: JsonGraph) -> Any:
        """The audit made this graph, so none of the constructor's checks is needed."""
        edgeless, at = _edgeless(tuple(graph["vertices"]))
        arrows, lines = graph["directed"], graph["undirected"]
        if at is not None:
            arrows, lines = ([(at[a], at[b]) for a, b in edges] for edges in (arrows, lines))
        return with_edges(edgeless, arrows, map(sorted, lines))

    def read(self, answer: Any, vertices: Sequence[Name]) -> JsonGraph:
        """The graph in an answer to a question about these vertices. Raises `Flaw` if it holds none."""
        if not isinstance(answer, PDAG):
            raise wrong_type(answer, "a PDAG, unless convention= names another form")
        arrows, lines = packed_edges(answer)
        names = answer.vertices
        return json_graph(names, _unpacked(arrows, names), _unpacked(lines, names))


def json_graph(vertices: Sequence[Any], arrows: Sequence[Any], lines: Sequence[Any]) -> JsonGraph:
    if set(map(type, vertices)) <= {str, int}:
        return {"vertices": list(vertices), "directed": list(arrows), "undirected": list(lines)}
    return {
        "vertices": list(map(plain_name, vertices)),
        "directed": [list(map(plain_name, edge)) for edge in arrows],
        "undirected": [list(map(plain_name, edge)) for edge in lines],
    }


def plain_name(vertex: Any) -> Name:
    """A name that has been through numpy is still the same name."""
    if isinstance(vertex, Integral):
        return int(vertex)
    return str(vertex) if isinstance(vertex, str) else repr(vertex)


def wrong_type(answer: Any, wanted: str) -> Flaw:
    return malformed(f"the answer must be {wanted}", answer)


def malformed(reason: str, answer: Any) -> Flaw:
    return Flaw("malformed", reason, f"returned {answer!r:.300}")


@lru_cache(maxsize=16)
def _edgeless(vertices: tuple[Name, ...]) -> tuple[PDAG, dict[Name, int] | None]:
    """With the position of each name, unless that is the name itself."""
    at = {name: position for position, name in enumerate(vertices)}
    return PDAG(vertices), None if vertices == tuple(range(len(vertices))) else at


def _unpacked(packed: bytes, names: Sequence[Any]) -> list[tuple[Any, Any]]:
    return [(names[a], names[b]) for a, b in struct.iter_unpack("ii", packed)] if packed else []
