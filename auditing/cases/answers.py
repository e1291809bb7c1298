"""How the reference answers each method, and how that answer is written as JSON."""

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from itertools import permutations
from typing import Any, TypeAlias

from cpdagkit import reference
from cpdagkit.auditing.cases.facts import Facts, TooLarge, with_edges
from cpdagkit.auditing.cases.wire import Wire
from cpdagkit.reference.classes.comparison import compare
from cpdagkit.reference.classes.completion import cpdag_of
from cpdagkit.reference.classes.separation import find_open_path
from cpdagkit.reference.operators import ges
from cpdagkit.reference.operators.ges_conditions import ges_reasons
from cpdagkit.spec import PDAG, Edge, Explanation, GraphError, Operator, Vertex
from cpdagkit.spec.comparison import Comparison
from cpdagkit.spec.ges_findings import require_ges_applicable
from cpdagkit.spec.knowledge import demands_of
from cpdagkit.spec.operators import GESExplanation, GESOperator

Result: TypeAlias = dict[str, Any]

ACCURACIES = ("adjacencies", "arrows")
RATIOS = ("precision", "recall", "f1")

# Operators on different classes often make the same DAG.
_cpdag_of = lru_cache(maxsize=4096)(cpdag_of)


def equivalence(facts: Facts, other: Facts) -> bool:
    return facts.graph.edge_count == other.graph.edge_count and facts.cpdag == other.cpdag


def orientation(
    facts: Facts, require: Iterable[Edge] = (), forbid: Iterable[Edge] = (), tiers: Iterable[Any] = ()
) -> PDAG:
    """The arrows that the extensions agree on, among those that meet the knowledge."""
    graph = facts.graph
    if not facts.is_listed:
        return reference.orient(graph, require, forbid, tiers)
    demands = demands_of(graph, require, forbid, tiers).keys()
    kept = [arrows for dag in facts.extensions if demands <= (arrows := set(dag.directed))]
    if not kept:
        raise GraphError("no consistent extension meets the knowledge")
    arrows = set.intersection(*kept)
    lines = [(a, b) for a, b in graph.undirected if (a, b) not in arrows and (b, a) not in arrows]
    return with_edges(graph, arrows, lines)


def moves(facts: Facts, max_edges: int | None = None) -> list[Operator]:
    return [op for op in reference.candidates(facts.graph, max_edges) if facts.explain(op, max_edges).perfect]


def size(facts: Facts) -> int:
    if facts.size is None:
        raise TooLarge
    return facts.size


def dags(facts: Facts, limit: int | None = None) -> list[PDAG]:
    """All of them, whatever the limit, since an answer may choose any."""
    size(facts)
    return facts.extensions


def open_path(facts: Facts, x: Vertex, y: Vertex, given: Iterable[Vertex] = ()) -> tuple[Vertex, ...]:
    """Empty if there is none. The reference's path is open in every DAG of the class, so they share it."""
    assert facts.cpdag is not None
    return facts.related(facts.cpdag).ask(find_open_path, x, y, tuple(given)) or ()


def ges_moves(facts: Facts) -> list[Operator]:
    """The steps of `reference.ges_moves`, which would list the class again."""
    cpdag = facts.graph
    valid = [
        operator
        for x, y in permutations(cpdag.vertices, 2)
        for operator, fitting in _fitting(cpdag, facts, x, y).items()
        if operator is not None and any(ges.makes_valid(cpdag, dag, operator) for dag in fitting)
    ]
    return Wire({"vertices": cpdag.vertices}, {v: v for v in cpdag.vertices}).operators(valid)


def ges_verdict(facts: Facts, operator: GESOperator) -> GESExplanation:
    """The steps of `reference.ges_explain`, which would list the class again for each operator."""
    require_ges_applicable(facts.graph, operator)
    cpdag = facts.graph
    conditions = {name: bool(reason.holds) for name, reason in ges_reasons(cpdag, operator).items()}
    for dag in facts.ask(_fitting, facts, *operator.vertices).get(operator, ()):
        if ges.makes_valid(cpdag, dag, operator):
            return GESExplanation(True, conditions, _cpdag_of(ges.changed(dag, operator)))
    return GESExplanation(False, conditions, None)


def _fitting(cpdag: PDAG, facts: Facts, x: Vertex, y: Vertex) -> dict[GESOperator | None, list[PDAG]]:
    """The members that fit each operator on x and y."""
    fitting = defaultdict(list)
    for dag in dags(facts):
        fitting[ges.fitted(cpdag, dag, x, y)].append(dag)
    return fitting


def write_graph(graph: PDAG, wire: Wire) -> Result:
    return wire.graph(graph)


def write_dags(key: str, every: list[PDAG], wire: Wire) -> Result:
    listed = [wire.graph(dag) for dag in every[: wire.params.get("limit")]]
    return {key: listed, "truncated": len(listed) < len(every)}


def write_count(key: str, count: int, _: Wire) -> Result:
    return {key: count, f"{key}_text": str(count)}


def write_verdict(verdict: Explanation | GESExplanation, wire: Wire) -> Result:
    perfect = {"perfect": verdict.perfect} if isinstance(verdict, Explanation) else {}
    result = None if verdict.result is None else wire.graph(verdict.result)
    return {"valid": verdict.valid, **perfect, "conditions": dict(verdict.conditions), "result": result}


def write_separation(path: tuple[Vertex, ...], wire: Wire) -> Result:
    return {"separated": not path, "path": [wire.names[v] for v in path] or None}


def comparison(facts: Facts, other: Facts) -> Comparison:
    return compare(facts.graph, other.graph)


def write_comparison(found: Comparison, wire: Wire) -> Result:
    names, order = wire.names, wire.order

    def in_order(pairs: Iterable[tuple[Vertex, Vertex]], ordered: bool) -> list[list[Any]]:
        named = [[names[a], names[b]] for a, b in pairs]
        named = named if ordered else [sorted(pair, key=order.index) for pair in named]
        return sorted(named, key=lambda pair: list(map(order.index, pair)))

    differences = {kind: in_order(pairs, is_ordered(kind)) for kind, pairs in found.differences.items()}
    accuracies = {key: {ratio: getattr(getattr(found, key), ratio) for ratio in RATIOS} for key in ACCURACIES}
    return {"shd": found.shd, "differences": differences, **accuracies}


def is_ordered(kind: str) -> bool:
    """Whether a difference of this kind is always about an arrow, so that the order of its pair matters."""
    return kind not in ("missing", "extra")
