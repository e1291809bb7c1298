(** A graph is a function, and each edit wraps it in another. To run fast the model stores its values in
    tries. Nothing here changes a value. *)

From Coq Require Import FMapPositive.
From Cpdagkit Require Export Graphs.Decide.

Section Tables.
Context {V : Vertices} {N : Numbering}.

(** ** Stored functions *)

Definition table {A} (f : vertex -> A) (l : list vertex) : PositiveMap.t A :=
  fold_right (fun v => PositiveMap.add (number v) (f v)) (PositiveMap.empty A) l.

Lemma table_finds {A} (f : vertex -> A) l v :
  PositiveMap.find (number v) (table f l) = if in_dec vertex_eq_dec v l then Some (f v) else None.
Proof.
  induction l as [|a l IH]; [apply PositiveMap.gempty|]. cbn [table fold_right in_dec]. simpl in_dec.
  destruct (vertex_eq_dec a v) as [->|other]; [apply PositiveMap.gss|].
  rewrite PositiveMap.gso by (intros same%number_injective; congruence).
  fold (table f l). rewrite IH. now destruct (in_dec vertex_eq_dec v l).
Qed.

Definition stored {A} (f : vertex -> A) : vertex -> A :=
  let values := table f vertices in
  fun v => match PositiveMap.find (number v) values with Some value => value | None => f v end.

Lemma stored_same {A} (f : vertex -> A) v : stored f v = f v.
Proof. unfold stored. rewrite table_finds. now destruct (in_dec vertex_eq_dec v vertices). Qed.

(** ** Stored sets *)

Definition set_of (l : list vertex) := table (fun _ => tt) l.
Definition inside (set : PositiveMap.t unit) v :=
  match PositiveMap.find (number v) set with Some _ => true | None => false end.

Lemma inside_true l v : inside (set_of l) v = true <-> In v l.
Proof. unfold inside, set_of. rewrite table_finds. now destruct (in_dec vertex_eq_dec v l). Qed.

Lemma inside_false l v : inside (set_of l) v = false <-> ~ In v l.
Proof. rewrite <- inside_true. now destruct (inside (set_of l) v). Qed.

(** The vertices that pass a test. *)
Definition those (test : vertex -> bool) := filter test vertices.

Lemma in_those test v : In v (those test) <-> test v = true.
Proof. unfold those. rewrite filter_In. pose proof (vertices_complete v). tauto. Qed.

(** ** Stored graphs *)

Definition tabulate (G : graph) : graph :=
  let rows := stored (fun a => set_of (those (G a))) in fun a b => inside (rows a) b.

Lemma tabulate_same G : same_graph (tabulate G) G.
Proof.
  intros a b. apply eq_true_iff_eq. unfold tabulate. now rewrite stored_same, inside_true, in_those.
Qed.

End Tables.
