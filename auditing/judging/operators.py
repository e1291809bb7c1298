"""Judging and explaining answers about operators, of either family."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from cpdagkit import reference
from cpdagkit.auditing.cases.questions import Case, Question
from cpdagkit.auditing.judging.graphs import difference, explain_difference
from cpdagkit.auditing.judging.shapes import (
    Malformed,
    Omits,
    Reason,
    field,
    read_ges_operators,
    read_operators,
    read_shape,
    shape_of,
)
from cpdagkit.reference.operators.ges_conditions import ges_reasons
from cpdagkit.spec import OPERATOR_TYPES, PDAG, DeleteD, Explanation, GraphError, InsertD, Operator
from cpdagkit.spec.ges_findings import require_ges_applicable
from cpdagkit.spec.operators import GES_TYPES, GESOperator

_MISCOUNTED = Reason('"count" or "by_type" does not agree with the operators listed')


def published_misjudgement(cpdag: PDAG, operator: Operator) -> str | None:
    """The published check, if any, that turns down this perfect operator."""
    if isinstance(operator, InsertD) and not reference.published_id3(cpdag, operator):
        return "published-id3"
    if isinstance(operator, DeleteD) and not reference.published_dd2(cpdag, operator):
        return "published-dd2"
    return None


def judge_moves(case: Case, value: Any, _: Omits) -> str | None:
    listed = read_operators(field(value, "operators", list), case.vertex)
    return _listing(case.question.answer, listed, value, OPERATOR_TYPES)


def judge_ges_moves(case: Case, value: Any, omits: Omits) -> str | None:
    listed = read_ges_operators(field(value, "operators", list), case.vertex)
    return _listing(_offered(case, omits), listed, value, GES_TYPES)


def _offered(case: Case, omits: Omits) -> list[Operator]:
    return [operator for operator in case.question.answer if type(operator).__name__ not in omits]


def _listing(
    expected: list[Operator], listed: set[Operator], value: Any, types: Iterable[type[Operator]]
) -> str | None:
    if not listed.issuperset(expected):
        return "missing-move"
    if len(listed) > len(expected):
        return "extra-move"
    counts, by_type = Counter(map(type, expected)), field(value, "by_type", dict)
    right = all(by_type.get(kind.__name__, 0) == counts[kind] for kind in types)
    return None if right and field(value, "count", int, float) == len(expected) else "wrong-count"


def explain_moves(case: Case, value: Any, symptom: str, _: Omits) -> Reason:
    question, listed = case.question, read_operators(value["operators"], case.vertex)
    if symptom == "wrong-count":
        return _MISCOUNTED
    for operator in question.answer:
        if operator not in listed:
            return Reason(f"{operator} is perfect, and is not listed{_hint(question, operator)}")
    operator = min(listed - set(question.answer), key=str)
    try:
        conditions = question.facts.explain(operator, question.arguments.get("max_edges")).conditions
    except GraphError as error:
        return Reason(str(error), "operator")
    failing = next(name for name, holds in conditions.items() if holds is False)
    return Reason(f"{operator} is listed, and fails {failing}", failing)


def explain_ges_moves(case: Case, value: Any, symptom: str, omits: Omits) -> Reason:
    expected, listed = _offered(case, omits), read_ges_operators(value["operators"], case.vertex)
    if symptom == "wrong-count":
        return _MISCOUNTED
    for operator in expected:
        if operator not in listed:
            return Reason(f"{operator} is valid, and is not listed")
    extra = min(listed - set(expected), key=str)
    assert isinstance(extra, GESOperator)
    if type(extra).__name__ in omits:
        return Reason(f"{extra} is listed, and the capabilities omit its type", "protocol")
    try:
        require_ges_applicable(case.question.facts.graph, extra)
    except GraphError as error:
        return Reason(str(error), "ges-operator")
    return Reason(f"{extra} is listed, and is not valid{_failing(case.question, extra)}")


def judge_application(case: Case, value: Any, omits: Omits) -> str | None:
    expected = case.question.answer
    first_family = isinstance(expected, Explanation)
    result = field(value, "result", dict, type(None))
    if (first_family or "valid" not in omits) and field(value, "valid", bool) != expected.valid:
        return "wrong-validity"
    if (result is None) != (expected.result is None):
        raise Malformed('"result" must be null exactly when the operator is not valid')
    if result is not None and (
        symptom := difference(shape_of(expected.result), read_shape(result, case.vertex))
    ):
        return symptom
    if "conditions" not in omits and field(value, "conditions", dict) != expected.conditions:
        return "wrong-condition"
    if first_family and "perfect" not in omits and field(value, "perfect", bool) != expected.perfect:
        return "wrong-perfect"
    return None


def explain_application(case: Case, value: Any, symptom: str, _: Omits) -> Reason:
    question, expected = case.question, case.question.answer
    operator = question.arguments["operator"]
    if symptom not in ("wrong-validity", "wrong-condition", "wrong-perfect"):
        return explain_difference(expected.result, read_shape(value["result"], case.vertex), symptom)
    is_ges = isinstance(operator, GESOperator)
    if symptom == "wrong-validity":
        verdict = f"{operator} is {'' if expected.valid else 'not '}valid"
        return (
            Reason(verdict + _failing(question, operator), "ges-validity")
            if is_ges
            else Reason(verdict, "validity")
        )
    hint = _hint(question, operator) if not is_ges and expected.perfect else ""
    if symptom == "wrong-perfect":
        return Reason(f"{operator} is {'' if expected.perfect else 'not '}perfect{hint}", "perfect")
    for name, holds in expected.conditions.items():
        if value["conditions"].get(name, "absent") != holds:
            truth = "is null, as there is no result" if holds is None else "holds" if holds else "fails"
            return Reason(f"{name} {truth}{hint}", "ges-conditions" if is_ges else name)
    return Reason(f"the conditions of this operator are just {', '.join(expected.conditions)}", "protocol")


def _failing(question: Question, operator: GESOperator) -> str:
    """The first condition that fails, as the end of a sentence."""
    reasons = ges_reasons(question.facts.graph, operator)
    return next((f": it fails {name}, as {why.text}" for name, why in reasons.items() if not why.holds), "")


def _hint(question: Question, operator: Operator) -> str:
    erratum = published_misjudgement(question.facts.graph, operator)
    return f" (the erratum {erratum} makes the same mistake)" if erratum else ""
