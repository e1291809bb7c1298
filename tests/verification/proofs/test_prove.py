"""The prove command: what it says when tools are missing, proofs fail or theorems assume something."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time

import pytest
from audits import CPDAGKIT, cpdagkit

import cpdagkit as ck
from cpdagkit.verification.claims.table import SUITES
from cpdagkit.verification.proofs.build import listed_files
from cpdagkit.verification.proofs.theorems import REQUIRED, SOURCES, theorem_ids, without_comments

pytestmark = pytest.mark.skipif(os.name != "posix", reason="the stand-ins for coqc are shell scripts")

BASE = "Lemma base : 0 = 0.\nProof. reflexivity. Qed.\n"
ENDLESS = "Goal True. do 2000000000 (do 2000000000 idtac). Abort.\n"


def small_development(folder, base=BASE, ids=REQUIRED, extra=""):
    """Every theorem says that 0 = 0. The first rests on Base.v."""
    proofs = ["base", *["eq_refl"] * len(ids)]
    theorems = (
        f"Theorem {i.replace('-', '_')} : 0 = 0. Proof. exact {p}. Qed.\n"
        for i, p in zip(ids, proofs, strict=False)
    )
    (folder / "Part").mkdir(parents=True, exist_ok=True)
    (folder / "_CoqProject").write_text("-Q . Cpdagkit\nPart/Base.v\nExtra.v\nTheorems.v\n")
    (folder / "Part" / "Base.v").write_text(base)
    (folder / "Extra.v").write_text(extra)
    (folder / "Theorems.v").write_text("From Cpdagkit Require Import Part.Base.\n" + "".join(theorems))
    return folder


def only_on_path(folder, coqc=None):
    (folder / "bin").mkdir()
    if coqc is not None:
        (folder / "bin" / "coqc").write_text(f"#!/bin/sh\n{coqc}\n")
        (folder / "bin" / "coqc").chmod(0o755)
    return {**os.environ, "PATH": str(folder / "bin")}


def stand_in(version):
    """A coqc that passes the trial and rejects everything else."""
    return f"""case "$*" in
        --version) echo "The Coq Proof Assistant, version {version}";;
        *Trial.v) : > Trial.vo;;
        *) printf 'File "./x.v", line 7, characters 0-1:\\nError: No.\\n'; exit 1;;
    esac"""


def test_the_sources_state_just_the_required_theorems():
    assert sorted(theorem_ids()) == sorted(REQUIRED)


def test_only_claims_that_were_compared_with_their_theorem_share_its_id():
    """`verify` calls these claims proved. Before adding one, read its statement beside the theorem's."""
    compared = """extension orientation characterisation completion validity-conditions rv-valid valid
        distinguishable reversible irreducible descent restricted-spaces local-iu3 local-id3 local-dd2
        published-id3 published-dd2 detailed-balance ges-insert ges-delete ges-turn ges-result
        ges-turn-result"""
    claims = {claim.id for suite in SUITES for claim in suite.claims}
    assert claims & set(theorem_ids()) == set(compared.split())


def test_every_file_is_compiled_and_none_switches_a_check_off():
    files = sorted(path.relative_to(SOURCES).as_posix() for path in SOURCES.rglob("*.v"))
    assert sorted(listed_files(SOURCES)) == files
    barred = (
        r"\b(Admitted|admit|Axioms?|Parameters?|Conjecture|Unset \w+ Checking|bypass_check|Extract \w+)\b"
    )
    assert [f for f in files if re.search(barred, without_comments((SOURCES / f).read_text("utf-8")))] == []


def test_a_theorem_in_a_comment_does_not_count(tmp_path):
    (tmp_path / "Theorems.v").write_text("(* Theorem a (* b *) Theorem c *) Theorem local_iu3 : True.")
    assert theorem_ids(tmp_path) == ["local-iu3"]


@pytest.mark.parametrize(
    "coqc", [None, "exit 1", "echo hello", "echo version 8.16.1", stand_in("8.4pl6"), stand_in("9.0.0")]
)
def test_a_coq_that_is_missing_or_fails_is_bad_input(coqc, tmp_path):
    done = cpdagkit("prove", "--json", env=only_on_path(tmp_path, coqc))
    assert (done.returncode, done.stdout) == (2, "")
    assert "install Coq 8.16" in done.stderr
    assert "Traceback" not in done.stderr


def test_a_rejection_by_the_supported_version_is_the_answer_no_and_needs_no_numba(tmp_path):
    command = [sys.executable, "-X", "importtime", "-m", "cpdagkit", "prove"]
    env = only_on_path(tmp_path, stand_in("8.16.1"))
    done = subprocess.run(command, env=env, capture_output=True, text=True, timeout=120)
    assert done.returncode == 1
    assert "Definitions.v, line 7: No." in done.stdout
    assert "numba" not in done.stderr


@pytest.mark.parametrize("version", ["8.16.1", "9.0.0"])
def test_a_global_command_is_the_answer_no_before_anything_is_compiled(version, tmp_path):
    sources = small_development(tmp_path / "coq", extra="\nGlobal Set Implicit Arguments.")
    done = cpdagkit("prove", "--json", "--sources", sources, env=only_on_path(tmp_path, stand_in(version)))
    report = json.loads(done.stdout)
    assert (done.returncode, report["passed"], report["compiled"]) == (1, False, 0)
    assert (report["rejection"]["file"], report["rejection"]["line"]) == ("Extra.v", 2)


def test_a_coq_that_is_killed_has_rejected_nothing(tmp_path):
    done = cpdagkit("prove", env=only_on_path(tmp_path, stand_in("8.16.1").replace("exit 1", "kill -9 $$")))
    assert (done.returncode, done.stdout) == (2, "")
    assert "signal 9 stopped coqc in Definitions.v" in done.stderr


@pytest.mark.parametrize(
    ("option", "value", "said"),
    [
        ("--model", "model", "libyojson-ocaml-dev"),
        ("--model", "absent/model", "absent/model: No such file"),
        ("--model", "bin", "Is a directory"),
        ("--build", ".", "holds other files"),
        ("--sources", "absent", "No such file"),
    ],
)
def test_bad_options_are_refused_before_anything_is_compiled(option, value, said, tmp_path):
    done = cpdagkit("prove", option, value, env=only_on_path(tmp_path, stand_in("8.16.1")), cwd=tmp_path)
    assert done.returncode == 2
    assert said in done.stderr


@pytest.mark.slow
class TestWithCoq:
    def test_a_kept_build_compiles_only_what_has_changed(self, coq, tmp_path):
        options = {"sources": small_development(tmp_path / "coq"), "build": tmp_path / "build"}
        first, second = ck.prove(**options), ck.prove(**options)
        assert (first.passed, first.compiled, second.passed, second.compiled) == (True, 3, True, 0)
        small_development(tmp_path / "coq", base="Lemma base : 0 = 0.\nAdmitted.\n")
        third = ck.prove(**options)
        assert (third.passed, third.compiled) == (False, 2)

    @pytest.mark.parametrize(
        ("base", "assumed"),
        [
            ("Lemma base : 0 = 0. Admitted.", "Base.base"),
            ("Axiom faith : False. Lemma base : 0 = 0. Proof. destruct faith. Qed.", "Base.faith"),
        ],
    )
    def test_an_assumption_fails_the_theorem_that_rests_on_it(self, coq, base, assumed, tmp_path):
        done = cpdagkit("prove", "--json", "--sources", small_development(tmp_path, base))
        report = json.loads(done.stdout)
        first, *others = report["theorems"]
        assert (done.returncode, report["passed"], first["id"]) == (1, False, REQUIRED[0])
        assert assumed in first["assumptions"]
        assert [theorem["assumptions"] for theorem in others] == [[]] * (len(REQUIRED) - 1)

    def test_a_check_that_a_trusted_file_switches_off_is_an_assumption(self, coq, tmp_path):
        theorems = small_development(tmp_path) / "Theorems.v"
        loop = "Unset Guard Checking. Fixpoint f (n : nat) : 0 = 0 := f n.\n"
        theorems.write_text(loop + theorems.read_text().replace("exact base", "exact (f 0)"))
        report = ck.prove(sources=tmp_path)
        assert not report.passed
        assert "Theorems.f" in report.theorems[REQUIRED[0]]

    def test_a_missing_theorem_fails_and_no_model_is_written(self, coq, ocaml, tmp_path):
        sources = small_development(tmp_path, ids=[name for name in REQUIRED if name != "descent"])
        done = cpdagkit("prove", "--sources", sources, "--model", tmp_path / "model")
        assert done.returncode == 1
        assert "FAILED: Theorems.v lacks descent." in done.stdout
        assert not (tmp_path / "model").exists()

    def test_a_wrong_proof_stops_the_other_job(self, coq, tmp_path):
        sources = small_development(
            tmp_path, "\nLemma base : 0 = 1.\nProof. reflexivity. Qed.", extra=ENDLESS
        )
        done = cpdagkit("prove", "--json", "--sources", sources)
        rejection = json.loads(done.stdout)["rejection"]
        assert (done.returncode, rejection["file"], rejection["line"]) == (1, "Part/Base.v", 3)

    def test_ctrl_c_leaves_no_process_and_no_file(self, coq, tmp_path):
        (tmp_path / "tmp").mkdir()
        child = subprocess.Popen(
            [*CPDAGKIT, "prove", "--sources", small_development(tmp_path / "coq", extra=ENDLESS)],
            env={**os.environ, "TMPDIR": str(tmp_path / "tmp")},
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
        )
        assert "Coq has checked Part/Base.v (1 of 3)" in child.stderr.readline()
        time.sleep(0.2)
        child.send_signal(signal.SIGINT)
        assert "Traceback" not in child.communicate(timeout=60)[1]
        assert child.returncode == 130
        assert list((tmp_path / "tmp").iterdir()) == []
        with pytest.raises(ProcessLookupError):
            os.killpg(child.pid, 0)

    def test_the_real_theorems_assume_nothing(self, build):
        done = cpdagkit("prove", "--json", "--build", build.folder)
        report = json.loads(done.stdout)
        assert (done.returncode, report["passed"]) == (0, True)
        assert report["theorems"] == [{"id": name, "assumptions": []} for name in theorem_ids()]

    def test_a_real_theorem_that_claims_too_much_is_rejected_at_its_proof(self, build, tmp_path):
        sources, kept = (
            shutil.copytree(SOURCES, tmp_path / "coq"),
            shutil.copytree(build.folder, tmp_path / "build"),
        )
        text = (sources / "Theorems.v").read_text("utf-8")
        (sources / "Theorems.v").write_text(text.replace("rv2 C x z y -> rv3", "rv3"), "utf-8")
        rejection = ck.prove(sources=sources, build=kept).rejection
        line = text.count("\n", 0, text.index("Proof.", text.index("Theorem rv_valid"))) + 1
        assert (rejection.file, rejection.line) == ("Theorems.v", line)
