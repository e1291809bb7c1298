"""The arguments with which each method is asked about one graph on the vertices 0 to p − 1.

A case's labelling depends on its place in its list, so new ones go at the end, and only with a new parameter.
"""

from collections.abc import Iterator
from itertools import combinations, islice, permutations, product
from random import Random
from typing import Any, TypeAlias

from cpdagkit.auditing.cases.facts import Facts
from cpdagkit.auditing.cases.faithful import faithful_covariance
from cpdagkit.auditing.cases.independences import independences_of, subsets
from cpdagkit.reference import candidates
from cpdagkit.reference.graphs.extension import removal_order
from cpdagkit.reference.graphs.vocabulary import in_order
from cpdagkit.reference.operators.ges_conditions import na
from cpdagkit.spec import PDAG, DeleteD, DeleteU, Edge, InsertD, InsertU, MakeV, Operator, RemoveV, Vertex
from cpdagkit.spec.operators import GES_TYPES, Delete, GESOperator, Insert, Turn

Arguments: TypeAlias = dict[str, Any]
Variants: TypeAlias = Iterator[Arguments]

# Up to this many vertices, `compare` gets every pair of graphs.
_EVERY_PAIR = 3
# With more edges than this on eight vertices, the search for a strong covariance nearly always fails.
_MOST_EDGES_TO_LEARN = 13


def plain(_: Facts) -> Variants:
    yield {}


def requirements(facts: Facts) -> Variants:
    yield {}
    if facts.is_cpdag:
        yield from ({"require": arrows} for arrows in _requirements(facts.graph))


def knowledge(facts: Facts) -> Variants:
    """Forbidden arrows, tiers, and mixtures of all three kinds of statement."""
    graph = facts.graph
    if facts.extension is None:
        return
    apart = [pair for pair in combinations(graph.vertices, 2) if not graph.adjacent(*pair)]
    yield from ({"forbid": arrows} for arrows in _requirements(graph))
    yield from ({"forbid": [(a, b), (b, a)]} for a, b in [*graph.undirected[:1], *apart[:1]])
    order = removal_order(facts.extension)[::-1]
    for ranking in (order, order[::-1]):
        yield from ({"tiers": [ranking[:cut], ranking[cut:]]} for cut in range(1, len(order)))
        yield {"tiers": [[vertex] for vertex in ranking]}
    for a, b in graph.undirected:
        others = [vertex for vertex in order if vertex not in (a, b)]
        yield {"tiers": [[b], [a]]}
        yield from ({"tiers": [[a], [between], [b]]} for between in others[:1])
    for (a, b), (c, d) in list(combinations(graph.undirected, 2))[:2]:
        yield {"require": [(a, b)], "forbid": [(c, d)]}
        yield {"require": [(b, a)], "tiers": [[c], [d]]}
        yield {"forbid": [(a, b)], "tiers": [[d], [c]]}
    yield from ({"tiers": [[a], [a, b]]} for a, b in graph.undirected[:1])


def all_knowledge(facts: Facts) -> Variants:
    yield from requirements(facts)
    if facts.is_cpdag:
        yield from knowledge(facts)


def edge_limits(facts: Facts) -> Variants:
    yield {}
    if facts.is_cpdag:
        edges = facts.graph.edge_count
        yield from ({"max_edges": n} for n in (edges, edges - 1) if n >= 0)


def list_limits(facts: Facts) -> Variants:
    yield {}
    if facts.is_cpdag:
        size = facts.size or 0
        yield from ({"limit": n} for n in (size, size - 1) if n > 0)


def partners(facts: Facts) -> Variants:
    return ({"other": other} for other in _partners(facts))


def truths(facts: Facts) -> Variants:
    """What to compare the graph with: every graph if there are few, and otherwise some that are near it."""
    graph = facts.graph
    if len(graph.vertices) <= _EVERY_PAIR:
        pairs = list(combinations(graph.vertices, 2))
        found = [_marked(graph, pairs, marks) for marks in product(range(4), repeat=len(pairs))]
    elif facts.cpdag is not None and (facts.is_dag or facts.is_cpdag):
        found = [_first_and_last_swapped(graph), *(other.graph for other in _partners(facts))]
        found.append(_first_and_last_swapped(facts.cpdag))
    else:
        found = [_first_and_last_swapped(graph)]
    return ({"other": facts.related(other)} for other in dict.fromkeys(found))


def listed_truths(facts: Facts) -> Variants:
    """A comparison looks at one pair at a time, so other large graphs are left to the random cases."""
    if len(facts.graph.vertices) <= _EVERY_PAIR + 1 or facts.is_dag or facts.is_cpdag:
        yield from truths(facts)


def separations(facts: Facts) -> Variants:
    """For a DAG or a CPDAG, every set for each pair that is not adjacent. For other graphs, one question."""
    graph = facts.graph
    pairs = sorted(combinations(graph.vertices, 2), key=lambda pair: graph.adjacent(*pair))
    thorough = facts.is_dag or facts.is_cpdag
    for x, y in pairs if thorough else pairs[:1]:
        sets = list(subsets([vertex for vertex in graph.vertices if vertex not in (x, y)]))
        if not facts.is_extendable:
            sets = sets[:1]
        elif not thorough:
            sets = [sets[graph.edge_count % len(sets)]]
        elif graph.adjacent(x, y):
            sets = sets[-1:]
        yield from ({"x": x, "y": y, "given": given} for given in sets)
    for x, y in pairs[:1] if facts.is_cpdag else ():
        yield from ({"x": x, "y": y, "given": (y,)}, {"x": x, "y": x, "given": ()})


def random_separation(facts: Facts, rng: Random) -> Arguments:
    """Often the parents of x, or nearly, since a set drawn blindly seldom separates a connected pair."""
    graph = facts.graph
    apart = [pair for pair in permutations(graph.vertices, 2) if not graph.adjacent(*pair)]
    x, y = rng.choice(apart) if apart else graph.vertices[:2]
    near = (facts.extension or graph).parents(x) if rng.random() < 0.5 else frozenset()
    others = [vertex for vertex in graph.vertices if vertex not in (x, y)]
    return {"x": x, "y": y, "given": [v for v in others if (v in near) != (rng.random() < 1.5 / len(others))]}


def applications(facts: Facts) -> Variants:
    graph = facts.graph
    if not facts.is_cpdag:
        yield {"operator": DeleteD(*graph.directed[0]) if graph.directed else DeleteU(*graph.undirected[0])}
        return
    operators = list(candidates(graph))
    yield from ({"operator": operator} for operator in operators)
    for kind in (InsertU, InsertD):
        valid = (op for op in operators if type(op) is kind and _is_valid_insertion(facts, op))
        yield from ({"operator": op, "max_edges": graph.edge_count} for op in islice(valid, 1))
    yield from ({"operator": operator} for operator in _one_of_each_type(graph) if operator not in operators)


def _is_valid_insertion(facts: Facts, insertion: Operator) -> bool:
    """The new edge is undirected just if its ends have the same parents. That spares the reference many."""
    of_x, of_y = map(facts.graph.parents, insertion.vertices)
    return (of_x == of_y) == isinstance(insertion, InsertU) and facts.explain(insertion).valid


def ges_applications(facts: Facts) -> Variants:
    """Every operator that applies, and some whose edge or whose set does not fit."""
    graph = facts.graph
    if not facts.is_cpdag:
        yield {"operator": Delete(*(graph.directed + graph.undirected)[0])}
        return
    operators = [op for x, y in permutations(graph.vertices, 2) for op in _ges_candidates(graph, x, y)]
    yield from ({"operator": operator} for operator in operators)
    for x, y in list(permutations(graph.vertices, 2))[:1]:
        misfits = [kind(x, y, chosen) for kind in GES_TYPES for chosen in ((), graph.vertices[2:3])]
        yield from (
            {"operator": operator} for operator in dict.fromkeys(misfits) if operator not in operators
        )


def problems(facts: Facts) -> Variants:
    """For a CPDAG, the independences of its DAGs and a covariance, if a strong one is found."""
    too_dense = len(facts.graph.vertices) > 6 and facts.graph.edge_count > _MOST_EDGES_TO_LEARN
    if facts.is_cpdag and not too_dense and (problem := facts.ask(_problem, facts.extension)):
        yield problem


def _problem(_: PDAG, dag: PDAG) -> Arguments | None:
    independences = independences_of(dag)
    covariance = faithful_covariance(dag, independences)
    return None if covariance is None else {"independences": independences, "covariance": covariance}


def _ges_candidates(cpdag: PDAG, x: Vertex, y: Vertex) -> Iterator[GESOperator]:
    shared, neighbours = na(cpdag, x, y), cpdag.neighbours(y)
    if not cpdag.adjacent(x, y):
        yield from (Insert(x, y, chosen) for chosen in subsets(in_order(cpdag, neighbours - shared)))
    if x in cpdag.parents(y) | neighbours:
        yield from (Delete(x, y, chosen) for chosen in subsets(in_order(cpdag, shared)))
    if x in cpdag.children(y) | neighbours:
        yield from (Turn(x, y, chosen) for chosen in subsets(in_order(cpdag, neighbours - {x})))


def _marked(graph: PDAG, pairs: list[Edge], marks: tuple[int, ...]) -> PDAG:
    """A mark is 0 for no edge, 1 and 2 for the two arrows, and 3 for an undirected edge."""
    marked = list(zip(pairs, marks, strict=True))
    arrows = [(a, b) if mark == 1 else (b, a) for (a, b), mark in marked if mark in (1, 2)]
    return PDAG(graph.vertices, arrows, [pair for pair, mark in marked if mark == 3])


def _partners(facts: Facts) -> list[Facts]:
    """Near misses: the same class in another form, and graphs that are one step away."""
    graph = facts.graph
    if facts.cpdag is None:
        return [facts]
    found = [facts.cpdag]
    if facts.is_dag or facts.is_cpdag:
        found.append(PDAG(graph.vertices, [(b, a) for a, b in graph.directed], graph.undirected))
        found.append(_first_and_last_swapped(graph))
    for a, b in graph.directed if facts.is_dag else ():
        rest = [arrow for arrow in graph.directed if arrow != (a, b)]
        found += [PDAG(graph.vertices, [*rest, (b, a)]), PDAG(graph.vertices, rest)]
    return [facts.related(other) for other in dict.fromkeys(found)]


def _first_and_last_swapped(graph: PDAG) -> PDAG:
    swap = {graph.vertices[0]: graph.vertices[-1], graph.vertices[-1]: graph.vertices[0]}
    edges = ([[swap.get(v, v) for v in edge] for edge in kind] for kind in (graph.directed, graph.undirected))
    return PDAG(graph.vertices, *edges)


def _requirements(cpdag: PDAG) -> Iterator[tuple[Edge, ...]]:
    """Each edge each way, some pairs of edges, and an arrow that is there, with its reverse."""
    choices = [arrow for a, b in cpdag.undirected for arrow in ((a, b), (b, a))]
    yield from ((arrow,) for arrow in choices)
    for i, arrow in enumerate(choices):
        yield from ((arrow, other) for other in choices[i // 2 * 2 + 2 :][:2])
    for a, b in cpdag.directed[:1]:
        yield from (((a, b),), ((b, a),))


def _one_of_each_type(graph: PDAG) -> Iterator[Operator]:
    if len(graph.vertices) >= 2:
        yield from (kind(*graph.vertices[:2]) for kind in (InsertU, DeleteU, InsertD, DeleteD))
    if len(graph.vertices) >= 3:
        yield from (kind(*graph.vertices[:3]) for kind in (MakeV, RemoveV))
