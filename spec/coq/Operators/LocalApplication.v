(** `local-application`: Meek's rules and then undirecting come to an end, at the completion. *)

From Cpdagkit Require Export Graphs.Meek Operators.Gained.

Section LocalApplication.
Context {V : Vertices}.
Implicit Types (G H E : graph) (step : relation graph).

Lemma steps_keep step (P : graph -> Prop) {G H} :
  (forall G H, P G -> step G H -> P H) -> clos_refl_trans graph step G H -> P G -> P H.
Proof. induction 2; eauto. Qed.

Lemma undirect_arrows {G v u} a b :
  arrow G v u -> (arrow (with_line G v u) a b <-> arrow G a b /\ ~ (a = v /\ b = u)).
Proof.
  intros vu. destruct (with_line_spec G v u) as [differ edge]; [graph|].
  set (H := with_line G v u) in *. clearbody H. graph.
Qed.

(** Each step leaves one arrow fewer. *)
Lemma undirecting_ends heads `{Decidable_set heads} G : comes_to_an_end (undirect_step heads) G.
Proof.
  apply (end_by_count _ (fun _ => True) (fun G => pair_count (arrow G))); [clear G..|easy].
  - intros G G' _ [v u _ vu _]. split; [easy|].
    apply pair_count_lt with v u; [intros a b| |easy]; rewrite (undirect_arrows _ _ vu); tauto.
  - intros G.
    decide (exists v u, heads u /\ arrow G v u /\ ~ strongly_protected G v u) as [(v & u & ? & ? & ?)|none].
    + left. eexists. now apply (undirects heads G v u).
    + right. intros G' [v u]. eauto 6.
Qed.

Lemma undirected_all {heads G H v u} :
  until_none_applies (undirect_step heads) G H -> heads u -> arrow H v u -> strongly_protected H v u.
Proof.
  intros [_ none] head vu. by_contradiction bare. exact (none _ (undirects heads H v u head vu bare)).
Qed.

Theorem rules_then_undirecting {P E} : completion_of P E ->
  comes_to_an_end meek_step P /\
  forall G, until_none_applies meek_step P G ->
    comes_to_an_end undirect_any G /\ forall H, until_none_applies undirect_any G H -> same_graph H E.
Proof.
  intros done. pose proof (completion_extendable done) as can.
  split; [now apply meek_steps_end, extendable_loopless|].
  intros G directed. split; [apply undirecting_ends; exact _|]. intros H undirected.
  apply all_protected_complete; [|intros v u; exact (undirected_all undirected I)].
  apply (steps_keep undirect_any (fun K => only_loses K E) (fun _ _ => undirect_only_loses)
    (proj1 undirected)).
  apply closed_only_loses; [|exact (until_none_closed _ _ directed)].
  destruct done as (D & ext & of_D). exists D. split; [|easy].
  now apply (meek_steps_extension P G can (proj1 directed)).
Qed.

Theorem local_application_gives_result C o E : result_of C o E ->
  comes_to_an_end meek_step (modified_graph C o) /\
  forall G, until_none_applies meek_step (modified_graph C o) G ->
    comes_to_an_end undirect_any G /\ forall H, until_none_applies undirect_any G H -> same_graph H E.
Proof. intros (_ & done & _). now apply rules_then_undirecting. Qed.

End LocalApplication.
