(** What the driver builds before it calls the model: p vertices, and a stored graph. *)

From Coq Require Import PArith.
From Cpdagkit Require Export Model.Numbered Model.Tables.

Lemma numbered_length p : length (@vertices (numbered p)) = p.
Proof.
  pose (value (v : up_to p) := Pos.to_nat (proj1_sig v)).
  enough (same : length (map value (all_up_to p)) = length (seq 1 p))
    by now rewrite map_length, seq_length in same.
  apply Nat.le_antisymm; apply NoDup_incl_length.
  - assert (once : NoDup (all_up_to p)) by apply NoDup_nodup.
    induction once as [|v l new _ IH]; constructor; [|easy].
    now intros (w & ->%Pos2Nat.inj%up_to_equal & ?)%in_map_iff.
  - intros k ([v small] & <- & _)%in_map_iff. apply in_seq. unfold value. simpl.
    apply Nat.leb_le in small. lia.
  - apply seq_NoDup.
  - intros k range%in_seq.
    assert (small : (Pos.to_nat (Pos.of_nat k) <=? p) = true) by (apply Nat.leb_le; lia).
    apply in_map_iff. exists (exist _ (Pos.of_nat k) small).
    split; [unfold value; simpl; lia | apply all_up_to_complete].
Qed.

Lemma input_spec p :
  let V := numbered p in let N : @Numbering V := numbering p in
  length (@vertices V) = p /\ forall G, @same_graph V (@tabulate V N G) G.
Proof. split; [apply numbered_length | apply tabulate_same]. Qed.
