(** `descent` and `irreducible`: moves lead down to the empty graph, and their opposites lead back up. *)

From Cpdagkit Require Export Operators.Reversal Operators.Spaces.

Section Descent.
Context {V : Vertices} (fits : graph -> Prop).
Implicit Types (C D E : graph).

(** ** One step down *)

(** In a member, the latest vertex with a neighbour has all its neighbours as parents. *)
Lemma line_can_go C a b : is_cpdag C -> line C a b -> exists x y E, move fits C (DeleteU x y) E.
Proof.
  intros cpdag ab. destruct (cpdag_extendable cpdag) as [D ext].
  destruct (dag_acyclic (extension_dag ext)) as [rank rises].
  destruct (latest rank (fun v => exists w, line C w v) b (ex_intro _ a ab)) as (y & [x xy] & last).
  assert (inwards : forall w, line C w y -> line_parents C D y w).
  { intros w wy. pose proof (last w (ex_intro _ y (line_sym wy))) as order. clear - wy order rises ext.
    graph. }
  destruct (proj2 (delete_u_validity cpdag xy)) as [E result]; [|exists x, y, E; now apply move_iff].
  apply (clique_sub _ _ _ (line_parents_clique C D y (cpdag_regular cpdag) ext)). intros w []. auto.
Qed.

(** With no line, take the earliest vertex z that has a parent. It has two or more, all roots. *)
Lemma arrow_can_go C a b : is_cpdag C -> lineless C -> arrow C a b ->
  exists x z y E, move fits C (DeleteD x z) E \/ move fits C (RemoveV x z y) E.
Proof.
  intros cpdag no_lines ab. destruct (cpdag_regular cpdag) as (_ & [rank rises] & _).
  destruct (earliest rank (fun v => exists w, arrow C w v) b (ex_intro _ a ab)) as (z & [x xz] & first).
  assert (roots : forall v w, arrow C v z -> ~ arrow C w v).
  { intros v w vz%rises wv. specialize (first v (ex_intro _ w wv)). lia. }
  assert (colliders : forall v w, arrow C v z -> arrow C w z -> v <> w -> v_structure C v z w).
  { intros v w. generalize (roots v w) (roots w v). clear - no_lines. graph. }
  assert (exists y, v_structure C x z y) as [y before].
  { destruct (cpdag_protected cpdag xz) as [w wx _|w wz gap%apart_sym|w xw wz|w ? xw]; [|now exists w| |].
    - now destruct (roots x w).
    - now destruct (roots w x).
    - now destruct (no_lines x w). }
  exists x, z, y. clear first rises ab.
  decide (exists t, arrow C t z /\ t <> x /\ t <> y) as [(t & tz & ?)|two].
  - destruct (proj2 (delete_d_validity cpdag xz)) as [E result]; [now intros v w ?%no_lines|].
    exists E. left. apply move_iff. split; [easy | split; [|easy]]. intros v vz other _.
    assert (exists w, v_structure (without_edge C x z) v z w) as [w kept];
      [|now apply (completion_equivalent (proj1 (proj2 result))) in kept as []].
    pose proof (without_arrow_adds xz) as removed. set (P := without_edge C x z) in *. clearbody P.
    decide (v = y)
      as [same|different]; [exists t; generalize (colliders v t) | exists y; generalize (colliders v y)];
      clear colliders roots result cpdag no_lines; graph.
  - assert (conditions : rv1 C x y /\ rv2 C x z y /\ rv3 C x y).
    { split; [|split].
      - intros w. generalize (roots x w) (roots y w). clear - before. graph.
      - intros w. generalize (roots x w). clear - before two no_lines. graph.
      - apply meets_every_path_iff; [exact _|]. intros _ through.
        destruct before as (_ & _ & different & _). apply different.
        apply (reach_closed _ (eq x) x y) in through; [easy | now intros v w [?%no_lines _] | easy]. }
    destruct (remove_v_valid C x z y cpdag before) as [E result]; try apply conditions.
    exists E. right. now apply move_iff.
Qed.

Lemma deletion_lowers {C o E x y} : is_cpdag C -> result_of C o E -> o = DeleteU x y \/ o = DeleteD x y ->
  edge_count E < edge_count C.
Proof.
  intros cpdag (before & [skeleton _]%completion_equivalent & _) deletion.
  rewrite <- (edge_count_same _ _ skeleton).
  enough (more : one_more_edge x y (modified_graph C o) C) by (rewrite (edge_count_one_more more); lia).
  destruct deletion; subst o;
    [ destruct (without_line_adds (proj1 (cpdag_regular cpdag)) before) as (? & ? & ?)
    | destruct (without_arrow_adds before) as (? & ? & ?) ];
    apply one_more_edge_intro; auto using line_adjacent, arrow_adjacent.
Qed.

(** ** All the way down *)

Definition descends C := exists operators, leads fits C operators empty_graph /\ Forall removes operators.

Lemma descends_on C o E : move fits C o E -> removes o -> descends E -> descends C.
Proof.
  intros step plain (rest & down & none). exists (o :: rest). split; [now apply leads_on with E|].
  now constructor.
Qed.

(** At most one RemoveV comes before each deletion, since its result has a line. *)
Theorem descent_to_empty C : is_cpdag C -> descends C.
Proof.
  induction C as [C fewer] using (induction_ltof1 _ edge_count). unfold ltof in fewer. intros cpdag.
  assert (delete : forall C' o E x y, is_cpdag C' -> edge_count C' = edge_count C -> move fits C' o E ->
    o = DeleteU x y \/ o = DeleteD x y -> descends C').
  { intros C' o E x y cpdag' count step deletion. apply (descends_on C' o E step).
    - destruct deletion as [-> | ->]; exact I.
    - apply fewer; [|exact (result_is_cpdag (proj2 step))].
      rewrite <- count. exact (deletion_lowers cpdag' (proj2 step) deletion). }
  decide (exists a b, line C a b) as [(a & b & ab)|no_lines].
  { destruct (line_can_go C a b cpdag ab) as (x & y & E & step). apply (delete C _ E x y cpdag eq_refl step).
    auto. }
  decide (exists a b, arrow C a b) as [(a & b & ab)|no_arrows].
  - destruct (arrow_can_go C a b cpdag) as (x & z & y & E & [step|step]); [intros v w ?; eauto | easy | |].
    + apply (delete C _ E x z cpdag eq_refl step). auto.
    + apply (descends_on C _ E step); [exact I|]. destruct step as [_ result].
      destruct (line_can_go E x z (result_is_cpdag result)) as (v & w & E' & step); [apply result|].
      refine (delete E _ E' v w (result_is_cpdag result) _ step (or_introl eq_refl)).
      symmetry. apply edge_count_same. intros p q. now destruct (result_adjacent p q result).
  - exists []. split; constructor. intros a b. apply not_true_is_false. intros [|]%edge_true; eauto.
Qed.

(** ** Up again *)

Lemma move_same_result {C o E E'} : same_graph E E' -> move fits C o E -> move fits C o E'.
Proof.
  intros same [good result]. split; [easy | exact (result_same_graph (same_graph_refl C) same result)].
Qed.

Lemma move_state {C o E} : skeleton_limit fits -> state fits C -> move fits C o E -> state fits E.
Proof. intros limit inside [good result]. now apply (moves_valid fits C o limit inside good). Qed.

(** Go down from C, and then back up the descent of D. *)
Theorem moves_irreducible C D : skeleton_limit fits -> state fits C -> state fits D ->
  exists operators, leads fits C operators D.
Proof.
  intros limit insideC insideD.
  assert (same_end : forall A operators B B', leads fits A operators B -> same_graph B B' ->
    leads fits A operators B').
  { induction 1; intros; [constructor; eapply same_graph_trans | eapply leads_on]; eauto. }
  assert (append : forall A operators B, leads fits A operators B -> forall o T, state fits A ->
    state fits T ->
    move fits T o B -> leads fits A (operators ++ [opposite o]) T).
  { induction 1 as [A B same|A p E rest B first _ IH]; intros o T insideA insideT step.
    - apply leads_on with T; [|now constructor].
      now apply moves_reversible, (move_same_result (same_graph_sym same)).
    - apply leads_on with E; [easy|]. now apply IH; [apply (move_state limit insideA first)|..]. }
  destruct (descent_to_empty C (proj1 insideC)) as (down & to_bottom & _).
  destruct (descent_to_empty D (proj1 insideD)) as (other & from_D & _).
  induction from_D as [D B same|D o E rest B step _ IH].
  - exists down. exact (same_end _ _ _ _ to_bottom (same_graph_sym same)).
  - destruct (IH (move_state limit insideD step) to_bottom) as [operators to_E]. eauto.
Qed.

End Descent.
