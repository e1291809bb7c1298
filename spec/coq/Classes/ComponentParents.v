(** `component-parents`: in a CPDAG the ends of a line have the same parents. *)

From Cpdagkit Require Export Classes.Cpdag.

Section ComponentParents.
Context {V : Vertices}.

Definition swap a b v : vertex := if same_vertex v a then b else if same_vertex v b then a else v.

Lemma swap_cases a b v :
  v = a /\ swap a b v = b \/ v = b /\ swap a b v = a \/ v <> a /\ v <> b /\ swap a b v = v.
Proof. unfold swap. destruct (same_vertex_spec v a), (same_vertex_spec v b); tauto. Qed.

Lemma swap_twice a b v : swap a b (swap a b v) = v.
Proof. generalize (swap_cases a b v) (swap_cases a b (swap a b v)). intuition congruence. Qed.

Lemma swap_injective a b x y : swap a b x = swap a b y -> x = y.
Proof. intros E. now rewrite <- (swap_twice a b x), E, swap_twice. Qed.

(** In some member, s has no child in A. *)
Definition sometimes_last C (A : vertex_set) s :=
  exists D, consistent_extension C D /\ forall c, A c -> ~ arrow D s c.

(** If both ends of a line can come last in A, then exchanging them changes nothing inside A. *)
Section Twins.
Variables (C : graph) (A : vertex_set).
Context `{Decidable_set A}.

Lemma twin_adjacent a b v :
  line C a b -> A a -> sometimes_last C A b -> A v -> v <> a -> adjacent C v b -> adjacent C v a.
Proof. intros edge Aa (D & ext & last). graph. Qed.

Lemma last_not_tail s z y : sometimes_last C A s -> A z -> ~ v_structure C s z y.
Proof. intros (D & ext & last). graph. Qed.

Lemma twin_collider a b x y : line C a b -> A b -> sometimes_last C A a -> sometimes_last C A b ->
  A x -> A y -> v_structure C x a y -> v_structure C x b y.
Proof.
  intros edge Ab last_a (D & ext & last) Ax Ay collider.
  graph using (twin_adjacent b a x (line_sym edge) Ab last_a Ax,
               twin_adjacent b a y (line_sym edge) Ab last_a Ay).
Qed.

Variables a b : vertex.
Hypotheses (no_loop : loopless C) (edge : line C a b) (Aa : A a) (Ab : A b).
Hypotheses (last_a : sometimes_last C A a) (last_b : sometimes_last C A b).

Lemma swap_inside v : A v -> A (swap a b v).
Proof. destruct (swap_cases a b v) as [[_ ->]|[[_ ->]|(_ & _ & ->)]]; easy. Qed.

Lemma swap_adjacent x y : A x -> A y -> adjacent C x y -> adjacent C (swap a b x) (swap a b y).
Proof.
  pose proof (fun v => twin_adjacent a b v edge Aa last_b) as to_a.
  pose proof (fun v => twin_adjacent b a v (line_sym edge) Ab last_a) as to_b.
  destruct (swap_cases a b x) as [[-> ->]|[[-> ->]|(? & ? & ->)]],
           (swap_cases a b y) as [[-> ->]|[[-> ->]|(? & ? & ->)]]; graph.
Qed.

Lemma swap_v_structure x z y :
  A x -> A z -> A y -> v_structure C x z y -> v_structure C (swap a b x) (swap a b z) (swap a b y).
Proof.
  intros Ax Az Ay collider.
  assert (fixed : forall v w, v_structure C v z w -> swap a b v = v).
  { intros v w tail. destruct (swap_cases a b v) as [[-> _]|[[-> _]|]]; [..|easy];
      now apply last_not_tail in tail. }
  rewrite (fixed x y collider), (fixed y x) by (clear - collider; graph).
  destruct (swap_cases a b z) as [[-> ->]|[[-> ->]|(_ & _ & ->)]]; [..|easy].
  - now apply (twin_collider a b).
  - now apply (twin_collider b a); try apply line_sym.
Qed.

Lemma swapped_member M : consistent_extension C M ->
  let T x y := M (swap a b x) (swap a b y) in dag T /\ equivalent_on A C T.
Proof.
  intros (dagM & S & _ & W) T. split; [|split].
  - apply dag_iff in dagM as [[r R] none]. apply dag_iff.
    split; [exists (fun v => r (swap a b v)) |]; intros x y; [apply R | apply none].
  - intros x y Ax Ay. change (adjacent C x y <-> adjacent M (swap a b x) (swap a b y)). rewrite <- (S _ _).
    split; [now apply swap_adjacent|]. intros back%swap_adjacent; auto using swap_inside.
    now rewrite !swap_twice in back.
  - intros x z y Ax Az Ay. transitivity (v_structure M (swap a b x) (swap a b z) (swap a b y)).
    + rewrite <- (W _ _ _). split; [now apply swap_v_structure|].
      intros back%swap_v_structure; auto using swap_inside. now rewrite !swap_twice in back.
    + generalize (swap_injective a b x y). unfold v_structure, arrow, apart, T. intuition congruence.
Qed.

End Twins.

(** Shrink an ancestral set that contains a and b until only they can come last in it. Then exchange them. *)
Lemma parent_of_both C w a b : is_cpdag C -> arrow C w a -> line C a b ->
  forall A, Decidable_set A ->
  forall D, consistent_extension C D -> ancestral D A -> A a -> A b -> arrow C w b.
Proof.
  intros cpdag parent edge A dA. pattern A. revert A dA. apply subset_induction.
  intros A dA IH D ext closed Aa Ab. by_contradiction not_parent.
  assert (only_ends : forall s, A s -> sometimes_last C A s -> s = a \/ s = b).
  { intros s As (D' & ext' & last). by_contradiction other.
    destruct (splice A C D D' ext closed ext') as (M & extM & inside & _).
    apply not_parent, (IH (fun v => A v /\ v <> s) s _) with (D := M); try (intuition congruence).
    apply remove_sink; [intros p q step Aq | intros c Ac step]; apply inside in step; try easy.
    now apply (last c). }
  clear IH.
  assert (last : forall p q, line C p q -> same_pair p q a b -> sometimes_last C A q).
  { intros p q (M & extM & step)%(cpdag_line_member cpdag) ends.
    destruct (sink_exists M A a (dag_acyclic (extension_dag extM)) Aa) as (s & As & sink).
    assert (last_s : sometimes_last C A s) by now exists M.
    replace q with s; [easy|]. specialize (only_ends s As last_s).
    clear - only_ends ends sink step Aa Ab dA. graph. }
  assert (last_b : sometimes_last C A b) by (apply (last a); [easy | now left]).
  assert (last_a : sometimes_last C A a) by (apply (last b); [now apply line_sym | now right]).
  clear only_ends last. assert (Aw : A w) by exact (closed w a (extension_arrow ext parent) Aa).
  pose proof (extendable_loopless (cpdag_extendable cpdag)) as no_loop.
  apply not_parent, (cpdag_arrow_intro w b cpdag). intros M extM.
  destruct (swapped_member C A a b no_loop edge Aa Ab last_a last_b M extM) as [dagT same].
  destruct (splice_equivalent A C D _ (extension_dag ext) (extension_equivalent ext) closed dagT same)
    as (M' & dagM' & class & inside & _).
  apply (extension_arrow (member_intro cpdag dagM' class)) in parent as step.
  apply inside in step as [_ step]; [|easy].
  change (arrow M (swap a b w) (swap a b a)) in step.
  generalize (swap_cases a b w) (swap_cases a b a). clear - step parent edge.
  intros [[-> _]|[[-> _]|(_ & _ & E)]] [[_ F]|[[-> F]|]]; try easy; try congruence;
    exfalso; clear step; graph.
Qed.

Theorem cpdag_regular {C} : is_cpdag C -> regular C.
Proof.
  intros cpdag. pose proof (cpdag_extendable cpdag) as able.
  split; [now apply extendable_loopless|]. split; [now apply extendable_acyclic|].
  intros w a b parent edge. destruct able as [D ext].
  now apply (parent_of_both C w a b cpdag parent edge (fun _ => True) _ D).
Qed.

End ComponentParents.

(** From here on [graph] knows that a CPDAG is regular, and that a graph is equivalent to its completion.
    That their arrows never oppose each other follows once an extension of the graph is in the context. *)
Ltac unpack_more ::=
  match goal with
  | H : completion_of ?G ?E |- _ =>
      repeat match goal with ext : consistent_extension G _ |- _ => note (completion_member H ext) end;
      pose proof (completion_is_cpdag H); pose proof (completion_equivalent H);
      pose proof (extendable_acyclic (completion_extendable H)); clear H
  | H : is_cpdag _ |- _ => apply cpdag_regular in H
  end.
