"""The right answer to a case, as the JSON that a program would send."""

from collections import Counter
from typing import Any

from cpdagkit.auditing.cases.questions import Case
from cpdagkit.spec import OPERATOR_TYPES, PDAG, Operator
from cpdagkit.spec.json_values import graph_to_json, operator_to_json


def expected_result(case: Case) -> dict[str, Any]:
    """Only for valid input. Reasons and witnesses are left out, since any will do."""
    question, answer = case.question, case.question.answer
    match question.method:
        case "check":
            return {"cpdag": answer}
        case "equivalent":
            return {"equivalent": answer}
        case "size":
            return {"size": answer, "size_text": str(answer)}
        case "members":
            listed = [named_graph(case, dag) for dag in answer[: question.limit]]
            return {"members": listed, "truncated": len(listed) < len(answer)}
        case "moves":
            return moves_result(_named_operators(case, answer))
        case "apply":
            result = None if answer.result is None else named_graph(case, answer.result)
            conditions = dict(answer.conditions)
            return {
                "valid": answer.valid,
                "perfect": answer.perfect,
                "conditions": conditions,
                "result": result,
            }
    return named_graph(case, answer)


def moves_result(operators: list[Operator]) -> dict[str, Any]:
    counts = Counter(map(type, operators))
    by_type = {kind.__name__: counts[kind] for kind in OPERATOR_TYPES}
    return {"count": len(operators), "by_type": by_type, "operators": list(map(operator_to_json, operators))}


def named_graph(case: Case, graph: PDAG) -> dict[str, Any]:
    """A graph on the question's vertices, under the case's names and in their order."""
    names = case.names
    edges = ([(names[a], names[b]) for a, b in kind] for kind in (graph.directed, graph.undirected))
    return graph_to_json(PDAG(case.params["graph"]["vertices"], *edges))


def _named_operators(case: Case, operators: list[Operator]) -> list[Operator]:
    names, order = case.names, case.params["graph"]["vertices"]

    def rank(operator: Operator) -> tuple[int, list[int]]:
        return OPERATOR_TYPES.index(type(operator)), [order.index(v) for v in operator.vertices]

    named = []
    for operator in operators:
        vertices = [names[v] for v in operator.vertices]
        forwards, backwards = type(operator)(*vertices), type(operator)(*reversed(vertices))
        named.append(min(forwards, backwards, key=rank) if forwards == backwards else forwards)
    return sorted(named, key=rank)
