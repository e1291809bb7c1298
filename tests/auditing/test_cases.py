"""The audit asks what it says it asks, and its expected answers are those of the definitions."""

import hashlib
import json
from collections import Counter

import pytest
from audits import schema

from cpdagkit import reference
from cpdagkit.auditing.cases import answers, meek
from cpdagkit.auditing.cases.capabilities import Capabilities, capabilities_from_json
from cpdagkit.auditing.cases.catalogue import catalogue, catalogue_size
from cpdagkit.auditing.cases.listing import Scope, cases
from cpdagkit.auditing.cases.methods import ASKING
from cpdagkit.auditing.cases.questions import literal
from cpdagkit.auditing.cases.results import expected_result
from cpdagkit.auditing.flags import FLAGS, MORE_FLAGS, flags_of
from cpdagkit.auditing.judging.judge import find_symptom
from cpdagkit.auditing.judging.methods import JUDGING
from cpdagkit.auditing.subjects.subject import Reply
from cpdagkit.auditing.vectors import write_vectors
from cpdagkit.spec import PDAG, GraphError
from cpdagkit.spec.json_values import graph_from_json
from cpdagkit.spec.protocol import BASIC_METHODS, METHODS, OPT_IN_PARAMETERS


def listed(method, scope, valid=(True, False), **offer):
    return [c for v in valid for c in cases(method, scope, Capabilities((method,), **offer), v, lambda: None)]


def on(p, found):
    return [case for case in found if len(case.vertex) == p]


def test_there_is_one_graph_for_each_isomorphism_class():
    # A PDAG is a digraph in which a pair of opposite arrows is read as an undirected edge.
    assert [catalogue_size(p) for p in range(1, 6)] == [1, 3, 16, 218, 9608]


def test_every_graph_up_to_four_vertices_is_asked_once():
    found = listed("check", Scope(4, 0))
    assert len({case.id for case in found}) == len(found) == 1 + 4 + 4**3 + 4**6


def test_every_labelled_dag_and_cpdag_on_five_vertices_is_asked():
    facts = [case.question.facts for case in {c.id: c for c in on(5, listed("extend", Scope(5, 0)))}.values()]
    assert (sum(f.is_dag for f in facts), sum(f.is_cpdag for f in facts), len(set(facts))) == (
        29281,
        8782,
        9608,
    )


def test_every_operator_up_to_four_vertices_is_asked():
    found = [c for c in listed("apply", Scope(4, 0), [True]) if "max_edges" not in c.params]
    assert [len({case.id for case in on(p, found)}) for p in (3, 4)] == [69, 2334]


def test_expected_answers_add_up_to_the_known_figures():
    moves = [c for c in on(5, listed("moves", Scope(5, 0), [True])) if "max_edges" not in c.params]
    assert sum(len(case.question.answer) for case in moves) == 81340
    sizes = Counter(case.question.answer for case in on(5, listed("size", Scope(5, 0), [True])))
    assert [sizes[size] for size in (1, 2, 3, 4)] == [2616, 2270, 1560, 960]
    assert sum(size * count for size, count in sizes.items()) == 29281


@pytest.mark.slow
def test_the_ges_operators_add_up_to_the_known_figures():
    every = [op for case in on(4, listed("ges_moves", Scope(4, 0), [True])) for op in case.question.answer]
    applied = [case.question for case in on(4, listed("ges_apply", Scope(4, 0), [True]))]
    valid = [question.arguments["operator"] for question in applied if question.answer.valid]
    for operators in (every, valid):
        assert Counter(type(op).__name__ for op in operators) == {"Insert": 1128, "Delete": 1128, "Turn": 576}


def test_compare_gets_every_pair_of_graphs_on_three_vertices():
    assert len({case.id for case in on(3, listed("compare", Scope(3, 0)))}) == 64**2


def fingerprint(found):
    return hashlib.sha256(" ".join(case.id for case in found).encode()).hexdigest()[:12]


# Files of known failures hold these ids. Those of the basic methods are recorded from the first release.
RECORDED = {
    "complete": "e2848d9f65b4",
    "extend": "fc15230e651b",
    "orient": "3b893908e245",
    "check": "324563748a6a",
    "equivalent": "37a7acd4bbcc",
    "moves": "144e99e024d2",
    "apply": "0a7ef76d759b",
    "size": "1dd48d23f071",
    "members": "eede802569ff",
    "extensions": "bf55a739d81a",
    "count_extensions": "2257b2662898",
    "compare": "bbbc792e2185",
    "separated": "4d0df6ac868c",
    "ges_moves": "60cbc8ed8cb1",
    "ges_apply": "8e2307cc83ee",
    "learn": "a94340915b0b",
}


@pytest.mark.parametrize("method", METHODS)
def test_the_cases_never_change(method):
    assert fingerprint(listed(method, Scope(3, 24))) == RECORDED[method]


@pytest.mark.slow
def test_nor_do_the_labellings_that_the_seed_chooses():
    assert fingerprint(listed("apply", Scope(5, 0), [False])) == "86b94a5ecedf"


def test_a_parameter_adds_cases_only_for_a_program_that_lists_it():
    before = listed("orient", Scope(3, 24))
    assert {key for case in before for key in case.params} == {"graph", "require"}
    for parameter in OPT_IN_PARAMETERS:
        offer = capabilities_from_json({"protocol": 1, "methods": [], "parameters": [parameter, "unknown"]})
        after = listed("orient", Scope(3, 24), parameters=offer.parameters)
        assert {key for case in after for key in case.params} == {"graph", "require", parameter}
        assert fingerprint(case for case in after if parameter not in case.params) == fingerprint(before)


def test_a_narrowed_scope_leaves_some_of_the_same_cases():
    whole = {case.id: case for case in listed("complete", Scope(4, 5))}
    once = listed("complete", Scope(4, 5, one_labelling=True))
    assert len(once) == 1 + 3 + 16 + 218 + 5
    assert {case.id for case in once} < whole.keys()
    valid = {case.id for case in listed("complete", Scope(4, 5, valid_only=True))}
    assert valid == {key for key, case in whole.items() if case.question.valid}


def test_each_method_has_its_entries():
    assert list(ASKING) == list(JUDGING) == list(METHODS)


@pytest.mark.slow
def test_all_the_vectors_follow_the_schemas_and_hold_the_basic_ones(tmp_path):
    basic = write_vectors(tmp_path / "basic", Scope(3, 2))
    index = write_vectors(tmp_path, Scope(3, 2), everything=True)
    schema("vectors-index").validate(index)
    assert list(index["methods"]) == list(METHODS)
    assert [m for m, file in basic["methods"].items() if file != index["methods"][m]] == ["orient"]
    for method in ("orient", *METHODS.keys() - BASIC_METHODS):
        vectors = list(map(json.loads, (tmp_path / f"{method}.jsonl").read_text().splitlines()))
        for vector in vectors[:: len(vectors) // 12]:
            schema("vector").validate(vector)
            schema("protocol", f"{method}-params").validate(vector["params"])
            assert set(vector["flags"]) <= index["flags"].keys()
            if "result" in vector:
                schema("protocol", f"{method}-result").validate(vector["result"])


@pytest.mark.slow
def test_every_added_flag_is_used():
    methods = ("orient", "extensions", "compare", "separated", "ges_apply", "learn")
    scope, offer = Scope(4, 0, one_labelling=True), frozenset(OPT_IN_PARAMETERS)
    found = [case for method in methods for case in listed(method, scope, [True], parameters=offer)]
    assert {flag for case in found for flag in flags_of(case.question)} - set(FLAGS) == set(MORE_FLAGS)


@pytest.mark.parametrize("method", METHODS)
def test_a_relabelled_answer_is_the_answer_to_the_relabelled_question(method):
    everything = listed(method, Scope(4, 0), parameters=frozenset(OPT_IN_PARAMETERS))
    for case in everything[:: 23 if method in BASIC_METHODS else 47]:
        again = literal(method, case.params)
        reply = Reply("result", expected_result(case)) if case.question.valid else Reply("refused", "")
        assert find_symptom(again, reply, frozenset()) is None
        if case.question.valid and method not in ("extend", "members", "extensions", "separated"):
            assert expected_result(again) == reply.value


# For these methods the audit shares the reference's work among graphs. Here it gets each question whole.
WHOLE = {
    "complete": reference.complete,
    "check": reference.is_cpdag,
    "orient": reference.orient,
    "equivalent": lambda graph, other: reference.equivalent(graph, other.graph),
    "moves": reference.moves,
    "apply": reference.explain,
    "size": reference.class_size,
    "members": lambda graph, limit=None: list(reference.members(graph)),
    "extensions": lambda graph, limit=None: list(reference.extensions(graph)),
    "count_extensions": reference.count_extensions,
    "separated": lambda graph, **asked: reference.find_open_path(graph, **asked) or (),
    "ges_moves": reference.ges_moves,
    "ges_apply": reference.ges_explain,
}


@pytest.mark.parametrize("method", WHOLE)
@pytest.mark.parametrize(("p", "random", "step"), [(3, 6, 1), pytest.param(5, 60, 7, marks=pytest.mark.slow)])
def test_shared_work_gives_the_answers_of_the_reference(method, p, random, step):
    scope = Scope(p, random, one_labelling=True)
    for case in listed(method, scope, parameters=frozenset(OPT_IN_PARAMETERS))[::step]:
        question = case.question
        try:
            right = WHOLE[method](question.facts.graph, **question.arguments)
        except GraphError:
            right = None
        assert (question.valid, question.answer) == (right is not None, right), case.params


def test_exactly_the_consistent_extensions_are_right():
    for case in listed("extend", Scope(4, 0), [True])[::29]:
        graph = graph_from_json(case.params["graph"])
        right, skeleton = reference.consistent_extensions(graph), graph.directed + graph.undirected
        for code in range(2 ** len(skeleton)):
            arrows = [edge[:: -1 if code >> i & 1 else 1] for i, edge in enumerate(skeleton)]
            reply = Reply("result", {"vertices": list(graph.vertices), "directed": arrows})
            assert (find_symptom(case, reply, frozenset()) is None) == (PDAG(graph.vertices, arrows) in right)


def test_random_cases_are_large_shuffled_and_depend_only_on_the_seed():
    first, again, other = (listed("complete", Scope(1, 70, seed))[1:] for seed in (1, 1, 2))
    assert [c.id for c in first] == [c.id for c in again] != [c.id for c in other]
    assert max(len(case.vertex) for case in first) > 64
    assert {type(name) for case in first for name in case.vertex} == {int, str}
    narrowed = listed("complete", Scope(1, 70, 1), inputs={"complete": "dag"})[1:]
    assert {c.id for c in narrowed} == {c.id for c in first if not c.params["graph"]["undirected"]}


def test_the_rules_that_explain_a_failure_orient_as_the_definition_does():
    extendable = [facts for facts in catalogue(4) if facts.extension is not None]
    assert [meek.closure(facts.graph) for facts in extendable] == list(map(answers.orientation, extendable))
