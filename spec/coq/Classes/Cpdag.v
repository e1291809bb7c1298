(** What follows at once from the definitions of a CPDAG and of a completion. *)

From Cpdagkit Require Export Graphs.Regular.

Section Cpdag.
Context {V : Vertices}.
Implicit Types (G C D E M : graph).

Lemma cpdag_exists D : dag D -> exists C, cpdag_of D C.
Admitted.

Lemma cpdag_unique {D C C'} : cpdag_of D C -> cpdag_of D C' -> same_graph C C'.
Admitted.

Lemma cpdag_of_equivalent {D D' C} : equivalent D D' -> cpdag_of D C -> cpdag_of D' C.
Admitted.

Lemma cpdag_of_same_graph {D C C'} : same_graph C C' -> cpdag_of D C -> cpdag_of D C'.
Admitted.

Lemma cpdag_extension {D C} : dag D -> cpdag_of D C -> consistent_extension C D.
Admitted.

(** The members of a class are exactly the consistent extensions of its CPDAG. *)
Lemma members_iff {D C} M : dag D -> cpdag_of D C -> (in_class_of D M <-> consistent_extension C M).
Admitted.

Lemma cpdag_extendable {C} : is_cpdag C -> extendable C.
Admitted.

Lemma cpdag_of_member {C M} : is_cpdag C -> consistent_extension C M -> cpdag_of M C.
Admitted.

(** A DAG with the skeleton and v-structures of a CPDAG has its arrows too. *)
Lemma member_intro {C M} : is_cpdag C -> dag M -> equivalent C M -> consistent_extension C M.
Admitted.

Lemma cpdag_arrow_intro {C} a b :
  is_cpdag C -> (forall M, consistent_extension C M -> arrow M a b) -> arrow C a b.
Admitted.

Lemma cpdag_line_member {C a b} : is_cpdag C -> line C a b -> exists M, consistent_extension C M /\ arrow M a b.
Admitted.

Lemma is_cpdag_same_graph {C C'} : same_graph C C' -> is_cpdag C -> is_cpdag C'.
Admitted.

(** Different classes have different CPDAGs, and so equivalent CPDAGs are the same. *)
Lemma equivalent_cpdags {C C'} : is_cpdag C -> is_cpdag C' -> equivalent C C' -> same_graph C C'.
Admitted.

Lemma covered_line {C M a b} : is_cpdag C -> consistent_extension C M -> covered M a b -> line C a b.
Admitted.

(** ** Completions *)

Lemma completion_iff G E : completion_of G E <-> extendable G /\ is_cpdag E /\ equivalent G E.
Admitted.

Lemma completion_exists {G} : extendable G -> exists E, completion_of G E.
Admitted.

Lemma completion_unique {G E E'} : completion_of G E -> completion_of G E' -> same_graph E E'.
Admitted.

Lemma completion_is_cpdag {G E} : completion_of G E -> is_cpdag E.
Admitted.

Lemma completion_extendable {G E} : completion_of G E -> extendable G.
Admitted.

Lemma completion_equivalent {G E} : completion_of G E -> equivalent G E.
Admitted.

Lemma completion_member {G E D} : completion_of G E -> consistent_extension G D -> consistent_extension E D.
Admitted.

Lemma completion_intro {G E} D :
  is_cpdag E -> consistent_extension G D -> consistent_extension E D -> completion_of G E.
Admitted.

Lemma completion_refl {C} : is_cpdag C -> completion_of C C.
Admitted.

Lemma completion_same_graph {G G' E E'} :
  same_graph G G' -> same_graph E E' -> completion_of G E -> completion_of G' E'.
Admitted.

End Cpdag.
