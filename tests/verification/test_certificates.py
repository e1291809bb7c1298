"""Certificates and work folders."""

import errno
import json
import logging
import os
import shutil
import signal
import subprocess
import sys
import time
from math import comb
from xml.etree import ElementTree

import pytest
from graphs import ROOT

import cpdagkit as ck
from cpdagkit._cli import main
from cpdagkit.verification import claim_ids, recheck
from cpdagkit.verification.runner import code, runner, work_folder
from cpdagkit.verification.runner.certificate import inconsistencies, read_certificate, sealed
from tools import renew_certificates

CLAIMS = ["count", "reversible", "published-dd2", "fast-scattered"]
SAMPLES = ROOT / "tests" / "samples"


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    path = tmp_path_factory.mktemp("certificate") / "p4.json"
    ck.verify(4, claims=CLAIMS, jobs=1, certificate=path)
    return path


def edited(original, tmp_path, edit, reseal):
    found = json.loads(original.read_text())
    edit(found)
    path = tmp_path / "edited.json"
    path.write_text(json.dumps(sealed(found) if reseal else found))
    return path


def status_of(*arguments):
    with pytest.raises(SystemExit) as stopped:
        main(["verify", *map(str, arguments)])
    return stopped.value.code


def shards_run(p, **options):
    totals = []
    ck.verify(p, claims=CLAIMS, on_progress=lambda done, total: totals.append(total), **options)
    return totals[0]


@pytest.mark.parametrize(
    ("p", "classes", "states", "shards"),
    [(6, 1_067_825, 1_067_825, 128), (7, 312_510_571, 153_610, 1044), (8, 212_133_402_500, 9_706_472, 12346)],
)
def test_the_committed_certificates(p, classes, states, shards):
    found = read_certificate(ROOT / "certificates" / f"p{p}.json")
    assert inconsistencies(found) == []
    assert (found["vertices"], found["passed"], found["classes"], found["states"]) == (
        p,
        True,
        classes,
        states,
    )
    assert "not asked for" not in found["not_run"].values()
    assert {claim["id"] for claim in found["claims"]} | set(found["not_run"]) == set(claim_ids())
    moves = list(found["moves"].values())
    assert moves[::2] == moves[1::2]
    names = [name for name in found["shards"] if name.startswith("states.")]
    assert len(names) == shards
    assert p == 6 or sum(int(name.partition("_")[2]) for name in names) == 2 ** comb(p, 2)


@pytest.mark.parametrize("name", renew_certificates.OPTIONS)
def test_the_committed_certificates_are_of_this_code(name):
    if name in os.environ.get("CPDAGKIT_DEFER", "").split(",") and not os.environ.get("CI"):
        pytest.skip("deferred")
    assert renew_certificates.is_current(name), (
        f"run python -m tools.renew_certificates, or for now set CPDAGKIT_DEFER={name}"
    )


def test_the_link_to_the_reference_is_certified():
    found = read_certificate(ROOT / "certificates" / "p5-reference.json")
    assert inconsistencies(found) == []
    assert (found["vertices"], found["oracle"], found["passed"], found["not_run"]) == (
        5,
        "reference",
        True,
        {},
    )


@pytest.mark.slow
@pytest.mark.parametrize("p", [6, *(pytest.param(p, marks=pytest.mark.nauty) for p in (7, 8))])
def test_the_committed_certificates_recheck(p):
    assert recheck(ROOT / "certificates" / f"p{p}.json", sample=3, seed=p).passed


@pytest.mark.slow
@pytest.mark.parametrize("name", ["certificate-1-p4.json", "certificate-1-p3-reference.json"])
def test_every_claim_of_the_first_release_still_counts_the_same(name):
    found = recheck(SAMPLES / name, sample=None)
    assert (found.differences, found.same_code) == ([], False)


@pytest.mark.slow
@pytest.mark.parametrize("p", [3, 4])
@pytest.mark.long
def test_jobs_and_order_change_no_byte(tmp_path, monkeypatch, p):
    """Every claim at p = 3. At p = 4, those of the first release, and two on public functions."""
    released = [claim["id"] for claim in read_certificate(SAMPLES / "certificate-1-p4.json")["claims"]]
    chosen = {"claims": [*released, "public-extend", "public-moves"]} if p == 4 else {}
    ck.verify(p, jobs=1, certificate=tmp_path / "one.json", **chosen)
    monkeypatch.setattr(runner, "_turn", lambda shard: shard[::-1])
    ck.verify(p, jobs=5, certificate=tmp_path / "five.json", **chosen)
    assert (tmp_path / "one.json").read_bytes() == (tmp_path / "five.json").read_bytes()
    found = recheck(tmp_path / "one.json")
    assert (found.passed, found.same_code, found.recomputed) == (True, True, found.shards)


def test_the_source_hash_covers_what_is_certified():
    files = {path.resolve() for path in code.certified_files()}
    folders = {path.parent.name for path in files}
    assert {"spec", "reference", "fast", "runtime", "checker", "claims", "samplers"} <= folders
    assert not {"auditing", "sampling", "mutation", "_cli"} & folders
    assert {"report.py", "table.py", "enumeration.py", "jit.py"} <= {path.name for path in files}


EDITS = {
    "classes": lambda c: c.update(classes=186),
    "candidates": lambda c: c.update(candidates=1),
    "moves": lambda c: c["moves"].update(MakeV=1),
    "mean": lambda c: c.update(mean_edges=3.0),
    "verdict": lambda c: c.update(passed=False),
    "size": lambda c: c.update(vertices=3),
    "oracle": lambda c: c.update(oracle="reference"),
    "cases": lambda c: c["claims"][0].update(cases=10**6),
    "failures": lambda c: c["claims"][2].update(failures=47),
    "expectation": lambda c: c["claims"][2].update(
        expected=True, holds=True, failures=0, counterexample=None
    ),
    "statement": lambda c: c["claims"][1].update(statement="Everything is true."),
    "example": lambda c: c["claims"][2]["counterexample"]["graph"].update(directed=[]),
    "claim dropped": lambda c: c["claims"].pop(),
    "claim invented": lambda c: c["claims"].append({**c["claims"][0], "id": "invented"}),
    "digest": lambda c: c["shards"].update({"states.0-1f": "0" * 64}),
    "shard dropped": lambda c: c["shards"].popitem(),
    "shard invented": lambda c: c["shards"].update({"states.40-5f": "0" * 64}),
}


@pytest.mark.parametrize("reseal", [False, True])
@pytest.mark.parametrize("name", EDITS)
def test_an_altered_certificate_is_rejected(original, tmp_path, capsys, name, reseal):
    """The seal shows any edit whatever the sample. One that is sealed again takes recomputing."""
    path = edited(original, tmp_path, EDITS[name], reseal)
    assert status_of("--recheck", path, "--jobs", 1, *(["--all"] if reseal else ["--sample", 1])) == 1
    assert "REJECTED" in capsys.readouterr().out


def test_other_code_is_named_and_its_results_still_compared(original, tmp_path, capsys):
    def other(certificate):
        certificate["source_hash"] = "0" * 64
        certificate["claims"][0]["statement"] = "In other words."

    assert status_of("--recheck", edited(original, tmp_path, other, False)) == 1
    assert status_of("--recheck", edited(original, tmp_path, other, True)) == 0
    assert "made by other code" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[: len(text) // 2], "is damaged"),
        (lambda text: "", "is damaged"),
        (lambda text: "[" * 100_000, "is damaged"),
        (lambda text: "[]", "not a certificate"),
        (lambda text: text.replace('"version": 1', '"version": 2'), "upgrade"),
        (lambda text: text.replace('"classes": 185', '"classes": "185"'), "$.classes"),
        (lambda text: text.replace('"classes": 185', '"classes": 1, "classes": 185'), "repeated"),
        (lambda text: text.replace('"vertices": 4', '"vertices": 40'), "$.vertices"),
    ],
)
def test_a_damaged_certificate_is_bad_input(original, tmp_path, capsys, damage, message):
    (tmp_path / "damaged.json").write_text(damage(original.read_text()))
    assert status_of("--recheck", tmp_path / "damaged.json") == 2
    assert message in capsys.readouterr().err


def test_junit_lists_every_claim(tmp_path):
    ck.verify(4, claims=CLAIMS, junit=tmp_path / "report.xml")
    cases = {case.get("name"): case for case in ElementTree.parse(tmp_path / "report.xml").iter("testcase")}
    assert set(cases) == set(claim_ids())
    assert {name for name, case in cases.items() if case.find("skipped") is None} == set(CLAIMS)
    assert "cpdagkit apply" in cases["published-dd2"].findtext("system-out")


def test_version_one_still_opens(tmp_path, monkeypatch):
    assert recheck(SAMPLES / "certificate-1.json").passed
    folder = shutil.copytree(SAMPLES / "work-folder-1", tmp_path / "work")
    made_by = json.loads(next(folder.rglob("*.json")).read_text())["source_hash"]
    monkeypatch.setattr(work_folder, "source_hash", lambda: made_by)
    assert shards_run(3, work_dir=folder) == 0


@pytest.mark.parametrize(
    ("damage", "notice"),
    [
        (lambda text, other: text[:-40], "damaged"),
        (lambda text, other: "", "damaged"),
        (lambda text, other: "7", "damaged"),
        (lambda text, other: other, "damaged"),
        (lambda text, other: text.replace('"classes": ', '"classes": 1'), "damaged"),
        (lambda text, other: json.dumps(sealed({**json.loads(text), "source_hash": "0" * 64})), "other code"),
    ],
)
def test_a_doubtful_shard_is_redone(original, tmp_path, caplog, damage, notice):
    assert shards_run(4, work_dir=tmp_path) == 2
    first, second = sorted(tmp_path.rglob("states.*.json"))
    first.write_text(damage(first.read_text(), second.read_text()))
    with caplog.at_level(logging.WARNING, "cpdagkit"):
        assert shards_run(4, work_dir=tmp_path, certificate=tmp_path / "again.json") == 1
    assert notice in caplog.text
    assert (tmp_path / "again.json").read_bytes() == original.read_bytes()


def test_an_unusable_work_folder_is_refused(tmp_path):
    shards_run(3, work_dir=tmp_path)
    shard = next(tmp_path.rglob("*.json"))
    shard.write_text(shard.read_text().replace('"version": 1', '"version": 2'))
    with pytest.raises(ck.FormatError, match="upgrade"):
        shards_run(3, work_dir=tmp_path)
    with pytest.raises(ck.SettingError, match="cannot make the work folder"):
        shards_run(3, work_dir=shard)


def test_a_full_disk_keeps_the_finished_shards(tmp_path, monkeypatch, capsys):
    def fsync(descriptor):
        if list(tmp_path.rglob("states.*.json")):
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", fsync)
        assert status_of("--vertices", 4, "--work-dir", tmp_path, *(f"--claim={c}" for c in CLAIMS)) == 2
    assert "the finished shards are kept" in capsys.readouterr().err
    assert shards_run(4, work_dir=tmp_path) == 1


@pytest.mark.skipif(sys.platform == "win32", reason="it sends POSIX signals")
@pytest.mark.slow
@pytest.mark.long
def test_a_run_that_is_interrupted_and_killed_resumes(tmp_path):
    claims = [*CLAIMS, "extension"]
    command = [sys.executable, "-m", "cpdagkit", "verify", "--jobs=1", f"--work-dir={tmp_path}"]
    for stop, status, after in [(signal.SIGINT, 130, 3), (signal.SIGKILL, -signal.SIGKILL, 12)]:
        with subprocess.Popen(
            [*command, *(f"--claim={c}" for c in claims)], stderr=subprocess.PIPE
        ) as process:
            while len(list(tmp_path.rglob("*.json"))) < after and process.poll() is None:
                time.sleep(0.02)
            process.send_signal(stop)
            assert b"Traceback" not in process.communicate()[1]
        assert process.returncode == status
    assert 12 <= len(list(tmp_path.rglob("*.json"))) < 64
    ck.verify(5, claims=claims, work_dir=tmp_path, certificate=tmp_path / "resumed")
    ck.verify(5, claims=claims, certificate=tmp_path / "whole")
    assert (tmp_path / "resumed").read_bytes() == (tmp_path / "whole").read_bytes()
