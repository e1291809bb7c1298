(** What follows at once from the definitions of a CPDAG and of a completion. *)

From Cpdagkit Require Export Graphs.Regular.

Section Cpdag.
Context {V : Vertices}.
Implicit Types (G C D E M : graph).

#[export] Instance member_with_arrow_decision D a b : Decision (exists M, in_class_of D M /\ arrow M a b).
Proof.
  apply exists_graph_decision; [|unfold in_class_of; exact _].
  intros M M' same [[dagM class] step]. split; [split|].
  - exact (same_graph_dag same dagM).
  - exact (equivalent_trans class (same_graph_equivalent same)).
  - unfold arrow. now rewrite <- !same.
Defined.

Lemma class_refl {D} : dag D -> in_class_of D D.
Proof. now split. Qed.

Lemma cpdag_exists D : dag D -> exists C, cpdag_of D C.
Proof.
  intros dagD. pose proof (class_refl dagD) as own.
  exists (graph_of (fun a b => exists M, in_class_of D M /\ arrow M a b)). split; intros a b.
  - unfold adjacent at 2, graph_of. rewrite !holds_true. split.
    + intros [|]%(dag_adjacent a b dagD); eauto.
    + clear own. intros [[M ?]|[M ?]]; graph.
  - unfold arrow at 1, graph_of. rewrite holds_true, holds_false. split.
    + intros [[M' ?] none] M member. assert (~ arrow M b a) by eauto. clear none own. graph.
    + intros all. split; [eauto|]. intros (M & ?%all & back). eauto using arrow_asym.
Qed.

Lemma cpdag_unique {D C C'} : cpdag_of D C -> cpdag_of D C' -> same_graph C C'.
Proof.
  intros [S arrows] [S' arrows']. apply same_graph_iff.
  split; [|split]; intros a b; [now rewrite <- (S a b) | now rewrite arrows, arrows' ..].
Qed.

Lemma cpdag_of_equivalent {D D' C} : equivalent D D' -> cpdag_of D C -> cpdag_of D' C.
Proof.
  intros same [S arrows]. split; intros a b; [now rewrite <- (proj1 same a b)|]. rewrite arrows.
  split; intros all M [dagM class]; apply all; split; eauto using equivalent_trans, equivalent_sym.
Qed.

Lemma cpdag_of_same_graph {D C C'} : same_graph C C' -> cpdag_of D C -> cpdag_of D C'.
Proof.
  intros same [S arrows]. split; intros a b; [rewrite (S a b) | rewrite <- arrows];
    unfold adjacent, arrow; now rewrite !same.
Qed.

Lemma cpdag_extension {D C} : dag D -> cpdag_of D C -> consistent_extension C D.
Proof.
  intros dagD [S arrows]. apply extension_test; [easy | now apply Rules.skeleton_sym | |].
  - intros a b step. now apply (proj1 (arrows a b) step), class_refl.
  - intros x z y collider. apply arrows. intros M (_ & _ & W). now destruct (proj1 (W x z y) collider).
Qed.

(** The members of a class are exactly the consistent extensions of its CPDAG. *)
Lemma members_iff {D C} M : dag D -> cpdag_of D C -> (in_class_of D M <-> consistent_extension C M).
Proof.
  intros dagD of. pose proof (extension_equivalent (cpdag_extension dagD of)) as same. split.
  - intros [dagM class]. apply (cpdag_extension dagM), (cpdag_of_equivalent class of).
  - intros ext.
    split; [apply ext | exact (equivalent_trans (equivalent_sym same) (extension_equivalent ext))].
Qed.

Lemma cpdag_extendable {C} : is_cpdag C -> extendable C.
Proof. intros (D & ? & ?). exists D. now apply cpdag_extension. Qed.

Lemma cpdag_of_member {C M} : is_cpdag C -> consistent_extension C M -> cpdag_of M C.
Proof. intros (D & dagD & of) [_ class]%(members_iff M dagD of). exact (cpdag_of_equivalent class of). Qed.

(** A DAG with the skeleton and v-structures of a CPDAG has its arrows too. *)
Lemma member_intro {C M} : is_cpdag C -> dag M -> equivalent C M -> consistent_extension C M.
Proof.
  intros (D & dagD & of) dagM same. apply (members_iff M dagD of). split; [easy|].
  exact (equivalent_trans (equivalent_sym (extension_equivalent (cpdag_extension dagD of))) same).
Qed.

Lemma cpdag_arrow_intro {C} a b :
  is_cpdag C -> (forall M, consistent_extension C M -> arrow M a b) -> arrow C a b.
Proof. intros (D & dagD & of) all. apply of. intros M member. now apply all, (members_iff M dagD of). Qed.

Lemma cpdag_line_member {C a b} :
  is_cpdag C -> line C a b -> exists M, consistent_extension C M /\ arrow M a b.
Proof.
  intros (D & dagD & of) edge. decide (exists M, in_class_of D M /\ arrow M a b) as [(M & ? & ?)|none].
  - exists M. now rewrite <- (members_iff M dagD of).
  - enough (arrow C b a) by (exfalso; clear none; graph). apply of. intros M member.
    assert (~ arrow M a b) by eauto. apply (members_iff M dagD of) in member. clear none. graph.
Qed.

Lemma is_cpdag_same_graph {C C'} : same_graph C C' -> is_cpdag C -> is_cpdag C'.
Proof. intros same (D & ? & ?). exists D. eauto using cpdag_of_same_graph. Qed.

Lemma covered_line {C M a b} : is_cpdag C -> consistent_extension C M -> covered M a b -> line C a b.
Proof.
  intros cpdag ext cover. assert (arrow M a b) by (apply cover; auto).
  destruct (reverse_covered M a b (extension_dag ext) cover) as (M' & member & ? & _).
  apply (members_iff M' (extension_dag ext) (cpdag_of_member cpdag ext)) in member. graph.
Qed.

Theorem one_cpdag_a_class D : dag D ->
  (exists C, cpdag_of D C) /\
  forall C D' C', cpdag_of D C -> dag D' -> cpdag_of D' C' -> (same_graph C C' <-> equivalent D D').
Proof.
  intros dagD. split; [now apply cpdag_exists|]. intros C D' C' of dagD' of'. split.
  - intros same. apply (extensions_equivalent (G := C')); apply cpdag_extension; try easy.
    exact (cpdag_of_same_graph same of).
  - intros same. exact (cpdag_unique (cpdag_of_equivalent same of) of').
Qed.

Theorem members_are_extensions D C M :
  dag D -> cpdag_of D C -> (in_class_of D M <-> consistent_extension C M).
Proof. apply members_iff. Qed.

(** ** Completions *)

Lemma completion_iff G E : completion_of G E <-> extendable G /\ is_cpdag E /\ equivalent G E.
Proof.
  split.
  - intros (D & ext & of). pose proof (extension_dag ext) as dagD. split; [|split]; try now exists D.
    apply (equivalent_trans (extension_equivalent ext)), equivalent_sym, extension_equivalent.
    now apply cpdag_extension.
  - intros ([D ext] & cpdag & same). exists D. split; [easy|].
    apply (cpdag_of_member cpdag), (member_intro cpdag (extension_dag ext)).
    exact (equivalent_trans (equivalent_sym same) (extension_equivalent ext)).
Qed.

Lemma completion_exists {G} : extendable G -> exists E, completion_of G E.
Proof. intros [D ext]. destruct (cpdag_exists D (extension_dag ext)) as [E of]. now exists E, D. Qed.

Lemma completion_unique {G E E'} : completion_of G E -> completion_of G E' -> same_graph E E'.
Proof.
  intros (D & ext & of) (D' & ext' & of').
  exact (cpdag_unique (cpdag_of_equivalent (extensions_equivalent ext ext') of) of').
Qed.

Lemma completion_is_cpdag {G E} : completion_of G E -> is_cpdag E.
Proof. now intros ?%completion_iff. Qed.

Lemma completion_extendable {G E} : completion_of G E -> extendable G.
Proof. now intros ?%completion_iff. Qed.

Lemma completion_equivalent {G E} : completion_of G E -> equivalent G E.
Proof. now intros ?%completion_iff. Qed.

Lemma completion_member {G E D} : completion_of G E -> consistent_extension G D -> consistent_extension E D.
Proof.
  intros (D' & ext' & of) ext.
  exact (cpdag_extension (extension_dag ext) (cpdag_of_equivalent (extensions_equivalent ext' ext) of)).
Qed.

Lemma completion_intro {G E} D :
  is_cpdag E -> consistent_extension G D -> consistent_extension E D -> completion_of G E.
Proof. intros cpdag ext member. exists D. split; [easy | now apply cpdag_of_member]. Qed.

Lemma completion_refl {C} : is_cpdag C -> completion_of C C.
Proof. intros cpdag. destruct (cpdag_extendable cpdag) as [D ext]. now apply (completion_intro D). Qed.

Lemma completion_same_graph {G G' E E'} :
  same_graph G G' -> same_graph E E' -> completion_of G E -> completion_of G' E'.
Proof.
  intros EG EE (D & ext & of). exists D.
  split; [exact (extension_same_graph EG (same_graph_refl D) ext) | exact (cpdag_of_same_graph EE of)].
Qed.

End Cpdag.
