"""Judging a learned graph, and naming the first step of learning that went wrong."""

from typing import Any

from cpdagkit import reference
from cpdagkit.auditing.cases.questions import Case
from cpdagkit.auditing.judging.graphs import difference, explain_difference, first_edge, outline
from cpdagkit.auditing.judging.shapes import Omits, Reason, Shape, read_shape, shape_of
from cpdagkit.spec import PDAG, Vertex
from cpdagkit.spec.names import show, show_all
from cpdagkit.spec.rules import implements


@implements("learning")
def judge_learned(case: Case, value: Any, _: Omits) -> str | None:
    cpdag, actual = case.question.answer, read_shape(value, case.vertex)
    if actual == shape_of(cpdag):
        return None
    if symptom := outline(shape_of(cpdag), actual):
        return symptom
    return "wrong-v-structure" if _disputed(cpdag, actual) else difference(shape_of(cpdag), actual)


def explain_learned(case: Case, value: Any, symptom: str, _: Omits) -> Reason:
    cpdag, actual = case.question.answer, read_shape(value, case.vertex)
    if symptom == "wrong-v-structure":
        x, z, y = _disputed(cpdag, actual)[0]
        verdict = "is missing" if {x, y} <= cpdag.parents(z) else "should not be there"
        collider = f"{show(x)} -> {show(z)} <- {show(y)}"
        text = f"the skeleton is right, and the v-structure {collider} {verdict}, as {_evidence(case, x, y)}"
        return Reason(text, "v-structure")
    reason = explain_difference(cpdag, actual, symptom)
    if symptom == "wrong-skeleton":
        a, b = first_edge(cpdag, actual.skeleton ^ shape_of(cpdag).skeleton)
        return Reason(f"the skeleton is wrong: {reason.text}, as {_evidence(case, a, b)}")
    if symptom in ("missing-vertex", "double-edge"):
        return reason
    if symptom == "extra-arrow" and not actual.lines:
        return Reason(f"the answer has no undirected edge, and should be the CPDAG: {reason.text}", "cpdag")
    return Reason(f"the skeleton and the v-structures are right, but {reason.text}", "meek-rules")


def _disputed(cpdag: PDAG, actual: Shape) -> list[tuple[Vertex, Vertex, Vertex]]:
    """The v-structures that only one of the two has, those of the right answer first."""
    right = reference.v_structures(cpdag)
    found = reference.v_structures(PDAG(cpdag.vertices, actual.arrows, actual.lines))
    return [v for v in right if v not in found] + [v for v in found if v not in right]


def _evidence(case: Case, x: Vertex, y: Vertex) -> str:
    sets = [given for a, b, given in case.params["independences"] if {a, b} == {x, y}]
    if not sets:
        return "no set makes them independent"
    return f"{show(x)} and {show(y)} are independent given {{{show_all(min(sets, key=len))}}}"
