(** `completion`, the second way: keep the arrows of the v-structures, and orient. *)

From Cpdagkit Require Export Classes.Chickering.

Section Pattern.
Context {V : Vertices}.

Lemma pattern_orients G D H : consistent_extension G D ->
  (forall a b, arrow G a b -> exists c, v_structure G a b c) ->
  orientation_of G empty_graph H -> cpdag_of D H.
Proof.
  intros ext pattern (_ & skeleton & agreed). pose proof (extension_equivalent ext) as same.
  split; [intros a b; now rewrite <- (skeleton a b), (proj1 same a b)|].
  intros x y. rewrite agreed. split; intros all M.
  - intros [dagM member]. pose proof (equivalent_trans same member) as GM.
    apply all. split; [|easy]. apply extension_intro; [easy..|].
    intros a b [c collider]%pattern. now apply (proj2 GM) in collider as [].
  - intros [extM _]. apply all. split; [exact (extension_dag extM)|].
    exact (equivalent_trans (equivalent_sym same) (extension_equivalent extM)).
Qed.

Theorem two_ways_complete G : extendable G ->
  (exists E, completion_of G E) /\
  (forall E D position K, completion_of G E -> consistent_extension G D -> topological_order D position ->
     (chickering D position K <-> forall y, same_set (K y) (parents E y))) /\
  ((forall a b, arrow G a b -> exists c, v_structure G a b c) ->
   forall H, orientation_of G empty_graph H -> completion_of G H).
Proof.
  intros able. destruct (chickering_completes G able) as [some found].
  split; [exact some | split; [exact found|]].
  destruct able as [D ext]. intros pattern H oriented.
  exists D. split; [easy | now apply (pattern_orients G)].
Qed.

End Pattern.
