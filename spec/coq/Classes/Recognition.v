(** A graph is a CPDAG exactly when it is regular and extendable and its arrows are strongly protected. *)

From Cpdagkit Require Export Classes.ComponentParents.

Section Recognition.
Context {V : Vertices}.
Implicit Types (G C D E M : graph) (A : vertex_set).

(** No line of a regular graph becomes an arrow of its completion. *)
Lemma no_gained_edge {G E} : regular G -> completion_of G E -> keeps_arrows E G.
Proof.
  intros reg completes a b step. pose proof (completion_extendable completes) as able.
  assert (~ line G b a); [|destruct able as [D ext]; graph]. intros edge.
  destruct (extension_with_arrow G b a reg able edge) as (D & ext & back). graph.
Qed.

Theorem cpdag_protected {C v u} : is_cpdag C -> arrow C v u -> strongly_protected C v u.
Proof.
  intros cpdag step. by_contradiction unprotected.
  pose proof (cpdag_regular cpdag) as reg. pose proof (cpdag_extendable cpdag) as able.
  (* The parents of u are v, the parents of v and a clique K. So v → u is covered in some member. *)
  set (K k := line C k v /\ arrow C k u).
  assert (parents_u : forall w, arrow C w u <-> arrow C w v \/ K w \/ w = v) by (unfold K; graph).
  destruct (extension_with_parents K C v reg able) as (M2 & ext2 & into_v & _); [now intros k [] | |].
  { intros a b. clear parents_u. unfold K. graph. }
  destruct (extension_from C u reg able) as (M1 & ext1 & into_u).
  destruct (splice _ C M1 M2 ext1 (non_descendants_ancestral M1 u) ext2) as (M & ext & inside & outside).
  assert (above : forall w, arrow C w u -> ~ ancestor M1 u w).
  { intros w ?%into_u. now apply acyclic_no_return; [apply dag_acyclic, ext1|]. }
  apply (arrow_not_line step), (covered_line cpdag ext). intros w.
  rewrite outside by (intros []; constructor). rewrite inside, into_u, into_v by auto.
  generalize (parents_u w) (above w). tauto.
Qed.

(** `lost-arrow`: an arrow that is a line of the completion is protected only by other such arrows. *)
Lemma lost_arrow {G E v u} : completion_of G E -> arrow G v u -> line E v u -> strongly_protected G v u ->
  (exists w, arrow G w v /\ apart G w u /\ line E w v) \/
  (exists w, arrow G v w /\ arrow G w u /\ line E v w /\ line E w u).
Proof.
  intros completes step lost protected. destruct (completion_extendable completes) as [D ext].
  destruct protected as [w|w|w|w1 w2]; [left; exists w | exfalso | right; exists w | exfalso]; graph.
Qed.

(** If the arrows into an ancestral set are all protected, the completion has them. *)
Lemma protected_arrows_stay A {G E} : completion_of G E -> ancestral G A ->
  (forall v u, A u -> arrow G v u -> strongly_protected G v u) ->
  forall v u, A u -> arrow G v u -> arrow E v u.
Proof.
  intros completes closed protected v u. revert v. pattern u. revert u.
  apply (parent_induction G); [exact (extendable_acyclic (completion_extendable completes))|].
  intros u IH v Au step. destruct (completion_extendable completes) as [D ext].
  assert (~ line E v u); [|clear IH protected; graph]. intros lost.
  destruct (lost_arrow completes step lost (protected v u Au step))
    as [(w & ? & _ & edge)|(w & ? & ? & edge & _)];
    refine (arrow_not_line _ edge); eauto.
Qed.

Theorem recognition G :
  is_cpdag G <-> regular G /\ extendable G /\ forall v u, arrow G v u -> strongly_protected G v u.
Proof.
  split; [intros cpdag; auto using cpdag_regular, cpdag_extendable, cpdag_protected|].
  intros (reg & [E completes]%completion_exists & protected).
  apply (is_cpdag_same_graph (C := E)); [|exact (completion_is_cpdag completes)].
  apply same_graph_iff. split; [apply equivalent_sym, completion_equivalent, completes|].
  split; [now apply no_gained_edge|]. intros v u.
  apply (protected_arrows_stay (fun _ => True) completes); easy || auto.
Qed.

(** `ancestral-part`: an ancestral part of a CPDAG is a CPDAG. *)
Lemma ancestral_part A `{Decidable_set A} C : is_cpdag C -> ancestral C A -> is_cpdag (restrict A C).
Proof.
  intros cpdag closed. apply recognition. split; [now apply restrict_regular, cpdag_regular|]. split.
  - destruct (cpdag_extendable cpdag) as [D ext]. exists (restrict A D). now apply restrict_extension.
  - intros v u (Av & Au & [w|w|w|w1 w2]%(cpdag_protected cpdag))%restrict_arrow;
      [apply protected_a with w | apply protected_b with w | apply protected_c with w |
       apply protected_d with w1 w2];
      apply restrict_arrow || apply restrict_line || apply restrict_apart; eauto.
Qed.

(** So a CPDAG with the same skeleton and v-structures on that part has its arrows. *)
Lemma ancestral_arrows A `{Decidable_set A} C E :
  is_cpdag C -> is_cpdag E -> ancestral C A -> equivalent_on A C E ->
  forall a b, A b -> arrow C a b -> arrow E a b.
Proof.
  intros cpdagC cpdagE closed [S W] a b Ab step. apply (cpdag_arrow_intro a b cpdagE).
  intros M (dagM & S' & _ & W').
  apply (restrict_arrow A M). apply (extension_arrow (G := restrict A C)); [|apply restrict_arrow; eauto].
  apply member_intro; [now apply ancestral_part | now apply restrict_dag | split].
  - intros x y. rewrite !restrict_adjacent, <- (S' x y). specialize (S x y). tauto.
  - intros x z y. rewrite !restrict_v_structure, <- (W' x z y). specialize (W x z y). tauto.
Qed.

End Recognition.
