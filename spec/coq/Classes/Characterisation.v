(** `characterisation`: the theorem of Andersson, Madigan and Perlman. *)

From Cpdagkit Require Export Classes.Recognition Graphs.Chordal.

Section Characterisation.
Context {V : Vertices}.
Implicit Types G : graph.

Lemma regular_iff G : regular G <-> loopless G /\ ~ has_partially_directed_cycle G /\ ~ has_flag G.
Proof.
  split.
  - intros reg. split; [apply reg|]. split; [|intros (w & u & v & ?); graph].
    intros (x & p & y & [W%walk_reach%(level_forward reg) _] & back%(level_arrow reg)). lia.
  - intros (no_loop & no_cycle & no_flag).
    assert (no_return : forall x y, arrow G y x -> ~ reach (forward G) x y).
    { intros x y back [p P]%reach_path. apply no_cycle. now exists x, p, y. }
    split; [easy|]. split.
    + apply acyclic_iff. intros (x & y & up & back)%directed_cycle_iff. apply (no_return x y back).
      revert up. apply reach_mono. now left.
    + intros w a b parent edge. assert (~ forward G b w) as not_back; [|clear no_cycle no_return; graph].
      intros back. apply (no_return a w parent), reach_first with b; [now right | now apply reach_one].
Qed.

Theorem cpdag_iff_no_defect G : loopless G ->
  (is_cpdag G <->
   ~ has_partially_directed_cycle G /\ ~ has_chordless_cycle G /\ ~ has_flag G /\ ~ has_unprotected_arrow G).
Proof.
  intros no_loop. rewrite recognition. split.
  - intros ((_ & ? & ?)%regular_iff & ?%extendable_chordal & protected). do 3 (split; [easy|]).
    intros (v & u & ? & ?). auto.
  - intros (? & chordal & ? & protected). assert (reg : regular G) by now apply regular_iff.
    split; [easy|]. split; [now apply chordal_extendable|]. intros v u step.
    by_contradiction unprotected. apply protected. now exists v, u.
Qed.

End Characterisation.
