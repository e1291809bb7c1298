(** `orientation`: Meek's rules are complete. When none applies, each line can still be directed either way.

    The lines that are connected to a − b form a bucket. It has no v-structure, and its vertices have the
    same parents outside it. Dirac's argument removes its vertices one at a time, b before a. That gives an
    order of the bucket, which replaces the one that it has in any consistent extension. *)

From Cpdagkit Require Export Graphs.Elimination Graphs.Surgery Graphs.Meek.

Section Orientation.
Context {V : Vertices}.

Section Closed.
Variable G : graph.
Hypotheses (able : extendable G) (closed : meek_closed G).

Local Notation no_cycle := (extendable_acyclic able).

Lemma parent_across_line w a b : arrow G w a -> line G a b -> arrow G w b \/ line G w b.
Proof. pose proof no_cycle. graph. Qed.

Lemma line_not_ancestor a b : ancestor G a b -> ~ line G a b.
Proof.
  induction 1 as [|w b up IH step]; [exact (line_irrefl (extendable_loopless able))|]. intros edge%line_sym.
  destruct (parent_across_line w b a step edge) as [back|?%line_sym]; [|easy].
  exact (acyclic_no_return no_cycle back up).
Qed.

(** A v-structure spreads along the lines at its collider, so those never lead to its tails. *)
Lemma collider_spreads x z y t : v_structure G x z y -> reach (line G) z t -> v_structure G x t y.
Proof.
  intros collider. induction 1 as [|w t _ IH edge]; [easy|]. pose proof able as [D ext]. clear z collider.
  graph.
Qed.

Definition no_collider (A : vertex_set) := forall x z y, A x -> A z -> A y -> ~ v_structure G x z y.
Definition last_in (A : vertex_set) t := A t /\ forall c, A c -> ~ arrow G t c.

(** Where there is no v-structure, a vertex is removable when it has no child and is simplicial. *)
Definition simplicial_in (A : vertex_set) s :=
  forall u w, A u -> A w -> adjacent G u s -> adjacent G w s -> ~ apart G u w.

Lemma simplicial_sink A `{Decidable_set A} x :
  no_collider A -> A x -> exists s, last_in A s /\ simplicial_in A s.
Proof.
  intros none Ax. pose proof able as [D ext].
  destruct (extension_has_removable A G D x (extension_on_any A ext) Ax) as (s & As & follows).
  exists s. clear x Ax D ext. split; [split; [easy|]; intros c Ac; now apply (follows c c)|].
  intros u w. clear closed. graph using (follows u w, follows w u, none u s w).
Qed.

Lemma last_descendant A `{Decidable_set A} x : A x -> exists t, ancestor G x t /\ last_in A t.
Proof.
  intros Ax. destruct (sink_exists G (fun v => A v /\ ancestor G x v) x no_cycle) as (t & [At up] & sink).
  { split; [easy | constructor]. }
  exists t. split; [easy|]. split; [easy|]. intros c Ac step. apply (sink c); [|easy].
  split; [easy | now apply reach_last with t].
Qed.

(** Let s be a simplicial sink, and let every other sink be adjacent to it. Then n − t − s makes n adjacent
    to s, for otherwise arrows lead from n to some d → q beside s, and rule 4 or an earlier one applies. *)
Lemma no_approach A `{Decidable_set A} s t n :
  last_in A s -> simplicial_in A s -> A t -> line G t s -> line G n t ->
  (forall v, A v -> apart G v s -> exists c, A c /\ arrow G v c) -> A n -> ~ apart G n s.
Proof.
  intros [As last] simplicial At edge other goes_on An gap.
  destruct (sink_exists G (fun v => A v /\ apart G v s /\ ancestor G n v) n no_cycle)
    as (d & (Ad & far & up) & sink); [split; [|split]; easy || constructor|].
  destruct (goes_on d Ad far) as (q & Aq & step).
  assert (up_q : ancestor G n q) by now apply reach_last with d.
  assert (near : ~ apart G q s) by (intro; now apply (sink q)).
  assert (not_t : q <> t) by (intros ->; exact (line_not_ancestor n t up_q other)).
  assert (not_into_t : ~ arrow G q t).
  { intros into. exact (line_not_ancestor n t (reach_last _ _ _ _ up_q into) other). }
  specialize (simplicial q t Aq At). specialize (last q Aq). pose proof no_cycle as cycle.
  clear - closed cycle edge far step near not_t not_into_t simplicial last. graph.
Qed.

(** Dirac's lemma with arrows: if a sink lies outside a clique, then so does a simplicial one. *)
Lemma simplicial_outside : forall A, Decidable_set A -> no_collider A ->
  forall Q t, Decidable_set Q -> (forall u w, Q u -> Q w -> ~ apart G u w) -> last_in A t -> ~ Q t ->
  exists s, last_in A s /\ simplicial_in A s /\ ~ Q s.
Proof.
  intros A dA. pattern A. revert A dA. apply subset_induction.
  intros A dA IH none Q t dQ complete [At last] out.
  destruct (simplicial_sink A t none At) as (s & [As sink] & simplicial).
  decide (Q s) as [Qs|]; [|now exists s].
  decide (exists v, apart G v s /\ A v /\ forall c, A c -> ~ arrow G v c)
    as [(v & gap & Av & last_v)|no_far_sink].
  - (* Look among the vertices that are not adjacent to s. *)
    destruct (IH (fun v => A v /\ v <> s) s _) with (Q := fun v => A v /\ adjacent G v s) (t := v)
      as (r & [[Ar ?] last_r] & simplicial_r & far); clear IH; try tauto; [| exact _ | ..].
    + intros x z y [] [] []. now apply none.
    + intros u w [] []. now apply simplicial.
    + split; [split; [easy | apply gap] | intros c []; auto].
    + clear - gap. graph.
    + assert (gap_r : apart G r s) by (apply apart_iff; tauto). exists r.
      clear - complete Qs Ar last_r simplicial_r gap_r dA dQ. split; [split; [easy | graph] | split].
      * intros u w. graph using (simplicial_r u w).
      * graph using (complete r s).
  - (* Every sink is adjacent to s, and then t will do. *)
    clear IH. assert (goes_on : forall v, A v -> apart G v s -> exists c, A c /\ arrow G v c).
    { intros v Av gap. by_contradiction childless. apply no_far_sink. exists v. repeat (split; [easy|]).
      intros c ? ?. eauto. }
    assert (edge : line G t s).
    { assert (beside : ~ apart G t s) by (intro; eauto 6). clear - beside last sink As At out Qs. graph. }
    assert (near : forall n, A n -> adjacent G n t -> ~ apart G n s).
    { intros n An.
      generalize (fun other => no_approach A s t n (conj As sink) simplicial At edge other goes_on An).
      clear - closed edge last An. graph. }
    exists t. split; [easy|]. split; [|easy]. intros u w. clear - near simplicial dA.
    graph using (simplicial u w).
Qed.

(** An order of the set in which a comes before b, the arrows rise, and no v-structure arises. *)
Lemma order_with_arrow A `{Decidable_set A} a b : no_collider A -> line G a b -> A a -> A b ->
  exists place : vertex -> nat, place a < place b /\
    forall s u w, A s -> A u -> A w -> place u <= place s -> place w <= place s ->
      ~ arrow G s u /\ (adjacent G u s -> adjacent G w s -> ~ apart G u w).
Proof.
  intros none edge Aa Ab.
  destruct (elimination_order (fun s u w =>
    (~ arrow G s u /\ (adjacent G u s -> adjacent G w s -> ~ apart G u w)) /\ ~ (s = a /\ u = b)) A)
    as [place ordered].
  - intros B x dB sub Bx. assert (none_B : no_collider B) by (intros ? ? ? ? ? ?; apply none; auto).
    enough (exists s, last_in B s /\ simplicial_in B s /\ (B b -> s <> a))
      as (s & [Bs last] & simplicial & later).
    { exists s. split; [easy|]. intros u w Bu Bw. split; [auto | intros [? ->]; tauto]. }
    decide (B b) as [Bb|]; [|destruct (simplicial_sink B x) as (s & ? & ?); try exists s; easy].
    destruct (last_descendant B b Bb) as (t & up & last).
    destruct (simplicial_outside B dB none_B (fun v => v = a) t _) as (s & ? & ? & ?); eauto.
    + intros u w -> ->. exact apart_irrefl.
    + intros ->. exact (line_not_ancestor b a up (line_sym edge)).
  - exists place. split; [|now apply ordered]. apply Nat.nle_gt. intros earlier. now apply (ordered a b b).
Qed.

Theorem meek_closed_either_way a b : line G a b -> exists D, consistent_extension G D /\ arrow D a b.
Proof.
  intros edge. set (bucket := reach (line G) a).
  assert (dB : Decidable_set bucket) by (unfold bucket; exact _).
  assert (joined : forall u w, line G u w -> bucket u -> bucket w)
    by (intros u w ? ?; now apply reach_last with u).
  assert (connected : forall u w, bucket u -> bucket w -> reach (line G) u w).
  { intros u w back%(reach_reverse _ _ _ _ (fun _ _ => line_sym)). now apply reach_trans. }
  assert (Ba : bucket a) by constructor. pose proof (joined a b edge Ba) as Bb. clearbody bucket.
  assert (none : no_collider bucket).
  { intros x z y Bx Bz _ collider. destruct (collider_spreads x z y x collider) as [loop _]; [auto|].
    exact (arrow_asym loop loop). }
  destruct (order_with_arrow bucket a b none edge Ba Bb) as (place & a_first & ordered).
  pose proof able as [D ext].
  destruct (reorder_block bucket D place (extension_dag ext)) as (M & dagM & S & rises & others & W).
  { intros w q q' Bq Bq' out step. apply (extension_arrow ext).
    assert (no_line : forall v, bucket v -> ~ line G w v) by (intros v ? ?%line_sym; eauto).
    assert (parent : arrow G w q) by (specialize (no_line q Bq); clear - no_line ext step; graph).
    apply (reach_closed (line G) (fun v => bucket v /\ arrow G w v) q q'); auto.
    intros u v along [Bu into]. split; [eauto|]. destruct (parent_across_line w u v into along); [easy|].
    now destruct (no_line v (joined u v along Bu)). }
  assert (skeleton : same_skeleton G M) by (intros u w; rewrite <- (S u w); apply ext).
  exists M. split; [apply extension_test; try easy|].
  - intros u w step. decide (bucket u /\ bucket w) as [[Bu Bw]|]; [|now apply others, (extension_arrow ext)].
    generalize (rises w u Bw Bu) (ordered u w w Bu Bw Bw). clear - skeleton dagM step. graph.
  - intros x z y new. decide (bucket x /\ bucket z /\ bucket y) as [(Bx & Bz & By)|].
    + generalize (rises x z Bx Bz) (rises y z By Bz) (ordered z x y Bz Bx By). clear - skeleton new. graph.
    + enough (v_structure G x z y) as [] by easy. now apply ext, W.
  - specialize (rises b a Bb Ba). clear - rises a_first skeleton dagM edge. graph.
Qed.

(** So its arrows are just those on which the consistent extensions agree. *)
Lemma meek_closed_arrows a b : arrow G a b <-> forall D, consistent_extension G D -> arrow D a b.
Proof.
  split; [intros step D ext; now apply (extension_arrow ext)|]. intros all.
  assert (no_line : ~ line G b a).
  { intros (D & ext & back)%meek_closed_either_way. exact (arrow_asym back (all D ext)). }
  pose proof able as [D ext]. specialize (all D ext). clear - all ext no_line. graph.
Qed.

End Closed.

Lemma with_required_extensions G required : (exists D, kept_extension G required D) ->
  forall D, consistent_extension (with_required G required) D <-> kept_extension G required D.
Proof.
  intros (D0 & ext0 & has_required) D.
  assert (spec : forall a b, (adjacent (with_required G required) a b <-> adjacent G a b) /\
                             (arrow (with_required G required) a b <-> arrow G a b \/ required a b = true)).
  { assert (possible : forall a b, required a b = true -> G a b = true /\ required b a <> true).
    { intros a b step%has_required. split; [apply edge_true; clear has_required; graph|].
      intros back%has_required. exact (arrow_asym step back). }
    intros a b. generalize (possible a b) (possible b a). clear. unfold adjacent, arrow, with_required.
    destruct (G a b), (G b a), (required a b), (required b a); simpl; intuition congruence. }
  rewrite (directed_extensions G _ D0 ext0).
  - split; intros [ext has]; (split; [easy|]); intros a b.
    + intros. apply has, spec. auto.
    + intros [|]%spec; [now apply (extension_arrow ext) | auto].
  - intros a b. symmetry. apply spec.
  - intros a b ?. apply spec. auto.
  - intros a b [|]%spec; [now apply (extension_arrow ext0) | auto].
Qed.

Theorem meek_rules_complete G required H : (exists D, kept_extension G required D) ->
  until_none_applies meek_step (with_required G required) H -> orientation_of G required H.
Proof.
  intros some run. pose proof (with_required_extensions G required some) as start.
  destruct some as [D0 kept].
  assert (same : forall D, consistent_extension H D <-> kept_extension G required D).
  { intros D. rewrite <- start. apply meek_steps_extension; [exists D0; now apply start | apply run]. }
  pose proof (proj2 (same D0) kept) as ext. split; [now exists D0|]. split.
  - intros a b. transitivity (adjacent D0 a b); [apply kept | symmetry; apply ext].
  - intros a b. rewrite (meek_closed_arrows H (ex_intro _ D0 ext) (until_none_closed _ _ run)).
    split; intros all D ?%same; auto.
Qed.

Theorem meek_rules_orient G required : (exists D, kept_extension G required D) ->
  comes_to_an_end meek_step (with_required G required) /\
  forall H, until_none_applies meek_step (with_required G required) H -> orientation_of G required H.
Proof.
  intros some. split; [|intros H; now apply meek_rules_complete].
  apply meek_steps_end, extendable_loopless. pose proof some as [D kept].
  exists D. now apply with_required_extensions.
Qed.

End Orientation.
