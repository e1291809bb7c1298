(** MakeV and RemoveV: a perfect one flips a fork or a collider of some member. *)

From Cpdagkit Require Export Operators.Flip.

Section Colliders.
Context {V : Vertices} {C : graph} {x z y : vertex}.

Lemma fork_member (cpdag : is_cpdag C) :
  applies C (MakeV x z y) -> rv3 C x y -> exists F, consistent_extension C F /\ fork x z y F.
Proof.
  intros (xz & yz & gap) separated. pose proof (cpdag_regular cpdag) as reg.
  pose proof (cpdag_extendable cpdag) as can.
  pose proof (common_neighbours_clique C x y reg can gap) as lines.
  destruct (extension_with_covered (fun k => common_neighbours C x y k /\ k <> z) C z y reg can)
    as (M2 & ext2 & cover & into_z); [now apply line_sym|..].
  { intros k. generalize (lines k z). clear - xz yz. graph. }
  { now apply (clique_sub _ _ _ lines). }
  destruct (twins_from cpdag (M2 := M2) gap) as (F & ext & twins & at_y & at_z); try easy.
  - unfold rv1. clear - reg xz yz. graph.
  - intros w. generalize (cover w) (into_z w). clear - reg xz yz. graph.
  - exists F. split; [easy | split; [clear - ext gap; graph|]].
    split; intros w; generalize (twins w) (at_y w) (at_z z cover w) (cover w); unfold parents; clear; tauto.
Qed.

Lemma collider_member (cpdag : is_cpdag C) : v_structure C x z y -> rv1 C x y -> rv2 C x z y -> rv3 C x y ->
  exists M, consistent_extension C M /\ collider x z y M.
Proof.
  intros (xz & yz & gap) same exact separated.
  destruct (twins_exist cpdag gap same separated) as (M2 & ext2 & twins).
  destruct (twins_conditions cpdag gap ext2 twins) as (_ & _ & into_x).
  destruct (extension_from C z (cpdag_regular cpdag) (cpdag_extendable cpdag)) as (M1 & ext1 & into_z).
  assert (alike : forall w, arrow M1 w z <-> arrow M2 w x \/ w = x \/ w = y).
  { intros w. rewrite into_z, into_x, <- (exact w). clear - xz yz. graph. }
  destruct (splice_above z ext1 ext2) as (M & ext & at_z & above).
  assert (copied : forall k, k = x \/ k = y -> same_set (parents M k) (parents M2 k)).
  { intros k end_. apply above; [apply acyclic_no_return; [apply dag_acyclic, ext1 | apply alike; auto]|].
    intros w wk. apply alike. left. destruct end_; subst k; [|apply twins]; easy. }
  exists M. split; [easy | split; [clear - ext gap; graph|]].
  split; intros w; generalize (copied x (or_introl eq_refl) w) (copied y (or_intror eq_refl) w);
    generalize (twins w) (at_z w) (alike w); unfold parents; clear; tauto.
Qed.

(** If an undirected path from x avoids N(x,y), consider the first neighbour v of y on it. *)
Lemma make_v_separates {P D} (cpdag : is_cpdag C) :
  makes_v x z y C P -> consistent_extension P D -> ~ ancestor D y x -> rv3 C x y.
Proof.
  intros ((xz & yz & gap) & skeleton & arrows) ext no_path.
  pose proof (cpdag_regular cpdag) as reg. pose proof (cpdag_extendable cpdag) as can.
  set (rest v := v <> z). set (G := restrict rest C).
  assert (ext_rest : consistent_extension G (restrict rest D)).
  { apply (extension_same_graph (G := restrict rest P) (D := restrict rest D));
      [|easy | now apply restrict_extension].
    apply same_graph_iff. subst G. split; [|split]; intros a b;
      rewrite ?restrict_adjacent, ?restrict_arrow, ?(skeleton a b), ?arrows; unfold rest; tauto. }
  destruct (extension_with_covered (fun _ => False) C z x reg can (line_sym xz))
    as (M & member & cover & into_z);
    try easy.
  assert (no_path_M : ~ ancestor M y x).
  { assert (M_zy : arrow M z y) by (generalize (into_z y); clear - member yz; graph).
    intros up. inversion up as [|w ? below last]; [now apply (proj1 gap)|].
    apply (acyclic_no_return (dag_acyclic (extension_dag member)) (a := w) (b := y)); [|easy].
    generalize (cover w) (into_z w). clear - member reg yz last M_zy. graph. }
  set (away a b := line C a b /\ b <> z /\ ~ line C b y).
  assert (first_neighbour : forall v t, line C v y -> v <> z -> away v t -> reach away t x -> line C v x).
  { intros v t vy other step back. apply (reach_first _ _ _ _ step) in back. clear step.
    assert (D_vy : arrow D v y).
    { by_contradiction outwards.
      apply no_path, (ancestor_sub (restrict rest D)); [now intros a b ?%restrict_arrow|].
      apply (descendants_iff G _ y x (restrict_regular _ _ reg) ext_rest).
      assert (walk : forall e, reach away v e ->
        e <> z /\ reach (avoiding (line_parents G (restrict rest D) y) (forward G)) y e); [|now apply walk].
      induction 1 as [|a b _ [? IH] (? & ? & ?)]; (split; [easy|]).
      - apply reach_one. split; [right | now intros [_ ?%restrict_arrow]].
        apply restrict_line. unfold rest. clear - vy yz other reg. graph.
      - apply (reach_last _ _ _ _ IH).
        split; [right; now apply restrict_line | now intros [?%restrict_line _]]. }
    assert (M_vy : arrow M v y).
    { by_contradiction outwards. apply no_path_M, (descendants_iff C M y x reg member).
      apply reach_first with v; [split; [right; now apply line_sym | now intros []]|].
      revert back. apply reach_mono. intros a b (? & _ & ?). split; [now right | now intros []]. }
    assert (vz : line C v z) by (generalize (into_z y); clear - member reg vy yz M_vy other; graph).
    assert (ends : arrow P x z /\ arrow P y z) by (split; apply arrows; auto).
    assert (joined : ~ apart C v x) by (generalize (arrows v z); clear - ext skeleton ends D_vy vz; graph).
    clear - joined reg vz xz vy gap. graph. }
  apply meets_every_path_iff; [exact _|]. intros _ through.
  assert (walk : forall t, reach (avoiding (common_neighbours C x y) (line C)) x t ->
    t <> y /\ t <> z /\ ~ line C t y /\ reach away t x); [|now apply walk in through].
  induction 1 as [|t v _ (_ & tz & ty & back) [tv outside]].
  - split; [|split; [|split; [|constructor]]]; clear - gap xz reg; graph.
  - assert (step : away v t) by (split; [now apply line_sym | easy]).
    assert (vz : v <> z) by (intros ->; apply outside; split; now apply line_sym).
    split; [now intros -> | split; [easy | split; [|exact (reach_first _ _ _ _ step back)]]].
    intros vy. apply outside. split; eauto.
Qed.

End Colliders.

(** The lemmas above are used with x and y in both orders. *)
Section Flips.
Context {V : Vertices} {C : graph} {x z y : vertex}.

Lemma rv3_sym {G : graph} {a b} : rv3 G b a -> rv3 G a b.
Proof.
  unfold rv3. rewrite !meets_every_path_iff by exact _. intros blocked outside through.
  assert (back : forall t, reach (avoiding (common_neighbours G a b) (line G)) a t ->
    ~ common_neighbours G b a t /\ reach (avoiding (common_neighbours G b a) (line G)) t a).
  { unfold common_neighbours in *.
    induction 1 as [|t v _ [? IH] [tv%line_sym ?]]; (split; [tauto|]); [constructor|].
    now apply reach_first with t. }
  destruct (back b through). now apply blocked.
Qed.

Lemma make_v_flips (cpdag : is_cpdag C) : applies C (MakeV x z y) -> rv3 C x y -> exists E, flips x z y C E.
Proof.
  intros before separated. destruct (fork_member cpdag before separated) as (F & member & form).
  destruct (fork_flips F (extension_dag member) form) as [M flipped].
  destruct (flip_dags _ _ flipped) as [_ dagM].
  destruct (cpdag_exists M dagM) as [E of_M]. exists E, F, M.
  assert (is_cpdag E) by now exists M. auto 6 using cpdag_extension.
Qed.

Lemma remove_v_flips (cpdag : is_cpdag C) :
  v_structure C x z y -> rv1 C x y -> rv2 C x z y -> rv3 C x y -> exists E, flips x z y E C.
Proof.
  intros before same exact separated.
  destruct (collider_member cpdag before same exact separated) as (M & member & form).
  destruct (collider_flips M (extension_dag member) form) as [F flipped].
  destruct (flip_dags _ _ flipped) as [dagF _].
  destruct (cpdag_exists F dagF) as [E of_F]. exists E, F, M.
  assert (is_cpdag E) by now exists F. auto 6 using cpdag_extension.
Qed.

Theorem make_v_validity (cpdag : is_cpdag C) :
  applies C (MakeV x z y) -> (valid_operator C (MakeV x z y) <-> rv3 C x y).
Proof.
  intros before. split.
  - intros (E & _ & [D ext]%completion_extendable & _). pose proof (make_v_makes before) as made.
    decide (ancestor D y x) as [up|no_path]; [|exact (make_v_separates cpdag made ext no_path)].
    destruct made as ((xz & yz & gap) & skeleton & arrows).
    apply rv3_sym. refine (make_v_separates (z := z) cpdag _ ext _).
    + split; [auto using apart_sym | split; [easy|]]. intros a b. rewrite arrows. tauto.
    + intros down. inversion up as [|w ? below last]; [now apply (proj1 gap)|].
      exact (acyclic_no_return (dag_acyclic (extension_dag ext)) last (reach_trans _ _ _ _ down below)).
  - intros separated. destruct (make_v_flips cpdag before separated) as [E ?%flip_make_v]. now exists E.
Qed.

End Flips.
