(** The definitions of the specification, chapter by chapter. A name in `quotes` is the heading of a rule.
    This file and Theorems.v are all that a reader must trust. Nothing is proved here. *)

From Coq Require Export List Bool Arith Lia Relations.
Export ListNotations.

(** Any finite set of vertices. *)
Class Vertices := {
  vertex : Type;
  vertex_eq_dec : forall a b : vertex, {a = b} + {a <> b};
  vertices : list vertex;
  vertices_complete : forall v, In v vertices;
  vertices_distinct : NoDup vertices
}.

(** * Graphs (graphs.md) *)

Section Graphs.
Context {V : Vertices}.

(** ** `pdag` *)

(** [G a b] says whether an edge can be walked from a to b. An undirected edge can be walked both ways. *)
Definition graph := vertex -> vertex -> bool.
Definition same_graph (G H : graph) := forall a b, G a b = H a b.

(** The type allows an edge from a vertex to itself. A DAG has none, so neither has an extendable graph. *)
Definition loopless (G : graph) := forall a, G a a = false.

(** a → b; a − b, which is called a line here; either kind of edge; two different vertices with no edge. *)
Definition arrow (G : graph) a b := G a b = true /\ G b a = false.
Definition line (G : graph) a b := G a b = true /\ G b a = true.
Definition adjacent (G : graph) a b := G a b = true \/ G b a = true.
Definition apart (G : graph) a b := a <> b /\ G a b = false /\ G b a = false.

Definition same_skeleton (G H : graph) := forall a b, adjacent G a b <-> adjacent H a b.

(** Sets of vertices: Π(x), N(x), N(x,y) and Ω(x,y). *)
Definition vertex_set := vertex -> Prop.
Definition same_set (A B : vertex_set) := forall v, A v <-> B v.
Definition parents G x : vertex_set := fun w => arrow G w x.
Definition neighbours G x : vertex_set := fun w => line G w x.
Definition common_neighbours G x y : vertex_set := fun w => line G w x /\ line G w y.
Definition omega G x y : vertex_set := fun w => arrow G w x /\ line G w y.
Definition clique G (A : vertex_set) := forall a b, A a -> A b -> a <> b -> adjacent G a b.

(** A walk from x to y, with the list of all its vertices. A path is a walk that repeats none. *)
Inductive walk (step : relation vertex) : vertex -> list vertex -> vertex -> Prop :=
| walk_end x : walk step x [x] x
| walk_step x w rest y : step x w -> walk step w rest y -> walk step x (x :: rest) y.
Definition path step x p y := walk step x p y /\ NoDup p.

(** The steps of an undirected path are [line G], and those of a partially directed path are [forward G]. *)
Definition forward G a b := arrow G a b \/ line G a b.
Definition meets_every_path (A : vertex_set) step x y :=
  forall p, path step x p y -> exists v, In v p /\ A v.

Definition has_directed_cycle G := exists x p y, path (arrow G) x p y /\ arrow G y x.
Definition has_partially_directed_cycle G := exists x p y, path (forward G) x p y /\ arrow G y x.

Definition dag G := ~ has_directed_cycle G /\ forall a b, ~ line G a b.

(** Changing the edge between x and y, and nothing else. *)
Definition same_vertex a b : bool := if vertex_eq_dec a b then true else false.
Definition set_edge (G : graph) x y (x_to_y y_to_x : bool) : graph := fun a b =>
  if same_vertex a x && same_vertex b y then x_to_y
  else if same_vertex a y && same_vertex b x then y_to_x
  else G a b.
Definition with_arrow G x y := set_edge G x y true false.
Definition with_line G x y := set_edge G x y true true.
Definition without_edge G x y := set_edge G x y false false.

(** The edges among the vertices that [keep] picks. *)
Definition among (keep : vertex -> bool) (G : graph) : graph := fun a b => keep a && keep b && G a b.

(** ** `v-structure` *)

Definition v_structure G x z y := arrow G x z /\ arrow G y z /\ apart G x y.
Definition same_v_structures G H := forall x z y, v_structure G x z y <-> v_structure H x z y.

(** ** `strong-protection` *)

Inductive strongly_protected G v u : Prop :=
| protected_a w : arrow G w v -> apart G w u -> strongly_protected G v u
| protected_b w : arrow G w u -> apart G w v -> strongly_protected G v u
| protected_c w : arrow G v w -> arrow G w u -> strongly_protected G v u
| protected_d w1 w2 :
    line G v w1 -> arrow G w1 u -> line G v w2 -> arrow G w2 u -> apart G w1 w2 -> strongly_protected G v u.

(** ** `consistent-extension` *)

(** H has every arrow of G. *)
Definition keeps_arrows G H := forall a b, arrow G a b -> arrow H a b.

(** D is a consistent extension of G. *)
Definition consistent_extension G D :=
  dag D /\ same_skeleton G D /\ keeps_arrows G D /\ same_v_structures G D.
Definition extendable G := exists D, consistent_extension G D.

(** ** `extension`: Dor and Tarsi's algorithm *)

Definition removable G x :=
  (forall c, ~ arrow G x c) /\ forall n w, line G n x -> adjacent G w x -> n <> w -> adjacent G n w.

(** The edges among the vertices that have not been set aside. *)
Definition rest_of (aside : list vertex) G := among (fun v => negb (existsb (same_vertex v) aside)) G.

Definition direct_towards x (G : graph) : graph :=
  fun a b => if same_vertex a x && G b a then false else G a b.

(** Some choices set these vertices of G aside, the latest first, and leave this graph. *)
Inductive dor_tarsi (G : graph) : list vertex -> graph -> Prop :=
| dor_tarsi_start : dor_tarsi G [] G
| dor_tarsi_step aside H x :
    dor_tarsi G aside H -> ~ In x aside -> removable (rest_of aside H) x ->
    dor_tarsi G (x :: aside) (direct_towards x H).

Definition none_removable aside H := forall x, ~ In x aside -> ~ removable (rest_of aside H) x.

(** ** `orientation` *)

Definition kept_extension G (required : vertex -> vertex -> bool) D :=
  consistent_extension G D /\ forall a b, required a b = true -> arrow D a b.

(** Some extension is kept, and O directs just the edges on which the kept ones agree. *)
Definition orientation_of G required O :=
  (exists D, kept_extension G required D) /\ same_skeleton G O /\
  forall a b, arrow O a b <-> forall D, kept_extension G required D -> arrow D a b.

(** G with a − b turned into a → b wherever that is required. *)
Definition with_required (G : graph) (required : vertex -> vertex -> bool) : graph :=
  fun a b => G a b && negb (required b a).

(** ** `meek-rules` *)

Inductive meek_rule G a b : Prop :=
| meek_1 c : arrow G c a -> apart G c b -> meek_rule G a b
| meek_2 c : arrow G a c -> arrow G c b -> meek_rule G a b
| meek_3 c d : line G a c -> arrow G c b -> line G a d -> arrow G d b -> apart G c d -> meek_rule G a b
| meek_4 c d : line G a d -> arrow G d c -> arrow G c b -> adjacent G a c -> apart G d b -> meek_rule G a b.

Inductive meek_step G : graph -> Prop :=
| meek_directs a b : line G a b -> meek_rule G a b -> meek_step G (with_arrow G a b).

(** Taking steps from G, in some order, until none applies, can end at H. *)
Definition until_none_applies (step : relation graph) G H :=
  clos_refl_trans graph step G H /\ forall H', ~ step H H'.

(** No order of the steps goes on for ever, and some order reaches a graph where none applies. *)
Definition comes_to_an_end (step : relation graph) G :=
  Acc (transp graph step) G /\ exists H, until_none_applies step G H.

End Graphs.

(** * Classes (classes.md) *)

Section Classes.
Context {V : Vertices}.

(** ** `markov-equivalence` *)

Definition equivalent (G H : graph) := same_skeleton G H /\ same_v_structures G H.
Definition in_class_of D M := dag M /\ equivalent D M.

(** ** `cpdag` *)

(** C is the CPDAG of the class of the DAG D: it has the skeleton, and just the arrows that all share. *)
Definition cpdag_of D C :=
  same_skeleton D C /\ forall x y, arrow C x y <-> forall M, in_class_of D M -> arrow M x y.
Definition is_cpdag C := exists D, dag D /\ cpdag_of D C.

(** ** `characterisation`: the defects, besides [has_partially_directed_cycle] *)

Definition consecutive (p : list vertex) a b := exists before after, p = before ++ a :: b :: after.

(** A cycle of four or more lines, which therefore lies in one chain component, with no edge across it. *)
Definition has_chordless_cycle G := exists x p y,
  path (line G) x p y /\ line G y x /\ 4 <= length p /\
  forall a b, In a p -> In b p -> adjacent G a b -> consecutive (y :: p) a b \/ consecutive (y :: p) b a.

Definition has_flag G := exists w u v, arrow G w u /\ line G u v /\ apart G w v.
Definition has_unprotected_arrow G := exists v u, arrow G v u /\ ~ strongly_protected G v u.

(** ** `completion` *)

Definition completion_of G E := exists D, consistent_extension G D /\ cpdag_of D E.

(** Chickering's algorithm. An order is given by the position of each vertex in it. *)
Definition topological_order D (position : vertex -> nat) :=
  (forall a b, position a = position b -> a = b) /\ forall a b, arrow D a b -> position a < position b.

Definition last_parent D (position : vertex -> nat) x y :=
  arrow D x y /\ forall z, arrow D z y -> position z <= position x.

Definition chickering_test D (K : vertex -> vertex_set) x y :=
  (exists w, K x w /\ ~ arrow D w y) \/ (exists z, arrow D z y /\ z <> x /\ ~ arrow D z x).

(** The sets K(y) are those that the algorithm finds. *)
Definition chickering D position (K : vertex -> vertex_set) := forall y,
  ((forall x, ~ arrow D x y) -> forall w, ~ K y w) /\
  forall x, last_parent D position x y ->
    (chickering_test D K x y -> same_set (K y) (parents D y)) /\
    (~ chickering_test D K x y -> same_set (K y) (K x)).

End Classes.

(** * Operators (operators.md) *)

Section Operators.
Context {V : Vertices}.

(** ** `operator` *)

Inductive operator :=
| InsertU (x y : vertex)
| DeleteU (x y : vertex)
| InsertD (x y : vertex)
| DeleteD (x y : vertex)
| MakeV (x z y : vertex)
| RemoveV (x z y : vertex).

(** Exchanging x and y gives the same operator, except for InsertD and DeleteD. *)
Definition exchanged o :=
  match o with
  | InsertU x y => InsertU y x
  | DeleteU x y => DeleteU y x
  | MakeV x z y => MakeV y z x
  | RemoveV x z y => RemoveV y z x
  | InsertD _ _ | DeleteD _ _ => o
  end.
Definition same_operator o o' := o' = o \/ o' = exchanged o.

Definition opposite o :=
  match o with
  | InsertU x y => DeleteU x y
  | DeleteU x y => InsertU x y
  | InsertD x y => DeleteD x y
  | DeleteD x y => InsertD x y
  | MakeV x z y => RemoveV x z y
  | RemoveV x z y => MakeV x z y
  end.

(** The column "Before". *)
Definition applies C o :=
  match o with
  | InsertU x y | InsertD x y => apart C x y
  | DeleteU x y => line C x y
  | DeleteD x y => arrow C x y
  | MakeV x z y => line C x z /\ line C y z /\ apart C x y
  | RemoveV x z y => v_structure C x z y
  end.

(** ** `modified-graph` *)

Definition modified_graph C o :=
  match o with
  | InsertU x y => with_line C x y
  | InsertD x y => with_arrow C x y
  | DeleteU x y | DeleteD x y => without_edge C x y
  | MakeV x z y => with_arrow (with_arrow C x z) y z
  | RemoveV x z y => with_line (with_line C x z) y z
  end.

(** ** `validity` and `result` *)

(** E has each edge of the column "After" in the form shown. *)
Definition has_new_edges E o :=
  match o with
  | InsertU x y => line E x y
  | InsertD x y => arrow E x y
  | DeleteU _ _ | DeleteD _ _ => True
  | MakeV x z y => arrow E x z /\ arrow E y z
  | RemoveV x z y => line E x z /\ line E y z
  end.

(** The operator is valid, and E is its result. *)
Definition result_of C o E := applies C o /\ completion_of (modified_graph C o) E /\ has_new_edges E o.
Definition valid_operator C o := exists E, result_of C o E.

(** ** `space` and `restricted-spaces` *)

(** A space is given by a limit: a condition on the skeleton that survives the loss of edges. *)
Definition skeleton_limit (fits : graph -> Prop) :=
  forall G H, (forall a b, adjacent H a b -> adjacent G a b) -> fits G -> fits H.
Definition state (fits : graph -> Prop) C := is_cpdag C /\ fits C.

Definition degree (G : graph) x := length (filter (fun v => G x v || G v x) vertices).
Definition edge_count G := list_sum (map (degree G) vertices) / 2.

(** No limit; that of S(p, n); and that one with a degree limit and a set of allowed pairs. *)
Definition no_limit (G : graph) := True.
Definition edge_limit n G := edge_count G <= n.
Definition three_limits n max_degree (allowed : relation vertex) G :=
  edge_count G <= n /\ (forall x, degree G x <= max_degree) /\ forall x y, adjacent G x y -> allowed x y.

(** Some test says which graphs are within the limit. Coq has no excluded middle to take this for granted. *)
Definition decidable_limit (fits : graph -> Prop) := exists test, forall G, test G = true <-> fits G.

Definition inserts o x y := o = InsertU x y \/ o = InsertD x y.
Definition removes o := match o with DeleteU _ _ | DeleteD _ _ | RemoveV _ _ _ => True | _ => False end.

(** ** `perfect` *)

(** `iu1` and `id1`: the skeleton with the new edge is within the limit. *)
Definition room (fits : graph -> Prop) C o := fits (modified_graph C o).

Definition common_child C x y u := arrow C x u /\ arrow C y u.

(** The conditions that look at the result E. *)
Definition iu3 C x y E := forall u, common_child C x y u -> arrow E x u /\ arrow E y u.
Definition id3 C x y E := forall u, common_child C x y u -> arrow E y u.
Definition dd2 C x y E := forall v, arrow C v y -> v <> x -> ~ arrow C v x -> arrow E v y.

Definition rv1 C x y := same_set (parents C x) (parents C y).
Definition rv2 C x z y :=
  forall v, arrow C v z /\ v <> x /\ v <> y <-> parents C x v \/ common_neighbours C x y v.
Definition rv3 C x y := meets_every_path (common_neighbours C x y) (line C) x y.

(** Having a result is validity: `iu2`, `du1`, `id2`, `dd1` and `mv1`. *)
Definition perfect fits C o :=
  applies C o /\
  match o with
  | InsertU x y => room fits C o /\ exists E, result_of C o E /\ iu3 C x y E
  | DeleteU _ _ => valid_operator C o
  | InsertD x y => room fits C o /\ exists E, result_of C o E /\ id3 C x y E
  | DeleteD x y => exists E, result_of C o E /\ dd2 C x y E
  | MakeV _ _ _ => valid_operator C o
  | RemoveV x z y => rv1 C x y /\ rv2 C x z y /\ rv3 C x y
  end.

(** ** Theorem P *)

Definition move fits C o E := perfect fits C o /\ result_of C o E.

(** These perfect operators, one after another, lead from the first graph to the second. *)
Inductive leads fits : graph -> list operator -> graph -> Prop :=
| leads_nowhere C D : same_graph C D -> leads fits C [] D
| leads_on C o E rest D : move fits C o E -> leads fits E rest D -> leads fits C (o :: rest) D.

Definition empty_graph : graph := fun _ _ => false.

(** ** `local-iu3`, `local-id3`, `local-dd2` and `local-application` *)

(** Each u − y becomes u → y if [inwards u], and y → u otherwise. *)
Definition direct_lines_at y (inwards : vertex -> bool) (G : graph) : graph := fun a b =>
  if G a b && G b a
  then if same_vertex b y then inwards a else if same_vertex a y then negb (inwards b) else true
  else G a b.

(** Undirecting one arrow that is not strongly protected, and whose head is in the given set. *)
Inductive undirect_step (heads : vertex_set) G : graph -> Prop :=
| undirects v u :
    heads u -> arrow G v u -> ~ strongly_protected G v u -> undirect_step heads G (with_line G v u).

Definition iu3_check C x y :=
  let G := with_line C x y in
  forall u, common_child C x y u -> strongly_protected G x u /\ strongly_protected G y u.

(** Steps 1 and 2; step 3; and step 4, on the graph H that step 3 leaves. *)
Definition id3_start C x y := direct_lines_at y (fun u => C u x || C x u) (with_arrow C x y).
Definition id3_step y := undirect_step (fun u => u = y).
Definition id3_check C x y H := forall u, common_child C x y u -> strongly_protected H y u.

Definition dd2_check C x y :=
  let G := direct_lines_at y (fun _ => true) (without_edge C x y) in
  forall v, arrow C v y -> v <> x -> ~ arrow C v x -> strongly_protected G v y.

Definition undirect_any := undirect_step (fun _ => True).

(** ** `published-id3` and `published-dd2`: Algorithms 1.1.2 and 1.1.3 as printed (errata.md) *)

(** Steps 1 and 2: each u − y with u not adjacent to x becomes y → u. Step 3 is [id3_step]. *)
Definition published_id3_start C x y : graph :=
  let G := with_arrow C x y in
  fun u b => if same_vertex b y && G y u && negb (G u x || G x u) then false else G u b.
Definition published_id3_check x y H := forall u, common_child H x y u -> strongly_protected H y u.

Definition published_dd2_check C x y :=
  let G := without_edge C x y in forall v, arrow G v y -> strongly_protected G v y.

End Operators.

(** * The operators of greedy equivalence search (operators.md) *)

Section Greedy.
Context {V : Vertices}.

(** NA: the neighbours of y that are adjacent to x. *)
Definition na C x y : vertex_set := fun w => line C w y /\ adjacent C w x.

(** ** `ges-operator` *)

(** The set is given as a list, whose order and repeats do not matter.
    C is the CPDAG here, so the set of a Turn is called K. *)
Inductive ges_operator :=
| Insert (x y : vertex) (T : list vertex)
| Delete (x y : vertex) (H : list vertex)
| Turn (x y : vertex) (K : list vertex).

Definition same_ges_operator o o' :=
  match o, o' with
  | Insert x y A, Insert x' y' A' | Delete x y A, Delete x' y' A' | Turn x y A, Turn x' y' A' =>
      x = x' /\ y = y' /\ forall v, In v A <-> In v A'
  | _, _ => False
  end.

Definition ges_applies C o :=
  match o with
  | Insert x y T => apart C x y /\ forall v, In v T -> neighbours C y v /\ ~ na C x y v
  | Delete x y H => forward C x y /\ forall v, In v H -> na C x y v
  | Turn x y K => forward C y x /\ forall v, In v K -> neighbours C y v /\ v <> x
  end.

(** ** `ges-validity` *)

(** The columns "D fits when" and "The changed graph is". *)
Definition ges_fits C o D :=
  match o with
  | Insert x y T => forall v, neighbours C y v /\ parents D y v <-> na C x y v \/ In v T
  | Delete x y H => arrow D x y /\ forall v, In v H <-> na C x y v /\ ~ parents D y v
  | Turn x y K => arrow D y x /\ forall v, neighbours C y v /\ parents D y v <-> In v K
  end.

Definition changed_graph D o :=
  match o with
  | Insert x y _ | Turn x y _ => with_arrow D x y
  | Delete x y _ => without_edge D x y
  end.

(** D is a member that makes the operator valid. By [class_members], the members are the extensions of C. *)
Definition ges_member C o D :=
  consistent_extension C D /\ ges_fits C o D /\ dag (changed_graph D o) /\
  match o with Turn _ _ _ => ~ equivalent D (changed_graph D o) | _ => True end.

Definition ges_valid C o := ges_applies C o /\ exists D, ges_member C o D.
Definition ges_result_of C o E :=
  ges_applies C o /\ exists D, ges_member C o D /\ cpdag_of (changed_graph D o) E.

(** ** `ges-conditions`: the columns `clique`, `paths` and `changes`. An empty cell is [True] *)

Definition ges_clique C o :=
  match o with
  | Insert x y T => clique C (fun v => na C x y v \/ In v T)
  | Delete x y H => clique C (fun v => na C x y v /\ ~ In v H)
  | Turn _ _ K => clique C (fun v => In v K)
  end.

Definition ges_paths C o :=
  match o with
  | Insert x y T => meets_every_path (fun v => na C x y v \/ In v T) (forward C) y x
  | Delete _ _ _ => True
  | Turn x y K =>
      (arrow C y x ->
       meets_every_path (fun v => In v K \/ neighbours C x v) (forward (without_edge C y x)) y x) /\
      (line C x y -> forall k, In k K -> ~ na C x y k ->
       meets_every_path (fun v => v = y \/ In v K /\ na C x y v) (line C) x k)
  end.

Definition ges_changes C o :=
  match o with
  | Turn x y K => line C x y -> exists k, In k K /\ ~ na C x y k
  | _ => True
  end.

End Greedy.

(** * Counting, and samplers (samplers.md) *)

(** The list has everything that meets P, once, where [same] says which things count as one. *)
Definition lists {A} (same : relation A) (P : A -> Prop) (l : list A) :=
  Forall P l /\ ForallOrdPairs (fun a b => ~ same a b) l /\ forall a, P a -> exists b, In b l /\ same a b.
Definition number_of {A} (same : relation A) P n := exists l, lists same P l /\ length l = n.

(** C has n valid operators of one type, which is [Insert], [Delete] or [Turn]. *)
Definition number_of_ges_moves {V : Vertices} (type : vertex -> vertex -> list vertex -> ges_operator) C n :=
  number_of same_ges_operator (fun o => ges_valid C o /\ exists x y A, o = type x y A) n.

From Coq Require QArith_base.

Section Samplers.
Import QArith_base.
Context {V : Vertices}.

(** C has M perfect operators. *)
Definition number_of_moves fits C M := number_of same_operator (perfect fits C) M.

(** ** `exact-chain` *)

Definition rational (n : nat) : Q := inject_Z (BinInt.Z.of_nat n).

(** P is the chance that one step leads from C to D. With no perfect operator, the chain stays. *)
Inductive step_chance fits C D : Q -> Prop :=
| chance_of_moving M k :
    number_of_moves fits C M -> M <> 0%nat ->
    number_of same_operator (fun o => move fits C o D) k ->
    step_chance fits C D (rational k / rational M)
| chance_of_staying : number_of_moves fits C 0%nat -> same_graph C D -> step_chance fits C D 1
| chance_of_leaving : number_of_moves fits C 0%nat -> ~ same_graph C D -> step_chance fits C D 0.

(** The list has each state of the space once, M counts the moves, and P gives the chances. *)
Definition transition_matrix fits states (M : graph -> nat) (P : graph -> graph -> Q) :=
  lists same_graph (state fits) states /\
  forall C D, number_of_moves fits C (M C) /\ step_chance fits C D (P C D).

Definition sum_over (states : list graph) (f : graph -> Q) := fold_right (fun C sum => f C + sum) 0 states.

End Samplers.

(** * The executable model *)

(** The model looks vertices up by number. Any numbering will do. *)
Class Numbering {V : Vertices} := {
  number : vertex -> BinNums.positive;
  number_injective : forall a b, number a = number b -> a = b
}.

(** The answer is the one graph that meets P, or [None] if no graph does. *)
Definition is_the {V : Vertices} (P : graph -> Prop) (answer : option graph) :=
  match answer with
  | Some G => forall H, P H <-> same_graph G H
  | None => forall H, ~ P H
  end.
