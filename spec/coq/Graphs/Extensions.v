(** Basic facts about equivalence and consistent extensions. *)

From Cpdagkit Require Export Graphs.Saturation.

Section Extensions.
Context {V : Vertices}.
Implicit Types (G H D : graph) (A : vertex_set).

Lemma same_graph_refl G : same_graph G G.
Proof. easy. Qed.

Lemma same_graph_sym {G H} : same_graph G H -> same_graph H G.
Proof. intros E a b. now rewrite E. Qed.

Lemma same_graph_trans {G H K} : same_graph G H -> same_graph H K -> same_graph G K.
Proof. intros E F a b. now rewrite E. Qed.

Lemma skeleton_apart {G H} a b : same_skeleton G H -> (apart G a b <-> apart H a b).
Proof. intros S. now rewrite !apart_iff, (S a b). Qed.

Lemma dag_adjacent {D} a b : dag D -> (adjacent D a b <-> arrow D a b \/ arrow D b a).
Proof. intros dagD. unfold adjacent. now rewrite !dag_edge. Qed.

Lemma equivalent_sym {G H} : equivalent G H -> equivalent H G.
Proof. intros [S W]. split; [apply Rules.skeleton_sym, S | apply Rules.v_structures_sym, W]. Qed.

Lemma equivalent_trans {G H K} : equivalent G H -> equivalent H K -> equivalent G K.
Proof.
  intros [S W] [S' W']. split; [intros a b; now rewrite (S a b) | intros x z y; now rewrite (W x z y)].
Qed.

Lemma same_graph_equivalent {G H} : same_graph G H -> equivalent G H.
Proof. intros E. split; [now apply same_graph_iff | intros x z y; graph]. Qed.

Lemma same_graph_dag {D D'} : same_graph D D' -> dag D -> dag D'.
Proof.
  intros E dagD. apply dag_iff. split; [|intros a b; graph].
  apply acyclic_sub with D; [now apply same_graph_iff in E | now apply dag_acyclic].
Qed.

Lemma extension_dag {G D} : consistent_extension G D -> dag D.
Proof. now intros []. Qed.

Lemma extension_equivalent {G D} : consistent_extension G D -> equivalent G D.
Proof. now intros (_ & ? & _ & ?). Qed.

Lemma extension_arrow {G D a b} : consistent_extension G D -> arrow G a b -> arrow D a b.
Proof. intros (_ & _ & keeps & _). apply keeps. Qed.

Lemma extension_intro G D : dag D -> equivalent G D -> keeps_arrows G D -> consistent_extension G D.
Proof. now intros ? [] ?. Qed.

(** A DAG with the skeleton and the arrows of G has all its v-structures, so only new ones matter. *)
Lemma extension_test G D : dag D -> same_skeleton G D -> keeps_arrows G D ->
  (forall x z y, v_structure D x z y -> arrow G x z) -> consistent_extension G D.
Proof.
  intros dagD skeleton keeps old. split; [|split; [|split]]; try easy.
  intros x z y. graph using (old x z y, old y z x).
Qed.

Lemma extensions_equivalent {G D D'} :
  consistent_extension G D -> consistent_extension G D' -> equivalent D D'.
Proof.
  intros E%extension_equivalent%equivalent_sym F%extension_equivalent. exact (equivalent_trans E F).
Qed.

Lemma extension_same_graph {G G' D D'} :
  same_graph G G' -> same_graph D D' -> consistent_extension G D -> consistent_extension G' D'.
Proof.
  intros EG ED ext. apply extension_intro.
  - apply (same_graph_dag ED), ext.
  - apply (equivalent_trans (same_graph_equivalent (same_graph_sym EG))).
    exact (equivalent_trans (extension_equivalent ext) (same_graph_equivalent ED)).
  - intros a b. graph.
Qed.

Lemma extendable_acyclic {G} : extendable G -> acyclic G.
Proof. intros (D & dagD & _ & keeps & _). apply (acyclic_sub G D keeps), dag_acyclic, dagD. Qed.

Lemma extendable_loopless {G} : extendable G -> loopless G.
Proof. intros [D ext]. apply loopless_iff. graph. Qed.

#[export] Instance extension_decision G D : Decision (consistent_extension G D) := and_decision _ _.
#[export] Instance extendable_decision G : Decision (extendable G) :=
  exists_graph_decision _ (fun D D' => extension_same_graph (same_graph_refl G)) _.

(** ** Inside a set of vertices *)

Lemma remove_sink {D A s} :
  ancestral D A -> (forall c, A c -> ~ arrow D s c) -> ancestral D (fun v => A v /\ v <> s).
Proof. intros closed sink a b step [Ab _]. split; [eauto | intros ->; now apply (sink b)]. Qed.

Definition equivalent_on A G H :=
  (forall a b, A a -> A b -> (adjacent G a b <-> adjacent H a b)) /\
  forall x z y, A x -> A z -> A y -> (v_structure G x z y <-> v_structure H x z y).

(** The part of the DAG D inside A is a consistent extension of the part of G inside A. *)
Definition extension_on A G D :=
  dag D /\ equivalent_on A G D /\ forall a b, A a -> A b -> arrow G a b -> arrow D a b.

Lemma extension_on_any A {G D} : consistent_extension G D -> extension_on A G D.
Proof. intros (? & S & K & W). split; [easy | split; [split|]]; auto. Qed.

Lemma restrict_acyclic A `{Decidable_set A} G : acyclic G -> acyclic (restrict A G).
Proof. apply acyclic_sub. intros a b. now rewrite restrict_arrow. Qed.

Lemma restrict_dag A `{Decidable_set A} D : dag D -> dag (restrict A D).
Proof.
  rewrite !dag_iff. intros [? none]. split; [now apply restrict_acyclic|].
  intros a b (_ & _ & ?%none)%restrict_line. easy.
Qed.

Lemma extension_on_restrict A `{Decidable_set A} G D :
  extension_on A G D -> consistent_extension (restrict A G) (restrict A D).
Proof.
  intros (dagD & [S W] & K). split; [now apply restrict_dag | split; [|split]].
  - intros a b. rewrite !restrict_adjacent. specialize (S a b). tauto.
  - intros a b. rewrite !restrict_arrow. specialize (K a b). tauto.
  - intros x z y. rewrite !restrict_v_structure. specialize (W x z y). tauto.
Qed.

Lemma restrict_extension_on A `{Decidable_set A} G D :
  consistent_extension (restrict A G) D -> extension_on A G D.
Proof.
  intros (dagD & S & K & W). split; [easy | split; [split|]].
  - intros a b. rewrite <- (S a b), restrict_adjacent. tauto.
  - intros x z y. rewrite <- (W x z y), restrict_v_structure. tauto.
  - intros a b ? ? ?. now apply K, restrict_arrow.
Qed.

Lemma restrict_extension A `{Decidable_set A} G D :
  consistent_extension G D -> consistent_extension (restrict A G) (restrict A D).
Proof. intros. now apply extension_on_restrict, extension_on_any. Qed.

End Extensions.
