"""The figures that `verify` computes, and the rules by which a claim passes."""

import json
import shlex
from dataclasses import replace
from functools import cache
from math import comb

import pytest

import cpdagkit as ck
from cpdagkit import fast, reference
from cpdagkit._cli import main
from cpdagkit.verification import claim_ids
from cpdagkit.verification.claims import reference_oracle
from cpdagkit.verification.claims.claim import Example, Tally, total
from cpdagkit.verification.claims.classes import states
from cpdagkit.verification.claims.table import SUITES
from cpdagkit.verification.runner.report import Ledger
from cpdagkit.verification.runner.shards import Task, claims_of, plan, run_shard, setting_of

KNOWN = {
    3: (11, 69, (12, 0, 3), (0, 0), 0, [4, 3, 3, 0], 1.63636, 0.27273),
    4: (185, 2334, (264, 132, 108), (0, 48), 48, [59, 48, 36, 19], 3.40541, 0.84324),
    5: (8782, 184910, (13850, 20280, 6540), (120, 4980), 4860, [2616, 2270, 1560, 960], 5.72421, 1.75245),
    6: (
        1067825,
        33995745,
        (1754670, 5006520, 859140),
        (29880, 850620),
        820740,
        [306117, 276120, 182220, 120975],
        8.55070,
        3.12147,
    ),
}
PROMISED = """count completion validity-conditions valid distinguishable reversible irreducible local-iu3
local-id3 local-dd2 fast-moves fast-results published-iu3 published-id3 published-dd2 descent"""
PUBLIC = ("public-", "reference-", "fast-required", "fast-witnesses")


@cache
def report(p):
    """The claims on the public functions take most of the time, and have tests of their own."""
    claims = [c.id for suite in SUITES for c in claims_of(Task(p), suite) if not c.id.startswith(PUBLIC)]
    return ck.verify(
        p, claims=["published-id3", "published-dd2", "published-reversible"] if p == 6 else claims
    )


def run(capsys, *arguments):
    with pytest.raises(SystemExit) as stopped:
        main(list(arguments))
    return stopped.value.code, *capsys.readouterr()


def with_only(monkeypatch, claim):
    monkeypatch.setattr(
        "cpdagkit.verification.runner.shards.SUITES", suites := [replace(SUITES[0], claims=[claim])]
    )
    monkeypatch.setattr("cpdagkit.verification.runner.report.SUITES", suites)


@pytest.mark.parametrize("p", [pytest.param(p, marks=[pytest.mark.slow] * (p > 4)) for p in KNOWN])
def test_known_figures(p):
    found, moves = report(p), list(report(p).moves.values())
    assert found.passed
    assert moves[::2] == moves[1::2]
    assert KNOWN[p] == (
        found.classes,
        found.candidates,
        tuple(moves[::2]),
        (found.misjudged["id3"], found.misjudged["dd2"]),
        found.one_way_moves,
        [found.class_sizes.get(size, 0) for size in "1234"],
        round(found.mean_edges, 5),
        round(found.mean_v_structures, 5),
    )


@pytest.mark.parametrize("p", [1, 2])
@pytest.mark.parametrize("oracle", ["compiled", "reference"])
def test_the_smallest_sizes(p, oracle):
    found = ck.verify(p, oracle=oracle, jobs=1)
    assert (found.passed, found.classes) == (True, p)


@pytest.mark.slow
def test_every_claim_is_run_or_accounted_for():
    found = report(5)
    assert len(set(claim_ids())) == len(claim_ids())
    assert sorted([claim.id for claim in found.claims] + list(found.not_run)) == sorted(claim_ids())
    assert all(found.claim(name).cases for name in PROMISED.split())
    assert set(found.not_run.values()) == {"checked with --oracle reference", "not asked for"}
    assert found.claim("extension").cases == 4**10


@pytest.mark.parametrize("p", [3, pytest.param(4, marks=pytest.mark.slow)])
def test_the_public_functions_meet_their_claims(p):
    claims = [c.id for suite in SUITES for c in claims_of(Task(p), suite) if c.id.startswith(PUBLIC)]
    found = ck.verify(p, claims=claims, jobs=1)
    assert found.passed
    assert (found.claim("public-is-cpdag").cases, found.claim("public-explain").cases) == (
        4 ** comb(p, 2),
        KNOWN[p][0],
    )


@pytest.mark.slow
def test_where_the_false_statements_first_fail():
    names = ["without-iu3", "without-dd2", "published-dd2", "rv-necessary", "without-id3", "published-id3"]
    first = [min(p for p in (2, 3, 4, 5) if not report(p).claim(name).holds) for name in names]
    assert first == [3, 3, 4, 4, 5, 5]
    assert report(4).claim("rv-necessary").failures == 36


@pytest.mark.slow
def test_a_counterexample_is_smallest_and_its_commands_show_it(capsys):
    example = report(5).claim("published-dd2").counterexample
    graph = ck.PDAG(**example["graph"])
    operator = ck.DeleteD(*example["operator"]["vertices"])
    assert (graph.edge_count, len({v for edge in graph.directed + graph.undirected for v in edge})) == (4, 4)
    assert not reference.published_dd2(graph, operator)
    status, out, _ = run(capsys, *shlex.split(example["command"])[1:], "--json")
    assert (status, json.loads(out)["conditions"]["dd2"]) == (0, True)
    status, out, _ = run(capsys, *shlex.split(example["rerun"])[1:])
    assert (status, example["command"] in out) == (0, True)


def test_the_smallest_example_does_not_depend_on_order():
    tallies = [Tally(1, 1, Example(rows)) for rows in [(6, 4, 0), (2, 0, 0), (0, 4, 0), (2, 4, 0)]]
    assert total(tallies) == total(tallies[::-1]) == Tally(4, 4, Example((0, 4, 0)))


@pytest.mark.parametrize(
    ("change", "problem"),
    [
        ({"check": lambda batch: Tally(0)}, "no cases"),
        ({"fails_from": 3}, "known to fail"),
        ({"check": lambda batch: Tally(5, 1, Example((0, 0, 0)))}, "fails in 1 of 5"),
    ],
)
def test_a_claim_that_comes_out_otherwise_fails_the_run(monkeypatch, capsys, tmp_path, change, problem):
    with_only(monkeypatch, replace(states.CLAIMS[0], **change))
    status, out, _ = run(capsys, "verify", "--vertices", "3", "--junit", str(tmp_path / "report.xml"))
    assert (status, problem in out, "FAILED: count" in out) == (1, True, True)
    assert 'failures="1"' in (tmp_path / "report.xml").read_text()


def test_a_missing_shard_fails_the_count():
    task = Task(4, only=("count",))
    ledger = Ledger(task)
    ledger.add(run_shard(task, setting_of(task), plan(task)[0]))
    assert not ledger.report().passed
    assert "there are 185" in ledger.report().claim("count").problem


@pytest.mark.nauty
def test_weights_scale_cases_but_not_samples():
    task = Task(7, only=("count", "fast-moves", "fast-scattered", "local-dd2"))
    shard = plan(task)[500]
    ledger, weight = Ledger(task), int(shard.partition("_")[2])
    ledger.add(run_shard(task, setting_of(task), shard))
    assert {c.id: (c.cases / c.examined, c.labellings) for c in ledger.report().claims} == {
        "count": (weight, "all"),
        "local-dd2": (weight, "all, code on one"),
        "fast-moves": (weight, "one"),
        "fast-scattered": (1, "sample"),
    }


@pytest.mark.slow
@pytest.mark.long
def test_both_oracles_find_the_same():
    claims = [name for name in claim_ids() if not name.startswith(("thorough-", "reference-"))]
    slow = ck.verify(4, oracle="reference", claims=claims, jobs=2)
    assert (slow.passed, slow.moves) == (True, report(4).moves)
    assert slow.claim("reversible").oracle == "reference"
    assert slow.claim("checker").cases == 2334
    for claim in report(4).claims:
        assert (slow.claim(claim.id).cases, slow.claim(claim.id).failures) == (claim.cases, claim.failures)


@pytest.mark.parametrize(
    ("owner", "name", "fault", "claims"),
    [
        (
            reference.operators.perfect,
            "dd2",
            lambda *_: True,
            ["checker", "fast-moves", "fast-public", "reversible"],
        ),
        (reference_oracle.reference, "complete", reference.extend, ["completion", "public-graphs"]),
        (reference, "shared_graph", lambda dags: dags[0], ["listed-classes"]),
        (fast, "moves", lambda *_: [], ["fast-public"]),
        (fast, "orient", lambda graph: graph, ["public-graphs"]),
        (fast, "class_size", lambda graph: 1, ["members", "thorough-members"]),
        (reference, "orient", lambda graph, required=(): graph, ["thorough-graphs"]),
        (reference, "equivalent", lambda *_: True, ["thorough-classes"]),
        (reference, "count_moves", lambda *_: 0, ["thorough-operators"]),
    ],
)
def test_the_reference_oracle_really_runs_both_engines(monkeypatch, owner, name, fault, claims):
    monkeypatch.setattr(owner, name, fault)
    found = ck.verify(3, oracle="reference", claims=claims, jobs=1)
    assert sorted(claim.id for claim in found.claims if not claim.passed) == claims


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--vertices 0", "at least 1"),
        ("--vertices 9", "days of one core"),
        ("--vertices 10 --scheduler tcp://127.0.0.1:0", "years of one core"),
        (f"--vertices {10**30}", "the limit is 8"),
        ("--vertices 7 --oracle reference", "its limit is 6"),
        ("--jobs 0", "at least 1"),
        ("--jobs 100000", "limit"),
        ("--claim reversable", "try reversible"),
        ("--claim checker", "--oracle reference"),
        ("--vertices 6 --claim extension", "up to 5"),
        ("--certificate absent/p.json", "absent/p.json: No such file"),
        ("--junit .", "Is a directory"),
        ("--junit a --certificate a", "named twice"),
        ("--all", "without --recheck"),
        ("--recheck a --vertices 5", "with --recheck"),
        ("--recheck absent.json", "absent.json: No such file"),
        ("--estimate 1", "at least 2"),
    ],
)
def test_bad_input_is_refused_before_any_work(monkeypatch, capsys, tmp_path, arguments, message):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("cpdagkit.verification.runner.local.run_shard", None)
    status, out, err = run(capsys, "verify", *arguments.split())
    assert (status, out, message in err) == (2, "", True)


@pytest.mark.nauty
def test_an_estimate_scales_the_sample_to_the_whole(capsys):
    status, out, _ = run(capsys, "verify", "--vertices", "7", "--estimate", "3", "--json")
    cost = json.loads(out)
    assert (status, cost["shards"], cost["timed"]) == (0, len(plan(Task(7))), 3)
    assert cost["core_seconds"] >= cost["longest_seconds"] * cost["shards"] / 3
