"""The gate on functions that take matrices or networkx graphs."""

import json
import re

import networkx as nx
import numpy as np
import pytest

import cpdagkit as ck
from cpdagkit import reference
from cpdagkit._formats.conventions import CONVENTIONS
from cpdagkit.spec import Comparison
from cpdagkit.testing import assert_conforms

SMALL = {"vertices": 3, "random": 4}


def converted(function, convention):
    """The reference's function, behind the public converters, which share no code with the gate's."""

    def inward(value):
        if isinstance(value, np.ndarray):
            return ck.from_matrix(value, convention, allow_cycles=True)
        return ck.from_networkx(value, allow_cycles=True) if isinstance(value, nx.Graph) else value

    def outward(value):
        if isinstance(value, ck.PDAG):
            return ck.to_networkx(value) if convention == "networkx" else ck.to_matrix(value, convention)
        return value if isinstance(value, int | ck.Operator | Comparison) else list(map(outward, value))

    def wrapper(*arguments, **options):
        return outward(function(*map(inward, arguments), **options))

    wrapper.__wrapped__ = function
    return wrapper


def failure(**options):
    with pytest.raises(AssertionError) as failed:
        assert_conforms(**SMALL | options)
    return str(failed.value)


@pytest.mark.parametrize("convention", [*CONVENTIONS, "networkx"])
def test_each_convention(convention):
    assert assert_conforms(complete=converted(reference.complete, convention), convention=convention, **SMALL)


def test_the_wrong_convention_fails():
    assert "extra-arrow" in failure(
        complete=converted(reference.complete, "pcalg"), convention="row-to-column"
    )


@pytest.mark.parametrize("convention", ["pcalg", "networkx"])
def test_other_arguments_and_answers_are_in_the_same_terms(convention):
    names = ["orient", "equivalent", "moves", "apply", "members", "extensions", "count_extensions"]
    names += ["compare", "separated", "ges_moves", "ges_apply"]
    functions = {name: converted(getattr(reference, name), convention) for name in names}
    settings = {"parameters": ["forbid", "tiers"], "strict": True, "one_labelling": True, **SMALL}
    # Three vertices make a thousand pairs to compare.
    compare = {"compare": functions.pop("compare"), **settings, "vertices": 2, "parameters": ()}
    assert not assert_conforms(**compare, convention=convention).omits
    report = assert_conforms(**functions, convention=convention, **settings)
    assert "require" not in report.omits


def test_a_function_of_networkx_needs_no_wrapper():
    assert assert_conforms(
        separated=nx.is_d_separator, convention="networkx", inputs={"separated": "dag"}, **SMALL
    )


def test_a_distance_may_be_a_bare_number():
    def shd(a, b):
        return ((a != b) | (a != b).T).sum() / 2

    assert "differences" in assert_conforms(compare=shd, convention="pcalg", vertices=2, random=4).omits
    assert "wrong-distance" in failure(compare=lambda a, b: (a != b).sum(), convention="pcalg", vertices=2)


def test_a_learner_is_given_a_problem():
    def skeleton(problem):
        matrix = 1 - np.eye(len(problem.vertices), dtype=int)
        for x, y, _ in problem.independences:
            matrix[x, y] = matrix[y, x] = 0
        return matrix

    assert assert_conforms(learn=skeleton, convention="pcalg", vertices=2, random=0)
    text = failure(learn=skeleton, convention="pcalg")
    assert re.search(r"vertices +0, 1, 2\n  independent \d and \d\n  covariance .*\n.*\n.*\n  expected", text)


@pytest.mark.parametrize(
    "dress",
    [np.ndarray.tolist, lambda a: a.astype(bool), lambda a: a.astype(float)],
    ids=["list", "bool", "float"],
)
def test_whatever_numpy_takes_for_a_matrix(dress):
    complete = converted(reference.complete, "pcalg")
    assert assert_conforms(complete=lambda a: dress(complete(a)), convention="pcalg", **SMALL)


def test_a_frame_is_read_by_its_labels():
    pandas = pytest.importorskip("pandas")
    complete = converted(reference.complete, "pcalg")

    def shuffled(matrix):
        return pandas.DataFrame(complete(matrix)).iloc[::-1]

    assert assert_conforms(complete=shuffled, convention="pcalg", **SMALL)


def test_a_mark_in_an_attribute_is_honoured():
    def complete(graph):
        cpdag = reference.complete(ck.from_networkx(graph))
        made = nx.DiGraph(cpdag.directed)
        made.add_nodes_from(graph)
        made.add_edges_from(cpdag.undirected, directed=False)
        return made

    assert assert_conforms(complete=complete, convention="networkx", **SMALL)


def cyclic(matrix):
    return np.roll(np.eye(3, dtype=int), 1, axis=1) if len(matrix) == 3 else np.triu(matrix | matrix.T)


@pytest.mark.parametrize(
    ("convention", "function", "symptom", "reason"),
    [
        ("row-to-column", cyclic, "directed-cycle", "in the answer, 0 -> 1 -> 2 -> 0 is a directed cycle"),
        ("pcalg", lambda a: None, "malformed", "must be a matrix of numbers"),
        ("pcalg", lambda a: (a, 0), "malformed", "must be a matrix of numbers"),
        ("pcalg", lambda a: a[1:], "malformed", "must have the shape (1, 1), not (0, 1)"),
        ("pcalg", lambda a: a + np.eye(len(a)), "malformed", "M[0,0] = 1, and a graph has no loops"),
        ("pcalg", lambda a: a / 2, "malformed", "0.5"),
        ("pcalg", lambda a: np.where(a, np.nan, 0), "malformed", "nan"),
        ("causal-learn", abs, "malformed", "is 0 <-> 1, and so no edge of a PDAG"),
        ("networkx", lambda g: list(g.edges), "malformed", "must be a networkx graph"),
        ("networkx", lambda g: nx.DiGraph([(0, 0)]), "malformed", "0 has an edge to itself"),
        ("networkx", lambda g: nx.DiGraph([(0, 1), (1, 2), (2, 0)]), "directed-cycle", "is a directed cycle"),
        ("networkx", lambda g: nx.relabel_nodes(g, repr), "malformed", "not among the names given"),
        (None, ck.to_matrix, "malformed", "unless convention= names another form"),
    ],
)
def test_a_cyclic_or_malformed_answer_is_reported_as_that(convention, function, symptom, reason):
    text = failure(complete=function, convention=convention)
    assert (f"complete: {symptom} in" in text, reason in text, ": refused" in text) == (True, True, False)


def test_so_is_one_that_a_wrapper_cannot_convert(tmp_path):
    def extend(graph):
        return ck.from_matrix(cyclic(ck.to_matrix(graph)), "row-to-column", graph.vertices)

    known = tmp_path / "known.json"
    text = failure(extend=extend, known=known)
    assert ("extend: directed-cycle in" in text, ": refused" in text) == (True, False)
    # The first release recorded these as refusals, and its files still excuse them.
    assert "refused" in json.loads(known.read_text())["failures"].values()
    assert assert_conforms(extend=extend, known=known, **SMALL)
