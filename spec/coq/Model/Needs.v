From Cpdagkit Require Export Classes.Cpdag.
Section S. Context {V : Vertices}.
Lemma dt_sound G aside H : loopless G -> dor_tarsi G aside H -> (forall v, In v aside) -> consistent_extension G H. Admitted.
Lemma dt_progress G aside H v : extendable G -> dor_tarsi G aside H -> ~ In v aside -> exists x, ~ In x aside /\ removable (rest_of aside H) x. Admitted.
Lemma chick D position K E : dag D -> topological_order D position -> chickering D position K -> cpdag_of D E -> forall y, same_set (K y) (parents E y). Admitted.
End S.
