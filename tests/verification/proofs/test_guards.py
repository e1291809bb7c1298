"""No main theorem is true for an empty reason: with one condition dropped, Coq proves that it is false.

For each guard of guards.toml, Coq gets the edited definition, a copy of every definition that depends on it,
and the theorem's statement as Theorems.v has it. These hide the originals. Coq must then refuse the theorem
as a proof of the statement, and accept the guard's counterexample to it.
"""

import re
import tomllib
from pathlib import Path

import pytest

from cpdagkit.verification.proofs.build import Rejection
from cpdagkit.verification.proofs.theorems import SOURCES, theorem_ids, without_comments

GUARDS = tomllib.loads(Path(__file__).with_name("guards.toml").read_text(encoding="utf-8"))["guard"]
# These are themselves examples, or say that something exists or that a program computes a definition.
UNGUARDED = re.compile(r"published-.*|(ges-)?small-counts|decidable-limits|orders-exist|model-.*")
DEFINES = re.compile(r"\s*(?:Definition|Inductive|Fixpoint|Class) (\w+)")
# The GES guards end in one of two ways. These tactics come after the edited definitions, and so name them.
GES_TACTICS = """
Ltac by_conditions :=
  cbv zeta; unfold ges_applies, ges_clique, ges_paths, ges_changes, Definitions.ges_clique,
    Definitions.ges_paths, Definitions.ges_changes, na;
  intros edited proved; destruct edited as [_ valid]; [computed | computed |];
  apply proved in valid; [revert valid|..]; computed.
Ltac result_by D :=
  split; [unfold ges_applies, na; computed | exists D];
  split; [unfold ges_member, ges_fits | apply cpdag_of_member]; computed.
Ltac two_results D E D' E' :=
  cbv zeta; lazymatch goal with |- (ges_valid ?C ?o -> _) -> _ =>
    assert (ges_result_of C o E /\\ ges_result_of C o E') as [one other]
      by (split; [result_by D | result_by D']);
    intros [_ unique]; [destruct one as (? & M & ? & _); split; [easy | now exists M]|];
    generalize (unique E E' one other); computed
  end.
"""


def sentences(file):
    return re.findall(r".*?\.(?=\s)", without_comments((SOURCES / file).read_text("utf-8")), re.DOTALL)


def edited_definitions(guard):
    kept, hidden = [], set()
    for sentence in sentences("Definitions.v"):
        defined = DEFINES.match(sentence)
        if defined and defined[1] == guard["definition"]:
            assert sentence.count(guard["drop"]) == 1
            sentence = sentence.replace(guard["drop"], guard.get("leave", ""))
        elif defined and not hidden & set(re.findall(r"\w+", sentence)):
            continue
        if defined:
            hidden.add(defined[1])
        kept.append(sentence)
    assert guard["definition"] in hidden
    return "".join(kept)


def script(guard):
    name = guard["theorem"].replace("-", "_")
    stated = (
        re.match(rf"\s*Theorem {name} {{V : Vertices}} :(.*)", s, re.DOTALL) for s in sentences("Theorems.v")
    )
    (statement,) = (found[1] for found in stated if found)
    p = guard["vertices"]
    names = "".join(
        f"Let {v} : vertex := vertex_of {p} {k + 1} eq_refl.\n" for k, v in enumerate("abcde"[:p])
    )
    return f"""
From Coq Require Import QArith_base.
From Cpdagkit Require Import Model.Examples.
From Cpdagkit Require Theorems.
Close Scope Q_scope.
Definition as_stated {{V : Vertices}} := {statement}
Check @Theorems.{name} : forall V, @as_stated V.
{edited_definitions(guard)}
Definition as_edited {{V : Vertices}} := {statement}
Fail Check @Theorems.{name} : forall V, @as_edited V.
Section Counterexample.
#[local] Instance few : Vertices := numbered {p}.
#[local] Instance few_numbering : Numbering := numbering {p}.
{names}
{GES_TACTICS if name.startswith("ges_") else ""}
Lemma refuted : ~ as_edited.
Proof. unfold as_edited. intros claim. {guard["proof"]} Qed.
End Counterexample.
"""


def test_every_main_theorem_has_a_guard():
    main = {name for name in theorem_ids() if not UNGUARDED.fullmatch(name)}
    assert {guard["theorem"] for guard in GUARDS} == main


@pytest.mark.slow
@pytest.mark.parametrize("guard", GUARDS, ids=lambda guard: f"{guard['theorem']} without {guard['without']}")
def test_coq_refutes_the_theorem_once_a_condition_is_dropped(build, guard):
    answer = build.ask(script(guard))
    assert not isinstance(answer, Rejection), str(answer)


@pytest.mark.slow
def test_a_guard_that_drops_nothing_fails(build):
    guard = next(guard for guard in GUARDS if guard["theorem"] == "reversible")
    harmless = script({**guard, "leave": guard["drop"] + " /\\ True"})
    answer = build.ask(harmless)
    assert isinstance(answer, Rejection)
    assert answer.line > harmless.count("\n", 0, harmless.index("Lemma refuted"))
