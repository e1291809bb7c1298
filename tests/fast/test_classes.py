import csv
import math
import random
import sys
from collections import Counter
from itertools import combinations, islice

import pytest
from cliquepicking import mec_size
from graphs import DATA, g, needs_data
from numpy.random import default_rng
from scipy.stats import chisquare

import cpdagkit as ck
from cpdagkit import fast, reference
from cpdagkit.fast.classes.clique_tree import CliqueTree
from cpdagkit.fast.classes.cliques import chain_components
from cpdagkit.spec import PDAG, GraphError, NotCPDAGError, SettingError
from cpdagkit.verification.checker.enumeration import all_cpdags


def chordal_edges(p, generator):
    """A connected chordal graph: each vertex joins part of an earlier clique. Labels are shuffled."""
    cliques, edges = [[0]], []
    for v in range(1, p):
        clique = generator.choice(cliques[-3:] if generator.random() < 0.5 else cliques)
        joined = generator.sample(clique, max(generator.randint(1, len(clique)) for _ in range(2)))
        edges += [(w, v) for w in joined]
        cliques.append([*joined, v])
    name = generator.sample(range(p), p)
    return [(name[a], name[b]) for a, b in edges]


def tree_of(edges):
    (component,) = chain_components(PDAG(range(max(map(max, edges)) + 1), undirected=edges))
    return CliqueTree(component)


@pytest.mark.parametrize("p", [1, 2, 3, 4, pytest.param(5, marks=pytest.mark.slow)])
def test_every_class_matches_the_reference(p):
    for seed, cpdag in enumerate(all_cpdags(p)):
        expected = Counter(reference.members(cpdag))
        assert Counter(fast.members(cpdag)) == expected
        assert fast.class_size(cpdag) == len(expected)
        assert fast.random_member(cpdag, seed) in expected


def test_a_separator_outside_a_flower_bars_nothing():
    edges = [(0, 3), (0, 4), (0, 5), (1, 5), (2, 3), (3, 4), (3, 5)]
    assert {tree_of(edges[i:] + edges[:i]).count() for i in range(len(edges))} == {15}


def test_a_graph_with_no_vertices_has_one_member():
    assert list(fast.members(PDAG())) == [PDAG()] == [fast.random_member(PDAG())]
    assert fast.class_size(PDAG()) == 1


def test_three_ways_to_count_agree_on_random_chordal_graphs():
    generator = random.Random(1)
    for p in [*range(2, 9)] * 10 + [*range(9, 60)] * 4:
        edges = chordal_edges(p, generator)
        size = mec_size(edges + [(b, a) for a, b in edges])
        assert tree_of(edges).count() == size
        if size < 500:
            listed = list(fast.members(PDAG(range(p), undirected=edges)))
            assert len(set(listed)) == len(listed) == size


@pytest.mark.parametrize(
    "text",
    [
        "a-b b-c b-d d-e",
        "a-b a-c b-c b-d c-d",
        "a-b a-c b-c b-d b-e b-f c-d c-e c-f d-e e-f",
        "a-b a-c a-d b-c b-d c-d a-e b-e c-e a-f b-f a-g",
        "a-b c-d d-e a>f c>f b>f d>f e>f",
    ],
)
def test_random_members_are_uniform(text):
    cpdag = fast.complete(g(text))
    listed = list(fast.members(cpdag))
    drawn = Counter(fast.random_member(cpdag, seed) for seed in range(30 * len(listed)))
    assert set(drawn) == set(listed)
    assert chisquare([drawn[dag] for dag in listed]).pvalue > 0.001


def test_a_seed_fixes_the_draw_and_no_seed_does_not():
    clique = PDAG(range(30), undirected=combinations(range(30), 2))
    assert ck.random_member(clique, seed=7) == ck.random_member(clique, seed=7)
    assert ck.random_member(clique, seed=7) != ck.random_member(clique, seed=8)
    assert ck.random_member(clique) != ck.random_member(clique)


@pytest.mark.parametrize("seed", [-1, 1.5, "1", True])
def test_a_bad_seed_is_refused(seed):
    with pytest.raises(SettingError, match="seed"):
        fast.random_member(g("a-b"), seed)


@pytest.mark.parametrize("function", [fast.class_size, fast.members, fast.random_member])
def test_anything_but_a_cpdag_is_refused_at_the_call(function):
    for text in ["a>b", "a-b b-c c-d d-a"]:
        with pytest.raises(NotCPDAGError):
            function(g(text))
    with pytest.raises(GraphError, match="expected a PDAG"):
        function("a -- b")


def test_members_come_lazily_from_a_huge_class():
    clique = PDAG(range(300), undirected=combinations(range(300), 2))
    assert fast.class_size(clique) == math.factorial(300)
    assert len(set(islice(fast.members(clique), 3))) == 3


def test_the_longest_path_needs_no_recursion():
    p = 100_000
    path = PDAG(range(p), undirected=[(v, v + 1) for v in range(p - 1)])
    assert fast.class_size(path) == p
    for dag in [*islice(fast.members(path), 2), fast.random_member(path, 1)]:
        assert len({head for _, head in dag.directed}) == p - 1


@pytest.mark.slow
def test_a_long_chain_of_triangles_is_counted():
    """cliquepicking overflows the stack on this graph. Short chains show that the size grows linearly."""

    def size(p):
        edges = [(v, v + step) for step in (1, 2) for v in range(p - step)]
        return fast.class_size(PDAG(range(p), undirected=edges))

    step = size(11) - size(10)
    assert size(200) == size(10) + 190 * step
    assert size(50_000) == size(10) + 49_990 * step


@needs_data
def test_real_networks():
    with (DATA / "networks" / "expected.tsv").open() as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    assert len(rows) == 17
    for row in rows:
        cpdag = fast.complete(ck.read(DATA / "networks" / f"{row['name']}.txt"))
        assert fast.class_size(cpdag) == int(row["class_size"])
        for dag in [fast.random_member(cpdag, 1), *islice(fast.members(cpdag), 3)]:
            assert not dag.undirected
            assert fast.complete(dag) == cpdag


def test_a_numpy_generator_fixes_a_run_of_draws():
    diamond = g("a-b a-c b-c b-d c-d")
    runs = [[ck.random_member(diamond, rng) for _ in range(100)] for rng in map(default_rng, (1, 1, 2))]
    assert runs[0] == runs[1] != runs[2]
    assert set(runs[0]) == set(ck.members(diamond))


def test_equal_graphs_do_not_share_a_preparation():
    edges = [("a", "b"), ("b", "c"), ("c", "d")]
    for order in ("abcd", "bdac", "cadb"):
        path = PDAG(order, undirected=edges)
        assert {fast.random_member(path, seed) for seed in range(30)} == set(reference.members(path))


def test_class_sizes_need_no_cliquepicking(monkeypatch):
    counter = sys.modules["cpdagkit.fast.classes.members"]._cliquepicking
    monkeypatch.setitem(sys.modules, "cliquepicking", None)
    counter.cache_clear()
    try:
        assert counter() is None
        assert fast.class_size(g("a-b a-c b-c b-d c-d")) == 10
    finally:
        counter.cache_clear()


def test_a_clique_tree_counts_and_orders_larger_graphs():
    generator = random.Random(2)
    for p in [*range(5, 15)] * 3:
        edges = chordal_edges(p, generator)
        tree = tree_of(edges)
        assert tree.count() == mec_size(edges + [(b, a) for a, b in edges])
        assert sorted(tree.random_order(generator)) == list(range(p))


def test_cliquepicking_gets_no_large_component(monkeypatch):
    module = sys.modules["cpdagkit.fast.classes.members"]
    monkeypatch.setattr(module, "_cliquepicking", lambda: lambda edges: -1)
    monkeypatch.setattr(module, "_LARGEST_FOR_CLIQUEPICKING", 3)
    assert fast.class_size(g("a-b a-c b-c b-d c-d")) == 10
