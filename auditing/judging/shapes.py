"""Answers as sets, in the vertices of the question. Anything at all may come back, so nothing is trusted."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

from cpdagkit.spec import OPERATOR_TYPES, PDAG, Edge, Operator, Vertex
from cpdagkit.spec.operators import GES_TYPES

Omits: TypeAlias = frozenset[str]

_GRAPH_KEYS = frozenset(("vertices", "directed", "undirected"))
_TYPES = {kind.__name__: kind for kind in OPERATOR_TYPES}
_GES_TYPES = {kind.__name__: kind for kind in GES_TYPES}


class Malformed(Exception):
    """The answer does not have the form that the protocol gives it."""


class Reason(NamedTuple):
    """How an answer is wrong, and the rule that it breaks if that is not the method's own."""

    text: str
    rule: str | None = None


class Shape(NamedTuple):
    """Unlike a PDAG, it can hold loops and double edges. `lines` has each undirected edge both ways."""

    vertices: frozenset[Vertex]
    arrows: frozenset[Edge]
    lines: frozenset[Edge]

    @property
    def skeleton(self) -> frozenset[Edge]:
        return self.arrows | self.lines | {(b, a) for a, b in self.arrows}


@lru_cache(maxsize=4096)
def shape_of(graph: PDAG) -> Shape:
    lines = frozenset(graph.undirected) | {(b, a) for a, b in graph.undirected}
    return Shape(frozenset(graph.vertices), frozenset(graph.directed), lines)


def read_shape(value: Any, vertex: Mapping[Any, Vertex]) -> Shape:
    if not isinstance(value, dict) or not value or not value.keys() <= _GRAPH_KEYS:
        raise Malformed('a graph is an object with the keys "vertices", "directed" and "undirected"')
    if not all(type(part) is list for part in value.values()):
        raise Malformed('"vertices", "directed" and "undirected" must be lists')
    try:
        arrows = frozenset([(vertex[a], vertex[b]) for a, b in value.get("directed", ())])
        lines = [(vertex[a], vertex[b]) for a, b in value.get("undirected", ())]
        if "vertices" in value:
            vertices = frozenset(map(vertex.__getitem__, value["vertices"]))
        else:
            vertices = frozenset(end for edge in [*arrows, *lines] for end in edge)
    except KeyError as error:
        raise Malformed(
            f"{error.args[0]!r:.60} is not among the names given, which must come back as given"
        ) from None
    except (TypeError, ValueError):
        raise Malformed("a vertex must be a name, and an edge a pair of names") from None
    return Shape(vertices, arrows, frozenset(lines + [(b, a) for a, b in lines]))


def read_operators(value: Any, vertex: Mapping[Any, Vertex]) -> set[Operator]:
    try:
        return {_TYPES[item["type"]](*map(vertex.__getitem__, item["vertices"])) for item in value}
    except (KeyError, TypeError, ValueError):
        raise Malformed('each operator needs a "type", and "vertices" from among the names given') from None


def read_ges_operators(value: Any, vertex: Mapping[Any, Vertex]) -> set[Operator]:
    def read(item: Any) -> Operator:
        x, y = read_names(item["vertices"], vertex)
        return _GES_TYPES[item["type"]](x, y, read_names(item.get("set", []), vertex))

    try:
        return set(map(read, value))
    except (KeyError, TypeError, ValueError):
        raise Malformed('each operator needs a "type", two "vertices", and a "set" of others') from None


def read_names(value: Any, vertex: Mapping[Any, Vertex]) -> tuple[Vertex, ...]:
    if type(value) is not list or not all(
        type(name) in (str, int, float) and name in vertex for name in value
    ):
        raise Malformed(f"{value!r:.60} is not a list of the names given")
    return tuple(vertex[name] for name in value)


def field(value: Any, key: str, *kinds: type) -> Any:
    """A key of an answer, which must have one of the JSON types given."""
    if not isinstance(value, dict) or key not in value:
        raise Malformed(f'the answer must be an object with the key "{key}"')
    if type(value[key]) not in kinds:
        raise Malformed(f'"{key}" cannot be {value[key]!r:.60}')
    return value[key]
