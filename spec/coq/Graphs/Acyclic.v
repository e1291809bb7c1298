(** A graph has no directed cycle just when its vertices can be ranked so that every arrow rises. *)

From Cpdagkit Require Export Graphs.Edges.

Section Acyclic.
Context {V : Vertices}.
Implicit Types (G H D : graph).

Lemma directed_cycle_iff G : has_directed_cycle G <-> exists x y, ancestor G x y /\ arrow G y x.
Proof.
  split; [intros (x & p & y & P & back); exists x, y | intros (x & y & [p P]%reach_path & back)].
  - split; [apply reach_path|]; eauto.
  - now exists x, p, y.
Qed.

#[export] Instance directed_cycle_decision G : Decision (has_directed_cycle G) :=
  decision_iff (iff_sym (directed_cycle_iff G)) _.
#[export] Instance dag_decision G : Decision (dag G) := and_decision _ _.

Lemma ranks_ancestor {rank G a b} : ranks rank G -> ancestor G a b -> rank a <= rank b.
Proof. intros R. induction 1 as [|w y _ IH step%R]; lia. Qed.

Lemma acyclic_no_return {G a b} : acyclic G -> arrow G a b -> ~ ancestor G b a.
Proof. intros [rank R] step%R back%(ranks_ancestor R). lia. Qed.

(** The level of a vertex is the number of its proper ancestors. *)
Definition level G v := size (fun a => exists w, ancestor G a w /\ arrow G w v).

Lemma level_ranks G : ~ has_directed_cycle G -> ranks (level G) G.
Proof.
  rewrite directed_cycle_iff. intros none a b step. apply size_lt with a.
  - intros v (w & up & last). exists a. split; [now apply reach_last with w | easy].
  - intros [w cycle]. eauto.
  - exists a. split; [constructor | easy].
Qed.

Lemma level_same_parents G a b : same_set (parents G a) (parents G b) -> level G a = level G b.
Proof. intros same. apply Nat.le_antisymm; apply size_le; intros v (w & up & last%same); eauto. Qed.

Lemma acyclic_iff G : acyclic G <-> ~ has_directed_cycle G.
Proof.
  split; [|exists (level G); now apply level_ranks].
  intros A (x & y & up & back)%directed_cycle_iff. exact (acyclic_no_return A back up).
Qed.

Lemma dag_iff D : dag D <-> acyclic D /\ lineless D.
Proof. now rewrite acyclic_iff. Qed.

Lemma dag_acyclic {D} : dag D -> acyclic D.
Proof. apply dag_iff. Qed.

Lemma dag_loopless {D} : dag D -> loopless D.
Proof. intros [_ none]. apply loopless_iff. auto. Qed.

Lemma dag_edge {D} a b : dag D -> (D a b = true <-> arrow D a b).
Proof. intros [_ none]. specialize (none a b). rewrite edge_true. tauto. Qed.

(** The usual way to build a DAG: from a relation along which ranks rise. *)
Lemma dag_from (R : relation vertex) `{Decidable_relation R} (rank : vertex -> nat) :
  (forall a b, R a b -> rank a < rank b) -> exists D, dag D /\ forall a b, arrow D a b <-> R a b.
Proof.
  intros rises. assert (asym : forall a b, R a b -> ~ R b a) by (intros a b ?%rises ?%rises; lia).
  assert (arrows : forall a b, arrow (graph_of R) a b <-> R a b).
  { intros a b. unfold arrow, graph_of. rewrite holds_true, holds_false. specialize (asym a b). tauto. }
  exists (graph_of R). split; [|easy]. apply dag_iff. split.
  - exists rank. intros a b. rewrite arrows. apply rises.
  - intros a b [ab%holds_true ba%holds_true]. exact (asym a b ab ba).
Qed.

Lemma acyclic_sub G H : keeps_arrows G H -> acyclic H -> acyclic G.
Proof. intros sub [rank R]. exists rank. intros a b step. auto. Qed.

Lemma ancestor_sub G H a b : keeps_arrows G H -> ancestor G a b -> ancestor H a b.
Proof. apply reach_mono. Qed.

Lemma ancestors_ancestral G u : ancestral G (fun v => ancestor G v u).
Proof. intros a b. apply reach_first. Qed.

Lemma non_descendants_ancestral G u : ancestral G (fun v => ~ ancestor G u v).
Proof. intros a b step out up. now apply out, reach_last with a. Qed.

(** A set that is not empty has a vertex with no child in it. *)
Lemma sink_exists G (A : vertex_set) `{Decidable_set A} x :
  acyclic G -> A x -> exists s, A s /\ forall c, A c -> ~ arrow G s c.
Proof.
  intros [rank R] Ax. destruct (latest rank A x Ax) as (s & As & last).
  exists s. split; [easy|]. intros c ?%last ?%R. lia.
Qed.

(** To prove a claim of a vertex, assume it of the parents. *)
Lemma parent_induction G (P : vertex -> Prop) :
  acyclic G -> (forall u, (forall w, arrow G w u -> P w) -> P u) -> forall u, P u.
Proof.
  intros [rank R] step u. induction u as [u IH] using (induction_ltof1 _ rank).
  apply step. intros w ?%R. auto.
Qed.

(** To prove a claim of a pair v, u, assume it of earlier heads, and of later tails with this head. *)
Lemma edge_induction (rank : vertex -> nat) (P : vertex -> vertex -> Prop) :
  (forall v u, (forall a b, rank b < rank u -> P a b) -> (forall a, rank v < rank a -> P a u) -> P v u) ->
  forall v u, P v u.
Proof.
  intros step v u. revert v. destruct (bounded rank) as [n bound].
  induction u as [u heads] using (induction_ltof1 _ rank). intros v.
  induction v as [v tails] using (induction_ltof1 _ (fun v => n - rank v)).
  apply step; [auto|]. intros a later. apply tails. specialize (bound a). unfold ltof. lia.
Qed.

(** Any ranking can be refined to one without ties. *)
Lemma break_ties (rank : vertex -> nat) : exists position : vertex -> nat,
  (forall a b, position a = position b -> a = b) /\ forall a b, rank a < rank b -> position a < position b.
Proof.
  assert (numbering : forall l, exists f : vertex -> nat,
            forall a b, In a l -> In b l -> f a = f b -> a = b).
  { induction l as [|x l [f IH]]; [now exists (fun _ => 0)|].
    exists (fun v => if same_vertex v x then 0 else S (f v)). simpl. intros a b.
    destruct (same_vertex_spec a x), (same_vertex_spec b x); intros [|] [|]; try congruence. auto. }
  destruct (numbering vertices) as [f injective], (bounded f) as [n bound].
  assert (rises : forall a b, rank a < rank b -> n * rank a + f a < n * rank b + f b).
  { intros a b. specialize (bound a). nia. }
  exists (fun v => n * rank v + f v). split; [|easy].
  intros a b E. apply injective; try apply vertices_complete.
  destruct (Nat.lt_total (rank a) (rank b)) as [?%rises|[same|?%rises]]; try rewrite same in E; lia.
Qed.

Lemma topological_order_exists G : acyclic G -> exists position, topological_order G position.
Proof. intros [rank R]. destruct (break_ties rank) as (position & ? & ?). exists position. split; auto. Qed.

End Acyclic.
