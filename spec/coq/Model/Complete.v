(** Chickering's algorithm as a program, and with it the test for a CPDAG. *)

From Cpdagkit Require Export Model.Extend Classes.Chickering.

Section Complete.
Context {V : Vertices} {N : Numbering}.

(** ** The last parent *)

Fixpoint last_of (place : vertex -> nat) (l : list vertex) : option vertex :=
  match l with
  | [] => None
  | x :: others =>
      match last_of place others with
      | Some z => Some (if place z <=? place x then x else z)
      | None => Some x
      end
  end.

Lemma last_of_spec place l :
  match last_of place l with
  | Some x => In x l /\ forall z, In z l -> place z <= place x
  | None => l = []
  end.
Proof.
  induction l as [|x others IH]; simpl; [easy|]. destruct (last_of place others) as [z|].
  - destruct IH as [listed last], (Nat.leb_spec (place z) (place x));
      (split; [tauto | intros w [->|?%last]; lia]).
  - subst. split; [tauto | now intros w [->|[]]].
Qed.

(** ** The parents whose arrows stay *)

Section Staying.
Variables (D : graph) (parents_of : vertex -> list vertex) (last : vertex -> option vertex).

Definition all_stay K x y :=
  existsb (fun w => negb (D w y)) K || existsb (fun z => negb (same_vertex z x || D z x)) (parents_of y).

(** K(y), if y has fewer than [depth] vertices before it. *)
Fixpoint staying depth y : list vertex :=
  match depth, last y with
  | S depth, Some x => let K := staying depth x in if all_stay K x y then parents_of y else K
  | _, _ => []
  end.

Variable place : vertex -> nat.
Hypotheses (is_dag : dag D) (ordered : topological_order D place).
Hypothesis parents_listed : forall x y, In x (parents_of y) <-> arrow D x y.
Hypothesis last_found : forall y, last y = last_of place (parents_of y).

Lemma last_spec y :
  match last y with Some x => last_parent D place x y | None => forall x, ~ arrow D x y end.
Proof.
  rewrite last_found. pose proof (last_of_spec place (parents_of y)) as spec. unfold last_parent.
  destruct (last_of _ _); setoid_rewrite <- parents_listed; [easy | rewrite spec; auto].
Qed.

Lemma any_depth depth : forall depth' y,
  place y < depth -> place y < depth' -> staying depth y = staying depth' y.
Proof.
  induction depth as [|depth IH]; intros [|depth'] y **; try lia. simpl. pose proof (last_spec y) as spec.
  destruct (last y) as [x|]; [|easy]. destruct spec as [earlier%ordered _]. now rewrite (IH depth' x) by lia.
Qed.

Lemma all_stay_true (K : vertex -> list vertex) x y :
  all_stay (K x) x y = true <-> chickering_test D (fun y w => In w (K y)) x y.
Proof.
  assert (no_edge : forall a b, D a b = false <-> ~ arrow D a b).
  { intros a b. now rewrite <- not_true_iff_false, (dag_edge a b is_dag). }
  assert (other : forall z, same_vertex z x = false <-> z <> x).
  { intro z. now destruct (same_vertex_spec z x). }
  unfold all_stay, chickering_test. rewrite orb_true_iff, !existsb_exists.
  setoid_rewrite negb_true_iff. setoid_rewrite orb_false_iff.
  setoid_rewrite no_edge. setoid_rewrite other. now setoid_rewrite parents_listed.
Qed.

Lemma staying_chickering : chickering D place (fun y w => In w (staying (S (place y)) y)).
Proof.
  intro y. pose proof (last_spec y) as spec. split.
  - intros none w. simpl. destruct (last y) as [x|]; [destruct spec as [[]%none _] | easy].
  - intros x [parent latest]. rewrite <- (all_stay_true (fun y => staying (S (place y)) y)).
    assert (found : last y = Some x).
    { destruct (last y) as [z|]; [destruct spec | now apply spec in parent].
      f_equal. apply ordered, Nat.le_antisymm; auto. }
    unfold same_set, parents. set (K := staying (S (place x)) x). simpl. rewrite found.
    rewrite (any_depth (place y) (S (place x)) x); [fold K | now apply ordered | lia].
    destruct (all_stay K x y); split; auto; easy.
Qed.

End Staying.

(** ** Completing *)

Definition cpdag_in_order (D : graph) (place : vertex -> nat) : graph :=
  let parents_of := stored (fun y => those (fun x => D x y)) in
  let last := stored (fun y => last_of place (parents_of y)) in
  let stay := stored (fun y => set_of (staying D parents_of last (S (place y)) y)) in
  fun a b => if D b a then negb (inside (stay a) b) else D a b.

Lemma cpdag_in_order_spec D place E :
  dag D -> topological_order D place -> cpdag_of D E -> same_graph (cpdag_in_order D place) E.
Proof.
  intros is_dag ordered completed a b. unfold cpdag_in_order. rewrite stored_same.
  set (parents_of := stored (fun y => those _)). set (last := stored (fun y => last_of _ _)).
  assert (stays : inside (set_of (staying D parents_of last (S (place a)) a)) b = true <-> arrow E b a).
  { rewrite inside_true.
    apply (chickering_sound D E place is_dag ordered completed
             (fun y w => In w (staying D parents_of last (S (place y)) y))).
    apply staying_chickering; auto; intros; unfold last, parents_of; rewrite stored_same; [|easy].
    now rewrite in_those, dag_edge. }
  destruct (cpdag_extension is_dag completed) as (_ & skeleton & agree & _).
  generalize (skeleton a b) (agree a b) (agree b a) (proj2 is_dag a b). revert stays. clear.
  unfold arrow, line, adjacent.
  destruct (inside _ _), (D a b), (D b a), (E a b); try easy; destruct (E b a); intuition congruence.
Qed.

Definition complete G : option graph :=
  option_map (fun '(D, place) => tabulate (cpdag_in_order D place)) (extend_in_order G).

Lemma complete_spec G : is_the (completion_of G) (complete G).
Proof.
  unfold complete. pose proof (extend_in_order_spec G) as spec.
  destruct (extend_in_order G) as [[D place]|]; simpl.
  - destruct spec as [extends ordered], (cpdag_exists D (proj1 extends)) as [E completed].
    pose proof (cpdag_in_order_spec D place E (proj1 extends) ordered completed) as computed.
    apply (same_graph_trans (tabulate_same _)), same_graph_sym in computed.
    assert (right : completion_of G (tabulate (cpdag_in_order D place))).
    { apply (completion_same_graph (same_graph_refl G) computed). now exists D. }
    split; [now apply completion_unique|].
    intros same. exact (completion_same_graph (same_graph_refl G) same right).
  - intros H (D & extends & _). apply spec. now exists D.
Qed.

(** ** The test for a CPDAG *)

(** Whatever is computed can be decided. *)
Definition is_the_decision {P answer} (spec : is_the P answer) E : Decision (P E).
Proof.
  destruct answer as [G|]; [exact (decision_iff (iff_sym (spec E)) _) | right; apply spec].
Defined.

Definition check G : bool := match complete G with Some E => holds (same_graph E G) | None => false end.

Lemma check_spec G : check G = true <-> is_cpdag G.
Proof.
  assert (own : is_cpdag G <-> completion_of G G).
  { split; [apply completion_refl | apply completion_is_cpdag]. }
  unfold check. rewrite own. pose proof (complete_spec G) as spec.
  destruct (complete G) as [E|]; simpl in spec; [now rewrite holds_true, spec|].
  split; [easy | intros []%spec].
Qed.

End Complete.
