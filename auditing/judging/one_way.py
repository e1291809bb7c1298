"""Moves that the subject offers in one direction only. They ruin a chain that relies on reversibility.

The true moves are reversible, so a one-way move can only lie where an answer was wrong. From each such
place, the subject is asked for the way back.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from cpdagkit.auditing.cases.questions import Case, Question
from cpdagkit.auditing.cases.wire import renamed
from cpdagkit.auditing.judging import shapes
from cpdagkit.auditing.subjects.subject import GaveUp, Reply, Subject
from cpdagkit.spec import PDAG, GraphError, Operator
from cpdagkit.spec.json_values import graph_from_json, operator_to_json
from cpdagkit.spec.rules import implements

_MOST = 50_000


class _Step(NamedTuple):
    """The subject does or does not offer `operator`, which leads from the graph of `case` to `result`."""

    case: Case
    operator: Operator
    result: PDAG
    offered: bool


@dataclass
class OneWayMoves:
    _steps: list[_Step] = field(default_factory=list)

    def note(self, case: Case, reply: Reply) -> None:
        """Take note of a wrong answer."""
        if reply.kind == "result" and "max_edges" not in case.params and len(self._steps) < _MOST:
            with suppress(shapes.Malformed, GraphError):
                self._steps.extend(_disputed(case, reply.value))

    @implements("reversible")
    def find(self, subject: Subject) -> list[dict[str, Any]]:
        """Each one-way move with its graph and its result, smallest first."""
        found: dict[tuple[PDAG, str], dict[str, Any]] = {}
        with suppress(GaveUp):
            replies = subject.ask(map(_way_back, self._steps))
            for (back, reply), step in zip(replies, self._steps, strict=True):
                with suppress(shapes.Malformed, GraphError):
                    if reply.kind == "result" and _offers(back, step, reply.value) != step.offered:
                        move = _move(step)
                        found.setdefault((graph_from_json(move["graph"]), str(move["operator"])), move)
        return [
            found[key] for key in sorted(found, key=lambda key: (len(key[0].vertices), key[0].edge_count))
        ]


def _disputed(case: Case, value: Any) -> Iterator[_Step]:
    question = case.question
    if (applied := question.arguments.get("operator")) is not None:
        offered = shapes.field(value, "perfect", bool)
        result = question.answer.result
        if offered:
            shape = shapes.read_shape(value.get("result"), case.vertex)
            result = PDAG(question.facts.graph.vertices, shape.arrows, shape.lines)
        if offered or question.answer.perfect:
            yield _Step(case, applied, result, offered)
        return
    listed = shapes.read_operators(shapes.field(value, "operators", list), case.vertex)
    for operator in sorted(listed ^ set(question.answer), key=str):
        with suppress(GraphError):
            if (result := question.facts.explain(operator).result) is not None:
                yield _Step(case, operator, result, operator in listed)


def _way_back(step: _Step) -> Case:
    case, opposite = step.case, step.operator.opposite()
    facts, params = case.question.facts.related(step.result), {"graph": case.wire.graph(step.result)}
    if case.question.method == "moves":
        return Case(Question("moves", facts, {}), params, case.vertex)
    params["operator"] = renamed("operator", operator_to_json(opposite), case.names)
    return Case(Question("apply", facts, {"operator": opposite}), params, case.vertex)


def _offers(back: Case, step: _Step, value: Any) -> bool:
    start, opposite = step.case.question.facts.graph, step.operator.opposite()
    if back.question.method == "apply":
        if not shapes.field(value, "perfect", bool):
            return False
        return shapes.read_shape(value.get("result"), back.vertex) == shapes.shape_of(start)
    listed = shapes.read_operators(shapes.field(value, "operators", list), back.vertex)
    return opposite in listed and back.question.facts.explain(opposite).result == start


def _move(step: _Step) -> dict[str, Any]:
    ends = [step.case.question.facts.graph, step.result]
    start, end = ends if step.offered else ends[::-1]
    operator = step.operator if step.offered else step.operator.opposite()
    return {
        "graph": step.case.wire.graph(start),
        "operator": renamed("operator", operator_to_json(operator), step.case.names),
        "result": step.case.wire.graph(end),
    }
