(** A line that the completion directs is gained. With no flag and no such line, only undirecting is left. *)

From Cpdagkit Require Export Operators.Transfer.

Section Gained.
Context {V : Vertices}.
Implicit Types (G E : graph).

(** `gained-edge`: no line is gained in a set that no line leaves, and whose lines share their parents. *)
Lemma no_gain_inside (T : vertex_set) {G E} : completion_of G E ->
  (forall a b, T a -> line G a b -> T b /\ forall w, arrow G w a -> arrow G w b) ->
  forall u v, T u -> line G v u -> ~ arrow E v u.
Proof.
  intros done shared. destruct (completion_extendable done) as [D ext].
  pose proof (completion_is_cpdag done) as cpdag.
  refine (parent_induction E _ (proj1 (proj2 (cpdag_regular cpdag))) _). intros u above v Tu vu gained.
  destruct (shared u v Tu (line_sym vu)) as [Tv from_u], (shared v u Tv vu) as [_ from_v].
  destruct (cpdag_protected cpdag gained) as [w wv gap|w wu gap|w vw wu|w1 w2 ? ? ? ? ?]; clear cpdag.
  - generalize (above v gained w Tv) (from_v w). clear - done ext wv gap. graph.
  - clear - done gained vu wu gap. graph.
  - assert (~ line G v w) by (intros edge; exact (above w wu v (proj1 (shared v w Tv edge)) edge vw)).
    assert (G_vw : arrow G v w) by (clear - H done ext vw; graph).
    assert (~ line G u w) by (intros edge; destruct (shared u w Tu edge) as [Tw _];
      exact (arrow_not_line (proj2 (shared w u Tw (line_sym edge)) v G_vw) vu)).
    generalize (from_u w). clear - H0 done ext wu G_vw. graph.
  - generalize (from_u w1) (from_u w2). clear above shared from_u from_v ext. graph.
Qed.

(** G has no flag, and differs from its completion E only by arrows that E lacks. *)
Definition only_loses G E := completion_of G E /\ ~ has_flag G /\ keeps_arrows E G.

(** `kept-protection` *)
Lemma kept_protection {G E v u} : only_loses G E -> arrow E v u -> strongly_protected G v u.
Proof.
  intros (done & no_flag & kept) vu. pose proof (completion_equivalent done) as same.
  destruct (cpdag_protected (completion_is_cpdag done) vu); clear done; graph.
Qed.

Lemma regular_only_loses {G E} : regular G -> completion_of G E -> only_loses G E.
Proof.
  intros reg done. split; [easy | split; [|now apply no_gained_edge]].
  intros (w & a & b & flag). clear done. graph.
Qed.

(** `rules-closure`: when no rule applies, nothing is left to gain. *)
Lemma closed_only_loses {G E} : completion_of G E -> meek_closed G -> only_loses G E.
Proof.
  intros done closed. split; [easy | split; [intros (w & a & b & flag); clear done; graph|]].
  destruct (completion_extendable done) as [D ext]. pose proof (completion_is_cpdag done) as cpdag.
  destruct (cpdag_regular cpdag) as (_ & [rank rises] & _). refine (edge_induction rank _ _).
  intros v u heads tails vu.
  assert (arrow G v u \/ line G v u) as [|edge] by (clear - done ext vu; graph); [easy|].
  pose proof (completion_equivalent done) as same. exfalso.
  destruct (cpdag_protected cpdag vu) as [w wv gap|w wu gap|w vw wu|w1 w2 ? ? ? ? ?].
  - generalize (heads w v (rises v u vu) wv). clear - closed same edge gap. graph.
  - clear - same edge vu wu gap. graph.
  - generalize (heads v w (rises w u wu) vw) (tails w (rises v w vw) wu). clear - closed edge. graph.
  - clear heads tails rises cpdag ext done. graph.
Qed.

(** An unprotected arrow is in no v-structure, so undirecting it keeps every extension. *)
Lemma undirect_extension {G D v u} : consistent_extension G D -> arrow G v u -> ~ strongly_protected G v u ->
  consistent_extension (with_line G v u) D.
Proof.
  intros ext vu bare. destruct (with_line_spec G v u) as [differ edge]; [clear - vu; graph|].
  set (H := with_line G v u) in *. clearbody H. apply extension_test; [apply ext|..].
  - apply (same_skeleton_changed (proj1 (proj2 ext)) differ (fun _ _ _ => eq_refl)). graph.
  - intros a b. graph.
  - intros a c b. graph.
Qed.

(** `undirecting` *)
Lemma undirect_only_loses {heads G H E} : only_loses G E -> undirect_step heads G H -> only_loses H E.
Proof.
  intros nearly [v u _ vu bare]. pose proof (fun kept => bare (kept_protection nearly kept)) as lost.
  destruct nearly as (done & no_flag & kept), (completion_extendable done) as [D ext].
  destruct (with_line_spec G v u) as [differ edge]; [clear - vu; graph|]. split.
  - exact (completion_intro D (completion_is_cpdag done) (undirect_extension ext vu bare)
      (completion_member done ext)).
  - set (G' := with_line G v u) in *. clearbody G'. clear done ext.
    split; [intros (w & a & b & flag); clear kept lost | intros a b]; graph.
Qed.

Lemma all_protected_complete {G E} : only_loses G E ->
  (forall v u, arrow G v u -> strongly_protected G v u) -> same_graph G E.
Proof.
  intros (done & _ & kept) protected. apply same_graph_iff.
  split; [apply (completion_equivalent done) | split; [|easy]].
  intros v u. apply (protected_arrows_stay (fun _ => True) done); now auto.
Qed.

End Gained.
