"""The questions that are asked about one graph on the vertices 0 to p − 1."""

from collections.abc import Iterator

from cpdagkit.auditing.cases.facts import Facts
from cpdagkit.auditing.cases.questions import Question
from cpdagkit.reference import candidates
from cpdagkit.spec import PDAG, DeleteD, DeleteU, Edge, InsertD, InsertU, MakeV, Operator, RemoveV

CPDAG_METHODS = ("moves", "apply", "size", "members")


def questions_about(method: str, facts: Facts) -> list[Question]:
    if method == "equivalent":
        return [Question(method, facts, other) for other in _partners(facts)]
    if method == "apply":
        return list(_applications(facts))
    plain = Question(method, facts)
    if method not in ("orient", "moves", "members") or not facts.is_cpdag:
        return [plain]
    if method == "orient":
        return [plain, *(Question(method, facts, require=arrows) for arrows in _requirements(facts.graph))]
    if method == "moves":
        edges = facts.graph.edge_count
        return [plain, *(Question(method, facts, max_edges=n) for n in (edges, edges - 1) if n >= 0)]
    size = len(facts.members or ())
    return [plain, *(Question(method, facts, limit=n) for n in (size, size - 1) if n > 0)]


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


def _applications(facts: Facts) -> Iterator[Question]:
    graph = facts.graph
    if not facts.is_cpdag:
        deletion = DeleteD(*graph.directed[0]) if graph.directed else DeleteU(*graph.undirected[0])
        yield Question("apply", facts, operator=deletion)
        return
    operators = list(candidates(graph))
    yield from (Question("apply", facts, operator=operator) for operator in operators)
    for kind in (InsertU, InsertD):
        for insertion in [op for op in operators if isinstance(op, kind) and facts.explain(op).valid][:1]:
            yield Question("apply", facts, operator=insertion, max_edges=graph.edge_count)
    for operator in _one_of_each_type(graph):
        if operator not in operators:
            yield Question("apply", facts, operator=operator)


def _one_of_each_type(graph: PDAG) -> Iterator[Operator]:
    if len(graph.vertices) >= 2:
        yield from (kind(*graph.vertices[:2]) for kind in (InsertU, DeleteU, InsertD, DeleteD))
    if len(graph.vertices) >= 3:
        yield from (kind(*graph.vertices[:3]) for kind in (MakeV, RemoveV))
