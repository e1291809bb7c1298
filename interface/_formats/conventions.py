"""How two mirrored cells of a matrix stand for an edge."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TypeAlias

from cpdagkit._formats.builder import BACKWARD, FORWARD, UNDIRECTED, Builder
from cpdagkit._formats.source import Source, excerpt
from cpdagkit.spec import PDAG, SettingError, Vertex
from cpdagkit.spec.limits import MAX_EDGES
from cpdagkit.spec.names import show

Cells: TypeAlias = Mapping[tuple[int, int], float]
Code: TypeAlias = tuple[float, float]


def _endpoints(at_first: dict[int, str], at_second: dict[int, str]) -> dict[Code, str]:
    return {(i, j): f"{first}-{second}" for i, first in at_first.items() for j, second in at_second.items()}


# (M[a,b], M[b,a]) for a -> b and for a -- b.
CONVENTIONS: dict[str, tuple[tuple[int, int], tuple[int, int]]] = {
    "row-to-column": ((1, 0), (1, 1)),
    "pcalg": ((0, 1), (1, 1)),
    "causal-learn": ((-1, 1), (-1, -1)),
    "endpoint": ((2, 3), (3, 3)),
    "gadjid": ((1, 0), (2, 2)),
}
# Further codes, most of them for edges that a PDAG cannot have, so that the refusal can name the edge.
_OTHER_CODES: dict[str, dict[Code, str]] = {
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


def cells_of(graph: PDAG, convention: str) -> Iterator[tuple[int, int, int]]:
    """Row, column and value of the two cells of each edge."""
    for edges, (there, back) in zip((graph.directed, graph.undirected), CONVENTIONS[convention], strict=True):
        for a, b in edges:
            i, j = graph.position(a), graph.position(b)
            yield from ((i, j, there), (j, i, back))


def graph_of(
    cells: Cells, names: Sequence[Vertex], source: Source, place: Callable[[int], int | None]
) -> PDAG:
    """The graph with these cells that are not zero. `place` tells where a row is in the source."""
    builder = Builder(source)
    for index, name in enumerate(names):
        builder.declare(name, place(index))
    if len(cells) > MAX_EDGES and sum(i < j or (j, i) not in cells for i, j in cells) > MAX_EDGES:
        raise source.too_many_edges(None)
    codes = {
        (i, j): (value, cells.get((j, i), 0))
        for (i, j), value in cells.items()
        if i <= j or (j, i) not in cells
    }
    for (i, j), code in codes.items():
        if i == j:
            raise source.error(place(i), f"{show(names[i])} has a loop: put 0 on the diagonal", [names[i]])
        if not {-1, 0, 1, 2, 3}.issuperset(code):
            problem = f"{_pair(names[i], names[j], code)}, which is no edge in any convention"
            raise source.error(place(i), f"{problem}: if these are weights, turn them into 0 and 1 first")
    convention = source.convention or _identify(codes, names, source, place)
    marks = _marks(convention)
    for (i, j), code in codes.items():
        if code not in marks:
            problem = f"{_pair(names[i], names[j], code)}, which is no edge in the convention {convention}"
            remedy = "correct the cells, or name another with --convention"
            raise source.error(place(i), f"{problem}: {remedy}", [names[i], names[j]])
        builder.join(names[i], marks[code], names[j], place(i))
    return builder.graph(may_be_empty=True)


def _marks(convention: str) -> dict[Code, str]:
    arrow, line = CONVENTIONS[convention]
    return {**_OTHER_CODES.get(convention, {}), arrow: FORWARD, arrow[::-1]: BACKWARD, line: UNDIRECTED}


def _identify(
    codes: Mapping[tuple[int, int], Code],
    names: Sequence[Vertex],
    source: Source,
    place: Callable[[int], int | None],
) -> str:
    values = {value for code in codes.values() for value in code}
    if values & {-1, 3}:
        return "causal-learn" if -1 in values else "endpoint"
    if values >= {0, 2}:
        return "gadjid"
    for (i, j), code in codes.items():
        a, b = show(names[i]), show(names[j])
        if 2 in code:
            readings = "bidirected or has a circle mark in endpoint and causal-learn, where it is no PDAG"
            readings = f"The edge is {readings}" + (f", and {a} -- {b} in gadjid" if code == (2, 2) else "")
        elif 0 in code:
            readings = f"That is {a} -> {b} with --convention row-to-column (networkx, bnlearn), "
            readings += f"and {b} -> {a} with --convention pcalg"
        else:
            continue
        problem = f"the matrix does not tell its convention: {_pair(names[i], names[j], code)}"
        raise source.error(
            place(i), f"{problem}. {readings}. Name one with --convention", [names[i], names[j]]
        )
    return DEFAULT


def _pair(a: Vertex, b: Vertex, code: Code) -> str:
    return f"M[{show(a)},{show(b)}] = {code[0]:g} and M[{show(b)},{show(a)}] = {code[1]:g}"
