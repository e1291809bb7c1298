(** Settling statements about particular small graphs by running the model. *)

From Coq Require Import PArith.
From Cpdagkit Require Export Model.Moves Model.Numbered.

Section Decisions.
Context {V : Vertices} {N : Numbering}.

Definition drawn (arrows lines : list (vertex * vertex)) : graph :=
  fold_right (fun '(x, y) G => with_arrow G x y)
    (fold_right (fun '(x, y) G => with_line G x y) empty_graph lines) arrows.

Definition decided_by {test : bool} {P} (spec : test = true <-> P) : Decision P := decision_iff spec _.

#[export] Instance run_check G : Decision (is_cpdag G) | 0 := decided_by (check_spec G).
#[export] Instance run_complete G E : Decision (completion_of G E) | 0 :=
  is_the_decision (complete_spec G) E.
#[export] Instance run_result C o E : Decision (result_of C o E) | 0 := is_the_decision (result_spec C o) E.
#[export] Instance run_perfect C o : Decision (perfect no_limit C o) | 0 :=
  decided_by (perfect_spec _ _ C o unlimited_spec).

#[export] Instance run_valid C o : Decision (exists E, result_of C o E) | 0.
Proof.
  pose proof (result_spec C o) as spec. destruct (result C o) as [E|]; [left | right].
  - exists E. now apply spec.
  - intros [E []%spec].
Defined.

#[export] Instance run_valid_operator C o : Decision (valid_operator C o) | 0 := run_valid C o.

End Decisions.

Ltac computed := lazymatch goal with |- ?P => apply (proj1 (holds_true P)); vm_compute; reflexivity end.

(** The vertex k of [numbered p], as in [vertex_of 5 2 eq_refl]. *)
Definition vertex_of p k in_range : @vertex (numbered p) := exist _ (Pos.of_nat k) in_range.
