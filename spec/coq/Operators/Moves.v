(** `valid` and `distinguishable`: what a move changes, which tells it from the others. *)

From Cpdagkit Require Export Operators.Validity.

Section Moves.
Context {V : Vertices}.
Implicit Types (C E : graph) (fits : graph -> Prop).

(** The conditions of the column "Reversal", given the result. *)
Definition reversal_conditions C o E :=
  match o with
  | InsertU x y => iu3 C x y E
  | InsertD x y => id3 C x y E
  | DeleteD x y => dd2 C x y E
  | RemoveV x z y => rv1 C x y /\ rv2 C x z y /\ rv3 C x y
  | DeleteU _ _ | MakeV _ _ _ => True
  end.

Definition room_if_needed fits C o :=
  match o with InsertU _ _ | InsertD _ _ => room fits C o | _ => True end.

Lemma move_iff fits C o E :
  move fits C o E <-> result_of C o E /\ reversal_conditions C o E /\ room_if_needed fits C o.
Proof.
  split.
  - intros [[_ conditions] result]. split; [easy|].
    destruct o; simpl; try easy; [destruct conditions as [? conditions] .. |];
      destruct conditions as (E' & same%(result_unique result) & kept); (split; [|easy]);
      revert kept; unfold iu3, id3, dd2, arrow; intros kept u; rewrite !same; apply kept.
  - intros (result & conditions & space). split; [split; [apply result|] | easy].
    destruct o; simpl in *; unfold valid_operator; eauto.
Qed.

Lemma perfect_has_result {fits C o} : is_cpdag C -> perfect fits C o -> exists E, result_of C o E.
Proof.
  intros cpdag [before conditions].
  destruct o; try easy; try (now destruct conditions as (_ & E & ? & _); exists E).
  - destruct conditions as (E & ? & _). now exists E.
  - now apply remove_v_valid.
Qed.

Lemma move_flips {fits C o E} : is_cpdag C -> move fits C o E ->
  match o with MakeV x z y => flips x z y C E | RemoveV x z y => flips x z y E C | _ => True end.
Proof.
  intros cpdag (result & conditions & _)%move_iff. pose proof (result_is_cpdag result).
  assert (member : forall E' D, result_of C o E' -> consistent_extension E' D -> consistent_extension E D).
  { intros E' D other. now apply extension_same_graph; [apply (result_unique other result)|]. }
  destruct o; try easy.
  - destruct (make_v_flips cpdag (proj1 result)) as [E' step].
    { apply (make_v_validity cpdag (proj1 result)). now exists E. }
    pose proof (flip_make_v step). destruct step as (F & M & ? & ? & ? & _ & ?). exists F, M. eauto 6.
  - destruct (remove_v_flips cpdag (proj1 result)) as [E' step]; try apply conditions.
    pose proof (flip_remove_v step). destruct step as (F & M & ? & _ & ? & ? & ?). exists F, M. eauto 6.
Qed.

(** ** What a valid operator changes *)

Definition changes_pair o a b :=
  match o with
  | InsertU x y | DeleteU x y | InsertD x y | DeleteD x y => same_pair a b x y
  | MakeV _ _ _ | RemoveV _ _ _ => False
  end.

Lemma result_adjacent {C o E} a b : result_of C o E ->
  (adjacent C a b <-> adjacent E a b) \/ changes_pair o a b.
Proof.
  intros (before & [skeleton _]%completion_equivalent & _). rewrite <- (skeleton a b).
  destruct o; try apply adjacent_elsewhere, set_edge_differs; left.
  - apply (make_v_makes before).
  - symmetry. apply (remove_v_makes before).
Qed.

Lemma opposite_applies {C o E} : is_cpdag C -> result_of C o E -> applies E (opposite o).
Proof.
  intros [none _]%cpdag_regular (before & [skeleton _]%completion_equivalent & after).
  destruct o; try easy; simpl in after.
  - apply (Rules.same_apart skeleton), (without_line_adds none before).
  - apply (Rules.same_apart skeleton), (without_arrow_adds before).
  - split; [|split]; try easy. destruct (make_v_makes before) as (lines & same & _).
    now apply (Rules.same_apart skeleton), (Rules.same_apart same).
  - split; [|split]; try easy. apply (Rules.same_apart skeleton), (remove_v_makes before).
Qed.

Lemma applies_same_graph {C C' o} : same_graph C C' -> applies C o -> applies C' o.
Proof. intros same. destruct o; simpl; unfold v_structure, apart, arrow, line; now rewrite !same. Qed.

Lemma result_fits {fits C o E} :
  skeleton_limit fits -> state fits C -> result_of C o E -> room_if_needed fits C o -> fits E.
Proof.
  intros limit [cpdag inside] result space. pose proof (opposite_applies cpdag result) as after.
  destruct (completion_equivalent (proj1 (proj2 result))) as [skeleton _].
  destruct o; first [apply (fun sub => limit _ E sub space); apply skeleton | apply (limit C); [|easy]];
    intros a b; generalize (result_adjacent a b result); simpl in *; clear - after; graph.
Qed.

Theorem moves_valid : forall fits C o, skeleton_limit fits -> state fits C -> perfect fits C o ->
  (exists E, result_of C o E) /\ forall E, result_of C o E -> state fits E /\ ~ same_graph C E.
Proof.
  intros fits C o limit inside good. split; [exact (perfect_has_result (proj1 inside) good)|].
  intros E result. split; [split|].
  - exact (result_is_cpdag result).
  - apply (result_fits limit inside result), (move_iff fits C o E). now split.
  - intros same.
    generalize (applies_same_graph same (proj1 result)) (opposite_applies (proj1 inside) result).
    clear. destruct o; simpl; graph.
Qed.

(** The operator can be read from the pair whose adjacency changes, or else from a v-structure. *)
Theorem moves_distinguishable : forall fits C o o' E E', state fits C ->
  move fits C o E -> move fits C o' E' -> same_graph E E' -> same_operator o o'.
Proof.
  intros fits C o o' E E' [cpdag _] step [good' result'] same.
  apply (result_same_graph (same_graph_refl C) (same_graph_sym same)) in result'.
  pose proof (move_flips cpdag step) as flipped.
  pose proof (move_flips cpdag (conj good' result')) as flipped'.
  destruct step as [_ result]. pose proof (proj1 result) as before. pose proof (proj1 result') as before'.
  pose proof (opposite_applies cpdag result) as after. pose proof (opposite_applies cpdag result') as after'.
  assert (changed : forall p q, applies C p -> applies E (opposite p) -> result_of C q E ->
    forall a b, changes_pair p a b -> changes_pair q a b).
  { intros p q was now_ other a b pair. destruct (result_adjacent a b other) as [kept|]; [exfalso | easy].
    clear - was now_ pair kept. destruct p; simpl in *; graph. }
  pose proof (changed o o' before after result') as forth.
  pose proof (changed o' o before' after' result) as back.
  clear - forth back before before' after after' flipped flipped'. unfold same_operator.
  assert (here : forall a b, same_pair a b a b) by now left.
  destruct o as [x y|x y|x y|x y|x z y|x z y], o' as [a b|a b|a b|a b|a c b|a c b]; simpl in *;
    try now (destruct (forth x y (here x y)) as [] || destruct (back a b (here a b)) as []).
  all: try (destruct (forth x y (here x y)) as [[-> ->]|[-> ->]]; auto; exfalso;
            clear - before before' after after'; graph).
  all: apply flip_adds_v in flipped as [new _], flipped' as [_ others]; specialize (others x z y).
  - destruct (proj1 others after) as [|[-> [[-> ->]|[-> ->]]]]; now auto.
  - destruct new. apply others. now left.
  - destruct new. apply others. now left.
  - destruct (proj1 others before) as [|[-> [[-> ->]|[-> ->]]]]; now auto.
Qed.

End Moves.
