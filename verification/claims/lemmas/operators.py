"""The lemmas of spec/proofs.md about an operator on x and y, as kernels on the checker's graphs.

As on that page, the operator acts on c, and e is the CPDAG of its modified graph.
"""

from cpdagkit.spec.rules import implements
from cpdagkit.verification.checker.classes import complete, extend, pattern, unprotected
from cpdagkit.verification.checker.graphs import (
    Graph,
    adjacent,
    children,
    common_children,
    has,
    mark,
    mark_all,
    neighbours,
    parents,
    pop,
    row,
    subset,
    unmark,
    without,
)
from cpdagkit.verification.claims.lemmas.graphs import equal, jit, next_subset, verdict


@jit.kernel
def ancestors(g: Graph, v: int) -> int:
    """By directed paths, with v itself."""
    seen = waiting = 1 << v
    while waiting:
        u, waiting = pop(waiting)
        waiting |= parents(g, u) & ~seen
        seen |= parents(g, u)
    return seen


@jit.kernel
def oriented(modified: Graph, inserts: bool, x: int, y: int) -> Graph:
    """The graph O of a valid InsertD or DeleteD."""
    o, rest = modified, neighbours(modified, y)
    while rest:
        u, rest = pop(rest)
        o = unmark(o, u, y) if inserts and not has(adjacent(o, x), u) else unmark(o, y, u)
    return o


@jit.kernel
def _agree(g: Graph, h: Graph, vertices: int) -> bool:
    rest = vertices
    while rest:
        v, rest = pop(rest)
        if (row(g, v) ^ row(h, v)) & vertices:
            return False
    return True


@jit.kernel
@implements("oriented-graph")
def oriented_graph(c: Graph, o: Graph, e: Graph, inserts: bool, x: int, y: int) -> int:
    extendable, dag = extend(o)
    member = unmark(dag, x, y) if inserts else mark(dag, x, y)
    # The DAG has the arrows of the modified graph, so it extends that graph if it is in the class of e.
    first = extendable and equal(pattern(dag), pattern(e)) and equal(complete(member), c)
    above = without(ancestors(dag, y), y)
    second = _agree(o, c, above) and _agree(o, e, above)
    neighbours_are_parents = subset(neighbours(c, y) & adjacent(c, x), parents(c, x))
    children_are_common = subset(children(o, y) & adjacent(c, x), common_children(c, x, y))
    third = not inserts or (neighbours_are_parents and children_are_common)
    return verdict(first and second and third)


@jit.kernel
@implements("arrows-into-y")
def arrows_into_y(o: Graph, e: Graph, y: int) -> int:
    undirected = lost = parents(o, y) & ~parents(e, y)
    while True:
        h = mark_all(o, y, undirected)
        holds = unprotected(h, parents(h, y), y) == lost & ~undirected
        if not holds or not undirected:
            return verdict(holds)
        undirected = next_subset(undirected, lost)


@jit.kernel
@implements("published-lemma-14", "published-lemma-17")
def loses_only_below(c: Graph, e: Graph, vertices: int) -> int:
    """Whether the head of each arrow of c that e lacks is a descendant of all these vertices."""
    holds = True
    for u in range(c.p):
        if not subset(parents(c, u), parents(e, u)):
            holds &= subset(vertices, ancestors(c, u))
    return verdict(holds)


@jit.kernel
@implements("published-lemma-21-1", "published-lemma-21-2")
def lemma_21(q: Graph, e: Graph, x: int, y: int) -> tuple[int, int]:
    """The verdicts on both parts. The lemma takes it for granted that q is still in the class of e."""
    same_class = equal(q, e) or equal(pattern(q), pattern(e))
    outwards = subset(children(q, y), children(q, x) | children(e, y))
    inwards = subset(parents(q, y), parents(e, y))
    return verdict(same_class and outwards), verdict(same_class and inwards)
