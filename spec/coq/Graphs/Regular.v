(** Regular graphs: no directed cycle, and the ends of a line have the same parents. Every CPDAG is one. *)

From Cpdagkit Require Export Graphs.Surgery.

Section Regular.
Context {V : Vertices}.
Implicit Types (G D : graph) (A Q K : vertex_set).

(** ** Levels *)

Lemma level_arrow {G a b} : regular G -> arrow G a b -> level G a < level G b.
Proof. intros (_ & none%acyclic_iff & _). now apply level_ranks. Qed.

Lemma level_line {G a b} : regular G -> line G a b -> level G a = level G b.
Proof. intros reg edge. apply level_same_parents. graph. Qed.

Lemma level_forward {G a b} : regular G -> reach (forward G) a b -> level G a <= level G b.
Proof. intros reg. induction 1 as [|w y _ IH [?%(level_arrow reg)|?%(level_line reg)]]; lia. Qed.

(** A partially directed path between two vertices with the same parents has only lines. *)
Lemma meets_lines_iff A `{Decidable_set A} G x y : regular G -> same_set (parents G x) (parents G y) ->
  (meets_every_path A (line G) x y <-> meets_every_path A (forward G) x y).
Proof.
  intros reg same%level_same_parents. split; [|apply meets_every_path_mono; unfold forward; auto].
  intros meets p [W N]. apply meets. split; [|easy]. clear meets N.
  induction W as [|x w rest y step W IH]; [constructor|].
  pose proof (level_forward reg (walk_reach _ _ _ _ W)).
  destruct step as [?%(level_arrow reg)|edge]; [lia|].
  apply walk_step with w; [easy|]. apply IH. now rewrite <- (level_line reg edge).
Qed.

Lemma restrict_regular A `{Decidable_set A} G : regular G -> regular (restrict A G).
Proof.
  intros (L & ? & shared). split; [|split; [now apply restrict_acyclic|]].
  - intros a. unfold restrict, among. now rewrite L, andb_false_r.
  - intros w a b. rewrite !restrict_arrow, restrict_line. specialize (shared w a b). tauto.
Qed.

(** G with lines added or removed is regular if each line still joins vertices with the same parents. *)
Lemma regular_intro G H : regular G -> loopless H -> keeps_arrows G H -> keeps_arrows H G ->
  (forall w a b, arrow G w a -> line H a b -> arrow G w b) -> regular H.
Proof.
  intros (_ & ? & _) ? ? back shared. split; [easy|]. split; [now apply acyclic_sub with G|].
  intros w a b ?%back ?. eauto.
Qed.

Lemma without_line_regular G x y : regular G -> line G x y -> regular (without_edge G x y).
Proof.
  intros reg edge. destruct (without_edge_spec G x y); [graph|].
  apply (regular_intro G); [easy | apply loopless_iff | intros a b | intros a b |]; graph.
Qed.

Lemma with_line_regular G x y :
  regular G -> apart G x y -> same_set (parents G x) (parents G y) -> regular (with_line G x y).
Proof.
  intros reg gap same. destruct (with_line_spec G x y); [graph|].
  apply (regular_intro G); [easy | apply loopless_iff | intros a b | intros a b |]; graph.
Qed.

(** ** Cliques of lines *)

Lemma clique_of_neighbours G K v :
  regular G -> (forall k, K k -> line G k v) -> clique G K -> line_clique G K.
Proof. intros reg near complete a b. graph using (complete a b). Qed.

Lemma line_parents_clique G D v :
  regular G -> consistent_extension G D -> line_clique G (line_parents G D v).
Proof. intros reg ext a b. graph. Qed.

Lemma common_neighbours_clique G x y :
  regular G -> extendable G -> apart G x y -> line_clique G (common_neighbours G x y).
Proof. intros reg [D ext] gap a b. graph. Qed.

(** ** Extensions that start with a given clique *)

(** The step of the induction. If the line parents K of s come first, then K and s form a block. *)
Lemma bring_forward Q `{Decidable_set Q} G D s (place : vertex -> nat) :
  let K := line_parents G D s in
  regular G -> consistent_extension G D -> (forall w k, K k -> line G w k -> arrow D w k -> K w) ->
  (forall q, Q q -> q = s \/ K q) ->
  exists M, consistent_extension G M /\ (forall a b, ~ (b = s \/ K b) -> (arrow M a b <-> arrow D a b)) /\
    forall w q, Q q -> line G w q -> arrow M w q -> Q w /\ place w <= place q.
Proof.
  intros K reg ext first sub. subst K. set (B v := v = s \/ line_parents G D s v).
  assert (dB : Decidable_set B) by (unfold B; exact _).
  assert (from_outside : forall w q, B q -> ~ B w -> (arrow D w q <-> arrow G w s)).
  { intros w q. specialize (first w q). clear - first reg ext. unfold B. graph. }
  destruct (bounded place) as [n bound].
  destruct (reorder_line_clique B G D (fun v => if decision (Q v) then place v else n) ext)
    as (M & extM & ordered & others).
  { intros w q q' ? ? ?. now rewrite !from_outside. }
  { intros a b. clear - reg ext. unfold B. graph. }
  exists M. split; [easy|]. split; [intros; apply others; unfold B; tauto|].
  intros w q Qq edge step. pose proof (sub q Qq) as Bq. decide (B w) as [Bw|out].
  - specialize (ordered w q Bw Bq step). specialize (bound q).
    destruct (decision (Q w)), (decision (Q q)); tauto || lia.
  - apply others, from_outside in step; try easy. clear - reg step edge Bq. exfalso. graph.
Qed.

(** The vertices outside an ancestral set that contains the clique can keep their parents. *)
Lemma clique_first_inside G D0 : regular G -> consistent_extension G D0 ->
  forall A, Decidable_set A -> ancestral D0 A ->
  forall Q (place : vertex -> nat), Decidable_set Q -> (forall q, Q q -> A q) -> line_clique G Q ->
  exists D, consistent_extension G D /\ (forall a b, ~ A b -> (arrow D a b <-> arrow D0 a b)) /\
    forall w q, Q q -> line G w q -> arrow D w q -> Q w /\ place w <= place q.
Proof.
  intros reg ext0 A dA. pattern A. revert A dA. apply subset_induction.
  intros A dA IH closed Q place dQ sub lines.
  decide (exists q, Q q) as [[q0 Aq0%sub]|none];
    [|exists D0; do 2 (split; [easy|]); intros; destruct none; eauto].
  destruct (sink_exists D0 A q0 (dag_acyclic (extension_dag ext0)) Aq0) as (s & As & sink). clear q0 Aq0.
  specialize (IH (fun v => A v /\ v <> s) s _ (fun _ => @proj1 _ _) As ltac:(now intros [])
                 (remove_sink closed sink)).
  decide (Q s) as [Qs|out].
  - destruct (IH (line_parents G D0 s) place _) as (D & ext & same & first); clear IH.
    { intros k [? step]. split; [eauto | intros ->; exact (arrow_asym step step)]. }
    { now apply line_parents_clique. }
    assert (kept : forall k, line_parents G D s k <-> line_parents G D0 s k).
    { intros k. unfold line_parents. rewrite same; tauto. }
    destruct (bring_forward Q G D s place reg ext) as (M & extM & others & ?).
    { intros w k. rewrite !kept. apply first. }
    { intros q Qq. rewrite kept. specialize (lines q s Qq Qs). specialize (sink q (sub q Qq)).
      clear - lines sink ext0. graph. }
    exists M. split; [easy|]. split; [|easy]. intros a b out.
    rewrite others; [apply same; tauto|]. rewrite kept. intros [->|[_ ?]]; eauto.
  - destruct (IH Q place dQ) as (D & ? & same & ?); [split; [auto | congruence] | easy |].
    exists D. split; [easy|]. split; [|easy]. intros. apply same. tauto.
Qed.

(** Some extension puts the clique Q first, in the order of [place]: lines enter Q only from earlier in Q. *)
Lemma clique_first Q `{Decidable_set Q} G (place : vertex -> nat) :
  regular G -> extendable G -> line_clique G Q ->
  exists D, consistent_extension G D /\
    forall w q, Q q -> line G w q -> arrow D w q -> Q w /\ place w <= place q.
Proof.
  intros reg [D0 ext0] lines.
  destruct (clique_first_inside G D0 reg ext0 (fun _ => True) _ ltac:(easy) Q place _) as (D & ? & _ & ?);
    eauto.
Qed.

(** The order K, y, for a clique K of neighbours of y. *)
Lemma extension_with_parents K `{Decidable_set K} G y :
  regular G -> extendable G -> (forall k, K k -> line G k y) -> clique G K ->
  exists D, consistent_extension G D /\ (forall w, arrow D w y <-> arrow G w y \/ K w) /\
    forall w k, K k -> arrow D w k -> arrow G w k \/ K w.
Proof.
  intros reg able near complete.
  destruct (clique_first (fun v => v = y \/ K v) G (fun v => if same_vertex v y then 1 else 0) reg able)
    as (D & ext & first).
  { intros a b. graph using (complete a b). }
  assert (into_K : forall w k, K k -> line G w k -> arrow D w k -> K w).
  { intros w k Kk edge step. destruct (first w k) as [[->|] order]; auto.
    destruct (same_vertex_spec y y), (same_vertex_spec k y); [congruence | lia | easy..]. }
  exists D. split; [easy|]. split.
  - intros w. pose proof (fun edge step => proj1 (first w y (or_introl eq_refl) edge step)). clear first.
    graph using (into_K y w).
  - intros w k. clear first. graph using (into_K w k).
Qed.

(** The order y. *)
Lemma extension_from G y : regular G -> extendable G ->
  exists D, consistent_extension G D /\ forall w, arrow D w y <-> arrow G w y.
Proof.
  intros reg able. destruct (extension_with_parents (fun _ => False) G y) as (D & ext & into_y & _);
    try easy.
  exists D. split; [easy|]. intros w. rewrite into_y. tauto.
Qed.

(** Each line can be directed either way. *)
Lemma extension_with_arrow G a b : regular G -> extendable G -> line G a b ->
  exists D, consistent_extension G D /\ arrow D a b.
Proof.
  intros reg able edge. destruct (extension_from G a reg able) as (D & ext & first). exists D.
  split; [easy | graph].
Qed.

(** ** Descendants in an extension *)

Lemma descendants_iff G D y t : regular G -> consistent_extension G D ->
  (ancestor D y t <-> reach (avoiding (line_parents G D y) (forward G)) y t).
Proof.
  intros reg ext. split.
  - induction 1 as [|w t up IH step]; [constructor|]. apply reach_last with w; [easy|].
    split; [clear IH; graph|].
    intros [_ back]. apply (acyclic_no_return (dag_acyclic (extension_dag ext)) back), (reach_last _ _ w);
      easy.
  - assert (closed : forall t, ancestor D y t -> forall w, line_parents G D t w ->
                       ancestor D y w \/ line_parents G D y w).
    { clear t. induction 1 as [|t' t up IH step]; [auto|]. intros w side.
      assert (w = t' \/ arrow D t' w \/ line_parents G D t' w) as [->|[|]] by (clear IH up; graph); auto.
      left. now apply reach_last with t'. }
    induction 1 as [|w t _ up [step out]]; [constructor|].
    assert (arrow D w t \/ line_parents G D w t) as [|side] by (clear closed up out; graph).
    + now apply reach_last with w.
    + now destruct (closed w up t side).
Qed.

Lemma non_descendant_iff G D y t : regular G -> consistent_extension G D ->
  (~ ancestor D y t <-> meets_every_path (line_parents G D y) (forward G) y t).
Proof.
  intros reg ext. rewrite meets_every_path_iff, (descendants_iff G D y t reg ext) by exact _.
  assert (~ line_parents G D y y) by graph. tauto.
Qed.

End Regular.
