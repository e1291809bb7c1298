"""From a request to the arguments of a function, and from what it returns to a result of the protocol."""

from collections.abc import Callable, Mapping, Sequence
from numbers import Integral
from typing import Any

import numpy as np

from cpdagkit.auditing.cases.results import moves_result
from cpdagkit.auditing.subjects.forms import Form, Name, Wire, plain_name, wrong_type
from cpdagkit.auditing.subjects.subject import Flaw
from cpdagkit.reference.graphs.paths import find_directed_cycle
from cpdagkit.spec import PDAG, Explanation, GraphError, Operator
from cpdagkit.spec.findings import directed_cycle
from cpdagkit.spec.json_values import operator_from_json
from cpdagkit.spec.protocol import METHODS

# The methods whose functions may return an iterator.
LISTING = ("moves", "members")


def arguments_of(method: str, params: Mapping[str, Any], form: Form) -> tuple[list[Any], dict[str, Any]]:
    """Required parameters go by position, and optional ones by keyword."""
    required, optional = METHODS[method]
    arguments = [_argument(key, params, form) for key in required]
    return arguments, {key: _argument(key, params, form) for key in optional if key in params}


def _argument(key: str, params: Mapping[str, Any], form: Form) -> Any:
    value = params[key]
    if key in ("graph", "other"):
        return form.write(value)
    called: Callable[[Name], Name] = params["graph"]["vertices"].index if form.numbered else plain_name
    if key == "require":
        return [(called(a), called(b)) for a, b in value]
    if key == "operator":
        return operator_from_json({**value, "vertices": list(map(called, value["vertices"]))})
    return value


def result_of(method: str, value: Any, params: Mapping[str, Any], form: Form) -> dict[str, Any]:
    """Raises `Flaw` for what is not of the right type, and for a graph with a directed cycle."""
    vertices = params["graph"]["vertices"]
    match method:
        case "complete" | "extend" | "orient":
            return _acyclic(form.read(value, vertices))
        case "check" | "equivalent":
            _require(isinstance(value, bool | np.bool_), value, "a bool")
            return {"cpdag" if method == "check" else method: bool(value)}
        case "size":
            _require(isinstance(value, Integral), value, "an integer")
            return {"size": int(value)}
        case "members":
            _require(isinstance(value, list), value, "a list of graphs, or an iterator")
            return {"members": [form.read(graph, vertices) for graph in value], "truncated": False}
        case "moves":
            are_operators = isinstance(value, list) and all(isinstance(item, Operator) for item in value)
            _require(are_operators, value, "a list of cpdagkit's operators")
            return moves_result([_named(operator, vertices, form) for operator in value])
    return _application(value, vertices, form)


def _require(is_right: bool, value: Any, wanted: str) -> None:
    if not is_right:
        raise wrong_type(value, wanted)


def _application(value: Any, vertices: Sequence[Name], form: Form) -> dict[str, Any]:
    if not isinstance(value, Explanation):
        return {"valid": value is not None, "result": None if value is None else form.read(value, vertices)}
    result = None if value.result is None else form.read(value.result, vertices)
    return {
        "valid": value.valid,
        "perfect": value.perfect,
        "conditions": dict(value.conditions),
        "result": result,
    }


def _named(operator: Operator, vertices: Sequence[Name], form: Form) -> Operator:
    def name(vertex: Any) -> Name:
        if not form.numbered:
            return plain_name(vertex)
        _require(vertex in range(len(vertices)), operator, "about the positions of vertices, from 0")
        return vertices[int(vertex)]

    return type(operator)(*map(name, operator.vertices))


def _acyclic(graph: Wire) -> Wire:
    # This runs for every answer, so the reference is asked only to show a cycle that is known to be there.
    arrows = graph["directed"]
    while arrows:
        heads = {head for _, head in arrows}
        inner = [arrow for arrow in arrows if arrow[0] in heads]
        if len(inner) == len(arrows):
            try:
                cycle = find_directed_cycle(PDAG(None, inner))
            except GraphError:
                break
            raise Flaw("directed-cycle", f"in the answer, {directed_cycle(cycle or ()).reason}", graph)
        arrows = inner
    return graph
