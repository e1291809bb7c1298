"""Judging and explaining an answer that is a graph."""

from functools import lru_cache
from typing import Any

from cpdagkit import reference
from cpdagkit.auditing.cases.facts import Facts
from cpdagkit.auditing.cases.meek import rules_for
from cpdagkit.auditing.cases.questions import Case
from cpdagkit.auditing.judging.shapes import Omits, Reason, Shape, read_shape, shape_of
from cpdagkit.reference.graphs.paths import find_directed_cycle
from cpdagkit.spec import PDAG, Edge
from cpdagkit.spec.findings import directed_cycle
from cpdagkit.spec.names import show, show_all


def judge_graph(case: Case, value: Any, _: Omits) -> str | None:
    return difference(shape_of(case.question.answer), read_shape(value, case.vertex))


def explain_graph(case: Case, value: Any, symptom: str, _: Omits) -> Reason:
    return explain_difference(case.question.answer, read_shape(value, case.vertex), symptom)


def judge_extension(case: Case, value: Any, _: Omits) -> str | None:
    return _extension(case.question.facts, read_shape(value, case.vertex))


def explain_extension(case: Case, value: Any, symptom: str, _: Omits) -> Reason:
    graph, actual = case.question.facts.graph, read_shape(value, case.vertex)
    if symptom not in ("missing-arrow", "directed-cycle", "new-v-structure"):
        return explain_difference(graph, actual, symptom)
    answer = PDAG(graph.vertices, actual.arrows, actual.lines)
    if answer.undirected:
        return Reason(f"{show_all(answer.undirected[0], ' -- ')} is left undirected")
    if cycle := find_directed_cycle(answer):
        return Reason(directed_cycle(cycle).reason)
    x, z, y = next(v for v in reference.v_structures(answer) if v not in reference.v_structures(graph))
    return Reason(f"{show(x)} -> {show(z)} <- {show(y)} is a new v-structure")


def difference(expected: Shape, actual: Shape) -> str | None:
    if actual == expected:
        return None
    if symptom := outline(expected, actual):
        return symptom
    if any((b, a) in actual.arrows for a, b in expected.arrows):
        return "reversed-arrow"
    return "extra-arrow" if actual.arrows - expected.arrows else "missing-arrow"


def outline(expected: Shape, actual: Shape) -> str | None:
    if actual.vertices != expected.vertices:
        return "missing-vertex"
    if actual.skeleton != expected.skeleton:
        return "wrong-skeleton"
    return "double-edge" if len(actual.skeleton) != len(actual.lines) + 2 * len(actual.arrows) else None


@lru_cache(maxsize=4096)
def _extension(facts: Facts, actual: Shape) -> str | None:
    """Any consistent extension is right."""
    graph, given = facts.graph, shape_of(facts.graph)
    if facts.is_listed and actual in map(shape_of, facts.extensions):
        return None
    if symptom := outline(given, actual):
        return symptom
    if actual.lines:
        return "missing-arrow"
    if not given.arrows <= actual.arrows:
        return "reversed-arrow"
    dag = PDAG(graph.vertices, actual.arrows)
    if find_directed_cycle(dag):
        return "directed-cycle"
    return None if reference.v_structures(dag) == reference.v_structures(graph) else "new-v-structure"


def first_edge(graph: PDAG, edges: Any) -> Edge:
    return min(edges, key=lambda edge: [graph.position(v) for v in edge])  # type: ignore[no-any-return]


def explain_difference(right: PDAG, actual: Shape, symptom: str) -> Reason:
    """For the symptoms of `difference`."""
    expected = shape_of(right)
    if symptom == "missing-vertex":
        lost = [vertex for vertex in right.vertices if vertex not in actual.vertices]
        return Reason(f"the answer lacks the vertex {show_all(lost)}")
    if symptom == "wrong-skeleton":
        a, b = first_edge(right, actual.skeleton ^ expected.skeleton)
        return Reason(f"{show(a)} and {show(b)} should {'' if right.adjacent(a, b) else 'not '}be adjacent")
    if symptom == "double-edge":
        a, b = first_edge(right, [(a, b) for a, b in actual.arrows if (b, a) in actual.arrows | actual.lines])
        return Reason(f"{show(a)} and {show(b)} are joined by two different edges", "pdag")
    if symptom == "reversed-arrow":
        a, b = map(show, first_edge(right, [(a, b) for a, b in expected.arrows if (b, a) in actual.arrows]))
        return Reason(f"{b} -> {a} should be {a} -> {b}")
    if symptom == "extra-arrow":
        a, b = map(show, first_edge(right, actual.arrows - expected.arrows))
        return Reason(f"{a} -> {b} should be undirected: some of the DAGs have {b} -> {a}")
    answer, missing = PDAG(right.vertices, actual.arrows, actual.lines), expected.arrows - actual.arrows
    arrow = first_edge(right, [arrow for arrow in missing if rules_for(answer, *arrow)] or missing)
    a, b = map(show, arrow)
    if rules := rules_for(answer, *arrow):
        return Reason(f"Meek's rule {rules[0]} turns {a} -- {b} into {a} -> {b}", "meek-rules")
    return Reason(f"{a} -- {b} should be {a} -> {b}, as it is in all the DAGs")
