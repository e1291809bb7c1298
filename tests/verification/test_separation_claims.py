"""The claims on d-separation and on `compare` count what they should, and each sees a planted fault."""

from dataclasses import replace
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import cpdagkit as ck
from cpdagkit import fast, reference
from cpdagkit.reference.classes import separation
from cpdagkit.verification.checker.enumeration import dag_rows, to_pdag
from cpdagkit.verification.claims.classes import paths, verma_pearl
from cpdagkit.verification.claims.table import SUITES
from cpdagkit.verification.runner.shards import Task, setting_of

# Skeletons on four vertices: all edges but 0 − 3, a triangle with a tail, and three edges at 0.
DIAMOND, PAN, STAR = "3b", "2b", "7"


def tally(name, p=4, part="all"):
    [(suite, claim)] = [(suite, claim) for suite in SUITES for claim in suite.claims if claim.id == name]
    [subject] = suite.subjects(setting_of(Task(p)), part)
    return claim.check(subject)


@pytest.mark.parametrize(("p", "sets"), [(1, 1), (2, 2), (3, 11), (4, 185), (5, 8782)])
def test_the_sets_of_d_separations_are_the_classes(p, sets):
    assert tally("verma-pearl", p) == (sets, 0, None)


def test_the_listed_paths_agree_with_networkx():
    dags = dag_rows(5)[::293]
    ends = np.array([(path[0], path[-1]) for path in paths.all_paths(5)])
    for rows, families in zip(dags, paths.open_given(dags).T, strict=True):
        digraph = ck.to_networkx(to_pdag(rows))
        for x, y in combinations(range(5), 2):
            opening = int(np.bitwise_or.reduce(families[(ends == (x, y)).all(axis=1)]))
            for mask in (mask for mask in range(32) if not mask & (1 << x | 1 << y)):
                given = {v for v in range(5) if mask >> v & 1}
                assert nx.is_d_separator(digraph, x, y, given) == (not opening >> mask & 1)


@pytest.mark.parametrize(
    ("spoil", "sets"),
    [
        (lambda numbers: np.maximum(numbers - 1, 0), 10),
        (lambda numbers: np.arange(len(numbers)), 25),
        (lambda numbers: np.roll(numbers, 1), 11),
    ],
    ids=["two classes merged", "classes split", "as many, but others"],
)
def test_the_theorem_fails_if_the_sets_are_not_the_classes(monkeypatch, spoil, sets):
    real = verma_pearl._number_the_separations
    monkeypatch.setattr(verma_pearl, "_number_the_separations", lambda dags: spoil(real(dags)))
    found = tally("verma-pearl", 3)
    assert (found.cases, "are not its class" in found.example.note) == (sets, True)


def test_the_theorem_fails_if_the_count_is_not_the_published_one(monkeypatch):
    monkeypatch.setattr(verma_pearl, "PUBLISHED_CLASSES", (1, 2, 12))
    assert tally("verma-pearl", 3).failures == 1


def test_a_shortest_path_that_is_not_open_in_the_whole_class_is_caught(monkeypatch):
    assert not tally("reference-find-open-path", part=DIAMOND).failures
    real = separation._heights
    monkeypatch.setattr(separation, "_heights", lambda *a: {v: -height for v, height in real(*a).items()})
    assert not tally("reference-separated", part=DIAMOND).failures
    assert tally("reference-find-open-path", part=DIAMOND).failures


def test_forgetting_a_colliders_descendants_is_caught(monkeypatch):
    monkeypatch.setattr(separation, "_heights", lambda dag, given: dict.fromkeys(given, 0))
    assert tally("reference-separated", part=STAR).failures


@pytest.mark.parametrize(
    "spoil", [lambda path: path[::-1], lambda path: (*path, *path[-2:]), lambda path: (path[0], path[-1])]
)
@pytest.mark.parametrize("claim", ["public-find-open-path", "thorough-separation"])
def test_a_witness_that_is_no_path_from_x_to_y_is_caught(monkeypatch, claim, spoil):
    real = fast.find_open_path
    monkeypatch.setattr(fast, "find_open_path", lambda *question: (path := real(*question)) and spoil(path))
    assert tally(claim, 3, "3").failures


@pytest.mark.parametrize(
    ("engine", "claim"), [(fast, "public-bad-question"), (reference, "reference-bad-question")]
)
@pytest.mark.parametrize("error", [ck.CycleError, ck.GraphError])
def test_an_answer_in_place_of_a_refusal_is_caught(monkeypatch, engine, claim, error):
    def lenient(real):
        def answer(*question):
            try:
                return real(*question)
            except ck.GraphError as refusal:
                if type(refusal) is not error:
                    raise

        return answer

    for name in ("separated", "find_open_path"):
        monkeypatch.setattr(engine, name, lenient(getattr(engine, name)))
    assert tally(claim, 3, "7").failures


@pytest.mark.parametrize(
    "spoil",
    [
        lambda found: replace(found, missing=found.extra, extra=found.missing),
        lambda found: replace(found, reversed=tuple(edge[::-1] for edge in found.reversed)),
        lambda found: replace(found, undirected=()),
        lambda found: replace(found, directed=found.directed[::-1]),
        lambda found: replace(found, arrows=replace(found.arrows, shared=0)),
        lambda found: replace(found, adjacencies=replace(found.adjacencies, true=4)),
    ],
)
def test_a_wrong_comparison_is_caught(monkeypatch, caplog, spoil):
    real = fast.compare
    monkeypatch.setattr(fast, "compare", lambda *graphs: spoil(real(*graphs)))
    assert tally("public-compare", part=PAN).failures
    assert "is a DAG" not in caplog.text


@pytest.mark.parametrize("ratio", ["precision", "recall", "f1"])
def test_zero_for_an_undefined_ratio_is_caught(monkeypatch, ratio):
    real = getattr(ck.Accuracy, ratio)
    monkeypatch.setattr(ck.Accuracy, ratio, property(lambda self: real.fget(self) or 0.0))
    assert tally("thorough-comparison", 2, "0-1").failures


def test_the_thorough_claims_hold():
    assert tally("thorough-separation", 3, "0-7") == (64, 0, None)
    assert tally("thorough-comparison", 3, "3") == (9, 0, None)
