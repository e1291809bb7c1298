"""A question with its right answer, and a case: a question under the names that go on the wire."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from cpdagkit import reference
from cpdagkit.auditing.cases.facts import Facts
from cpdagkit.spec import PDAG, Edge, GraphError, Operator, Vertex
from cpdagkit.spec.json_values import edges_from_json, graph_from_json, operator_from_json


@dataclass(frozen=True, eq=False)
class Question:
    method: str
    facts: Facts
    other: Facts | None = None
    require: tuple[Edge, ...] | None = None
    operator: Operator | None = None
    max_edges: int | None = None
    limit: int | None = None

    @cached_property
    def answer(self) -> Any:
        """The right answer, or None if the input is invalid. For `extend`, it is one of several."""
        try:
            return self._solve()
        except GraphError:
            return None

    @cached_property
    def valid(self) -> bool:
        """Whether there is an answer. For most questions that is much cheaper to tell than the answer."""
        if self.method in ("complete", "extend", "orient") and not self.require:
            return self.facts.extension is not None
        return self.answer is not None

    def _solve(self) -> Any:
        facts, graph = self.facts, self.facts.graph
        if self.method == "check":
            return facts.is_cpdag
        if facts.extension is None or (self.other is not None and self.other.extension is None):
            return None
        if self.method == "complete":
            return facts.cpdag
        if self.method == "extend":
            return facts.extension
        if self.method == "orient":
            return reference.orient(graph, self.require) if self.require else facts.orientation
        if self.other is not None:
            return facts.cpdag == self.other.cpdag
        if not facts.is_cpdag:
            return None
        if self.operator is not None:
            return facts.explain(self.operator, self.max_edges)
        if self.method == "moves":
            operators = reference.candidates(graph, self.max_edges)
            return [op for op in operators if facts.explain(op, self.max_edges).perfect]
        if facts.members is None:
            raise TooLarge
        return len(facts.members) if self.method == "size" else facts.members


class TooLarge(Exception):
    """The class has too many members to list, so the question is not asked."""


class Case(NamedTuple):
    """`vertex` leads from the names in `params` back to the vertices of the question."""

    question: Question
    params: dict[str, Any]
    vertex: Mapping[Any, Vertex]

    @property
    def id(self) -> str:
        """Depends on the request alone, so it survives any change to the list of cases."""
        text = json.dumps([self.question.method, self.params], sort_keys=True, separators=(",", ":"))
        return f"{self.question.method}-{hashlib.sha256(text.encode()).hexdigest()[:12]}"

    @property
    def names(self) -> dict[Vertex, Any]:
        return {vertex: name for name, vertex in self.vertex.items()}


def labelled(question: Question, labels: tuple[int, ...]) -> Case:
    """The case in which vertex i of 0 to p − 1 is called labels[i], with everything listed in order."""
    params: dict[str, Any] = {"graph": _graph(question.facts.graph, labels)}
    if question.other is not None:
        params["other"] = _graph(question.other.graph, labels)
    if question.require is not None:
        params["require"] = _arrows(question.require, labels)
    if question.operator is not None:
        params["operator"] = named_operator(question.operator, dict(enumerate(labels)))
    if question.max_edges is not None:
        params["max_edges"] = question.max_edges
    if question.limit is not None:
        params["limit"] = question.limit
    return Case(question, params, {label: i for i, label in enumerate(labels)})


def literal(method: str, params: dict[str, Any]) -> Case:
    """The case whose answer the reference finds for exactly these parameters, names and all."""
    graph = graph_from_json(params["graph"])
    question = Question(
        method,
        Facts(graph),
        Facts(graph_from_json(params["other"])) if "other" in params else None,
        tuple(edges_from_json("require", params["require"])) if "require" in params else None,
        operator_from_json(params["operator"]) if "operator" in params else None,
        params.get("max_edges"),
        params.get("limit"),
    )
    return Case(question, params, {name: name for name in graph.vertices})


def named_operator(operator: Operator, names: Mapping[Any, Any]) -> dict[str, Any]:
    return {"type": type(operator).__name__, "vertices": [names[v] for v in operator.vertices]}


def _graph(graph: PDAG, labels: tuple[int, ...]) -> dict[str, Any]:
    return {
        "vertices": sorted(labels),
        "directed": _arrows(graph.directed, labels),
        "undirected": sorted(map(sorted, _arrows(graph.undirected, labels))),
    }


def _arrows(edges: Iterable[Any], labels: tuple[int, ...]) -> list[list[int]]:
    return sorted([[labels[a], labels[b]] for a, b in edges])
