"""The mistakes that a case catches. None of them depends on the labelling."""

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from itertools import combinations, pairwise

from cpdagkit import reference
from cpdagkit.auditing.cases import meek
from cpdagkit.auditing.cases.answers import open_path, orientation
from cpdagkit.auditing.cases.methods import ASKING
from cpdagkit.auditing.cases.questions import Question
from cpdagkit.auditing.judging.operators import published_misjudgement
from cpdagkit.auditing.judging.shapes import shape_of
from cpdagkit.reference.graphs.paths import find_directed_cycle, find_partially_directed_cycle
from cpdagkit.reference.graphs.vocabulary import adjacent_to, edited
from cpdagkit.spec import PDAG, Operator
from cpdagkit.spec.knowledge import demands_of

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
# Those of the methods and parameters that `vectors --all` adds.
MORE_FLAGS = {
    "forbidden-arrow": "Not directing an edge against an arrow that is forbidden.",
    "distant-tiers": "Ordering only tiers that are next to each other.",
    "fewer-than-class": "Completing a graph before its extensions are listed or counted.",
    "reversal": "Counting a reversed arrow twice, or not at all.",
    "opened-by-given": "Taking it that a given vertex can only block a path.",
    "ges-clique": "Leaving out the condition that a set is a clique.",
    "ges-paths": "Leaving out the condition on paths.",
    "ges-changes": "Offering a Turn that stays in the class.",
    "large-separator": "Trying only separating sets of at most one vertex.",
}


@lru_cache(maxsize=64)
def flags_of(question: Question) -> frozenset[str]:
    return frozenset(_hard_parts(question) if question.valid else [_why_refused(question)])


def _why_refused(question: Question) -> str:
    for facts in question.graphs:
        if not facts.is_extendable:
            return "directed-cycle" if find_directed_cycle(facts.graph) else "no-extension"
    return "impossible-parameter" if ASKING[question.method].takes(question.facts) else "not-cpdag"


def _hard_parts(question: Question) -> Iterator[str]:
    graph, method = question.facts.graph, question.method
    if len(graph.vertices) > 64:
        yield "over-64-vertices"
    if method in _KEEP_VERTICES and not all(adjacent_to(graph, v) for v in graph.vertices):
        yield "isolated-vertex"
    if method in ("complete", "extend", "orient", "check") and find_partially_directed_cycle(graph):
        yield "directed-cycle" if find_directed_cycle(graph) else "partially-directed-cycle"
    elif method == "check" and not question.answer:
        yield "chain-graph"
    if method in _OWN_FLAGS:
        yield from _OWN_FLAGS[method](question)


def _orientation(question: Question) -> Iterator[str]:
    graph = question.facts.graph
    require, forbid, tiers = (question.arguments.get(key, ()) for key in ("require", "forbid", "tiers"))
    demands = demands_of(graph, require, forbid, tiers)
    yield from _rules_needed(edited(graph, directed=demands), question.answer)
    if forbid and reference.orient(graph, require, (), tiers) != question.answer:
        yield "forbidden-arrow"
    if len(tiers) > 2:
        backwards = [(b, a) for early, late in pairwise(tiers) for a in early for b in late]
        if reference.orient(graph, require, [*forbid, *backwards]) != question.answer:
            yield "distant-tiers"


def _equivalence(question: Question) -> Iterator[str]:
    if not question.answer and len({shape_of(facts.graph).skeleton for facts in question.graphs}) == 1:
        yield "same-skeleton"


def _operators(question: Question) -> Iterator[str]:
    applied = question.arguments.get("operator")
    for operator in [applied] if applied else reference.candidates(question.facts.graph):
        yield from _operator(question, operator)


def _listing(question: Question) -> Iterator[str]:
    facts, p = question.facts, len(question.facts.graph.vertices)
    if facts.graph.edge_count in (0, p * (p - 1) // 2):
        yield "empty-or-complete"
    if "limit" in question.arguments and question.arguments["limit"] < len(question.answer):
        yield "truncated"
    if facts.cpdag is not None and not facts.is_cpdag and orientation(facts) != facts.cpdag:
        yield "fewer-than-class"


def _separation(question: Question) -> Iterator[str]:
    if question.answer and not open_path(question.facts, question.arguments["x"], question.arguments["y"]):
        yield "opened-by-given"


def _ges_conditions(question: Question) -> Iterator[str]:
    failing = [name for name, holds in question.answer.conditions.items() if not holds]
    if len(failing) == 1:
        yield f"ges-{failing[0]}"


def _learning(question: Question) -> Iterator[str]:
    yield from _completion(question.answer, question.answer)
    independences = question.arguments["independences"]
    if {(x, y) for x, y, _ in independences} != {(x, y) for x, y, given in independences if len(given) < 2}:
        yield "large-separator"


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
    elif (
        unlimited.perfect
        and not question.facts.explain(operator, question.arguments.get("max_edges")).perfect
    ):
        yield "edge-limit"
    elif unlimited.perfect and (erratum := published_misjudgement(question.facts.graph, operator)):
        yield erratum


# The methods whose answers hold graphs or operators, and so can lose a vertex.
_KEEP_VERTICES = {
    "complete",
    "extend",
    "orient",
    "moves",
    "apply",
    "members",
    "extensions",
    "ges_moves",
    "ges_apply",
    "learn",
}
_OWN_FLAGS: dict[str, Callable[[Question], Iterable[str]]] = {
    "complete": lambda question: _completion(question.facts.graph, question.answer),
    "orient": _orientation,
    "equivalent": _equivalence,
    "moves": _operators,
    "apply": _operators,
    "size": _listing,
    "members": _listing,
    "extensions": _listing,
    "count_extensions": _listing,
    "compare": lambda question: ["reversal"] if question.answer.reversed else [],
    "separated": _separation,
    "ges_apply": _ges_conditions,
    "learn": _learning,
}
