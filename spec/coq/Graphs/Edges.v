(** The ways in which two vertices can be joined, and the words that the proofs add to the definitions. *)

From Cpdagkit Require Export Graphs.Paths.

Section Edges.
Context {V : Vertices}.
Implicit Types (G H D : graph) (A : vertex_set).

(** A vertex is one of its own ancestors. *)
Definition ancestor G := reach (arrow G).
Definition ancestral G A := forall a b, arrow G a b -> A b -> A a.
Definition line_clique G A := forall a b, A a -> A b -> a <> b -> line G a b.

(** The neighbours of v in G that are its parents in an extension D. *)
Definition line_parents G D v : vertex_set := fun w => line G w v /\ arrow D w v.

(** Ranks rise along arrows. Graphs/Acyclic.v shows that there are ranks just when there is no cycle. *)
Definition ranks (rank : vertex -> nat) G := forall a b, arrow G a b -> rank a < rank b.
Definition acyclic G := exists rank, ranks rank G.
Definition lineless G := forall a b, ~ line G a b.

Definition lines_share_parents G := forall w a b, arrow G w a -> line G a b -> arrow G w b.
Definition regular G := loopless G /\ acyclic G /\ lines_share_parents G.
Definition meek_closed G := forall a b, line G a b -> ~ meek_rule G a b.

Definition same_pair (a b x y : vertex) := a = x /\ b = y \/ a = y /\ b = x.
Definition differ_only_at x y G H := forall a b, ~ same_pair a b x y -> G a b = H a b.

Definition restrict A `{Decidable_set A} G := among (fun v => holds (A v)) G.

(** ** All of these can be decided *)

#[export] Instance arrow_decision G a b : Decision (arrow G a b) := and_decision _ _.
#[export] Instance line_decision G a b : Decision (line G a b) := and_decision _ _.
#[export] Instance adjacent_decision G a b : Decision (adjacent G a b) := or_decision _ _.
#[export] Instance apart_decision G a b : Decision (apart G a b) := and_decision _ _.
#[export] Instance ancestor_decision G a b : Decision (ancestor G a b) := reach_decision _ _ a b.

#[export] Instance strongly_protected_decision G v u : Decision (strongly_protected G v u).
Proof.
  refine (decision_iff (P := exists w,
    arrow G w v /\ apart G w u \/ arrow G w u /\ apart G w v \/ arrow G v w /\ arrow G w u \/
    exists w2, line G v w /\ arrow G w u /\ line G v w2 /\ arrow G w2 u /\ apart G w w2) _ _).
  split; [intros (w & [[]|[[]|[[]|(w2 & ? & ? & ? & ? & ?)]]]) | intros [w|w|w|w w2]; exists w; eauto 10].
  - now apply protected_a with w.
  - now apply protected_b with w.
  - now apply protected_c with w.
  - now apply protected_d with w w2.
Defined.

#[export] Instance meek_rule_decision G a b : Decision (meek_rule G a b).
Proof.
  refine (decision_iff (P := exists c,
    arrow G c a /\ apart G c b \/ arrow G a c /\ arrow G c b \/ exists d,
    line G a c /\ arrow G c b /\ line G a d /\ arrow G d b /\ apart G c d \/
    line G a d /\ arrow G d c /\ arrow G c b /\ adjacent G a c /\ apart G d b) _ _).
  split; [intros (c & [[]|[[]|(d & [H|H])]]) | intros [c|c|c d|c d]; exists c; eauto 11].
  - now apply meek_1 with c.
  - now apply meek_2 with c.
  - now apply meek_3 with c d.
  - now apply meek_4 with c d.
Defined.

(** ** One pair of vertices *)

Ltac bits := unfold arrow, line, adjacent, apart in *; intuition congruence.

Lemma edge_cases G a b : arrow G a b \/ arrow G b a \/ apart G a b \/ a = b \/ line G a b.
Proof. unfold arrow, line, apart. destruct (vertex_eq_dec a b), (G a b), (G b a); tauto. Qed.

Lemma adjacent_cases G a b : adjacent G a b <-> arrow G a b \/ arrow G b a \/ line G a b.
Proof. unfold arrow, line, adjacent. destruct (G a b), (G b a); intuition congruence. Qed.

Lemma edge_true G a b : G a b = true <-> arrow G a b \/ line G a b.
Proof. unfold arrow, line. destruct (G a b), (G b a); intuition congruence. Qed.

Lemma apart_iff G a b : apart G a b <-> a <> b /\ ~ adjacent G a b.
Proof. unfold apart, adjacent. destruct (G a b), (G b a); intuition congruence. Qed.

Lemma line_sym {G a b} : line G a b -> line G b a. Proof. bits. Qed.
Lemma apart_sym {G a b} : apart G a b -> apart G b a. Proof. bits. Qed.
Lemma adjacent_sym {G a b} : adjacent G a b -> adjacent G b a. Proof. bits. Qed.
Lemma arrow_adjacent {G a b} : arrow G a b -> adjacent G a b. Proof. bits. Qed.
Lemma line_adjacent {G a b} : line G a b -> adjacent G a b. Proof. bits. Qed.
Lemma arrow_asym {G a b} : arrow G a b -> arrow G b a -> False. Proof. bits. Qed.
Lemma arrow_not_line {G a b} : arrow G a b -> line G a b -> False. Proof. bits. Qed.
Lemma arrow_not_apart {G a b} : arrow G a b -> apart G a b -> False. Proof. bits. Qed.
Lemma line_not_apart {G a b} : line G a b -> apart G a b -> False. Proof. bits. Qed.
Lemma apart_irrefl {G a} : apart G a a -> False. Proof. bits. Qed.
Lemma line_irrefl {G a} : loopless G -> line G a a -> False.
Proof. intros L. specialize (L a). bits. Qed.

Lemma loopless_iff G : loopless G <-> forall a, ~ line G a a.
Proof. split; intros L a; specialize (L a); unfold line in *; destruct (G a a); intuition congruence. Qed.

(** A graph is known by its skeleton and its arrows. *)
Lemma same_graph_iff G H : same_graph G H <-> same_skeleton G H /\ keeps_arrows G H /\ keeps_arrows H G.
Proof.
  unfold same_graph, same_skeleton, keeps_arrows, adjacent, arrow. split.
  - intros E. split; [|split]; intros a b; now rewrite !E.
  - intros (S & GH & HG) a b. generalize (S a b) (GH b a) (HG b a). clear.
    destruct (G a b), (H a b); try easy; destruct (G b a), (H b a); intuition congruence.
Qed.

(** ** Changing one edge *)

Lemma set_edge_differs G x y p q : differ_only_at x y G (set_edge G x y p q).
Proof.
  intros a b other. unfold set_edge, same_pair in *.
  destruct (same_vertex_spec a x), (same_vertex_spec b y), (same_vertex_spec a y), (same_vertex_spec b x);
    simpl; tauto.
Qed.

Lemma set_edge_at G x y p q : x <> y -> set_edge G x y p q x y = p /\ set_edge G x y p q y x = q.
Proof.
  intros. unfold set_edge.
  destruct (same_vertex_spec x x), (same_vertex_spec y y), (same_vertex_spec y x); simpl;
    intuition congruence.
Qed.

Lemma with_arrow_spec G x y :
  x <> y -> differ_only_at x y G (with_arrow G x y) /\ arrow (with_arrow G x y) x y.
Proof. split; [apply set_edge_differs | now apply set_edge_at]. Qed.

Lemma with_line_spec G x y : x <> y -> differ_only_at x y G (with_line G x y) /\ line (with_line G x y) x y.
Proof. split; [apply set_edge_differs | now apply set_edge_at]. Qed.

Lemma without_edge_spec G x y :
  x <> y -> differ_only_at x y G (without_edge G x y) /\ apart (without_edge G x y) x y.
Proof. split; [apply set_edge_differs | split; [easy | now apply set_edge_at]]. Qed.

Lemma differ_only_at_sym {x y G H} : differ_only_at x y G H -> differ_only_at x y H G.
Proof. intros E a b other. symmetry. auto. Qed.

Lemma differ_only_at_cases {x y G H} a b :
  differ_only_at x y G H -> G a b = H a b /\ G b a = H b a \/ a = x /\ b = y \/ a = y /\ b = x.
Proof.
  intros E. decide (a = x /\ b = y \/ a = y /\ b = x) as [|other]; [now right | left].
  split; apply E; unfold same_pair; tauto.
Qed.

(** ** Keeping the edges inside a set *)

Lemma restrict_spec A `{Decidable_set A} G a b :
  (arrow (restrict A G) a b <-> A a /\ A b /\ arrow G a b) /\
  (line (restrict A G) a b <-> A a /\ A b /\ line G a b) /\
  (adjacent (restrict A G) a b <-> A a /\ A b /\ adjacent G a b).
Proof.
  unfold arrow, line, adjacent, restrict, among, holds.
  destruct (decision (A a)), (decision (A b)); simpl; intuition congruence.
Qed.

Lemma restrict_arrow A `{Decidable_set A} G a b : arrow (restrict A G) a b <-> A a /\ A b /\ arrow G a b.
Proof. apply restrict_spec. Qed.

Lemma restrict_line A `{Decidable_set A} G a b : line (restrict A G) a b <-> A a /\ A b /\ line G a b.
Proof. apply restrict_spec. Qed.

Lemma restrict_adjacent A `{Decidable_set A} G a b :
  adjacent (restrict A G) a b <-> A a /\ A b /\ adjacent G a b.
Proof. apply restrict_spec. Qed.

Lemma restrict_apart A `{Decidable_set A} G a b : A a -> A b -> (apart (restrict A G) a b <-> apart G a b).
Proof. rewrite !apart_iff, restrict_adjacent. tauto. Qed.

Lemma restrict_v_structure A `{Decidable_set A} G x z y :
  v_structure (restrict A G) x z y <-> A x /\ A z /\ A y /\ v_structure G x z y.
Proof. unfold v_structure. rewrite !restrict_arrow. generalize (restrict_apart A G x y). tauto. Qed.

End Edges.

(** Names for sets and patterns, which [decision] and the tactic [graph] look through. *)
Create HintDb graph.
#[export] Hint Unfold v_structure same_set parents neighbours common_neighbours omega forward common_child
  line_parents same_pair : graph.
#[export] Hint Extern 10 (Decision _) => progress autounfold with graph : typeclass_instances.
#[export] Hint Extern 10 (Decision _) =>
  progress unfold clique, line_clique, same_skeleton, same_v_structures, keeps_arrows, equivalent, lineless,
    loopless, same_graph, removable : typeclass_instances.
