(** `extension`: Dor and Tarsi's algorithm is right, whatever its choices. *)

From Cpdagkit Require Export Graphs.Elimination.

Section DorTarsi.
Context {V : Vertices}.
Implicit Types (G H D : graph) (aside : list vertex).

Lemma rest_of_restrict aside G : same_graph (rest_of aside G) (restrict (fun v => ~ In v aside) G).
Proof.
  assert (kept : forall v, negb (existsb (same_vertex v) aside) = holds (~ In v aside)).
  { intros v. apply eq_true_iff_eq. rewrite holds_true, negb_true_iff, <- not_true_iff_false, existsb_exists.
    apply not_iff_compat. split; [intros (w & ? & same) | exists v];
      [destruct (same_vertex_spec v w) | destruct (same_vertex_spec v v)]; subst; easy. }
  intros a b. unfold rest_of, restrict, among. now rewrite !kept.
Qed.

Lemma removable_restrict A `{Decidable_set A} G G' x : same_graph G' (restrict A G) -> A x ->
  (removable G' x <-> removable_in A G x).
Proof.
  intros same Ax. transitivity (removable (restrict A G) x).
  { unfold removable, arrow, line, adjacent. unfold same_graph in same. now setoid_rewrite same. }
  clear same. unfold removable. setoid_rewrite restrict_arrow. setoid_rewrite restrict_line.
  setoid_rewrite restrict_adjacent. split.
  - intros [childless complete]. split; [easy|]. intros u w. graph using (complete u w).
  - intros [_ follows]. split; [intros c; graph using (follows c c) | intros u w; graph using (follows u w)].
Qed.

Lemma direct_towards_spec x G a b : loopless G ->
  (adjacent (direct_towards x G) a b <-> adjacent G a b) /\
  (arrow (direct_towards x G) a b <-> arrow G a b \/ b = x /\ line G a b).
Proof.
  intros no_loop. specialize (no_loop x). unfold adjacent, arrow, line, direct_towards.
  destruct (same_vertex_spec a x), (same_vertex_spec b x); subst; simpl;
    [rewrite no_loop | destruct (G x b), (G b x) | destruct (G x a), (G a x) | ]; intuition congruence.
Qed.

(** The graph in hand has only directed some lines of G, and made no v-structure. The rest is as in G.
    An edge can be walked from a vertex that is set aside only to one that was set aside before it. *)
Record invariant G aside H : Prop := {
  still_equivalent : equivalent G H;
  still_has_arrows : keeps_arrows G H;
  rest_unchanged : forall a b, ~ In a aside -> ~ In b aside -> H a b = G a b;
  aside_ordered : exists rank : vertex -> nat,
    forall a b, In a aside -> H a b = true -> In b aside /\ rank a < rank b
}.

Lemma invariant_step G aside H x : loopless G -> invariant G aside H -> ~ In x aside ->
  removable (rest_of aside H) x -> invariant G (x :: aside) (direct_towards x H).
Proof.
  intros no_loop [same keeps rest [rank ordered]] fresh chosen.
  apply (removable_restrict _ H _ x (rest_of_restrict aside H) fresh) in chosen as [_ follows].
  apply (Rules.same_loopless (proj1 same)) in no_loop.
  pose proof (fun a b => direct_towards_spec x H a b no_loop) as spec.
  assert (skeleton : same_skeleton H (direct_towards x H)) by (intros a b; symmetry; apply spec).
  assert (grows : keeps_arrows H (direct_towards x H)) by (intros a b ?; apply spec; auto).
  assert (in_rest : forall a, forward H a x -> ~ In a aside).
  { intros a edge%edge_true gone. now apply fresh, (ordered a x). }
  split.
  - apply (equivalent_trans same). split; [easy|]. intros a z b.
    generalize (proj2 (spec a z)) (proj2 (spec b z)) (follows a b) (follows b a) (in_rest a) (in_rest b).
    clear - skeleton grows. graph.
  - intros a b step. auto.
  - intros a b. simpl. unfold direct_towards.
    destruct (same_vertex_spec a x); [intuition congruence | intros; apply rest; tauto].
  - exists (fun v => if same_vertex v x then 0 else S (rank v)). intros a b listed edge.
    enough (In b aside /\ (a = x \/ rank a < rank b)) as [gone order].
    { split; [now right|]. destruct (same_vertex_spec b x); [congruence|].
      destruct (same_vertex_spec a x), order; easy || lia. }
    unfold direct_towards in edge. destruct (same_vertex_spec a x) as [->|other]; simpl in edge.
    + split; [|auto]. by_contradiction stays. apply (proj1 (follows b b stays stays)).
      unfold arrow. now destruct (H b x).
    + destruct listed as [|gone]; [congruence|]. destruct (ordered a b); auto.
Qed.

Lemma dor_tarsi_invariant G aside H : loopless G -> dor_tarsi G aside H -> invariant G aside H.
Proof.
  intros no_loop. induction 1; [|now apply invariant_step]. split; try easy. now exists (fun _ => 0).
Qed.

Lemma dor_tarsi_succeeds G aside H :
  loopless G -> dor_tarsi G aside H -> (forall v, In v aside) -> consistent_extension G H.
Proof.
  intros no_loop [same keeps _ [rank ordered]]%(dor_tarsi_invariant _ _ _ no_loop) all.
  apply extension_intro; try easy. apply dag_iff. split.
  - exists rank. intros a b [edge _]. now apply ordered.
  - intros a b [[_ ?]%ordered [_ ?]%ordered]; auto. lia.
Qed.

(** If the algorithm is stuck, the vertices that are left are a blocking set. *)
Lemma dor_tarsi_blocked G aside H x : loopless G -> dor_tarsi G aside H -> ~ In x aside ->
  none_removable aside H -> ~ extendable (rest_of aside G).
Proof.
  intros no_loop [_ _ rest _]%(dor_tarsi_invariant _ _ _ no_loop) stays stuck [D ext].
  apply (extension_same_graph (rest_of_restrict aside G) (same_graph_refl D)), restrict_extension_on in ext.
  destruct (extension_has_removable _ G D x ext stays) as [s chosen].
  apply (stuck s (proj1 chosen)), (removable_restrict (fun v => ~ In v aside) G); try apply chosen.
  intros a b. rewrite rest_of_restrict. unfold restrict, among, holds.
  destruct (decision (~ In a aside)), (decision (~ In b aside)); simpl; auto.
Qed.

Lemma rest_of_extendable aside G : extendable G -> extendable (rest_of aside G).
Proof.
  intros [D ext%(restrict_extension (fun v => ~ In v aside))]. eexists.
  exact (extension_same_graph (same_graph_sym (rest_of_restrict aside G)) (same_graph_refl _) ext).
Qed.

Lemma dor_tarsi_ends G : exists aside H, dor_tarsi G aside H /\ none_removable aside H.
Proof.
  generalize (dor_tarsi_start G). generalize G at 2 as H. generalize (@nil vertex) as aside. intros aside.
  induction aside as [aside IH] using (induction_ltof1 _ (fun aside => size (fun v => ~ In v aside))).
  intros H run. decide (exists v, ~ In v aside /\ removable (rest_of aside H) v)
    as [(x & fresh & chosen)|none].
  - apply (IH (x :: aside)) with (H := direct_towards x H); [|now constructor].
    apply size_lt with x; simpl; tauto.
  - exists aside, H. split; [easy|]. intros v ? ?. eauto.
Qed.

Theorem dor_tarsi_correct G : loopless G ->
  (exists aside H, dor_tarsi G aside H /\ none_removable aside H) /\
  forall aside H, dor_tarsi G aside H -> none_removable aside H ->
    (extendable G <-> forall v, In v aside) /\
    ((forall v, In v aside) -> consistent_extension G H) /\
    ((exists v, ~ In v aside) -> ~ extendable (rest_of aside G)).
Proof.
  intros no_loop. split; [apply dor_tarsi_ends|]. intros aside H run stuck.
  pose proof (dor_tarsi_succeeds G aside H no_loop run) as succeeds.
  pose proof (fun x stays => dor_tarsi_blocked G aside H x no_loop run stays stuck) as blocked.
  split; [split|split]; [|exists H; auto | easy | intros [v stays]; eauto].
  intros able v. by_contradiction stays. now apply (blocked v stays), rest_of_extendable.
Qed.

End DorTarsi.
