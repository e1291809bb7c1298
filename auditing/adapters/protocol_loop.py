"""The protocol, for every adapter in Python. It needs Python 3.9, and nothing of cpdagkit.

    python ADAPTER [CHOICE]
    python protocol_loop.py ADAPTER [NAME=VALUE ...] [CHOICE]

The second form also sets variables of the environment, and works where a script cannot import its neighbours.

An adapter gives `serve` a function for each method, named after it. A second function for a method is named
like `learn_by_ges`, and is served when CHOICE is its last word. The vertices are 0 to n - 1. A function gets
the arguments that it names:

    n, arrows, lines             the graph, as lists of pairs; the lines are its undirected edges
    other_arrows, other_lines    the second graph
    require, forbid, tiers       knowledge, of which only the kinds that are named are asked
    x, y, given                  a question of separation
    kind, x, y, chosen           a GES operator
    independences, covariance    for `independent` and `exact_data`

It returns a graph as (vertices, arrows, lines), DAGs as lists of arrows, GES operators as
(kind, x, y, chosen), None for an operator that is not valid, and otherwise a bool or a number.
"""

import inspect
import json
import os
import runpy
import sys
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from importlib.metadata import distributions
from typing import Any

Edges = list[tuple[int, int]]
Function = Callable[..., Any]

_NEVER_GIVEN = ["limit", "differences", "adjacencies", "arrows", "path", "conditions"]
_KEYS = {"check": "cpdag", "count_extensions": "count", "compare": "shd"}


def independent(independences: Any, x: Any, y: Any, given: Any) -> bool:
    """The test that is never wrong. A vertex may be given as its number in text."""
    first, second = sorted(map(int, (x, y)))
    return (first, second, tuple(sorted(map(int, given)))) in independences


def sample_size(covariance: Any) -> int:
    return 10_000 if len(covariance) <= 5 else 100_000


def exact_data(covariance: Any) -> Any:
    """Rows whose sample covariance is exactly this one."""
    import numpy as np

    draws = np.random.default_rng(0).standard_normal((sample_size(covariance), len(covariance)))
    white = np.linalg.qr(draws - draws.mean(axis=0))[0] * (len(draws) - 1) ** 0.5
    return white @ np.linalg.cholesky(covariance).T


def to_matrix(n: int, arrows: Edges, lines: Edges) -> Any:
    """Entry [a, b] is set for a -> b, and both entries for a -- b."""
    import numpy as np

    entries = np.zeros((n, n), dtype=int)
    for a, b in arrows + lines + [(b, a) for a, b in lines]:
        entries[a, b] = 1
    return entries


def from_matrix(entries: Any) -> Any:
    vertices = range(len(entries))
    pairs = [(a, b) for a in vertices for b in vertices if entries[a, b]]
    arrows = [(a, b) for a, b in pairs if not entries[b, a]]
    return vertices, arrows, [(a, b) for a, b in pairs if entries[b, a] and a <= b]


def arguments(params: Mapping[str, Any]) -> dict[str, Any]:
    """All that a function may ask for."""
    index = {name: i for i, name in enumerate(params.get("graph", params)["vertices"])}

    def numbered(names: Iterable[Any]) -> list[int]:
        return [index[name] for name in names]

    def pairs(edges: Iterable[Any]) -> Edges:
        return [(index[a], index[b]) for a, b in edges]

    found: dict[str, Any] = {"n": len(index)}
    for key, prefix in (("graph", ""), ("other", "other_")):
        if key in params:
            found[f"{prefix}arrows"] = pairs(params[key]["directed"])
            found[f"{prefix}lines"] = pairs(params[key]["undirected"])
    found["require"], found["forbid"] = pairs(params.get("require", ())), pairs(params.get("forbid", ()))
    found["tiers"] = [numbered(tier) for tier in params.get("tiers", ())]
    if "x" in params:
        found.update(x=index[params["x"]], y=index[params["y"]], given=numbered(params["given"]))
    if "operator" in params:
        x, y = numbered(params["operator"]["vertices"])
        found.update(kind=params["operator"]["type"], x=x, y=y, chosen=numbered(params["operator"]["set"]))
    if "covariance" in params:
        found["independences"] = {(x, y, tuple(given)) for x, y, given in params["independences"]}
        found["covariance"] = params["covariance"]
        if len(index) == 1:
            # A learner may fairly expect two variables, so it gets a spare one, which is independent.
            found.update(n=2, independences={(0, 1, ())}, covariance=[[1.0, 0.0], [0.0, 1.0]])
    return found


def _result(method: str, found: Any, names: Sequence[Any]) -> Any:
    def named(vertices: Iterable[Any]) -> list[Any]:
        return [names[int(vertex)] for vertex in vertices]

    def graph(vertices: Any, arrows: Any, lines: Any) -> Any:
        directed, undirected = list(map(named, arrows)), list(map(named, lines))
        return {"vertices": named(vertices), "directed": directed, "undirected": undirected}

    if method == "learn" and len(names) == 1:
        return graph([vertex for vertex in found[0] if int(vertex) != 1], *found[1:])
    if method in ("complete", "extend", "orient", "learn"):
        return graph(*found)
    if method in ("members", "extensions"):
        return {method: [graph(range(len(names)), dag, []) for dag in found], "truncated": False}
    if method == "ges_apply":
        return {"valid": found is not None, "result": None if found is None else graph(*found)}
    if method == "ges_moves":
        moves = [{"type": kind, "vertices": named((x, y)), "set": named(rest)} for kind, x, y, rest in found]
        return {"count": len(moves), "by_type": Counter(move["type"] for move in moves), "operators": moves}
    # JSON does not know numpy's numbers.
    return {_KEYS.get(method, method): found.item() if hasattr(found, "item") else found}


def _chosen(usual: Sequence[Function], on_request: Sequence[Function]) -> dict[str, Function]:
    """With no choice, the usual functions. With `all`, the first for each method. Or else a variant."""
    if len(sys.argv) == 1:
        return {function.__name__: function for function in usual}
    variant = "" if sys.argv[1] == "all" else sys.argv[1]
    named = [(*function.__name__.partition("_by_"), function) for function in (*usual, *on_request)]
    return {method: function for method, _, last_word, function in named if last_word == variant}


def serve(
    library: str,
    usual: Sequence[Function],
    on_request: Sequence[Function] = (),
    *,
    inputs: Mapping[Function, str] = {},
    omits: Collection[str] = (),
    refusals: tuple[type[BaseException], ...] = (ValueError,),
    release: str = "",
) -> None:
    """`inputs` and `omits` are as in the capabilities. The exceptions in `refusals` turn down an input."""
    functions = _chosen(usual, on_request)
    takes = {method: list(inspect.signature(function).parameters) for method, function in functions.items()}
    knowledge = takes.get("orient", [])
    release = release or next((found.version for found in distributions(name=library)), "from source")
    capabilities = {
        "protocol": 1,
        "methods": list(functions),
        "name": f"{library} {release}",
        "inputs": {method: inputs[function] for method, function in functions.items() if function in inputs},
        "omits": [*([] if "require" in knowledge else ["require"]), *_NEVER_GIVEN, *omits],
        "parameters": [key for key in ("forbid", "tiers") if key in knowledge],
    }

    def answer(method: str, params: Mapping[str, Any]) -> dict[str, Any]:
        if method == "capabilities":
            return {"result": capabilities}
        if method not in functions:
            return {"error": {"code": -32601, "message": f"no method {method}"}}
        try:
            values = arguments(params)
            found = functions[method](*(values[name] for name in takes[method]))
            return {"result": _result(method, found, params.get("graph", params)["vertices"])}
        except KeyboardInterrupt:
            raise
        except BaseException as error:  # A panic in Rust is not an Exception.
            code = -32602 if isinstance(error, refusals) else -32603
            return {"error": {"code": code, "message": f"{type(error).__name__}: {error}"}}

    replies = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # Whatever the library prints goes to standard error.
    for line in sys.stdin.buffer:
        request = json.loads(line)
        reply = answer(request["method"], request.get("params", {}))
        print(json.dumps({"jsonrpc": "2.0", "id": request["id"], **reply}), file=replies, flush=True)


if __name__ == "__main__":
    adapter, *words = sys.argv[1:]
    os.environ.update(word.partition("=")[::2] for word in words if "=" in word)
    sys.argv = [adapter, *(word for word in words if "=" not in word)]
    sys.modules["protocol_loop"] = sys.modules[__name__]
    runpy.run_path(adapter, run_name="__main__")
