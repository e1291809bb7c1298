(** `local-iu3`, `local-id3` and `local-dd2`: each check says yes exactly when its condition holds. *)

From Cpdagkit Require Export Operators.Lines Operators.Oriented Operators.LocalApplication.

Section LocalChecks.
Context {V : Vertices}.

(** ** iu3 *)

(** A protected arrow from x to a common child u can be lost only with one to an earlier common child. *)
Lemma common_child_stays {C P E x y u} :
  is_cpdag C -> adds_line x y C P -> completion_of P E -> line E x y -> common_child C x y u ->
  strongly_protected P x u -> (forall w, arrow P w u -> common_child C x y w -> arrow E x w) -> arrow E x u.
Proof.
  intros cpdag added done new child protected earlier. destruct (adds_line_arrows added) as [forth back].
  destruct added as (differ & gap & edge), child as [xu yu], (completion_extendable done) as [D ext].
  pose proof (proj1 (new_edge_is_line cpdag differ gap (or_intror edge) done) new) as same.
  assert (arrow E x u \/ line E x u) as [|lost] by (apply forth in xu; clear - xu done ext; graph); [easy|].
  destruct (lost_arrow done (forth x u xu) lost protected)
    as [(w & wx & _ & ?)|(w & xw & wu & lost_xw & lost_wu)].
  - now destruct (arrow_not_line (proj1 (new_line_keeps_parents cpdag differ done gap new w) (back w x wx))).
  - assert (joined : ~ apart P w y) by (apply forth in yu; clear - done wu yu lost_wu; graph).
    apply back in xw. destruct (arrow_not_line (G := E) (a := x) (b := w)); [apply (earlier w wu) | easy].
    generalize (same w). clear - cpdag differ gap joined xw. graph.
Qed.

Theorem iu3_check_decides C x y E :
  is_cpdag C -> result_of C (InsertU x y) E -> (iu3_check C x y <-> iu3 C x y E).
Proof.
  intros cpdag result. pose proof (insert_u_regular cpdag result) as reg.
  destruct result as (gap & done & new).
  pose proof (with_line_adds gap) as added. split.
  - intros protected. refine (parent_induction _ _ (proj1 (proj2 reg)) _). intros u earlier child.
    destruct (protected u child) as [from_x from_y]. split.
    + apply (common_child_stays cpdag added done new child from_x). apply earlier.
    + apply (common_child_stays cpdag (adds_line_swap added) done (line_sym new));
        [split; apply child | easy|].
      intros w wu []. now apply earlier.
  - intros kept u [? ?]%kept. split; now apply (kept_protection (regular_only_loses reg done)).
Qed.

(** ** dd2 *)

Theorem dd2_check_decides C x y E :
  is_cpdag C -> result_of C (DeleteD x y) E -> (dd2_check C x y <-> dd2 C x y E).
Proof.
  intros cpdag result. pose proof result as (xy & done & _). simpl in xy, done.
  destruct (delete_d_extension cpdag xy) as (M & D & member & ext & added & inwards).
  { apply (delete_d_validity cpdag xy). now exists E. }
  pose proof (without_arrow_adds xy) as removed.
  destruct (direct_lines_as y (fun _ => true) _ D ext) as [extO arrows].
  { set (P := without_edge C x y) in *. clearbody P. intros u. generalize (inwards u). clear - added removed.
    graph. }
  assert (settled := oriented_settled cpdag (set_edge_differs C x y false false) done ext
    (dag_acyclic (extension_dag member)) (fun a b => extension_arrow member)
      (adds_arrow_arrows added) extO arrows).
  split; intros holds v vy other exempt; specialize (holds v vy other exempt);
    apply (arrows_into_y (completion_is_cpdag done) (completion_member done ext) settled); try easy;
    apply arrows; left; clear - removed vy other; graph.
Qed.

(** ** id3 *)

Section Id3.
Context {C E D : graph} {x y : vertex}.

(** What holds of the graph H at every stage of step 3. *)
Definition id3_stage H := settled_above y D E H /\ keeps_arrows H (id3_start C x y) /\
  forall a b, b <> y -> arrow (with_arrow C x y) a b \/ a = y /\ arrow D a b -> arrow H a b.

Lemma id3_first_stage :
  is_cpdag C -> result_of C (InsertD x y) E -> consistent_extension (with_arrow C x y) D ->
  id3_stage (id3_start C x y).
Proof.
  intros cpdag result ext. pose proof result as (gap & done & _). pose proof (with_arrow_adds gap) as added.
  destruct (direct_lines_as y (fun u => C u x || C x u) _ D ext) as [extO arrows].
  { intros u uy. destruct (insert_d_lines cpdag result ext u) as [[[-> _] ?]|[(_ & -> & ->) ?]]; try easy.
    clear - added uy. graph. }
  split; [|split; [easy | intros a b _ old; apply arrows; tauto]].
  apply (oriented_settled (R := D) cpdag (proj1 added) done ext); try easy; [apply dag_acyclic, ext|].
  intros a b ?. now apply (extension_arrow ext), (adds_arrow_arrows added).
Qed.

Lemma id3_next_stage H H' :
  is_cpdag E -> consistent_extension E D -> id3_stage H -> id3_step y H H' -> id3_stage H'.
Proof.
  intros cpdag member (settled & fewer & others) [v u -> vy bare].
  pose proof bare as lost. rewrite (arrows_into_y cpdag member settled vy) in lost.
  pose proof (fun a b => undirect_arrows a b vy) as arrows.
  destruct settled as (ext & into_y & above). split; [split; [now apply undirect_extension | split] | split].
  - intros w wy. apply arrows. split; [auto | now intros [-> _]].
  - intros t w wy. rewrite arrows, (above t w wy). clear - wy. graph.
  - intros a b [? _]%arrows. auto.
  - intros a b ? ?. apply arrows. split; [auto | easy].
Qed.

(** The lines at common children stay lines. *)
Lemma common_child_lines w u : is_cpdag C -> result_of C (InsertD x y) E -> common_child C x y u ->
  line (with_arrow C x y) w u -> ~ arrow E w u.
Proof.
  intros cpdag (gap & done & _). apply (no_gain_inside (common_child C x y) done).
  pose proof (with_arrow_adds gap) as added. simpl. set (P := with_arrow C x y) in *. clearbody P.
  clear - cpdag added. graph.
Qed.

Lemma id3_last_stage H :
  is_cpdag C -> result_of C (InsertD x y) E -> consistent_extension (with_arrow C x y) D ->
  id3_stage H -> (forall v, arrow H v y -> arrow E v y) -> (id3_check C x y H <-> id3 C x y E).
Proof.
  intros cpdag result ext ((extH & into_y & _) & _ & others) none_lost.
  pose proof result as (gap & done & xy).
  simpl in gap, done, xy. pose proof (completion_is_cpdag done) as cpdagE.
  pose proof (completion_member done ext) as member.
  pose proof (completion_intro D cpdagE extH member) as doneH.
  assert (from_y : forall w, arrow D y w -> arrow H y w)
    by (intros w yw; apply others; [clear - yw; graph | auto]).
  split.
  - intros protected. refine (parent_induction D _ (dag_acyclic (extension_dag ext)) _).
    intros u earlier child.
    assert (yu : arrow H y u)
      by apply from_y, (extension_arrow ext), (adds_arrow_arrows (with_arrow_adds gap)), child.
    assert (arrow E y u \/ line E y u) as [|lost] by (clear - yu extH doneH; graph); [easy|].
    destruct (lost_arrow doneH yu lost (protected u child))
      as [(w & wy & _ & ?)|(w & yw & wu & lost_yw & _)].
    + now destruct (arrow_not_line (none_lost w wy)).
    + destruct (arrow_not_line (G := E) (a := y) (b := w)); [|easy].
      apply (earlier w (extension_arrow extH wu)), (insert_d_children cpdag result ext).
      clear - cpdagE member extH xy yw lost_yw. graph.
  - intros kept u child. pose proof (kept u child) as yu. pose proof (completion_equivalent doneH) as same.
    destruct (cpdag_protected cpdagE yu) as [w wy%into_y far|w wu far|w yw wu|w1 w2 yw1 w1u yw2 w2u far].
    + clear - wy far same. graph.
    + clear - yu wu far same. graph.
    + apply protected_c with w; [apply from_y, (extension_arrow member yw)|].
      apply others; [clear - yu; graph | left].
      generalize (common_child_lines w u cpdag result child). clear - wu ext member. graph.
    + generalize (from_y w1) (from_y w2). clear - yw1 w1u yw2 w2u far same member. graph.
Qed.

End Id3.

Theorem id3_check_decides C x y E : is_cpdag C -> result_of C (InsertD x y) E ->
  let G := id3_start C x y in
  comes_to_an_end (id3_step y) G /\
  forall H, until_none_applies (id3_step y) G H ->
    (forall v, arrow H v y <-> arrow G v y /\ strongly_protected G v y) /\
    (id3_check C x y H <-> id3 C x y E).
Proof.
  intros cpdag result G. split; [apply undirecting_ends; exact _|]. intros H run.
  pose proof result as (_ & done & _). destruct (completion_extendable done) as [D ext].
  pose proof (completion_is_cpdag done) as cpdagE. pose proof (completion_member done ext) as member.
  pose proof (id3_first_stage cpdag result ext) as first.
  pose proof (steps_keep _ _ (fun K K' => id3_next_stage K K' cpdagE member) (proj1 run) first) as last.
  assert (none_lost : forall v, arrow H v y -> arrow E v y).
  { intros v vy. apply (arrows_into_y cpdagE member (proj1 last) vy), (undirected_all run eq_refl vy). }
  split; [|now apply (id3_last_stage (D := D))]. intros v. destruct last as ((_ & into_y & _) & fewer & _).
  generalize (arrows_into_y (v := v) cpdagE member (proj1 first)) (none_lost v) (into_y v) (fewer v y).
  clear. tauto.
Qed.

End LocalChecks.
