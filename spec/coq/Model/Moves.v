(** The perfect operators of a graph, found by trying every operator. *)

From Cpdagkit Require Export Model.Apply Samplers.Counting.

Section Moves.
Context {V : Vertices} {N : Numbering}.

(** The operators that pass a test, by type and then by the positions of their vertices. *)
Definition operators_that (test : operator -> bool) :=
  let on_pairs make := flat_map (fun x => filter test (map (make x) vertices)) vertices in
  let on_triples make := flat_map (fun x => on_pairs (make x)) vertices in
  flat_map on_pairs [InsertU; DeleteU; InsertD; DeleteD] ++ flat_map on_triples [MakeV; RemoveV].

Lemma in_operators_that test o : In o (operators_that test) <-> test o = true.
Proof.
  unfold operators_that. rewrite in_app_iff. repeat setoid_rewrite in_flat_map.
  setoid_rewrite filter_In. setoid_rewrite in_map_iff. split.
  - now intros [(? & _ & ? & _ & _ & ?)|(? & _ & ? & _ & ? & _ & _ & ?)].
  - intros passes. pose proof vertices_complete.
    destruct o; [left; exists InsertU | left; exists DeleteU | left; exists InsertD | left; exists DeleteD
                | right; exists MakeV | right; exists RemoveV]; (split; [simpl; tauto|]); eauto 10.
Qed.

Lemma operators_listed test (P : operator -> Prop) :
  (forall o, test o = true <-> P o) -> lists same_operator P (distinct same_operator (operators_that test)).
Proof.
  intros decides. apply distinct_lists; [apply same_operator_equivalence|..]; intro o.
  - now rewrite in_operators_that, decides.
  - exists o. rewrite in_operators_that, decides. split; [easy | now left].
Qed.

Definition moves fits C := distinct same_operator (operators_that (is_perfect fits C)).

Lemma moves_spec (fits : graph -> Prop) test C :
  (forall G, test G = true <-> fits G) -> lists same_operator (perfect fits C) (moves test C).
Proof. intros decides. apply operators_listed. intro o. now apply perfect_spec. Qed.

Lemma moves_within_limits n C :
  lists same_operator (perfect (edge_limit n) C) (moves (within n) C) /\
  lists same_operator (perfect no_limit C) (moves unlimited C).
Proof. split; apply moves_spec; [apply within_spec | apply unlimited_spec]. Qed.

End Moves.
