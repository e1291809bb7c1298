"""From a request to the arguments of a function, and from what it returns to a result of the protocol."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from copy import deepcopy
from numbers import Integral, Real
from typing import Any

import numpy as np

from cpdagkit.auditing.cases.answers import write_comparison
from cpdagkit.auditing.cases.facts import MOST_MEMBERS, arrows_after_cycles
from cpdagkit.auditing.cases.wire import Wire, operator_list, renamed
from cpdagkit.auditing.learning import Problem
from cpdagkit.auditing.subjects.forms import Form, JsonGraph, Name, plain_name, wrong_type
from cpdagkit.auditing.subjects.subject import Flaw
from cpdagkit.reference.graphs.paths import find_directed_cycle
from cpdagkit.spec import (
    GES_TYPES,
    OPERATOR_TYPES,
    PDAG,
    Comparison,
    Explanation,
    GESExplanation,
    GESOperator,
    GraphError,
    Operator,
)
from cpdagkit.spec.findings import directed_cycle
from cpdagkit.spec.protocol import METHODS, parameter_from_json

# The methods whose functions may return an iterator, and how much of it is read: more than any right answer.
LISTING = {**dict.fromkeys(("moves", "members", "extensions"), 2 * MOST_MEMBERS), "ges_moves": 20_000}


def arguments_of(method: str, params: Mapping[str, Any], form: Form) -> tuple[list[Any], dict[str, Any]]:
    """Required parameters go by position, and optional ones by keyword."""
    if method == "learn":
        return [Problem.from_params(params)], {}
    required, optional = METHODS[method]
    arguments = [_argument(method, key, params, form) for key in required]
    options = {key: _argument(method, key, params, form) for key in optional if key in params}
    # Code for d-separation calls its set all sorts of names, and seldom gives it a default.
    if method == "separated":
        arguments.append(form.vertex_set(options.pop("given", ())))
    return arguments, options


def _argument(method: str, key: str, params: Mapping[str, Any], form: Form) -> Any:
    if key in ("graph", "other"):
        return form.write(params[key])
    # The function may change what it is given, and only the tiers would still be the case's own lists.
    value = deepcopy(params[key]) if key == "tiers" else params[key]
    if form.numbered:
        value = renamed(key, value, {name: i for i, name in enumerate(params["graph"]["vertices"])})
    return parameter_from_json(method, key, value)


def result_of(method: str, value: Any, params: Mapping[str, Any], form: Form) -> dict[str, Any]:
    """Raises `Flaw` for what is not of the right type, and for a graph with a directed cycle."""
    vertices = params.get("graph", params)["vertices"]
    match method:
        case "complete" | "extend" | "orient" | "learn":
            return _acyclic(form.read(value, vertices))
        case "check" | "equivalent" | "separated":
            _require(isinstance(value, bool | np.bool_), value, "a bool")
            return {"cpdag" if method == "check" else method: bool(value)}
        case "size" | "count_extensions":
            _require(isinstance(value, Integral), value, "an integer")
            return {"size" if method == "size" else "count": int(value)}
        case "members" | "extensions":
            _require(isinstance(value, list), value, "a list of graphs, or an iterator")
            return {method: [form.read(graph, vertices) for graph in value], "truncated": False}
        case "moves" | "ges_moves":
            types = OPERATOR_TYPES if method == "moves" else GES_TYPES
            are_operators = isinstance(value, list) and all(isinstance(item, types) for item in value)
            _require(are_operators, value, f"a list of {', '.join(kind.__name__ for kind in types)}")
            return operator_list([_named(operator, vertices, form) for operator in value], types)
        case "compare":
            return _comparison(value, params, form)
    return _application(value, vertices, form)


def _require(is_right: bool, value: Any, wanted: str) -> None:
    if not is_right:
        raise wrong_type(value, wanted)


def _comparison(value: Any, params: Mapping[str, Any], form: Form) -> dict[str, Any]:
    if not isinstance(value, Comparison):
        # A sum over a matrix is often a float.
        _require(isinstance(value, Real) and not isinstance(value, bool), value, "a number, or a Comparison")
        return {"shd": int(value) if isinstance(value, Integral) else float(value)}
    vertices = params["graph"]["vertices"]
    names = {position if form.numbered else name: name for position, name in enumerate(vertices)}
    try:
        return write_comparison(value, Wire(params, names))
    except (KeyError, TypeError, ValueError, AttributeError):
        raise wrong_type(value, "about pairs of the vertices given") from None


def _application(value: Any, vertices: Sequence[Name], form: Form) -> dict[str, Any]:
    verdict: dict[str, Any] = {"valid": value is not None}
    if isinstance(value, Explanation | GESExplanation):
        verdict = {"valid": value.valid, "conditions": dict(value.conditions)}
        verdict |= {"perfect": value.perfect} if isinstance(value, Explanation) else {}
        value = value.result
    return {**verdict, "result": None if value is None else form.read(value, vertices)}


def _named(operator: Operator, vertices: Sequence[Name], form: Form) -> Operator:
    def name(vertex: Any) -> Name:
        if not form.numbered:
            return plain_name(vertex)
        _require(vertex in range(len(vertices)), operator, "about the positions of vertices, from 0")
        return vertices[int(vertex)]

    if isinstance(operator, GESOperator):
        x, y = map(name, operator.vertices)
        return type(operator)(x, y, map(name, operator.set))
    return type(operator)(*map(name, operator.vertices))


def _acyclic(graph: JsonGraph) -> JsonGraph:
    # This runs for every answer, so the reference is asked only to show a cycle that is known to be there.
    if arrows := arrows_after_cycles(graph["directed"]):
        # A loop or a double edge makes no PDAG, and the judge reports it.
        with suppress(GraphError):
            cycle = find_directed_cycle(PDAG(None, arrows))
            raise Flaw("directed-cycle", f"in the answer, {directed_cycle(cycle or ()).reason}", graph)
    return graph
