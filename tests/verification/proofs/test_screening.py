"""The files that nobody reads cannot change what Theorems.v means."""

import shutil

import pytest

import cpdagkit as ck
from cpdagkit.verification.proofs.build import Build
from cpdagkit.verification.proofs.screening import screen
from cpdagkit.verification.proofs.theorems import SOURCES


def screened(folder, helper):
    (folder / "_CoqProject").write_text("Definitions.v\nHelper.v\nTheorems.v\n")
    (folder / "Definitions.v").write_text("Global Instance trusted : T. Definition state := True.")
    (folder / "Helper.v").write_text(f"(* Line\n 2. *)\n{helper}\n")
    (folder / "Theorems.v").write_text("")
    return screen(folder)


def test_the_real_files_pass():
    assert screen(SOURCES) is None


@pytest.mark.parametrize(
    "command",
    [
        "Global Set Implicit Arguments.",
        "#[global] Instance none : Vertices := empty.",
        "#[ program, global ] Instance none : Vertices := empty.",
        "Instance none : Vertices := empty.",
        "(* #[local] *) Existing Instance none.",
        "Hint Extern 0 Vertices => exact empty : typeclass_instances.",
        "Class Wrapper := { inside :> Vertices }.",
        "Existing Class graph.",
        'Declare ML Module "plugin".',
        'Load "Unlisted".',
        'Add LoadPath "elsewhere" as Cpdagkit.',
        "Unset Guard Checking.",
        "Local Unset (* here *) Positivity\nChecking.",
        "Unset Universe Checking.",
        "Set Definitional UIP.",
        "#[bypass_check(guard)] Fixpoint f (n : nat) : False := f n.",
        "Arguments state {V} {fits} C.",
        "Arguments Definitions.state {V} {fits} C.",
        "Arguments le _%Z _%Z.",
        "Delimit Scope mine with Q.",
        'Extract Constant check => "fun _ -> true".',
        "From Coq Require Import ExtrOcamlNatInt.",
        "Require ssreflect.",
        'Goal True. idtac "(*". Abort. Global Set Printing All. (* "*)" *)',
    ],
)
def test_a_command_that_acts_without_an_import_is_refused_at_its_line(command, tmp_path):
    rejection = screened(tmp_path, command)
    assert (rejection.file, rejection.line) == ("Helper.v", 3)
    assert "is not allowed" in rejection.message


@pytest.mark.parametrize(
    "command",
    [
        '(* Global (* Hint *) "*)" Instance *)',
        "#[export] Instance mine : T. #[local] Existing Instance mine. Local Hint Resolve mine : core.",
        "Create HintDb graph. Definition global_order := 0.",
        "Arguments mine {V} x.",
        "From Coq Require Import Lia List. From Cpdagkit Require Export Graphs.Edges.",
        "Definition state := False.",
    ],
)
def test_a_command_that_needs_an_import_is_allowed(command, tmp_path):
    assert screened(tmp_path, command) is None


@pytest.mark.slow
def test_a_helper_that_defines_state_as_false_proves_nothing(build, coq, tmp_path):
    sources = shutil.copytree(SOURCES, tmp_path / "coq")
    kept = shutil.copytree(build.folder, tmp_path / "build")
    with (sources / "Model" / "Input.v").open("a", encoding="utf-8") as helper:
        helper.write("Definition state {V : Vertices} (fits : graph -> Prop) (C : graph) := False.\n")
    text = (sources / "Theorems.v").read_text("utf-8")
    absurd = "Theorem no_states {V : Vertices} C : state no_limit C -> False. Proof. exact (fun h => h). Qed."

    (sources / "Theorems.v").write_text(text + absurd, "utf-8")
    rejection = ck.prove(sources=sources, build=kept).rejection
    assert (rejection.file, rejection.line) == ("Theorems.v", text.count("\n") + 1)

    # An import is all that it would take.
    (sources / "Theorems.v").write_text(f"{text}Import Model.Input.\n{absurd}", "utf-8")
    assert Build(sources, kept, coq).compile() is None
