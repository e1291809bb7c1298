"""The audit catches planted faults, shrinks them, and names the rule that they break."""

import json
import shutil
from dataclasses import replace

import numpy as np
import pytest
from audits import CPDAGKIT, operations, schema, server, size
from graphs import ROOT

import cpdagkit as ck
from cpdagkit import PDAG, reference
from cpdagkit.auditing.cases import meek
from cpdagkit.auditing.cases.listing import Scope
from cpdagkit.auditing.session import Settings, audit_functions
from cpdagkit.spec.json_values import graph_from_json
from cpdagkit.spec.protocol import SERVED_METHODS
from cpdagkit.testing import assert_conforms


def found(vertices=4, random=0, **function):
    report = audit_functions(function, {}, Settings(Scope(vertices, random)))
    [operation] = operations(report).values()
    assert not report.passed
    for example in operation["counterexamples"]:
        assert example["reason"] in str(report)
    return operation


def transposed(graph):
    return PDAG(graph.vertices, [(b, a) for a, b in graph.directed], graph.undirected)


def without_isolated(graph):
    return PDAG(None, graph.directed, graph.undirected)


@pytest.mark.slow
@pytest.mark.long
def test_our_own_server_passes():
    report = ck.audit([*CPDAGKIT, "serve"], vertices=4, random=70, strict=True, timeout=60)
    assert report.passed, str(report)
    results = operations(report)
    assert list(results) == list(SERVED_METHODS)
    assert all(
        r["cases"] > 200 and (r["invalid"]["cases"] > 200 or r["name"] in ("check", "compare"))
        for r in results.values()
    )
    assert results["moves"]["one_way_moves"] == results["apply"]["one_way_moves"] == 0


def test_the_published_algorithm_fails_on_four_vertices():
    report = ck.audit(server("published"), vertices=4, random=0, methods=["moves", "apply"])
    moves, apply = operations(report).values()
    assert not report.passed
    assert (moves["one_way_moves"], apply["one_way_moves"], apply["failures"]) == (48, 48, 48)
    assert size(moves["counterexample"])[0] == size(apply["counterexample"])[0] == 4
    assert apply["counterexample"]["rule"] == "dd2"
    assert "published-dd2" in moves["counterexample"]["reason"]
    assert moves["one_way_move"]["operator"]["type"] == "InsertD"
    assert "one-way moves: 48" in str(report)


@pytest.mark.parametrize(("rule", "smallest"), [(1, (3, 2)), (2, (3, 3)), (3, (4, 5)), (4, (4, 5))])
def test_a_missing_meek_rule(rule, smallest):
    def orient(graph):
        reference.extend(graph)
        return meek.closure(graph, set(meek.RULES) - {rule})

    example = found(orient=orient)["counterexample"]
    assert (size(example), example["symptom"], example["rule"]) == (smallest, "missing-arrow", "meek-rules")
    assert f"rule {rule}" in example["reason"]


def test_transposed_arrows():
    example = found(3, complete=lambda graph: transposed(reference.complete(graph)))["counterexample"]
    assert (size(example), example["symptom"], example["rule"]) == ((3, 2), "reversed-arrow", "cpdag")
    assert graph_from_json(example["actual"]) == transposed(graph_from_json(example["expected"]))


def test_a_matrix_read_and_written_transposed():
    operation = found(3, complete=lambda graph: transposed(reference.complete(transposed(graph))))
    assert {e["symptom"] for e in operation["counterexamples"]} >= {"extra-arrow", "missing-arrow"}


def test_dropped_isolated_vertices():
    example = found(3, extend=lambda graph: without_isolated(reference.extend(graph)))["counterexample"]
    assert (size(example), example["symptom"]) == ((1, 0), "missing-vertex")


def test_a_fault_that_shows_only_above_five_vertices():
    def complete(graph):
        cpdag = reference.complete(graph)
        return transposed(cpdag) if len(graph.vertices) > 5 else cpdag

    operation = found(3, 30, complete=complete)
    assert min(map(int, operation["failures_by_vertices"])) == 6
    assert size(operation["counterexample"]) == (6, 2)
    assert operation["counterexample"]["params"]["graph"]["vertices"] == list(range(6))


def test_a_large_cpdag_shrinks_too():
    def class_size(cpdag):
        return reference.class_size(cpdag) + (len(cpdag.vertices) > 5 and bool(cpdag.directed))

    assert size(found(2, 30, size=class_size)["counterexample"]) == (6, 2)


def test_a_fault_that_needs_shuffled_labels():
    def complete(graph):
        cpdag = reference.complete(graph)
        return PDAG(range(len(cpdag.vertices))) if isinstance(cpdag.vertices[0], str) else cpdag

    example = found(2, 10, complete=complete)["counterexample"]
    assert (size(example), example["symptom"]) == ((1, 0), "malformed")


def any_way(graph):
    return PDAG(graph.vertices, graph.directed + graph.undirected)


def refuses_dags(graph):
    if graph.directed:
        raise ValueError("no")
    return reference.complete(graph)


def valid_moves(cpdag):
    return [op for op in reference.candidates(cpdag) if reference.explain(cpdag, op).valid]


def always_perfect(cpdag, operator):
    verdict = reference.explain(cpdag, operator)
    return replace(verdict, perfect=verdict.valid)


def skeleton(graph):
    return PDAG(graph.vertices, undirected=graph.directed + graph.undirected)


@pytest.mark.parametrize(
    ("method", "function", "symptom", "rule"),
    [
        ("complete", refuses_dags, "refused", "cpdag"),
        ("complete", lambda graph: graph, "extra-arrow", "cpdag"),
        ("complete", lambda graph: PDAG(graph.vertices), "wrong-skeleton", "cpdag"),
        ("complete", lambda graph: {}[0], "crash", "cpdag"),
        ("complete", lambda graph: None, "malformed", "protocol"),
        ("extend", any_way, "new-v-structure", "consistent-extension"),
        ("extend", any_way, "directed-cycle", "consistent-extension"),
        ("extend", lambda graph: graph, "missing-arrow", "consistent-extension"),
        (
            "extend",
            lambda graph: reference.extend(reference.complete(graph)),
            "reversed-arrow",
            "consistent-extension",
        ),
        ("orient", lambda graph, require=(): reference.orient(graph), "missing-arrow", "orientation"),
        ("check", lambda graph: True, "wrong-yes", "characterisation"),
        ("check", lambda graph: False, "wrong-no", "characterisation"),
        ("equivalent", lambda a, b: skeleton(a) == skeleton(b), "wrong-yes", "markov-equivalence"),
        ("equivalent", lambda a, b: a == b, "wrong-no", "markov-equivalence"),
        ("moves", valid_moves, "extra-move", "dd2"),
        ("moves", lambda cpdag, max_edges=None: reference.moves(cpdag), "extra-move", "iu1"),
        ("apply", always_perfect, "wrong-perfect", "perfect"),
        ("apply", reference.modified_graph, "wrong-validity", "validity"),
        ("apply", reference.modified_graph, "extra-arrow", "result"),
        ("size", lambda cpdag: 2 ** len(cpdag.undirected), "wrong-size", "class-size"),
        ("members", lambda cpdag: [reference.extend(cpdag)], "missing-member", "members"),
        ("members", lambda cpdag: [*reference.members(cpdag), any_way(cpdag)], "extra-member", "members"),
    ],
)
def test_each_method_can_fail(method, function, symptom, rule):
    examples = found(3, **{method: function})["counterexamples"]
    assert (symptom, rule) in [(example["symptom"], example["rule"]) for example in examples]


def test_a_move_that_should_not_be_offered_is_one_way():
    # Each of the three v-structures has one insertion and two deletions that are valid but cannot be undone.
    assert (
        found(3, moves=valid_moves)["one_way_moves"] == found(3, apply=always_perfect)["one_way_moves"] == 9
    )


def test_any_consistent_extension_is_right():
    def last(graph):
        reference.extend(graph)
        return reference.consistent_extensions(graph)[-1]

    assert assert_conforms(extend=last, vertices=3, random=0, strict=True).passed


def test_names_that_have_been_through_numpy_are_the_same_names():
    def complete(graph):
        cpdag = reference.complete(graph)
        return PDAG(np.array(cpdag.vertices), np.array(cpdag.directed), np.array(cpdag.undirected))

    assert assert_conforms(complete=complete, vertices=3, random=10).passed


def test_invalid_input_fails_only_a_strict_audit():
    def lenient(graph):
        return reference.class_size(reference.complete(graph))

    [operation] = operations(assert_conforms(size=lenient, vertices=3, random=0)).values()
    assert (operation["failures"], operation["invalid"]["failures"]) == (0, 53)
    assert size(operation["invalid"]["counterexample"]) == (2, 1)
    with pytest.raises(AssertionError, match="should be refused: the graph is not a CPDAG"):
        assert_conforms(size=lenient, vertices=3, random=0, strict=True)


def lossy(graph):
    return without_isolated(reference.complete(graph))


def test_known_failures_are_recorded_and_only_new_ones_fail(tmp_path):
    settings = {"vertices": 3, "random": 5, "known": tmp_path / "known.json"}
    with pytest.raises(AssertionError, match="missing-vertex"):
        assert_conforms(complete=lossy, **settings)
    recorded = settings["known"].read_text()
    schema("known").validate(json.loads(recorded))
    assert assert_conforms(complete=lossy, **settings).operations[0].valid.known >= 11
    with pytest.raises(AssertionError, match="reversed-arrow") as new:
        assert_conforms(complete=lambda graph: transposed(lossy(graph)), **settings)
    assert "missing-vertex" not in str(new.value)
    with pytest.raises(AssertionError, match="crash"):
        assert_conforms(complete=lambda graph: graph.directed[0] and lossy(graph), **settings)
    assert settings["known"].read_text() == recorded
    assert_conforms(size=reference.class_size, **settings, update_known=True)
    assert json.loads(settings["known"].read_text())["failures"] == json.loads(recorded)["failures"]
    assert_conforms(complete=reference.complete, **settings, update_known=True)
    assert json.loads(settings["known"].read_text())["failures"] == {}


def test_the_committed_known_file_still_applies(tmp_path):
    known = shutil.copy(ROOT / "tests" / "samples" / "known-1.json", tmp_path)
    report = assert_conforms(complete=lossy, vertices=3, random=5, known=known)
    assert report.operations[0].valid.known == len(
        json.loads((tmp_path / "known-1.json").read_text())["failures"]
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "not a file of known failures"),
        ('{"name": "precious"}', "not a file of known failures"),
        ('{"format": "cpdagkit-known", "version": 2}', "upgrade cpdagkit"),
        ('{"format": "cpdagkit-known", "version": 1, "failures": {"a": []}}', "must map"),
    ],
)
def test_a_bad_known_file_is_refused_and_kept(tmp_path, text, message):
    (known := tmp_path / "known.json").write_text(text)
    with pytest.raises(ck.FormatError, match=message):
        assert_conforms(complete=lossy, vertices=2, known=known, update_known=True)
    assert known.read_text() == text
