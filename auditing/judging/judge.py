"""Whether a reply is right, and if not, the symptom: a short name for the way in which it is wrong."""

from collections import Counter
from functools import lru_cache
from typing import Any

from cpdagkit import reference
from cpdagkit.auditing.cases.facts import Facts
from cpdagkit.auditing.cases.questions import Case
from cpdagkit.auditing.judging.shapes import Malformed, Shape, field, read_operators, read_shape, shape_of
from cpdagkit.auditing.subjects.subject import Reply
from cpdagkit.reference.graphs.paths import find_directed_cycle
from cpdagkit.spec import OPERATOR_TYPES, PDAG
from cpdagkit.spec.rules import implements

# The symptoms that are not wrong answers.
MISBEHAVIOUR = ("refused", "accepted", "crash", "hang", "flood", "noise", "out-of-order")


@implements("conformance")
def find_symptom(case: Case, reply: Reply, omits: frozenset[str]) -> str | None:
    if not case.question.valid:
        return {"refused": None, "result": "accepted"}.get(reply.kind, reply.kind)
    if reply.kind != "result":
        return reply.kind
    try:
        return judge_result(case, reply.value, omits)
    except Malformed:
        return "malformed"


def judge_result(case: Case, value: Any, omits: frozenset[str]) -> str | None:
    question = case.question
    match question.method:
        case "complete" | "orient":
            return _graph(shape_of(question.answer), read_shape(value, case.vertex))
        case "extend":
            return _extension(question.facts, read_shape(value, case.vertex))
        case "check" | "equivalent":
            said = field(value, "cpdag" if question.method == "check" else "equivalent", bool)
            return None if said == question.answer else "wrong-yes" if said else "wrong-no"
        case "moves":
            return _moves(case, value)
        case "apply":
            return _application(case, value, omits)
        case "size":
            size, text = field(value, "size", int, float), str(question.answer)
            return None if size == question.answer and value.get("size_text", text) == text else "wrong-size"
    return _members(case, value)


def _graph(expected: Shape, actual: Shape) -> str | None:
    if actual == expected:
        return None
    if symptom := _outline(expected, actual):
        return symptom
    if any((b, a) in actual.arrows for a, b in expected.arrows):
        return "reversed-arrow"
    return "extra-arrow" if actual.arrows - expected.arrows else "missing-arrow"


def _outline(expected: Shape, actual: Shape) -> str | None:
    if actual.vertices != expected.vertices:
        return "missing-vertex"
    if actual.skeleton != expected.skeleton:
        return "wrong-skeleton"
    return "double-edge" if len(actual.skeleton) != len(actual.lines) + 2 * len(actual.arrows) else None


@lru_cache(maxsize=4096)
def _extension(facts: Facts, actual: Shape) -> str | None:
    """Any consistent extension is right."""
    graph, given = facts.graph, shape_of(facts.graph)
    if facts.extension is not None and actual == shape_of(facts.extension):
        return None
    if symptom := _outline(given, actual):
        return symptom
    if actual.lines:
        return "missing-arrow"
    if not given.arrows <= actual.arrows:
        return "reversed-arrow"
    dag = PDAG(graph.vertices, actual.arrows)
    if find_directed_cycle(dag):
        return "directed-cycle"
    return None if reference.v_structures(dag) == reference.v_structures(graph) else "new-v-structure"


def _moves(case: Case, value: Any) -> str | None:
    listed, expected = read_operators(field(value, "operators", list), case.vertex), case.question.answer
    if not listed.issuperset(expected):
        return "missing-move"
    if len(listed) > len(expected):
        return "extra-move"
    counts, by_type = Counter(map(type, expected)), field(value, "by_type", dict)
    right = all(by_type.get(kind.__name__, 0) == counts[kind] for kind in OPERATOR_TYPES)
    return None if right and field(value, "count", int, float) == len(expected) else "wrong-count"


def _application(case: Case, value: Any, omits: frozenset[str]) -> str | None:
    expected = case.question.answer
    result = field(value, "result", dict, type(None))
    if field(value, "valid", bool) != expected.valid:
        return "wrong-validity"
    if (result is None) != (expected.result is None):
        raise Malformed('"result" must be null exactly when the operator is not valid')
    if result is not None and (symptom := _graph(shape_of(expected.result), read_shape(result, case.vertex))):
        return symptom
    if "conditions" not in omits and field(value, "conditions", dict) != expected.conditions:
        return "wrong-condition"
    if "perfect" not in omits and field(value, "perfect", bool) != expected.perfect:
        return "wrong-perfect"
    return None


def _members(case: Case, value: Any) -> str | None:
    """With a limit, any members will do."""
    members, limit = case.question.answer, case.question.limit
    listed = {read_shape(dag, case.vertex) for dag in field(value, "members", list)}
    wanted = len(members) if limit is None else min(limit, len(members))
    if not listed <= set(map(shape_of, members)):
        return "extra-member"
    if len(listed) < wanted:
        return "missing-member"
    right = len(listed) == wanted and field(value, "truncated", bool) == (wanted < len(members))
    return None if right else "wrong-truncation"
