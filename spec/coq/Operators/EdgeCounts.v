(** Sums over the vertices, and what one more edge does to the degrees and to the number of edges. *)

From Cpdagkit Require Export Operators.OneEdge.

Section EdgeCounts.
Context {V : Vertices}.
Implicit Types (G H C : graph) (f g : vertex -> nat).

Definition total f := list_sum (map f vertices).
Definition once x v := Nat.b2n (same_vertex v x).

Lemma total_le f g : (forall v, f v <= g v) -> total f <= total g.
Proof.
  intros less. unfold total. induction vertices as [|v ? IH]; simpl; [easy | specialize (less v); lia].
Qed.

Lemma total_add f g h : (forall v, h v = f v + g v) -> total h = total f + total g.
Proof.
  intros sum. unfold total. induction vertices as [|v ? IH]; simpl; [easy | specialize (sum v); lia].
Qed.

Lemma total_once x k : total (fun v => k * once x v) = k.
Proof.
  enough (sum : forall l, list_sum (map (fun v => k * once x v) l) = k * count_occ vertex_eq_dec l x).
  { unfold total. rewrite sum, (proj1 (NoDup_count_occ' _ _) vertices_distinct x (vertices_complete x)). lia.
    }
  induction l as [|v l IH]; simpl; [lia|]. rewrite IH. unfold once, same_vertex.
  destruct (vertex_eq_dec v x); simpl; lia.
Qed.

Lemma degree_total G x : degree G x = total (fun v => Nat.b2n (G x v || G v x)).
Proof. unfold degree, total. induction vertices as [|v ? IH]; simpl; [|destruct (_ || _); simpl]; lia. Qed.

Lemma degree_le G H x : (forall a b, adjacent H a b -> adjacent G a b) -> degree H x <= degree G x.
Proof. intros sub. apply filter_grows. intros v. rewrite !orb_true_iff. apply sub. Qed.

Lemma edge_count_le G H : (forall a b, adjacent H a b -> adjacent G a b) -> edge_count H <= edge_count G.
Proof. intros sub. apply Nat.div_le_mono; [easy|]. apply total_le. intros v. now apply degree_le. Qed.

Lemma edge_count_same G H : same_skeleton G H -> edge_count G = edge_count H.
Proof. intros same. apply Nat.le_antisymm; apply edge_count_le, same. Qed.

(** H has the skeleton of G, with the pair x, y added. *)
Definition one_more_edge x y G H :=
  apart G x y /\ forall a b, adjacent H a b <-> adjacent G a b \/ same_pair a b x y.

Lemma degree_one_more {x y G H} v : one_more_edge x y G H -> degree H v = degree G v + (once x v + once y v).
Proof.
  intros [gap edges]. rewrite !degree_total, <- (total_once y (once x v)), <- (total_once x (once y v)).
  erewrite <- total_add with (f := fun w => once x v * once y w) by reflexivity. apply total_add. intros w.
  assert (joined : forall K, reflect (adjacent K v w) (K v w || K w v)).
  { intros K. apply iff_reflect. now rewrite orb_true_iff. }
  assert (new : once x v * once y w + once y v * once x w = Nat.b2n (holds (same_pair v w x y))).
  { destruct gap as [different _]. unfold once, holds.
    decide (same_pair v w x y) as [[[-> ->]|[-> ->]]|other].
    - destruct (same_vertex_spec x x), (same_vertex_spec y y), (same_vertex_spec x y); easy.
    - destruct (same_vertex_spec x x), (same_vertex_spec y y), (same_vertex_spec y x); now subst.
    - destruct (same_vertex_spec v x), (same_vertex_spec w y),
        (same_vertex_spec v y), (same_vertex_spec w x);
        try reflexivity; destruct other; unfold same_pair; auto. }
  rewrite new. specialize (edges v w). unfold holds. clear new.
  destruct (joined G), (joined H), (decision (same_pair v w x y)); try reflexivity; clear joined; graph.
Qed.

Lemma edge_count_one_more {x y G H} : one_more_edge x y G H -> edge_count H = S (edge_count G).
Proof.
  intros more. unfold edge_count. fold (total (degree H)) (total (degree G)).
  rewrite (total_add (degree G) (fun v => 1 * once x v + 1 * once y v)).
  - rewrite (total_add _ _ _ (fun _ => eq_refl) : total (fun v => 1 * once x v + 1 * once y v) = _).
    rewrite !total_once, (Nat.div_add _ 1 2); lia.
  - intros v. rewrite (degree_one_more v more). lia.
Qed.

Lemma one_more_edge_intro {x y G H} :
  differ_only_at x y G H -> apart G x y -> adjacent H x y -> one_more_edge x y G H.
Proof.
  intros differ gap new. split; [easy|]. intros a b. generalize (adjacent_elsewhere a b differ).
  clear differ. graph.
Qed.

Lemma insertion_one_more {C o x y} :
  applies C o -> inserts o x y -> one_more_edge x y C (modified_graph C o).
Proof.
  intros gap [-> | ->];
    [destruct (with_line_adds gap) as (? & _ & ?) | destruct (with_arrow_adds gap) as (? & _ & ?)];
    apply one_more_edge_intro; auto using line_adjacent, arrow_adjacent.
Qed.

End EdgeCounts.
