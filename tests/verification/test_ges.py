"""The claims on the GES operators hold, and each fails on a fault that it is there to catch."""

import ast
from dataclasses import replace

import numpy as np
import pytest
from ges_peer import listed_by_ges

import cpdagkit as ck
from cpdagkit import fast, reference
from cpdagkit.verification.checker import bulk
from cpdagkit.verification.checker import ges as checker
from cpdagkit.verification.checker.enumeration import all_cpdags, classes_on, skeleton_rows
from cpdagkit.verification.claims.operators import ges
from cpdagkit.verification.runner.shards import Task, failures, plan, setting_of
from tools.mutation.copies import plain_copy
from tools.mutation.source import Source

CLAIMS = [claim.id for claim in ges.SUITE.claims]
CHECKS = {claim.id: claim.check for claim in ges.SUITE.claims}

# What is wrong: the claim that must fail, a CPDAG that shows it, the kernel, its text, and the faulty text.
PATH, DIAMOND = "0--1, 1--2, 2--3", "0--1, 0--2, 1--2, 1--3, 2--3"
PAW, FAN = "0--1, 0--2, 1--2, 2--3", "0--1, 0--2, 0--3, 0--4, 1--2, 2--3, 3--4"
CONDITIONS, MOVES, RESULTS = "fast-ges-conditions", "fast-ges-moves", "fast-ges-results"
KERNEL_FAULTS = {
    "any set is a clique": (CONDITIONS, PATH, "ges.conditions", "bits = 0", "pass"),
    "NA is forgotten": (CONDITIONS, PATH, "ges._bar_clique", "belongs = not belongs", "pass"),
    "paths ignore arrows": (CONDITIONS, PAW, "ges.search", "(OUT, LINE)", "(LINE,)"),
    "an arrow is its own cycle": (CONDITIONS, PATH, "ges.reaches_other_parent", "w != y", "True"),
    "a line always turns": (CONDITIONS, DIAMOND, "ges._line_conditions", "bits &= ~PATHS", "pass"),
    "any set is listed": (MOVES, PATH, "ges_listing._joins_clique", "return False", "pass"),
    "a piece has no border": (MOVES, FAN, "ges_listing._turn_lines", "== border", "<= border"),
    "a covered arrow is turned": (MOVES, PATH, "ges_listing._turn_lines", "border < size", "True"),
    "Insert's set holds NA": (MOVES, PATH, "ges_listing._add_with_clique", "kind == TURN", "True"),
    "Deletes come twice": (
        MOVES,
        PATH,
        "ges_listing._list_for_clique",
        "parents(g, y)",
        "[*parents(g, y)] * 2",
    ),
    "x keeps its line to H": (RESULTS, DIAMOND, "ges._modify", "mark(g, move.x, v) == LINE", "False"),
    "nothing is forced": (RESULTS, PATH, "ges.apply", "direct_forced(g, stamp, ", "max(0, "),
    "the set is not looked at": (RESULTS, DIAMOND, "ges._push_changed", "range(move.size)", "()"),
}


def batch_on(skeleton, probe=None):
    """Every CPDAG on the skeleton of a graph whose vertices are 0, 1, ..."""
    edges = [sorted(map(int, edge)) for edge in ck.parse(skeleton).undirected]
    p = 1 + max(b for _, b in edges)
    pairs = [[a, b] for a in range(p) for b in range(a + 1, p)]
    classes = classes_on(skeleton_rows(p, [sum(1 << pairs.index(edge) for edge in edges)]))
    return ges.GESBatch(setting_of(Task(p), probe), classes)


@pytest.fixture(scope="module")
def source():
    return Source()


@pytest.fixture(scope="module")
def copy(source):
    with plain_copy(source) as made:
        yield made


@pytest.mark.parametrize(("p", "inserts", "turns"), [(3, 36, 12), (4, 1128, 576), (5, 79480, 44720)])
def test_the_claims_hold(p, inserts, turns):
    report = ck.verify(p, claims=CLAIMS, jobs=1)
    assert report.passed
    assert [report.claim(name).cases for name in ("ges-undo", "ges-turn-result", "ges-count")] == [
        inserts,
        turns,
        2 * inserts + turns,
    ]


def test_eight_vertices_have_no_ges_shard():
    assert plan(Task(8, only=tuple(CLAIMS))) == []


@pytest.mark.parametrize(
    ("claim", "skeleton", "kernel", "right", "wrong"), KERNEL_FAULTS.values(), ids=KERNEL_FAULTS
)
def test_a_fault_in_a_kernel_is_caught(source, copy, claim, skeleton, kernel, right, wrong):
    stem, name = kernel.split(".")
    text = ast.unparse(source.function(f"operators.{stem}", name))
    assert right in text
    assert not CHECKS[claim](batch_on(skeleton, copy.probe)).failures
    with copy.redefining(f"operators.{stem}", name, ast.parse(text.replace(right, wrong)).body[0]):
        assert CHECKS[claim](batch_on(skeleton, copy.probe)).failures


@pytest.mark.parametrize(
    ("claim", "kind", "flag"),
    [
        ("ges-insert", checker.INSERT, checker.PATHS),
        ("ges-delete", checker.DELETE, checker.CLIQUE),
        ("ges-turn", checker.TURN, checker.CHANGES),
        ("ges-undo", checker.INSERT, checker.UNDONE),
    ],
)
def test_one_wrong_flag_is_caught(claim, kind, flag):
    batch = batch_on(PATH)
    batch.flags[np.flatnonzero(batch.valid & (batch.kind == kind))[0]] ^= flag
    tally = CHECKS[claim](batch)
    assert tally.failures == 1
    assert tally.example.note.startswith(f"the operator is {ck.spec.GES_TYPES[kind].__name__} ")


@pytest.mark.parametrize("claim", ["ges-result", "ges-turn-result", "ges-undo"])
def test_a_dag_of_another_class_among_the_members_is_caught(claim):
    """It has the v-structure 2 → 3 ← 4, which the others lack."""
    cpdags, dags, starts = classes_on(skeleton_rows(5, [0b1010010001]))
    path = int(np.diff(starts).argmax())
    members = np.vstack(
        [np.array([[0b10, 0b100, 0b1000, 0, 0b1000]], np.uint16), dags[starts[path] : starts[path + 1]]]
    )
    classes = ges.Classes(cpdags[path : path + 1], members, np.array([0, len(members)]))
    assert CHECKS[claim](ges.GESBatch(setting_of(Task(5)), classes)).failures


@pytest.mark.parametrize("kind", [checker.DELETE, checker.TURN])
def test_a_lost_operator_spoils_the_totals(monkeypatch, kind):
    def losing(*arguments, real=bulk.judge_ges):
        found = real(*arguments)
        found.flags[np.flatnonzero((found.flags & checker.VALID > 0) & (arguments[3][:, 0] == kind))[0]] = 0
        return found

    monkeypatch.setattr(bulk, "judge_ges", losing)
    assert "should be" in ck.verify(3, claims=["ges-count"], jobs=1).claim("ges-count").problem


def conditions_as_validity(found):
    return replace(found, conditions=dict.fromkeys(found.conditions, found.valid))


def blaming_the_ends(real):
    def faulty(cpdag, operator, **options):
        try:
            return real(cpdag, operator, **options)
        except ck.InvalidOperatorError:
            raise ck.InvalidOperatorError("", operator.vertices) from None

    return faulty


@pytest.mark.parametrize(
    ("claim", "owner", "name", "fault"),
    [
        ("public-ges-moves", fast, "ges_moves", lambda real: lambda g: real(g)[::-1]),
        ("reference-ges-moves", reference, "ges_moves", lambda real: lambda g: real(g)[:-1]),
        ("public-ges-explain", fast, "ges_explain", lambda real: lambda *a: conditions_as_validity(real(*a))),
        ("public-ges-apply", fast, "ges_apply", lambda real: lambda g, operator: g),
        ("public-ges-apply", ck, "ges_apply", blaming_the_ends),
        ("public-ges-misuse", fast, "ges_explain", lambda real: lambda g, o: real(g, type(o)(*o.vertices))),
    ],
)
def test_a_fault_in_a_public_function_is_caught(monkeypatch, claim, owner, name, fault):
    monkeypatch.setattr(owner, name, fault(getattr(owner, name)))
    assert next(failures(4, only=[claim]))[0] == claim


@pytest.mark.parametrize("p", [3, pytest.param(4, marks=pytest.mark.slow)])
def test_the_ges_package_lists_the_same_operators_with_the_same_results(p):
    for cpdag in all_cpdags(p):
        theirs = listed_by_ges(cpdag)
        assert set(ck.ges_moves(cpdag)) == theirs.keys()
        for operator, modified in theirs.items():
            graph = ck.from_matrix(modified.astype(int), "row-to-column")
            assert ck.ges_apply(cpdag, operator) == ck.complete(graph)


def test_the_ges_package_lacks_a_valid_turn_on_five_vertices():
    cpdag = ck.parse("y--x, y--a, y--b, y--w, a--x, a--b, a--w, x--w")
    assert set(ck.ges_moves(cpdag, engine="reference")) - listed_by_ges(cpdag).keys() == {
        ck.Turn(end, "y" if centre == "a" else "a", [centre, "b"]) for end in "xw" for centre in "ay"
    }
