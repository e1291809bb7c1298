(** `component-parents`: in a CPDAG the ends of a line have the same parents. *)

From Cpdagkit Require Export Classes.Cpdag.

Section ComponentParents.
Context {V : Vertices}.

Theorem cpdag_regular {C} : is_cpdag C -> regular C.
Admitted.

End ComponentParents.

(** From here on [graph] knows that a CPDAG is regular, and how a graph is related to its completion. *)
Ltac unpack_more ::=
  match goal with
  | H : completion_of ?G ?E |- _ =>
      repeat match goal with ext : consistent_extension G _ |- _ => note (completion_member H ext) end;
      pose proof (completion_is_cpdag H); pose proof (completion_equivalent H);
      pose proof (extendable_acyclic (completion_extendable H)); clear H
  | H : is_cpdag _ |- _ => apply cpdag_regular in H
  end.
