(** The counterexamples of errata.md to Algorithms 1.1.2 and 1.1.3 as printed. *)

From Cpdagkit Require Export Model.Examples.

Section Five.
#[local] Instance five : Vertices := numbered 5.
#[local] Instance five_numbering : Numbering := numbering 5.
Let a : vertex := vertex_of 5 1 eq_refl.
Let b : vertex := vertex_of 5 2 eq_refl.
Let c : vertex := vertex_of 5 3 eq_refl.
Let d : vertex := vertex_of 5 4 eq_refl.
Let e : vertex := vertex_of 5 5 eq_refl.

Lemma id3_as_printed_fails : exists (V : Vertices) C x y E,
  length vertices = 5 /\ is_cpdag C /\ result_of C (InsertD x y) E /\ id3 C x y E /\
  forall H, clos_refl_trans graph (id3_step y) (published_id3_start C x y) H -> ~ published_id3_check x y H.
Proof.
  pose (C := drawn [(a, e); (b, e); (c, a); (d, a)] [(b, c)]).
  exists five, C, a, b, (drawn [(a, b); (a, e); (b, e); (c, a); (c, b); (d, a)] []).
  unfold id3, published_id3_check. repeat (split; [computed|]).
  (* Step 3 finds nothing to undirect. *)
  intros H [|? ? [v u -> into unprotected] _]%clos_rt_rt1n; [computed|].
  exfalso. revert v into unprotected. computed.
Qed.

End Five.

Section Four.
#[local] Instance four : Vertices := numbered 4.
#[local] Instance four_numbering : Numbering := numbering 4.
Let a : vertex := vertex_of 4 1 eq_refl.
Let b : vertex := vertex_of 4 2 eq_refl.
Let c : vertex := vertex_of 4 3 eq_refl.
Let d : vertex := vertex_of 4 4 eq_refl.

Lemma dd2_as_printed_fails : forall parent_of_x : bool, exists (V : Vertices) C x y E v,
  length vertices = 4 /\ is_cpdag C /\ result_of C (DeleteD x y) E /\ dd2 C x y E /\
  ~ published_dd2_check C x y /\
  (forall w, arrow (without_edge C x y) w y /\ ~ strongly_protected (without_edge C x y) w y <-> w = v) /\
  (arrow C v x <-> parent_of_x = true).
Proof.
  intros [|]; exists four.
  - exists (drawn [(a, d); (b, a); (b, d); (c, a)] []), a, d, (drawn [(b, a); (c, a)] [(b, d)]), b.
    unfold dd2, published_dd2_check. computed.
  - exists (drawn [(b, a); (b, d); (c, a); (c, d)] [(a, d)]), b, a.
    exists (drawn [(b, d); (c, a); (c, d); (d, a)] []), c.
    unfold dd2, published_dd2_check. computed.
Qed.

End Four.
