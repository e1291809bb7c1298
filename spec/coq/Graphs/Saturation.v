(** The tactic [graph] settles goals about a few named vertices.

    It negates the goal, draws the consequences of each fact, and looks for a clash. Failing that it splits
    on a disjunction or on the edge between two vertices, and forgets any split that the proof did not use.

    - Facts are [arrow], [line], [apart], [adjacent], equality of vertices, comparisons of numbers, and
      anything built from these with connectives. Other statements are treated as atoms.
    - Laws are the properties of whole graphs that [is_law] lists, and those that [unpack] reduces to them.
    - A hypothesis about one arbitrary vertex is used at every vertex in the context. One about two is
      ignored: pass its instances, as in [graph using (K a b, K a c)].

    It never invents a vertex. It is quickest when the context has few vertices and few graphs.
    Coq checks the proofs that it builds, so none of this is trusted. *)

From Cpdagkit Require Export Graphs.Acyclic.

(** The steps that the tactic takes. *)
Module Rules.
Section Rules.
Context {V : Vertices}.
Implicit Types (G H : graph).

Inductive named (v : vertex) : Prop := name.

Lemma skeleton_sym {G H} : same_skeleton G H -> same_skeleton H G.
Proof. intros S a b. symmetry. apply S. Qed.
Lemma v_structures_sym {G H} : same_v_structures G H -> same_v_structures H G.
Proof. intros S x z y. symmetry. apply S. Qed.
Lemma same_apart {G H a b} : same_skeleton G H -> apart G a b -> apart H a b.
Proof. intros S. now rewrite !apart_iff, (S a b). Qed.
Lemma same_loopless {G H} : same_skeleton G H -> loopless G -> loopless H.
Proof.
  intros S L a. generalize (S a a). unfold adjacent. rewrite (L a). destruct (H a a); intuition congruence.
Qed.
Lemma same_collider {G H x z y} :
  same_v_structures G H -> arrow G x z -> arrow G y z -> apart G x y -> arrow H x z /\ arrow H y z.
Proof. intros S ? ? ?. destruct (proj1 (S x z y)); [now split | tauto]. Qed.
Lemma same_arrow {x y G H a b} :
  differ_only_at x y G H -> arrow G a b -> arrow H a b \/ a = x /\ b = y \/ a = y /\ b = x.
Proof. intros [[E E']|]%(differ_only_at_cases a b); [|tauto]. unfold arrow. rewrite E, E'. tauto. Qed.
Lemma same_line {x y G H a b} :
  differ_only_at x y G H -> line G a b -> line H a b \/ a = x /\ b = y \/ a = y /\ b = x.
Proof. intros [[E E']|]%(differ_only_at_cases a b); [|tauto]. unfold line. rewrite E, E'. tauto. Qed.
Lemma same_gap {x y G H a b} :
  differ_only_at x y G H -> apart G a b -> apart H a b \/ a = x /\ b = y \/ a = y /\ b = x.
Proof. intros [[E E']|]%(differ_only_at_cases a b); [|tauto]. unfold apart. rewrite E, E'. tauto. Qed.
Lemma cycle3 {G a b c} : acyclic G -> arrow G a b -> arrow G b c -> arrow G c a -> False.
Proof. intros [r R] ?%R ?%R ?%R. lia. Qed.
Lemma cycle4 {G a b c d} : acyclic G -> arrow G a b -> arrow G b c -> arrow G c d -> arrow G d a -> False.
Proof. intros [r R] ?%R ?%R ?%R ?%R. lia. Qed.
Lemma flag {G w a b} : arrow G w a -> line G a b -> apart G w b -> has_flag G.
Proof. now exists w, a, b. Qed.
Lemma if_adjacent {G a b} {Q : Prop} :
  (adjacent G a b -> Q) -> (arrow G a b -> Q) /\ (arrow G b a -> Q) /\ (line G a b -> Q).
Proof. rewrite adjacent_cases. tauto. Qed.
Lemma if_exists {P : vertex -> Prop} {Q : Prop} : ((exists v, P v) -> Q) -> forall v, P v -> Q.
Proof. eauto. Qed.
End Rules.

Lemma if_and {A B Q : Prop} : (A /\ B -> Q) -> A -> B -> Q. Proof. tauto. Qed.
Lemma if_or {A B Q : Prop} : (A \/ B -> Q) -> (A -> Q) /\ (B -> Q). Proof. tauto. Qed.
Lemma if_implies {A B Q : Prop} : Decision A -> ((A -> B) -> Q) -> (B -> Q) /\ (Q \/ A).
Proof. intros []; tauto. Qed.
Lemma if_lt {m n} {Q : Prop} : (m < n -> Q) -> Q \/ n <= m.
Proof. destruct (le_lt_dec n m); tauto. Qed.
Lemma if_le {m n} {Q : Prop} : (m <= n -> Q) -> Q \/ n < m.
Proof. destruct (le_lt_dec m n); tauto. Qed.
Lemma if_eq {m n : nat} {Q : Prop} : (m = n -> Q) -> Q \/ m < n \/ n < m.
Proof. destruct (Nat.lt_total m n); tauto. Qed.
Lemma both_le {m n : nat} : m = n -> m <= n /\ n <= m. Proof. lia. Qed.
Lemma or_else {A : Prop} : False \/ A -> A. Proof. tauto. Qed.
Lemma cases {A B : Prop} : A \/ B -> (A -> False) -> (B -> False) -> False. Proof. tauto. Qed.
End Rules.

Ltac is_law T :=
  lazymatch T with
  | same_skeleton _ _ => idtac | same_v_structures _ _ => idtac | keeps_arrows _ _ => idtac
  | acyclic _ => idtac | ranks _ _ => idtac | lineless _ => idtac | loopless _ => idtac
  | lines_share_parents _ => idtac | meek_closed _ => idtac | differ_only_at _ _ _ _ => idtac
  | Rules.named _ => idtac
  end.

Ltac unknown T := lazymatch goal with _ : T |- _ => fail | _ => idtac end.
Ltac note t := let T := type of t in unknown T; pose proof t.

(** Later files add what they prove about CPDAGs here. *)
Ltac unpack_more := fail.

(** Unlike [destruct], this also removes a hypothesis of a section. *)
Ltac take_apart H := let copy := fresh "copy" in pose proof H as copy; clear H; destruct copy.

Ltac unpack :=
  repeat first
    [ match goal with
      | H : _ /\ _ |- _ => take_apart H
      | H : exists _ : vertex, _ |- _ => take_apart H
      | H : equivalent _ _ |- _ => take_apart H
      | H : in_class_of _ _ |- _ => take_apart H
      | H : regular _ |- _ => take_apart H
      | H : same_graph _ _ |- _ => apply same_graph_iff in H
      end
    | unpack_more ];
  repeat match goal with
    | H : consistent_extension _ _ |- _ => take_apart H
    | H : _ /\ _ |- _ => take_apart H
    | H : dag _ |- _ => pose proof (dag_loopless H); apply dag_iff in H
    end;
  repeat match goal with
    | H : same_skeleton ?G ?G' |- _ =>
        first [ note (Rules.skeleton_sym H)
              | match goal with L : loopless G |- _ => note (Rules.same_loopless H L) end]
    | H : same_v_structures _ _ |- _ => note (Rules.v_structures_sym H)
    | H : differ_only_at _ _ _ _ |- _ => note (differ_only_at_sym H)
    | v : vertex |- _ => note (Rules.name v)
    end.

Ltac clash t := intros; exact_no_check t.

(** [learn t] records a fact and its consequences, and fails if it is known. [absorb t] never fails. *)
Ltac learn t :=
  let T := type of t in
  unknown T; let H := fresh "fact" in pose proof t as H;
  lazymatch T with
  | arrow ?G ?a ?b => follow_arrow H G a b
  | line ?G ?a ?b => follow_line H G a b
  | apart ?G ?a ?b => follow_apart H G a b
  | _ < _ => follow_order H T
  | _ <= _ => follow_order H T
  | @eq vertex ?a ?b => try distinct H a b
  | _ => idtac
  end;
  repeat lazymatch goal with rule : T -> _ |- _ => generalize (rule H); clear rule; absorb_next end
with absorb_next :=
  (* Under [id] the hypothesis does not count as known. *)
  lazymatch goal with |- ?T -> ?rest =>
    let H := fresh "next" in change_no_check (id T -> rest); intro H; absorb_as H T; clear H
  end
with absorb t := let T := type of t in let T := eval cbv beta in T in absorb_as t T
with absorb_as t T :=
  lazymatch T with
  | False => clash t
  | True => idtac
  | ?A /\ ?B => absorb_as (@proj1 A B t) A; absorb_as (@proj2 A B t) B
  | False \/ ?A => absorb_as (@Rules.or_else A t) A
  | adjacent ?G ?a ?b => absorb (proj1 (adjacent_cases G a b) t)
  | @eq vertex ?a ?a => idtac
  | @eq nat _ _ => absorb (Rules.both_le t)
  | ?A -> ?Q => absorb_rule t A Q
  | forall v : vertex, @?P v => instances t P
  | forall _, _ => idtac
  | _ => try learn (t : T)
  end
with absorb_rule t A Q :=
  lazymatch A with
  | False => idtac
  | True => absorb_as (t I) Q
  | ?a = ?a => absorb_as (t eq_refl) Q
  | _ /\ _ => absorb (Rules.if_and t)
  | _ \/ _ => absorb (Rules.if_or t)
  | adjacent _ _ _ => absorb (Rules.if_adjacent t)
  | exists _ : vertex, _ => absorb (Rules.if_exists t)
  | _ < _ => absorb (Rules.if_lt t)
  | _ <= _ => absorb (Rules.if_le t)
  | @eq nat _ _ => absorb (Rules.if_eq t)
  | ?P -> _ => try (let d := constr:(_ : Decision P) in absorb (Rules.if_implies d t))
  | _ => lazymatch goal with H : A |- _ => absorb_as (t H) Q | _ => pose proof (t : A -> Q) end
  end
with instances t P :=
  lazymatch P with
  | fun _ => forall _ : vertex, _ => idtac
  | _ => let rec each done :=
           match goal with
           | _ : Rules.named ?v |- _ =>
               lazymatch done with context [Rules.name v] => fail | _ => idtac end;
               let T := eval cbv beta in (P v) in absorb_as (t v) T; each (Rules.name v, done)
           | _ => idtac
           end in each I
  end
with follow_arrow H G a b :=
  lazymatch goal with
  | K : arrow G b a |- _ => clash (arrow_asym H K)
  | K : line G a b |- _ => clash (arrow_not_line H K)
  | K : apart G a b |- _ => clash (arrow_not_apart H K)
  | _ => repeat match goal with
    | L : keeps_arrows G ?G' |- _ => unknown (arrow G' a b); learn (L a b H)
    | L : ranks _ G |- _ => learn (L a b H)
    | K : line G b ?c, L : lines_share_parents G |- _ => unknown (arrow G a c); learn (L a b c H K)
    | K : arrow G ?c b |- _ =>
        lazymatch goal with N : apart G a c |- _ => follow_collider H K N G a b c end
    | K : arrow G b ?c |- _ =>
        lazymatch goal with L : acyclic G |- _ => match goal with
        | K' : arrow G c a |- _ => clash (Rules.cycle3 L H K K')
        | K' : arrow G c ?d, K'' : arrow G ?d a |- _ => clash (Rules.cycle4 L H K K' K'')
        end end
    end
  end
with follow_collider H K N G a b c :=
  match goal with L : same_v_structures G ?G' |- _ =>
    first [unknown (arrow G' a b) | unknown (arrow G' c b)];
    absorb_as (Rules.same_collider L H K N) (arrow G' a b /\ arrow G' c b)
  end
with follow_line H G a b :=
  match goal with
  | L : lineless G |- _ => clash (L a b H)
  | K : arrow G a b |- _ => clash (arrow_not_line K H)
  | K : apart G a b |- _ => clash (line_not_apart H K)
  | L : loopless G |- _ => constr_eq a b; clash (line_irrefl L H)
  | _ => try learn (line_sym H);
      repeat match goal with
      | K : arrow G ?w a, L : lines_share_parents G |- _ => unknown (arrow G w b); learn (L w a b K H)
      end
  end
with follow_apart H G a b :=
  tryif constr_eq a b then clash (apart_irrefl H) else
  lazymatch goal with
  | K : arrow G a b |- _ => clash (arrow_not_apart K H)
  | K : line G a b |- _ => clash (line_not_apart K H)
  | _ => try learn (apart_sym H);
      repeat match goal with
      | L : same_skeleton G ?G' |- _ => unknown (apart G' a b); learn (Rules.same_apart L H)
      | K : arrow G a ?c |- _ =>
          lazymatch goal with K' : arrow G b c |- _ => follow_collider K K' H G a c b end
      end
  end
with follow_order H T :=
  lazymatch T with
  | ?m < ?m => clash (Nat.lt_irrefl m H)
  | ?m <= ?m => idtac
  | ?m < ?n => repeat match goal with
      | K : n < ?k |- _ => unknown (m < k); learn (Nat.lt_trans m n k H K)
      | K : n <= ?k |- _ => unknown (m < k); learn (Nat.lt_le_trans m n k H K)
      | K : ?k < m |- _ => unknown (k < n); learn (Nat.lt_trans k m n K H)
      | K : ?k <= m |- _ => unknown (k < n); learn (Nat.le_lt_trans k m n K H)
      end
  | ?m <= ?n => repeat match goal with
      | K : n < ?k |- _ => unknown (m < k); learn (Nat.le_lt_trans m n k H K)
      | K : n <= ?k |- _ => unknown (m <= k); learn (Nat.le_trans m n k H K)
      | K : ?k < m |- _ => unknown (k < n); learn (Nat.lt_le_trans k m n K H)
      | K : ?k <= m |- _ => unknown (k <= n); learn (Nat.le_trans k m n K H)
      end
  end
with distinct E a b :=
  lazymatch goal with
  | K : apart _ a b |- _ => clash (proj1 K E)
  | K : arrow ?G a b |- _ => clash (let K' := eq_ind a (fun v => arrow G v b) K b E in arrow_asym K' K')
  | K : arrow ?G b a |- _ => clash (let K' := eq_ind a (arrow G b) K b E in arrow_asym K' K')
  | K : line ?G b a, L : loopless ?G |- _ => clash (line_irrefl L (eq_ind a (line G b) K b E))
  | K : b = a -> False |- _ => clash (K (eq_sym E))
  end.

(** The goal is a chain of facts that ends in False. *)
Ltac absorb_all := repeat lazymatch goal with |- _ -> _ => absorb_next end.

(** Rename a to b. Each fact is rewritten by itself, so that an unused equation leaves no trace. *)
Ltac merge E a b :=
  let moved H T := lazymatch eval pattern a in T with ?P _ =>
    let T' := eval cbv beta in (P b) in constr:(eq_ind a P H b E : T') end in
  let mentions H T := lazymatch T with context [a] => idtac end;
    tryif constr_eq H E then fail else lazymatch type of T with Prop => idtac end in
  repeat match goal with H : ?T |- _ =>
    mentions H T; tryif is_law T then fail else (let t := moved H T in generalize t; clear H) end;
  repeat match goal with H : ?T |- _ => mentions H T; let t := moved H T in try note t; clear H end;
  clear E; absorb_all.

(** Patterns that the context forbids. *)
Ltac protection G v u :=
  match goal with
  | A : arrow G ?w v, B : apart G ?w u |- _ => constr:(protected_a G v u w A B)
  | A : arrow G ?w u, B : apart G ?w v |- _ => constr:(protected_b G v u w A B)
  | A : arrow G v ?w, B : arrow G ?w u |- _ => constr:(protected_c G v u w A B)
  | A : line G v ?c, B : arrow G ?c u, N : apart G ?c ?d, A' : line G v ?d, B' : arrow G ?d u |- _ =>
      constr:(protected_d G v u c d A B A' B' N)
  end.

Ltac meek G a b :=
  match goal with
  | A : arrow G ?c a, B : apart G ?c b |- _ => constr:(meek_1 G a b c A B)
  | B : arrow G ?c b |- _ => match goal with
    | A : arrow G a c |- _ => constr:(meek_2 G a b c A B)
    | A : line G a c, N : apart G c ?d, A' : line G a ?d, B' : arrow G ?d b |- _ =>
        constr:(meek_3 G a b c d A B A' B' N)
    | C : arrow G ?d c, A : line G a ?d, N : apart G ?d b, J : line G a c |- _ =>
        constr:(meek_4 G a b c d A C B (line_adjacent J) N)
    end
  end.

Ltac forbidden :=
  match goal with
  | N : strongly_protected ?G ?v ?u -> False |- _ => let p := protection G v u in clash (N p)
  | L : meek_closed ?G, U : line ?G ?a ?b |- _ => let p := meek G a b in clash (L a b U p)
  | N : has_flag ?G -> False, A : arrow ?G ?w ?a, U : line ?G ?a ?b, B : apart ?G ?w ?b |- _ =>
      clash (N (Rules.flag A U B))
  end.

Ltac open_pair G a b :=
  tryif constr_eq a b then fail else
  lazymatch goal with
  | _ : arrow G a b |- _ => fail | _ : arrow G b a |- _ => fail
  | _ : line G a b |- _ => fail | _ : apart G a b |- _ => fail
  | _ => idtac
  end.

Ltac other_pair a b x y :=
  lazymatch constr:((a, b)) with (x, y) => fail | (y, x) => fail | _ => idtac end.

(** Add the disjunction to split on next. *)
Ltac choose_split :=
  let pair G a b := open_pair G a b; pose proof (edge_cases G a b) in
  let any_pair G := match goal with _ : Rules.named ?a, _ : Rules.named ?b |- _ => pair G a b end in
  once match goal with
  | _ : arrow ?G ?a ?b -> False |- _ => pair G a b
  | _ : line ?G ?a ?b -> False |- _ => pair G a b
  | _ : apart ?G ?a ?b -> False |- _ => pair G a b
  | L : differ_only_at ?x ?y ?G ?H |- _ => match goal with
    | K : arrow G ?a ?b |- _ => unknown (arrow H a b); other_pair a b x y; pose proof (Rules.same_arrow L K)
    | K : line G ?a ?b |- _ => unknown (line H a b); other_pair a b x y; pose proof (Rules.same_line L K)
    | K : apart G ?a ?b |- _ => unknown (apart H a b); other_pair a b x y; pose proof (Rules.same_gap L K)
    end
  | _ : same_skeleton ?G ?H |- _ => match goal with
    | _ : line G ?a ?b |- _ => pair H a b
    | _ : arrow G ?a ?b |- _ => pair H a b
    end
  | _ : arrow ?G _ _ |- _ => any_pair G
  | _ : line ?G _ _ |- _ => any_pair G
  | _ : _ ?G _ _ -> _ |- _ => lazymatch type of G with graph => any_pair G end
  end.

(** A branch whose proof does not use its case closes the whole split. *)
Ltac search :=
  lazymatch goal with
  | E : @eq vertex ?a ?b |- _ =>
      first [is_var a; merge E a b | apply eq_sym in E; merge E b a]; search
  | _ => tryif forbidden then idtac else
      lazymatch goal with
      | H : ?A \/ ?B |- _ =>
          lazymatch goal with
          | _ : A |- _ => clear H; search
          | _ : B |- _ => clear H; search
          | _ => split_on H A B
          end
      | _ => tryif choose_split then search else fail "graph: the facts have a model"
      end
  end
with refutation H A :=
  let p := constr:(ltac:(clear H; absorb_next; search) : A -> False) in eval cbv beta zeta in p
with split_on H A B :=
  lazymatch refutation H A with
  | fun _ => ?p => clash p
  | ?left => lazymatch refutation H B with
             | fun _ => ?p => clash p
             | ?right => clash (@Rules.cases A B H left right)
             end
  end.

Ltac refute :=
  unpack;
  repeat match goal with H : ?T |- _ =>
    lazymatch type of T with Prop => idtac end; tryif is_law T then fail else revert H end;
  unfold iff, not; absorb_all; search.

Ltac graph :=
  autounfold with graph in *; cbv beta in *;
  repeat lazymatch goal with
    | |- forall _, _ => intro | |- ~ _ => intro | |- _ /\ _ => split | |- _ <-> _ => split
    end;
  tryif assumption then idtac else
    (lazymatch goal with |- False => idtac | |- ?P => first [apply (stable P); intro | exfalso] end;
     let p := constr:(ltac:(refute) : False) in let p := eval cbv beta zeta in p in exact_no_check p).

Tactic Notation "graph" "using" constr(facts) :=
  let rec add t := lazymatch t with (?rest, ?last) => add rest; pose proof last | _ => pose proof t end in
  add facts; graph.
