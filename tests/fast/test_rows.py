"""The rows of bits on graphs that fill several words, which no enumeration reaches."""

from contextvars import copy_context
from itertools import combinations, pairwise
from random import Random
from types import SimpleNamespace

import pytest
from shapes import chordal_dag, random_dag

from cpdagkit import fast
from cpdagkit.fast import probe
from cpdagkit.fast.operators.api import CROWDED_DEGREE
from cpdagkit.spec import PDAG
from cpdagkit.verification.claims.oracles import beside
from cpdagkit.verification.runner.shards import failures
from tools.mutation.copies import plain_copy
from tools.mutation.source import Source


def with_threshold(degree, function, *arguments):
    context = copy_context()
    context.run(CROWDED_DEGREE.set, degree)
    return context.run(function, *arguments)


@pytest.mark.parametrize(("p", "graphs"), [(8, 150), (14, 150), (70, 6), (140, 3)])
def test_both_methods_list_the_same_moves(p, graphs):
    rng = Random(p)
    for _ in range(graphs):
        for dag in (chordal_dag(rng, p, rng.randint(0, 6)), random_dag(rng, p, rng.randint(p, 8 * p))):
            cpdag = fast.complete(dag)
            assert with_threshold(0, fast.moves, cpdag) == with_threshold(p, fast.moves, cpdag)


@pytest.mark.parametrize(
    ("claim", "function", "answer"),
    [
        *(("fast-larger-graphs", "whole", answer) for answer in probe.Whole._fields),
        *(("fast-larger-crowded", "examine_crowded", answer) for answer in ("flags", "counts")),
    ],
)
def test_the_claims_on_larger_graphs_notice_each_answer(claim, function, answer):
    def blanking(*arguments):
        found = getattr(probe, function)(*arguments)
        getattr(found, answer)[len(getattr(found, answer)) // 2 :] = 0
        return found

    assert list(failures(2, probe, [claim])) == []
    assert [failed for failed, _ in failures(2, SimpleNamespace(**{function: blanking}), [claim])] == [claim]


def test_a_large_complete_graph_has_its_known_answers():
    p = 200
    pairs, path = set(combinations(range(p), 2)), set(pairwise(range(p)))
    clique, tournament = PDAG(range(p), undirected=pairs), PDAG(range(p), pairs)
    assert fast.complete(tournament) == clique
    assert fast.extend(PDAG(range(p), path, pairs - path)) == fast.orient(clique, path) == tournament
    assert fast.count_moves(clique) == fast.count_moves_by_type(clique)["DeleteU"] == len(pairs)


def test_the_kernels_stay_within_their_room():
    """A plain copy checks every index."""
    rng = Random(1)
    dags = [PDAG(), PDAG(range(24), combinations(range(24), 2)), PDAG(range(130), pairwise(range(130)))]
    dags += [
        PDAG(range(65), [(0, v) for v in range(1, 65)]),
        random_dag(rng, 66, 700),
        chordal_dag(rng, 70, 2),
    ]
    with plain_copy(Source()) as copy:
        plain = beside(copy.probe, ".")
        for dag in dags:
            cpdag = plain.complete(dag)
            assert cpdag == fast.complete(dag)
            assert plain.orient(cpdag, dag.directed) == dag
            for name in ("extend", "count_moves", "class_size"):
                assert getattr(plain, name)(cpdag) == getattr(fast, name)(cpdag)
