(** Writes the model as OCaml, for driver.ml. Booleans, options, lists and pairs become those of OCaml.
    Numbers stay as Coq defines them, so nothing can overflow. *)

From Coq Require Import ExtrOcamlBasic.
From Cpdagkit Require Import Model.Moves Model.Numbered.

Extraction "model.ml" numbered numbering tabulate extend complete check moves
  does_apply result is_perfect within unlimited modified_graph
  iu3_holds id3_holds dd2_holds rv1_holds rv2_holds rv3_holds.
