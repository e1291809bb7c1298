(** `restricted-spaces`: Theorem P under the three limits. *)

From Cpdagkit Require Export Operators.Descent.

Theorem three_limits_perfect {V : Vertices} : forall n d allowed, symmetric vertex allowed ->
  let fits := three_limits n d allowed in
  skeleton_limit fits /\
  forall C o, state fits C ->
    (perfect fits C o <->
     perfect no_limit C o /\
     forall x y, inserts o x y -> edge_count C < n /\ degree C x < d /\ degree C y < d /\ allowed x y) /\
    (perfect fits C o -> exists E, result_of C o E) /\
    (forall E, move fits C o E ->
       state fits E /\ ~ same_graph C E /\ move fits E (opposite o) C /\
       forall o', move fits C o' E -> same_operator o o') /\
    forall D, state fits D -> exists operators, leads fits C operators D.
Proof.
  intros n d allowed sym fits. destruct (three_limits_space n d allowed sym) as [limit insertions].
  split; [exact limit|]. intros C o inside. split; [exact (insertions C o inside) | split; [|split]].
  - intros good. exact (proj1 (moves_valid fits C o limit inside good)).
  - intros E step. destruct (proj2 (moves_valid fits C o limit inside (proj1 step)) E (proj2 step)).
    split; [easy | split; [easy | split; [now apply moves_reversible|]]].
    intros o' other. exact (moves_distinguishable fits C o o' E E inside step other (same_graph_refl E)).
  - intros D. now apply moves_irreducible.
Qed.
