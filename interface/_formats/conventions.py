"""How two mirrored cells of a matrix stand for an edge."""

from collections.abc import Iterator
from typing import TypeAlias

from cpdagkit._formats.marks import BACKWARD, BIDIRECTED, FORWARD, UNDIRECTED
from cpdagkit._formats.source import excerpt
from cpdagkit.spec import PDAG, SettingError

# (M[a,b], M[b,a])
Code: TypeAlias = tuple[int, int]


def _endpoints(at_first: dict[int, str], at_second: dict[int, str]) -> dict[Code, str]:
    return {(i, j): f"{first}-{second}" for i, first in at_first.items() for j, second in at_second.items()}


# The codes for a -> b and for a -- b.
CONVENTIONS: dict[str, tuple[Code, Code]] = {
    "row-to-column": ((1, 0), (1, 1)),
    "pcalg": ((0, 1), (1, 1)),
    "causal-learn": ((-1, 1), (-1, -1)),
    "endpoint": ((2, 3), (3, 3)),
    "gadjid": ((1, 0), (2, 2)),
}
# Further codes, most of them for edges that a PDAG cannot have, so that the refusal can name the edge.
_OTHER_CODES: dict[str, dict[Code, str]] = {
    # pcalg writes 2 for a conflict, and the matrix of its graph is the transpose of its amat.
    "row-to-column": {(2, 2): BIDIRECTED},
    "pcalg": {(2, 2): BIDIRECTED},
    "causal-learn": _endpoints({-1: "-", 1: "<", 2: "o"}, {-1: "-", 1: ">", 2: "o"}),
    "endpoint": {
        (j, i): mark
        for (i, j), mark in _endpoints({3: "-", 2: "<", 1: "o"}, {3: "-", 2: ">", 1: "o"}).items()
    },
    "gadjid": {(2, 0): UNDIRECTED, (0, 2): UNDIRECTED},
}
DEFAULT = "row-to-column"


def convention_name(given: str | None) -> str | None:
    name = given if given is None else str(given).lower().replace("_", "-")
    if name is not None and name not in CONVENTIONS:
        raise SettingError(f"unknown matrix convention {excerpt(given)}: use one of {', '.join(CONVENTIONS)}")
    return name


def marks_of(convention: str) -> dict[Code, str]:
    """The edge from a to b that each code stands for."""
    arrow, line = CONVENTIONS[convention]
    return {**_OTHER_CODES[convention], arrow: FORWARD, arrow[::-1]: BACKWARD, line: UNDIRECTED}


def cells_of(graph: PDAG, convention: str) -> Iterator[tuple[int, int, int]]:
    """Row, column and value of the two cells of each edge."""
    for edges, (there, back) in zip((graph.directed, graph.undirected), CONVENTIONS[convention], strict=True):
        for a, b in edges:
            i, j = graph.position(a), graph.position(b)
            yield from ((i, j, there), (j, i, back))
