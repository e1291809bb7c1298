(** Dirac's lemma, and from it that a regular graph with no chordless cycle is extendable. *)

From Cpdagkit Require Export Graphs.Cycles Graphs.Elimination.

Section Chordal.
Context {V : Vertices}.
Variable G : graph.
Hypotheses (reg : regular G) (chordal : ~ has_chordless_cycle G).
Implicit Types (A K : vertex_set).

Definition arrowless A := forall u w, A u -> A w -> ~ arrow G u w.
Definition neighbours_adjacent A s := forall u w, A u -> A w -> line G u s -> line G w s -> ~ apart G u w.

(** The vertices of A that c reaches by lines while keeping clear of a. *)
Definition far_side A a c := reach (fun u v => line G u v /\ A v /\ apart G a v) c.

Lemma far_side_clear A a c v : A c -> apart G a c -> far_side A a c v -> A v /\ apart G a v.
Proof. now intros ? ? []. Qed.

Lemma border_complete A a c s t u w : A c -> apart G a c ->
  far_side A a c u -> far_side A a c w -> line G u s -> line G w t -> line G a s -> line G a t ->
  ~ apart G s t.
Proof.
  intros Ac gap far_u far_w from_u from_w to_s to_t apart_st.
  apply chordal, (detour_cycle G a s t); try easy. apply reach_last with w; [|auto].
  apply reach_trans with c.
  - clear far_w. revert s from_u to_s apart_st. enough (forall s, line G u s ->
      reach (fun u v => line G u v /\ (v = t \/ apart G a v)) s c) by auto.
    induction far_u as [|u' u _ IH (edge & _ & clear_of_a)]; intros s back%line_sym.
    + apply reach_one. auto.
    + apply reach_first with u; auto.
  - revert far_w. apply reach_mono. tauto.
Qed.

(** If some vertex is outside a clique, then so is one whose neighbours are all adjacent. *)
Lemma dirac : forall A, Decidable_set A -> arrowless A ->
  forall K x, Decidable_set K -> (forall u w, K u -> K w -> ~ apart G u w) -> A x -> ~ K x ->
  exists s, A s /\ ~ K s /\ neighbours_adjacent A s.
Proof.
  intros A dA. pattern A. revert A dA. apply subset_induction. intros A dA IH flat K x dK complete Ax out.
  decide (exists u w, A u /\ A w /\ apart G u w) as [(u & w & some)|none].
  2: { exists x. do 2 (split; [easy|]). intros u w ? ? _ _ ?. eauto 6. }
  assert (exists a c, A a /\ A c /\ apart G a c /\ forall k, A k -> K k -> ~ apart G a k)
    as (a & c & Aa & Ac & gap & near).
  { decide (exists a c, K a /\ A a /\ A c /\ apart G a c) as [(a & c & ? & ? & ? & ?)|none];
      [exists a, c; auto 6|].
    exists u, w. destruct some as (? & ? & ?). do 3 (split; [easy|]). intros k ? ? ?%apart_sym. eauto 8. }
  clear x Ax out u w some complete.
  set (X := far_side A a c). assert (dX : Decidable_set X) by (unfold X, far_side; exact _).
  set (border v := line G a v /\ exists u, X u /\ line G u v).
  assert (d_border : Decidable_set border) by (unfold border; exact _).
  pose proof (fun v => far_side_clear A a c v Ac gap : X v -> _) as clear_of_a.
  assert (enclosed : forall u v, X u -> A v -> line G v u -> X v \/ border v).
  { intros u v Xu Av edge%line_sym. decide (apart G a v) as [|beside]; [left; now apply reach_last with u|].
    right. split; [|eauto]. generalize (flat a v Aa Av) (flat v a Av Aa) (proj2 (clear_of_a u Xu)).
    clear - beside edge. graph. }
  destruct (IH (fun v => A v /\ (X v \/ border v)) a _) with (K := border) (x := c)
    as (s & [As [Xs|]] & inner & simplicial); clear IH; try tauto.
  - intros [_ [[_ loop]%clear_of_a|[loop _]]];
      [exact (apart_irrefl loop) | exact (line_irrefl (proj1 reg) loop)].
  - intros u w [] []. now apply flat.
  - intros s t (? & u & ? & ?) (? & w & ? & ?). now apply (border_complete A a c s t u w).
  - split; [easy | left; constructor].
  - intros [edge _]. exact (line_not_apart edge gap).
  - exists s. split; [easy|]. split; [intros Ks; now apply (near s As Ks), clear_of_a|].
    intros u w Au Aw ? ?. apply simplicial; eauto.
Qed.

(** The vertices of the highest level have no children, and their neighbours are among them. *)
Theorem chordal_extendable : extendable G.
Proof.
  apply extendable_by_elimination; [apply reg|]. intros B x dB Bx.
  destruct (latest (level G) B x Bx) as (m & Bm & highest).
  destruct (dirac (fun v => B v /\ level G v = level G m) _) with (K := fun _ : vertex => False) (x := m)
    as (s & [Bs top] & _ & simplicial); try easy; [| exact _ |].
  { intros u w [_ ?] [_ ?] ?%(level_arrow reg). lia. }
  assert (childless : forall u, B u -> ~ arrow G s u) by (intros u ?%highest ?%(level_arrow reg); lia).
  exists s. split; [easy|]. intros u w Bu Bw.
  assert (line G u s -> line G w s -> ~ apart G u w) as adjacent_neighbours.
  { intros to_u to_w. apply simplicial; try easy; split; try easy; rewrite <- top; now apply level_line. }
  clear - adjacent_neighbours childless Bu Bw reg. graph.
Qed.

End Chordal.
