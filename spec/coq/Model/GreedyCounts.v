(** Counting the valid operators of greedy equivalence search, by trying every member of every class.
    This uses their definition, and none of their conditions. *)

From Cpdagkit Require Export Model.Counts.

Section GreedyCounts.
Context {V : Vertices} {N : Numbering}.
Implicit Types (C D : graph).

(** ** The members *)

(** Extending a DAG is a quick way to see that it is one. Here and below, [if] spares the slower tests. *)
Definition is_dag D := if extend D then holds (lineless D) else false.

Lemma is_dag_true D : is_dag D = true <-> dag D.
Proof.
  unfold is_dag. pose proof (extend_spec D) as spec. destruct (extend D) as [M|].
  - rewrite holds_true, dag_iff. pose proof (extendable_acyclic (ex_intro _ M spec)). tauto.
  - split; [easy|]. intros dagD. destruct spec. exists D. now apply extension_intro.
Qed.

Definition is_member C D :=
  if decision (same_skeleton C D)
  then if is_dag D then holds (keeps_arrows C D /\ same_v_structures C D) else false
  else false.

Lemma is_member_true C D : is_member C D = true <-> consistent_extension C D.
Proof.
  unfold is_member, consistent_extension. rewrite <- is_dag_true.
  destruct (decision _); [|split; [easy | tauto]]. destruct (is_dag D); [rewrite holds_true; tauto | easy].
Qed.

Definition all_members C := filter (is_member C) (joinings (pairs_of vertices)).

Lemma all_members_complete C D :
  consistent_extension C D -> exists D', In D' (all_members C) /\ same_graph D D'.
Proof.
  intros ext. destruct (joinings_complete D (pairs_of vertices)) as (D' & listed & agree).
  { apply dag_loopless, ext. }
  assert (same : same_graph D D') by (intros a b; apply agree, pairs_of_complete; apply vertices_complete).
  exists D'. split; [|easy]. apply filter_In. split; [easy|].
  apply is_member_true, (extension_same_graph (same_graph_refl C) same ext).
Qed.

(** ** The operators that a member fits *)

#[export] Instance same_ges_operator_decision o o' : Decision (same_ges_operator o o').
Proof. destruct o, o'; simpl; exact _. Defined.

Lemma same_ges_operator_equivalence : equivalence ges_operator same_ges_operator.
Proof.
  split; [now intros [] | |].
  - intros [] [] []; simpl; try easy; intros (-> & -> & one) (-> & -> & other); now setoid_rewrite one.
  - intros [] []; simpl; try easy; intros (-> & -> & same); now setoid_rewrite same.
Qed.

#[export] Instance ges_applies_decision C o : Decision (ges_applies C o).
Proof. destruct o; unfold ges_applies, na; exact _. Defined.

#[export] Instance ges_fits_decision C o D : Decision (ges_fits C o D).
Proof. destruct o; unfold ges_fits, na; exact _. Defined.

Lemma ges_applies_same {C o o'} : same_ges_operator o o' -> ges_applies C o -> ges_applies C o'.
Proof. destruct o, o'; try easy; intros (<- & <- & set); simpl; now setoid_rewrite set. Qed.

Lemma ges_member_same {C o o' D D'} :
  same_ges_operator o o' -> same_graph D D' -> ges_member C o D -> ges_member C o' D'.
Proof.
  intros same_o same (ext & fits & changed & other).
  assert (arrows : forall a b, arrow D' a b <-> arrow D a b) by (intros; unfold arrow; now rewrite !same).
  assert (edited : forall x y p q, same_graph (set_edge D x y p q) (set_edge D' x y p q)).
  { intros x y p q a b. unfold set_edge. now rewrite same. }
  split; [exact (extension_same_graph (same_graph_refl C) same ext)|].
  destruct o as [x y A|x y A|x y A], o'; try easy; destruct same_o as (<- & <- & set);
    (split; [simpl; unfold parents; setoid_rewrite <- set; setoid_rewrite arrows; exact fits|]);
    (split; [exact (same_graph_dag (edited _ _ _ _) changed)|]); try exact I.
  intros class. apply other, (equivalent_trans (same_graph_equivalent same)), (equivalent_trans class).
  apply same_graph_equivalent, same_graph_sym, edited.
Qed.

(** A member decides the set, so only these operators need to be tried on it. *)
Definition candidates C D x y :=
  let parent v := line C v y /\ arrow D v y in
  (if holds (apart C x y)
   then [Insert x y (those (fun v => holds (parent v /\ ~ adjacent C v x)))] else []) ++
  (if holds (arrow D x y)
   then [Delete x y (those (fun v => holds ((line C v y /\ adjacent C v x) /\ ~ arrow D v y)))] else []) ++
  (if holds (arrow D y x) then [Turn x y (those (fun v => holds (parent v)))] else []).

Lemma candidates_complete C o D : ges_applies C o -> ges_fits C o D ->
  exists x y o', In o' (candidates C D x y) /\ same_ges_operator o o'.
Proof.
  destruct o as [x y A|x y A|x y A]; [intros [edge inside] set | intros _ [edge set]..];
    exists x, y; eexists; unfold candidates; rewrite (proj2 (holds_true _) edge), !in_app_iff;
    (split; [solve [auto using in_eq] | do 2 (split; [easy|])]); intros v; rewrite in_those, holds_true.
  - generalize (set v) (inside v). unfold na, neighbours, parents. clear. tauto.
  - apply set.
  - symmetry. apply set.
Qed.

Definition takes C D o :=
  if decision (ges_applies C o /\ ges_fits C o D) then
    let P := changed_graph D o in
    if is_dag P then match o with Turn _ _ _ => holds (~ equivalent D P) | _ => true end else false
  else false.

Lemma takes_true C D o :
  In D (all_members C) -> (takes C D o = true <-> ges_applies C o /\ ges_member C o D).
Proof.
  intros [_ ext%is_member_true]%filter_In. unfold takes, ges_member. cbv zeta.
  rewrite <- is_dag_true. destruct (decision _); [|split; [easy | tauto]].
  destruct (is_dag _); [|split; [easy | tauto]]. destruct o; rewrite ?holds_true; tauto.
Qed.

Definition found C :=
  flat_map (fun '(D, (x, y)) => filter (takes C D) (candidates C D x y))
    (list_prod (all_members C) (list_prod vertices vertices)).

Lemma found_sound C o : In o (found C) -> ges_valid C o.
Proof.
  intros ((D & x & y) & [listed _]%in_prod_iff & [_ []%(takes_true C D o listed)]%filter_In)%in_flat_map.
  split; eauto.
Qed.

Lemma found_complete C o : ges_valid C o -> exists o', In o' (found C) /\ same_ges_operator o o'.
Proof.
  intros (can & D & member). destruct (all_members_complete C D (proj1 member)) as (D' & listed & same).
  pose proof (ges_member_same (equiv_refl _ _ same_ges_operator_equivalence o) same member) as (_ & fits & _).
  destruct (candidates_complete C o D' can fits) as (x & y & o' & ? & same_o).
  exists o'. split; [|easy]. apply in_flat_map. exists (D', (x, y)).
  split; [auto using in_prod, vertices_complete|]. apply filter_In. split; [easy|].
  apply (takes_true C D' o' listed). eauto using ges_applies_same, ges_member_same.
Qed.

(** ** The counts *)

Definition types := [Insert; Delete; Turn].

Definition of_type (type : vertex -> vertex -> list vertex -> ges_operator) o :=
  match o with Insert x y A | Delete x y A | Turn x y A => holds (same_ges_operator o (type x y A)) end.

Definition count_of type operators := length (distinct same_ges_operator (filter (of_type type) operators)).

Lemma count_of_spec type C : In type types -> number_of_ges_moves type C (count_of type (found C)).
Proof.
  intros known. eexists. split; [|reflexivity].
  apply distinct_lists; [apply same_ges_operator_equivalence|..].
  - intros o [?%found_sound right_type]%filter_In. split; [easy|].
    destruct known as [<-|[<-|[<-|[]]]], o; apply holds_true in right_type; easy || eauto.
  - intros o [(o' & listed & same)%found_complete (x & y & A & ->)]. exists o'. split; [|easy].
    apply filter_In. split; [easy|]. destruct known as [<-|[<-|[<-|[]]]], o'; easy || now apply holds_true.
Qed.

Definition ges_totals :=
  let operators := map found all_cpdags in map (fun type => list_sum (map (count_of type) operators)) types.

Lemma ges_totals_spec type total : In (type, total) (combine types ges_totals) ->
  exists counts, Forall2 (number_of_ges_moves type) all_cpdags counts /\ list_sum counts = total.
Proof.
  intros row. exists (map (count_of type) (map found all_cpdags)). split.
  - apply in_combine_l in row. induction all_cpdags; constructor; auto using count_of_spec.
  - destruct row as [row|[row|[row|[]]]]; apply pair_equal_spec in row as [<- <-]; reflexivity.
Qed.

End GreedyCounts.

Lemma ges_totals_on_three : @ges_totals (numbered 3) _ = [36; 36; 12].
Proof. vm_cast_no_check (eq_refl [36; 36; 12]). Qed.

Lemma ges_counted : exists (V : Vertices) cpdags, length vertices = 3 /\ lists same_graph is_cpdag cpdags /\
  forall type total, In (type, total) [(Insert, 36); (Delete, 36); (Turn, 12)] ->
    exists counts, Forall2 (number_of_ges_moves type) cpdags counts /\ list_sum counts = total.
Proof.
  exists (numbered 3), all_cpdags. split; [reflexivity|]. split; [exact all_cpdags_spec|].
  intros type total row. apply ges_totals_spec. now rewrite ges_totals_on_three.
Qed.
