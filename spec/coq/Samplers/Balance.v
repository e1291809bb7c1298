(** `detailed-balance`. M(C) P(C, D) is the number of moves from C to D, and their opposites lead back. *)

From Coq Require Import QArith_base.
From Cpdagkit Require Export Model.Moves Operators.Reversal.

Close Scope Q_scope.

Section Balance.
Context {V : Vertices}.

Definition moves_between fits C D := number_of same_operator (fun o => move fits C o D).

Lemma as_many_back fits C D k k' : skeleton_limit fits -> state fits C ->
  moves_between fits C D k -> moves_between fits D C k' -> k <= k'.
Proof.
  intros limit inside. apply (counts_le _ same_operator_equivalence opposite).
  - intro o. now apply moves_reversible.
  - unfold same_operator. intros [] []; simpl; intuition congruence.
Qed.

Lemma flow fits C D M P : number_of_moves fits C M -> step_chance fits C D P ->
  exists k, moves_between fits C D k /\ (rational M * P == rational k)%Q.
Proof.
  pose proof (count_unique _ same_operator_equivalence (perfect fits C) M) as unique.
  intros counted [M' k again some between | none _ | none _].
  { rewrite (unique M' counted again). exists k. split; [easy|]. apply Qmult_div_r.
    unfold rational, Qeq. simpl. lia. }
  all: rewrite (unique 0 counted none); exists 0; split; [|reflexivity].
  all: apply count_of_none; intros o [is_move _].
  all: now apply (count_of_none same_operator (perfect fits C)) in is_move.
Qed.

Lemma chain_balanced fits C D M_C M_D P_CD P_DC : skeleton_limit fits -> state fits C -> state fits D ->
  number_of_moves fits C M_C -> step_chance fits C D P_CD ->
  number_of_moves fits D M_D -> step_chance fits D C P_DC ->
  (rational M_C * P_CD == rational M_D * P_DC)%Q.
Proof.
  intros limit C_inside D_inside C_moves there D_moves back.
  destruct (flow _ _ _ _ _ C_moves there) as (k & forth & ->).
  destruct (flow _ _ _ _ _ D_moves back) as (k' & ? & ->).
  replace k' with k; [reflexivity|]. apply Nat.le_antisymm; eauto using as_many_back.
Qed.

(** ** The numbers exist, because the model computes them *)

Lemma numbering_exists : inhabited Numbering.
Proof.
  destruct (break_ties (fun _ => 0)) as (place & injective & _).
  constructor. exists (fun v => BinPos.Pos.of_succ_nat (place v)). intros a b same. apply injective. lia.
Qed.

Lemma orders_and_numbers :
  (forall D, dag D -> exists position, topological_order D position) /\ inhabited Numbering.
Proof. split; [intros D ?%dag_acyclic; now apply topological_order_exists | apply numbering_exists]. Qed.

Definition reaches {N : Numbering} C D o := @holds _ (is_the_decision (result_spec C o) D).

Lemma reaches_true {N : Numbering} C D o : reaches C D o = true <-> result_of C o D.
Proof. apply holds_true. Qed.

Lemma result_exchanged C o E : result_of C o E -> result_of C (exchanged o) E.
Proof.
  intros (before & done & after). split; [|split].
  - clear - before. destruct o; simpl in *; unfold v_structure, apart, line in *; intuition congruence.
  - refine (completion_same_graph _ (same_graph_refl E) done). clear - before. intros a b.
    destruct o as [x y|x y|x y|x y|x z y|x z y]; try reflexivity;
      simpl; unfold with_line, with_arrow, without_edge, set_edge;
      repeat match goal with |- context [same_vertex ?u ?v] => destruct (same_vertex_spec u v); simpl end;
      congruence.
  - clear - after. destruct o; simpl in *; unfold line in *; tauto.
Qed.

Lemma count_reaching {N : Numbering} fits C D l : lists same_operator (perfect fits C) l ->
  moves_between fits C D (length (filter (reaches C D) l)).
Proof.
  intros (all & differ & covers). rewrite Forall_forall in all.
  exists (filter (reaches C D) l). split; [split; [|split] | easy].
  - apply Forall_forall. now intros o [?%all ?%reaches_true]%filter_In.
  - now apply pairs_of_filter.
  - intros o [(o' & listed & same)%covers result]. exists o'. rewrite filter_In, reaches_true.
    split; [split; [easy|] | easy]. destruct same as [-> | ->]; [easy | now apply result_exchanged].
Qed.

Lemma chances_computed fits : decidable_limit fits ->
  exists M P, forall C D, number_of_moves fits C (M C) /\ step_chance fits C D (P C D).
Proof.
  intros [test decides]. destruct numbering_exists as [N]. pose (M C := length (moves test C)).
  exists M, (fun C D => if Nat.eq_dec (M C) 0 then if decision (same_graph C D) then 1%Q else 0%Q
                        else (rational (length (filter (reaches C D) (moves test C))) / rational (M C))%Q).
  intros C D. pose proof (moves_spec fits test C decides) as listed.
  assert (counted : number_of_moves fits C (M C)) by now exists (moves test C).
  split; [easy|]. destruct (Nat.eq_dec (M C) 0) as [none|some].
  - rewrite none in counted. destruct (decision (same_graph C D)); now constructor.
  - apply chance_of_moving; [easy..|]. now apply count_reaching.
Qed.

Lemma chances_exist fits C D : decidable_limit fits ->
  exists M P, number_of_moves fits C M /\ step_chance fits C D P.
Proof. intros (M & P & entries)%chances_computed. now exists (M C), (P C D). Qed.

Lemma limits_decidable n d (allowed : vertex -> vertex -> bool) :
  decidable_limit no_limit /\ decidable_limit (edge_limit n) /\
  decidable_limit (three_limits n d (fun x y => allowed x y = true)).
Proof.
  split; [exists unlimited; apply unlimited_spec | split; [exists (within n); apply within_spec|]].
  assert (test : forall G, Decision (three_limits n d (fun x y => allowed x y = true) G))
    by (unfold three_limits; exact _).
  exists (fun G => @holds _ (test G)). intros G. apply holds_true.
Qed.

End Balance.
