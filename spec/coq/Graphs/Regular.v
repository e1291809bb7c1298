(** Regular graphs: no directed cycle, and the ends of a line have the same parents. Every CPDAG is one. *)

From Cpdagkit Require Export Graphs.Surgery.

Section Regular.
Context {V : Vertices}.
Implicit Types (G D : graph) (A Q K : vertex_set).

(** ** Levels *)

Lemma level_arrow {G a b} : regular G -> arrow G a b -> level G a < level G b.
Admitted.

Lemma level_line {G a b} : regular G -> line G a b -> level G a = level G b.
Admitted.

Lemma level_forward {G a b} : regular G -> reach (forward G) a b -> level G a <= level G b.
Admitted.

(** A partially directed path between two vertices with the same parents has only lines. *)
Lemma meets_lines_iff A `{Decidable_set A} G x y : regular G -> same_set (parents G x) (parents G y) ->
  (meets_every_path A (line G) x y <-> meets_every_path A (forward G) x y).
Admitted.

Lemma restrict_regular A `{Decidable_set A} G : regular G -> regular (restrict A G).
Admitted.

(** G with lines added or removed is regular if each line still joins vertices with the same parents. *)
Lemma regular_intro G H : regular G -> loopless H -> keeps_arrows G H -> keeps_arrows H G ->
  (forall w a b, arrow G w a -> line H a b -> arrow G w b) -> regular H.
Admitted.

Lemma without_line_regular G x y : regular G -> line G x y -> regular (without_edge G x y).
Admitted.

Lemma with_line_regular G x y :
  regular G -> apart G x y -> same_set (parents G x) (parents G y) -> regular (with_line G x y).
Admitted.

(** ** Cliques of lines *)

Lemma clique_of_neighbours G K v : regular G -> (forall k, K k -> line G k v) -> clique G K -> line_clique G K.
Admitted.

Lemma line_parents_clique G D v : regular G -> consistent_extension G D -> line_clique G (line_parents G D v).
Admitted.

Lemma common_neighbours_clique G x y :
  regular G -> extendable G -> apart G x y -> line_clique G (common_neighbours G x y).
Admitted.

(** ** Extensions that start with a given clique *)

(** Some extension puts the clique Q first, in the order of [place]: lines enter Q only from earlier in Q. *)
Lemma clique_first Q `{Decidable_set Q} G (place : vertex -> nat) :
  regular G -> extendable G -> line_clique G Q ->
  exists D, consistent_extension G D /\
    forall w q, Q q -> line G w q -> arrow D w q -> Q w /\ place w <= place q.
Admitted.

(** The order K, y, for a clique K of neighbours of y. *)
Lemma extension_with_parents K `{Decidable_set K} G y :
  regular G -> extendable G -> (forall k, K k -> line G k y) -> clique G K ->
  exists D, consistent_extension G D /\ (forall w, arrow D w y <-> arrow G w y \/ K w) /\
    forall w k, K k -> arrow D w k -> arrow G w k \/ K w.
Admitted.

(** The order y. *)
Lemma extension_from G y : regular G -> extendable G ->
  exists D, consistent_extension G D /\ forall w, arrow D w y <-> arrow G w y.
Admitted.

(** Each line can be directed either way. *)
Lemma extension_with_arrow G a b : regular G -> extendable G -> line G a b ->
  exists D, consistent_extension G D /\ arrow D a b.
Admitted.

(** ** Descendants in an extension *)

Lemma descendants_iff G D y t : regular G -> consistent_extension G D ->
  (ancestor D y t <-> reach (avoiding (line_parents G D y) (forward G)) y t).
Admitted.

Lemma non_descendant_iff G D y t : regular G -> consistent_extension G D ->
  (~ ancestor D y t <-> meets_every_path (line_parents G D y) (forward G) y t).
Admitted.

End Regular.
