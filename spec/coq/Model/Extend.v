(** Dor and Tarsi's algorithm, as a program. It always takes the first removable vertex. *)

From Cpdagkit Require Export Model.Tables Graphs.DorTarsi.

Section Extend.
Context {V : Vertices} {N : Numbering}.

(** ** Finding a removable vertex *)

Definition adjacency (G : graph) := stored (fun x => those (fun w => G w x || G x w)).

(** [around] lists the vertices that are adjacent to x and have not been set aside. *)
Definition removable_among (G : graph) x around :=
  if forallb (fun w => G w x) around
  then forallb (fun n => forallb (fun w => same_vertex n w || G n w || G w n) around) (filter (G x) around)
  else false.

Definition can_go G (near : vertex -> list vertex) gone x :=
  if inside gone x then false else removable_among G x (filter (fun w => negb (inside gone w)) (near x)).

Lemma rest_of_true aside G a b : rest_of aside G a b = true <-> ~ In a aside /\ ~ In b aside /\ G a b = true.
Proof.
  assert (kept : forall v, negb (existsb (same_vertex v) aside) = true <-> ~ In v aside).
  { intro v. rewrite negb_true_iff, <- not_true_iff_false, existsb_exists. apply not_iff_compat. split.
    - intros (w & I & same). now destruct (same_vertex_spec v w) as [->|].
    - exists v. now destruct (same_vertex_spec v v). }
  unfold rest_of, among. rewrite !andb_true_iff, !kept. tauto.
Qed.

Lemma removable_among_true (G R : graph) (remains : vertex_set) x around :
  remains x -> (forall a b, R a b = true <-> remains a /\ remains b /\ G a b = true) ->
  (forall w, In w around <-> remains w /\ adjacent G w x) ->
  removable_among G x around = true <-> removable R x.
Proof.
  intros x_remains rest listed. unfold removable_among, removable, arrow, line, adjacent in *.
  rewrite <- andb_lazy_alt, andb_true_iff, !forallb_forall.
  setoid_rewrite forallb_forall. setoid_rewrite filter_In. setoid_rewrite <- not_true_iff_false.
  setoid_rewrite rest. setoid_rewrite listed. repeat setoid_rewrite orb_true_iff.
  split; intros [childless joined]; split.
  - intros c. specialize (childless c). tauto.
  - intros n w **. specialize (joined n ltac:(tauto) w). destruct (same_vertex_spec n w); [easy|].
    intuition congruence.
  - intros w **. specialize (childless w). destruct (G w x); intuition congruence.
  - intros n ? w ?. specialize (joined n w). specialize (childless n).
    destruct (same_vertex_spec n w); [tauto|]. destruct (G n x); intuition congruence.
Qed.

(** ** Setting vertices aside *)

Definition directed (G : graph) aside := fold_right direct_towards G aside.

Lemma directed_rest G aside a b : ~ In a aside -> directed G aside a b = G a b.
Proof.
  induction aside as [|x aside IH]; simpl; [easy|]. intros out. unfold direct_towards.
  destruct (same_vertex_spec a x) as [->|]; simpl; tauto.
Qed.

Lemma directed_within G aside a b : directed G aside a b = true -> G a b = true.
Proof.
  induction aside as [|x aside IH]; simpl; [easy|]. unfold direct_towards.
  now destruct (same_vertex a x && directed G aside b a).
Qed.

Lemma can_go_true G aside x :
  can_go G (adjacency G) (set_of aside) x = true <->
  ~ In x aside /\ removable (rest_of aside (directed G aside)) x.
Proof.
  unfold can_go. destruct (inside (set_of aside) x) eqn:gone; [apply inside_true in gone; easy|].
  apply inside_false in gone.
  rewrite (removable_among_true G (rest_of aside (directed G aside)) (fun v => ~ In v aside)); try easy.
  - intros a b. rewrite rest_of_true. split; intros (out & ? & edge); rewrite ?directed_rest in *; auto.
  - intro w. unfold adjacency, adjacent.
    rewrite filter_In, stored_same, in_those, orb_true_iff, negb_true_iff, inside_false. tauto.
Qed.

Fixpoint set_aside (G : graph) near steps aside : option (list vertex) :=
  match steps with
  | 0 => Some aside
  | S steps =>
      match find (can_go G near (set_of aside)) vertices with
      | Some x => set_aside G near steps (x :: aside)
      | None => None
      end
  end.

Lemma set_aside_spec G steps : forall aside,
  dor_tarsi G aside (directed G aside) -> NoDup aside -> length aside + steps = length vertices ->
  match set_aside G (adjacency G) steps aside with
  | Some order => dor_tarsi G order (directed G order) /\ forall v, In v order
  | None => ~ extendable G
  end.
Proof.
  induction steps as [|steps IH]; simpl; intros aside run distinct total.
  - split; [easy|]. intro v.
    apply (NoDup_length_incl distinct (l' := vertices)); [lia | intros ? _ |]; apply vertices_complete.
  - destruct (find _ vertices) as [x|] eqn:found.
    + apply find_some in found as [_ [out free]%can_go_true].
      apply IH; simpl; [now constructor | now constructor | lia].
    + intro can_extend. decide (exists v, ~ In v aside) as [[v out]|none].
      * apply (dor_tarsi_blocked _ _ _ v (extendable_loopless can_extend) run out);
          [|now apply rest_of_extendable].
        intros x x_out free. pose proof (find_none _ _ found x (vertices_complete x)) as stuck.
        apply not_true_iff_false in stuck. now apply stuck, can_go_true.
      * enough (length vertices <= length aside) by lia.
        apply NoDup_incl_length; [apply vertices_distinct|]. intros v _. by_contradiction out. eauto.
Qed.

(** ** The vertices, the last one set aside first, are in topological order *)

Fixpoint position (order : list vertex) v :=
  match order with
  | [] => 0
  | x :: later => if same_vertex v x then 0 else S (position later v)
  end.

Lemma position_injective order a b : In a order -> position order a = position order b -> a = b.
Proof.
  induction order as [|x later IH]; simpl; [easy|].
  destruct (same_vertex_spec a x), (same_vertex_spec b x); intros [|] [=]; try congruence; auto.
Qed.

Lemma position_rises G aside H : dor_tarsi G aside H ->
  forall a b, In a aside -> H a b = true -> In b aside /\ position aside a < position aside b.
Proof.
  induction 1 as [|aside H x run IH out [childless _]]; [easy|]. intros a b listed. simpl in *.
  unfold direct_towards. destruct (same_vertex_spec a x) as [->|other]; simpl.
  - destruct (H b x) eqn:back; [easy|]. intros edge. assert (In b aside).
    { by_contradiction b_out. apply (childless b). unfold arrow.
      rewrite <- not_true_iff_false, !rest_of_true, back. easy. }
    destruct (same_vertex_spec b x) as [->|]; [easy|]. auto with arith.
  - intros edge. destruct (IH a b) as [? less]; [intuition congruence | easy |].
    destruct (same_vertex_spec b x) as [->|]; [easy|]. auto with arith.
Qed.

(** ** The extension *)

(** A consistent extension, with the position of each vertex in a topological order of it. *)
Definition extend_in_order (given : graph) : option (graph * (vertex -> nat)) :=
  let G := tabulate given in
  if existsb (fun v => G v v) vertices then None else
  match set_aside G (adjacency G) (length vertices) [] with
  | Some order =>
      Some (tabulate (fun a b => if G a b then directed G order a b else false), stored (position order))
  | None => None
  end.

Lemma extend_in_order_spec given :
  match extend_in_order given with
  | Some (D, place) => consistent_extension given D /\ topological_order D place
  | None => ~ extendable given
  end.
Proof.
  unfold extend_in_order. pose proof (tabulate_same given) as same. set (G := tabulate given) in *.
  enough (stuck : ~ extendable G -> ~ extendable given).
  2:{ intros no [D extends]. apply no. exists D.
      exact (extension_same_graph (same_graph_sym same) (same_graph_refl D) extends). }
  destruct (existsb _ vertices) eqn:loops.
  { apply existsb_exists in loops as (v & _ & loop). apply stuck. intros none%extendable_loopless.
    now rewrite none in loop. }
  pose proof (set_aside_spec G (length vertices) [] (dor_tarsi_start G) (NoDup_nil _) eq_refl) as spec.
  destruct (set_aside _ _ _ _) as [order|]; [destruct spec as [run all] | auto].
  set (D := tabulate _). assert (stored_D : same_graph (directed G order) D).
  { intros a b. unfold D. rewrite tabulate_same. pose proof (directed_within G order a b).
    destruct (G a b), (directed G order a b); auto. now symmetry; auto. }
  split; [|split; intros a b; rewrite !stored_same].
  - apply (extension_same_graph same stored_D), (dor_tarsi_succeeds _ order); [|easy..].
    intro v. apply not_true_iff_false. intro loop. apply not_true_iff_false in loops. apply loops.
    apply existsb_exists. eauto using vertices_complete.
  - now apply position_injective.
  - intros [edge _]. rewrite <- stored_D in edge. now apply (position_rises _ _ _ run).
Qed.

Definition extend G := option_map fst (extend_in_order G).

Lemma extend_spec G :
  match extend G with Some D => consistent_extension G D | None => ~ extendable G end.
Proof. unfold extend. pose proof (extend_in_order_spec G). now destruct (extend_in_order G) as [[]|]. Qed.

End Extend.
