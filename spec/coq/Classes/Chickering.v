(** `completion`: the set K(y) of Chickering's algorithm is the set of parents of y in the CPDAG. *)

From Cpdagkit Require Export Classes.Recognition.

Section Chickering.
Context {V : Vertices}.
Variables (D E : graph) (position : vertex -> nat).
Hypotheses (dagD : dag D) (order : topological_order D position) (of : cpdag_of D E).

Let cpdag : is_cpdag E := ex_intro _ D (conj dagD of).
Let ext : consistent_extension E D := cpdag_extension dagD of.

Lemma last_parent_childless x y z : last_parent D position x y -> arrow D z y -> ~ arrow D x z.
Proof. intros [_ last] ?%last ?%order. lia. Qed.

Lemma last_arrow_stays x y :
  last_parent D position x y -> arrow E x y -> same_set (parents E y) (parents D y).
Proof.
  intros last stays z. generalize (last_parent_childless x y z last) (cpdag_regular cpdag) ext.
  clear - stays. graph.
Qed.

Lemma last_arrow_lost x y :
  last_parent D position x y -> ~ arrow E x y -> same_set (parents E y) (parents E x).
Proof. intros [step _] lost z. generalize (cpdag_regular cpdag) ext. clear - step lost. graph. Qed.

(** The test finds configurations (a) and (b). The other two cannot protect the arrow from a last parent. *)
Lemma test_iff K x y : last_parent D position x y -> same_set (K x) (parents E x) ->
  (chickering_test D K x y <-> arrow E x y).
Proof.
  intros last same. pose proof (fun z => last_parent_childless x y z last) as childless.
  destruct last as [step _]. pose proof (cpdag_regular cpdag) as reg. pose proof ext as member. split.
  - clear - same childless step reg member. intros [[w ?]|[z ?]]; graph.
  - intros protected%(cpdag_protected cpdag). clear - same childless step reg member protected.
    destruct protected as [w|w|w|w1 w2];
      [left; exists w; rewrite (same w) | right; exists w | exfalso ..]; graph.
Qed.

Lemma chickering_sound K : chickering D position K -> forall y, same_set (K y) (parents E y).
Proof.
  intros run. apply (parent_induction D); [now apply dag_acyclic|]. intros y IH.
  destruct (run y) as [no_parent by_last]. decide (exists x, arrow D x y) as [[z some]|none].
  - destruct (latest position (fun x => arrow D x y) z some) as [x last]. specialize (IH x (proj1 last)).
    destruct (by_last x last) as [yes no]. rewrite (test_iff K x y last IH) in yes, no. intros w.
    decide (arrow E x y) as [stays|lost].
    + now rewrite (yes stays w), (last_arrow_stays x y last stays w).
    + now rewrite (no lost w), (last_arrow_lost x y last lost w).
  - intros w. split; [intros []%no_parent | intros ?%(extension_arrow ext); destruct none]; eauto.
Qed.

Theorem chickering_correct K : chickering D position K <-> forall y, same_set (K y) (parents E y).
Proof.
  split; [apply chickering_sound|]. intros same y. split.
  - intros none w ?%same%(extension_arrow ext). now apply (none w).
  - intros x last. rewrite (test_iff K x y last (same x)). split; intros mark w; rewrite (same y w).
    + now apply (last_arrow_stays x).
    + rewrite (same x w). now apply last_arrow_lost.
Qed.

End Chickering.

Theorem chickering_completes {V : Vertices} G : extendable G ->
  (exists E, completion_of G E) /\
  forall E D position K, completion_of G E -> consistent_extension G D -> topological_order D position ->
    (chickering D position K <-> forall y, same_set (K y) (parents E y)).
Proof.
  intros able. split; [now apply completion_exists|]. intros E D position K completes ext order.
  apply (chickering_correct D E position (extension_dag ext) order).
  exact (cpdag_of_member (completion_is_cpdag completes) (completion_member completes ext)).
Qed.
