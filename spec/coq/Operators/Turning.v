(** Turn, the third operator of greedy equivalence search. *)

From Cpdagkit Require Export Operators.Greedy.

Section Turning.
Context {V : Vertices}.
Implicit Types (C D M : graph).

(** ** Reversing one arrow of a DAG *)

Lemma reversed_dag_iff {D x y} : dag D -> arrow D y x ->
  (dag (with_arrow D x y) <-> forall w, arrow D w x -> w <> y -> ~ ancestor D y w).
Proof.
  intros dagD yx. destruct (with_arrow_spec D x y) as [differ new]; [clear dagD; graph|].
  set (P := with_arrow D x y) in *.
  assert (kept : forall a b, arrow D a b -> arrow P a b \/ a = y /\ b = x) by (clear dagD; graph).
  split.
  - intros dagP w wx other up.
    assert (ancestor D x w \/ ancestor P y w) as [back|up'].
    { clear wx other.
      induction up as [|u w _ [|] step]; [right; constructor | left; now apply reach_last with u|].
      destruct (kept u w step) as [|[_ ->]]; [right; now apply reach_last with u | left; constructor]. }
    + exact (acyclic_no_return (dag_acyclic dagD) wx back).
    + destruct (kept w x wx) as [wx'|[]]; [|easy].
      exact (acyclic_no_return (dag_acyclic dagP) new (reach_last _ _ _ _ up' wx')).
  - intros no_detour. pose proof (without_arrow_adds yx) as removed.
    pose proof (without_arrow_dag dagD yx) as smaller. pose proof (adds_arrow_arrows removed) as old.
    destruct removed as (differ' & gap & _). apply (insert_dag (x := x) (y := y) smaller).
    + split; [|split; [now apply apart_sym | easy]].
      intros a b other. now rewrite (differ_only_at_swap differ' a b other), (differ a b other).
    + intros up. inversion up as [same|w ? before wx]; [exact (proj1 gap same)|].
      apply (no_detour w); [auto | intros ->; exact (arrow_not_apart wx gap)|].
      revert before. now apply ancestor_sub.
Qed.

Lemma reversed_equivalent_iff {D x y} : dag D -> arrow D y x -> dag (with_arrow D x y) ->
  (equivalent D (with_arrow D x y) <-> covered D y x).
Proof.
  intros dagD yx dagP.
  destruct (with_arrow_spec D x y) as [differ new]; [clear dagD dagP; graph|].
  set (P := with_arrow D x y) in *. split.
  - intros same w. graph.
  - intros cover. destruct (reverse_covered D y x dagD cover) as (M & [_ same] & new' & differ').
    apply (equivalent_trans same), same_graph_equivalent. intros a b.
    decide (same_pair a b x y) as [[[-> ->]|[-> ->]]|other]; [destruct new, new'; congruence..|].
    now rewrite <- (differ a b other), (differ_only_at_swap differ' a b other).
Qed.

(** ** Members with given parents at two vertices *)

Lemma member_from_two {C M M' x y} : consistent_extension C M -> consistent_extension C M' ->
  ~ ancestor M' x y -> (forall w, arrow M w y -> ~ ancestor M' x w) ->
  exists D, consistent_extension C D /\
    (forall w, arrow D w y <-> arrow M w y) /\ forall w, arrow D w x <-> arrow M' w x.
Proof.
  intros ext ext' before parents_before.
  destruct (splice (fun v => ~ ancestor M' x v) C M' M ext' (non_descendants_ancestral M' x) ext)
    as (D & member & inside & outside).
  exists D. split; [easy|]. split; intros w.
  - rewrite (inside w y before). specialize (parents_before w). tauto.
  - apply outside. intros []. constructor.
Qed.

Lemma level_ancestor {C D a b} :
  regular C -> consistent_extension C D -> ancestor D a b -> level C a <= level C b.
Proof.
  intros reg ext up. apply (level_forward reg). revert up. apply reach_mono. clear reg. graph.
Qed.

(** ** Turning an arrow *)

Lemma turn_arrow C x y K : is_cpdag C -> arrow C y x -> (forall v, In v K -> line C v y) ->
  clique C (fun v => In v K) ->
  ((exists D, ges_member C (Turn x y K) D) <->
   meets_every_path (fun v => In v K \/ line C v x) (forward (without_edge C y x)) y x).
Proof.
  intros cpdag yx near complete. pose proof (cpdag_regular cpdag) as reg.
  pose proof (without_arrow_adds yx) as removed. set (G := without_edge C y x) in *.
  rewrite meets_every_path_iff by exact _. set (A := fun v => In v K \/ line C v x). split.
  - intros (D & ext & [step into_y] & changed & _) start way.
    inversion way as [same|w ? before [wx _]]; [subst; exact (arrow_asym yx yx)|].
    assert (out : ~ A w) by (inversion before as [|? ? _ []]; now subst).
    assert (arrow C w x /\ w <> y) as [parent other].
    { assert (no_line : ~ line C w x) by (unfold A in out; tauto). clear - no_line removed wx. graph. }
    apply (proj1 (reversed_dag_iff (extension_dag ext) step) changed w (extension_arrow ext parent) other).
    apply (descendants_iff C D y w reg ext). revert before. apply reach_mono. intros a b [ab outside].
    split; [clear - ab removed; graph|]. intros []. apply outside. left. now apply into_y.
  - intros blocked.
    destruct (member_with_line_parents (fun v => In v K) C y cpdag near complete) as (M & extM & same).
    destruct (extension_from C x reg (cpdag_extendable cpdag)) as (M' & extM' & first).
    pose proof (level_arrow reg yx) as lower.
    destruct (member_from_two (x := x) (y := y) extM extM') as (D & ext & into_y & into_x).
    { intros ?%(level_ancestor reg extM'). lia. }
    { intros w ?%reach_one%(level_ancestor reg extM) ?%(level_ancestor reg extM'). lia. }
    assert (given : forall v, line C v y /\ arrow D v y <-> In v K).
    { intros v. rewrite into_y. apply same. }
    assert (changed : dag (with_arrow D x y)).
    { apply (reversed_dag_iff (extension_dag ext) (extension_arrow ext yx)). intros w wx%into_x%first other.
      intros way%(descendants_iff C D y w reg ext). apply blocked.
      { intros [loop%near|edge]; [exact (line_irrefl (proj1 reg) loop) | exact (arrow_not_line yx edge)]. }
      apply reach_last with w.
      - apply (level_arrow reg) in wx. clear other. induction way as [|u w _ IH [uw outside]]; [constructor|].
        pose proof (level_forward reg (reach_one _ _ _ uw)). apply reach_last with u; [apply IH; lia|]. split.
        + assert (ends : u <> x /\ w <> x) by (split; intros ->; lia). clear - ends uw removed. graph.
        + intros [[]%given|?%(level_line reg)]; [now apply outside | lia].
      - split; [clear - wx other removed; graph|].
        intros [edge%near%line_sym|loop];
          [exact (arrow_not_line yx edge) | exact (line_irrefl (proj1 reg) loop)]. }
    exists D. split; [easy|]. split; [exact (conj (extension_arrow ext yx) given)|]. split; [easy|].
    intros class%(equivalent_trans (extension_equivalent ext))%(member_intro cpdag changed).
    apply (arrow_asym (extension_arrow class yx)), with_arrow_spec. intros ->. lia.
Qed.

(** ** Turning a line *)

Lemma turn_line_member {C x y K D} : is_cpdag C -> line C x y -> consistent_extension C D -> arrow D y x ->
  (forall v, line C v y /\ arrow D v y <-> In v K) ->
  (ges_member C (Turn x y K) D <->
   (forall w, line C w x -> arrow D w x -> w = y \/ In w K) /\ exists v, In v K /\ ~ adjacent C v x).
Proof.
  intros cpdag xy ext yx into_y. pose proof (extension_dag ext) as dagD.
  assert (acyclic_if : dag (with_arrow D x y) <-> forall w, arrow D w x -> w = y \/ arrow D w y).
  { rewrite (reversed_dag_iff dagD yx). split.
    - intros no_detour w wx.
      assert (w <> y -> ~ arrow D y w) as no_step by (intros ? ?%reach_one; now apply (no_detour w)).
      clear - cpdag xy ext yx wx no_step. graph.
    - intros shared w [|wy]%shared; [easy|]. intros _. exact (acyclic_no_return (dag_acyclic dagD) wy). }
  assert (shared_if : (forall w, arrow D w x -> w = y \/ arrow D w y) <->
                      forall w, line C w x -> arrow D w x -> w = y \/ In w K).
  { split; intros all w; generalize (all w); rewrite <- (into_y w); clear - cpdag xy ext yx; graph. }
  rewrite <- shared_if. clear shared_if.
  assert (other_class : dag (with_arrow D x y) ->
            (~ equivalent D (with_arrow D x y) <-> exists v, In v K /\ ~ adjacent C v x)).
  { intros changed. rewrite (reversed_equivalent_iff dagD yx changed).
    pose proof (proj1 acyclic_if changed) as shared. split.
    - intros uncovered. by_contradiction none. apply uncovered. intros w.
      assert (near : line C w y /\ arrow D w y -> ~ ~ adjacent C w x) by (intros ?%into_y ?; eauto).
      generalize (shared w). clear - cpdag xy ext yx near. graph.
    - intros (v & [_ vy]%into_y & gap) cover. apply gap, ext, arrow_adjacent, cover. auto. }
  unfold ges_member. simpl. unfold neighbours, parents. tauto.
Qed.

Lemma turn_line C x y K : is_cpdag C -> line C x y -> (forall v, In v K -> line C v y) ->
  clique C (fun v => In v K) ->
  ((exists D, ges_member C (Turn x y K) D) <->
   (forall k, In k K -> ~ na C x y k ->
    meets_every_path (fun v => v = y \/ In v K /\ na C x y v) (line C) x k) /\
   exists k, In k K /\ ~ na C x y k).
Proof.
  intros cpdag xy near complete. pose proof (cpdag_regular cpdag) as reg.
  set (B := fun v => v = y \/ In v K /\ na C x y v). assert (dB : Decidable_set B) by (unfold B; exact _).
  assert (meets : forall D k, consistent_extension C D -> line C k y ->
            (~ ancestor D x k <-> meets_every_path (line_parents C D x) (line C) x k)).
  { intros D k ext ky. rewrite (non_descendant_iff C D x k reg ext). symmetry.
    apply meets_lines_iff; [exact _ | easy | clear - reg xy ky; graph]. }
  split.
  - intros [D member]. pose proof member as (ext & [yx into_y] & _).
    apply (turn_line_member cpdag xy ext yx into_y) in member as (into_x & v & Kv & gap).
    split; [|exists v; split; [easy | now intros []]].
    intros k [edge ky]%into_y _. apply meets_every_path_mono with (line_parents C D x) (line C); [|easy|].
    + intros w [wx parent]. destruct (into_x w wx parent); unfold B, na; auto 6 using line_adjacent.
    + apply (meets D k ext edge). intros up.
      exact (acyclic_no_return (dag_acyclic (extension_dag ext)) yx (reach_last _ _ _ _ up ky)).
  - intros (separated & v & Kv & gap).
    destruct (member_with_line_parents (fun v => In v K) C y cpdag near complete) as (M & extM & same).
    destruct (member_with_line_parents B C x cpdag) as (M' & extM' & same').
    { intros k [->|[_ edges]]; [now apply line_sym | clear - reg xy edges; graph]. }
    { intros a b [->|[Ka [ay _]]] [->|[Kb [edge _]]];
        [easy | auto using adjacent_sym, line_adjacent | auto using line_adjacent | now apply complete]. }
    assert (yx : arrow M' y x) by (apply same'; now left).
    pose proof (dag_acyclic (extension_dag extM')) as no_cycle.
    destruct (member_from_two (x := x) (y := y) extM extM') as (D & ext & into_y & into_x).
    { exact (acyclic_no_return no_cycle yx). }
    { intros k ky. assert (arrow C k y \/ line C k y) as [parent|edge] by (clear - extM ky; graph).
      { intros up.
        exact (acyclic_no_return no_cycle yx (reach_last _ _ _ _ up (extension_arrow extM' parent))). }
      assert (Kk : In k K) by now apply same. decide (na C x y k) as [shared|other].
      - apply (acyclic_no_return no_cycle), same'. now right.
      - apply (meets M' k extM' edge). generalize (separated k Kk other).
        apply meets_every_path_mono; [apply same' | easy]. }
    exists D. apply (turn_line_member cpdag xy ext); [now apply into_x | | split].
    + intros k. rewrite into_y. apply same.
    + intros w edge parent%into_x. destruct (proj1 (same' w) (conj edge parent)) as [|[]]; auto.
    + exists v. split; [easy|]. intro. apply gap. split; auto.
Qed.

Theorem turn_by_conditions C x y K : let o := Turn x y K in is_cpdag C -> ges_applies C o ->
  (ges_valid C o <-> ges_clique C o /\ ges_paths C o /\ ges_changes C o).
Proof.
  intros o cpdag can. pose proof can as [yx inside]. pose proof (fun v Kv => proj1 (inside v Kv)) as near.
  assert (needed : (exists D, ges_member C o D) -> ges_clique C o).
  { intros (D & ext & [_ into_y] & _). apply (clique_of_line_parents _ C D y cpdag ext), into_y. }
  assert (one_kind : arrow C y x -> ~ line C x y) by (clear; graph).
  assert (edge : arrow C y x \/ line C x y) by (destruct yx; auto using line_sym).
  pose proof (fun yx => turn_arrow C x y K cpdag yx near) as for_arrow.
  pose proof (fun xy => turn_line C x y K cpdag xy near) as for_line.
  unfold ges_valid. subst o. cbn [ges_clique ges_paths ges_changes] in *. unfold neighbours.
  clear inside near yx. destruct edge as [edge|edge]; [clear for_line | clear for_arrow]; tauto.
Qed.

End Turning.
