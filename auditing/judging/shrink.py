"""Making a failing case smaller, for as long as it fails in the same way."""

from collections.abc import Callable, Iterator
from itertools import combinations
from typing import Any, TypeAlias

from cpdagkit.auditing.cases.facts import Facts
from cpdagkit.auditing.cases.listing import can_answer
from cpdagkit.auditing.cases.questions import Case, labelled, literal, questions_about
from cpdagkit.auditing.cases.wire import renamed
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
        facts = case.question.facts
        for params in _smaller_problems(facts) if method == "learn" else _smaller(case.params, facts):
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


def _smaller_problems(facts: Facts) -> Iterator[Params]:
    """The graph behind a request to `learn` is made smaller, and gives a new request."""
    for params in _smaller({"graph": graph_to_json(facts.graph)}, facts):
        graph = graph_from_json(_plainly_named(params)["graph"])
        for question in questions_about("learn", Facts(graph)):
            yield labelled(question, tuple(range(len(graph.vertices)))).params


def _smaller(params: Params, facts: Facts) -> Iterator[Params]:
    for key in ("require", "forbid", "tiers", "max_edges", "limit"):
        yield {k: v for k, v in params.items() if k != key}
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
    # A request that names a vertex which its graph lacks would be invalid in a way of its own.
    named = [
        *(params[key] for key in ("x", "y") if key in params),
        *params.get("operator", {}).get("vertices", ()),
    ]
    removals = [(gone, unjoined) for gone, unjoined in removals if not set(gone) & set(named)]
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
    for key in ("require", "forbid", "tiers", "given"):
        for item in params.get(key, ()):
            yield {**params, key: [other for other in params[key] if other != item]}
    for vertex in vertices if "tiers" in params else ():
        yield {**params, "tiers": _without(params, [vertex], [])["tiers"]}
    yield _plainly_named(params)


def _without(params: Params, gone: list[Any], unjoined: list[set[Any]]) -> Params:
    def kept(edges: list[list[Any]]) -> list[list[Any]]:
        return [[a, b] for a, b in edges if a not in gone and b not in gone and {a, b} not in unjoined]

    def left(names: list[Any]) -> list[Any]:
        return [name for name in names if name not in gone]

    less = dict(params)
    for key in ("graph", "other"):
        if graph := params.get(key):
            less[key] = {"vertices": left(graph["vertices"]), **{kind: kept(graph[kind]) for kind in _KINDS}}
    less |= {key: kept(params[key]) for key in ("require", "forbid") if key in params}
    if "tiers" in params:
        less["tiers"] = [left(tier) for tier in params["tiers"] if left(tier)]
    if "given" in params:
        less["given"] = left(params["given"])
    if "set" in params.get("operator", ()):
        less["operator"] = {**params["operator"], "set": left(params["operator"]["set"])}
    if "max_edges" in params:
        removed = sum(len(params["graph"][kind]) - len(less["graph"][kind]) for kind in _KINDS)
        less["max_edges"] = max(0, params["max_edges"] - removed)
    return less


def _plainly_named(params: Params) -> Params:
    """The vertices become 0 to p − 1, and the edges are put in order."""
    number = {name: i for i, name in enumerate(params["graph"]["vertices"])}
    plain = {key: renamed(key, value, number) for key, value in params.items()}
    for graph in (plain[key] for key in ("graph", "other") if key in plain):
        graph["directed"].sort()
        graph["undirected"] = sorted(map(sorted, graph["undirected"]))
    return plain | {key: sorted(plain[key]) for key in ("require", "forbid", "given") if key in plain}
