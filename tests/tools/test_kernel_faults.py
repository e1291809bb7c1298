"""Faults of kernels that no claim catches. Each check passes on the kernels, run as plain Python, and fails
on every mutant of the groups in survivors.toml that name it."""

import os
import random
import tomllib
from contextvars import copy_context
from functools import partial
from itertools import combinations, pairwise, permutations, product
from pathlib import Path
from unittest.mock import patch

import networkx as nx
import numpy as np
import pytest

from cpdagkit import reference
from cpdagkit.sampling.reference_chain import measure
from cpdagkit.spec import PDAG, InsertD
from cpdagkit.spec.samplers import Space
from cpdagkit.verification.checker.enumeration import to_pdag
from cpdagkit.verification.claims.oracles import beside
from tools import mutation
from tools.mutation.campaign import planted
from tools.mutation.copies import plain_copy
from tools.mutation.ladder import Rung
from tools.mutation.source import Source
from tools.mutation.switch import is_on
from tools.mutation.trial import Ladder

CHECKS = []


def check(function):
    CHECKS.append(function)
    return function


def random_cpdags(part, count, p):
    rng = random.Random(0)
    for _ in range(count):
        density = rng.uniform(0.15, 0.6)
        arrows = [pair for pair in combinations(rng.sample(range(p), p), 2) if rng.random() < density]
        yield part(".").complete(PDAG(range(p), arrows))


@check
def sets_hold_vertices_past_one_word(part):
    bits, words = part(".runtime.bits"), np.zeros(4, np.int64).data
    for v in (3, 70, 71, 130):
        bits.add(words, 1, v)
    bits.remove(words, 1, 71)
    assert [v for v in range(192) if bits.has(words, 1, v)] == [3, 70, 130]
    assert bits.assign(words, 1, 72, True)
    assert bits.has(words, 1, 72)
    assert [bits.vertices_from(70, word) for word in range(3)] == [0, -64, -1]


@check
def dice_go_on_after_their_script(part):
    dice = part(".runtime.dice")
    scripted, seeded = dice.new_dice(0, [2**63]).data, dice.new_dice(1).data
    assert [dice.roll(scripted, 1000), dice.roll(scripted, 1000)] == [500, dice.roll(seeded, 1000)]


@check
def paths_are_found_in_larger_graphs(part):
    for cpdag in random_cpdags(part, 25, 9):
        state = part(".runtime.machine").bare(part(".runtime.state").state_of(cpdag))
        steps = nx.DiGraph([*cpdag.directed, *cpdag.undirected, *(line[::-1] for line in cpdag.undirected)])
        for x in steps:
            for y in (y for y in steps if y != x and not cpdag.adjacent(x, y)):
                avoiding = nx.restricted_view(steps, cpdag.parents(x) & cpdag.neighbours(y), [])
                blocked = part(".operators.paths").blocked(state, x, y, part(".runtime.graph").OUT)
                assert blocked != nx.has_path(avoiding, y, x)


@check
def an_invalid_operator_leaves_the_modified_graph(part):
    """RemoveV a → c ← b, where a and b have different parents."""
    kept = [(3, 0), (4, 0)]
    cpdag, states = PDAG(range(5), [(0, 2), (1, 2), *kept]), part(".runtime.state")
    state, limits = states.state_of(cpdag), part(".operators.limits").limits_of(Space(5))
    part(".operators.verdicts").judge(state, limits, part(".operators.codes").REMOVE_V, 0, 2, 1)
    assert states.graph_of(state, cpdag) == PDAG(range(5), kept, [(0, 2), (1, 2)])


@check
def an_exact_step_stays_within_its_sink(part):
    part(".samplers.chain").Chain(Space(12), "exact", 0).advance(40)


@check
def an_accelerated_run_stays_within_its_log(part):
    part(".samplers.chain").Chain(Space(4), "accelerated", 0).advance(200)


@check
def a_state_that_is_never_left_has_weight_one(part):
    chain, runs = part(".samplers.chain").Chain(Space(1), "exact", 0), part(".samplers.runs")
    census, row = part(".operators.census").new_census(1, 0), np.zeros(runs.ROW)
    runs.run(chain._state, chain._limits, census, chain._lottery, chain._dice, runs.EXACT, row, 1, 0)
    assert row[runs.WEIGHT] == 1


@check
def half_a_candidate_rounds_up(part):
    """The empty graph has 45 candidates, of which 15 are perfect, and 0.7 × 45 falls short of 31.5."""

    def weights(alpha):
        chain = partial(part(".samplers.chain").Chain, Space(6), "accelerated", alpha=alpha)
        return [chain(seed).record(1)[0][0] for seed in range(3)]

    assert weights(0.7) == weights(32 / 45) != weights(31 / 45)


@check
def the_work_list_holds_a_vertex_once(part):
    graph, push = part(".runtime.graph"), part(".graphs.meek").push
    state = graph.new_graph(3, 3)
    stamp = graph.new_stamp(state)
    assert push(state, stamp, push(state, stamp, 0, 2), 2) == 1


@check
def a_wheel_below_two_parents_is_no_cpdag(part):
    arrows = list(product((5, 6), range(5)))
    wheels = ([*pairwise([*rim, rim[0]]), *product([hub], rim)] for hub, *rim in permutations(range(5)))
    assert not any(part(".").is_cpdag(PDAG(range(7), arrows, wheel)) for wheel in wheels)


@check
def undirecting_finishes_in_any_order(part):
    """Whatever the order of a complete DAG's edges and of the work list, no arrow may be left."""
    graph, application = part(".runtime.graph"), part(".operators.application")
    rng, state = random.Random(0), part(".runtime.machine").bare(graph.new_graph(6, 15))
    for _ in range(300):
        graph.clear(state)
        for a, b in rng.sample(list(combinations(range(6), 2)), 15):
            graph.put(state, a, b, graph.OUT)
        stamp, length = graph.new_stamp(state), 0
        for v in rng.sample(range(6), 6):
            length = application.push(state, stamp, length, v)
        application.undirect_unprotected(state, stamp, length)
        assert not any(graph.count(state, v, graph.IN) for v in range(6))


@check
def the_hash_table_wraps_round(part):
    """Many pairs pass through few slots, so that searches run past the table's end."""
    graph, rng, marks = part(".runtime.graph"), random.Random(0), {}
    made = graph.new_graph(40, 6)
    made.table[:] = -1
    state = part(".runtime.machine").bare(made)
    graph.clear(state)
    for _ in range(3000):
        pair = rng.choice(list(marks)) if len(marks) == 7 else tuple(sorted(rng.sample(range(40), 2)))
        kind = graph.NONE if marks.pop(pair, None) else marks.setdefault(pair, graph.OUT)
        graph.put(state, *pair, kind)
        assert sum(map(bool, state.table)) == len(marks)
        assert all(graph.mark(state, *marked) for marked in marks)


@check
def drawing_with_replacement_marks_no_ticket(part):
    part(".samplers.chain").Chain(Space(12), "accelerated", 0).advance(1)


UNWRITTEN = -0x5A5A5A5B


class Cells:
    """What a kernel sees of an array. Plain Python would let it read before the start, or before writing."""

    def __init__(self, view):
        self._view = view

    def __getitem__(self, index):
        assert index >= 0
        assert self._view[index] != UNWRITTEN
        return self._view[index]

    def __setitem__(self, index, value):
        assert index >= 0
        self._view[index] = value


class Guarded(np.ndarray):
    data = property(lambda self: Cells(np.asarray(self).data))


def guarded_memory():
    return patch.object(np, "empty", lambda shape, kind: np.full(shape, UNWRITTEN).astype(kind).view(Guarded))


def moves_at(threshold, part, cpdag):
    context = copy_context()
    context.run(part(".operators.api").CROWDED_DEGREE.set, threshold)
    return context.run(part(".").moves, cpdag)


@check
def whole_graph_kernels_keep_to_their_own_cells(part):
    engine, fan = part("."), [*product(range(9), [9]), *product([9], range(10, 19))]
    arrows = [(), [(0, v) for v in range(1, 9)], [*fan, *product(range(10), [19])], [(0, 1), (2, 1), (0, 3)]]
    arrows += [[(0, 2), (2, 70), (2, 140), (3, 70), (3, 140)], [(0, 70), (70, 140), (70, 1), (0, 1)]]
    arrows += [[(v, v + 64) for v in range(64)] + [(0, v) for v in range(1, 128) if v != 64]]
    arrows += [[(0, 1), (1, 70), (1, 140), (0, 2)], [(1, 0), (0, 2), (1, 70)]]
    with guarded_memory():
        for edges in arrows:
            dag = PDAG(range(max(map(max, edges), default=-1) + 1), edges)
            cpdag = engine.complete(dag)
            assert engine.is_cpdag(cpdag)
            assert engine.orient(cpdag, dag.directed) == dag
            assert not engine.extend(PDAG(dag.vertices, edges[:-1], edges[-1:])).undirected


@check
def a_survey_keeps_to_its_own_cells(part):
    graphs = [PDAG(range(5), [(0, 1), (2, 1), (1, 3), (4, 1)]), PDAG(range(66), [(0, 65), (1, 65), (2, 3)])]
    graphs += [PDAG(range(7), [(0, 1), (1, 2), (2, 3), (3, 4), (0, 5), (4, 5), (6, 5)])]
    for cpdag in map(part(".").complete, graphs):
        expected = moves_at(99, part, cpdag)
        with guarded_memory():
            assert moves_at(0, part, cpdag) == expected


@check
def local_kernels_keep_to_their_own_cells(part):
    engine = part(".")
    nearly_complete = PDAG(range(9), undirected=list(combinations(range(9), 2))[1:])
    for cpdag in [nearly_complete, PDAG(range(128), [(0, 127), (1, 127)]), *random_cpdags(part, 3, 6)]:
        expected = moves_at(0, part, cpdag)
        with guarded_memory():
            assert moves_at(999, part, cpdag) == expected
            for operator in expected[:12]:
                assert engine.is_cpdag(engine.apply(cpdag, operator))


@check
def an_open_walk_is_a_path(part):
    """The collider is three arrows above the given vertex, which is named many times."""
    dag = PDAG("xycdez", [("x", "c"), ("y", "c"), *pairwise("cdez")])
    assert part(".").find_open_path(dag, "x", "y", ["z"] * 20) == ("x", "c", "y")


@check
def a_ges_listing_stops_just_past_its_limits(part):
    """K4 has 32 cliques of neighbours, and 48 Deletes whose sets hold 48 vertices."""
    listings, cpdag = part(".operators.ges_listing"), PDAG(range(4), undirected=combinations(range(4), 2))

    def counts(most_items, most_cliques):
        listing = listings.new_listing(4, most_items, most_cliques, 0, 0)
        listings.list_ges(part(".runtime.state").state_of(cpdag), listing)
        operators, vertices, cliques = listing.counts
        return operators + vertices, cliques

    assert [counts(96, most)[1] for most in range(33)] == [*range(1, 33), 32]
    assert all(most < counts(most, 32)[0] <= most + 4 for most in range(96))


@check
def rule_2_is_applied_between_rows_of_unlike_lengths(part):
    graph = to_pdag([128, 144, 128, 160, 450, 136, 136, 383, 146], range(0, 630, 70))
    oriented = part(".").orient(PDAG(range(630), graph.directed, graph.undirected))
    assert set(oriented.directed) == set(reference.orient(graph).directed)


@check
def an_arrow_outlasts_its_only_outsider_by_two_neighbours(part):
    """With x → y added, v → y is still protected by v − a → y and v − b → y, and so protects y → u."""
    arrows = [*product("xw", "vab"), *product("wvab", "y"), *product("xwaby", "u")]
    assert InsertD("x", "y") in moves_at(0, part, PDAG("xwvabyu", arrows, [("v", "a"), ("v", "b")]))


def bench_for(part, space):
    return part(".samplers.draws").Bench(part(".samplers.layers").prepare(space).law)


@check
def draws_have_the_statistics_reported(part):
    for space, count in (Space(0), 1), (Space(3), 12), (Space(7, 6), 25), (Space(70, 3), 4), (Space(68), 1):
        bench, names = bench_for(part, space), PDAG(range(space.vertices))
        numbers, rows = bench.search(1, 0, 10**6, count)
        assert len(numbers) == count
        for number, row in zip(numbers.tolist(), rows.tolist(), strict=True):
            graph = bench.graph(1, number, names)
            assert row == list(measure(graph))
            assert space.vertices > 7 or reference.is_cpdag(graph)


@check
def a_search_stops_at_its_first_limit(part):
    bench, names = bench_for(part, Space(6)), PDAG(range(6))
    kept = bench.search(1, 5, 45)[0].tolist()
    assert bench.reached == 45
    assert kept == [number for number in range(5, 45) if bench.graph(1, number, names).edge_count]
    assert kept != bench.search(2, 5, 45)[0].tolist()
    assert (bench.search(1, 5, 45, 2)[0].tolist(), bench.reached) == (kept[:2], kept[1] + 1)
    for budget in (0, 1):
        bench.search(1, 5, 45, budget=budget)
        assert bench.reached == 5 + budget
    nothing = bench_for(part, Space(0))
    assert len(nothing.search(1, 0, 9, budget=1)[0]) == 1


@check
def draws_keep_to_allowed_pairs_past_one_word(part):
    allowed = frozenset((a, b) for a, b in combinations(range(70), 2) if (a * b + a // 5 + b // 5) % 3)
    bench = bench_for(part, Space(70, 2, allowed=allowed))
    for number in bench.search(1, 0, 10**6, 20)[0].tolist():
        graph = bench.graph(1, number, PDAG(range(70)))
        assert {tuple(sorted(edge)) for edge in graph.directed + graph.undirected} <= allowed


@check
def a_degree_limit_only_leaves_draws_out(part):
    for p, limit in (4, 2), (6, 2), (6, 3):
        free, names = bench_for(part, Space(p, 5)), PDAG(range(p))
        graphs = {number: free.graph(1, number, names) for number in free.search(1, 0, 150)[0].tolist()}
        degrees = {n: np.bincount(np.ravel(g.directed + g.undirected).astype(int)) for n, g in graphs.items()}
        limited = part(".samplers.draws").Bench(free._law._replace(most_degree=limit))
        kept = [number for number in graphs if degrees[number].max(initial=0) <= limit]
        assert limited.search(1, 0, 150)[0].tolist() == kept != list(graphs)


@check
def a_seed_gives_the_recorded_attempts(part):
    """A checkpoint holds only the seed and the number of attempts, so these must never change."""
    found = [bench_for(part, space).search(2013, 0, 400)[0] for space in (Space(6), Space(9, 7), Space(12))]
    assert [(len(numbers), int(numbers.sum())) for numbers in found] == [
        (110, 22770),
        (19, 4606),
        (109, 22103),
    ]


def rung_of(function, copy):
    def fails():
        is_on(0)
        function(partial(beside, copy.probe))
        return False

    return Rung(function.__name__, fails)


@pytest.fixture(scope="module")
def plain():
    source = Source()
    with plain_copy(source) as copy:
        yield source, {mutant.key: mutant for mutant in source.mutants()}, copy


@pytest.mark.parametrize("function", CHECKS)
def test_the_kernels_pass(function, plain):
    function(partial(beside, plain[2].probe))


@pytest.mark.slow
@pytest.mark.skipif(not hasattr(os, "fork"), reason="mutants run in forked processes")
@pytest.mark.parametrize("function", CHECKS)
def test_the_listed_mutants_fail(function, plain):
    source, mutants, copy = plain
    groups = tomllib.loads(Path(mutation.__file__).with_name("survivors.toml").read_text("utf-8"))["group"]
    keys = [key for group in groups if function.__name__ in group["why"] for key in group["mutants"]]
    ladder = Ladder([rung_of(function, copy)])
    assert keys
    assert [key for key in keys if not ladder.kill(0, "", partial(planted, source, copy, mutants[key]))] == []


def test_unlike_edges_give_no_collider_change(plain):
    part = partial(beside, plain[2].probe)
    state = part(".runtime.state").state_of(PDAG(range(4), [(1, 2), (3, 2)], [(0, 1)]))
    assert part(".operators.perfect").collider_change(state, 0, 1, 2) == part(".operators.codes").NO_OPERATOR


def test_any_levels_are_repaired(plain):
    part = partial(beside, plain[2].probe)
    graph, rng = part(".runtime.graph"), random.Random(0)
    edges = [(v, v + step) for step in (1, 2) for v in range(8 - step)]
    for _ in range(200):
        rng.shuffle(edges)
        state = part(".runtime.machine").bare(graph.new_graph(8, len(edges)))
        graph.clear(state)
        for a, b in edges:
            graph.change(state, a, b, graph.LINE)
        for v in range(8):
            state.level[v] = rng.randrange(4)
        part(".operators.levels").repair_levels(state, 0, len(edges))
        assert len(set(state.level)) == 1
