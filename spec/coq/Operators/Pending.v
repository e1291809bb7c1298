(** Statements whose proofs are on the way. *)

From Cpdagkit Require Export Definitions.

Section Pending.
Context {V : Vertices}.

Lemma validity_by_conditions : forall C o, is_cpdag C -> applies C o ->
  match o with
  | InsertU x y => valid_operator C o <->
      same_set (parents C x) (parents C y) /\ meets_every_path (common_neighbours C x y) (line C) x y
  | DeleteU x y => valid_operator C o <-> clique C (common_neighbours C x y)
  | InsertD x y => valid_operator C o <->
      ~ same_set (parents C x) (parents C y) /\ clique C (omega C x y) /\
      meets_every_path (omega C x y) (forward C) y x
  | DeleteD x y => valid_operator C o <-> clique C (neighbours C y)
  | MakeV x z y => valid_operator C o <-> meets_every_path (common_neighbours C x y) (line C) x y
  | RemoveV _ _ _ => True  (* No condition is published. See [rv_valid]. *)
  end.
Admitted.

Lemma remove_v_valid : forall C x z y, is_cpdag C -> applies C (RemoveV x z y) ->
  rv1 C x y -> rv2 C x z y -> rv3 C x y -> valid_operator C (RemoveV x z y).
Admitted.

Lemma edge_limit_space : forall n,
  skeleton_limit (edge_limit n) /\
  forall C o, state (edge_limit n) C ->
    (perfect (edge_limit n) C o <-> perfect no_limit C o /\ forall x y, inserts o x y -> edge_count C < n).
Admitted.

Lemma three_limits_space : forall n d allowed, symmetric vertex allowed ->
  skeleton_limit (three_limits n d allowed) /\
  forall C o, state (three_limits n d allowed) C ->
    (perfect (three_limits n d allowed) C o <->
     perfect no_limit C o /\
     forall x y, inserts o x y -> edge_count C < n /\ degree C x < d /\ degree C y < d /\ allowed x y).
Admitted.

Lemma moves_valid : forall fits C o, skeleton_limit fits -> state fits C -> perfect fits C o ->
  (exists E, result_of C o E) /\ forall E, result_of C o E -> state fits E /\ ~ same_graph C E.
Admitted.

Lemma moves_distinguishable : forall fits C o o' E E', state fits C ->
  move fits C o E -> move fits C o' E' -> same_graph E E' -> same_operator o o'.
Admitted.

Lemma moves_reversible : forall fits C o E, skeleton_limit fits -> state fits C ->
  move fits C o E -> move fits E (opposite o) C.
Admitted.

Lemma moves_irreducible : forall fits C D, skeleton_limit fits -> state fits C -> state fits D ->
  exists operators, leads fits C operators D.
Admitted.

Lemma descent_to_empty : forall fits C, is_cpdag C ->
  exists operators, leads fits C operators empty_graph /\ forall o x y, In o operators -> ~ inserts o x y.
Admitted.

Lemma iu3_check_decides : forall C x y E, is_cpdag C -> result_of C (InsertU x y) E ->
  (iu3_check C x y <-> iu3 C x y E).
Admitted.

Lemma id3_check_decides : forall C x y E, is_cpdag C -> result_of C (InsertD x y) E ->
  comes_to_an_end (id3_step y) (id3_start C x y) /\
  forall H, until_none_applies (id3_step y) (id3_start C x y) H -> (id3_check C x y H <-> id3 C x y E).
Admitted.

Lemma dd2_check_decides : forall C x y E, is_cpdag C -> result_of C (DeleteD x y) E ->
  (dd2_check C x y <-> dd2 C x y E).
Admitted.

Lemma local_application_gives_result : forall C o E, result_of C o E ->
  comes_to_an_end meek_step (modified_graph C o) /\
  forall G, until_none_applies meek_step (modified_graph C o) G ->
    comes_to_an_end undirect_any G /\
    forall H, until_none_applies undirect_any G H -> same_graph H E.
Admitted.

End Pending.
