(** Statements about finitely many vertices can be decided, so no proof needs classical logic.
    [decide P] splits on P, [by_contradiction] assumes that the goal is false, and [holds P] is a boolean. *)

From Cpdagkit Require Export Definitions.

Class Decision (P : Prop) := decision : {P} + {~ P}.
Arguments decision P {_}.
#[export] Hint Mode Decision ! : typeclass_instances.
Notation Decidable_set A := (forall v, Decision (A v)).
Notation Decidable_relation R := (forall a b, Decision (R a b)).

Definition holds P `{Decision P} : bool := if decision P then true else false.

Lemma holds_true P `{Decision P} : holds P = true <-> P.
Proof. unfold holds. destruct (decision P); intuition congruence. Qed.

Lemma holds_false P `{Decision P} : holds P = false <-> ~ P.
Proof. unfold holds. destruct (decision P); intuition congruence. Qed.

Lemma stable P `{Decision P} : ~ ~ P -> P.
Proof. destruct (decision P); tauto. Qed.

Lemma either_way P `{Decision P} : P \/ ~ P.
Proof. destruct (decision P); tauto. Qed.

Tactic Notation "decide" constr(P) "as" simple_intropattern(cases) := destruct (decision P) as cases.
Tactic Notation "by_contradiction" simple_intropattern(H) :=
  lazymatch goal with |- ?P => apply (stable P); intros H end.

Definition decision_iff {P Q} (E : P <-> Q) (d : Decision P) : Decision Q.
Proof. destruct d; [left | right]; tauto. Defined.

#[export] Instance true_decision : Decision True := left I.
#[export] Instance false_decision : Decision False := right (fun f => f).
#[export] Instance and_decision {P Q} (p : Decision P) (q : Decision Q) : Decision (P /\ Q).
Proof. destruct p; [destruct q; [left | right] | right]; tauto. Defined.
#[export] Instance or_decision {P Q} (p : Decision P) (q : Decision Q) : Decision (P \/ Q).
Proof. destruct p; [left | destruct q; [left | right]]; tauto. Defined.
#[export] Instance implies_decision {P Q} (p : Decision P) (q : Decision Q) : Decision (P -> Q).
Proof. destruct p; [destruct q; [left | right] | left]; tauto. Defined.
#[export] Instance not_decision {P} (p : Decision P) : Decision (~ P) := implies_decision p _.
#[export] Instance iff_decision {P Q} (p : Decision P) (q : Decision Q) : Decision (P <-> Q) :=
  and_decision _ _.
#[export] Instance bool_decision (a b : bool) : Decision (a = b) := bool_dec a b.
#[export] Instance nat_decision (a b : nat) : Decision (a = b) := Nat.eq_dec a b.
#[export] Instance le_decision a b : Decision (a <= b) := le_dec a b.
#[export] Instance lt_decision a b : Decision (a < b) := lt_dec a b.

Section Finite.
Context {V : Vertices}.

#[export] Instance vertex_decision (a b : vertex) : Decision (a = b) := vertex_eq_dec a b.
#[export] Instance in_decision (a : vertex) l : Decision (In a l) := in_dec vertex_eq_dec a l.

#[export] Instance exists_decision (P : vertex -> Prop) (d : Decidable_set P) : Decision (exists v, P v).
Proof.
  refine (decision_iff _ (Exists_dec P vertices d)). rewrite Exists_exists.
  split; intros [v H]; exists v; [tauto | auto using vertices_complete].
Defined.

#[export] Instance forall_decision (P : vertex -> Prop) (d : Decidable_set P) : Decision (forall v, P v).
Proof.
  refine (decision_iff _ (Forall_dec P d vertices)). rewrite Forall_forall.
  split; auto using vertices_complete.
Defined.

Lemma same_vertex_spec a b : reflect (a = b) (same_vertex a b).
Proof. unfold same_vertex. destruct (vertex_eq_dec a b); now constructor. Qed.

(** ** Counting *)

Definition size (A : vertex_set) `{Decidable_set A} := length (filter (fun v => holds (A v)) vertices).

Lemma filter_grows (f g : vertex -> bool) l : (forall v, f v = true -> g v = true) ->
  length (filter f l) <= length (filter g l) /\
  forall v, In v l -> f v = false -> g v = true -> length (filter f l) < length (filter g l).
Proof.
  intros sub. induction l as [|a l [le lt]]; simpl; [easy|]. specialize (sub a). split.
  - destruct (f a), (g a); simpl; lia.
  - intros v [<-|I] F G; [rewrite F, G | specialize (lt v I F G); destruct (f a), (g a)]; simpl; lia.
Qed.

Lemma size_le A B `{Decidable_set A} `{Decidable_set B} : (forall v, A v -> B v) -> size A <= size B.
Proof. intros sub. apply filter_grows. intro v. rewrite !holds_true. apply sub. Qed.

Lemma size_lt A B `{Decidable_set A} `{Decidable_set B} x :
  (forall v, A v -> B v) -> ~ A x -> B x -> size A < size B.
Proof.
  intros sub out inside. apply filter_grows with (v := x).
  - intro v. rewrite !holds_true. apply sub.
  - apply vertices_complete.
  - now apply holds_false.
  - now apply holds_true.
Qed.

(** Induction on a set: the claim may be assumed for every proper subset. *)
Lemma subset_induction (P : vertex_set -> Prop) :
  (forall A, Decidable_set A ->
     (forall B x, Decidable_set B -> (forall v, B v -> A v) -> A x -> ~ B x -> P B) -> P A) ->
  forall A, Decidable_set A -> P A.
Proof.
  intros step A d. remember (size A) as n eqn:E. revert A d E.
  induction n as [n IH] using lt_wf_ind. intros A d ->. apply (step A d).
  intros B x dB sub inside out. apply (IH (size B)) with (d := dB); [now apply size_lt with x | easy].
Qed.

Lemma bounded (f : vertex -> nat) : exists n, forall v, f v < n.
Proof.
  exists (S (list_max (map f vertices))). intro v. apply le_n_S.
  pose proof (proj1 (list_max_le (map f vertices) _) (le_n _)) as all.
  rewrite Forall_forall in all. apply all, in_map, vertices_complete.
Qed.

Lemma earliest (f : vertex -> nat) (A : vertex_set) `{Decidable_set A} x :
  A x -> exists m, A m /\ forall v, A v -> f m <= f v.
Proof.
  induction x as [x IH] using (induction_ltof1 _ f). intros Ax.
  decide (exists v, A v /\ f v < f x) as [(v & Av & less)|none]; [now apply (IH v)|].
  exists x. split; [easy|]. intros v Av. apply Nat.nlt_ge. eauto.
Qed.

Lemma latest (f : vertex -> nat) (A : vertex_set) `{Decidable_set A} x :
  A x -> exists m, A m /\ forall v, A v -> f v <= f m.
Proof.
  intros Ax. destruct (bounded f) as [n bound].
  destruct (earliest (fun v => n - f v) A x Ax) as (m & Am & least).
  exists m. split; [easy|]. intros v Av. specialize (least v Av). specialize (bound v). lia.
Qed.

(** ** Searching all graphs *)

Definition graph_of (R : relation vertex) `{Decidable_relation R} : graph := fun a b => holds (R a b).

Fixpoint graphs_on (pairs : list (vertex * vertex)) : list graph :=
  match pairs with
  | [] => [fun _ _ => false]
  | (x, y) :: rest =>
      let set bit (G : graph) a b := if same_vertex a x && same_vertex b y then bit else G a b in
      map (set true) (graphs_on rest) ++ map (set false) (graphs_on rest)
  end.

Lemma graphs_on_complete (G : graph) pairs :
  exists H, In H (graphs_on pairs) /\ forall a b, In (a, b) pairs -> G a b = H a b.
Proof.
  induction pairs as [|[x y] rest (H & listed & agree)]; simpl; [eexists; split; [now left | easy]|].
  exists (fun a b => if same_vertex a x && same_vertex b y then G x y else H a b). split.
  - rewrite in_app_iff, !in_map_iff. destruct (G x y); eauto.
  - intros a b I. destruct (same_vertex_spec a x), (same_vertex_spec b y); simpl; subst; auto;
      apply agree; destruct I; congruence.
Qed.

Definition exists_graph_decision (P : graph -> Prop) :
  (forall G H, same_graph G H -> P G -> P H) -> (forall G, Decision (P G)) -> Decision (exists G, P G).
Proof.
  intros respects d. refine (decision_iff _ (Exists_dec P (graphs_on (list_prod vertices vertices)) d)).
  rewrite Exists_exists. split; intros [G PG]; [now exists G|].
  destruct (graphs_on_complete G (list_prod vertices vertices)) as (H & listed & agree).
  exists H. split; [easy|]. apply (respects G); [|easy].
  intros a b. apply agree, in_prod; apply vertices_complete.
Defined.

End Finite.
