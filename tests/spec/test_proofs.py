"""The examples quoted in spec/proofs.md do what the text says, according to the reference."""

import re

import pytest
from graphs import ROOT, g

from cpdagkit import reference
from cpdagkit.spec import DeleteD, InsertD

TEXT = " ".join((ROOT / "spec" / "proofs.md").read_text(encoding="utf-8").split())
GRAPH = r"`((?:\w[>-]\w ?)+)`"
QUOTED = re.findall(GRAPH + r"(?: \||,) (InsertD|DeleteD) (\w)→(\w) (?:\||has the result) " + GRAPH, TEXT)


def example(cpdag, operator):
    """The CPDAG and the result that the page gives for this operator."""
    (result,) = (row[4] for row in QUOTED if row[:4] == (cpdag, type(operator).__name__, *operator.vertices))
    return g(cpdag), g(result)


def protected_without(graph, edge, arrow):
    """Whether the arrow is still protected once the other edge is undirected."""
    items = [f"{a}-{b}" if (a, b) == tuple(edge) else f"{a}>{b}" for a, b in graph.directed]
    items += [f"{a}-{b}" for a, b in graph.undirected]
    return reference.is_strongly_protected(g(" ".join(items)), *arrow)


def test_every_lemma_that_is_cited_is_in_its_coq_file():
    cited = re.findall(r"((?:`\w+`,? )+)in \[\w+\.v\]\((coq/[\w/]+\.v)\)", TEXT)
    assert len(cited) >= TEXT.count("Coq: ") > 0
    for names, file in cited:
        stated = re.findall(r"(?:Lemma|Theorem) (\w+)", (ROOT / "spec" / file).read_text(encoding="utf-8"))
        assert set(re.findall(r"\w+", names)) <= set(stated), file


def test_every_quoted_graph_is_under_test():
    assert len(re.findall(GRAPH, TEXT)) == 2 * len(QUOTED) == 10


@pytest.mark.parametrize(("cpdag", "kind", "x", "y", "result"), QUOTED)
def test_each_quoted_result_is_right(cpdag, kind, x, y, result):
    operator = {"InsertD": InsertD, "DeleteD": DeleteD}[kind](x, y)
    assert reference.is_cpdag(g(cpdag))
    assert reference.apply(g(cpdag), operator) == g(result)


def test_the_undirecting_step_is_needed():
    operator = InsertD("a", "d")
    cpdag, result = example("a>c a>e b>c b>d b>e c>d d>e", operator)
    assert reference.explain(cpdag, operator).conditions["id3"] is False
    oriented = reference.modified_graph(cpdag, operator)
    assert not oriented.neighbours("d")
    assert cpdag.children("a") & cpdag.children("d") == {"e"}
    assert "c" in result.neighbours("d")
    assert reference.is_strongly_protected(oriented, "d", "e")
    assert not protected_without(oriented, "cd", "de")


def test_part_ii_forgets_that_dd2_exempts_the_parents_of_x():
    operator = InsertD("a", "b")
    cpdag, result = example("a>e b-c b>e c>a d>a", operator)
    assert reference.explain(cpdag, operator).conditions["id3"]
    assert not reference.published_id3(cpdag, operator)
    assert reference.explain(result, operator.opposite()).conditions["dd2"]
    assert "c" in result.parents("b") & result.parents("a") & cpdag.neighbours("b")
    assert not protected_without(result, "cb", "be")


def test_part_iii_forgets_that_dd2_exempts_the_parents_of_x():
    operator = DeleteD("a", "d")
    cpdag, result = example("a>d b>a b>d c>a", operator)
    assert reference.explain(cpdag, operator).conditions["dd2"]
    assert not reference.published_dd2(cpdag, operator)
    assert "b" in cpdag.parents("d") & cpdag.parents("a") & result.neighbours("d")


def test_a_deletion_can_make_a_v_structure():
    operator = DeleteD("a", "d")
    cpdag, result = example("a>d a>e b>d c>d d>e", operator)
    assert reference.explain(cpdag, operator).perfect
    assert set(reference.v_structures(result)) - set(reference.v_structures(cpdag)) == {("a", "e", "d")}


def test_a_deletion_can_gain_an_arrow_without_a_new_v_structure():
    operator = DeleteD("b", "a")
    cpdag, result = example("a-d b>a b>d c>a c>d", operator)
    assert reference.explain(cpdag, operator).conditions["dd2"]
    assert not reference.published_dd2(cpdag, operator)
    assert set(reference.v_structures(result)) <= set(reference.v_structures(cpdag))
    assert "d" in cpdag.neighbours("a") & result.parents("a")
    assert not protected_without(result, "da", "ca")
