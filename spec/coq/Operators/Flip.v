(** Turning the fork x ← z → y of a DAG into the collider x → z ← y, and back. *)

From Cpdagkit Require Export Operators.Lines.

Section Flip.
Context {V : Vertices} {x z y : vertex}.

(** In both forms, x, y and z have the same parents apart from each other. *)
Definition fork F := apart F x y /\ covered F z x /\ covered F z y.
Definition collider M := apart M x y /\ rv1 M x y /\ forall w, arrow M w z <-> arrow M w x \/ w = x \/ w = y.

(** F and M differ just in the edges xz and yz, and in the v-structure that they make. *)
Record flip F M := {
  flip_dags : dag F /\ dag M;
  flip_fork : fork F;
  flip_collider : collider M;
  flip_skeleton : same_skeleton F M;
  flip_arrows a b :
    arrow F a b /\ ~ (a = z /\ (b = x \/ b = y)) <-> arrow M a b /\ ~ (b = z /\ (a = x \/ a = y));
  flip_v_structures a c b : v_structure M a c b <-> v_structure F a c b \/ c = z /\ same_pair a b x y
}.

Let three v := v = x \/ v = y \/ v = z.

Lemma flip_intro F M : dag F -> dag M -> same_skeleton F M ->
  arrow F z x /\ arrow F z y -> v_structure M x z y -> block F three ->
  (forall a b, ~ (three a /\ three b) -> (arrow M a b <-> arrow F a b)) ->
  (forall a c b, ~ (three a /\ three c /\ three b) -> (v_structure M a c b <-> v_structure F a c b)) ->
  flip F M.
Proof.
  intros dagF dagM skeleton out into shared arrows colliders.
  assert (gap : apart F x y) by (clear - into skeleton; graph).
  assert (outside : forall w, ~ three w -> forall q, three q ->
    (arrow F w q <-> arrow F w z) /\ (arrow M w q <-> arrow F w z)).
  { intros w ? q ?. rewrite arrows by tauto. split; split; apply shared; unfold three; auto. }
  assert (cases : forall w, three w \/ (arrow F w x <-> arrow F w z) /\ (arrow F w y <-> arrow F w z) /\
    (arrow M w x <-> arrow F w z) /\ (arrow M w y <-> arrow F w z) /\ (arrow M w z <-> arrow F w z) /\
    ~ three w).
  { intros w. destruct (either_way (w = x \/ w = y \/ w = z)) as [|other]; [now left | right].
    destruct (outside w other x), (outside w other y), (outside w other z); unfold three; auto 7. }
  subst three. cbv beta in *. split; try easy.
  - split; [easy | split]; intros w; generalize (cases w); clear - out gap; graph.
  - split; [apply into | split]; intros w; generalize (cases w); clear - into; graph.
  - intros a b. generalize (arrows a b). clear - out gap into.
    decide ((a = x \/ a = y \/ a = z) /\ (b = x \/ b = y \/ b = z)) as [inside|other];
      [intros _; graph | intros ->; tauto].
  - intros a c b. generalize (colliders a c b). clear - out gap into.
    decide ((a = x \/ a = y \/ a = z) /\ (c = x \/ c = y \/ c = z) /\ (b = x \/ b = y \/ b = z))
      as [inside|other].
    + intros _. graph.
    + intros ->; [|easy].
      split; [auto | intros [|[-> [[-> ->]|[-> ->]]]]; [easy | destruct other; auto 7..]].
Qed.

Lemma fork_flips F : dag F -> fork F -> exists M, flip F M.
Proof.
  intros dagF (gap & into_x & into_y).
  assert (out : arrow F z x /\ arrow F z y) by (split; [apply into_x | apply into_y]; auto).
  assert (shared : block F three).
  { intros w q q'. generalize (into_x w) (into_y w). unfold three. clear. graph. }
  destruct (reorder_block three F (fun v => if same_vertex v z then 1 else 0) dagF shared)
    as (M & dagM & skeleton & order & arrows & colliders).
  exists M. apply flip_intro; try easy.
  assert (last : forall v, three v -> ~ arrow M z v).
  { intros v inside zv. specialize (order z v ltac:(unfold three; auto) inside zv).
    destruct (same_vertex_spec z z); [|easy]. destruct (same_vertex_spec v z) as [same|]; [|lia].
    clear - zv same. graph. }
  generalize (last x) (last y). unfold three. clear - dagM skeleton gap out. graph.
Qed.

Lemma collider_flips M : dag M -> collider M -> exists F, flip F M.
Proof.
  intros dagM (gap & twins & into_z).
  assert (into : v_structure M x z y) by (split; [|split; [|easy]]; apply into_z; auto).
  assert (shared : block M three).
  { intros w q q'. generalize (twins w) (into_z w). unfold three. clear. graph. }
  destruct (reorder_block three M (fun v => if same_vertex v z then 0 else 1) dagM shared)
    as (F & dagF & skeleton & order & arrows & colliders).
  exists F. apply flip_intro; try easy; try (intros; symmetry; auto; fail).
  - assert (first : forall v, three v -> ~ arrow F v z).
    { intros v inside vz. specialize (order v z inside ltac:(unfold three; auto) vz).
      destruct (same_vertex_spec z z); [|easy]. destruct (same_vertex_spec v z) as [same|]; [|lia].
      clear - vz same. graph. }
    generalize (first x) (first y). unfold three. clear - dagF skeleton into. graph.
  - intros w q q' ? ? ?. rewrite !arrows by tauto. now apply shared.
Qed.

(** ** The two CPDAGs are one MakeV or RemoveV apart *)

Definition flips CF CM := exists F M,
  flip F M /\ is_cpdag CF /\ consistent_extension CF F /\ is_cpdag CM /\ consistent_extension CM M.

Lemma flip_has_v {CF CM} : flips CF CM -> v_structure CM x z y.
Proof.
  intros (F & M & flipped & _ & _ & _ & memberM).
  apply memberM, (flip_v_structures _ _ flipped). unfold same_pair. auto.
Qed.

Lemma flip_make_v {CF CM} : flips CF CM -> result_of CF (MakeV x z y) CM.
Proof.
  intros step. pose proof (flip_has_v step) as after.
  destruct step as (F & M & flipped & cpdagF & memberF & cpdagM & memberM).
  destruct flipped as [[_ dagM] (gap & into_x & into_y) _ skeleton arrows colliders].
  assert (before : applies CF (MakeV x z y)).
  { split; [|split]; [apply line_sym, (covered_line cpdagF memberF); easy.. | clear - gap memberF; graph]. }
  split; [easy | split; [|split; apply after]]. apply (completion_intro M cpdagM); [|easy].
  destruct (make_v_makes before) as (_ & skeletonP & arrowsP). apply extension_test; [easy|..].
  - intros a b. now rewrite <- (skeletonP a b), <- (skeleton a b), (proj1 (proj2 memberF) a b).
  - intros a b [old|[-> [-> | ->]]]%arrowsP; try apply (extension_arrow memberM), after.
    apply arrows. split; [exact (extension_arrow memberF old) | clear - before old; simpl in before; graph].
  - intros a c b [old%memberF|]%colliders; apply arrowsP; [left; apply old | unfold same_pair in *; tauto].
Qed.

Lemma flip_remove_v {CF CM} : flips CF CM -> result_of CM (RemoveV x z y) CF.
Proof.
  intros step. pose proof (flip_has_v step) as before. destruct (proj1 (flip_make_v step)) as (xz & yz & _).
  destruct step as (F & M & flipped & cpdagF & memberF & cpdagM & memberM).
  destruct flipped as [[dagF _] (gap & into_x & into_y) _ skeleton arrows colliders].
  split; [easy | split; [|easy]]. apply (completion_intro F cpdagF); [|easy].
  destruct (remove_v_makes before) as (lines & skeletonP & arrowsP). apply extension_test; [easy|..].
  - intros a b. now rewrite (skeletonP a b), (skeleton a b), (proj1 (proj2 memberM) a b).
  - intros a b old. apply arrows. split; [apply (extension_arrow memberM), arrowsP; auto|].
    clear - lines old. graph.
  - intros a c b old.
    assert (v_structure CM a c b) as [[|new]%arrowsP _] by (apply memberM, colliders; auto); [easy|].
    apply memberF in old. clear - old new xz yz. graph.
Qed.

Lemma flip_conditions {CF CM} : flips CF CM -> rv1 CM x y /\ rv2 CM x z y /\ rv3 CM x y.
Proof.
  intros step. pose proof (flip_has_v step) as before.
  destruct step as (F & M & flipped & _ & _ & cpdagM & memberM).
  destruct (flip_collider _ _ flipped) as (_ & twins & into_z).
  destruct (twins_conditions cpdagM (proj2 (proj2 before)) memberM twins) as (same & separated & into_x).
  split; [easy | split; [|easy]]. intros w. unfold parents. rewrite <- into_x.
  generalize (into_z w). clear - before cpdagM memberM. graph.
Qed.

Lemma flip_adds_v {CF CM} : flips CF CM -> ~ v_structure CF x z y /\
  forall a c b, v_structure CM a c b <-> v_structure CF a c b \/ c = z /\ same_pair a b x y.
Proof.
  intros step. split; [destruct (proj1 (flip_make_v step)) as [xz _]; clear - xz; graph|].
  destruct step as (F & M & flipped & _ & memberF & _ & memberM). intros a c b.
  rewrite (proj2 (extension_equivalent memberM) a c b), (proj2 (extension_equivalent memberF) a c b).
  apply flipped.
Qed.

End Flip.

Arguments fork {V} x z y F.
Arguments collider {V} x z y M.
Arguments flip {V} x z y F M.
Arguments flips {V} x z y CF CM.
