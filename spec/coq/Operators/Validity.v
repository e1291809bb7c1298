(** `validity-conditions` and `rv-valid`. *)

From Cpdagkit Require Export Operators.Arrows Operators.Colliders.

Section Validity.
Context {V : Vertices}.

Theorem validity_by_conditions : forall C o, is_cpdag C -> applies C o ->
  match o with
  | InsertU x y => valid_operator C o <->
      same_set (parents C x) (parents C y) /\ meets_every_path (common_neighbours C x y) (line C) x y
  | DeleteU x y => valid_operator C o <-> clique C (common_neighbours C x y)
  | InsertD x y => valid_operator C o <->
      ~ same_set (parents C x) (parents C y) /\ clique C (omega C x y) /\
      meets_every_path (omega C x y) (forward C) y x
  | DeleteD x y => valid_operator C o <-> clique C (neighbours C y)
  | MakeV x z y => valid_operator C o <-> meets_every_path (common_neighbours C x y) (line C) x y
  | RemoveV _ _ _ => True
  end.
Proof.
  intros C [] cpdag before;
    [ apply insert_u_validity | apply delete_u_validity | apply insert_d_validity | apply delete_d_validity
    | apply make_v_validity | ]; easy.
Qed.

Theorem remove_v_valid : forall C x z y, is_cpdag C -> applies C (RemoveV x z y) ->
  rv1 C x y -> rv2 C x z y -> rv3 C x y -> valid_operator C (RemoveV x z y).
Proof.
  intros C x z y cpdag before same exact separated.
  destruct (remove_v_flips cpdag before same exact separated) as [E ?%flip_remove_v]. now exists E.
Qed.

End Validity.
