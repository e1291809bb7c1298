"""The JSON answers of the chapter on operators."""

from collections import Counter
from collections.abc import Sequence

from cpdagkit._answers.values import Answer, Collect
from cpdagkit.spec import OPERATOR_TYPES, PDAG, Engine, Operator
from cpdagkit.spec.json_values import ges_operator_to_json, graph_to_json, operator_to_json
from cpdagkit.spec.operators import GES_TYPES, GESOperator


def count_moves(engine: Engine, graph: PDAG, max_edges: int | None = None) -> Answer:
    by_type = engine.count_moves_by_type(graph, max_edges)
    return {"count": sum(by_type.values()), "by_type": by_type}


def moves(engine: Engine, graph: PDAG, max_edges: int | None = None, collect: Collect = list) -> Answer:
    operators = engine.moves(graph, max_edges)
    return {**tally(operators), "operators": collect(map(operator_to_json, operators))}


def tally(operators: Sequence[Operator], types: Sequence[type[Operator]] = OPERATOR_TYPES) -> Answer:
    counts = Counter(map(type, operators))
    return {"count": len(operators), "by_type": {kind.__name__: counts[kind] for kind in types}}


def apply(engine: Engine, graph: PDAG, operator: Operator, max_edges: int | None = None) -> Answer:
    verdict = engine.explain(graph, operator, max_edges)
    return {
        "valid": verdict.valid,
        "perfect": verdict.perfect,
        "conditions": dict(verdict.conditions),
        "result": None if verdict.result is None else graph_to_json(verdict.result),
    }


def ges_moves(engine: Engine, graph: PDAG, collect: Collect = list) -> Answer:
    operators = engine.ges_moves(graph)
    return {**tally(operators, GES_TYPES), "operators": collect(map(ges_operator_to_json, operators))}


def ges_apply(engine: Engine, graph: PDAG, operator: GESOperator) -> Answer:
    verdict = engine.ges_explain(graph, operator)
    return {
        "valid": verdict.valid,
        "conditions": dict(verdict.conditions),
        "result": None if verdict.result is None else graph_to_json(verdict.result),
    }
