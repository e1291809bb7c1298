(* The extracted model as a program that speaks protocol.md. This file is trusted, not proved.
   It only translates: each answer is that of a function with a theorem in Theorems.v. *)

module M = Model

exception Refused of string

let refuse format = Printf.ksprintf (fun message -> raise (Refused message)) format
let show json = Yojson.Safe.to_string json

(* ---- Reading parameters ---- *)

let fields what allowed = function
  | `Assoc pairs ->
      let known (key, _) = if not (List.mem key allowed) then refuse "%s has no key %S" what key in
      List.iter known pairs;
      List.filter (fun (_, value) -> value <> `Null) pairs
  | _ -> refuse "%s must be an object" what

let required key pairs =
  match List.assoc_opt key pairs with Some value -> value | None -> refuse "%S is missing" key

let items key pairs =
  match List.assoc_opt key pairs with
  | Some (`List values) -> values
  | None -> []
  | Some _ -> refuse "%S must be a list" key

let nat_of_int n =
  let rec count n total = if n = 0 then total else count (n - 1) (M.S total) in
  count n M.O

(* A graph of a request: Coq's vertices 1 to p, each with its name, and the edges. *)
type input = {
  v : M.vertices;
  n : M.numbering;
  named : (M.vertex * Yojson.Safe.t) list;
  vertex : Yojson.Safe.t -> M.vertex;
  graph : M.graph;
}

let read_graph json =
  let pairs = fields "a graph" [ "vertices"; "directed"; "undirected" ] json in
  let edges key =
    List.rev_map (function `List [ a; b ] -> (a, b) | _ -> refuse "an edge is a pair") (items key pairs)
    |> List.rev
  in
  let arrows = edges "directed" and lines = edges "undirected" in
  let names =
    if List.mem_assoc "vertices" pairs then items "vertices" pairs
    else
      let add seen name = if List.mem name seen then seen else name :: seen in
      List.rev (List.fold_left (List.fold_left (fun seen (a, b) -> add (add seen a) b)) [] [ arrows; lines ])
  in
  let p = nat_of_int (List.length names) in
  let v = M.numbered p and n = M.numbering0 p in
  let named = List.combine v.M.vertices0 names and by_name = Hashtbl.create 16 in
  let enter (vertex, name) =
    (match name with `String _ | `Int _ | `Intlit _ -> () | _ -> refuse "%s is no name" (show name));
    if Hashtbl.mem by_name name then refuse "the vertex %s is listed twice" (show name);
    Hashtbl.add by_name name vertex
  in
  List.iter enter named;
  let vertex name = try Hashtbl.find by_name name with Not_found -> refuse "%s is no vertex" (show name) in
  (* For each adjacent pair, in both orders: whether the edge can be walked that way. *)
  let walkable = Hashtbl.create 16 in
  let mark a b forwards =
    if Hashtbl.find_opt walkable (vertex a, vertex b) = Some (not forwards) then
      refuse "%s and %s are joined by two edges" (show a) (show b);
    Hashtbl.replace walkable (vertex a, vertex b) forwards
  in
  let join backwards (a, b) =
    if a = b then refuse "%s is joined to itself" (show a);
    mark a b true;
    mark b a backwards
  in
  List.iter (join false) arrows;
  List.iter (join true) lines;
  { v; n; named; vertex; graph = M.tabulate v n (fun a b -> Hashtbl.find_opt walkable (a, b) = Some true) }

let read_operator g json =
  let pairs = fields "an operator" [ "type"; "vertices" ] json in
  match (required "type" pairs, List.map g.vertex (items "vertices" pairs)) with
  | `String "InsertU", [ x; y ] -> M.InsertU (x, y)
  | `String "DeleteU", [ x; y ] -> M.DeleteU (x, y)
  | `String "InsertD", [ x; y ] -> M.InsertD (x, y)
  | `String "DeleteD", [ x; y ] -> M.DeleteD (x, y)
  | `String "MakeV", [ x; z; y ] -> M.MakeV (x, z, y)
  | `String "RemoveV", [ x; z; y ] -> M.RemoveV (x, z, y)
  | _ -> refuse "%s is no operator" (show json)

(* The limit of the space, of which the graph must be a state. No graph has p * p edges. *)
let read_space g params =
  let p = List.length g.named in
  let fits =
    match List.assoc_opt "max_edges" params with
    | None -> M.unlimited g.v
    | Some (`Int n) when n >= 0 -> M.within g.v (nat_of_int (min n (p * p)))
    | Some (`Intlit digits) when digits.[0] <> '-' -> M.unlimited g.v
    | Some _ -> refuse "max_edges must be a whole number"
  in
  if not (M.check g.v g.n g.graph) then refuse "the graph is not a CPDAG";
  if not (fits g.graph) then refuse "the graph has more edges than the limit";
  fits

(* ---- Writing answers ---- *)

let write_graph g (graph : M.graph) =
  let edges keep =
    let from i (a, name) =
      List.filteri (fun j (b, _) -> graph a b && keep (i < j) (graph b a)) g.named
      |> List.map (fun (_, other) -> `List [ name; other ])
    in
    `List (List.concat_map Fun.id (List.mapi from g.named))
  in
  `Assoc
    [
      ("vertices", `List (List.map snd g.named));
      ("directed", edges (fun _ back -> not back));
      ("undirected", edges (fun in_order back -> in_order && back));
    ]

let kinds = [ "InsertU"; "DeleteU"; "InsertD"; "DeleteD"; "MakeV"; "RemoveV" ]

let parts = function
  | M.InsertU (x, y) -> ("InsertU", [ x; y ])
  | M.DeleteU (x, y) -> ("DeleteU", [ x; y ])
  | M.InsertD (x, y) -> ("InsertD", [ x; y ])
  | M.DeleteD (x, y) -> ("DeleteD", [ x; y ])
  | M.MakeV (x, z, y) -> ("MakeV", [ x; z; y ])
  | M.RemoveV (x, z, y) -> ("RemoveV", [ x; z; y ])

let write_operator g (kind, vertices) =
  `Assoc [ ("type", `String kind); ("vertices", `List (List.map (fun x -> List.assoc x g.named) vertices)) ]

(* ---- The methods ---- *)

let graph_method find g _ =
  match find g.v g.n g.graph with
  | Some answer -> write_graph g answer
  | None -> refuse "the graph has no consistent extension"

let check g _ =
  let yes = M.check g.v g.n g.graph in
  let reason = if yes then `Null else `String "the graph is not its own completion" in
  `Assoc [ ("cpdag", `Bool yes); ("reason", reason); ("witness", `List []) ]

let moves g params =
  let found = List.map parts (M.moves g.v g.n (read_space g params) g.graph) in
  let count kind = (kind, `Int (List.length (List.filter (fun (k, _) -> k = kind) found))) in
  `Assoc
    [
      ("count", `Int (List.length found));
      ("by_type", `Assoc (List.map count kinds));
      ("operators", `List (List.map (write_operator g) found));
    ]

let apply ({ v; n; graph = c; _ } as g) params =
  let fits = read_space g params and o = read_operator g (required "operator" params) in
  if not (M.does_apply v c o) then refuse "the operator does not apply to the graph";
  let result = M.result v n c o in
  let of_result answer = Option.fold ~none:`Null ~some:answer result in
  let condition holds x y = of_result (fun e -> `Bool (holds v c x y e)) in
  let valid = `Bool (Option.is_some result) and room = `Bool (fits (M.modified_graph v c o)) in
  let conditions =
    match o with
    | M.InsertU (x, y) -> [ ("iu1", room); ("iu2", valid); ("iu3", condition M.iu3_holds x y) ]
    | M.DeleteU _ -> [ ("du1", valid) ]
    | M.InsertD (x, y) -> [ ("id1", room); ("id2", valid); ("id3", condition M.id3_holds x y) ]
    | M.DeleteD (x, y) -> [ ("dd1", valid); ("dd2", condition M.dd2_holds x y) ]
    | M.MakeV _ -> [ ("mv1", valid) ]
    | M.RemoveV (x, z, y) ->
        [
          ("rv1", `Bool (M.rv1_holds v c x y));
          ("rv2", `Bool (M.rv2_holds v c x z y));
          ("rv3", `Bool (M.rv3_holds v c x y));
        ]
  in
  `Assoc
    [
      ("valid", valid);
      ("perfect", `Bool (M.is_perfect v n fits c o));
      ("conditions", `Assoc conditions);
      ("result", of_result (write_graph g));
    ]

(* Each method, with its parameters other than the graph. *)
let methods =
  [
    ("complete", (graph_method M.complete, []));
    ("extend", (graph_method M.extend, []));
    ("check", (check, []));
    ("moves", (moves, [ "max_edges" ]));
    ("apply", (apply, [ "operator"; "max_edges" ]));
  ]

let capabilities =
  let names = List.map (fun (name, _) -> `String name) methods in
  `Assoc [ ("protocol", `Int 1); ("name", `String "the Coq model"); ("methods", `List names) ]

(* ---- JSON-RPC ---- *)

let response id key value = `Assoc [ ("jsonrpc", `String "2.0"); ("id", id); (key, value) ]

let error id code message =
  response id "error" (`Assoc [ ("code", `Int code); ("message", `String message) ])

let call id name params =
  match List.assoc_opt name methods with
  | None when name = "capabilities" -> response id "result" capabilities
  | None -> error id (-32601) "there is no such method"
  | Some (answer, others) -> (
      try
        let params = fields "params" ("graph" :: others) params in
        response id "result" (answer (read_graph (required "graph" params)) params)
      with
      | Refused reason -> error id (-32602) reason
      | Stack_overflow | Out_of_memory -> error id (-32603) "the graph is too large for the model")

let handle request =
  let field key = match request with `Assoc pairs -> List.assoc_opt key pairs | _ -> None in
  let id = Option.value (field "id") ~default:`Null in
  match (id, field "jsonrpc", field "method") with
  | (`Assoc _ | `List _ | `Bool _), _, _ -> Some (error `Null (-32600) "the id must be a string or a number")
  | _, Some (`String "2.0"), Some (`String name) ->
      let params = Option.value (field "params") ~default:(`Assoc []) in
      if field "id" = None then None else Some (call id name params)
  | _ -> Some (error id (-32600) "this is not a request")

(* Yojson reads more than JSON, and lets an object repeat a key. *)
let rec is_plain depth : Yojson.Safe.t -> bool = function
  | `Null | `Bool _ | `Int _ | `Intlit _ | `String _ -> true
  | `Float x -> Float.is_finite x
  | `List values -> depth < 100 && List.for_all (is_plain (depth + 1)) values
  | `Assoc pairs ->
      let keys, values = List.split pairs in
      List.compare_lengths (List.sort_uniq compare keys) keys = 0 && is_plain depth (`List values)
  | _ -> false

let respond line =
  match Yojson.Safe.from_string line with
  | message when not (is_plain 0 message) -> Some (error `Null (-32700) "the line is not plain JSON")
  | `List [] -> Some (error `Null (-32600) "a batch needs at least one request")
  | `List batch -> ( match List.filter_map handle batch with [] -> None | answers -> Some (`List answers))
  | request -> handle request
  | exception _ -> Some (error `Null (-32700) "the line is not JSON")

let rec serve () =
  match input_line stdin with
  | line ->
      (* print_endline flushes. *)
      if String.trim line <> "" then Option.iter (fun answer -> print_endline (show answer)) (respond line);
      serve ()
  | exception End_of_file -> ()

let () = serve ()
