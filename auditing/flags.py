"""The mistakes that a case catches. None of them depends on the labelling."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations

from cpdagkit import reference
from cpdagkit.auditing.cases import meek
from cpdagkit.auditing.cases.questions import Question
from cpdagkit.auditing.judging.diagnosis import published_misjudgement
from cpdagkit.auditing.judging.shapes import shape_of
from cpdagkit.reference.graphs.paths import find_directed_cycle, find_partially_directed_cycle
from cpdagkit.reference.graphs.vocabulary import adjacent_to, edited
from cpdagkit.spec import PDAG, Operator

FLAGS = {
    "isolated-vertex": "Dropping a vertex that has no edge.",
    "v-structure": "Reading the arrows, or a matrix, the wrong way round.",
    "shielded-collider": "Keeping the arrows of a collider whose parents are adjacent.",
    **{f"meek-rule-{rule}": f"Leaving out Meek's rule {rule}." for rule in meek.RULES},
    "meek-rule-3-adjacent": "Applying Meek's rule 3 to two parents that are adjacent.",
    "meek-rounds": "Stopping after one round of Meek's rules.",
    "partially-directed-cycle": "Refusing an extendable graph with such a cycle, or taking it for a CPDAG.",
    "directed-cycle": "Accepting a directed cycle.",
    "no-extension": "Accepting an acyclic graph that has no consistent extension, or looping on it.",
    "not-cpdag": "Accepting an extendable graph where a CPDAG is needed.",
    "impossible-parameter": "Accepting required arrows, an operator or a limit that the graph rules out.",
    "chain-graph": "Taking any chain graph for a CPDAG.",
    "same-skeleton": "Judging equivalence by the skeleton alone.",
    "edge-limit": "Offering an insertion at the edge limit.",
    "valid-not-perfect": "Taking every valid operator for perfect.",
    "published-id3": "Deciding id3 by Algorithm 1.1.2 as published.",
    "published-dd2": "Deciding dd2 by Algorithm 1.1.3 as published.",
    "empty-or-complete": "Special cases for a graph with no edges, or with all of them.",
    "truncated": "Ignoring the limit on members.",
    "over-64-vertices": "Keeping a set of vertices in one machine word.",
    "shuffled-labels": "Assuming that the vertices are 0 to p - 1, or that anything is listed in order.",
}


@lru_cache(maxsize=64)
def flags_of(question: Question) -> frozenset[str]:
    return frozenset(_hard_parts(question) if question.valid else [_why_refused(question)])


def _why_refused(question: Question) -> str:
    for facts in (question.facts, question.other):
        if facts is not None and facts.extension is None:
            return "directed-cycle" if find_directed_cycle(facts.graph) else "no-extension"
    return "impossible-parameter" if question.facts.is_cpdag else "not-cpdag"


def _hard_parts(question: Question) -> Iterator[str]:
    graph, method, p = question.facts.graph, question.method, len(question.facts.graph.vertices)
    if p > 64:
        yield "over-64-vertices"
    if method not in ("check", "equivalent", "size") and not all(
        adjacent_to(graph, v) for v in graph.vertices
    ):
        yield "isolated-vertex"
    if method in ("complete", "extend", "orient", "check") and find_partially_directed_cycle(graph):
        yield "directed-cycle" if find_directed_cycle(graph) else "partially-directed-cycle"
    elif method == "check" and not question.answer:
        yield "chain-graph"
    if method == "complete":
        yield from _completion(graph, question.answer)
    elif method == "orient":
        yield from _rules_needed(edited(graph, directed=question.require or ()), question.answer)
    elif question.other is not None:
        if not question.answer and shape_of(graph).skeleton == shape_of(question.other.graph).skeleton:
            yield "same-skeleton"
    elif method in ("moves", "apply"):
        for operator in [question.operator] if question.operator else reference.candidates(graph):
            yield from _operator(question, operator)
    elif method in ("size", "members"):
        if graph.edge_count in (0, p * (p - 1) // 2):
            yield "empty-or-complete"
        if question.limit is not None and question.limit < len(question.answer):
            yield "truncated"


def _completion(graph: PDAG, cpdag: PDAG) -> Iterator[str]:
    """As if it were found from the v-structures, by Meek's rules."""
    kept = {(tail, z) for x, z, y in reference.v_structures(graph) for tail in (x, y)}
    if kept:
        yield "v-structure"
    if any(len(graph.parents(b)) > 1 and a in cpdag.neighbours(b) for a, b in graph.directed):
        yield "shielded-collider"
    yield from _rules_needed(edited(graph, undirected=[e for e in graph.directed if e not in kept]), cpdag)


def _rules_needed(start: PDAG, answer: PDAG) -> Iterator[str]:
    if start != answer:
        for rule in meek.RULES:
            if meek.closure(start, set(meek.RULES) - {rule}) != answer:
                yield f"meek-rule-{rule}"
        if edited(start, directed=meek.forced_arrows(start)) != answer:
            yield "meek-rounds"
    arrows = [arrow for a, b in answer.undirected for arrow in ((a, b), (b, a))]
    if any(any(combinations(answer.neighbours(a) & answer.parents(b), 2)) for a, b in arrows):
        yield "meek-rule-3-adjacent"


def _operator(question: Question, operator: Operator) -> Iterator[str]:
    unlimited = question.facts.explain(operator)
    if unlimited.valid and not unlimited.perfect:
        yield "valid-not-perfect"
    elif unlimited.perfect and not question.facts.explain(operator, question.max_edges).perfect:
        yield "edge-limit"
    elif unlimited.perfect and (erratum := published_misjudgement(question.facts.graph, operator)):
        yield erratum
