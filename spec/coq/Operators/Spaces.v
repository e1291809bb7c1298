(** `space` and `restricted-spaces`: limits on edges, degrees and pairs, and what room means under them. *)

From Cpdagkit Require Export Operators.EdgeCounts.

Section Spaces.
Context {V : Vertices}.
Implicit Types (G H C : graph).

(** A limit restricts insertions and nothing else. *)
Lemma perfect_within fits C o (enough : relation vertex) :
  (forall x y H, one_more_edge x y C H -> (fits H <-> enough x y)) ->
  (perfect fits C o <-> perfect no_limit C o /\ forall x y, inserts o x y -> enough x y).
Proof.
  intros space. assert (here : forall x y, applies C o -> inserts o x y -> (room fits C o <-> enough x y)).
  { intros x y before insertion. now apply space, insertion_one_more. }
  clear space. unfold inserts in *. split.
  - intros [before conditions]. split; [split; [easy | now destruct o]|].
    intros x y insertion. apply (here x y before insertion). now destruct insertion; subst.
  - intros [[before conditions] space]. split; [easy|].
    destruct o as [x y| |x y| | |]; try easy; (split; [apply (here x y); auto | easy]).
Qed.

Theorem edge_limit_space : forall n,
  skeleton_limit (edge_limit n) /\
  forall C o, state (edge_limit n) C ->
    (perfect (edge_limit n) C o <-> perfect no_limit C o /\ forall x y, inserts o x y -> edge_count C < n).
Proof.
  intros n. unfold edge_limit. split; [intros G H sub%edge_count_le; lia|].
  intros C o _. apply perfect_within. now intros x y H ->%edge_count_one_more.
Qed.

Theorem three_limits_space : forall n d allowed, symmetric vertex allowed ->
  skeleton_limit (three_limits n d allowed) /\
  forall C o, state (three_limits n d allowed) C ->
    (perfect (three_limits n d allowed) C o <->
     perfect no_limit C o /\
     forall x y, inserts o x y -> edge_count C < n /\ degree C x < d /\ degree C y < d /\ allowed x y).
Proof.
  intros n d allowed sym. split.
  - intros G H sub (edges & degrees & pairs). split; [apply edge_count_le in sub; lia | split; [|auto]].
    intros x. now rewrite (degree_le G H x sub).
  - intros C o (_ & _ & degrees & pairs). apply perfect_within. intros x y H more.
    unfold three_limits. rewrite (edge_count_one_more more). pose proof more as [[different _] edges].
    assert (ends : forall v, v = x \/ v = y -> degree H v = S (degree C v)).
    { intros v end_. rewrite (degree_one_more v more). unfold once.
      destruct (same_vertex_spec v x), (same_vertex_spec v y); simpl; try lia; destruct end_; congruence. }
    split.
    + intros (count & degrees' & pairs'). unfold lt. rewrite <- !ends by auto.
      repeat split; auto. apply pairs', edges. right. now left.
    + intros (count & at_x & at_y & pair). split; [easy | split].
      * intros v. decide (v = x \/ v = y) as [end_|other]; [rewrite ends by easy; now destruct end_; subst|].
        rewrite (degree_one_more v more). specialize (degrees v). unfold once.
        destruct (same_vertex_spec v x), (same_vertex_spec v y); simpl; try lia; tauto.
      * intros a b [|[[-> ->]|[-> ->]]]%edges; auto.
Qed.

End Spaces.
