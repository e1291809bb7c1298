"""The lemma claims hold, cover what they say, and fail on wrong answers."""

from itertools import combinations, product

import numpy as np
import pytest
from graphs import g

import cpdagkit as ck
from cpdagkit import reference
from cpdagkit.spec import PDAG, DeleteD, GraphError, InsertD, InsertU
from cpdagkit.verification import claim_ids
from cpdagkit.verification.checker import bulk
from cpdagkit.verification.checker.enumeration import Classes, all_cpdags, classes_on, to_operator, to_rows
from cpdagkit.verification.checker.operators import PERFECT, PUBLISHED, VALID
from cpdagkit.verification.claims.batch import Batch
from cpdagkit.verification.claims.claim import total
from cpdagkit.verification.claims.graphs.whole import Graphs
from cpdagkit.verification.claims.lemmas import claims as lemmas
from cpdagkit.verification.claims.lemmas import entries
from cpdagkit.verification.claims.lemmas.graphs import FAILS, HOLDS
from cpdagkit.verification.claims.parts import parts, skeletons_of
from cpdagkit.verification.runner.shards import Task, setting_of

CLAIMS = {claim.id: claim for claim in lemmas.CLAIMS}
# With six vertices, the lemmas on any PDAG read the oracle's results.
NAMES = "abcdef"
COLLIDER = "a>c b>c"
LONG = "a>e b-c b>e c>a d>a"


def rows(text):
    return to_rows(g(text, NAMES))[None]


def batch_of(text, member=None):
    return Batch(setting_of(Task(len(NAMES))), Classes(rows(text), rows(member or text), np.arange(2)))


def index_of(batch, operator):
    wanted = type(operator)(*map(NAMES.index, operator.vertices))
    return [to_operator(row) for row in batch.operators].index(wanted)


def tallies(p, chosen):
    batches = [Batch(setting_of(Task(p)), classes_on(skeletons_of(p, part))) for part in chosen]
    return {name: total(map(claim.check, batches)) for name, claim in CLAIMS.items()}


def test_verify_runs_every_lemma():
    assert set(CLAIMS) <= set(claim_ids())


@pytest.mark.parametrize("p", [1, 2, 3, 4, 5])
def test_the_lemmas_hold_and_have_cases_from_the_size_stated(p):
    for name, tally in tallies(p, parts(p)).items():
        assert (name, tally.failures, tally.cases > 0) == (name, 0, p >= CLAIMS[name].cases_from)


def test_the_lemmas_hold_on_some_graphs_with_six_vertices():
    for name, tally in tallies(6, parts(6)[50::40]).items():
        assert (name, tally.failures, tally.cases > 0) == (name, 0, True)


def extendable(graph):
    try:
        reference.extend(graph)
    except GraphError:
        return False
    return True


def test_every_extendable_pdag_is_a_case():
    pairs = list(combinations(range(4), 2))
    count = 0
    for marks in product(" ><-", repeat=len(pairs)):
        edges = {mark: [pair for pair, m in zip(pairs, marks, strict=True) if m == mark] for mark in "><-"}
        count += extendable(PDAG(range(4), edges[">"] + [pair[::-1] for pair in edges["<"]], edges["-"]))
    assert tallies(4, parts(4))["rules-closure"].cases == count


def test_lemmas_f_and_h_are_tried_on_every_graph_that_meets_their_hypothesis():
    report = ck.verify(4, claims=[claim.id for claim in lemmas.GRAPH_CLAIMS], jobs=1)
    assert [(claim.passed, claim.cases) for claim in report.claims] == [(True, 2297)] * 2


@pytest.mark.parametrize("claim", lemmas.GRAPH_CLAIMS, ids=lambda claim: claim.id)
def test_lemmas_f_and_h_fail_on_a_wrong_cpdag(claim):
    subject = Graphs(setting_of(Task(3)), skeletons_of(3, "3"))
    subject.completion = subject.graphs
    assert claim.check(subject).failures


def test_lemma_14_covers_insertions_that_are_extendable_and_not_valid():
    insertions = [
        (cpdag, operator)
        for cpdag in all_cpdags(4)
        for operator in reference.candidates(cpdag)
        if isinstance(operator, InsertU | InsertD) and extendable(reference.modified_graph(cpdag, operator))
    ]
    assert not all(reference.explain(*insertion).valid for insertion in insertions)
    assert tallies(4, parts(4))["published-lemma-14"].cases == len(insertions)


@pytest.mark.parametrize(
    ("name", "wrong_cpdag", "member"),
    [
        ("component-parents", "a>b b-c", None),
        ("clique-first", "a-b b-c c-d a-d", None),
        ("clique-first", "a>b b-c", None),
        ("published-lemma-12", "a-b b-c a>c", None),
        ("ancestral-part", "a>b b>c", "a>b b>c"),
    ],
)
def test_a_wrong_cpdag_is_caught(name, wrong_cpdag, member):
    assert CLAIMS[name].check(batch_of(wrong_cpdag, member)).failures == 1


@pytest.mark.parametrize(
    ("name", "cpdag", "operator", "wrong_result"),
    [
        ("lost-arrow", "a>c b>c c>d d>e", DeleteD("d", "e"), "a>c b>c c-d"),
        ("gained-edge", "a-b", InsertU("c", "d"), "a>b c-d"),
        ("kept-protection", "a>c b>c c>d", DeleteD("a", "c"), "b>c c-d"),
        ("rules-closure", "a-b", InsertU("c", "d"), "a>b c-d"),
        ("undirecting", COLLIDER, InsertU("d", "e"), "a-c b-c d-e"),
        ("oriented-graph", "a>c b>c c>d", DeleteD("c", "d"), "a-c b-c"),
        ("oriented-graph", "a>c b>c c>d d>e e>f", DeleteD("e", "f"), "a>c b>c c>d d>e f>e"),
        ("oriented-graph", "a>c b>c c>d d>e e>f", InsertD("a", "f"), "a>c b>c c-d d>e e>f a>f"),
        ("arrows-into-y", COLLIDER, DeleteD("a", "c"), "b>c"),
        ("arrows-into-y", LONG, InsertD("a", "b"), "a>b a>e b>e c>a b-c d>a"),
        ("published-lemma-6", LONG, InsertD("a", "b"), "a>b a>e b>e c>a d>a"),
        ("published-lemma-14", "a>c b>c c>d", InsertD("e", "d"), "a-c b-c c>d e>d"),
        ("published-lemma-14", COLLIDER, InsertU("a", "d"), "a-c b-c a-d"),
        ("published-lemma-15", "a-b", InsertU("c", "d"), "a>b c-d"),
        ("published-lemma-17", "a>c b>c c>d", DeleteD("c", "d"), "a-c b-c"),
        ("published-lemma-21-1", "a>c b>c d-e", InsertD("c", "d"), "a>c b>c c>d d-e"),
        ("published-lemma-21-2", COLLIDER, InsertD("c", "d"), "a>c b>c c-d"),
    ],
)
def test_a_wrong_result_is_caught(name, cpdag, operator, wrong_result):
    assert CLAIMS[name].check(batch_of(cpdag)).failures == 0
    batch = batch_of(cpdag)
    j = index_of(batch, operator)
    assert batch.flags[j] & VALID
    batch.results[j] = rows(wrong_result)
    tally = CLAIMS[name].check(batch)
    assert (tally.failures, tally.example.operator) == (1, tuple(batch.operators[j]))


def test_a_wrong_yes_is_caught():
    batch = batch_of(COLLIDER)
    j = index_of(batch, DeleteD("a", "c"))
    assert not batch.flags[j] & (PERFECT | PUBLISHED)
    batch.flags[j] |= PUBLISHED
    assert CLAIMS["published-yes"].check(batch).failures == 1


@pytest.mark.parametrize(
    ("graph", "wrong_cpdag"),
    [
        ("a>c b>c c>d", "a>c b>c c-d"),
        (COLLIDER, "a-c b-c"),
        ("a>b b>c a>c", "a>b b-c a-c"),
        ("a>b b>c a>c", "a-b b>c a-c"),
        ("a-b a-c b>d c>d a>d", "a-b a-c b>d c>d a-d"),
    ],
    ids=["a", "b", "c-first", "c-second", "d"],
)
def test_each_configuration_of_a_lost_arrow_is_examined(graph, wrong_cpdag):
    verdicts = np.zeros((entries.PDAG_ROWS, 1), np.uint8)
    entries.try_pdags(rows(graph), rows(wrong_cpdag), verdicts)
    assert verdicts[entries.LOST_ARROW, 0] == FAILS
    entries.try_pdags(rows(graph), bulk.complete(rows(graph)).completion, verdicts)
    assert verdicts[entries.LOST_ARROW, 0] != FAILS
    assert verdicts[entries.UNDIRECTING, 0] == HOLDS
