(** * The theorems

    This file and Definitions.v are all that a reader has to trust. Each statement here uses only the
    words of Definitions.v and of Coq's standard library. The vertices V are any finite set.
    A theorem that states a rule of the specification has its name, with _ for -. Its proof names a lemma
    of the other files, which Coq checks and nobody needs to read. *)

From Coq Require Import QArith_base.
From Cpdagkit Require Import Definitions.
Close Scope Q_scope.

(** The proofs are loaded and not imported, so none of their names or notations can hide a definition.
    `cpdagkit prove` refuses, in those files, the commands that would take effect here all the same. *)
From Cpdagkit Require Graphs.DorTarsi Graphs.Orientation Classes.Characterisation Classes.Pattern
  Operators.Restricted Operators.LocalChecks Operators.Turning Samplers.Stationary
  Model.Refutations Model.GreedyCounts Model.Input.

(** ** Graphs *)

(** Dor and Tarsi's algorithm can run to an end. Whatever its choices, it sets every vertex aside just when
    the graph is extendable. It then leaves a consistent extension, and otherwise a blocking set. *)
Theorem extension {V : Vertices} : forall G, loopless G ->
  (exists aside H, dor_tarsi G aside H /\ none_removable aside H) /\
  forall aside H, dor_tarsi G aside H -> none_removable aside H ->
    (extendable G <-> forall v, In v aside) /\
    ((forall v, In v aside) -> consistent_extension G H) /\
    ((exists v, ~ In v aside) -> ~ extendable (rest_of aside G)).
Proof. exact DorTarsi.dor_tarsi_correct. Qed.

(** The four rules are sound. *)
Theorem meek_rules {V : Vertices} : forall G D a b,
  consistent_extension G D -> line G a b -> meek_rule G a b -> arrow D a b.
Proof. exact Meek.meek_rule_sound. Qed.

(** They are complete: from the graph with its required arrows, in any order, they end at the orientation. *)
Theorem orientation {V : Vertices} : forall G required, (exists D, kept_extension G required D) ->
  comes_to_an_end meek_step (with_required G required) /\
  forall H, until_none_applies meek_step (with_required G required) H -> orientation_of G required H.
Proof. exact Orientation.meek_rules_orient. Qed.

(** ** Classes *)

(** Each class has one CPDAG, and different classes have different ones. *)
Theorem cpdag {V : Vertices} : forall D, dag D ->
  (exists C, cpdag_of D C) /\
  forall C D' C', cpdag_of D C -> dag D' -> cpdag_of D' C' -> (same_graph C C' <-> equivalent D D').
Proof. exact Cpdag.one_cpdag_a_class. Qed.

Theorem characterisation {V : Vertices} : forall G, loopless G ->
  (is_cpdag G <->
   ~ has_partially_directed_cycle G /\ ~ has_chordless_cycle G /\ ~ has_flag G /\ ~ has_unprotected_arrow G).
Proof. exact Characterisation.cpdag_iff_no_defect. Qed.

(** On any consistent extension, in any topological order, Chickering's algorithm has just one outcome:
    K(y) is the set of parents of y in the completion. And if every arrow of G is in a v-structure,
    its orientation with nothing required, which Meek's rules find, is its completion. *)
Theorem completion {V : Vertices} : forall G, extendable G ->
  (exists E, completion_of G E) /\
  (forall E D position K, completion_of G E -> consistent_extension G D -> topological_order D position ->
     (chickering D position K <-> forall y, same_set (K y) (parents E y))) /\
  ((forall a b, arrow G a b -> exists c, v_structure G a b c) ->
   forall H, orientation_of G empty_graph H -> completion_of G H).
Proof. exact Pattern.two_ways_complete. Qed.

(** The members of a class are the consistent extensions of its CPDAG. Nothing here lists or counts them. *)
Theorem class_members {V : Vertices} : forall D C M, dag D -> cpdag_of D C ->
  (in_class_of D M <-> consistent_extension C M).
Proof. exact Cpdag.members_are_extensions. Qed.

(** ** Operators *)

Theorem validity_conditions {V : Vertices} : forall C o, is_cpdag C -> applies C o ->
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
Proof. exact Validity.validity_by_conditions. Qed.

Theorem rv_valid {V : Vertices} : forall C x z y, is_cpdag C -> applies C (RemoveV x z y) ->
  rv1 C x y -> rv2 C x z y -> rv3 C x y -> valid_operator C (RemoveV x z y).
Proof. exact Validity.remove_v_valid. Qed.

(** S(p, n) is a space, and room in it is `iu1` and `id1`: C has fewer than n edges. *)
Theorem space {V : Vertices} : forall n,
  skeleton_limit (edge_limit n) /\
  forall C o, state (edge_limit n) C ->
    (perfect (edge_limit n) C o <-> perfect no_limit C o /\ forall x y, inserts o x y -> edge_count C < n).
Proof. exact Spaces.edge_limit_space. Qed.

(** Theorem P, on every space. *)
Theorem valid {V : Vertices} : forall fits C o, skeleton_limit fits -> state fits C -> perfect fits C o ->
  (exists E, result_of C o E) /\ forall E, result_of C o E -> state fits E /\ ~ same_graph C E.
Proof. exact Moves.moves_valid. Qed.

Theorem distinguishable {V : Vertices} : forall fits C o o' E E', state fits C ->
  move fits C o E -> move fits C o' E' -> same_graph E E' -> same_operator o o'.
Proof. exact Moves.moves_distinguishable. Qed.

Theorem reversible {V : Vertices} : forall fits C o E, skeleton_limit fits -> state fits C ->
  move fits C o E -> move fits E (opposite o) C.
Proof. exact Reversal.moves_reversible. Qed.

Theorem irreducible {V : Vertices} : forall fits C D, skeleton_limit fits -> state fits C -> state fits D ->
  exists operators, leads fits C operators D.
Proof. exact Descent.moves_irreducible. Qed.

(** DeleteU, DeleteD and RemoveV are enough to reach the empty graph. *)
Theorem descent {V : Vertices} : forall fits C, is_cpdag C ->
  exists operators, leads fits C operators empty_graph /\ Forall removes operators.
Proof. exact Descent.descent_to_empty. Qed.

(** The three limits give a space, restrict nothing but insertions, and leave Theorem P true. *)
Theorem restricted_spaces {V : Vertices} : forall n d allowed, symmetric vertex allowed ->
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
Proof. exact Restricted.three_limits_perfect. Qed.

(** The local checks, for a valid operator with the result E. Steps may be taken in any order. *)
Theorem local_iu3 {V : Vertices} : forall C x y E, is_cpdag C -> result_of C (InsertU x y) E ->
  (iu3_check C x y <-> iu3 C x y E).
Proof. exact LocalChecks.iu3_check_decides. Qed.

(** In any order, step 3 leaves the arrows into y that judging them all at once would leave. *)
Theorem local_id3 {V : Vertices} : forall C x y E, is_cpdag C -> result_of C (InsertD x y) E ->
  let G := id3_start C x y in
  comes_to_an_end (id3_step y) G /\
  forall H, until_none_applies (id3_step y) G H ->
    (forall v, arrow H v y <-> arrow G v y /\ strongly_protected G v y) /\
    (id3_check C x y H <-> id3 C x y E).
Proof. exact LocalChecks.id3_check_decides. Qed.

Theorem local_dd2 {V : Vertices} : forall C x y E, is_cpdag C -> result_of C (DeleteD x y) E ->
  (dd2_check C x y <-> dd2 C x y E).
Proof. exact LocalChecks.dd2_check_decides. Qed.

Theorem local_application {V : Vertices} : forall C o E, result_of C o E ->
  comes_to_an_end meek_step (modified_graph C o) /\
  forall G, until_none_applies meek_step (modified_graph C o) G ->
    comes_to_an_end undirect_any G /\
    forall H, until_none_applies undirect_any G H -> same_graph H E.
Proof. exact LocalApplication.local_application_gives_result. Qed.

(** ** The operators of greedy equivalence search *)

Theorem ges_insert {V : Vertices} : forall C x y T, let o := Insert x y T in
  is_cpdag C -> ges_applies C o -> (ges_valid C o <-> ges_clique C o /\ ges_paths C o).
Proof. exact Greedy.insert_by_conditions. Qed.

Theorem ges_delete {V : Vertices} : forall C x y H, let o := Delete x y H in
  is_cpdag C -> ges_applies C o -> (ges_valid C o <-> ges_clique C o).
Proof. exact Greedy.delete_by_conditions. Qed.

Theorem ges_turn {V : Vertices} : forall C x y K, let o := Turn x y K in
  is_cpdag C -> ges_applies C o -> (ges_valid C o <-> ges_clique C o /\ ges_paths C o /\ ges_changes C o).
Proof. exact Turning.turn_by_conditions. Qed.

(** A valid Insert or Delete has just one result, whichever member is changed. So has a valid Turn. *)
Theorem ges_result {V : Vertices} : forall C x y A o,
  o = Insert x y A \/ o = Delete x y A -> ges_valid C o ->
  (exists E, ges_result_of C o E) /\
  forall E E', ges_result_of C o E -> ges_result_of C o E' -> same_graph E E'.
Proof. exact (fun C _ _ _ o _ => Greedy.one_result C o). Qed.

Theorem ges_turn_result {V : Vertices} : forall C x y K, let o := Turn x y K in ges_valid C o ->
  (exists E, ges_result_of C o E) /\
  forall E E', ges_result_of C o E -> ges_result_of C o E' -> same_graph E E'.
Proof. exact (fun C x y K => Greedy.one_result C (Turn x y K)). Qed.

(** ** Errata *)

(** On five vertices a valid InsertD meets id3, and Algorithm 1.1.2 says no, however its step 3 is done. *)
Theorem published_id3 : exists (V : Vertices) C x y E,
  length vertices = 5 /\ is_cpdag C /\ result_of C (InsertD x y) E /\ id3 C x y E /\
  forall H, clos_refl_trans graph (id3_step y) (published_id3_start C x y) H -> ~ published_id3_check x y H.
Proof. exact Refutations.id3_as_printed_fails. Qed.

(** On four vertices a valid DeleteD meets dd2, and Algorithm 1.1.3 says no, because of the one arrow v → y.
    It has two faults: in one example v is a parent of x, which dd2 exempts, and in the other it is not. *)
Theorem published_dd2 : forall parent_of_x : bool, exists (V : Vertices) C x y E v,
  length vertices = 4 /\ is_cpdag C /\ result_of C (DeleteD x y) E /\ dd2 C x y E /\
  ~ published_dd2_check C x y /\
  (forall w, arrow (without_edge C x y) w y /\ ~ strongly_protected (without_edge C x y) w y <-> w = v) /\
  (arrow C v x <-> parent_of_x = true).
Proof. exact Refutations.dd2_as_printed_fails. Qed.

(** ** Samplers *)

(** M(C) P(C, D) = M(D) P(D, C), in rationals, on every space. Under a decidable limit the numbers exist. *)
Theorem detailed_balance {V : Vertices} :
  (forall fits C D M_C M_D P_CD P_DC, skeleton_limit fits -> state fits C -> state fits D ->
     number_of_moves fits C M_C -> step_chance fits C D P_CD ->
     number_of_moves fits D M_D -> step_chance fits D C P_DC ->
     (rational M_C * P_CD == rational M_D * P_DC)%Q) /\
  forall fits C D, decidable_limit fits -> exists M P, number_of_moves fits C M /\ step_chance fits C D P.
Proof. exact (conj Balance.chain_balanced Balance.chances_exist). Qed.

(** Each row of P sums to 1, and the weights M are stationary. That no others are is not proved here. *)
Theorem exact_chain {V : Vertices} : forall fits, skeleton_limit fits ->
  (decidable_limit fits -> exists states M P, transition_matrix fits states M P) /\
  forall states M P C, transition_matrix fits states M P -> state fits C ->
    (sum_over states (P C) == 1)%Q /\
    (sum_over states (fun D => rational (M D) * P D C) == rational (M C))%Q.
Proof. exact Stationary.chain_stationary. Qed.

(** ** The definitions are not empty *)

Theorem decidable_limits {V : Vertices} : forall n d (allowed : vertex -> vertex -> bool),
  decidable_limit no_limit /\ decidable_limit (edge_limit n) /\
  decidable_limit (three_limits n d (fun x y => allowed x y = true)).
Proof. exact Balance.limits_decidable. Qed.

(** There is an order for [completion], and a numbering for the model. *)
Theorem orders_exist {V : Vertices} :
  (forall D, dag D -> exists position, topological_order D position) /\ inhabited Numbering.
Proof. exact Balance.orders_and_numbers. Qed.

(** There are 11 classes with 30 moves in all on three vertices, and 185 with 1,008 on four. *)
Theorem small_counts : forall p classes total, In (p, classes, total) [(3, 11, 30); (4, 185, 1008)] ->
  exists (V : Vertices) cpdags counts,
    length vertices = p /\ lists same_graph is_cpdag cpdags /\ length cpdags = classes /\
    Forall2 (number_of_moves no_limit) cpdags counts /\ list_sum counts = total.
Proof. exact Counts.counted. Qed.

(** The classes on three vertices have 36 valid Inserts in all, 36 valid Deletes and 12 valid Turns. *)
Theorem ges_small_counts : exists (V : Vertices) cpdags,
  length vertices = 3 /\ lists same_graph is_cpdag cpdags /\
  forall type total, In (type, total) [(Insert, 36); (Delete, 36); (Turn, 12)] ->
    exists counts, Forall2 (number_of_ges_moves type) cpdags counts /\ list_sum counts = total.
Proof. exact GreedyCounts.ges_counted. Qed.

(** ** The executable model

    These statements also name the functions of Model/ that are extracted. They say all that matters about
    them, so a reader need not look them up. *)

(** The driver asks for p numbered vertices, and stores the graph in a table, which changes no edge. *)
Theorem model_input : forall p,
  let V := Numbered.numbered p in let N : @Numbering V := Numbered.numbering p in
  length (@vertices V) = p /\ forall G, @same_graph V (@Tables.tabulate V N G) G.
Proof. exact Input.input_spec. Qed.

Theorem model_extend {V : Vertices} {N : Numbering} : forall G,
  match Extend.extend G with Some D => consistent_extension G D | None => ~ extendable G end.
Proof. exact Extend.extend_spec. Qed.

Theorem model_complete {V : Vertices} {N : Numbering} : forall G,
  is_the (completion_of G) (Complete.complete G).
Proof. exact Complete.complete_spec. Qed.

Theorem model_check {V : Vertices} {N : Numbering} : forall G, Complete.check G = true <-> is_cpdag G.
Proof. exact Complete.check_spec. Qed.

Theorem model_moves {V : Vertices} {N : Numbering} : forall n C,
  lists same_operator (perfect (edge_limit n) C) (Moves.moves (Apply.within n) C) /\
  lists same_operator (perfect no_limit C) (Moves.moves Apply.unlimited C).
Proof. exact Moves.moves_within_limits. Qed.

(** The parts of the answer to `apply`. *)
Theorem model_apply {V : Vertices} {N : Numbering} : forall n C o x z y E,
  is_the (result_of C o) (Apply.result C o) /\
  (Apply.does_apply C o = true <-> applies C o) /\
  (Apply.is_perfect (Apply.within n) C o = true <-> perfect (edge_limit n) C o) /\
  (Apply.is_perfect Apply.unlimited C o = true <-> perfect no_limit C o) /\
  (Apply.within n C = true <-> edge_limit n C) /\
  (Apply.iu3_holds C x y E = true <-> iu3 C x y E) /\
  (Apply.id3_holds C x y E = true <-> id3 C x y E) /\
  (Apply.dd2_holds C x y E = true <-> dd2 C x y E) /\
  (Apply.rv1_holds C x y = true <-> rv1 C x y) /\
  (Apply.rv2_holds C x z y = true <-> rv2 C x z y) /\
  (Apply.rv3_holds C x y = true <-> rv3 C x y).
Proof. exact Apply.apply_spec. Qed.
