"""Audits that are narrowed, or cut short by a budget or by Ctrl-C."""

import json
import pickle
from types import SimpleNamespace
from unittest import SkipTest

import pytest
from audits import operations

from cpdagkit import PDAG, reference
from cpdagkit.auditing import run
from cpdagkit.auditing.cases.listing import Scope
from cpdagkit.auditing.report import AuditInterrupted
from cpdagkit.auditing.session import Settings, audit_functions
from cpdagkit.auditing.subjects import patience
from cpdagkit.testing import assert_conforms

SMALL = {"vertices": 3, "random": 5}


def lossy(graph):
    cpdag = reference.complete(graph)
    return PDAG(None, cpdag.directed, cpdag.undirected)


@pytest.fixture
def slowed(monkeypatch):
    """Makes each call of a function take 100 seconds, on a clock that stands still otherwise."""
    clock = SimpleNamespace(now=0, monotonic=lambda: clock.now)
    monkeypatch.setattr(run, "time", clock)
    monkeypatch.setattr(patience, "time", clock)

    def slow(function):
        def call(graph):
            clock.now += 100
            return function(graph)

        return call

    return slow


def interrupted(function, calls):
    turns = iter(range(calls))

    def call(graph):
        if next(turns, None) is None:
            raise KeyboardInterrupt
        return function(graph)

    return call


def test_the_methods_share_the_budget(slowed):
    functions = {"complete": slowed(reference.complete), "extend": slowed(reference.extend)}
    report = audit_functions(functions, {}, Settings(Scope(3, 5), budget=2000))
    assert (report.passed, bool(report), report.to_json()["cut_short"]) == (False, False, "budget")
    for name, found in operations(report).items():
        assert (found["cases"], found["finished"], found["invalid"]["finished"]) == (10, False, False)
        rest = "valid inputs after the first 10, which went up to 3 vertices, or on any invalid input."
        assert f"Not asked: {name} on {rest}" in str(report)


def test_a_gate_that_runs_out_of_budget_is_skipped_unless_it_has_failed(slowed):
    with pytest.raises(SkipTest, match="UNFINISHED: the budget ran out"):
        assert_conforms(complete=slowed(reference.complete), budget=1000, **SMALL)
    with pytest.raises(AssertionError, match=r"FAILED: complete\. The audit is unfinished"):
        assert_conforms(complete=slowed(lossy), budget=1000, **SMALL)
    assert assert_conforms(complete=slowed(reference.complete), budget=100_000, **SMALL).passed


@pytest.mark.parametrize("calls", [0, 7, 60])
def test_ctrl_c_leaves_a_report(calls):
    with pytest.raises(AuditInterrupted) as stop:
        assert_conforms(complete=interrupted(lossy, calls), size=reference.class_size, **SMALL)
    report = pickle.loads(pickle.dumps(stop.value)).report
    complete = operations(report)["complete"]
    assert (report.passed, complete["cases"] + complete["invalid"]["cases"]) == (False, calls)
    assert ("missing-vertex" in str(stop.value)) == (calls > 0)
    assert "Not asked: size on any valid input, or on any invalid input." in str(stop.value)


def test_a_run_that_is_cut_short_leaves_the_known_file_alone(slowed, tmp_path, caplog):
    settings = {"known": (known := tmp_path / "known.json"), "update_known": True, **SMALL}
    with pytest.raises(SkipTest):
        assert_conforms(complete=slowed(lossy), budget=500, **settings)
    assert (known.exists(), "was not written" in caplog.text) == (False, True)
    assert_conforms(complete=lossy, **settings)
    recorded = known.read_text()
    with pytest.raises(AuditInterrupted):
        assert_conforms(complete=interrupted(reference.complete, 9), **settings)
    assert known.read_text() == recorded


def test_a_narrowed_run_updates_only_what_it_asked(tmp_path):
    def recorded():
        return json.loads(known.read_text())["failures"]

    settings = {"known": (known := tmp_path / "known.json"), **SMALL}
    assert_conforms(complete=lossy, update_known=True, **settings)
    before = recorded()
    narrowed = assert_conforms(complete=lossy, one_labelling=True, valid_only=True, **settings)
    assert_conforms(complete=reference.complete, one_labelling=True, update_known=True, **settings)
    assert 0 < len(recorded()) == len(before) - narrowed.operations[0].valid.known < len(before)
