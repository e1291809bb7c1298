(** A graph is a CPDAG exactly when it is regular and extendable and its arrows are strongly protected. *)

From Cpdagkit Require Export Classes.ComponentParents.

Section Recognition.
Context {V : Vertices}.
Implicit Types (G C D E M : graph) (A : vertex_set).

(** No line of a regular graph becomes an arrow of its completion. *)
Lemma no_gained_edge {G E} : regular G -> completion_of G E -> keeps_arrows E G.
Admitted.

Theorem cpdag_protected {C v u} : is_cpdag C -> arrow C v u -> strongly_protected C v u.
Admitted.

(** `lost-arrow`: an arrow that is a line of the completion is protected only by other such arrows. *)
Lemma lost_arrow {G E v u} : completion_of G E -> arrow G v u -> line E v u -> strongly_protected G v u ->
  (exists w, arrow G w v /\ apart G w u /\ line E w v) \/
  (exists w, arrow G v w /\ arrow G w u /\ line E v w /\ line E w u).
Admitted.

(** If the arrows into an ancestral set are all protected, the completion has them. *)
Lemma protected_arrows_stay A {G E} : completion_of G E -> ancestral G A ->
  (forall v u, A u -> arrow G v u -> strongly_protected G v u) -> forall v u, A u -> arrow G v u -> arrow E v u.
Admitted.

Theorem recognition G :
  is_cpdag G <-> regular G /\ extendable G /\ forall v u, arrow G v u -> strongly_protected G v u.
Admitted.

(** `ancestral-part`: an ancestral part of a CPDAG is a CPDAG. *)
Lemma ancestral_part A `{Decidable_set A} C : is_cpdag C -> ancestral C A -> is_cpdag (restrict A C).
Admitted.

(** So a CPDAG with the same skeleton and v-structures on that part has its arrows. *)
Lemma ancestral_arrows A `{Decidable_set A} C E :
  is_cpdag C -> is_cpdag E -> ancestral C A -> equivalent_on A C E ->
  forall a b, A b -> arrow C a b -> arrow E a b.
Admitted.

End Recognition.
