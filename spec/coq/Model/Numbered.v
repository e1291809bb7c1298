(** The vertices 1 to p, on which the model runs and the examples are computed. *)

From Coq Require Import PArith.
From Cpdagkit Require Export Definitions.

Section Numbered.
Variable p : nat.

Definition up_to := {k : positive | (Pos.to_nat k <=? p) = true}.

Lemma up_to_equal (a b : up_to) : proj1_sig a = proj1_sig b -> a = b.
Proof. destruct a, b. simpl. intros ->. f_equal. apply Eqdep_dec.UIP_dec, bool_dec. Qed.

Definition up_to_eq_dec (a b : up_to) : {a = b} + {a <> b}.
Proof.
  destruct (Pos.eq_dec (proj1_sig a) (proj1_sig b)); [left; now apply up_to_equal | right; congruence].
Defined.

Definition if_in_range (k : positive) : list up_to :=
  match bool_dec (Pos.to_nat k <=? p) true with left small => [exist _ k small] | right _ => [] end.

Definition all_up_to := nodup up_to_eq_dec (flat_map if_in_range (map Pos.of_nat (seq 1 p))).

Lemma all_up_to_complete v : In v all_up_to.
Proof.
  destruct v as [k small]. apply nodup_In, in_flat_map. exists k. split.
  - apply in_map_iff. exists (Pos.to_nat k). rewrite Pos2Nat.id, in_seq. apply Nat.leb_le in small. lia.
  - unfold if_in_range. destruct (bool_dec _ true); [left; now apply up_to_equal | easy].
Qed.

Definition numbered : Vertices :=
  Build_Vertices up_to up_to_eq_dec all_up_to all_up_to_complete (NoDup_nodup _ _).

Definition numbering : @Numbering numbered := @Build_Numbering numbered (@proj1_sig _ _) up_to_equal.

End Numbered.

#[export] Existing Instance numbering.
