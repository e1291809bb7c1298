"""causal-learn behind the audit protocol. It runs wherever that library is installed."""

import json
import os
import sys
from importlib.metadata import distributions
from typing import Any

from causallearn.graph.Dag import Dag
from causallearn.graph.Edge import Edge
from causallearn.graph.Endpoint import Endpoint
from causallearn.graph.GeneralGraph import GeneralGraph
from causallearn.graph.GraphNode import GraphNode
from causallearn.utils.DAG2CPDAG import dag2cpdag
from causallearn.utils.MECCheck import mec_check
from causallearn.utils.PDAG2DAG import pdag2dag

Edges = list[tuple[int, int]]


def build(kind: Any, n: int, arrows: Edges, lines: Edges) -> Any:
    nodes = [GraphNode(f"X{i}") for i in range(n)]
    graph = kind(nodes)
    for a, b in arrows:
        graph.add_directed_edge(nodes[a], nodes[b])
    for a, b in lines:
        graph.add_edge(Edge(nodes[a], nodes[b], Endpoint.TAIL, Endpoint.TAIL))
    return graph


def parts(graph: Any) -> Any:
    # graph[a, b] is the mark at a: -1 for a tail and 1 for an arrowhead.
    marks, nodes = graph.graph, range(graph.get_num_nodes())
    arrows = [(a, b) for a in nodes for b in nodes if marks[b, a] == 1]
    return nodes, arrows, [(a, b) for b in nodes for a in range(b) if marks[a, b] == marks[b, a] == -1]


def complete(n: int, arrows: Edges, lines: Edges) -> Any:
    return parts(dag2cpdag(build(Dag, n, arrows, lines)))


def extend(n: int, arrows: Edges, lines: Edges) -> Any:
    return parts(pdag2dag(build(GeneralGraph, n, arrows, lines)))


def equivalent(n: int, arrows: Edges, lines: Edges, other_arrows: Edges, other_lines: Edges) -> Any:
    return mec_check(build(Dag, n, arrows, lines), build(Dag, n, other_arrows, other_lines))


LIBRARY = "causal-learn"
# Its `meek` is a step of the PC algorithm, and does not claim to orient any PDAG, so it is not audited.
METHODS: dict[str, Any] = {f.__name__: f for f in (complete, extend, equivalent)}
INPUTS = {"complete": "dag", "equivalent": "dag"}
REFUSALS = (ValueError,)


# The rest is the protocol, and is the same in every adapter. The functions above get each graph as a number
# of vertices n, a list of arrows and a list of undirected lines, all over the vertices 0 to n - 1.


def call(method: str, params: dict[str, Any]) -> Any:
    names = params["graph"]["vertices"]
    index = {name: i for i, name in enumerate(names)}
    graphs = [params[key] for key in ("graph", "other") if key in params]
    edges = [[(index[a], index[b]) for a, b in g[key]] for g in graphs for key in ("directed", "undirected")]

    def named(vertices: Any, arrows: Any, lines: Any) -> Any:
        directed, undirected = ([[names[a], names[b]] for a, b in pairs] for pairs in (arrows, lines))
        return {"vertices": [names[v] for v in vertices], "directed": directed, "undirected": undirected}

    found = METHODS[method](len(names), *edges)
    if method == "members":
        return {"members": [named(range(len(names)), dag, []) for dag in found], "truncated": False}
    return {method: found} if method in ("equivalent", "size") else named(*found)


def answer(method: str, params: dict[str, Any]) -> dict[str, Any]:
    if method == "capabilities":
        release = next((found.version for found in distributions(name=LIBRARY)), "from source")
        about = {"name": f"{LIBRARY} {release}", "inputs": INPUTS, "omits": ["require", "limit"]}
        return {"result": {"protocol": 1, "methods": list(METHODS), **about}}
    if method not in METHODS:
        return {"error": {"code": -32601, "message": f"no method {method}"}}
    try:
        return {"result": call(method, params)}
    except KeyboardInterrupt:
        raise
    except BaseException as error:  # A panic in Rust is not an Exception.
        code = -32602 if isinstance(error, REFUSALS) else -32603
        return {"error": {"code": code, "message": f"{type(error).__name__}: {error}"}}


if __name__ == "__main__":
    replies = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # Whatever the library prints goes to standard error.
    for line in sys.stdin.buffer:
        request = json.loads(line)
        reply = answer(request["method"], request.get("params", {}))
        print(json.dumps({"jsonrpc": "2.0", "id": request["id"], **reply}), file=replies, flush=True)
