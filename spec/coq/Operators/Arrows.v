(** InsertD and DeleteD: when they are valid, and the members that show it. *)

From Cpdagkit Require Export Operators.Results.

Section Arrows.
Context {V : Vertices} {C : graph} {x y : vertex}.

(** ** DeleteD *)

(** A member in which every line at y points to y still extends C when both lose x → y. *)
Lemma delete_d_extension (cpdag : is_cpdag C) : arrow C x y -> clique C (neighbours C y) ->
  exists M D, consistent_extension C M /\ consistent_extension (without_edge C x y) D /\
    adds_arrow x y D M /\ forall w, line C w y -> arrow M w y.
Proof.
  intros xy cliq.
  destruct (extension_with_parents (neighbours C y) C y (cpdag_regular cpdag) (cpdag_extendable cpdag))
    as (M & ext & into_y & _); try easy.
  pose proof (without_arrow_adds (extension_arrow ext xy)) as removed.
  destruct (without_arrow_adds xy) as (differ%differ_only_at_sym & gap & _).
  exists M, (without_edge M x y). split; [easy | split; [|split; [easy | intros w ?; apply into_y; auto]]].
  apply (delete_extension ext differ gap removed). intros u. generalize (into_y u). clear - cpdag ext xy.
  graph.
Qed.

Theorem delete_d_validity (cpdag : is_cpdag C) :
  arrow C x y -> (valid_operator C (DeleteD x y) <-> clique C (neighbours C y)).
Proof.
  intros xy. rewrite (deletion_valid C _ x y); auto. split.
  - intros [D ext]. pose proof (without_arrow_adds xy) as removed. set (P := without_edge C x y) in *.
    assert (inwards : forall u, line C u y -> line P u y /\ arrow D u y) by graph.
    intros a b [? ?]%inwards [? ?]%inwards. clear inwards cpdag. graph.
  - intros cliq. destruct (delete_d_extension cpdag xy cliq) as (_ & D & _ & ext & _). now exists D.
Qed.

(** ** InsertD *)

Lemma insert_d_new_edge {E} (cpdag : is_cpdag C) : apart C x y -> completion_of (with_arrow C x y) E ->
  (arrow E x y <-> ~ same_set (parents C x) (parents C y)).
Proof.
  intros gap done. destruct (with_arrow_adds gap) as (differ & _ & new).
  rewrite <- (new_edge_is_line cpdag differ gap (or_introl new) done).
  destruct (completion_extendable done) as [D ext]. clear - done new ext. graph.
Qed.

(** Every extension of the modified graph directs the lines at y in the same way. *)
Lemma insert_d_lines {E D} (cpdag : is_cpdag C) (result : result_of C (InsertD x y) E)
  (ext : consistent_extension (with_arrow C x y) D) u :
    line C u y -> arrow C u x /\ arrow D u y \/ apart C u x /\ arrow D y u.
Proof.
  intros uy. destruct result as (gap & done & after). simpl in gap.
  apply (insert_d_new_edge cpdag gap done) in after.
  assert (~ line C u x) by (intros ux; apply after; clear - cpdag uy ux; graph).
  pose proof (with_arrow_adds gap). clear after done. graph.
Qed.

Lemma insert_d_children {E D} (cpdag : is_cpdag C) (result : result_of C (InsertD x y) E)
  (ext : consistent_extension (with_arrow C x y) D) u : common_child D x y u -> common_child C x y u.
Proof.
  generalize (insert_d_lines cpdag result ext u) (with_arrow_adds (proj1 result)). clear result. graph.
Qed.

Lemma insert_d_member {E D} (cpdag : is_cpdag C) (result : result_of C (InsertD x y) E)
  (ext : consistent_extension (with_arrow C x y) D) :
    exists M, consistent_extension C M /\ adds_arrow x y M D.
Proof.
  pose proof (with_arrow_adds (proj1 result)) as added. pose proof added as (differ & gap & new).
  pose proof (without_arrow_adds (extension_arrow ext new)) as removed. eexists. split; [|exact removed].
  apply (delete_extension ext (differ_only_at_sym differ) gap removed).
  intros u [xu yu]%(insert_d_children cpdag result ext). split; now apply (adds_arrow_arrows added).
Qed.

Theorem insert_d_validity (cpdag : is_cpdag C) : apart C x y ->
  (valid_operator C (InsertD x y) <->
   ~ same_set (parents C x) (parents C y) /\ clique C (omega C x y) /\
   meets_every_path (omega C x y) (forward C) y x).
Proof.
  intros gap. pose proof (cpdag_regular cpdag) as reg. split.
  - intros [E result]. pose proof result as (_ & done & after).
    destruct (completion_extendable done) as [D ext], (insert_d_member cpdag result ext)
      as (M & member & added).
    assert (inwards : same_set (omega C x y) (line_parents C M y)).
    { intros u. generalize (insert_d_lines cpdag result ext u). clear - added gap. graph. }
    split; [now apply (insert_d_new_edge cpdag gap done) | split].
    + intros a b ?%inwards ?%inwards ?. now apply line_adjacent, (line_parents_clique C M y).
    + apply meets_every_path_mono with (line_parents C M y) (forward C); [apply inwards | easy|].
      apply non_descendant_iff; try easy. intros up%(ancestor_sub _ _ _ _ (adds_arrow_arrows added)).
      revert up. apply acyclic_no_return; [apply dag_acyclic, ext | apply added].
  - intros (different & cliq & blocked).
    destruct (extension_with_parents (omega C x y) C y reg (cpdag_extendable cpdag))
      as (M & member & into_y & _);
      [now intros k [] | easy|].
    destruct (with_arrow_adds gap) as (differ & _ & new).
    assert (added : adds_arrow x y M (with_arrow M x y))
      by (apply with_arrow_adds; clear - gap member; graph).
    destruct (completion_exists (G := with_arrow C x y)) as [E done].
    + eexists. apply (insert_extension member differ (or_introl new) added).
      * apply (non_descendant_iff C M y x reg member). revert blocked. apply meets_every_path_mono; [|easy].
        intros w inside. split; [apply inside | apply into_y; auto].
      * intros w. generalize (into_y w). clear - member new. graph.
    + exists E. split; [easy | split; [easy | now apply insert_d_new_edge]].
Qed.

End Arrows.
