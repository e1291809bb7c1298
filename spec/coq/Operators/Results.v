(** The result of an operator, in terms that do not depend on how the modified graph is built. *)

From Cpdagkit Require Export Operators.Transfer.

Section Results.
Context {V : Vertices}.
Implicit Types (G H C P E : graph).

(** H is G with x − z − y turned into x → z ← y. *)
Definition makes_v x z y G H :=
  (line G x z /\ line G y z /\ apart G x y) /\ same_skeleton G H /\
  forall a b, arrow H a b <-> arrow G a b \/ b = z /\ (a = x \/ a = y).

Lemma make_v_makes {G x z y} : applies G (MakeV x z y) -> makes_v x z y G (modified_graph G (MakeV x z y)).
Proof.
  intros before. simpl in *. split; [easy|].
  destruct (with_arrow_spec G x z) as [first xz]; [graph|]. set (K := with_arrow G x z) in *. clearbody K.
  destruct (with_arrow_spec K y z) as [second yz]; [graph|]. split; intros a b; graph.
Qed.

Lemma remove_v_makes {G x z y} : v_structure G x z y -> makes_v x z y (modified_graph G (RemoveV x z y)) G.
Proof.
  intros before. simpl.
  destruct (with_line_spec G x z) as [first xz]; [graph|]. set (K := with_line G x z) in *. clearbody K.
  destruct (with_line_spec K y z) as [second yz]; [graph|]. split; [graph | split; intros a b; graph].
Qed.

Lemma same_graph_at {x y G H} :
  differ_only_at x y G H -> G x y = H x y -> G y x = H y x -> same_graph G H.
Proof.
  intros differ xy yx a b. destruct (differ_only_at_cases a b differ) as [[]|[[-> ->]|[-> ->]]]; easy.
Qed.

Lemma modified_same_graph {C C'} o :
  same_graph C C' -> same_graph (modified_graph C o) (modified_graph C' o).
Proof.
  intros same a b. destruct o; simpl; unfold with_line, with_arrow, without_edge, set_edge; now rewrite same.
Qed.

Lemma result_is_cpdag {C o E} : result_of C o E -> is_cpdag E.
Proof. intros (_ & done & _). exact (completion_is_cpdag done). Qed.

Lemma result_unique {C o E E'} : result_of C o E -> result_of C o E' -> same_graph E E'.
Proof. intros (_ & done & _) (_ & done' & _). exact (completion_unique done done'). Qed.

Lemma result_same_graph {C C' o E E'} :
  same_graph C C' -> same_graph E E' -> result_of C o E -> result_of C' o E'.
Proof.
  intros sameC sameE (before & done & after).
  split; [|split; [exact (completion_same_graph (modified_same_graph o sameC) sameE done)|]];
    destruct o; simpl in *; unfold v_structure, apart, arrow, line in *; now rewrite <- ?sameC, <- ?sameE.
Qed.

(** A deletion is valid as soon as its modified graph is extendable. *)
Lemma deletion_valid C o x y : o = DeleteU x y \/ o = DeleteD x y -> applies C o ->
  (valid_operator C o <-> extendable (without_edge C x y)).
Proof.
  intros [-> | ->] before;
    (split; [now intros (E & _ & done%completion_extendable & _) |
      intros [E done]%completion_exists; now exists E]).
Qed.

(** Take A from M2, where A is the non-descendants of x in M1. *)
Lemma splice_above {G M1 M2} x : consistent_extension G M1 -> consistent_extension G M2 ->
  exists M, consistent_extension G M /\ same_set (parents M x) (parents M1 x) /\
    forall k, ~ ancestor M1 x k -> (forall w, arrow M2 w k -> arrow M1 w x) ->
      same_set (parents M k) (parents M2 k).
Proof.
  intros ext1 ext2.
  destruct (splice (fun v => ~ ancestor M1 x v) G M1 M2) as (M & ext & inside & outside);
    auto using non_descendants_ancestral.
  exists M. split; [easy | split].
  - intros w. apply outside. intros []. constructor.
  - intros k above sub w. unfold parents. rewrite (inside w k above).
    generalize (sub w) (@acyclic_no_return _ M1 w x (dag_acyclic (extension_dag ext1))). tauto.
Qed.

End Results.
