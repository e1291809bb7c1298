(** Lists that have each thing once, and so count it. *)

From Cpdagkit Require Export Graphs.Decide.

Section Listing.
Context {A : Type} (same : relation A) {decide_same : Decidable_relation same}.
Hypothesis same_equivalence : equivalence A same.

(** The list without anything that repeats an earlier item. *)
Fixpoint distinct (l : list A) :=
  match l with
  | [] => []
  | a :: others => a :: filter (fun b => negb (holds (same a b))) (distinct others)
  end.

Lemma pairs_of_filter (R : relation A) test l : ForallOrdPairs R l -> ForallOrdPairs R (filter test l).
Proof.
  induction 1 as [|a l first]; simpl; [constructor|]. destruct (test a); [constructor|]; auto.
  exact (incl_Forall (incl_filter test l) first).
Qed.

Lemma distinct_spec l :
  incl (distinct l) l /\ ForallOrdPairs (fun a b => ~ same a b) (distinct l) /\
  forall a, In a l -> exists b, In b (distinct l) /\ same a b.
Proof.
  destruct same_equivalence as [refl trans sym].
  induction l as [|a l (within & differ & covers)]; simpl; [repeat constructor; easy|].
  assert (kept : forall b, In b (filter (fun b => negb (holds (same a b))) (distinct l)) <->
                           In b (distinct l) /\ ~ same a b).
  { intro b. now rewrite filter_In, negb_true_iff, holds_false. }
  split; [|split].
  - intros b [|[]%kept]; simpl; auto.
  - constructor; [apply Forall_forall; now intros b []%kept | now apply pairs_of_filter].
  - intros c [->|(b & ? & ?)%covers]; [eauto|]. decide (same a b) as [|]; [exists a | exists b]; eauto.
    rewrite kept. auto.
Qed.

Lemma distinct_lists (P : A -> Prop) l :
  (forall a, In a l -> P a) -> (forall a, P a -> exists b, In b l /\ same a b) -> lists same P (distinct l).
Proof.
  intros sound complete. destruct (distinct_spec l) as (within & differ & covers).
  split; [apply Forall_forall; auto | split; [easy|]].
  intros a (b & (c & ? & ?)%covers & ?)%complete. exists c.
  split; [easy|]. now apply same_equivalence with b.
Qed.

(** ** Comparing lengths *)

Lemma counts_le (f : A -> A) (P Q : A -> Prop) m n :
  (forall a, P a -> Q (f a)) -> (forall a b, same (f a) (f b) -> same a b) ->
  number_of same P m -> number_of same Q n -> m <= n.
Proof.
  intros maps injective (l & (all & differ & _) & <-) (l' & (_ & _ & covers) & <-).
  destruct same_equivalence as [refl trans sym]. rewrite Forall_forall in all.
  assert (matched : forall a, In a l -> exists b, In b l' /\ same (f a) b) by auto.
  clear all covers. revert l' matched.
  induction differ as [|a l first _ IH]; simpl; intros l' matched; [lia|].
  destruct (matched a) as (b & (before & after & ->)%in_split & ?); [now left|].
  enough (length l <= length (before ++ after)) by (rewrite app_length in *; simpl; lia).
  apply IH. intros c listed. destruct (matched c) as (d & [->|]%in_elt_inv & ?); [now right | | eauto].
  rewrite Forall_forall in first. destruct (first c listed). eauto.
Qed.

Lemma count_unique P m n : number_of same P m -> number_of same P n -> m = n.
Proof. intros. apply Nat.le_antisymm; now apply (counts_le id P P). Qed.

Lemma count_of_none (P : A -> Prop) : number_of same P 0 <-> forall a, ~ P a.
Proof.
  split.
  - intros (l & (_ & _ & covers) & ->%length_zero_iff_nil) a (? & [] & _)%covers.
  - intros none. exists []. repeat constructor. intros a []%none.
Qed.

End Listing.

#[export] Instance same_operator_decision {V : Vertices} o o' : Decision (same_operator o o').
Proof.
  assert (equal : forall a b : operator, Decision (a = b)).
  { unfold Decision. decide equality; apply vertex_eq_dec. }
  apply or_decision; apply equal.
Defined.

Lemma same_operator_equivalence {V : Vertices} : equivalence operator same_operator.
Proof.
  assert (twice : forall o, exchanged (exchanged o) = o) by now intros [].
  split; [now left | intros a b c [->| ->] [->| ->] | intros a b [->| ->]];
    unfold same_operator; rewrite ?twice; auto.
Qed.
