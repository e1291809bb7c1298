"""ges behind the audit protocol. It runs wherever that library is installed."""

import json
import os
import sys
from importlib.metadata import distributions
from typing import Any

from ges.utils import np, pdag_to_cpdag, pdag_to_dag

Edges = list[tuple[int, int]]


def matrix(n: int, arrows: Edges, lines: Edges) -> Any:
    # Entry [a, b] is set for a -> b, and both entries for a -- b.
    entries = np.zeros((n, n), dtype=int)
    for a, b in arrows + lines + [(b, a) for a, b in lines]:
        entries[a, b] = 1
    return entries


def parts(entries: Any) -> Any:
    pairs = [(a, b) for a, b in np.argwhere(entries).tolist()]
    arrows = [(a, b) for a, b in pairs if not entries[b, a]]
    return range(len(entries)), arrows, [(a, b) for a, b in pairs if entries[b, a] and a <= b]


def complete(n: int, arrows: Edges, lines: Edges) -> Any:
    # This is pdag_to_dag and then dag_to_cpdag.
    return parts(pdag_to_cpdag(matrix(n, arrows, lines)))


def extend(n: int, arrows: Edges, lines: Edges) -> Any:
    return parts(pdag_to_dag(matrix(n, arrows, lines)))


LIBRARY = "ges"
METHODS: dict[str, Any] = {f.__name__: f for f in (complete, extend)}
INPUTS: dict[str, str] = {}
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
