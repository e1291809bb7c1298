(** `reversible`: the opposite of a perfect operator is perfect, and leads back. *)

From Cpdagkit Require Export Operators.Moves.

Section Reversal.
Context {V : Vertices} {C E : graph} {x y : vertex}.

(** If the result differs from C only at one pair, putting that pair back gives C. *)
Lemma restores P p q : is_cpdag C -> differ_only_at x y C P -> same_graph P E -> x <> y ->
  C x y = p -> C y x = q -> completion_of (set_edge E x y p q) C.
Proof.
  intros cpdag differ same different xy yx. destruct (set_edge_at E x y p q different).
  apply (completion_same_graph (G := C) (E := C)); [|easy | now apply completion_refl].
  apply (same_graph_at (x := x) (y := y)); try congruence.
  intros a b other. now rewrite <- (set_edge_differs E x y p q a b other), <- same, differ.
Qed.

Lemma insert_u_reverses :
  is_cpdag C -> result_of C (InsertU x y) E -> iu3 C x y E -> result_of E (DeleteU x y) C.
Proof.
  intros cpdag result kept. split; [apply result | split; [|easy]].
  apply (restores (with_line C x y)); try apply (proj1 result); [easy | apply set_edge_differs|].
  now apply insert_u_result.
Qed.

Lemma delete_u_reverses :
  is_cpdag C -> result_of C (DeleteU x y) E -> result_of E (InsertU x y) C /\ iu3 E x y C.
Proof.
  intros cpdag result. pose proof (delete_u_result cpdag result) as same.
  pose proof (opposite_applies cpdag result) as gap. pose proof (proj1 result) as xy.
  split; [split; [easy | split; [|easy]]|].
  - apply (restores (without_edge C x y)); try apply xy; try easy; [apply set_edge_differs | apply gap].
  - destruct (adds_line_arrows (without_line_adds (proj1 (cpdag_regular cpdag)) xy)) as [back _].
    apply same_graph_iff in same as (_ & _ & same). intros u []. auto.
Qed.

(** The supplement's Lemma 6. *)
Lemma insert_d_reverses :
  is_cpdag C -> result_of C (InsertD x y) E -> id3 C x y E -> result_of E (DeleteD x y) C /\ dd2 E x y C.
Proof.
  intros cpdag result kept. pose proof result as (gap & done & xy). simpl in gap, done, xy.
  pose proof (completion_is_cpdag done) as cpdagE. destruct (completion_extendable done) as [D ext].
  pose proof (completion_member done ext) as memberE.
  destruct (insert_d_member cpdag result ext) as (M & member & added).
  split; [split; [easy | split; [|easy]]|].
  - apply (completion_intro M cpdag); [|easy].
    destruct (without_arrow_adds xy) as (differ%differ_only_at_sym & removed & _).
    apply (delete_extension memberE differ removed added). intros u child.
    pose proof (kept u (insert_d_children cpdag result ext u child)) as yu.
    clear - child yu xy cpdagE memberE. graph.
  - intros v vy other exempt. apply (extension_arrow memberE) in vy.
    assert (arrow C v y \/ line C v y) as [|[[vx _]|[_ yv]]%(insert_d_lines cpdag result ext)];
      [clear - vy other added member; graph | easy | | now destruct (arrow_asym vy yv)].
    destruct exempt. apply (arrow_survives cpdag (set_edge_differs C x y true false) done); [|easy].
    intros [_ up]. apply (acyclic_no_return (dag_acyclic (extension_dag ext)) (proj2 (proj2 added))).
    revert up. apply ancestor_sub. intros a b ?. now apply (adds_arrow_arrows added), member.
Qed.

Lemma delete_d_reverses :
  is_cpdag C -> result_of C (DeleteD x y) E -> dd2 C x y E -> result_of E (InsertD x y) C /\ id3 E x y C.
Proof.
  intros cpdag result kept. pose proof (opposite_applies cpdag result) as gap.
  pose proof result as (xy & done & _). simpl in gap, xy, done.
  destruct (delete_d_extension cpdag xy) as (M & D & member & ext & added & _).
  { apply (delete_d_validity cpdag xy). now exists E. }
  pose proof (completion_member done ext) as memberE. split; [split; [easy | split; [|easy]]|].
  - apply (completion_intro M cpdag); [|easy]. destruct (with_arrow_adds gap) as (differ & _ & new).
    apply (insert_extension memberE differ (or_introl new) added).
    + intros up%(ancestor_sub _ _ _ _ (adds_arrow_arrows added)). revert up.
      apply acyclic_no_return; [apply dag_acyclic, member | apply added].
    + intros w wy wx. split; [|easy]. generalize (kept w). clear - wy wx added member xy. graph.
  - intros u [xu yu]. apply (adds_arrow_arrows (without_arrow_adds xy)).
    now apply (proj2 (completion_equivalent done) x u y).
Qed.

End Reversal.

Theorem moves_reversible {V : Vertices} : forall fits C o E, skeleton_limit fits -> state fits C ->
  move fits C o E -> move fits E (opposite o) C.
Proof.
  intros fits C o E limit [cpdag inside] step. pose proof (move_flips cpdag step) as flipped.
  apply move_iff in step as (result & conditions & _). apply move_iff.
  assert (back : result_of E (opposite o) C /\ reversal_conditions E (opposite o) C).
  { destruct o; simpl in *.
    - split; [now apply insert_u_reverses | easy].
    - now apply delete_u_reverses.
    - now apply insert_d_reverses.
    - now apply delete_d_reverses.
    - split; [now apply flip_remove_v | exact (flip_conditions flipped)].
    - split; [now apply flip_make_v | easy]. }
  split; [easy | split; [easy|]]. destruct back as ((_ & [skeleton _]%completion_equivalent & _) & _).
  destruct o; try easy; apply (limit C); try easy; apply skeleton.
Qed.
