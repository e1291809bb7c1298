(** `meek-rules`: each rule directs a line as every consistent extension does. *)

From Cpdagkit Require Export Graphs.Extensions Graphs.Steps.

Section Meek.
Context {V : Vertices}.
Implicit Types (G H D : graph).

Theorem meek_rule_sound G D a b : consistent_extension G D -> line G a b -> meek_rule G a b -> arrow D a b.
Proof. intros ext edge []; graph. Qed.

(** Directing some lines as one extension does keeps just the extensions that agree. *)
Lemma directed_extensions G H D0 :
  consistent_extension G D0 -> same_skeleton G H -> keeps_arrows G H -> keeps_arrows H D0 ->
  forall D, consistent_extension H D <-> consistent_extension G D /\ keeps_arrows H D.
Proof.
  intros ext0 skeleton more agrees D.
  assert (same : equivalent G H) by (split; [easy | intros x z y; graph]). split.
  - intros ext. split; [|apply ext]. apply extension_intro; [apply ext | |].
    + exact (equivalent_trans same (extension_equivalent ext)).
    + intros a b step. now apply (extension_arrow ext), more.
  - intros [ext keeps]. apply extension_intro; [apply ext | | easy].
    exact (equivalent_trans (equivalent_sym same) (extension_equivalent ext)).
Qed.

Lemma meek_step_extension G H : extendable G -> meek_step G H ->
  forall D, consistent_extension H D <-> consistent_extension G D.
Proof.
  intros [D0 ext0] [a b edge rule]. destruct (with_arrow_spec G a b) as [differs directed]; [graph|].
  assert (agrees : forall D, consistent_extension G D -> keeps_arrows (with_arrow G a b) D).
  { clear D0 ext0. intros D ext x y. graph using (meek_rule_sound G D a b ext edge rule). }
  intros D. rewrite (directed_extensions G _ D0 ext0); [specialize (agrees D); tauto | | | auto];
    clear - differs directed edge; intros x y; graph.
Qed.

Lemma meek_steps_extension G H : extendable G -> clos_refl_trans graph meek_step G H ->
  forall D, consistent_extension H D <-> consistent_extension G D.
Proof.
  intros able. induction 1 as [|H H' _ IH step] using clos_refl_trans_ind_left; [easy|]. intros D.
  rewrite <- IH. apply meek_step_extension; [|easy]. destruct able as [D0 ?%IH]. now exists D0.
Qed.

Lemma until_none_closed G H : until_none_applies meek_step G H -> meek_closed H.
Proof. intros [_ none] a b edge rule. exact (none _ (meek_directs H a b edge rule)). Qed.

(** Each step leaves one line fewer. *)
Lemma meek_steps_end G : loopless G -> comes_to_an_end meek_step G.
Proof.
  revert G. apply (end_by_count meek_step loopless (fun G => pair_count (line G))).
  - intros G H no_loop [a b edge _]. destruct (with_arrow_spec G a b); [graph|].
    split; [apply loopless_iff | apply pair_count_lt with a b]; graph.
  - intros G. decide (exists a b, line G a b /\ meek_rule G a b) as [(a & b & ? & ?)|none].
    + left. exists (with_arrow G a b). now constructor.
    + right. intros H []. eauto.
Qed.

End Meek.
