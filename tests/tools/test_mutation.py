import ast
import os
import random
from contextlib import contextmanager, nullcontext
from itertools import combinations, pairwise, permutations, product

import pytest

from cpdagkit.spec import PDAG
from cpdagkit.verification.claims.oracles import beside
from tools.mutation.__main__ import complaints, main
from tools.mutation.campaign import RULES, listed_survivors, mutants_in, planted
from tools.mutation.copies import Source, plain_copy
from tools.mutation.ladder import Rung
from tools.mutation.mutants import mutants_of, woven
from tools.mutation.trial import Kill, Ladder, UnsoundError

needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="mutants run in forked processes")

KERNEL = """
@kernel
def rule(g, x: int, y: int):
    note(x, y)
    return x < y and not adjacent(x, y)
"""


def test_each_kind_of_change_is_made():
    assert [mutant.key.removeprefix("m.rule: ") for mutant in mutants_of("m", ast.parse(KERNEL))] == [
        "note(x, y) => pass",
        "note(x, y) => note(y, x)",
        "x < y and (not adjacent(x, y)) => not adjacent(x, y)",
        "x < y and (not adjacent(x, y)) => x < y",
        "x < y => x >= y",
        "x < y => x <= y",
        "not adjacent(x, y) => adjacent(x, y)",
    ]


def behaviour(tree, chosen):
    notes = []
    scope = {"kernel": lambda f: f, "chosen": lambda: chosen, "adjacent": lambda x, y: x + y == 3}
    exec(ast.unparse(tree), scope | {"note": lambda *xy: notes.append(xy)}, scope)
    return tuple(scope["rule"](None, x, y) for x in range(3) for y in range(3)), tuple(notes)


def test_the_switch_gives_each_mutant_and_the_original():
    tree = ast.parse(KERNEL)
    mutants = list(mutants_of("m", tree))
    alone = [behaviour(woven(tree, [mutant], None), None) for mutant in mutants] + [behaviour(tree, None)]
    assert [behaviour(woven(tree, mutants, "chosen"), i) for i in [*range(len(mutants)), -1]] == alone
    assert len(set(alone)) == len(alone)


def test_every_listed_survivor_is_still_a_mutant():
    keys = [mutant.key for mutant in mutants_in(Source(), RULES)]
    assert len(set(keys)) == len(keys)
    assert set(listed_survivors()) - set(keys) == set()
    assert set(listed_survivors().values()) <= {"equivalent", "tested"}


def test_unlisted_survivors_and_stale_entries_are_complaints():
    kills = {"dead": Kill(3, "valid"), "listed": None, "new": None, "wrongly listed": Kill(4, "crash")}
    assert complaints(kills, ["listed", "wrongly listed", "gone"]) == [
        "Survives, and is not listed: new",
        "Listed, but no longer made: gone",
        "Listed, but killed: wrongly listed",
    ]


def hang():
    while True:
        pass


@needs_fork
@pytest.mark.parametrize(
    ("fault", "kill"),
    [
        (list, None),
        (lambda: ["valid"], Kill(3, "valid")),
        (lambda: 1 / 0, Kill(3, "crash")),
        (os.abort, Kill(3, "crash")),
        (hang, Kill(3, "timeout")),
    ],
)
def test_each_way_to_die(fault, kill):
    checks = [list]

    @contextmanager
    def mutated():
        checks[0] = fault
        yield

    ladder = Ladder([Rung(2, lambda: iter([])), Rung(3, lambda: iter(checks[0]()))])
    assert ladder.kill(mutated) == kill
    assert ladder.kill(nullcontext) is None


def test_code_that_fails_unchanged_stops_the_run():
    with pytest.raises(UnsoundError, match="valid fails on 3 vertices"):
        Ladder([Rung(3, lambda: iter(["valid"]))])


@needs_fork
def test_the_command_on_one_kernel(capsys):
    assert main(["perfect.has_room", "--list"]) == 0
    assert "<= limits.edges\tfast-edge-limit at p = 2" in capsys.readouterr().out


def test_an_unknown_name_is_refused(capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["nothing"])
    assert "error:" in capsys.readouterr().err


def holds_a_vertex_once(copy):
    graph, push = beside(copy.probe, ".runtime.graph"), beside(copy.probe, ".graphs.meek").push
    state = graph.new_graph(3, 3)
    stamp = graph.new_stamp(state)
    return push(state, stamp, push(state, stamp, 0, 2), 2) == 1


def refuses_every_wheel(copy):
    arrows = list(product((5, 6), range(5)))
    wheels = ([*pairwise([*rim, rim[0]]), *product([hub], rim)] for hub, *rim in permutations(range(5)))
    return not any(beside(copy.probe, ".").is_cpdag(PDAG(range(7), arrows, wheel)) for wheel in wheels)


def undirects_a_complete_dag(copy):
    """Whatever the order of the edges and of the work list, no arrow may be left."""
    graph, application = (beside(copy.probe, name) for name in (".runtime.graph", ".operators.application"))
    rng, state = random.Random(0), beside(copy.probe, ".runtime.machine").bare(graph.new_graph(6, 15))
    for _ in range(300):
        graph.clear(state)
        for a, b in rng.sample(list(combinations(range(6), 2)), 15):
            graph.put(state, a, b, graph.OUT)
        stamp, length = graph.new_stamp(state), 0
        for v in rng.sample(range(6), 6):
            length = application.push(state, stamp, length, v)
        application._undirect_unprotected(state, stamp, length)
        if any(graph.count(state, v, graph.IN) for v in range(6)):
            return False
    return True


def assert_only_the_mutants_fail(check, function):
    source = Source()
    tested = [key for key, status in listed_survivors().items() if status == "tested" and function in key]
    assert tested
    with plain_copy(source) as copy:
        assert check(copy)
        for mutant in mutants_in(source, RULES):
            if mutant.key in tested:
                with planted(source, copy, mutant):
                    assert not check(copy), mutant.key


def test_the_work_list_holds_a_vertex_once():
    assert_only_the_mutants_fail(holds_a_vertex_once, "application.push")


def test_undirecting_finishes_in_any_order():
    assert_only_the_mutants_fail(undirects_a_complete_dag, "application._undirect_unprotected")


def test_a_wheel_below_two_parents_is_no_cpdag():
    assert_only_the_mutants_fail(refuses_every_wheel, "whole._last_earlier_neighbour")
