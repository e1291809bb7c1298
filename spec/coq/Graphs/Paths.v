(** Paths as reachability, which is easier to reason about than lists of vertices. *)

From Cpdagkit Require Export Graphs.Decide.

Section Paths.
Context {V : Vertices}.
Implicit Types (R : relation vertex) (A : vertex_set).

Inductive reach R (x : vertex) : vertex -> Prop :=
| reach_refl : reach R x x
| reach_last w y : reach R x w -> R w y -> reach R x y.

Lemma reach_one R x y : R x y -> reach R x y.
Proof. apply reach_last, reach_refl. Qed.

Lemma reach_trans R x w y : reach R x w -> reach R w y -> reach R x y.
Proof. induction 2; eauto using reach_last. Qed.

Lemma reach_first R x w y : R x w -> reach R w y -> reach R x y.
Proof. eauto using reach_trans, reach_one. Qed.

(** Induction that adds steps at the start. Plain [induction] adds them at the end. *)
Lemma reach_backwards R y (P : vertex -> Prop) :
  P y -> (forall x w, R x w -> reach R w y -> P w -> P x) -> forall x, reach R x y -> P x.
Proof.
  intros base step x H. enough (forall w, reach R x w -> reach R w y -> P w -> P x)
    by eauto using reach_refl, reach_last.
  induction 1; eauto using reach_first.
Qed.

Lemma reach_mono R R' x y : (forall a b, R a b -> R' a b) -> reach R x y -> reach R' x y.
Proof. induction 2; eauto using reach_refl, reach_last. Qed.

Lemma reach_reverse R R' x y : (forall a b, R a b -> R' b a) -> reach R x y -> reach R' y x.
Proof. induction 2; eauto using reach_refl, reach_first. Qed.

Lemma reach_closed R A x y : (forall a b, R a b -> A a -> A b) -> reach R x y -> A x -> A y.
Proof. induction 2; eauto. Qed.

(** Warshall's recursion: the inner vertices come from the list. *)
Fixpoint through R (inner : list vertex) x y : Prop :=
  match inner with
  | [] => x = y \/ R x y
  | m :: rest => through R rest x y \/ through R rest x m /\ through R rest m y
  end.

Lemma reach_through R x y : through R vertices x y <-> reach R x y.
Proof.
  split.
  - revert x y. induction vertices; simpl; intros x y [H|H]; subst; auto using reach_refl, reach_one.
    destruct H. eauto using reach_trans.
  - assert (short : forall l a b, a = b \/ R a b -> through R l a b) by (induction l; simpl; auto).
    assert (join : forall l m, In m l -> forall a b, through R l a m -> through R l m b -> through R l a b).
    { induction l as [|k l IH]; simpl; [easy|]. intros m [->|I] a b; [tauto|].
      specialize (IH m I). intros [|[]] [|[]]; eauto. }
    induction 1 as [|w y _ IH]; [auto|]. apply (join _ w); auto using vertices_complete.
Qed.

#[export] Instance reach_decision R (d : Decidable_relation R) x y : Decision (reach R x y).
Proof. apply (decision_iff (reach_through R x y)). revert x y. induction vertices; simpl; exact _. Defined.

(** ** Walks and paths *)

Lemma walk_ends R x p y : walk R x p y -> In x p /\ In y p.
Proof. induction 1; simpl; tauto. Qed.

Lemma walk_reach R x p y : walk R x p y -> reach R x y.
Proof. induction 1; eauto using reach_refl, reach_first. Qed.

Lemma walk_mono R R' x p y : (forall a b, R a b -> R' a b) -> walk R x p y -> walk R' x p y.
Proof. induction 2; eauto using walk_end, walk_step. Qed.

Lemma path_suffix R x p y v : path R x p y -> In v p -> exists q, path R v q y.
Proof.
  intros [W N]. induction W as [x|x w rest y S W IH]; intros [<-|I]; try easy.
  - exists [x]. split; [constructor | easy].
  - exists (x :: rest). split; eauto using walk_end, walk_step.
  - inversion N. auto.
Qed.

Lemma reach_path R x y : reach R x y <-> exists p, path R x p y.
Proof.
  split; [|intros (p & W & _); eauto using walk_reach].
  revert x. apply reach_backwards; [exists [y]; repeat constructor; easy|].
  intros x w S _ [p P]. decide (In x p) as [I|I]; [eauto using path_suffix|].
  exists (x :: p). destruct P. split; [eauto using walk_end, walk_step | now constructor].
Qed.

(** ** Sets that meet every path *)

Definition avoiding A R : relation vertex := fun a b => R a b /\ ~ A b.

#[export] Instance avoiding_decision A R (dA : Decidable_set A) (dR : Decidable_relation R) a b :
  Decision (avoiding A R a b) := and_decision _ _.

Lemma meets_every_path_iff A `{Decidable_set A} R x y :
  meets_every_path A R x y <-> (~ A x -> ~ reach (avoiding A R) x y).
Proof.
  split.
  - intros meets out (p & W & N)%reach_path.
    destruct (meets p) as (v & I & Av); [split; [|easy]; revert W; apply walk_mono; now intros a b []|].
    clear N meets. induction W as [|? ? ? ? []]; destruct I; subst; auto.
  - intros blocked p [W _]. by_contradiction none.
    apply blocked; [intro; apply none; exists x; now apply walk_ends in W|].
    clear blocked. induction W as [|x w rest y S W IH]; [constructor|]. apply reach_first with w.
    + split; [easy|]. intro. apply none. exists w. apply walk_ends in W. simpl. tauto.
    + apply IH. intros (v & I & Av). apply none. exists v. simpl. tauto.
Qed.

Lemma meets_every_path_mono A A' R R' x y : (forall v, A v -> A' v) -> (forall a b, R' a b -> R a b) ->
  meets_every_path A R x y -> meets_every_path A' R' x y.
Proof.
  intros sub steps meets p [W N]. destruct (meets p) as (v & I & Av); [|eauto].
  split; eauto using walk_mono.
Qed.

#[export] Instance meets_every_path_decision A R (dA : Decidable_set A) (dR : Decidable_relation R) x y :
  Decision (meets_every_path A R x y) := decision_iff (iff_sym (meets_every_path_iff A R x y)) _.

End Paths.
