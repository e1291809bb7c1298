(** InsertU and DeleteU: when they are valid, and that a perfect one changes no other edge. *)

From Cpdagkit Require Export Operators.Results.

Section Lines.
Context {V : Vertices} {C : graph}.

Lemma same_parents_not_ancestor {D x y} : dag D -> x <> y -> rv1 D x y -> ~ ancestor D x y.
Proof.
  intros dagD different same up. destruct up as [|w y below last]; [easy | apply same in last].
  exact (acyclic_no_return (dag_acyclic dagD) last below).
Qed.

Lemma clique_sub G (A B : vertex_set) : line_clique G B -> (forall v, A v -> B v) -> clique G A.
Proof. intros lines sub a b ? ? ?. apply line_adjacent. auto. Qed.

Lemma common_neighbours_adjacent {x y} (cpdag : is_cpdag C) :
  apart C x y -> clique C (common_neighbours C x y).
Proof.
  intros gap. apply clique_sub with (common_neighbours C x y); [|easy].
  apply common_neighbours_clique; auto using cpdag_regular, cpdag_extendable.
Qed.

(** ** A member in which x and y have the same parents *)

Lemma twins_insertion {M x y} :
  apart C x y -> consistent_extension C M -> rv1 M x y -> valid_operator C (InsertU x y).
Proof.
  intros gap ext same. unfold rv1 in same. destruct (with_line_adds gap) as (differ & _ & new).
  assert (added : adds_arrow x y M (with_arrow M x y)) by (apply with_arrow_adds; clear - gap ext; graph).
  assert (ext' : consistent_extension (with_line C x y) (with_arrow M x y)).
  { apply (insert_extension ext differ (or_intror new) added); [|clear - same; graph].
    apply same_parents_not_ancestor; [apply ext | clear - gap; graph | intros w; symmetry; apply same]. }
  destruct (completion_exists (ex_intro _ _ ext')) as [E done]. exists E. split; [easy | split; [easy|]].
  apply (covered_line (completion_is_cpdag done) (completion_member done ext')). clear - same added. graph.
Qed.

Lemma insert_u_parents {x y E} (cpdag : is_cpdag C) : result_of C (InsertU x y) E -> rv1 C x y.
Proof.
  intros (gap & done & after). destruct (with_line_adds gap) as (differ & _ & new).
  now apply (new_edge_is_line cpdag differ gap (or_intror new) done).
Qed.

Lemma twins_conditions {M x y} (cpdag : is_cpdag C) : apart C x y -> consistent_extension C M -> rv1 M x y ->
  rv1 C x y /\ rv3 C x y /\ forall w, arrow M w x <-> arrow C w x \/ common_neighbours C x y w.
Proof.
  intros gap ext twins. destruct (twins_insertion gap ext twins) as [E same%(insert_u_parents cpdag)].
  assert (into_x : forall w, arrow M w x <-> arrow C w x \/ common_neighbours C x y w).
  { intros w. generalize (same w) (twins w). clear - gap ext. graph. }
  split; [easy | split; [|easy]].
  pose proof (same_parents_not_ancestor (extension_dag ext) (proj1 gap) twins) as blocked.
  apply (non_descendant_iff C M x y (cpdag_regular cpdag) ext) in blocked. revert blocked.
  apply meets_every_path_mono; [|now right]. intros w. generalize (into_x w). clear. graph.
Qed.

(** Such a member can copy the part above y from any member that gives y the right parents. *)
Lemma twins_from {M2 x y} (cpdag : is_cpdag C) :
  apart C x y -> rv1 C x y -> rv3 C x y -> consistent_extension C M2 ->
  (forall w, arrow M2 w y <-> arrow C w y \/ common_neighbours C x y w) ->
  exists M, consistent_extension C M /\ rv1 M x y /\ same_set (parents M y) (parents M2 y) /\
    forall z, covered M2 z y -> same_set (parents M z) (parents M2 z).
Proof.
  intros gap same separated ext2 into_y.
  pose proof (cpdag_regular cpdag) as reg. pose proof (cpdag_extendable cpdag) as can.
  destruct (extension_with_parents (common_neighbours C x y) C x reg can) as (M1 & ext1 & into_x & _);
    [now intros k [] | now apply common_neighbours_adjacent|].
  assert (alike : forall w, arrow M2 w y <-> arrow M1 w x).
  { intros w. rewrite into_x, into_y. generalize (same w). unfold parents. tauto. }
  destruct (splice_above x ext1 ext2) as (M & ext & at_x & above).
  assert (at_y : same_set (parents M y) (parents M2 y)).
  { apply above; [|apply alike]. apply (non_descendant_iff C M1 x y reg ext1).
    apply (meets_lines_iff _ C x y reg same). revert separated. apply meets_every_path_mono; [|easy].
    intros w common. split; [apply common | apply into_x; auto]. }
  exists M. split; [easy | split; [|split; [easy|]]].
  - intros w. now rewrite (at_x w), (at_y w), <- (alike w : parents _ _ _ <-> parents _ _ _).
  - intros z cover. apply above; [apply acyclic_no_return; [apply dag_acyclic, ext1|] | intros w ?];
      apply alike, cover; auto.
Qed.

Lemma twins_exist {x y} (cpdag : is_cpdag C) : apart C x y -> rv1 C x y -> rv3 C x y ->
  exists M, consistent_extension C M /\ rv1 M x y.
Proof.
  intros gap same separated. pose proof (cpdag_regular cpdag) as reg.
  pose proof (cpdag_extendable cpdag) as can.
  destruct (extension_with_parents (common_neighbours C x y) C y reg can) as (M2 & ext2 & into_y & _);
    [now intros k [] | now apply common_neighbours_adjacent|].
  destruct (twins_from cpdag gap same separated ext2 into_y) as (M & ? & ? & _). now exists M.
Qed.

(** ** Validity *)

Lemma insert_u_regular {x y E} (cpdag : is_cpdag C) :
  result_of C (InsertU x y) E -> regular (with_line C x y).
Proof.
  intros result. apply with_line_regular; [now apply cpdag_regular | apply result|].
  exact (insert_u_parents cpdag result).
Qed.

Theorem insert_u_validity {x y} (cpdag : is_cpdag C) :
  apart C x y -> (valid_operator C (InsertU x y) <-> rv1 C x y /\ rv3 C x y).
Proof.
  intros gap. split.
  - intros [E result]. pose proof (with_line_adds gap) as added.
    destruct (delete_line_extension (insert_u_regular cpdag result)
      (completion_extendable (proj1 (proj2 result))) added)
      as (M & ext & twins); [|now destruct (twins_conditions cpdag gap ext twins) as (? & ? & _)].
    intros a b.
    generalize (common_neighbours_adjacent cpdag gap a b) (proj1 (insert_u_regular cpdag result)).
    clear - added. graph.
  - intros [same separated]. destruct (twins_exist cpdag gap same separated) as (M & ext & twins).
    exact (twins_insertion gap ext twins).
Qed.

Theorem delete_u_validity {x y} (cpdag : is_cpdag C) :
  line C x y -> (valid_operator C (DeleteU x y) <-> clique C (common_neighbours C x y)).
Proof.
  intros xy. pose proof (cpdag_regular cpdag) as reg. pose proof (cpdag_extendable cpdag) as can.
  rewrite (deletion_valid C _ x y); auto. pose proof (without_line_adds (proj1 reg) xy) as removed.
  split.
  - intros can' a b. pose proof (without_line_regular C x y reg xy) as reg'.
    generalize (common_neighbours_clique _ x y reg' can' (proj1 (proj2 removed)) a b).
    generalize (proj1 reg). clear - removed. graph.
  - intros cliq. destruct (delete_line_extension reg can removed cliq) as (D & ext & _). now exists D.
Qed.

(** ** The supplement's Lemma 15: the modified graph of a perfect InsertU or DeleteU is its result *)

Lemma delete_u_result {x y E} (cpdag : is_cpdag C) :
  result_of C (DeleteU x y) E -> same_graph (without_edge C x y) E.
Proof.
  intros (xy & done & _). simpl in xy, done. pose proof (cpdag_regular cpdag) as reg.
  apply (fun own => completion_unique own done), completion_refl, recognition.
  split; [now apply without_line_regular | split; [exact (completion_extendable done)|]].
  pose proof (without_line_adds (proj1 reg) xy) as removed. set (P := without_edge C x y) in *. clearbody P.
  destruct (adds_line_arrows removed) as [back forth]. intros v u vu%back%(cpdag_protected cpdag).
  clear - removed forth vu. destruct vu as [w|w|w|w1 w2]; graph.
Qed.

Lemma insert_u_result {x y E} (cpdag : is_cpdag C) :
  result_of C (InsertU x y) E -> iu3 C x y E -> same_graph (with_line C x y) E.
Proof.
  intros result kept. pose proof (insert_u_regular cpdag result) as regP.
  pose proof (insert_u_parents cpdag result) as same.
  destruct result as (gap & done & _). pose proof (with_line_adds gap) as added. simpl in done.
  set (P := with_line C x y) in *. clearbody P. pose proof (no_gained_edge regP done) as none_gained.
  apply same_graph_iff. split; [apply (completion_equivalent done) | split; [|easy]].
  intros v u. revert u v. refine (parent_induction P _ (proj1 (proj2 regP)) _). intros u above v vu.
  decide (strongly_protected P v u) as [protected|bare]; [apply (protected_arrow_stays done); eauto|].
  specialize (kept u). specialize (same v). clear above.
  pose proof (completion_is_cpdag done) as cpdagE. destruct (completion_equivalent done) as [skeleton _].
  destruct (adds_line_arrows added) as [forth back].
  pose proof (cpdag_protected cpdag (back v u vu)) as protected.
  apply back in vu as old.
  assert (common_child C x y u /\ (v = x \/ v = y \/ line C v x)) as [[xu yu]%kept place].
  { clear - protected added bare same old forth. destruct protected as [w|w|w|w1 w2]; graph. }
  assert (near : v = x \/ v = y \/ line P v x) by (clear - place added; graph).
  clear - near xu yu vu cpdagE skeleton none_gained. graph.
Qed.

End Lines.
