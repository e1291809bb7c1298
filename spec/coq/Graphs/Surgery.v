(** Two ways to turn a DAG into an equivalent one: splicing in a part of another, and reordering a block. *)

From Cpdagkit Require Export Graphs.Extensions.

Section Surgery.
Context {V : Vertices}.
Implicit Types (G D : graph) (A Q : vertex_set).

(** M is D with the ancestral set A taken from D'. *)
Definition spliced A D D' M :=
  (forall a b, A b -> (arrow M a b <-> A a /\ arrow D' a b)) /\
  (forall a b, ~ A b -> (arrow M a b <-> arrow D a b)).

Lemma splice_on A `{Decidable_set A} G D D' :
  consistent_extension G D -> ancestral D A -> extension_on A G D' ->
  exists M, consistent_extension G M /\ spliced A D D' M.
Admitted.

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
Admitted.

(** Reordering a block that is a clique of lines of G keeps a consistent extension of G. *)
Lemma reorder_line_clique Q `{Decidable_set Q} G D (place : vertex -> nat) :
  consistent_extension G D -> block D Q -> line_clique G Q ->
  exists M, consistent_extension G M /\
    (forall a b, Q a -> Q b -> arrow M a b -> place a <= place b) /\
    (forall a b, ~ (Q a /\ Q b) -> (arrow M a b <-> arrow D a b)).
Admitted.

Definition covered D a b := forall w, arrow D w b <-> arrow D w a \/ w = a.

Lemma reverse_covered D a b : dag D -> covered D a b ->
  exists M, in_class_of D M /\ arrow M b a /\ differ_only_at a b D M.
Admitted.

End Surgery.
