(** Breadth-first search, for the condition rv3. *)

From Cpdagkit Require Export Graphs.Paths.

Section Search.
Context {V : Vertices} (R : relation vertex) {decide_step : Decidable_relation R}.

Fixpoint spread rounds (reached others : list vertex) :=
  let touched v := existsb (fun u => holds (R u v)) reached in
  match rounds, partition touched others with
  | S rounds, ((_ :: _) as new, untouched) => spread rounds (new ++ reached) untouched
  | _, _ => reached
  end.

Lemma partition_filters (test : vertex -> bool) l : fst (partition test l) = filter test l.
Proof.
  induction l as [|a l IH]; simpl; [easy|]. destruct (partition test l), (test a); simpl in *; congruence.
Qed.

Lemma spread_spec x y rounds : forall reached others,
  length others <= rounds -> (forall v, In v reached \/ In v others) ->
  In x reached -> (forall v, In v reached -> reach R x v) ->
  In y (spread rounds reached others) <-> reach R x y.
Proof.
  induction rounds as [|rounds IH]; simpl; intros reached others short all start sound.
  { split; [auto|]. destruct others; [now destruct (all y) | easy]. }
  set (touched v := existsb _ reached).
  assert (touching : forall v, touched v = true <-> exists u, In u reached /\ R u v).
  { intro v. unfold touched. rewrite existsb_exists. now setoid_rewrite holds_true. }
  destruct (partition touched others) as [new untouched] eqn:parts.
  pose proof (partition_length _ _ parts) as lengths. pose proof (elements_in_partition _ _ parts) as cover.
  assert (found : forall v, In v new <-> In v others /\ touched v = true).
  { intro v. now rewrite <- filter_In, <- partition_filters, parts. }
  destruct new as [|first new].
  - split; [auto|]. clear IH. induction 1 as [|w v _ before step]; [easy|]. destruct (all v); [easy|].
    destruct (proj2 (found v)); rewrite touching; eauto.
  - apply (IH ((first :: new) ++ reached)); try setoid_rewrite in_app_iff; [simpl in *; lia | | tauto |].
    + intro v. specialize (all v). rewrite cover in all. tauto.
    + intros v [[_ (u & ? & ?)%touching]%found|]; eauto using reach_last.
Qed.

Definition search x y : Decision (reach R x y).
Proof.
  refine (decision_iff (spread_spec x y (length vertices) [x] vertices _ _ _ _) _);
    auto using vertices_complete, in_eq.
  intros v [<-|[]]. constructor.
Defined.

End Search.
