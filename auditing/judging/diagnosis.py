"""The rule of the specification that a wrong reply breaks, and how, in the names of the request."""

from typing import Any

from cpdagkit import reference
from cpdagkit.auditing.cases.meek import rules_for
from cpdagkit.auditing.cases.questions import Case, Question
from cpdagkit.auditing.judging.judge import judge_result
from cpdagkit.auditing.judging.shapes import Malformed, Shape, read_operators, read_shape, shape_of
from cpdagkit.auditing.subjects.subject import Reply
from cpdagkit.reference.graphs.paths import find_directed_cycle
from cpdagkit.spec import PDAG, DeleteD, Edge, GraphError, InsertD, Operator
from cpdagkit.spec.findings import directed_cycle, require_applicable
from cpdagkit.spec.names import show, show_all

_RULES = {
    "complete": "cpdag",
    "extend": "consistent-extension",
    "orient": "orientation",
    "check": "characterisation",
    "equivalent": "markov-equivalence",
    "moves": "perfect",
    "apply": "result",
    "size": "class-size",
    "members": "members",
}
_SENTENCES = {
    "wrong-count": '"count" or "by_type" does not agree with the operators listed',
    "wrong-size": "that is not the number of DAGs in the class",
    "extra-member": "a graph that is listed is not a DAG of the class",
    "missing-member": "a DAG of the class is not listed",
    "wrong-truncation": 'the list is longer than the limit, or "truncated" is wrong',
}


def diagnose(case: Case, reply: Reply, symptom: str, omits: frozenset[str]) -> tuple[str, str]:
    """The case must be `literal`, so that its vertices are its names."""
    question, rule = case.question, _RULES[case.question.method]
    if symptom in ("noise", "flood", "out-of-order"):
        return (
            "protocol",
            "standard output must hold one response for each request, in order, and nothing else",
        )
    if not question.valid:
        return "conformance", f"the input should be refused: {why_invalid(question)}"
    if reply.kind != "result":
        return rule, f"the input is valid, and {'was refused' if symptom == 'refused' else 'got no answer'}"
    try:
        judge_result(case, reply.value, omits)
    except Malformed as error:
        return "protocol", str(error)
    if symptom in _SENTENCES:
        return rule, _SENTENCES[symptom]
    if symptom in ("wrong-yes", "wrong-no"):
        return rule, _truth(question)
    if question.method == "moves":
        return _move(question, read_operators(reply.value["operators"], case.vertex))
    if question.operator is not None and symptom in ("wrong-validity", "wrong-condition", "wrong-perfect"):
        return _verdict(question, question.operator, reply.value, symptom)
    actual = read_shape(reply.value["result"] if question.method == "apply" else reply.value, case.vertex)
    return _graph(question, actual, symptom)


def why_invalid(question: Question) -> str:
    graph = question.facts.graph
    try:
        reference.orient(graph, question.require or ())
        if question.other is not None:
            reference.extend(question.other.graph)
        reference.members(graph)
        next(reference.candidates(graph, question.max_edges), None)
        if question.operator is not None:
            require_applicable(graph, question.operator)
    except GraphError as error:
        return str(error)
    raise AssertionError("the reference takes an input that the audit holds to be invalid")


def published_misjudgement(cpdag: PDAG, operator: Operator) -> str | None:
    """The published check, if any, that turns down this perfect operator."""
    if isinstance(operator, InsertD) and not reference.published_id3(cpdag, operator):
        return "published-id3"
    if isinstance(operator, DeleteD) and not reference.published_dd2(cpdag, operator):
        return "published-dd2"
    return None


def _truth(question: Question) -> str:
    if question.other is not None:
        difference = reference.find_difference(question.facts.graph, question.other.graph)
        return difference.reason if difference else "they have the same skeleton and the same v-structures"
    defect = reference.find_defect(question.facts.graph)
    return defect.reason if defect else "the graph is a CPDAG"


def _graph(question: Question, actual: Shape, symptom: str) -> tuple[str, str]:
    graph, rule = question.facts.graph, _RULES[question.method]
    right = {"extend": graph, "apply": getattr(question.answer, "result", None)}.get(question.method)
    expected = shape_of(right or question.answer)

    def first(edges: Any) -> Edge:
        return min(edges, key=lambda edge: [graph.position(v) for v in edge])  # type: ignore[no-any-return]

    if symptom == "missing-vertex":
        return (
            rule,
            f"the answer lacks the vertex {show_all(v for v in graph.vertices if v not in actual.vertices)}",
        )
    if symptom == "wrong-skeleton":
        a, b = first(actual.skeleton ^ expected.skeleton)
        return (
            rule,
            f"{show(a)} and {show(b)} should {'' if (a, b) in expected.skeleton else 'not '}be adjacent",
        )
    if symptom == "double-edge":
        a, b = first((a, b) for a, b in actual.arrows if (b, a) in actual.arrows | actual.lines)
        return "pdag", f"{show(a)} and {show(b)} are joined by two different edges"
    if symptom == "reversed-arrow":
        a, b = first((a, b) for a, b in expected.arrows if (b, a) in actual.arrows)
        return rule, f"{show(b)} -> {show(a)} should be {show(a)} -> {show(b)}"
    answer = PDAG(graph.vertices, actual.arrows, actual.lines)
    if question.method == "extend":
        return rule, _extension(graph, answer)
    if symptom == "extra-arrow":
        a, b = first(actual.arrows - expected.arrows)
        return (
            rule,
            f"{show(a)} -> {show(b)} should be undirected: some of the DAGs have {show(b)} -> {show(a)}",
        )
    missing = expected.arrows - actual.arrows
    a, b = first([arrow for arrow in missing if rules_for(answer, *arrow)] or missing)
    if rules := rules_for(answer, a, b):
        return (
            "meek-rules",
            f"Meek's rule {rules[0]} turns {show(a)} -- {show(b)} into {show(a)} -> {show(b)}",
        )
    return rule, f"{show(a)} -- {show(b)} should be {show(a)} -> {show(b)}, as it is in all the DAGs"


def _extension(graph: PDAG, answer: PDAG) -> str:
    if answer.undirected:
        return f"{show_all(answer.undirected[0], ' -- ')} is left undirected"
    if cycle := find_directed_cycle(answer):
        return directed_cycle(cycle).reason
    x, z, y = next(v for v in reference.v_structures(answer) if v not in reference.v_structures(graph))
    return f"{show(x)} -> {show(z)} <- {show(y)} is a new v-structure"


def _move(question: Question, listed: set[Operator]) -> tuple[str, str]:
    for operator in question.answer:
        if operator not in listed:
            return "perfect", f"{operator} is perfect, and is not listed{_hint(question, operator)}"
    operator = min(listed - set(question.answer), key=str)
    try:
        conditions = question.facts.explain(operator, question.max_edges).conditions
    except GraphError as error:
        return "operator", str(error)
    failing = next(name for name, holds in conditions.items() if holds is False)
    return failing, f"{operator} is listed, and fails {failing}"


def _verdict(question: Question, operator: Operator, value: dict[str, Any], symptom: str) -> tuple[str, str]:
    expected = question.answer
    if symptom == "wrong-validity":
        return "validity", f"{operator} is {'' if expected.valid else 'not '}valid"
    hint = _hint(question, operator) if expected.perfect else ""
    if symptom == "wrong-perfect":
        return "perfect", f"{operator} is {'' if expected.perfect else 'not '}perfect{hint}"
    for name, holds in expected.conditions.items():
        if value["conditions"].get(name, "absent") != holds:
            truth = "is null, as there is no result" if holds is None else "holds" if holds else "fails"
            return name, f"{name} {truth}{hint}"
    return "protocol", f"the conditions of this operator are just {', '.join(expected.conditions)}"


def _hint(question: Question, operator: Operator) -> str:
    erratum = published_misjudgement(question.facts.graph, operator)
    return f" (the erratum {erratum} makes the same mistake)" if erratum else ""
