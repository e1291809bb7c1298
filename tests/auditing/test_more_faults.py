"""Planted faults in knowledge, extensions, distance, d-separation and the GES operators."""

from dataclasses import replace
from itertools import pairwise

import networkx as nx
import pytest
from audits import audit_answers, served, size

from cpdagkit import PDAG, reference
from cpdagkit.auditing.cases import meek
from cpdagkit.auditing.cases.questions import literal
from cpdagkit.auditing.judging.judge import find_symptom
from cpdagkit.auditing.subjects.subject import Reply
from cpdagkit.reference.classes.listing import acyclic_orientations
from cpdagkit.reference.graphs.vocabulary import edited
from cpdagkit.spec.knowledge import demands_of
from cpdagkit.spec.operators import Delete, Insert, Turn
from cpdagkit.spec.protocol import BASIC_METHODS, SERVED_METHODS

KNOWLEDGE = ["forbid", "tiers"]


@pytest.mark.parametrize("method", ["orient", *SERVED_METHODS[len(BASIC_METHODS) :]])
def test_the_reference_passes(method):
    result = audit_answers(method, served(method), 2 if method == "compare" else 3, 10, parameters=KNOWLEDGE)
    assert (result["failures"], result["invalid"]["failures"]) == (0, 0)
    assert result["cases"] > 12
    assert (result["invalid"]["cases"] > 0) == (method != "compare")


def ignores_forbid(graph, require, forbid, tiers):
    return reference.orient(graph, require, (), tiers)


def next_tiers_only(graph, require, forbid, tiers):
    backwards = [(b, a) for early, late in pairwise(tiers) for a in early for b in late]
    return reference.orient(graph, require, [*forbid, *backwards])


def no_closure_after_tiers(graph, require, forbid, tiers):
    right = reference.orient(graph, require, forbid, tiers)
    return edited(graph, directed=demands_of(graph, require, forbid, tiers)) if tiers else right


def whole_class(graph):
    return reference.members(reference.complete(graph))


def with_the_first_again(graph):
    dags = list(reference.extensions(graph))
    return iter(dags + dags[:1])


def reversals_twice(estimate, truth):
    found = reference.compare(estimate, truth)
    return replace(found, missing=found.missing + found.reversed)


def undirected_is_no_path(graph, x, y, given):
    reference.extend(graph)
    return reference.find_open_path(PDAG(graph.vertices, graph.directed), x, y, given)


def any_path(graph, x, y, given):
    return reference.find_open_path(graph, x, y, given) and (x, y)


def with_sets(kind):
    return lambda cpdag: [op for op in reference.ges_moves(cpdag) if not (isinstance(op, kind) and op.set)]


def turns_every_line(cpdag):
    return reference.ges_moves(cpdag) + [Turn(*line) for line in cpdag.undirected]


def deletes_anything(cpdag):
    return list({*reference.ges_moves(cpdag), *(Delete(b, a) for a, b in cpdag.directed)})


def ignores_the_set(cpdag, operator):
    verdict = reference.ges_explain(cpdag, operator)
    plain = reference.ges_explain(cpdag, type(operator)(*operator.vertices))
    return replace(verdict, result=plain.result) if verdict.valid and plain.valid else verdict


def always_valid(cpdag, operator):
    return replace(reference.ges_explain(cpdag, operator), valid=True)


def conditions_hold(cpdag, operator):
    return replace(
        reference.ges_explain(cpdag, operator), conditions=dict.fromkeys(operator.conditions, True)
    )


@pytest.mark.parametrize(
    ("method", "name", "function", "symptom", "smallest", "words"),
    [
        ("orient", "orient", ignores_forbid, "missing-arrow", (2, 1), "as it is in all the DAGs"),
        ("orient", "orient", next_tiers_only, "missing-arrow", (3, 1), "as it is in all the DAGs"),
        ("orient", "orient", no_closure_after_tiers, "missing-arrow", (3, 2), "Meek's rule 1"),
        ("extensions", "extensions", whole_class, "extra-member", (2, 1), "not a consistent extension"),
        ("extensions", "extensions", acyclic_orientations, "extra-member", (3, 2), "not a consistent"),
        (
            "extensions",
            "extensions",
            lambda g: iter([reference.extend(g)]),
            "missing-member",
            (2, 1),
            "not listed",
        ),
        ("extensions", "extensions", with_the_first_again, "repeated-member", (1, 0), "twice"),
        (
            "count_extensions",
            "count_extensions",
            lambda g: len(list(whole_class(g))),
            "wrong-count",
            (2, 1),
            "number",
        ),
        ("compare", "compare", reversals_twice, "wrong-distance", (2, 1), "1 reversed"),
        (
            "compare",
            "compare",
            lambda a, b: reference.compare(b, a),
            "wrong-differences",
            (2, 0),
            '"missing"',
        ),
        ("separated", "find_open_path", undirected_is_no_path, "wrong-yes", (2, 1), "is open"),
        (
            "separated",
            "find_open_path",
            lambda g, x, y, _: reference.find_open_path(g, x, y),
            "wrong-no",
            (3, 2),
            "no path",
        ),
        ("separated", "find_open_path", any_path, "wrong-path", (3, 2), "not an open path"),
        ("ges_moves", "ges_moves", with_sets(Insert), "missing-move", (3, 1), "is valid, and is not listed"),
        ("ges_moves", "ges_moves", turns_every_line, "extra-move", (2, 1), "fails changes"),
        ("ges_moves", "ges_moves", deletes_anything, "extra-move", (3, 2), "does not apply"),
        ("ges_apply", "ges_explain", ignores_the_set, "missing-arrow", (3, 1), "should be"),
        ("ges_apply", "ges_explain", always_valid, "wrong-validity", (2, 1), "fails changes"),
        ("ges_apply", "ges_explain", conditions_hold, "wrong-condition", (2, 1), "changes fails"),
    ],
)
def test_a_fault_is_found_shrunk_and_explained(method, name, function, symptom, smallest, words):
    result = audit_answers(
        method, served(method, **{name: function}), max(smallest[0], 2), parameters=KNOWLEDGE
    )
    [example] = [example for example in result["counterexamples"] if example["symptom"] == symptom]
    assert size(example) == smallest
    assert words in example["reason"]


def test_a_fault_in_knowledge_is_not_asked_of_a_program_that_does_not_list_it():
    assert audit_answers("orient", served("orient", orient=ignores_forbid))["failures"] == 0


def no_descendants(graph, x, y, given):
    """A collider is open only if it is given itself."""
    path, dag = reference.find_open_path(graph, x, y, given) or (), reference.extend(graph)
    colliders = {z for a, z, b in zip(path, path[1:], path[2:], strict=False) if {a, b} <= dag.parents(z)}
    return path if path and colliders <= set(given) else None


def no_rule_4_after_tiers(graph, require, forbid, tiers):
    right = reference.orient(graph, require, forbid, tiers)
    start = edited(graph, directed=demands_of(graph, require, forbid, tiers))
    return meek.closure(start, (1, 2, 3)) if tiers else right


@pytest.mark.slow
@pytest.mark.parametrize(
    ("method", "fault", "smallest", "words"),
    [
        ("separated", {"find_open_path": no_descendants}, (4, 3), "is open"),
        ("orient", {"orient": no_rule_4_after_tiers}, (4, 5), "Meek's rule 4"),
    ],
)
def test_a_fault_that_needs_four_vertices(method, fault, smallest, words):
    offer = {"parameters": KNOWLEDGE, "inputs": {method: "cpdag"}}
    example = audit_answers(method, served(method, **fault), 4, **offer)["counterexample"]
    assert (size(example), words in example["reason"]) == (smallest, True)


@pytest.mark.parametrize("method", ["orient", "separated", "ges_apply", "compare"])
def test_a_random_case_shrinks_with_its_parameters(method):
    right = served(method)

    def answer(params):
        is_faulty = len(params["graph"]["vertices"]) > 4 and (method != "orient" or "tiers" in params)
        return None if is_faulty else right(params)

    example = audit_answers(method, answer, 1, 8, parameters=KNOWLEDGE)["counterexample"]
    assert size(example) in [(5, 0), (5, 1)]
    assert example["params"]["graph"]["vertices"] == list(range(5))
    assert not any(example["params"].get(key) for key in ("tiers", "given"))


def test_invalid_input_is_explained():
    lenient = served("separated", find_open_path=lambda graph, x, y, given: None)
    example = audit_answers("separated", lenient, 2)["invalid"]["counterexample"]
    assert (example["symptom"], "is also given" in example["reason"]) == ("accepted", True)


@pytest.mark.parametrize(
    ("method", "kept", "omits"),
    [
        ("compare", ["shd"], ["differences", "adjacencies", "arrows"]),
        ("separated", ["separated"], ["path"]),
        ("ges_apply", ["result"], ["valid", "conditions"]),
    ],
)
def test_what_is_omitted_is_not_read(method, kept, omits):
    right = served(method)

    def answer(params):
        return (result := right(params)) and {key: result[key] for key in kept}

    assert audit_answers(method, answer, 2, omits=omits)["failures"] == 0
    for fewer in ([key for key in omits if key != read] for read in omits):
        assert audit_answers(method, answer, 2, omits=fewer)["counterexample"]["symptom"] == "malformed"


def test_a_library_without_turn():
    def moves(cpdag):
        return [op for op in reference.ges_moves(cpdag) if not isinstance(op, Turn)]

    def explain(cpdag, operator):
        return None if isinstance(operator, Turn) else reference.ges_explain(cpdag, operator)

    for method in ("ges_moves", "ges_apply"):
        answer = served(method, ges_moves=moves, ges_explain=explain)
        assert audit_answers(method, answer, omits=["Turn"])["failures"] == 0
        assert audit_answers(method, answer)["failures"] > 0


@pytest.mark.slow
def test_code_for_dags_is_not_asked_to_compare_a_cycle():
    def compare(estimate, truth):
        return reference.compare(reference.extend(estimate), reference.extend(truth))

    result = audit_answers("compare", served("compare", compare=compare), inputs={"compare": "dag"})
    assert (result["cases"], result["failures"]) == (1 + 3**2 + 25**2, 0)


@pytest.mark.parametrize(
    ("change", "symptom"),
    [
        ({"precision": 0.6667, "shared": "not read"}, None),
        ({"precision": 0.67}, "wrong-accuracy"),
        ({"precision": 1, "recall": 2 / 3}, "wrong-accuracy"),
        ({"f1": None}, "wrong-accuracy"),
        ({"f1": float("nan")}, "wrong-accuracy"),
        ({"f1": "0.8"}, "malformed"),
    ],
)
def test_ratios(change, symptom):
    path = {"vertices": [0, 1, 2], "directed": [], "undirected": [[0, 1], [1, 2]]}
    params = {"graph": {**path, "directed": [[0, 2]]}, "other": path}
    result = served("compare")(params)
    result["adjacencies"] |= change
    result["arrows"]["recall"] = "undefined, and so not read"
    assert find_symptom(literal("compare", params), Reply("result", result), frozenset()) == symptom


def test_exactly_the_paths_that_are_open_in_some_extension_are_right():
    arrows, lines = [["x", "c"], ["y", "c"], ["x", "z"], ["y", "z"], ["c", "d"]], [["c", "z"]]
    params = {"graph": {"directed": arrows, "undirected": lines}, "x": "x", "y": "y", "given": ["z"]}
    case = literal("separated", params)
    paths = [
        *nx.all_simple_paths(nx.complete_graph("xyczd"), "x", "y"),
        [],
        ["x"],
        list("yzx"),
        list("xzxzy"),
    ]
    replies = {"".join(path): Reply("result", {"separated": False, "path": path}) for path in paths}
    right = {path for path, reply in replies.items() if find_symptom(case, reply, frozenset()) is None}
    # x c y, x c z y and x z c y are open where c -> z.
    assert right == {"xzy", "xcy", "xczy", "xzcy"}
