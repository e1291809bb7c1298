(** A change to one pair of vertices is felt only at their common descendants. *)

From Cpdagkit Require Export Operators.OneEdge.

Section Transfer.
Context {V : Vertices}.

(** An arrow that is protected, and has nothing lost above it, is not lost. *)
Lemma protected_arrow_stays {G E v u} : completion_of G E -> arrow G v u -> strongly_protected G v u ->
  (forall w t, arrow G t u -> arrow G w t -> arrow E w t) -> arrow E v u.
Proof.
  intros done vu protected above. destruct (completion_extendable done) as [D ext].
  assert (arrow E v u \/ line E v u) as [|lost] by (clear protected above; graph); [easy|].
  destruct (lost_arrow done vu lost protected) as [(w & wv & _ & ?)|(w & vw & wu & ? & _)].
  - now destruct (arrow_not_line (above w v vu wv)).
  - now destruct (arrow_not_line (above v w wu vw)).
Qed.

Context {x y : vertex} {C P E : graph}.
Hypotheses (cpdag : is_cpdag C) (differ : differ_only_at x y C P) (done : completion_of P E).

Lemma equivalent_away (A : vertex_set) : ~ (A x /\ A y) -> equivalent_on A C E /\ equivalent_on A E C.
Proof.
  intros away. destruct (completion_equivalent done) as [skeleton colliders].
  assert (same : forall a b, A a -> A b -> C a b = P a b).
  { intros a b ? ?. apply differ. intros [[-> ->]|[-> ->]]; tauto. }
  split; split; intros a b; [| intros c | | intros c]; intros;
    rewrite <- ?(skeleton a b), <- ?(colliders a b c); unfold v_structure, arrow, apart, adjacent;
    now rewrite !same.
Qed.

Lemma arrow_survives v u : ~ (ancestor C x u /\ ancestor C y u) -> arrow C v u -> arrow E v u.
Proof.
  intros away. apply (ancestral_arrows (fun w => ancestor C w u) C E cpdag (completion_is_cpdag done)).
  - apply ancestors_ancestral.
  - now apply equivalent_away.
  - constructor.
Qed.

Lemma arrow_was_there v u : ~ (ancestor E x u /\ ancestor E y u) -> arrow E v u -> arrow C v u.
Proof.
  intros away. apply (ancestral_arrows (fun w => ancestor E w u) E C (completion_is_cpdag done) cpdag).
  - apply ancestors_ancestral.
  - now apply equivalent_away.
  - constructor.
Qed.

(** If a new edge is a line of the completion, its ends keep their parents. *)
Lemma new_line_keeps_parents : apart C x y -> line E x y -> same_set (parents C x) (parents E x).
Proof.
  intros gap new. pose proof (cpdag_regular (completion_is_cpdag done)) as reg.
  assert (higher : forall t, ancestor C y t -> ~ ancestor C x t -> t = y \/ level E y < level E t).
  { induction 1 as [|w t up IH step]; intros out; [now left | right].
    assert (level E w < level E t) by (apply (level_arrow reg), arrow_survives; tauto).
    destruct IH as [->|]; try lia. intro. now apply out, reach_last with w. }
  pose proof (level_line reg new) as same_level.
  intros v. split; [apply arrow_survives | apply arrow_was_there]; intros [_ up];
    inversion up as [|w ? below step]; subst; try now apply apart_irrefl in gap.
  - destruct (completion_extendable done) as [D ext].
    assert (onward : forward E w x) by (clear - ext done differ step gap; graph).
    apply reach_one, (level_forward reg) in onward. destruct (higher w below) as [->|]; [| |lia].
    + apply acyclic_no_return; [apply cpdag_regular, cpdag | easy].
    + clear - gap step. graph.
  - apply (acyclic_no_return (proj1 (proj2 reg)) (a := w) (b := y)); [|easy]. clear - reg step new. graph.
Qed.

End Transfer.

Section NewEdge.
Context {V : Vertices} {x y : vertex} {C P E : graph}.

(** A new edge is a line of the completion exactly when its ends had the same parents. *)
Lemma new_edge_is_line :
  is_cpdag C -> differ_only_at x y C P -> apart C x y -> forward P x y -> completion_of P E ->
  (line E x y <-> same_set (parents C x) (parents C y)).
Proof.
  intros cpdag differ gap new done. split.
  - intros xy v. generalize (new_line_keeps_parents cpdag differ done gap xy v).
    generalize (new_line_keeps_parents cpdag (differ_only_at_swap differ) done (apart_sym gap)
      (line_sym xy) v).
    apply completion_is_cpdag in done. clear - done xy. graph.
  - intros same. pose proof (with_line_adds gap) as added. set (G := with_line C x y) in *. clearbody G.
    destruct (completion_extendable done) as [D ext].
    assert (extends_G : consistent_extension G D).
    { clear done cpdag. apply extension_test.
      - apply ext.
      - apply (same_skeleton_changed (x := x) (y := y) (proj1 (proj2 ext))); [| easy | clear same; graph].
        intros a b other. now rewrite <- (differ a b other), (proj1 added a b other).
      - clear same. intros a b. graph.
      - intros a u b. specialize (same b). graph. }
    pose proof (completion_intro D (completion_is_cpdag done) extends_G (completion_member done ext))
      as doneG.
    pose proof (no_gained_edge (adds_line_regular (cpdag_regular cpdag) added same) doneG) as none.
    apply completion_equivalent in doneG. destruct added as (_ & _ & xy). clear - none doneG xy gap. graph.
Qed.

End NewEdge.
