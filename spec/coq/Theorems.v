(** * The theorems

    This file and Definitions.v are all that a reader has to trust. Each statement here uses only the
    words of Definitions.v and of Coq's standard library, and holds for any finite set of vertices.
    A theorem has the name of its rule in the specification, with _ for -. Its proof names a lemma
    of the other files, which Coq checks and nobody needs to read. *)

From Cpdagkit Require Import Definitions.

(** ** Graphs *)

(** ** Classes *)

(** ** Operators *)

(** ** Errata *)

(** ** Samplers *)

(** ** The executable model *)
