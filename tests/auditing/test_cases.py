"""The audit asks what it says it asks, and its expected answers are those of the definitions."""

from collections import Counter

import pytest

from cpdagkit import reference
from cpdagkit.auditing.cases import meek
from cpdagkit.auditing.cases.capabilities import Capabilities
from cpdagkit.auditing.cases.catalogue import catalogue, catalogue_size
from cpdagkit.auditing.cases.listing import Scope, cases
from cpdagkit.auditing.cases.questions import literal
from cpdagkit.auditing.cases.results import expected_result
from cpdagkit.auditing.judging.judge import find_symptom
from cpdagkit.auditing.subjects.subject import Reply
from cpdagkit.spec import PDAG
from cpdagkit.spec.json_values import graph_from_json
from cpdagkit.spec.protocol import METHODS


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


@pytest.mark.parametrize("method", METHODS)
def test_a_relabelled_answer_is_the_answer_to_the_relabelled_question(method):
    for case in listed(method, Scope(4, 0))[::23]:
        again = literal(method, case.params)
        reply = Reply("result", expected_result(case)) if case.question.valid else Reply("refused", "")
        assert find_symptom(again, reply, frozenset()) is None
        if case.question.valid and method not in ("extend", "members"):
            assert expected_result(again) == reply.value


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
    assert [meek.closure(facts.graph) for facts in extendable] == [facts.orientation for facts in extendable]
