"""A question with its right answer, and a case: a question under the names that go on the wire."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from cpdagkit.auditing.cases.facts import Facts
from cpdagkit.auditing.cases.independences import class_with
from cpdagkit.auditing.cases.methods import ASKING
from cpdagkit.auditing.cases.wire import Wire, relabelled, relabelled_graph
from cpdagkit.spec import PDAG, GraphError, Vertex
from cpdagkit.spec.protocol import parameter_from_json


@dataclass(frozen=True, eq=False)
class Question:
    """`arguments` are the method's parameters besides the graph, with `other` as its `Facts`."""

    method: str
    facts: Facts
    arguments: Mapping[str, Any]

    @property
    def other(self) -> Facts | None:
        return self.arguments.get("other")

    @property
    def graphs(self) -> list[Facts]:
        return [self.facts] if self.other is None else [self.facts, self.other]

    @cached_property
    def answer(self) -> Any:
        """The right answer, or None if the input is invalid. For `extend`, it is one of several."""
        asking = ASKING[self.method]
        try:
            return asking.solve(self.facts, **self.arguments) if all(map(asking.takes, self.graphs)) else None
        except GraphError:
            return None

    @cached_property
    def valid(self) -> bool:
        """Whether there is an answer. For most questions that is much cheaper to tell than the answer."""
        asking = ASKING[self.method]
        return self.answer is not None if self.arguments or asking.lists else asking.takes(self.facts)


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

    @property
    def wire(self) -> Wire:
        return Wire(self.params, self.names)


def questions_about(method: str, facts: Facts) -> list[Question]:
    """They are kept with the facts, so that the passes over valid and invalid input share their answers."""
    return facts.ask(_questions, facts, method)


def _questions(_: PDAG, facts: Facts, method: str) -> list[Question]:
    return [Question(method, facts, arguments) for arguments in ASKING[method].variants(facts)]


def labelled(question: Question, labels: tuple[int, ...]) -> Case:
    """The case in which vertex i of 0 to p − 1 is called labels[i], with everything listed in order."""
    graph = relabelled_graph(question.facts.graph, labels)
    # A learner is not shown the graph, which is the answer.
    params: dict[str, Any] = (
        {"vertices": graph["vertices"]} if question.method == "learn" else {"graph": graph}
    )
    for key, value in question.arguments.items():
        params[key] = relabelled(key, value, labels)
    return Case(question, params, {label: i for i, label in enumerate(labels)})


def literal(method: str, params: dict[str, Any]) -> Case:
    """The case whose answer the reference finds for exactly these parameters, names and all."""
    arguments = {key: parameter_from_json(method, key, value) for key, value in params.items()}
    if method == "learn":
        graph = class_with(arguments.pop("vertices"), arguments["independences"])
    else:
        graph = arguments.pop("graph")
    if "other" in arguments:
        arguments["other"] = Facts(arguments["other"])
    return Case(Question(method, Facts(graph), arguments), params, {name: name for name in graph.vertices})
