"""Extensions and conflicts on graphs that are larger than those of the claims."""

import random
from collections import Counter
from functools import cache
from itertools import combinations, islice, pairwise, permutations, product
from math import comb, factorial

import numpy as np
import pytest
from graphs import g
from shapes import chordal_dag, random_dag

from cpdagkit import fast, reference
from cpdagkit.fast.classes import linear_extensions
from cpdagkit.fast.classes.linear_extensions import Budget, LinearExtensions
from cpdagkit.reference.graphs import extensions as reference_extensions
from cpdagkit.reference.graphs import orientation
from cpdagkit.reference.graphs.paths import topological_order
from cpdagkit.spec import PDAG, LimitError, NoExtensionError


def clique(p):
    return PDAG(range(p), undirected=combinations(range(p), 2))


def tangle(p, seed=0):
    """A complete graph with arrows at random from its first half to its second."""
    rng = random.Random(seed)
    return fast.orient(clique(p), [(a, b) for b in range(p // 2, p) for a in rng.sample(range(p // 2), 3)])


@pytest.mark.parametrize("seed", range(12))
def test_both_engines_agree(seed):
    rng = random.Random(seed)
    dag = chordal_dag(rng, 7, seed % 2)
    graph = fast.orient(fast.complete(dag), rng.sample(dag.directed, 2))
    expected = Counter(reference.extensions(graph))
    assert Counter(fast.extensions(graph)) == expected
    assert fast.count_extensions(graph) == reference.count_extensions(graph) == len(expected)
    assert all(fast.random_extension(graph, draw) in expected for draw in range(10))


@pytest.mark.parametrize("seed", range(8))
def test_the_two_directions_of_an_edge_share_out_the_extensions(seed):
    rng = random.Random(seed)
    graph = fast.complete(chordal_dag(rng, 60))
    count = fast.class_size(graph)
    while graph.undirected:
        a, b = rng.choice(graph.undirected)
        sides = [fast.orient(graph, [arrow]) for arrow in [(a, b), (b, a)]]
        counts = [fast.count_extensions(side) for side in sides]
        assert sum(counts) == count
        graph, count = sides[counts.index(max(counts))], max(counts)
    assert count == 1


@pytest.mark.parametrize("seed", range(10))
def test_each_rank_gives_another_order(seed):
    order = fast.orient(clique(6), random_dag(random.Random(seed), 6, seed // 2 + 1).directed)
    orders = LinearExtensions(set(range(6)), {v: order.parents(v) for v in range(6)}, Budget())
    for subset in (range(6), [0, 2, 3, 5]):
        expected = [
            list(o) for o in permutations(subset) if set(order.directed).isdisjoint(combinations(o[::-1], 2))
        ]
        mask = orders.mask(subset)
        assert sorted(orders.order(mask, rank) for rank in range(orders.count(mask))) == expected


def test_known_counts_in_a_large_clique():
    graph, orders = clique(90), factorial(90)
    assert fast.count_extensions(fast.orient(graph, [(0, 1), (2, 3), (3, 4)])) == orders // 12
    tiers = [range(30), range(30, 60)]
    assert fast.count_extensions(fast.orient(graph, tiers=tiers)) == orders // comb(60, 30)
    # Vertex 60 comes before vertex 0, which is at place k of the first tier, in k of its 61 places.
    with_one_more = fast.count_extensions(fast.orient(graph, [(60, 0)], tiers=tiers))
    assert with_one_more == orders // comb(60, 30) * sum(range(1, 31)) // (30 * 61)


def test_a_zigzag_has_an_euler_number_of_orders():
    zigzag = [(a, b) if a % 2 else (b, a) for a, b in pairwise(range(14))]
    assert fast.count_extensions(fast.orient(clique(14), zigzag)) == 199_360_981


def test_pieces_side_by_side_and_in_turn_are_counted_apart(monkeypatch):
    monkeypatch.setattr(linear_extensions, "COUNTING_BUDGET", 2_000)
    arrows = [*((v, v + 20) for v in range(20)), *((v, 40) for v in range(40))]
    assert fast.count_extensions(fast.orient(clique(42), arrows)) == factorial(40) // 2**20 * 42


def test_twins_in_a_tangle_are_counted_together(monkeypatch):
    """The arrows make an N, with seven twins at each of its corners."""
    monkeypatch.setattr(linear_extensions, "COUNTING_BUDGET", 20_000)

    @cache
    def orders(*left):
        ready = (True, True, not left[0] and not left[1], not left[1])
        fewer = [(left[i], (*left[:i], left[i] - 1, *left[i + 1 :])) for i in range(4) if ready[i]]
        return sum(ways * orders(*rest) for ways, rest in fewer if ways) if any(left) else 1

    a, b, c, d = (range(start, start + 7) for start in range(0, 28, 7))
    graph = fast.orient(clique(28), [*product(a, c), *product(b, c), *product(b, d)])
    assert fast.count_extensions(graph) == orders(7, 7, 7, 7)


def test_tiers_that_cover_every_vertex_need_no_budget(monkeypatch):
    monkeypatch.setattr(linear_extensions, "COUNTING_BUDGET", 0)
    tiers = [range(start, start + 20) for start in (0, 20, 40)]
    assert fast.count_extensions(fast.orient(clique(60), tiers=tiers)) == factorial(20) ** 3
    dag = chordal_dag(random.Random(0), 300, 3)
    by_ancestors = topological_order(dag)
    graph = fast.orient(fast.complete(dag), tiers=[by_ancestors[:100], by_ancestors[100:]])
    assert fast.count_extensions(graph) > 1


def test_past_the_budget_only_listing_goes_on(monkeypatch):
    monkeypatch.setattr(linear_extensions, "COUNTING_BUDGET", 20_000)
    graph = tangle(60)
    for function in (fast.count_extensions, fast.random_extension):
        with pytest.raises(LimitError, match=r"budget of 20,000 steps.*still be listed"):
            function(graph)
    dags = set(islice(fast.extensions(graph), 20))
    assert len(dags) == 20
    assert all(set(graph.directed) <= set(fast.extend(dag).directed) for dag in dags)


def test_the_reference_stops_counting_too(monkeypatch):
    monkeypatch.setattr(reference_extensions, "COUNTING_BUDGET", 300)
    assert reference.count_extensions(clique(4)) == 24
    with pytest.raises(LimitError, match="use the fast engine"):
        reference.count_extensions(clique(12))


def test_draws_are_uniform_where_orders_are_barred_and_tangled():
    """The arrows make an N, and both cliques can begin with the four vertices of it."""
    lines = [*combinations("abcd", 2), *((v, w) for v in "abcd" for w in "ef")]
    graph = fast.orient(PDAG("abcdef", undirected=lines), [("a", "c"), ("b", "c"), ("b", "d")])
    dags, generator = set(fast.extensions(graph)), np.random.default_rng(0)
    seen = Counter(fast.random_extension(graph, generator) for _ in range(40 * len(dags)))
    assert set(seen) == dags
    assert sum((n - 40) ** 2 / 40 for n in seen.values()) < len(dags) + 4 * (2 * len(dags)) ** 0.5


def test_a_draw_has_the_vertices_of_its_own_graph():
    for text in ("a>b a-c b-c", "x>y x-z y-z", "x>y x-z y-z zz"):
        assert fast.random_extension(g(text), 0) in set(fast.extensions(g(text)))


def conflict_of(engine, *arguments):
    with pytest.raises(NoExtensionError) as refusal:
        engine.orient(*arguments)
    return refusal.value


@pytest.mark.parametrize("seed", range(20))
def test_conflicts_are_as_small_as_the_references(seed):
    rng = random.Random(seed)
    p = 6 + seed % 3
    graph = fast.complete(chordal_dag(rng, p)) if seed % 2 else fast.orient(clique(p), [(0, 1), (2, 3)])
    required = []
    for edge in rng.sample(graph.undirected, len(graph.undirected)):
        closed = fast.orient(graph, required)
        if edge not in closed.undirected and len(required) > 2:
            required.append(edge[::-1] if edge in closed.directed else edge)
            break
        required.append(edge if edge[::-1] not in closed.directed else edge[::-1])
    else:
        required.append(required[-1][::-1])
    ours, theirs = (conflict_of(engine, graph, required) for engine in (fast, reference))
    assert theirs.smallest
    assert len(ours.conflict) == len(theirs.conflict)
    assert orientation.find_obstacle(graph, [(a, b) for _, a, b in ours.conflict])


@pytest.mark.parametrize("engine", [fast, reference])
@pytest.mark.parametrize("long", [[0, 1, 2, 3, 0], [0, 1, 2, 4, 0], [4, 0, 1, 2, 4]])
def test_the_shorter_of_two_cycles_is_named_in_either_order(engine, long):
    short, long = list(pairwise([4, 5, 6, 4])), list(pairwise(long))
    for required in (short + long, long + short):
        assert conflict_of(engine, clique(7), required).conflict == tuple(("require", *a) for a in short)


@pytest.mark.parametrize("engine", [fast, reference])
def test_a_conflict_whose_arrows_do_not_touch(engine):
    sun = g("x-y y-z x-z a-x a-z b-y b-x c-z c-y")
    assert len(conflict_of(engine, sun, [("a", "x"), ("b", "y"), ("c", "z")]).conflict) == 2
    # The graph's own arrows close the cycle, and are not statements.
    given = fast.orient(clique(7), [(0, 1), (2, 3)])
    required = [(4, 5), (5, 6), (6, 4), (1, 2), (3, 0)]
    assert conflict_of(engine, given, required).conflict == (("require", 1, 2), ("require", 3, 0))


def test_the_reference_says_when_it_gives_up(monkeypatch):
    monkeypatch.setattr(orientation, "CONFLICT_BUDGET", 100)
    error = conflict_of(reference, clique(7), [*pairwise([0, 1, 2, 3, 0]), *pairwise([4, 5, 6, 4])])
    assert (len(error.conflict), error.smallest) == (4, False)
    assert "none is spare, but a smaller set may exist" in str(error)


def test_a_long_conflict_is_whole_but_its_message_is_short():
    error = conflict_of(fast, clique(40), list(pairwise([*range(40), 0])))
    assert len(error.conflict) == 40
    assert str(error).endswith("11 -> 12 is required; and 28 more")
