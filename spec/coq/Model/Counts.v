(** Counting the classes and their moves, by testing every graph and every operator. *)

From Cpdagkit Require Export Model.Moves Model.Numbered.

Section Counts.
Context {V : Vertices} {N : Numbering}.

(** Every way to join these pairs. *)
Fixpoint joinings (pairs : list (vertex * vertex)) : list graph :=
  match pairs with
  | [] => [empty_graph]
  | (x, y) :: others =>
      flat_map (fun G => map (fun '(p, q) => set_edge G x y p q) (list_prod [true; false] [true; false]))
        (joinings others)
  end.

Lemma joinings_complete (G : graph) pairs : loopless G ->
  exists H, In H (joinings pairs) /\
    forall a b, a = b \/ In (a, b) pairs \/ In (b, a) pairs -> G a b = H a b.
Proof.
  intros no_loop. induction pairs as [|[x y] others (H & listed & agree)].
  { exists empty_graph. split; [now left|]. intros a b [->|[[]|[]]]. apply no_loop. }
  exists (set_edge H x y (G x y) (G y x)). split.
  - apply in_flat_map. exists H. split; [easy|]. destruct (G x y), (G y x); simpl; tauto.
  - intros a b joined. unfold set_edge. simpl in joined.
    destruct (same_vertex_spec a x), (same_vertex_spec b y), (same_vertex_spec a y), (same_vertex_spec b x);
      simpl; try congruence; apply agree; intuition congruence.
Qed.

Fixpoint pairs_of (l : list vertex) :=
  match l with [] => [] | x :: others => map (pair x) others ++ pairs_of others end.

Lemma pairs_of_complete l a b :
  In a l -> In b l -> a = b \/ In (a, b) (pairs_of l) \/ In (b, a) (pairs_of l).
Proof.
  induction l as [|x l IH]; simpl; [easy|]. rewrite !in_app_iff.
  intros [<-|] [<-|]; auto using in_map. tauto.
Qed.

Definition all_cpdags := distinct same_graph (filter check (joinings (pairs_of vertices))).

Lemma all_cpdags_spec : lists same_graph is_cpdag all_cpdags.
Proof.
  apply distinct_lists.
  - split; [exact same_graph_refl | exact (@same_graph_trans V) | exact (@same_graph_sym V)].
  - now intros C [_ ?%check_spec]%filter_In.
  - intros C is_one. destruct (joinings_complete C (pairs_of vertices)) as (H & listed & agree).
    { now apply extendable_loopless, cpdag_extendable. }
    assert (same : same_graph C H) by (intros a b; apply agree, pairs_of_complete; apply vertices_complete).
    exists H. rewrite filter_In, check_spec. eauto using is_cpdag_same_graph.
Qed.

Definition move_counts := map (fun C => length (moves unlimited C)).

Lemma move_counts_spec cpdags : Forall2 (number_of_moves no_limit) cpdags (move_counts cpdags).
Proof.
  induction cpdags as [|C others]; constructor; [|easy].
  exists (moves unlimited C). split; [apply moves_spec, unlimited_spec | easy].
Qed.

Definition totals :=
  let cpdags := all_cpdags in (length vertices, length cpdags, list_sum (move_counts cpdags)).

Lemma totals_spec p classes total : totals = (p, classes, total) ->
  exists cpdags counts,
    length vertices = p /\ lists same_graph is_cpdag cpdags /\ length cpdags = classes /\
    Forall2 (number_of_moves no_limit) cpdags counts /\ list_sum counts = total.
Proof.
  intros [= <- <- <-]. exists all_cpdags, (move_counts all_cpdags).
  auto using all_cpdags_spec, move_counts_spec.
Qed.

End Counts.

(** The tactic leaves the computation to the kernel, which does it at [Qed]. *)
Lemma totals_on_three : @totals (numbered 3) _ = (3, 11, 30).
Proof. vm_cast_no_check (eq_refl (3, 11, 30)). Qed.

Lemma totals_on_four : @totals (numbered 4) _ = (4, 185, 1008).
Proof. vm_cast_no_check (eq_refl (4, 185, 1008)). Qed.

Lemma counted : forall p classes total, In (p, classes, total) [(3, 11, 30); (4, 185, 1008)] ->
  exists (V : Vertices) cpdags counts,
    length vertices = p /\ lists same_graph is_cpdag cpdags /\ length cpdags = classes /\
    Forall2 (number_of_moves no_limit) cpdags counts /\ list_sum counts = total.
Proof.
  intros p classes total [row|[row|[]]]; [exists (numbered 3) | exists (numbered 4)];
    apply totals_spec; rewrite <- row; [exact totals_on_three | exact totals_on_four].
Qed.
