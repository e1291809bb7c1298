"""Whether a reply is right, and if not, the symptom: a short name for the way in which it is wrong."""

from cpdagkit.auditing.cases.questions import Case
from cpdagkit.auditing.judging.methods import JUDGING
from cpdagkit.auditing.judging.shapes import Malformed
from cpdagkit.auditing.subjects.subject import Reply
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
        return JUDGING[case.question.method].judge(case, reply.value, omits)
    except Malformed:
        return "malformed"
