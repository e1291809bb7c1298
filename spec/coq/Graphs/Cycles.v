(** Chordless cycles. An extendable graph has none, and a detour round a vertex contains one. *)

From Cpdagkit Require Export Graphs.Regular.

Section Cycles.
Context {V : Vertices}.
Implicit Types (G : graph) (p : list vertex).

(** ** Positions on a cycle *)

Lemma walk_positions R x p y : walk R x p y -> forall d,
  nth 0 p d = x /\ nth (length p - 1) p d = y /\ forall i, S i < length p -> R (nth i p d) (nth (S i) p d).
Proof.
  induction 1 as [|x w rest y step W IH]; intros d; [simpl; repeat split; lia|].
  destruct (IH d) as (first & last & steps). split; [easy|]. split.
  - destruct rest; [inversion W | simpl in *; now rewrite Nat.sub_0_r in last].
  - intros [|i] inside; simpl in *; [now rewrite first | apply steps; lia].
Qed.

Lemma consecutive_positions p a b d :
  consecutive p a b -> exists i, S i < length p /\ nth i p d = a /\ nth (S i) p d = b.
Proof.
  intros (before & after & ->). exists (length before).
  induction before; simpl; [repeat split; lia | intuition lia].
Qed.

(** On a chordless cycle each vertex lies between two that are not adjacent. *)
Lemma chordless_corners G : has_chordless_cycle G -> exists p x, In x p /\
  forall m, In m p -> exists u w, In u p /\ In w p /\ line G u m /\ line G m w /\ apart G u w.
Proof.
  intros (x & p & y & [W distinct] & back & long & chordless). exists p, x.
  split; [now apply walk_ends in W|].
  destruct (walk_positions _ _ _ _ W x) as (first & last & steps). rewrite (NoDup_nth p x) in distinct.
  set (n := length p) in *. set (next i j := i < n /\ j < n /\ (j = S i \/ i = n - 1 /\ j = 0)).
  assert (joined : forall i j, next i j -> line G (nth i p x) (nth j p x)).
  { intros i j (_ & ? & [->|[-> ->]]); [auto | now rewrite first, last]. }
  assert (only_next : forall i j, i < n -> j < n ->
            consecutive (y :: p) (nth i p x) (nth j p x) -> next i j).
  { intros i j ? ? (k & inside & at_i & at_j)%(consecutive_positions _ _ _ x). simpl in inside, at_j.
    apply distinct in at_j; try lia. destruct k; simpl in at_i; [rewrite <- last in at_i|];
      apply distinct in at_i; unfold next; lia. }
  intros m (j & inside & <-)%(In_nth _ _ x). fold n in inside.
  assert (exists i, next i j) as [i before] by (destruct j; [exists (n - 1) | exists j]; unfold next; lia).
  assert (exists k, next j k) as [k after]
    by (decide (S j < n) as [|]; [exists (S j) | exists 0]; unfold next; lia).
  exists (nth i p x), (nth k p x). pose proof (nth_In p x (proj1 before)) as on_i.
  pose proof (nth_In p x (proj1 (proj2 after))) as on_k. do 4 (split; [auto|]). apply apart_iff. split.
  - intros same%distinct; unfold next in *; lia.
  - intros [chord%only_next|chord%only_next]%(chordless _ _ on_i on_k); unfold next in *; lia.
Qed.

(** The latest vertex of the cycle would be a collider. *)
Theorem extendable_chordal G : extendable G -> ~ has_chordless_cycle G.
Proof.
  intros [D ext] (p & x & on & corners)%chordless_corners.
  destruct (sink_exists D (fun v => In v p) x (dag_acyclic (extension_dag ext)) on) as (m & on_m & sink).
  destruct (corners m on_m) as (u & w & ?). clear corners x on. graph.
Qed.

(** ** Paths with no edge across them *)

Inductive chordless_path G : vertex -> list vertex -> vertex -> Prop :=
| chordless_end x : chordless_path G x [x] x
| chordless_step x w rest y : x <> w -> adjacent G x w -> (forall v, In v rest -> apart G x v) ->
    chordless_path G w (w :: rest) y -> chordless_path G x (x :: w :: rest) y.

Lemma chordless_path_spec G x p y : loopless G -> chordless_path G x p y -> path (adjacent G) x p y /\
  forall a b, In a p -> In b p -> adjacent G a b -> consecutive p a b \/ consecutive p b a.
Proof.
  intros no_loop. assert (irrefl : forall a, ~ adjacent G a a) by graph.
  induction 1 as [x|x w rest y other edge far _ [[W distinct] IH]]; split.
  - repeat constructor. easy.
  - now intros a b [<-|[]] [<-|[]] ?%irrefl.
  - split; [now apply walk_step with w|]. constructor; [|easy]. intros [|?%far%apart_irrefl]; congruence.
  - assert (from_x : forall v, In v (w :: rest) -> adjacent G x v -> consecutive (x :: w :: rest) x v).
    { intros v [<-|?%far%apart_iff] ?; [now exists [], rest | tauto]. }
    intros a b [<-|on_a] [<-|on_b] near; [now apply irrefl in near | auto using adjacent_sym ..|].
    destruct (IH a b on_a on_b near) as [(l & l' & ->)|(l & l' & ->)]; [left | right];
      now exists (x :: l), l'.
Qed.

(** Join x to the last vertex of the path that it is near. *)
Lemma chordless_shortcut G w p y x : chordless_path G w p y -> (exists v, In v p /\ ~ apart G x v) ->
  exists q, chordless_path G x q y /\ incl q (x :: p).
Proof.
  assert (join : forall w rest y, chordless_path G w (w :: rest) y -> ~ apart G x w ->
            (forall v, In v rest -> apart G x v) ->
            exists q, chordless_path G x q y /\ incl q (x :: w :: rest)).
  { clear. intros w rest y P near far. decide (x = w) as [->|other].
    - exists (w :: rest). auto using incl_tl, incl_refl.
    - exists (x :: w :: rest). split; [constructor; try easy; clear P far; graph | apply incl_refl]. }
  induction 1 as [w|w w' rest y ? ? ? P IH]; intros (v & on & near).
  - destruct on as [<-|[]]. apply join; easy || constructor.
  - decide (exists v, In v (w' :: rest) /\ ~ apart G x v) as [(q & ? & sub)%IH|none].
    + exists q. split; [easy|]. intros u ?%sub. simpl in *. tauto.
    + apply join; [now constructor | destruct on as [<-|]; eauto |]. intros u ?. by_contradiction ?. eauto.
Qed.

Lemma chordless_path_within G (B : vertex_set) x y :
  reach (fun u v => B u /\ adjacent G u v) x y -> B y ->
  exists p, chordless_path G x p y /\ forall v, In v p -> B v.
Proof.
  intros way By. revert x way. apply reach_backwards.
  - exists [y]. split; [constructor | now intros v [<-|[]]].
  - intros x w [Bx edge] _ (p & P & inside). destruct (chordless_shortcut G w p y x P) as (q & ? & sub).
    + exists w. split; [destruct P; now left | rewrite apart_iff; tauto].
    + exists q. split; [easy|]. intros v [<-|]%sub; auto.
Qed.

(** ** Detours *)

Lemma level_walk G n x p y :
  regular G -> walk (adjacent G) x p y -> (forall v, In v p -> level G v = n) -> walk (line G) x p y.
Proof.
  intros reg. induction 1 as [|x w rest y edge W IH]; intros flat; [constructor|].
  apply walk_step with w; [|apply IH; intros; apply flat; now right].
  pose proof (flat x (in_eq _ _)). pose proof (flat w (in_cons _ _ _ (proj1 (walk_ends _ _ _ _ W)))).
  apply adjacent_cases in edge as [?%(level_arrow reg)|[?%(level_arrow reg)|]]; easy || lia.
Qed.

(** Two neighbours of a that are not adjacent, with a way between them that keeps clear of a. *)
Lemma detour_cycle G a s t : regular G -> line G a s -> line G a t -> apart G s t ->
  reach (fun u v => line G u v /\ (v = t \/ apart G a v)) s t -> has_chordless_cycle G.
Proof.
  intros reg to_s to_t gap way. set (B v := level G v = level G a /\ (v = s \/ v = t \/ apart G a v)).
  assert (B t /\ reach (fun u v => B u /\ adjacent G u v) s t) as [Bt short].
  { revert way. generalize t at 2 3 4 as end_. induction 1 as [|w v _ [Bw IH] [edge clear_of_a]].
    - split; [split; [symmetry; now apply level_line | auto] | constructor].
    - split; [split; [rewrite <- (level_line reg edge); apply Bw | tauto]|].
      apply reach_last with w; auto using line_adjacent. }
  destruct (chordless_path_within G B s t short Bt) as (p & P & inside). clear way short Bt.
  destruct (chordless_path_spec G s p t (proj1 reg) P) as [[W distinct] chordless].
  assert (beside : forall v, In v p -> adjacent G a v ->
            consecutive (t :: a :: p) a v \/ consecutive (t :: a :: p) v a).
  { intros v [_ [->|[->|?%apart_iff]]]%inside ?; [left | right; now exists [], p | tauto].
    destruct P; eexists [_], _; reflexivity. }
  exists a, (a :: p), t. split; [split | split; [now apply line_sym | split]].
  - apply walk_step with s; [easy|]. apply (level_walk G (level G a)); try easy. apply inside.
  - constructor; [|easy]. intros [_ which]%inside. clear - which reg to_s to_t. graph.
  - clear - P gap. apply apart_iff in gap. destruct P as [|? ? ? ? ? ? _ P]; [tauto|].
    inversion P; subst; [tauto | simpl; lia].
  - intros u v [<-|on_u] [<-|on_v] near.
    + exfalso. clear - near reg. graph.
    + auto.
    + apply or_comm. auto using adjacent_sym.
    + destruct (chordless u v on_u on_v near) as [(l & l' & ->)|(l & l' & ->)]; [left | right];
        now exists (t :: a :: l), l'.
Qed.

End Cycles.
