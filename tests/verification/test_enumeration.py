"""The enumeration, and the checker where its words and the reference's sizes run out."""

import random
import sys
from itertools import combinations
from math import comb

import numpy as np
import pytest
from graphs import g

from cpdagkit import reference
from cpdagkit.spec import PDAG, LimitError, SettingError
from cpdagkit.verification.checker import bulk, skeletons
from cpdagkit.verification.checker.enumeration import (
    all_cpdags,
    all_dags,
    classes_on,
    cpdag_rows,
    dag_rows,
    edge_counts,
    skeleton_rows,
    to_pdag,
    to_rows,
)
from cpdagkit.verification.claims.reference_oracle import ReferenceOracle


@pytest.mark.parametrize(("p", "classes", "dags"), [(1, 1, 1), (2, 2, 3), (3, 11, 25), (4, 185, 543)])
def test_each_graph_is_listed_once(p, classes, dags):
    assert (len(set(all_cpdags(p))), len(set(all_dags(p)))) == (classes, dags)
    assert (len(cpdag_rows(p)), len(dag_rows(p))) == (classes, dags)


def test_too_many_labelled_graphs_are_refused():
    with pytest.raises(LimitError):
        cpdag_rows(7)


def test_rows_are_marks_by_position():
    rows = to_rows(g("a>b b-c d"))
    assert rows.tolist() == [0b0010, 0b0100, 0b0010, 0]
    assert to_pdag(rows) == PDAG(range(4), [(0, 1)], [(1, 2)])
    assert edge_counts(rows[None]).tolist() == [2]


@pytest.mark.nauty
@pytest.mark.parametrize(("p", "shapes"), [(3, 4), (5, 34), (7, 1044), (8, 12346)])
def test_weighted_skeletons_stand_for_every_labelled_one(p, shapes):
    found = skeletons.weighted_skeletons(p)
    assert len({code for code, _ in found}) == shapes
    assert sum(weight for _, weight in found) == 2 ** comb(p, 2)


@pytest.mark.nauty
def test_weighted_classes_at_seven_vertices():
    found = [(len(classes_on(skeleton_rows(7, [c])).cpdags), w) for c, w in skeletons.weighted_skeletons(7)]
    assert sum(count for count, _ in found) == 153_610
    assert sum(count * weight for count, weight in found) == 312_510_571


def test_a_missing_pynauty_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "pynauty", None)
    with pytest.raises(SettingError, match=r"cpdagkit\[nauty\]"):
        skeletons.weighted_skeletons.__wrapped__(7)


@pytest.mark.parametrize("p", [6, 7, 8, 9])
def test_the_checker_agrees_with_the_reference_on_larger_graphs(p):
    """Vertices 7 and 8 lie in the checker's second word, which five vertices never touch."""
    source, oracle = random.Random(p), ReferenceOracle()
    dags = [
        PDAG(
            range(p),
            [pair for pair in combinations(source.sample(range(p), p), 2) if source.random() < share],
        )
        for share in (0.15, 0.3, 0.5, 0.7, 0.9) * 4
    ]
    graphs = np.array([to_rows(reference.complete(dag)) for dag in dags])
    assert np.array_equal(bulk.complete(np.array([to_rows(dag) for dag in dags])).completion, graphs)
    assert bulk.is_essential(graphs).all()
    listed = bulk.candidates(graphs)
    ours, theirs = (
        (*listed, *bulk.judge(graphs, *listed)),
        (*oracle.candidates(graphs), *oracle.judge(graphs, *listed)),
    )
    assert all(map(np.array_equal, ours, theirs))
