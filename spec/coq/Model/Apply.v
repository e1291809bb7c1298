(** The result of an operator and its conditions, computed straight from their definitions. *)

From Cpdagkit Require Export Model.Complete Model.Search.

Section Apply.
Context {V : Vertices} {N : Numbering}.

(** ** The result *)

#[export] Instance applies_decision C o : Decision (applies C o).
Proof. destruct o; simpl; exact _. Defined.

#[export] Instance new_edges_decision E o : Decision (has_new_edges E o).
Proof. destruct o; simpl; exact _. Defined.

Definition does_apply C o := holds (applies C o).

Definition result C o : option graph :=
  if does_apply C o then
    match complete (modified_graph C o) with
    | Some E => if holds (has_new_edges E o) then Some E else None
    | None => None
    end
  else None.

Lemma result_spec C o : is_the (result_of C o) (result C o).
Proof.
  unfold result, does_apply, result_of, holds. destruct (decision (applies C o)); [|simpl; tauto].
  pose proof (complete_spec (modified_graph C o)) as spec.
  destruct (complete _) as [E|]; simpl in spec; [|intros H (_ & []%spec & _)].
  assert (same : forall H, same_graph E H -> has_new_edges E o <-> has_new_edges H o).
  { intros H same. destruct o; simpl; unfold arrow, line; now rewrite ?(same : forall a b, _). }
  destruct (decision (has_new_edges E o)); intro H; rewrite spec; specialize (same H); tauto.
Qed.

(** ** The conditions *)

Definition iu3_holds C x y E := holds (forall u, common_child C x y u -> arrow E x u /\ arrow E y u).
Definition id3_holds C x y E := holds (forall u, common_child C x y u -> arrow E y u).
Definition dd2_holds C x y E := holds (forall v, arrow C v y -> v <> x -> ~ arrow C v x -> arrow E v y).
Definition rv1_holds C x y := holds (same_set (parents C x) (parents C y)).
Definition rv2_holds C x z y :=
  holds (forall v, arrow C v z /\ v <> x /\ v <> y <-> parents C x v \/ common_neighbours C x y v).

Definition rv3_holds C x y :=
  let common := common_neighbours C x y in
  @holds (~ common x -> ~ reach (avoiding common (line C)) x y)
    (implies_decision _ (not_decision (search _ x y))).

Definition conditions_computed C x z y E :=
  (iu3_holds C x y E = true <-> iu3 C x y E) /\
  (id3_holds C x y E = true <-> id3 C x y E) /\
  (dd2_holds C x y E = true <-> dd2 C x y E) /\
  (rv1_holds C x y = true <-> rv1 C x y) /\
  (rv2_holds C x z y = true <-> rv2 C x z y) /\
  (rv3_holds C x y = true <-> rv3 C x y).

Lemma conditions_spec C x z y E : conditions_computed C x z y E.
Proof.
  repeat (split; [apply holds_true|]). unfold rv3_holds, rv3.
  rewrite holds_true. symmetry. now apply meets_every_path_iff; exact _.
Qed.

(** ** Limits *)

Definition within n G := edge_count G <=? n.
Definition unlimited (G : graph) := true.

Lemma unlimited_spec G : unlimited G = true <-> no_limit G.
Proof. easy. Qed.

Lemma within_spec n G : within n G = true <-> edge_limit n G.
Proof. apply Nat.leb_le. Qed.

(** ** Perfect operators *)

Definition result_meets C o (test : graph -> bool) :=
  match result C o with Some E => test E | None => false end.

Lemma result_meets_spec C o test (P : graph -> Prop) :
  (forall E, test E = true <-> P E) -> (forall E H, same_graph E H -> P H -> P E) ->
  result_meets C o test = true <-> exists E, result_of C o E /\ P E.
Proof.
  intros decides respects. unfold result_meets. pose proof (result_spec C o) as spec.
  destruct (result C o) as [E|]; simpl in spec.
  - rewrite decides. split; [exists E; now rewrite spec | intros (H & same%spec & ?); eauto].
  - split; [easy | intros (H & []%spec & _)].
Qed.

(** [a &&& b] does not compute b when a is false. *)
Local Open Scope lazy_bool_scope.

Lemma both (a b : bool) A B : (a = true <-> A) -> (b = true <-> B) -> a &&& b = true <-> A /\ B.
Proof. destruct a, b; intuition congruence. Qed.

Definition is_perfect (fits : graph -> bool) C o :=
  does_apply C o &&&
  match o with
  | InsertU x y => fits (modified_graph C o) &&& result_meets C o (iu3_holds C x y)
  | InsertD x y => fits (modified_graph C o) &&& result_meets C o (id3_holds C x y)
  | DeleteD x y => result_meets C o (dd2_holds C x y)
  | DeleteU _ _ | MakeV _ _ _ => result_meets C o (fun _ => true)
  | RemoveV x z y => rv1_holds C x y &&& (rv2_holds C x z y &&& rv3_holds C x y)
  end.

Lemma perfect_spec (fits : graph -> Prop) test C o :
  (forall G, test G = true <-> fits G) -> is_perfect test C o = true <-> perfect fits C o.
Proof.
  intros decides.
  assert (valid : result_meets C o (fun _ => true) = true <-> valid_operator C o).
  { rewrite (result_meets_spec C o _ (fun _ => True)); [|easy..]. split; intros [E ?]; now exists E. }
  apply both; [apply holds_true|].
  destruct o as [x y|x y|x y|x y|x z y|x z y]; repeat apply both; try apply decides; try exact valid.
  1-3: apply result_meets_spec; [intro E; apply (conditions_spec C x x y E)|];
    intros E H same; unfold iu3, id3, dd2, arrow;
    now setoid_rewrite (same : forall a b, _).
  all: apply (conditions_spec C x z y C).
Qed.

Lemma apply_spec n C o x z y E :
  is_the (result_of C o) (result C o) /\
  (does_apply C o = true <-> applies C o) /\
  (is_perfect (within n) C o = true <-> perfect (edge_limit n) C o) /\
  (is_perfect unlimited C o = true <-> perfect no_limit C o) /\
  (within n C = true <-> edge_limit n C) /\
  conditions_computed C x z y E.
Proof.
  split; [apply result_spec|]. split; [apply holds_true|]. split; [apply perfect_spec, within_spec|].
  split; [apply perfect_spec, unlimited_spec|]. split; [apply within_spec | apply conditions_spec].
Qed.

End Apply.
