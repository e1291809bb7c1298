"""Judging and explaining verdicts, counts, lists of DAGs, comparisons and separations."""

from collections.abc import Sequence, Set
from itertools import pairwise
from typing import Any

from cpdagkit import reference
from cpdagkit.auditing.cases.answers import ACCURACIES, RATIOS, is_ordered
from cpdagkit.auditing.cases.questions import Case
from cpdagkit.auditing.judging.shapes import Malformed, Omits, Reason, field, read_names, read_shape, shape_of
from cpdagkit.reference.graphs.extensions import extensions
from cpdagkit.spec import PDAG, Vertex
from cpdagkit.spec.names import show, show_all

_TOLERANCE = 1e-4


def judge_verdict(key: str, case: Case, value: Any, _: Omits) -> str | None:
    return _yes_or_no(field(value, key, bool), case.question.answer)


def _yes_or_no(said: bool, truth: bool) -> str | None:
    return None if said == truth else "wrong-yes" if said else "wrong-no"


def explain_check(case: Case, *_: Any) -> Reason:
    defect = reference.find_defect(case.question.facts.graph)
    return Reason(defect.reason if defect else "the graph is a CPDAG")


def explain_equivalence(case: Case, *_: Any) -> Reason:
    difference = reference.find_difference(*(facts.graph for facts in case.question.graphs))
    return Reason(
        difference.reason if difference else "they have the same skeleton and the same v-structures"
    )


def judge_count(key: str, case: Case, value: Any, _: Omits) -> str | None:
    count, text = case.question.answer, str(case.question.answer)
    right = field(value, key, int, float) == count and value.get(f"{key}_text", text) == text
    return None if right else f"wrong-{key}"


def judge_dags(key: str, case: Case, value: Any, _: Omits) -> str | None:
    """With a limit, any of the DAGs will do."""
    dags, limit = case.question.answer, case.params.get("limit")
    given = field(value, key, list)
    listed = {read_shape(dag, case.vertex) for dag in given}
    wanted = len(dags) if limit is None else min(limit, len(dags))
    if not listed <= set(map(shape_of, dags)):
        return "extra-member"
    if len(listed) < wanted:
        return "missing-member"
    # Programs that repeat a member have always passed, and must go on passing.
    if key != "members" and len(given) > len(listed):
        return "repeated-member"
    right = len(listed) == wanted and field(value, "truncated", bool) == (wanted < len(dags))
    return None if right else "wrong-truncation"


def explain_dags(what: str, case: Case, value: Any, symptom: str, _: Omits) -> Reason:
    sentences = {
        "extra-member": f"a graph that is listed is not {what}",
        "missing-member": f"{what} is not listed",
        "repeated-member": f"{what} is listed twice",
        "wrong-truncation": 'the list is longer than the limit, or "truncated" is wrong',
    }
    return Reason(sentences[symptom])


def judge_comparison(case: Case, value: Any, omits: Omits) -> str | None:
    if field(value, "shd", int, float) != case.question.answer.shd:
        return "wrong-distance"
    if "differences" not in omits and _wrong_kind(case, value):
        return "wrong-differences"
    return "wrong-accuracy" if _wrong_ratio(case, value, omits) else None


def explain_comparison(case: Case, value: Any, symptom: str, omits: Omits) -> Reason:
    found = case.question.answer
    if symptom == "wrong-distance":
        counts = ", ".join(f"{len(pairs)} {kind}" for kind, pairs in found.differences.items() if pairs)
        return Reason(f"each pair that differs counts once, and there are {counts or 'none'}")
    if symptom == "wrong-differences":
        kind = _wrong_kind(case, value)
        pairs = "; ".join(map(show_all, found.differences[kind]))
        return Reason(f'the pairs under "{kind}" should be {pairs or "none"}')
    return Reason(_wrong_ratio(case, value, omits), "accuracy")


def _wrong_kind(case: Case, value: Any) -> str:
    differences = field(value, "differences", dict)
    for kind, pairs in case.question.answer.differences.items():
        listed = [read_names(pair, case.vertex) for pair in field(differences, kind, list)]
        if any(len(pair) != 2 for pair in listed):
            raise Malformed(f'"{kind}" must be a list of pairs of names')
        form = tuple if is_ordered(kind) else frozenset
        if set(map(form, listed)) != set(map(form, pairs)):
            return str(kind)
    return ""


def _wrong_ratio(case: Case, value: Any, omits: Omits) -> str:
    """Libraries differ on 0 / 0, so an undefined ratio is not read."""
    for key in (key for key in ACCURACIES if key not in omits):
        said, accuracy = field(value, key, dict), getattr(case.question.answer, key)
        for name in RATIOS:
            if (ratio := getattr(accuracy, name)) is not None:
                number = field(said, name, int, float, type(None))
                if number is None or not ratio - _TOLERANCE <= number <= ratio + _TOLERANCE:
                    sizes = f"the estimate has {accuracy.estimated}, the truth {accuracy.true}"
                    return f"{name} of {key} should be {ratio:.4g}: {sizes}, and they share {accuracy.shared}"
    return ""


def judge_separation(case: Case, value: Any, omits: Omits) -> str | None:
    """Any path will do that is open in some consistent extension."""
    question = case.question
    if symptom := _yes_or_no(field(value, "separated", bool), not question.answer):
        return symptom
    if "path" in omits:
        return None
    names = field(value, "path", list, type(None))
    if (names is None) != value["separated"]:
        raise Malformed('"path" must be null exactly when the two are separated')
    if names is None or (path := read_names(names, case.vertex)) == question.answer:
        return None
    graph, given = question.facts.graph, set(question.arguments.get("given", ()))
    right = (
        (*path[:1], *path[-1:]) == (question.arguments["x"], question.arguments["y"])
        and len(set(path)) == len(path)
        and all(graph.adjacent(a, b) for a, b in pairwise(path))
        and any(_is_open(dag, path, given) for dag in extensions(graph))
    )
    return None if right else "wrong-path"


def _is_open(dag: PDAG, path: Sequence[Vertex], given: Set[Vertex]) -> bool:
    ancestors, last = set[Vertex](), given
    while last:
        ancestors |= last
        last = {parent for vertex in last for parent in dag.parents(vertex)} - ancestors
    triples = zip(path, path[1:], path[2:], strict=False)
    return all(z in ancestors if {a, b} <= dag.parents(z) else z not in given for a, z, b in triples)


def explain_separation(case: Case, value: Any, symptom: str, _: Omits) -> Reason:
    path, x, y = case.question.answer, show(case.params["x"]), show(case.params["y"])
    if symptom == "wrong-path":
        return Reason(f"that is not an open path from {x} to {y}, and {show_all(path)} is one", "open-path")
    return Reason(f"the path {show_all(path)} is open" if path else f"no path between {x} and {y} is open")
