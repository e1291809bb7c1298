(** Two ways to turn a DAG into an equivalent one: splicing in a part of another, and reordering a block. *)

From Cpdagkit Require Export Graphs.Extensions.

Section Surgery.
Context {V : Vertices}.
Implicit Types (G D : graph) (A Q : vertex_set).

(** M is D with the ancestral set A taken from D'. *)
Definition spliced A D D' M :=
  (forall a b, A b -> (arrow M a b <-> A a /\ arrow D' a b)) /\
  (forall a b, ~ A b -> (arrow M a b <-> arrow D a b)).

Lemma splice_equivalent A `{Decidable_set A} G D D' :
  dag D -> equivalent G D -> ancestral D A -> dag D' -> equivalent_on A G D' ->
  exists M, dag M /\ equivalent G M /\ spliced A D D' M.
Proof.
  intros dagD [S W] closed dagD' [S' W'].
  destruct (dag_acyclic dagD) as [r R], (dag_acyclic dagD') as [r' R'], (bounded r') as [n bound].
  (* A comes first, in the order of D', and then the rest, in the order of D. *)
  destruct (dag_from (fun a b => A b /\ A a /\ arrow D' a b \/ ~ A b /\ arrow D a b)
                     (fun v => if decision (A v) then r' v else n + r v)) as (M & dagM & arrows).
  { intros a b. specialize (bound a).
    intros [(? & ? & ?%R')|[? ?%R]]; destruct (decision (A a)), (decision (A b)); tauto || lia. }
  clear r r' R R' n bound.
  assert (inside : forall a b, A b -> (arrow M a b <-> A a /\ arrow D' a b))
    by (intros; rewrite arrows; tauto).
  assert (outside : forall a b, ~ A b -> (arrow M a b <-> arrow D a b)) by (intros; rewrite arrows; tauto).
  assert (skeleton : same_skeleton G M).
  { intros a b. generalize (S a b) (S' a b) (closed a b) (closed b a).
    rewrite (dag_adjacent a b dagM), (dag_adjacent a b dagD), (dag_adjacent a b dagD'), !arrows.
    decide (A a) as [|]; decide (A b) as [|]; tauto. }
  exists M. split; [easy|]. split; [|now split]. split; [easy|]. intros x z y.
  unfold v_structure at 2. rewrite <- (skeleton_apart x y skeleton). decide (A z) as [Az|out].
  - rewrite !inside by easy. split.
    + intros old. assert (A x /\ A y) as [Ax Ay] by (apply W in old as (? & ? & _); eauto).
      destruct (proj1 (W' x z y Ax Az Ay) old) as (? & ? & _), old as (_ & _ & ?). tauto.
    + intros ([Ax ?] & [Ay ?] & gap). apply W'; try easy. split; [|split]; try easy.
      revert gap. now rewrite !apart_iff, S'.
  - rewrite !outside, (skeleton_apart x y S) by easy. apply W.
Qed.

Lemma splice_on A `{Decidable_set A} G D D' :
  consistent_extension G D -> ancestral D A -> extension_on A G D' ->
  exists M, consistent_extension G M /\ spliced A D D' M.
Proof.
  intros ext closed (dagD' & same & keeps).
  destruct (splice_equivalent A G D D') as (M & dagM & ? & inside & outside);
    eauto using extension_dag, extension_equivalent.
  exists M. split; [|now split]. apply extension_intro; try easy. intros a b step.
  pose proof (extension_arrow ext step). decide (A b) as [|]; [apply inside | apply outside]; eauto.
Qed.

Lemma splice A `{Decidable_set A} G D D' :
  consistent_extension G D -> ancestral D A -> consistent_extension G D' ->
  exists M, consistent_extension G M /\ spliced A D D' M.
Proof. intros. apply splice_on; auto using extension_on_any. Qed.

(** The vertices of a block have the same parents outside it. *)
Definition block D Q := forall w q q', Q q -> Q q' -> ~ Q w -> arrow D w q -> arrow D w q'.

(** The edges inside a block can be redirected along any order. Ties in [place] are broken somehow. *)
Lemma reorder_block Q `{Decidable_set Q} D (place : vertex -> nat) : dag D -> block D Q ->
  exists M, dag M /\ same_skeleton D M /\
    (forall a b, Q a -> Q b -> arrow M a b -> place a <= place b) /\
    (forall a b, ~ (Q a /\ Q b) -> (arrow M a b <-> arrow D a b)) /\
    (forall x z y, ~ (Q x /\ Q z /\ Q y) -> (v_structure M x z y <-> v_structure D x z y)).
Proof.
  intros dagD uniform. destruct (dag_acyclic dagD) as [r R].
  destruct (break_ties place) as (position & injective & refines), (bounded position) as [n bound].
  (* The whole block moves to the rank of its earliest vertex. *)
  assert (exists m, forall q, Q q -> m <= r q /\ forall w, ~ Q w -> arrow D w q -> r w < m) as [m between].
  { decide (exists q, Q q) as [[q Qq]|none]; [|exists 0; intros q ?; destruct none; eauto].
    destruct (earliest r Q q Qq) as (first & ? & ?). exists (r first). eauto 7. }
  destruct (dag_from (fun a b => Q a /\ Q b /\ adjacent D a b /\ position a < position b \/
                                 ~ (Q a /\ Q b) /\ arrow D a b)
                     (fun v => if decision (Q v) then n * m + position v else n * r v))
    as (M & dagM & arrows).
  { intros a b [(? & ? & _ & ?)|[? step]]; destruct (decision (Q a)) as [Qa|Qa], (decision (Q b)) as [Qb|Qb];
      try tauto; specialize (bound a); [lia | ..]; pose proof (R a b step).
    - destruct (between a Qa) as [? _]. nia.
    - destruct (between b Qb) as [_ below]. specialize (below a Qa step). nia.
    - nia. }
  clear r R m between n bound.
  assert (others : forall a b, ~ (Q a /\ Q b) -> (arrow M a b <-> arrow D a b))
    by (intros; rewrite arrows; tauto).
  assert (skeleton : same_skeleton D M).
  { intros a b. rewrite (dag_adjacent a b dagM), !arrows, !(dag_adjacent _ _ dagD).
    decide (Q a /\ Q b) as [|]; [|tauto].
    destruct (Nat.lt_total (position a) (position b)) as [|[<-%injective|]]; try tauto.
    generalize (@arrow_asym _ D a a). tauto. }
  exists M. split; [easy|]. split; [easy|]. split; [|split; [easy|]].
  - intros a b Qa Qb [(_ & _ & _ & ?)|]%arrows; [|tauto]. specialize (refines b a). lia.
  - intros x z y not_all. clear arrows injective refines dagD dagM.
    decide (Q z) as [Qz|]; [|graph using (others x z, others y z)].
    decide (Q x) as [|]; decide (Q y) as [|];
      graph using (others x z, others y z, uniform x z y, uniform y z x).
Qed.

(** Reordering a block that is a clique of lines of G keeps a consistent extension of G. *)
Lemma reorder_line_clique Q `{Decidable_set Q} G D (place : vertex -> nat) :
  consistent_extension G D -> block D Q -> line_clique G Q ->
  exists M, consistent_extension G M /\
    (forall a b, Q a -> Q b -> arrow M a b -> place a <= place b) /\
    (forall a b, ~ (Q a /\ Q b) -> (arrow M a b <-> arrow D a b)).
Proof.
  intros ext uniform lines.
  destruct (reorder_block Q D place (extension_dag ext) uniform) as (M & dagM & S & ordered & others & W).
  exists M. split; [|easy]. apply extension_test; [easy | ..].
  - intros a b. rewrite <- (S a b). apply ext.
  - intros a b step. apply others; [|now apply (extension_arrow ext)]. clear - lines step.
    graph using (lines a b).
  - intros x z y new. enough (v_structure G x z y) as [] by easy. apply ext, W; [|easy].
    clear ordered others W. graph using (lines x y).
Qed.

Definition covered D a b := forall w, arrow D w b <-> arrow D w a \/ w = a.

Lemma reverse_covered D a b : dag D -> covered D a b ->
  exists M, in_class_of D M /\ arrow M b a /\ differ_only_at a b D M.
Proof.
  intros dagD cover. assert (step : arrow D a b) by (apply cover; auto).
  destruct (reorder_block (fun v => v = a \/ v = b) D (fun v => if same_vertex v a then 1 else 0) dagD)
    as (M & dagM & S & ordered & others & W).
  { intros w q q'. specialize (cover w). intros [->| ->] [->| ->]; tauto. }
  assert (reversed : arrow M b a).
  { assert (changed : ~ arrow M a b); [|clear - S dagM step changed; graph]. intros kept%ordered; auto.
    destruct (same_vertex_spec a a), (same_vertex_spec b a); [clear W others; graph | lia | easy..]. }
  exists M. split; [split; [|split]|split]; try easy.
  - intros x z y. decide ((x = a \/ x = b) /\ (z = a \/ z = b) /\ (y = a \/ y = b)) as [all|];
      [|now rewrite W].
    clear - all. graph.
  - intros x y other. apply eq_true_iff_eq. rewrite !dag_edge by easy.
    specialize (others x y). clear - others other. graph.
Qed.

End Surgery.
