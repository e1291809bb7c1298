(** Insert and Delete of greedy equivalence search, and why no result depends on the member. *)

From Cpdagkit Require Export Operators.OneEdge.

#[export] Hint Unfold na : graph.

Section Greedy.
Context {V : Vertices}.
Implicit Types (C D P : graph) (K : vertex_set).

(** ** The line parents of one vertex *)

Lemma member_with_line_parents K `{Decidable_set K} C y :
  is_cpdag C -> (forall k, K k -> line C k y) -> clique C K ->
  exists D, consistent_extension C D /\ same_set (line_parents C D y) K.
Proof.
  intros cpdag near complete.
  destruct (extension_with_parents K C y (cpdag_regular cpdag) (cpdag_extendable cpdag) near complete)
    as (D & ext & into_y & _).
  exists D. split; [easy|]. intros v. generalize (into_y v) (near v) (@arrow_not_line _ C v y).
  unfold line_parents. tauto.
Qed.

Lemma clique_of_line_parents K C D y :
  is_cpdag C -> consistent_extension C D -> (forall k, K k -> line_parents C D y k) -> clique C K.
Proof.
  intros reg%cpdag_regular ext sub a b ?%sub ?%sub ?. now apply line_adjacent, (line_parents_clique C D y).
Qed.

(** ** Insert *)

Theorem insert_by_conditions C x y T : let o := Insert x y T in is_cpdag C -> ges_applies C o ->
  (ges_valid C o <-> ges_clique C o /\ ges_paths C o).
Proof.
  intros o cpdag can. pose proof can as [gap inside]. pose proof (cpdag_regular cpdag) as reg.
  assert (adds : forall D, consistent_extension C D -> adds_arrow x y D (with_arrow D x y)).
  { intros D (_ & skeleton & _). now apply with_arrow_adds, (skeleton_apart x y skeleton). }
  split.
  - intros (_ & D & ext & same & changed & _). split.
    + apply (clique_of_line_parents _ C D y cpdag ext), same.
    + apply meets_every_path_mono with (line_parents C D y) (forward C); [apply same | easy|].
      specialize (adds D ext). apply (non_descendant_iff C D y x reg ext).
      intros up%(ancestor_sub _ _ _ _ (adds_arrow_arrows adds)).
      revert up. apply acyclic_no_return; [apply dag_acyclic, changed | apply adds].
  - intros [complete blocked].
    destruct (member_with_line_parents (fun v => na C x y v \/ In v T) C y cpdag) as (D & ext & same);
      [now intros k [[]|[]%inside] | easy|].
    split; [easy|]. exists D. split; [easy|]. split; [exact same|]. split; [|easy].
    apply (insert_dag (extension_dag ext) (adds D ext)), (non_descendant_iff C D y x reg ext).
    revert blocked. apply meets_every_path_mono; [apply same | easy].
Qed.

(** ** Delete *)

Lemma without_arrow_dag {D x y} : dag D -> arrow D x y -> dag (without_edge D x y).
Proof.
  intros dagD removed%without_arrow_adds. apply dag_iff. split; [|intros a b; graph].
  exact (acyclic_sub _ D (adds_arrow_arrows removed) (dag_acyclic dagD)).
Qed.

Theorem delete_by_conditions C x y H : let o := Delete x y H in is_cpdag C -> ges_applies C o ->
  (ges_valid C o <-> ges_clique C o).
Proof.
  intros o cpdag can. pose proof can as [xy inside]. split.
  - intros (_ & D & ext & [_ children] & _).
    apply (clique_of_line_parents _ C D y cpdag ext). intros k [near out]. split; [apply near|].
    by_contradiction child. now apply out, children.
  - intros complete.
    destruct (member_with_line_parents (fun v => na C x y v /\ ~ In v H \/ v = x /\ line C x y) C y cpdag)
      as (D & ext & same).
    { now intros k [[[] _]|[-> ?]]. }
    { intros a b [Ka|[-> _]] [Kb|[-> _]];
        [now apply complete | intros _; apply Ka | intros _; apply adjacent_sym, Kb | easy]. }
    assert (step : arrow D x y).
    { destruct xy as [xy|xy]; [exact (extension_arrow ext xy) | apply same; auto]. }
    pose proof (without_arrow_dag (extension_dag ext) step).
    split; [easy|]. exists D. split; [easy|]. split; [split|]; try easy.
    assert (not_x : forall v, na C x y v -> v <> x) by (clear - cpdag; graph).
    intros v. generalize (same v) (inside v) (not_x v) (either_way (In v H)).
    unfold line_parents, na, parents. clear. tauto.
Qed.

(** ** The result *)

Lemma equivalent_by_tails P P' : same_skeleton P P' ->
  (forall a z b, v_structure P a z b -> arrow P' a z) ->
  (forall a z b, v_structure P' a z b -> arrow P a z) -> equivalent P P'.
Proof.
  intros skeleton there back. split; [easy|]. intros a z b.
  generalize (there a z b) (there b z a) (back a z b) (back b z a) (skeleton_apart a b skeleton)
    (@apart_sym _ P a b) (@apart_sym _ P' a b).
  unfold v_structure. clear. tauto.
Qed.

(** Once x → y is put in, the v-structures depend only on the class and on the parents of y. *)
Lemma with_arrow_tails {x y D D'} : x <> y -> same_v_structures D D' ->
  (forall w, arrow D w y -> arrow D' w y) ->
  forall a z b, v_structure (with_arrow D x y) a z b -> arrow (with_arrow D' x y) a z.
Proof.
  intros different same into_y a z b (az & bz & gap).
  destruct (with_arrow_spec D x y different) as [differ new].
  destruct (with_arrow_spec D' x y different) as [differ' new'].
  set (P := with_arrow D x y) in *. set (P' := with_arrow D' x y) in *.
  assert (old : forall v, arrow P v z -> arrow D v z \/ v = x /\ z = y) by (clear - differ new; graph).
  destruct (old a az) as [az'|[-> ->]]; [|easy].
  enough (arrow D' a z) as [|[[-> ->]|[-> ->]]]%(Rules.same_arrow differ');
    [easy | easy | destruct (arrow_asym new az)|].
  destruct (old b bz) as [bz'|[_ ->]]; [|auto].
  assert (gap' : apart D a b) by (clear - differ new gap; graph).
  apply (Rules.same_collider same az' bz' gap').
Qed.

(** Once x → y is taken out, they depend only on the class and on the common children of x and y. *)
Lemma without_arrow_tails {x y D D'} : arrow D x y -> same_v_structures D D' ->
  (forall u, common_child D x y u -> common_child D' x y u) ->
  forall a z b, v_structure (without_edge D x y) a z b -> arrow (without_edge D' x y) a z.
Proof.
  intros removed%without_arrow_adds same children a z b (az & bz & gap).
  pose proof (adds_arrow_arrows removed) as old. destruct removed as (differ & gone & _).
  enough (arrow D' a z) as [|[[-> ->]|[-> ->]]]%(Rules.same_arrow (set_edge_differs D' x y false false));
    [easy | destruct (arrow_not_apart az gone) | destruct (arrow_not_apart az (apart_sym gone))|].
  apply old in az, bz. destruct (Rules.same_gap differ gap) as [gap'|[[-> ->]|[-> ->]]].
  - apply (Rules.same_collider same az bz gap').
  - now apply children.
  - now apply children.
Qed.

Lemma parents_by_line_parents {C D D' y} : consistent_extension C D -> consistent_extension C D' ->
  (forall w, line_parents C D y w -> line_parents C D' y w) -> forall w, arrow D w y -> arrow D' w y.
Proof. intros ext ext' sub w. generalize (sub w). clear sub. graph. Qed.

Lemma changed_tails {C o D D'} : ges_applies C o -> ges_member C o D -> ges_member C o D' ->
  forall a z b, v_structure (changed_graph D o) a z b -> arrow (changed_graph D' o) a z.
Proof.
  intros can (ext & fits & _) (ext' & fits' & _). destruct (extensions_equivalent ext ext') as [_ same].
  destruct o as [x y T|x y H|x y K].
  - apply (with_arrow_tails (proj1 (proj1 can)) same), (parents_by_line_parents ext ext').
    now intros w ?%fits%fits'.
  - destruct fits as [xy children], fits' as [xy' children']. apply (without_arrow_tails xy same).
    intros u [xu yu].
    assert (yu' : arrow D' y u).
    { assert (arrow C y u \/ na C x y u) as [|near] by (clear - ext xu yu; graph);
        [now apply (extension_arrow ext')|].
      assert (In u H) as [[edge _] out]%children'; [|clear - ext' edge out; graph].
      apply children. split; [easy | exact (arrow_asym yu)]. }
    assert (adjacent C x u) as near by now apply ext, arrow_adjacent.
    clear - ext' near xy' yu'. graph.
  - destruct fits as [yx into_y], fits' as [_ into_y'].
    apply with_arrow_tails; [clear - yx; graph | easy | apply (parents_by_line_parents ext ext')].
    now intros w ?%into_y%into_y'.
Qed.

Lemma set_edge_skeleton {D D'} x y p q :
  same_skeleton D D' -> same_skeleton (set_edge D x y p q) (set_edge D' x y p q).
Proof.
  intros skeleton.
  apply (same_skeleton_changed skeleton (set_edge_differs D x y p q) (set_edge_differs D' x y p q)).
  unfold adjacent, set_edge. now destruct (same_vertex_spec x x), (same_vertex_spec y y).
Qed.

Lemma changed_equivalent {C o D D'} : ges_applies C o -> ges_member C o D -> ges_member C o D' ->
  equivalent (changed_graph D o) (changed_graph D' o).
Proof.
  intros can member member'. apply equivalent_by_tails.
  - destruct (extensions_equivalent (proj1 member) (proj1 member')) as [skeleton _].
    destruct o; now apply set_edge_skeleton.
  - exact (changed_tails can member member').
  - exact (changed_tails can member' member).
Qed.

Theorem one_result C o : ges_valid C o ->
  (exists E, ges_result_of C o E) /\
  forall E E', ges_result_of C o E -> ges_result_of C o E' -> same_graph E E'.
Proof.
  intros (can & D & member). split.
  - destruct (cpdag_exists (changed_graph D o)) as [E of]; [apply member|].
    exists E. split; [easy | now exists D].
  - intros E E' (_ & M & one & of) (_ & M' & other & of').
    exact (cpdag_unique (cpdag_of_equivalent (changed_equivalent can one other) of) of').
Qed.

End Greedy.
