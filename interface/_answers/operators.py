"""The JSON answers of the chapter on operators."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from cpdagkit._answers.values import Answer, Collect
from cpdagkit.spec import OPERATOR_TYPES, PDAG, Engine, Explanation, GESExplanation, Operator
from cpdagkit.spec.json_values import ges_operator_to_json, graph_to_json, operator_to_json
from cpdagkit.spec.operators import GES_TYPES, GESOperator


def count_moves(engine: Engine, graph: PDAG, max_edges: int | None = None) -> Answer:
    by_type = engine.count_moves_by_type(graph, max_edges)
    return {"count": sum(by_type.values()), "by_type": by_type}


def moves(engine: Engine, graph: PDAG, max_edges: int | None = None) -> Answer:
    return listed(engine.moves(graph, max_edges), OPERATOR_TYPES)


def ges_moves(engine: Engine, graph: PDAG) -> Answer:
    return listed(engine.ges_moves(graph), GES_TYPES)


def apply(engine: Engine, graph: PDAG, operator: Operator, max_edges: int | None = None) -> Answer:
    return verdict_to_json(engine.explain(graph, operator, max_edges))


def ges_apply(engine: Engine, graph: PDAG, operator: GESOperator) -> Answer:
    return verdict_to_json(engine.ges_explain(graph, operator))


def tally(operators: Sequence[Operator], types: Sequence[type[Operator]]) -> Answer:
    counts = Counter(map(type, operators))
    return {"count": len(operators), "by_type": {kind.__name__: counts[kind] for kind in types}}


def listed(operators: Sequence[Any], types: Sequence[type[Operator]], collect: Collect = list) -> Answer:
    """The operators of one family, whose `types` are given."""
    to_json = ges_operator_to_json if types == GES_TYPES else operator_to_json
    return {**tally(operators, types), "operators": collect(map(to_json, operators))}


def verdict_to_json(verdict: Explanation | GESExplanation) -> Answer:
    return {
        "valid": verdict.valid,
        **({"perfect": verdict.perfect} if isinstance(verdict, Explanation) else {}),
        "conditions": dict(verdict.conditions),
        "result": None if verdict.result is None else graph_to_json(verdict.result),
    }
