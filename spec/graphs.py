"""The immutable partially directed graph."""

from array import array
from collections.abc import Callable, Hashable, Iterable
from functools import cached_property
from itertools import chain
from typing import Any, ClassVar, NoReturn, TypeAlias

from cpdagkit.spec.errors import GraphError
from cpdagkit.spec.limits import MAX_EDGES, MAX_VERTICES, require_within
from cpdagkit.spec.names import show
from cpdagkit.spec.rules import implements

Vertex: TypeAlias = Hashable
Edge: TypeAlias = tuple[Vertex, Vertex]


@implements("pdag")
class PDAG:
    """A simple graph in which each edge is either an arrow or undirected.

    Directed cycles are allowed, since operators can make them. Vertices keep the order given, or that
    of first mention, and edges are listed by the position of their vertices. Equality ignores order.

    >>> graph = PDAG("abc", directed=[("a", "b")], undirected=[("c", "b")])
    >>> graph.undirected, graph.parents("b")
    ((('b', 'c'),), frozenset({'a'}))
    """

    _vertices: tuple[Vertex, ...]
    _position: dict[Vertex, int]
    # Sorted pairs of positions as C ints, so that compiled code reads and writes them without copying.
    _arrows: bytes
    _lines: bytes
    # Set by the interface, which can draw, and which this layer may not import.
    _picture: ClassVar[Callable[["PDAG"], str | None] | None] = None

    def __init__(
        self,
        vertices: Iterable[Vertex] | None = None,
        directed: Iterable[Iterable[Vertex]] = (),
        undirected: Iterable[Iterable[Vertex]] = (),
    ) -> None:
        arrows, lines = as_edges(directed), as_edges(undirected)
        if vertices is None:
            vertices = dict.fromkeys(chain.from_iterable(arrows + lines))
        position = _positions(vertices)
        packed = _packed(position, arrows, lines)
        vars(self).update(_vertices=tuple(position), _position=position, _arrows=packed[0], _lines=packed[1])

    @property
    def vertices(self) -> tuple[Vertex, ...]:
        return self._vertices

    @cached_property
    def directed(self) -> tuple[Edge, ...]:
        """The arrows, as (tail, head)."""
        return self._named(self._arrows)

    @cached_property
    def undirected(self) -> tuple[Edge, ...]:
        """The undirected edges, each with its earlier vertex first."""
        return self._named(self._lines)

    @property
    def edge_count(self) -> int:
        return (len(self._arrows) + len(self._lines)) // 8

    def position(self, vertex: Vertex) -> int:
        """The index of a vertex in `vertices`."""
        try:
            return self._position[vertex]
        except (KeyError, TypeError):
            raise GraphError(f"the graph has no vertex {show(vertex)}", [vertex]) from None

    def parents(self, vertex: Vertex) -> frozenset[Vertex]:
        """Π(vertex): the tails of the arrows into it."""
        return self._parents[self.position(vertex)]

    def children(self, vertex: Vertex) -> frozenset[Vertex]:
        return self._children[self.position(vertex)]

    def neighbours(self, vertex: Vertex) -> frozenset[Vertex]:
        """N(vertex): those joined to it by an undirected edge."""
        return self._neighbours[self.position(vertex)]

    def adjacent(self, a: Vertex, b: Vertex) -> bool:
        """Whether an edge of either kind joins a and b."""
        self.position(b)
        return b in self.parents(a) or b in self.children(a) or b in self.neighbours(a)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, PDAG):
            return NotImplemented
        if self._vertices == other._vertices:
            return self._arrows == other._arrows and self._lines == other._lines
        return self._as_sets() == other._as_sets()

    def __hash__(self) -> int:
        return self._hash

    def __repr__(self) -> str:
        vertices, directed, undirected = list(self.vertices), list(self.directed), list(self.undirected)
        return f"PDAG({vertices=}, {directed=}, {undirected=})"

    def _repr_svg_(self) -> str | None:
        """What a notebook shows. With None, it shows the repr."""
        return PDAG._picture(self) if PDAG._picture else None

    def __reduce__(self) -> tuple[Any, ...]:
        return PDAG, (self.vertices, self.directed, self.undirected)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("a PDAG is immutable")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError("a PDAG is immutable")

    @cached_property
    def _hash(self) -> int:
        return hash(self._as_sets())

    @cached_property
    def _parents(self) -> list[frozenset[Vertex]]:
        return self._grouped((head, tail) for tail, head in self.directed)

    @cached_property
    def _children(self) -> list[frozenset[Vertex]]:
        return self._grouped(self.directed)

    @cached_property
    def _neighbours(self) -> list[frozenset[Vertex]]:
        return self._grouped(chain(self.undirected, ((b, a) for a, b in self.undirected)))

    def _grouped(self, pairs: Iterable[Edge]) -> list[frozenset[Vertex]]:
        groups: list[list[Vertex]] = [[] for _ in self._vertices]
        for a, b in pairs:
            groups[self._position[a]].append(b)
        return [frozenset(group) for group in groups]

    def _named(self, packed: bytes) -> tuple[Edge, ...]:
        names = map(self._vertices.__getitem__, memoryview(packed).cast("i"))
        return tuple(zip(names, names, strict=True))

    def _as_sets(self) -> tuple[frozenset[Any], ...]:
        return frozenset(self._vertices), frozenset(self.directed), frozenset(map(frozenset, self.undirected))


def require_graph(graph: object) -> PDAG:
    if not isinstance(graph, PDAG):
        raise GraphError(
            f"expected a PDAG, not {type(graph).__name__}: make one with PDAG, parse, read or from_networkx"
        )
    return graph


def packed_edges(graph: PDAG) -> tuple[bytes, bytes]:
    """The arrows and the undirected edges, as sorted pairs of positions in C ints."""
    return graph._arrows, graph._lines


def with_packed_edges(graph: PDAG, arrows: bytes, lines: bytes) -> PDAG:
    """The same vertices with other edges, which must be as `packed_edges` would give them."""
    made = object.__new__(PDAG)
    vars(made).update(_vertices=graph._vertices, _position=graph._position, _arrows=arrows, _lines=lines)
    return made


def as_edges(edges: Iterable[Iterable[Vertex]]) -> list[Edge]:
    """A caller's edges as a list of pairs."""
    if isinstance(edges, str) or not isinstance(edges, Iterable):
        raise GraphError(f"edges must be a list of pairs of vertices, not {edges!r}")
    pairs = []
    for edge in edges:
        try:
            # A two-letter string would otherwise pass as a pair.
            a, b = () if isinstance(edge, str) else edge
            hash((a, b))
        except (TypeError, ValueError):
            raise GraphError(f"an edge must be a pair of hashable vertices, not {edge!r}") from None
        pairs.append((a, b))
    return pairs


def _positions(vertices: Iterable[Vertex]) -> dict[Vertex, int]:
    if not isinstance(vertices, Iterable):
        raise GraphError(f"vertices must be a list of names, such as range(5), not {vertices!r}")
    position: dict[Vertex, int] = {}
    for index, vertex in enumerate(vertices):
        try:
            first = position.setdefault(vertex, index)
        except TypeError:
            raise GraphError(f"a vertex must be hashable, and {vertex!r} is not") from None
        if first != index:
            raise GraphError(f"the vertex {show(vertex)} is listed twice", [vertex])
        if index == MAX_VERTICES:
            require_within("vertices", index + 1, MAX_VERTICES)
    return position


def _packed(position: dict[Vertex, int], arrows: list[Edge], lines: list[Edge]) -> tuple[bytes, bytes]:
    try:
        arrow_set = {(position[a], position[b]) for a, b in arrows}
        line_set = {(i, j) if (i := position[a]) < (j := position[b]) else (j, i) for a, b in lines}
    except KeyError as error:
        unknown = error.args[0]
        raise GraphError(
            f"an edge names {show(unknown)}, which is not among the vertices", [unknown]
        ) from None
    require_within("edges", len(arrow_set) + len(line_set), MAX_EDGES)
    for a, b in arrows + lines:
        if position[a] == position[b]:
            raise GraphError(f"{show(a)} has an edge to itself, and a PDAG has no loops", [a])
    for a, b in arrows:
        i, j = position[a], position[b]
        if (j, i) in arrow_set or (i, j) in line_set or (j, i) in line_set:
            raise GraphError(f"{show(a)} and {show(b)} are joined by two different edges: keep one", [a, b])
    return (
        array("i", chain.from_iterable(sorted(arrow_set))).tobytes(),
        array("i", chain.from_iterable(sorted(line_set))).tobytes(),
    )
