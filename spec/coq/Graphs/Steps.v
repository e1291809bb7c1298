(** Steps that change a graph come to an end when each lowers a count. *)

From Cpdagkit Require Export Graphs.Decide.

Section Steps.
Context {V : Vertices}.

Definition pair_count (R : relation vertex) `{Decidable_relation R} :=
  list_sum (map (fun a => size (R a)) vertices).

Lemma pair_count_lt R R' `{Decidable_relation R} `{Decidable_relation R'} x y :
  (forall a b, R a b -> R' a b) -> ~ R x y -> R' x y -> pair_count R < pair_count R'.
Proof.
  intros sub out inside. pose proof (fun a => size_le (R a) (R' a) (sub a)) as rows.
  pose proof (size_lt (R x) (R' x) y (sub x) out inside) as row_x.
  assert (sums : forall l,
            list_sum (map (fun a => size (R a)) l) <= list_sum (map (fun a => size (R' a)) l)).
  { induction l as [|a l IH]; simpl; [easy | now apply Nat.add_le_mono]. }
  unfold pair_count. destruct (in_split x vertices (vertices_complete x)) as (before & after & ->).
  rewrite !map_app, !list_sum_app. apply Nat.add_le_lt_mono; [apply sums|].
  apply Nat.add_lt_le_mono; [exact row_x | apply sums].
Qed.

Lemma end_by_count (step : relation graph) (invariant : graph -> Prop) (count : graph -> nat) :
  (forall G H, invariant G -> step G H -> invariant H /\ count H < count G) ->
  (forall G, (exists H, step G H) \/ forall H, ~ step G H) ->
  forall G, invariant G -> comes_to_an_end step G.
Proof.
  intros lowers can_tell G. induction G as [G IH] using (induction_ltof1 _ count). intros inv.
  assert (next : forall H, step G H -> comes_to_an_end step H) by (intros H []%lowers; auto).
  split; [constructor; apply next|]. destruct (can_tell G) as [[H first]|none].
  - destruct (next H first) as (_ & last & rest & none). exists last. split; eauto using rt_trans, rt_step.
  - exists G. split; [apply rt_refl | easy].
Qed.

End Steps.
