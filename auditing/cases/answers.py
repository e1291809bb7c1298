"""How the reference answers each method, and how that answer is written as JSON."""

from collections.abc import Iterable
from typing import Any, TypeAlias

from cpdagkit import reference
from cpdagkit.auditing.cases.facts import Facts, TooLarge
from cpdagkit.auditing.cases.wire import Wire
from cpdagkit.reference.classes.comparison import compare
from cpdagkit.reference.classes.completion import cpdag_of
from cpdagkit.reference.classes.separation import find_open_path
from cpdagkit.reference.operators import ges
from cpdagkit.reference.operators.ges_conditions import ges_reasons
from cpdagkit.spec import PDAG, Edge, Explanation, Operator, Vertex
from cpdagkit.spec.comparison import Comparison
from cpdagkit.spec.ges_findings import require_ges_applicable
from cpdagkit.spec.operators import GESExplanation, GESOperator

Result: TypeAlias = dict[str, Any]

ACCURACIES = ("adjacencies", "arrows")
RATIOS = ("precision", "recall", "f1")


def orientation(
    facts: Facts, require: Iterable[Edge] = (), forbid: Iterable[Edge] = (), tiers: Iterable[Any] = ()
) -> PDAG:
    return facts.ask(reference.orient, tuple(require), tuple(forbid), tuple(map(tuple, tiers)))


def moves(facts: Facts, max_edges: int | None = None) -> list[Operator]:
    return [op for op in reference.candidates(facts.graph, max_edges) if facts.explain(op, max_edges).perfect]


def dags(facts: Facts, limit: int | None = None) -> list[PDAG]:
    """All of them, whatever the limit, since an answer may choose any."""
    if facts.extensions is None:
        raise TooLarge
    return facts.extensions


def open_path(facts: Facts, x: Vertex, y: Vertex, given: Iterable[Vertex] = ()) -> tuple[Vertex, ...]:
    """Empty if there is none."""
    return facts.ask(find_open_path, x, y, tuple(given)) or ()


def ges_moves(facts: Facts) -> list[GESOperator]:
    dags(facts)
    return facts.ask(ges.ges_moves)


def ges_verdict(facts: Facts, operator: GESOperator) -> GESExplanation:
    """The steps of `reference.ges_explain`, which would list the class again for each operator."""
    require_ges_applicable(facts.graph, operator)
    return facts.ask(_ges_verdict, facts, operator)


def _ges_verdict(cpdag: PDAG, facts: Facts, operator: GESOperator) -> GESExplanation:
    conditions = {name: bool(reason.holds) for name, reason in ges_reasons(cpdag, operator).items()}
    for dag in dags(facts):
        if ges.fitted(cpdag, dag, *operator.vertices) == operator and ges.makes_valid(cpdag, dag, operator):
            return GESExplanation(True, conditions, cpdag_of(ges.changed(dag, operator)))
    return GESExplanation(False, conditions, None)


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
