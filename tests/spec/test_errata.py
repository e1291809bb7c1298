"""Each entry of spec/errata.md: the error shows, nothing smaller shows it, and the repair works."""

from fractions import Fraction
from graphlib import TopologicalSorter

import pytest
from graphs import g

from cpdagkit import fast, reference
from cpdagkit.spec import PDAG, DeleteD, InsertD


@pytest.mark.parametrize(
    ("condition", "graph", "operator", "result"),
    [
        ("dd2", "a>d b>a b>d c>a", DeleteD("a", "d"), "b-d b>a c>a"),
        ("dd2", "a-d b>a b>d c>a c>d", DeleteD("b", "a"), "b>d c>a c>d d>a"),
        ("id3", "a>e b-c b>e c>a d>a", InsertD("a", "b"), "a>b a>e b>e c>a c>b d>a"),
    ],
)
def test_a_published_check_says_no_and_its_repair_says_yes(condition, graph, operator, result):
    assert not getattr(reference, f"published_{condition}")(g(graph), operator)
    for engine in (reference, fast):
        verdict = engine.explain(g(graph), operator)
        assert (verdict.conditions[condition], verdict.perfect, verdict.result) == (True, True, g(result))


@pytest.mark.parametrize(("condition", "kind", "vertices"), [("dd2", DeleteD, 3), ("id3", InsertD, 4)])
def test_there_is_no_counterexample_with_fewer_vertices(condition, kind, vertices):
    check, cases = getattr(reference, f"published_{condition}"), 0
    for cpdag in map(reference.shared_graph, reference.classes(range(vertices))):
        for operator in (operator for operator in reference.candidates(cpdag) if isinstance(operator, kind)):
            verdict = reference.explain(cpdag, operator)
            cases += verdict.valid
            assert not verdict.valid or check(cpdag, operator) == verdict.conditions[condition]
    assert cases > 0


def test_the_published_weight_is_biased_on_two_vertices():
    """With one draw a round, H is 1, the paper's weight is 1/m, and the repair's is (R + 1)/m."""
    published, repaired = [], []
    for state in (g("a b"), g("a-b")):
        m, perfect = len(list(reference.candidates(state))), reference.count_moves(state)
        published.append(perfect * Fraction(1, m))
        mean_empty_rounds = Fraction(m - perfect, perfect)
        repaired.append(perfect * (mean_empty_rounds + 1) / m)
    assert published[1] / sum(published) == Fraction(3, 4)
    assert repaired[1] / sum(repaired) == Fraction(1, 2)


def test_the_published_weight_is_biased_under_the_papers_own_rounding():
    published = []
    for state in (g("a b"), g("a-b")):
        m, perfect = len(list(reference.candidates(state))), reference.count_moves(state)
        assert perfect == 1  # So H is 1 in every round that counts.
        published.append(Fraction(round(0.6 * m), m))
    assert published[1] / sum(published) == Fraction(3, 5)


@pytest.mark.parametrize("first", "abcd")
def test_the_papers_descent_is_stuck_whichever_arrow_goes_first(first):
    arrows = [(v, "z") for v in "abcd"]
    arrows += [(v, child + spared) for spared in "abcd" for child in "uw" for v in "abcdz" if v != spared]
    verdict = reference.explain(PDAG(directed=arrows), DeleteD(first, "z"))
    assert verdict.perfect
    left = verdict.result.parents("z")
    assert [reference.explain(verdict.result, DeleteD(v, "z")).valid for v in left] == [False] * 3


def algorithm_2(dag, as_printed):
    """The supplement's Algorithm 2, edge by edge."""
    order = list(TopologicalSorter({y: dag.parents(y) for y in dag.vertices}).static_order())
    compelled = {}
    for x, y in sorted(dag.directed, key=lambda edge: (order.index(edge[1]), -order.index(edge[0]))):
        if (x, y) in compelled:
            continue
        for w in (w for w in dag.parents(x) if compelled[w, x]):
            compelled |= {(v, y): True for v in ([w] if w in dag.parents(y) else dag.parents(y))}
        found = any((z == x) == as_printed and z not in dag.parents(x) for z in dag.parents(y))
        compelled |= {(v, y): found for v in dag.parents(y) if (v, y) not in compelled}
    arrows = [edge for edge in dag.directed if compelled[edge]]
    return PDAG(dag.vertices, arrows, set(dag.directed) - set(arrows))


def test_algorithm_2_keeps_every_arrow_as_printed_and_is_right_as_repaired():
    assert algorithm_2(g("a>b"), as_printed=True) == g("a>b") != reference.complete(g("a>b"))
    for dags in reference.classes(range(4)):
        assert [algorithm_2(dag, as_printed=True) for dag in dags] == dags
        assert {algorithm_2(dag, as_printed=False) for dag in dags} == {reference.shared_graph(dags)}


def test_the_operator_listed_in_example_4_is_not_valid():
    cpdag = g("x-y y-z y-u y>v z>v u>v")
    assert not reference.explain(cpdag, InsertD("x", "u")).valid
    listed = {operator for operator in reference.moves(cpdag) if isinstance(operator, InsertD)}
    assert listed == {InsertD("x", "v"), InsertD("v", "x")}
