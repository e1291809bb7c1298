(** A graph is extendable exactly when every set of vertices has one that is removable in it. *)

From Cpdagkit Require Export Graphs.Extensions.

Section Elimination.
Context {V : Vertices}.
Implicit Types (G D : graph) (A B : vertex_set).

(** Setting one vertex aside at a time orders a set. Each vertex is [fine] with those left at its turn. *)
Lemma elimination_order (fine : vertex -> vertex -> vertex -> Prop) A `{dA : Decidable_set A} :
  (forall B x, Decidable_set B -> (forall v, B v -> A v) -> B x ->
     exists s, B s /\ forall u w, B u -> B w -> fine s u w) ->
  exists place : vertex -> nat,
    forall s u w, A s -> A u -> A w -> place u <= place s -> place w <= place s -> fine s u w.
Proof.
  pattern A. revert A dA. apply subset_induction. intros A dA IH choice.
  decide (exists x, A x) as [[x Ax]|none]; [|exists (fun _ => 0); intros; destruct none; eauto].
  destruct (choice A x) as (s & As & last); auto.
  destruct (IH (fun v => A v /\ v <> s) s _) as [place ordered]; try tauto.
  { intros B y dB sub. apply (choice B y dB), sub. }
  destruct (bounded place) as [n bound]. exists (fun v => if same_vertex v s then n else place v).
  intros t u w At Au Aw. specialize (bound t). destruct (same_vertex_spec t s) as [->|]; [auto|].
  destruct (same_vertex_spec u s), (same_vertex_spec w s); auto; lia.
Qed.

(** Neither u nor w stops s from being removable. *)
Definition may_follow G s u w := ~ arrow G s u /\ (line G u s -> adjacent G w s -> ~ apart G u w).
Definition removable_in A G s := A s /\ forall u w, A u -> A w -> may_follow G s u w.

Lemma extension_has_removable A `{Decidable_set A} G D x :
  extension_on A G D -> A x -> exists s, removable_in A G s.
Proof.
  intros (dagD & [S W] & keeps) Ax. destruct (sink_exists D A x (dag_acyclic dagD) Ax) as (s & As & sink).
  exists s. split; [easy|]. intros u w Au Aw. clear x Ax. unfold may_follow.
  graph using (keeps s u, S u s, S w s, S u w, W u s w).
Qed.

Lemma extendable_by_elimination G : loopless G ->
  (forall B x, Decidable_set B -> B x -> exists s, removable_in B G s) -> extendable G.
Proof.
  intros no_loop choice. destruct (elimination_order (may_follow G) (fun _ => True)) as [place ordered].
  { intros B x dB _. now apply choice. }
  pose proof (fun s u w => ordered s u w I I I) as follows. clear choice ordered.
  destruct (break_ties place) as (position & injective & refines).
  destruct (dag_from (fun a b => adjacent G a b /\ position a < position b) position) as (D & dagD & arrows);
    [easy|].
  assert (skeleton : same_skeleton G D).
  { intros a b. rewrite (dag_adjacent a b dagD), !arrows. clear - injective no_loop.
    graph using (injective a b). }
  assert (rises : forall a b, arrow D a b -> place a <= place b).
  { intros a b [_ ?]%arrows. specialize (refines b a). lia. }
  clear position injective refines arrows. unfold may_follow in follows.
  assert (keeps : keeps_arrows G D) by (intros a b; graph using (follows a b b, rises b a)).
  exists D. apply extension_test; try easy. intros x z y. graph using (follows z x y, rises x z, rises y z).
Qed.

End Elimination.

#[export] Hint Unfold may_follow : graph.
