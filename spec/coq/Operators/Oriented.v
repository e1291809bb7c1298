(** The oriented graph: the modified graph of an InsertD or DeleteD, with its lines at y directed. *)

From Cpdagkit Require Export Operators.Arrows Operators.Gained.

Section Oriented.
Context {V : Vertices}.
Implicit Types (C P D E H : graph).

Lemma direct_lines_spec y inwards P a b : loopless P ->
  let O := direct_lines_at y inwards P in
  (adjacent O a b <-> adjacent P a b) /\
  (arrow O a b <-> arrow P a b \/ line P a b /\ (b = y /\ inwards a = true \/ a = y /\ inwards b = false)).
Proof.
  intros none. unfold direct_lines_at, adjacent, arrow, line. cbv zeta.
  destruct (P a b) eqn:ab, (P b a) eqn:ba; simpl; try (clear; intuition congruence).
  destruct (same_vertex_spec a y), (same_vertex_spec b y); [specialize (none y); congruence|..];
    destruct (inwards a), (inwards b); simpl; intuition congruence.
Qed.

(** If the lines are directed as in D, the result has the edges at y of D, and the others of P. *)
Lemma direct_lines_as y inwards P D : consistent_extension P D ->
  (forall u, line P u y -> if inwards u : bool then arrow D u y else arrow D y u) ->
  consistent_extension (direct_lines_at y inwards P) D /\
  forall a b, arrow (direct_lines_at y inwards P) a b <-> arrow P a b \/ (a = y \/ b = y) /\ arrow D a b.
Proof.
  intros ext agree. pose proof (extendable_loopless (ex_intro _ D ext)) as none.
  pose proof (fun a b => direct_lines_spec y inwards P a b none) as spec.
  cbv zeta in spec. set (O := direct_lines_at y inwards P) in *. clearbody O.
  assert (arrows : forall a b, arrow O a b <-> arrow P a b \/ (a = y \/ b = y) /\ arrow D a b).
  { intros a b. rewrite (proj2 (spec a b)). generalize (agree a) (agree b). clear - ext.
    assert (true <> false /\ false <> true) by easy. destruct (inwards a), (inwards b); graph. }
  split; [|easy]. apply extension_test; [apply ext|..].
  - intros a b. rewrite (proj1 (spec a b)). apply ext.
  - intros a b [|[]]%arrows; [now apply (extension_arrow ext) | easy].
  - intros a c b [old _]%ext. apply arrows. now left.
Qed.

(** D extends H, which has the arrows of E into y, and just those of E into the parents of y. *)
Definition settled_above y D E H :=
  consistent_extension H D /\ (forall v, arrow E v y -> arrow H v y) /\
  forall v w, arrow D w y -> (arrow H v w <-> arrow E v w).

(** `oriented-graph`. R is whichever of D and the member of C has the arrow x → y. *)
Lemma oriented_settled {x y C P E D R O} :
  is_cpdag C -> differ_only_at x y C P -> completion_of P E -> consistent_extension P D ->
  acyclic R -> keeps_arrows C R -> keeps_arrows D R -> consistent_extension O D ->
  (forall a b, arrow O a b <-> arrow P a b \/ (a = y \/ b = y) /\ arrow D a b) -> settled_above y D E O.
Proof.
  intros cpdag differ done ext no_cycle C_R D_R extO arrows.
  pose proof (completion_member done ext) as member.
  split; [easy | split]; [intros v vy%(extension_arrow member); apply arrows; auto|]. intros v w wy.
  assert (above : forall G, keeps_arrows G R -> ~ (ancestor G x w /\ ancestor G y w)).
  { intros G sub [_ up%(ancestor_sub _ _ _ _ sub)]. exact (acyclic_no_return no_cycle (D_R w y wy) up). }
  transitivity (arrow C v w).
  - rewrite arrows. clear - differ ext wy C_R D_R. graph.
  - split; [apply (arrow_survives cpdag differ done) | apply (arrow_was_there cpdag differ done)];
      apply above; [easy|].
    intros a b ?. now apply D_R, member.
Qed.

(** `arrows-into-y` *)
Lemma arrows_into_y {y D E H v} : is_cpdag E -> consistent_extension E D -> settled_above y D E H ->
  arrow H v y -> (strongly_protected H v y <-> arrow E v y).
Proof.
  intros cpdag member (ext & into_y & above) vy. split.
  - intros protected. apply (protected_arrow_stays (completion_intro D cpdag ext member) vy protected).
    intros w t ty. apply above, (extension_arrow ext ty).
  - intros kept. assert (parent : forall w, arrow E w y -> forall t, arrow H t w <-> arrow E t w).
    { intros w wy t. apply above, (extension_arrow member wy). }
    assert (skeleton : same_skeleton E H)
      by (intros a b; now rewrite (proj1 (proj2 member) a b), (proj1 (proj2 ext) a b)).
    assert (gap : forall a b, apart E a b -> apart H a b) by (intros a b; apply Rules.same_apart, skeleton).
    assert (lines : forall w, line E v w -> arrow E w y -> line H v w).
    { intros w vw wy. generalize (parent w wy v) (parent v kept w).
      pose proof (proj1 (cpdag_regular cpdag)) as none.
      clear - vw skeleton none. graph. }
    destruct (cpdag_protected cpdag kept) as [w|w|w|w1 w2].
    + apply protected_a with w; [apply parent|]; auto.
    + apply protected_b with w; auto.
    + apply protected_c with w; [apply parent|]; auto.
    + apply protected_d with w1 w2; auto.
Qed.

End Oriented.
