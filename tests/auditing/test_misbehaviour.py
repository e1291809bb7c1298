"""Programs that hang, crash, flood, chatter or answer out of order."""

import json
import signal
import subprocess
import sys
import time
from contextlib import suppress
from xml.etree import ElementTree

import psutil
import pytest
from audits import CPDAGKIT, operations, server

import cpdagkit as ck
from cpdagkit.auditing.subjects.child import Child, Lost

CHAIN = [[0, 1], [1, 2]]
DAGS = 1 + 3 + 25


def audit(how, when, *pid_file, **options):
    timeout = 0.5 if how in ("hang", "stall") else 60
    return ck.audit(server("unruly", how, when, *pid_file), vertices=3, random=0, timeout=timeout, **options)


def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
    return condition()


def survivors(pid_file):
    alive = []
    for pid in map(int, pid_file.read_text().split()):
        with suppress(psutil.NoSuchProcess):
            alive += [pid] if psutil.Process(pid).status() != psutil.STATUS_ZOMBIE else []
    return alive


@pytest.mark.parametrize("how", ["behave", "stderr"])
def test_a_program_that_keeps_to_the_protocol_passes(how):
    report = audit(how, "chain", strict=True)
    assert report.passed
    assert operations(report)["complete"]["cases"] == DAGS


@pytest.mark.parametrize(
    ("how", "symptom"),
    [
        ("hang", "hang"),
        ("exit", "crash"),
        ("close", "crash"),
        ("error", "crash"),
        ("flood", "flood"),
        ("endless-line", "flood"),
        ("noise", "noise"),
        ("late-noise", "noise"),
        ("wrong-id", "out-of-order"),
        ("twice", "out-of-order"),
        ("nonsense", "malformed"),
        ("infinite", "malformed"),
        ("deep", "malformed"),
    ],
)
def test_the_input_that_did_it_is_named_and_the_audit_goes_on(how, symptom):
    report = audit(how, "chain")
    operation = operations(report)["complete"]
    assert not report.passed
    assert f"complete: {symptom} in 1 case" in str(report)
    assert (operation["cases"], operation["failures"], operation["stopped"]) == (DAGS, 1, None)
    assert operation["counterexample"]["symptom"] == symptom
    assert operation["counterexample"]["params"]["graph"]["directed"] == CHAIN
    assert (operation["invalid"]["cases"], operation["invalid"]["failures"]) == (2, 0)


def test_a_late_answer_is_asked_again_and_is_no_failure(tmp_path):
    report = audit("stall", "chain", tmp_path / "pids", strict=True)
    operation = operations(report)["complete"]
    assert (report.passed, operation["cases"], operation["slow"] > 0) == (True, DAGS, True)
    assert "\nNot counted: complete was late, and answered when asked again" in str(report)


def test_answers_in_the_wrong_order():
    operation = operations(audit("reorder", "chain"))["complete"]
    assert (operation["cases"], operation["failures"]) == (DAGS, 1)
    assert operation["counterexample"]["symptom"] == "out-of-order"


@pytest.mark.slow
@pytest.mark.parametrize(("how", "reason"), [("hang", "hung 3 times"), ("exit", "restarted 10 times")])
def test_repeated_trouble_ends_the_operation_early(how, reason):
    operation = operations(audit(how, "always"))["complete"]
    assert reason in operation["stopped"]
    assert 0 < operation["failures"] == operation["cases"] < 10


def test_trouble_on_invalid_input_fails_only_a_strict_audit():
    lenient, strict = (audit("exit", "cycle", strict=strict) for strict in (False, True))
    assert (lenient.passed, strict.passed) == (True, False)
    assert operations(lenient)["complete"]["invalid"]["failures"] == 2


def test_noise_at_the_start_fails_but_the_rest_is_audited():
    report = audit("noise", "start")
    greeting, complete = operations(report).values()
    assert (report.passed, greeting["failures"], complete["cases"], complete["failures"]) == (
        False,
        1,
        DAGS,
        0,
    )


@pytest.mark.parametrize(
    "answer",
    [
        None,
        {"protocol": 1, "methods": []},
        {"protocol": 1, "methods": ["compleat"]},
        {"protocol": 2, "methods": ["complete"]},
        {"protocol": 1, "methods": ["complete"], "inputs": {"complete": "trees"}},
        [],
    ],
)
def test_an_audit_that_tested_nothing_does_not_pass(answer, tmp_path):
    line = json.dumps({"jsonrpc": "2.0", "id": 1, "result": answer})
    program = [sys.executable, "-c", "" if answer is None else f"print({line!r})"]
    report = ck.audit(program, known=tmp_path / "known.json", update_known=True, junit=tmp_path / "out.xml")
    assert not report.passed
    assert "nothing was tested" in str(report)
    assert not (tmp_path / "known.json").exists()
    assert ElementTree.parse(tmp_path / "out.xml").getroot().get("failures") != "0"


def test_a_program_that_never_reads_or_answers():
    report = ck.audit([sys.executable, "-c", "import time; time.sleep(600)"], timeout=0.02)
    assert operations(report)["capabilities"]["counterexample"]["symptom"] == "hang"


def test_sending_to_a_program_that_does_not_read_never_blocks():
    child = Child([sys.executable, "-c", "import time; time.sleep(600)"])
    child.send(b"x" * 10_000_000)
    with pytest.raises(Lost, match="no answer"):
        child.next_line(time.monotonic() + 0.2)
    child.stop()


def test_what_a_program_says_stays_text(tmp_path):
    report = audit("exit", "chain", junit=tmp_path / "out.xml")
    [failure] = ElementTree.parse(tmp_path / "out.xml").iter("failure")
    for text in (str(report), failure.text):
        assert "status 3" in text
        assert "last words" in text
        assert "\x1b" not in text


@pytest.mark.parametrize("how", ["behave", "exit", "flood"])
def test_no_process_is_left_behind(how, tmp_path):
    before = set(psutil.Process().children())
    audit(how, "chain", tmp_path / "pids")
    assert sys.platform != "linux" or not survivors(tmp_path / "pids")
    assert eventually(lambda: not survivors(tmp_path / "pids"))
    assert set(psutil.Process().children()) <= before


@pytest.mark.skipif(sys.platform == "win32", reason="it needs POSIX signals")
@pytest.mark.parametrize(("name", "status"), [("SIGINT", 130), ("SIGKILL", -9)])
def test_nor_when_the_audit_itself_is_stopped(name, status, tmp_path):
    pids, known, junit = tmp_path / "pids", tmp_path / "known.json", tmp_path / "out.xml"
    command = subprocess.list2cmdline(server("unruly", "hang", "always", pids))
    words = ["audit", "--command", command, "--timeout", "500", "--json", "--known", known, "--junit", junit]
    with subprocess.Popen([*CPDAGKIT, *words], stdout=subprocess.PIPE, preexec_fn=heed_ctrl_c) as auditor:
        assert eventually(pids.with_suffix(".hung").exists)
        auditor.send_signal(getattr(signal, name))
        printed = auditor.stdout.read()
    assert (auditor.returncode, known.exists()) == (status, False)
    assert eventually(lambda: not survivors(pids))
    if name == "SIGINT":
        assert (json.loads(printed)["passed"], json.loads(printed)["cut_short"]) == (False, "interrupt")
        assert ElementTree.parse(junit).getroot().get("failures") == "1"


def heed_ctrl_c():
    """A job in the background of a shell starts with it ignored."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


@pytest.mark.skipif(sys.platform == "win32", reason="it needs POSIX signals")
def test_nor_when_the_keeper_is_killed(tmp_path):
    pids, before = tmp_path / "pids", set(psutil.Process().children())
    child = Child(server("unruly", "behave", "chain", pids))
    [keeper] = set(psutil.Process().children()) - before
    assert eventually(lambda: pids.exists() and pids.read_text())
    *in_the_group, apart = map(int, pids.read_text().split())
    psutil.Process(apart).kill()
    keeper.kill()
    child.stop()
    assert eventually(lambda: not set(survivors(pids)) & set(in_the_group))
