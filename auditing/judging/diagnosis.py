"""The rule of the specification that a wrong reply breaks, and how, in the names of the request."""

from cpdagkit import reference
from cpdagkit.auditing.cases.methods import ASKING, is_cpdag
from cpdagkit.auditing.cases.questions import Case, Question
from cpdagkit.auditing.judging.methods import JUDGING
from cpdagkit.auditing.judging.shapes import Malformed
from cpdagkit.auditing.subjects.subject import Reply
from cpdagkit.spec import GraphError


def diagnose(case: Case, reply: Reply, symptom: str, omits: frozenset[str]) -> tuple[str, str]:
    """The case must be `literal`, so that its vertices are its names."""
    question = case.question
    rule, judge, explain = JUDGING[question.method]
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
        judge(case, reply.value, omits)
    except Malformed as error:
        return "protocol", str(error)
    reason = explain(case, reply.value, symptom, omits)
    return reason.rule or rule, reason.text


def why_invalid(question: Question) -> str:
    asking = ASKING[question.method]
    try:
        for facts in question.graphs:
            reference.extend(facts.graph)
            if asking.takes is is_cpdag:
                reference.members(facts.graph)
        asking.solve(question.facts, **question.arguments)
    except GraphError as error:
        return str(error)
    raise AssertionError("the reference takes an input that the audit holds to be invalid")
