"""Graphs and operators as JSON values."""

from collections.abc import Container
from typing import Any

from cpdagkit.spec.errors import FormatError, OperatorError
from cpdagkit.spec.graphs import PDAG
from cpdagkit.spec.operators import GES_TYPES, OPERATOR_TYPES, GESOperator, Operator

_GRAPH_KEYS = ("vertices", "directed", "undirected")
_TYPES = {kind.__name__: kind for kind in OPERATOR_TYPES}
_GES_TYPES = {kind.__name__: kind for kind in GES_TYPES}


def graph_to_json(graph: PDAG) -> dict[str, Any]:
    return {
        "vertices": list(graph.vertices),
        "directed": [list(edge) for edge in graph.directed],
        "undirected": [list(edge) for edge in graph.undirected],
    }


def graph_from_json(value: object) -> PDAG:
    """Any key may be left out, but an unknown one is refused: it may be a misspelt list of edges."""
    if not isinstance(value, dict) or not value:
        raise FormatError('a graph is an object with the keys "vertices", "directed" and "undirected"')
    for key in value:
        if key not in _GRAPH_KEYS:
            raise FormatError(f'a graph has "vertices", "directed" and "undirected", but no key {key!r:.60}')
    return PDAG(
        _names("vertices", value["vertices"]) if "vertices" in value else None,
        edges_from_json("directed", value.get("directed", [])),
        edges_from_json("undirected", value.get("undirected", [])),
    )


def edges_from_json(key: str, value: object) -> list[tuple[str | int, str | int]]:
    if not isinstance(value, list):
        raise FormatError(f'"{key}" must be a list of pairs of names, not {value!r:.60}')
    for edge in value:
        if len(_names(key, edge)) != 2:
            raise FormatError(f'each edge in "{key}" must be a pair of names, not {edge!r:.60}')
    return [(a, b) for a, b in value]


def operator_to_json(operator: Operator) -> dict[str, Any]:
    return {"type": type(operator).__name__, "vertices": list(operator.vertices)}


def operator_from_json(value: object) -> Operator:
    _refuse_other_family(value, _GES_TYPES, "a GES operator: use ges_apply")
    if not isinstance(value, dict) or set(value) != {"type", "vertices"}:
        raise OperatorError('an operator is an object with the keys "type" and "vertices"')
    if not isinstance(value["type"], str) or value["type"] not in _TYPES:
        raise OperatorError(f"unknown operator type {value['type']!r:.60}: use one of {', '.join(_TYPES)}")
    return _TYPES[value["type"]](*_names("vertices", value["vertices"]))


def ges_operator_to_json(operator: GESOperator) -> dict[str, Any]:
    return {**operator_to_json(operator), "set": list(operator.set)}


def ges_operator_from_json(value: object) -> GESOperator:
    """An empty set may be left out."""
    _refuse_other_family(value, _TYPES, "not a GES operator: use apply")
    if not isinstance(value, dict) or set(value) - {"set"} != {"type", "vertices"}:
        raise OperatorError('a GES operator is an object with the keys "type", "vertices" and "set"')
    kind = value["type"]
    if not isinstance(kind, str) or kind not in _GES_TYPES:
        raise OperatorError(f"unknown GES operator type {kind!r:.60}: use one of {', '.join(_GES_TYPES)}")
    ends = _names("vertices", value["vertices"])
    if len(ends) != 2:
        raise OperatorError(f"{kind} takes 2 different vertices, and was given {len(ends)}")
    return _GES_TYPES[kind](ends[0], ends[1], _names("set", value.get("set", [])))


def _refuse_other_family(value: object, types: Container[str], verdict: str) -> None:
    kind = value.get("type") if isinstance(value, dict) else None
    if isinstance(kind, str) and kind in types:
        raise OperatorError(f"{kind} is {verdict}")


def _names(key: str, value: object) -> list[str | int]:
    if not isinstance(value, list):
        raise FormatError(f'expected a list of names in "{key}", not {value!r:.60}')
    for name in value:
        if type(name) not in (str, int):
            raise FormatError(f'a name in "{key}" must be a string or an integer, not {name!r:.60}')
    return value
