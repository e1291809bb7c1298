(** `exact-chain`: the transition matrix exists, its rows sum to 1, and the weights M are stationary. *)

From Coq Require Import QArith_base.
From Cpdagkit Require Export Samplers.Balance Model.Counts.

Close Scope Q_scope.

Section Stationary.
Context {V : Vertices}.

(** ** Sums *)

Lemma sum_same states f g :
  (forall C, In C states -> f C == g C)%Q -> (sum_over states f == sum_over states g)%Q.
Proof.
  induction states as [|C others IH]; intros same; [reflexivity|].
  apply Qplus_comp; [apply same | apply IH; intros; apply same]; simpl; auto.
Qed.

Lemma sum_times states k f : (sum_over states (fun C => k * f C) == k * sum_over states f)%Q.
Proof.
  induction states as [|C others IH]; simpl; rewrite ?IH, ?Qmult_plus_distr_r, ?Qmult_0_r; reflexivity.
Qed.

Lemma sum_of_counts states k :
  (sum_over states (fun C => rational (k C)) == rational (list_sum (map k states)))%Q.
Proof.
  induction states as [|C others IH]; [reflexivity|]. simpl. rewrite IH. unfold rational.
  now rewrite Znat.Nat2Z.inj_add, inject_Z_plus.
Qed.

Lemma counts_add (states : list graph) f g :
  list_sum (map (fun C => f C + g C) states) = list_sum (map f states) + list_sum (map g states).
Proof. induction states; simpl; lia. Qed.

Lemma counts_zero (states : list graph) f : (forall C, In C states -> f C = 0) -> list_sum (map f states) = 0.
Proof. induction states as [|C others IH]; simpl; intros zero; [|rewrite zero, IH]; auto. Qed.

Lemma listed_once S states E (test : graph -> bool) : lists same_graph S states -> S E ->
  (forall D, test D = true <-> same_graph E D) -> list_sum (map (fun D => Nat.b2n (test D)) states) = 1.
Proof.
  intros (_ & differ & covers) (D & listed & ED)%covers picks. clear covers.
  induction differ as [|C others first _ IH]; [easy|]. rewrite Forall_forall in first. simpl.
  destruct (test C) eqn:here.
  - apply picks in here. rewrite counts_zero; [easy|]. intros B later.
    destruct (test B) eqn:there; [|easy]. apply picks in there.
    destruct (first B later (same_graph_trans (same_graph_sym here) there)).
  - destruct listed as [->|]; [apply picks in ED; congruence | now apply IH].
Qed.

(** ** Each move is counted at one state *)

Lemma moves_shared {N : Numbering} fits states C l :
  skeleton_limit fits -> lists same_graph (state fits) states -> state fits C -> Forall (perfect fits C) l ->
  list_sum (map (fun D => length (filter (reaches C D) l)) states) = length l.
Proof.
  intros limit all inside. induction 1 as [|o l good _ IH]; [now apply counts_zero|].
  destruct (moves_valid fits C o limit inside good) as [[E result] stays].
  rewrite (map_ext _ (fun D => Nat.b2n (reaches C D o) + length (filter (reaches C D) l)))
    by (intros D; simpl; now destruct (reaches C D o)).
  rewrite counts_add, IH, (listed_once _ _ E (fun D => reaches C D o) all (proj1 (stays E result))); [easy|].
  intros D. rewrite reaches_true. split; [exact (result_unique result)|].
  intros same. exact (result_same_graph (same_graph_refl C) same result).
Qed.

Lemma row_sum fits states M P C : skeleton_limit fits -> transition_matrix fits states M P -> state fits C ->
  (sum_over states (P C) == 1)%Q.
Proof.
  intros limit [all entries] inside. destruct numbering_exists as [N].
  pose proof (proj1 (entries C C)) as counted.
  pose proof (count_unique _ same_operator_equivalence) as unique.
  destruct (Nat.eq_dec (M C) 0) as [none|some].
  - rewrite (sum_same _ _ (fun D => rational (Nat.b2n (holds (same_graph C D))))).
    + rewrite sum_of_counts, (listed_once _ _ C (fun D => holds (same_graph C D)) all inside); [reflexivity|].
      intros D. apply holds_true.
    + intros D _. destruct (proj2 (entries C D)) as [M' k again some _|_ same|_ other].
      * destruct some. rewrite <- none. exact (unique _ _ _ again counted).
      * now rewrite (proj2 (holds_true _) same).
      * now rewrite (proj2 (holds_false _) other).
  - pose proof counted as (l & listed & total).
    apply (Qmult_inj_l _ _ (rational (M C))); [unfold rational, Qeq; simpl; lia|].
    rewrite <- sum_times, Qmult_1_r, (sum_same _ _ (fun D => rational (length (filter (reaches C D) l)))).
    + now rewrite sum_of_counts, (moves_shared fits states C l limit all inside (proj1 listed)), total.
    + intros D _. destruct (flow _ _ _ _ _ counted (proj2 (entries C D))) as (k & between & ->).
      now rewrite (unique _ _ _ between (count_reaching fits C D l listed)).
Qed.

Lemma weights_stationary fits states M P C :
  skeleton_limit fits -> transition_matrix fits states M P -> state fits C ->
  (sum_over states (fun D => rational (M D) * P D C) == rational (M C))%Q.
Proof.
  intros limit matrix inside. rewrite (sum_same _ _ (fun D => rational (M C) * P C D)%Q).
  - now rewrite sum_times, (row_sum fits states M P C limit matrix inside), Qmult_1_r.
  - destruct matrix as [[all _] entries]. rewrite Forall_forall in all.
    intros D listed%all. destruct (entries C D), (entries D C). now apply (chain_balanced fits D C).
Qed.

(** ** The matrix exists *)

Lemma matrix_exists fits : skeleton_limit fits -> decidable_limit fits ->
  exists states M P, transition_matrix fits states M P.
Proof.
  intros limit decidable. destruct numbering_exists as [N], (chances_computed fits decidable) as (M & P & ?).
  destruct decidable as [test decides], all_cpdags_spec as (all & differ & covers).
  exists (filter test all_cpdags), M, P. split; [|easy]. rewrite Forall_forall in all. split; [|split].
  - apply Forall_forall. now intros C [?%all ?%decides]%filter_In.
  - now apply pairs_of_filter.
  - intros C [(D & listed & same)%covers inside]. exists D. rewrite filter_In, decides.
    split; [split; [easy|] | easy]. apply (limit C D); [|easy].
    intros a b. unfold adjacent. now rewrite !same.
Qed.

Theorem chain_stationary fits : skeleton_limit fits ->
  (decidable_limit fits -> exists states M P, transition_matrix fits states M P) /\
  forall states M P C, transition_matrix fits states M P -> state fits C ->
    (sum_over states (P C) == 1)%Q /\
    (sum_over states (fun D => rational (M D) * P D C) == rational (M C))%Q.
Proof.
  intros limit. split; [now apply matrix_exists|].
  split; [now apply (row_sum fits states M) | now apply (weights_stationary fits)].
Qed.

End Stationary.
