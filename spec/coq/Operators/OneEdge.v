(** When an extension of a graph survives the deletion or the insertion of one edge. *)

From Cpdagkit Require Export Classes.Recognition.

(** H is G with one more edge. *)
Definition adds_line {V : Vertices} x y (G H : graph) := differ_only_at x y G H /\ apart G x y /\ line H x y.
Definition adds_arrow {V : Vertices} x y (G H : graph) :=
  differ_only_at x y G H /\ apart G x y /\ arrow H x y.
#[export] Hint Unfold adds_line adds_arrow covered : graph.

Section OneEdge.
Context {V : Vertices}.
Implicit Types (G H D : graph) (K : vertex_set).

Lemma with_line_adds {G x y} : apart G x y -> adds_line x y G (with_line G x y).
Proof. intros gap. now destruct (with_line_spec G x y (proj1 gap)). Qed.

Lemma with_arrow_adds {G x y} : apart G x y -> adds_arrow x y G (with_arrow G x y).
Proof. intros gap. now destruct (with_arrow_spec G x y (proj1 gap)). Qed.

Lemma without_line_adds {G x y} : loopless G -> line G x y -> adds_line x y (without_edge G x y) G.
Proof. intros. destruct (without_edge_spec G x y) as [?%differ_only_at_sym ?]; [graph | easy]. Qed.

Lemma without_arrow_adds {G x y} : arrow G x y -> adds_arrow x y (without_edge G x y) G.
Proof. intros. destruct (without_edge_spec G x y) as [?%differ_only_at_sym ?]; [graph | easy]. Qed.

Lemma differ_only_at_swap {x y G H} : differ_only_at x y G H -> differ_only_at y x G H.
Proof. intros same a b other. apply same. unfold same_pair in *. tauto. Qed.

Lemma adds_line_swap {x y G H} : adds_line x y G H -> adds_line y x G H.
Proof. now intros (?%differ_only_at_swap & ?%apart_sym & ?%line_sym). Qed.

Lemma adjacent_elsewhere {x y G H} a b :
  differ_only_at x y G H -> (adjacent G a b <-> adjacent H a b) \/ same_pair a b x y.
Proof.
  intros [[ab ba]|]%(differ_only_at_cases a b); [left | now right]. unfold adjacent. now rewrite ab, ba.
Qed.

Lemma same_skeleton_changed {x y G D G' D'} :
  same_skeleton G D -> differ_only_at x y G G' -> differ_only_at x y D D' ->
  (adjacent G' x y <-> adjacent D' x y) -> same_skeleton G' D'.
Proof.
  intros skeleton inG inD here a b.
  decide (same_pair a b x y) as [[[-> ->]|[-> ->]]|other]; [easy | unfold adjacent in *; tauto|].
  generalize (skeleton a b) (adjacent_elsewhere a b inG) (adjacent_elsewhere a b inD). clear - other. tauto.
Qed.

Lemma loopless_changed {x y G H} : x <> y -> differ_only_at x y G H -> loopless G -> loopless H.
Proof. intros different same none a. rewrite <- same; [apply none | intros [[]|[]]; congruence]. Qed.

Lemma adds_line_arrows {x y G H} : adds_line x y G H -> keeps_arrows G H /\ keeps_arrows H G.
Proof. split; intros a b; graph. Qed.

Lemma adds_arrow_arrows {x y G H} : adds_arrow x y G H -> keeps_arrows G H.
Proof. intros added a b. graph. Qed.

Lemma adds_line_regular {x y G H} :
  regular G -> adds_line x y G H -> same_set (parents G x) (parents G y) -> regular H.
Proof.
  intros reg added same. destruct (adds_line_arrows added). apply (regular_intro G); try easy; [|graph].
  destruct added as (differ & gap & _). exact (loopless_changed (proj1 gap) differ (proj1 reg)).
Qed.

(** ** Deleting *)

Lemma delete_extension {x y G D G' D'} :
  consistent_extension G D -> differ_only_at x y G G' -> apart G' x y -> adds_arrow x y D' D ->
  (forall u, common_child D x y u -> common_child G x y u) -> consistent_extension G' D'.
Proof.
  intros ext differ gap removed children. pose proof (extension_dag ext) as dagD.
  apply extension_test.
  - apply dag_iff. split; [|clear - removed dagD; intros a b; graph].
    exact (acyclic_sub D' D (adds_arrow_arrows removed) (dag_acyclic dagD)).
  - apply (same_skeleton_changed (proj1 (proj2 ext)) differ (differ_only_at_sym (proj1 removed))).
    clear - gap removed. graph.
  - clear children. intros a b. graph.
  - intros a u b. specialize (children u). graph.
Qed.

(** The order K, a, b, for a clique K of common neighbours of a and b. *)
Lemma extension_with_covered K {dK : Decidable_set K} G a b :
  regular G -> extendable G -> line G a b -> (forall k, K k -> common_neighbours G a b k) -> clique G K ->
  exists D, consistent_extension G D /\ covered D a b /\ forall w, arrow D w a <-> arrow G w a \/ K w.
Proof.
  intros reg can ab common cliq.
  assert (lines : line_clique G K) by (apply clique_of_neighbours with a; try easy; apply common).
  set (place v := if same_vertex v b then 2 else if same_vertex v a then 1 else 0).
  destruct (clique_first (fun v => K v \/ v = a \/ v = b) G place reg can) as (D & ext & first).
  { intros p q. specialize (lines p q). clear - lines common ab. graph. }
  assert (into_a : forall w, line G w a -> arrow D w a -> K w).
  { intros w wa into. destruct (first w a) as [[|[->| ->]] order]; auto; [clear - into; graph|].
    unfold place in order. destruct (same_vertex_spec b b), (same_vertex_spec a b), (same_vertex_spec a a);
      subst; try easy; [clear - into; graph | lia]. }
  assert (into_K : forall w k, K k -> w = a \/ w = b -> ~ arrow D w k).
  { intros w k Kk end_ into. specialize (common k Kk).
    destruct (first w k) as [_ order]; auto; [clear - common end_; graph|]. unfold place in order.
    assert (k <> a /\ k <> b) by (clear - common reg; graph).
    destruct (same_vertex_spec k b), (same_vertex_spec k a); try tauto.
    destruct (same_vertex_spec w b), (same_vertex_spec w a); try lia; tauto. }
  assert (into_b : forall w, line G w b -> arrow D w b -> K w \/ w = a \/ w = b).
  { intros w ? ?. apply (first w b); auto. }
  assert (D_ab : arrow D a b) by (generalize (into_a b) (common b); clear - reg ab ext; graph).
  exists D. split; [easy | split]; intros w;
    generalize (into_K a w) (into_K b w) (common w) (into_a w) (into_b w); clear - dK reg ab D_ab ext; graph.
Qed.

(** After a line goes, its ends can have the same parents. *)
Lemma delete_line_extension {x y G G'} :
  regular G -> extendable G -> adds_line x y G' G -> clique G (common_neighbours G x y) ->
  exists D, consistent_extension G' D /\ same_set (parents D x) (parents D y).
Proof.
  intros reg can (differ & gap & xy) cliq.
  destruct (extension_with_covered (common_neighbours G x y) G x y) as (D & ext & cover & into_x); try easy.
  assert (removed : adds_arrow x y (without_edge D x y) D) by (apply without_arrow_adds, cover; auto).
  exists (without_edge D x y). split; [|clear - cover removed; graph].
  apply (delete_extension ext (differ_only_at_sym differ) gap removed).
  intros u. specialize (into_x u). clear - into_x reg ext xy. graph.
Qed.

(** ** Inserting *)

Lemma insert_dag {x y D D'} : dag D -> adds_arrow x y D D' -> ~ ancestor D y x -> dag D'.
Proof.
  intros dagD added no_cycle. apply dag_iff. split; [|intros a b; graph].
  destruct (dag_acyclic dagD) as [rank rises].
  exists (fun v => if decision (ancestor D y v) then S (rank x + rank v) else rank v). intros a b step.
  assert (arrow D a b \/ a = x /\ b = y) as [old|[-> ->]] by (clear - added step; graph).
  - pose proof (rises a b old).
    decide (ancestor D y a) as [up|_]; decide (ancestor D y b) as [_|out]; try lia.
    now destruct (out (reach_last _ _ _ _ up old)).
  - decide (ancestor D y x) as [|_]; [easy|]. decide (ancestor D y y) as [_|[]]; [lia | constructor].
Qed.

(** The new edge is x → y or x − y. Each v-structure that the arrow makes in D must be one of G'. *)
Lemma insert_extension {x y G D G' D'} :
  consistent_extension G D -> differ_only_at x y G G' -> forward G' x y -> adds_arrow x y D D' ->
  ~ ancestor D y x -> (forall w, arrow D w y -> apart D w x -> arrow G w y /\ arrow G' x y) ->
  consistent_extension G' D'.
Proof.
  intros ext differ new added no_cycle colliders. apply extension_test.
  - exact (insert_dag (extension_dag ext) added no_cycle).
  - apply (same_skeleton_changed (proj1 (proj2 ext)) differ (proj1 added)). clear - new added. graph.
  - clear colliders no_cycle. intros a b. graph.
  - intros a u b. generalize (colliders a) (colliders b). clear colliders no_cycle. graph.
Qed.

End OneEdge.
