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

Lemma chances_exist n C D :
  exists M P, number_of_moves (edge_limit n) C M /\ step_chance (edge_limit n) C D P.
Proof.
  destruct numbering_exists as [N].
  assert (count : forall test P, (forall o, test o = true <-> P o) -> exists k, number_of same_operator P k).
  { intros test P decides. eexists _, _. split; [exact (operators_listed test P decides) | reflexivity]. }
  destruct (count _ _ (fun o => perfect_spec _ _ C o (within_spec n))) as [[|M] total].
  - exists 0. decide (same_graph C D) as [|]; eauto using chance_of_staying, chance_of_leaving.
  - destruct (count (fun o => is_perfect (within n) C o && @holds _ (is_the_decision (result_spec C o) D))
                    (fun o => move (edge_limit n) C o D)) as [k between].
    { intro o. now rewrite andb_true_iff, holds_true, (perfect_spec _ _ C o (within_spec n)). }
    exists (S M). eexists. split; [easy|]. now apply (chance_of_moving _ _ _ (S M) k).
Qed.

End Balance.
