"""The requests of `learn` are what they are said to be, and tell faulty PCs from a sound one."""

import subprocess
import sys
from collections import Counter
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from audits import audit_answers

from cpdagkit import PDAG, GraphError, reference
from cpdagkit.auditing.cases import meek
from cpdagkit.auditing.cases.capabilities import Capabilities
from cpdagkit.auditing.cases.independences import class_with, subsets
from cpdagkit.auditing.cases.listing import Scope, cases
from cpdagkit.auditing.cases.results import expected_result
from cpdagkit.auditing.learning import Problem
from cpdagkit.reference.graphs.vocabulary import edited
from cpdagkit.spec.json_values import graph_from_json, graph_to_json
from cpdagkit.spec.protocol import strength


def listed(scope):
    return list(cases("learn", scope, Capabilities(("learn",)), True, lambda: None))


def questions(vertices):
    for x, y in combinations(vertices, 2):
        yield from ((x, y, given) for given in subsets([v for v in vertices if v not in (x, y)]))


def squared_partial_correlation(covariance, x, y, given):
    """In exact arithmetic."""
    kept = (x, y, *given)
    left = {(i, j): Fraction(covariance[i][j]) for i in kept for j in kept}
    for k in given:
        left = {
            (i, j): c - left[i, k] * left[k, j] / left[k, k] for (i, j), c in left.items() if k not in (i, j)
        }
    return left[x, y] ** 2 / (left[x, x] * left[y, y])


def test_every_class_up_to_five_vertices_is_asked():
    found = listed(Scope(5, 0))
    classes = {case.question.facts for case in found}
    assert Counter(len(facts.graph.vertices) for facts in classes) == {1: 1, 2: 2, 3: 5, 4: 20, 5: 142}
    labelled = Counter(len(graph.vertices) for graph in {graph_from_json(expected_result(c)) for c in found})
    assert [labelled[p] for p in (3, 4)] == [11, 185]
    assert labelled[5] > 7 * 142


@pytest.mark.parametrize(
    "scope",
    [Scope(4, 2, one_labelling=True), pytest.param(Scope(5, 12, one_labelling=True), marks=pytest.mark.slow)],
)
def test_the_independences_are_the_d_separations_and_the_covariance_is_strongly_faithful(scope):
    for case in listed(scope):
        problem, cpdag = Problem.from_params(case.params), graph_from_json(expected_result(case))
        least = strength(len(problem.vertices)).correlation
        for x, y, given in questions(problem.vertices):
            separated = reference.separated(cpdag, x, y, given)
            square = squared_partial_correlation(case.params["covariance"], x, y, given)
            assert problem.independent(y, x, given[::-1]) == separated
            assert square == 0 if separated else square >= least**2 - 1e-12


def test_the_data_has_exactly_the_covariance():
    for case in listed(Scope(3, 4))[-3:]:
        problem = Problem.from_params(case.params)
        problem.covariance[:] = 0
        assert problem.data.shape == (problem.sample_size, len(problem.vertices))
        np.testing.assert_allclose(np.cov(problem.data.T), case.params["covariance"], atol=1e-9)
        np.testing.assert_allclose(problem.data.mean(axis=0), 0, atol=1e-9)


def test_a_test_that_makes_no_sense_is_an_error():
    problem = Problem([0, 1, 2], [], np.eye(3))
    for arguments in [(0, 0), (0, 1, [1]), (0, 3), (0, 1, ["2"])]:
        with pytest.raises(LookupError):
            problem.independent(*arguments)


def test_independences_that_no_dag_has_are_refused():
    with pytest.raises(GraphError, match="no DAG"):
        class_with([0, 1, 2], [[0, 1, []], [0, 1, [2]]])


def pc(problem, both_ends=True, most_given=None, rules=(1, 2, 3), colliders=True, independent=None):
    vertices, independent = problem.vertices, independent or problem.independent
    beside, separator = {v: [w for w in vertices if w != v] for v in vertices}, {}
    for size in range(len(vertices) if most_given is None else most_given + 1):
        for x, y in combinations(vertices, 2):
            for end, other in [(x, y), (y, x)][: 1 + both_ends]:
                for given in combinations([v for v in beside[end] if v != other], size):
                    if (x, y) not in separator and independent(x, y, given):
                        separator[x, y] = given
                        beside[x].remove(y)
                        beside[y].remove(x)
    graph = PDAG(vertices, undirected=[pair for pair in combinations(vertices, 2) if pair not in separator])
    for (x, y), given in separator.items():
        for z in set(beside[x]) & set(beside[y]):
            if (z not in given) == colliders:
                graph = edited(graph, directed=[(x, z), (y, z)])
    # An arrow at a time, since after a mistake the rules may ask for both directions of an edge.
    while arrows := meek.forced_arrows(graph, rules):
        graph = edited(graph, directed=arrows[:1])
    return graph


def audit(learn, vertices=4, random=0):
    return audit_answers(
        "learn", lambda params: graph_to_json(learn(Problem.from_params(params))), vertices, random
    )


@pytest.mark.slow
def test_a_sound_pc_passes():
    result = audit(pc, 5, 20)
    assert (result["failures"], result["invalid"]["cases"]) == (0, 0)
    assert result["cases"] > 1200


@pytest.mark.slow
def test_a_sound_pc_passes_on_the_data_with_fishers_test():
    def learn(problem):
        covariance = np.cov(problem.data.T)

        def independent(x, y, given):
            inverse = np.linalg.inv(covariance[np.ix_([x, y, *given], [x, y, *given])])
            r = inverse[0, 1] / np.sqrt(inverse[0, 0] * inverse[1, 1])
            # The two-sided level is 1e-9.
            return abs(np.arctanh(r)) * np.sqrt(problem.sample_size - len(given) - 3) < 6.11

        return pc(problem, independent=independent)

    assert audit(learn, 4, 12)["failures"] == 0


@pytest.mark.parametrize(
    ("fault", "symptom", "vertices", "rule", "words"),
    [
        ({"both_ends": False}, "wrong-skeleton", 4, "learning", "the skeleton is wrong"),
        ({"most_given": 1}, "wrong-skeleton", 4, "learning", "should not be adjacent, as"),
        ({"colliders": False}, "wrong-v-structure", 3, "v-structure", "the skeleton is right"),
        ({"rules": (2, 3)}, "missing-arrow", 4, "meek-rules", "are right, but Meek's rule 1"),
        ({"rules": (1, 2)}, "missing-arrow", 4, "meek-rules", "are right, but Meek's rule 3"),
    ],
)
def test_a_faulty_pc_fails_at_the_step_that_is_wrong(fault, symptom, vertices, rule, words):
    [example] = audit(lambda problem: pc(problem, **fault))["counterexamples"]
    assert (example["symptom"], example["rule"]) == (symptom, rule)
    assert (len(example["params"]["vertices"]), words in example["reason"]) == (vertices, True)


def test_an_answer_that_is_a_dag_is_told_so():
    example = audit(lambda problem: reference.extend(pc(problem)), 2)["counterexample"]
    assert (example["symptom"], example["rule"]) == ("extra-arrow", "cpdag")


def test_a_large_failure_shrinks():
    result = audit(lambda problem: pc(problem, most_given=1), 1, 12)
    assert min(map(int, result["failures_by_vertices"])) >= 6
    assert result["counterexample"]["params"]["vertices"] == [0, 1, 2, 3]


@pytest.mark.slow
def test_no_case_of_any_method_loads_numba():
    program = (
        "import sys, tempfile, cpdagkit.auditing.learning, cpdagkit.auditing.session\n"
        "from cpdagkit.auditing.vectors import Scope, write_vectors\n"
        "with tempfile.TemporaryDirectory() as folder: write_vectors(folder, Scope(2, 1), everything=True)\n"
        "sys.exit('numba' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0
