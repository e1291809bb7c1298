import ast
import os
from contextlib import nullcontext
from functools import cache

import pytest

from cpdagkit.verification.claims.oracles import beside
from tools.mutation.__main__ import complaints, main
from tools.mutation.campaign import STATUSES, Excuse, listed_survivors, switched_on
from tools.mutation.copies import plain_copy
from tools.mutation.journal import Journal
from tools.mutation.ladder import Rung
from tools.mutation.mutants import functions_of, mutants_of, woven
from tools.mutation.source import Source
from tools.mutation.switch import is_on
from tools.mutation.trial import Kill, Ladder, UnsoundError

needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="mutants run in forked processes")


@cache
def engine():
    """The source of `fast` and its mutants, which take a second to make."""
    source = Source()
    return source, source.mutants()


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
    scope = {"kernel": lambda f: f, "chosen": lambda i: i == chosen, "adjacent": lambda x, y: x + y == 3}
    exec(ast.unparse(tree), scope | {"note": lambda *xy: notes.append(xy)}, scope)
    return tuple(scope["rule"](None, x, y) for x in range(3) for y in range(3)), tuple(notes)


def test_the_switch_gives_each_mutant_and_the_original():
    tree = ast.parse(KERNEL)
    mutants = list(mutants_of("m", tree))
    alone = [behaviour(woven(tree, [mutant], None), None) for mutant in mutants] + [behaviour(tree, None)]
    assert [behaviour(woven(tree, mutants, "chosen"), i) for i in [*range(len(mutants)), -1]] == alone
    assert len(set(alone)) == len(alone)


def test_terms_are_dropped_and_methods_are_mutated():
    text = "class A:\n def f(self, n):\n  row = 2 * n + self.k\n  return row"
    assert [m.key for m in mutants_of("m", ast.parse(text))] == [
        "m.A.f: 2 * n + self.k => 2 * n",
        "m.A.f: 2 * n => n",
    ]


def test_only_the_probes_and_the_compiler_glue_are_left_out():
    source, mutants = engine()
    with_functions = {name for name, tree in source.trees.items() if any(functions_of(tree))}
    left_out = with_functions - {mutant.module for mutant in mutants}
    assert {name for name in left_out if not name.endswith(("probe", "probing"))} == {"runtime.machine"}


def test_every_listed_survivor_is_still_a_mutant():
    keys = [mutant.key for mutant in engine()[1]]
    assert len(set(keys)) == len(keys)
    assert set(listed_survivors()) - set(keys) == set()
    assert {excuse.status for excuse in listed_survivors().values()} <= set(STATUSES)


def test_every_mutated_function_can_be_given_another_body():
    source = Source()
    with plain_copy(source) as copy:
        for module in source.trees.keys() - {"runtime.machine"}:
            for name, function in functions_of(source.trees[module]):
                with copy.redefining(module, name, function):
                    pass
        module, name = "classes.orders", "_SearchAfterParents.__init__"
        with copy.redefining(module, name, source.function(module, name)):
            assert next(beside(copy.probe, f".{module}").orders({0: [1], 1: [0]}, {0: {1}})) == [1, 0]


def test_unlisted_survivors_and_stale_entries_are_complaints():
    claim, test = Kill("valid at p = 3", "failed"), Kill("a_test", "failed")
    kills = {"dead": claim, "listed": None, "new": None, "killed": claim, "tested": test, "untested": None}
    listed = dict.fromkeys(["listed", "killed", "gone"], Excuse("cost"))
    listed |= dict.fromkeys(["tested", "untested"], Excuse("tested", "a_test"))
    assert complaints(kills, listed) == [
        "Survives, and is not listed: new",
        "Listed, but killed: killed",
        "Listed, but no longer made: gone",
        "Listed, but its test passes: untested",
    ]


def test_a_journal_outlives_a_cut_line_but_not_an_edit(tmp_path):
    source, path, kill = Source(), tmp_path / "journal", Kill("valid at p = 3", "failed")
    first, last = engine()[1][0], engine()[1][-1]
    Journal(source, path).add(first, "plain", kill)
    path.write_text(path.read_text() + '\n["cut')
    Journal(source, path).add(last, "plain", None)
    source.function(last.module, last.function).body.append(ast.Pass())
    assert Journal(Source(), path).survived == {(last.key, "plain")}
    assert (Journal(source, path).kills, Journal(source, path).survived) == ({first.key: kill}, set())


def hang():
    while True:
        pass


@needs_fork
@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (bool, None),
        (lambda: True, "failed"),
        (lambda: 1 / 0, "crashed"),
        (os.abort, "crashed"),
        (hang, "timed out"),
    ],
)
def test_each_way_to_die(fault, cause):
    ladder = Ladder([Rung("first", bool), Rung("second", lambda: is_on(0) and fault())])
    assert ladder.kill(0, "", lambda: switched_on(0)) == (cause and Kill("second", cause))
    assert ladder.kill(0, "", nullcontext) is None


@needs_fork
def test_code_that_fails_unchanged_stops_the_run():
    with pytest.raises(UnsoundError, match="valid failed with no mutation"):
        Ladder([Rung("valid", lambda: True)])


@needs_fork
@pytest.mark.slow
@pytest.mark.nauty
def test_the_command_on_one_kernel(capsys):
    assert main(["perfect.has_room", "--list", "--claims"]) == 0
    assert "<= limits.edges\tfailed: " in capsys.readouterr().out


@pytest.mark.parametrize("arguments", [["nothing"], ["meek", "--claims", "nothing"]])
def test_an_unknown_name_is_refused(arguments, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(arguments)
    assert "'nothing'" in capsys.readouterr().err
