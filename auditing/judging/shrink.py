"""Making a failing case smaller, for as long as it fails in the same way."""

from collections.abc import Callable, Iterator
from itertools import combinations
from typing import Any, TypeAlias

from cpdagkit.auditing.cases.facts import Facts
from cpdagkit.auditing.cases.listing import can_answer
from cpdagkit.auditing.cases.questions import Case, literal
from cpdagkit.auditing.subjects.subject import Reply
from cpdagkit.spec import GraphError
from cpdagkit.spec.json_values import graph_from_json, graph_to_json

Params: TypeAlias = dict[str, Any]
_KINDS = ("directed", "undirected")


def shrink(case: Case, reply: Reply, fails: Callable[[Case], Reply | None]) -> tuple[Case, Reply]:
    """A case from which no step below leads to another that fails. The reference answers each afresh."""
    method = case.question.method
    case, tried = literal(method, case.params), {case.id}
    while True:
        for params in _smaller(case):
            try:
                smaller = literal(method, params)
            except GraphError:
                continue
            if smaller.id not in tried and can_answer(smaller.question):
                tried.add(smaller.id)
                if found := fails(smaller):
                    case, reply = smaller, found
                    break
        else:
            return case, reply


def case_size(case: Case) -> tuple[int, int]:
    graph = case.question.facts.graph
    return len(graph.vertices), graph.edge_count


def _smaller(case: Case) -> Iterator[Params]:
    params, facts = case.params, case.question.facts
    yield from ({k: v for k, v in params.items() if k != key} for key in ("require", "max_edges", "limit"))
    vertices = params["graph"]["vertices"]
    # Taking something out of a CPDAG rarely leaves a CPDAG, so it is also taken out of one of its DAGs.
    in_dag = (
        {**params, "graph": graph_to_json(facts.extension)} if facts.is_cpdag and facts.extension else None
    )
    graphs = [params[key] for key in ("graph", "other") if key in params]
    pairs = [set(edge) for graph in graphs for kind in _KINDS for edge in graph[kind]]
    halves = [vertices[: len(vertices) // 2], vertices[len(vertices) // 2 :]] if len(vertices) > 8 else []
    removals: list[tuple[list[Any], list[set[Any]]]] = [(gone, []) for gone in halves]
    removals += [([vertex], []) for vertex in vertices if len(vertices) > 1]
    removals += [([], pairs)] + [([], [pair]) for pair in pairs]
    if len(vertices) <= 8:
        removals += [([], list(two)) for two in combinations(pairs, 2)]
    for gone, unjoined in removals:
        yield _without(params, gone, unjoined)
        if in_dag is not None:
            less = _without(in_dag, gone, unjoined)
            cpdag = Facts(graph_from_json(less["graph"])).cpdag
            if cpdag is not None and (gone or unjoined):
                yield {**less, "graph": graph_to_json(cpdag)}
    for arrow in params.get("require", ()):
        yield {**params, "require": [other for other in params["require"] if other != arrow]}
    yield _plainly_named(params)


def _without(params: Params, gone: list[Any], unjoined: list[set[Any]]) -> Params:
    def kept(edges: list[list[Any]]) -> list[list[Any]]:
        return [[a, b] for a, b in edges if a not in gone and b not in gone and {a, b} not in unjoined]

    less = dict(params)
    for key in ("graph", "other"):
        if graph := params.get(key):
            vertices = [vertex for vertex in graph["vertices"] if vertex not in gone]
            less[key] = {"vertices": vertices, **{kind: kept(graph[kind]) for kind in _KINDS}}
    if "require" in params:
        less["require"] = kept(params["require"])
    if "max_edges" in params:
        removed = sum(len(params["graph"][kind]) - len(less["graph"][kind]) for kind in _KINDS)
        less["max_edges"] = max(0, params["max_edges"] - removed)
    return less


def _plainly_named(params: Params) -> Params:
    """The vertices become 0 to p − 1, and the edges are put in order."""
    number = {name: i for i, name in enumerate(params["graph"]["vertices"])}

    def renamed(value: Any, key: str) -> Any:
        if isinstance(value, dict):
            return {inner: renamed(part, inner) for inner, part in value.items()}
        if key == "vertices":
            return [number[name] for name in value]
        if key in ("directed", "undirected", "require"):
            edges = [[number[a], number[b]] for a, b in value]
            return sorted(map(sorted, edges) if key == "undirected" else edges)
        return value

    return {key: renamed(value, key) for key, value in params.items()}
