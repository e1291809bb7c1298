"""Extension, completion, and what makes a graph a CPDAG."""

from cpdagkit.spec.rules import implements
from cpdagkit.verification.checker.graphs import (
    Graph,
    adjacent,
    all_vertices,
    children,
    has,
    is_clique,
    jit,
    mark_all,
    neighbours,
    parents,
    pop,
    reached,
    subset,
    undirected_part,
    unmark_all,
    without,
)


@jit.inline
def _can_come_last(g: Graph, x: int, left: int) -> bool:
    if children(g, x) & left:
        return False
    around, rest = adjacent(g, x) & left, neighbours(g, x) & left
    while rest:
        u, rest = pop(rest)
        if not subset(without(around, u), adjacent(g, u)):
            return False
    return True


@jit.kernel
@implements("extension")
def extend(g: Graph) -> tuple[bool, Graph]:
    """Dor and Tarsi: whether there is a consistent extension, and one if so."""
    dag = g
    left = untried = all_vertices(g)
    while untried:
        x, untried = pop(untried)
        if _can_come_last(g, x, left):
            left = without(left, x)
            dag = unmark_all(dag, x, neighbours(g, x) & left)
            # Removing x changes the answer only for the vertices adjacent to it.
            untried |= adjacent(g, x) & left
    return left == 0, dag


@jit.inline
def _latest(order: int, vertices: int) -> int:
    """An order has four bits for each vertex, the latest lowest."""
    while not has(vertices, order & 15):
        order >>= 4
    return order & 15


@jit.kernel
@implements("completion")
def complete(dag: Graph) -> Graph:
    """Chickering: label the arrows into each vertex, in topological order."""
    cpdag = dag
    order = 0
    left = untried = all_vertices(dag)
    while untried:
        y, untried = pop(untried)
        into = parents(dag, y)
        if into & left:
            continue
        if into:
            x = _latest(order, into)
            compelled = parents(cpdag, x)
            if subset(compelled, into) and subset(without(into, x), parents(dag, x)):
                cpdag = mark_all(cpdag, y, into & ~compelled)
        order = order << 4 | y
        left = without(left, y)
        untried |= children(dag, y)
    return cpdag


@jit.kernel
@implements("v-structure")
def pattern(g: Graph) -> Graph:
    """The skeleton, with only the arrows of v-structures. It names the class of a DAG."""
    result = g
    for z in range(g.p):
        rest = into = parents(g, z)
        shielded = 0
        while rest:
            x, rest = pop(rest)
            if subset(without(into, x), adjacent(g, x)):
                shielded |= 1 << x
        result = mark_all(result, z, shielded)
    return result


@jit.kernel
@implements("strong-protection")
def protected(g: Graph, v: int, u: int) -> bool:
    """Whether v → u is strongly protected. The lines are the configurations (a) to (d)."""
    return (
        not subset(parents(g, v), adjacent(g, u))
        or not subset(without(parents(g, u), v), adjacent(g, v))
        or children(g, v) & parents(g, u) != 0
        or not is_clique(g, neighbours(g, v) & parents(g, u))
    )


@jit.kernel
def unprotected(g: Graph, tails: int, u: int) -> int:
    """Those of `tails` whose arrow to u is not strongly protected."""
    found = 0
    while tails:
        v, tails = pop(tails)
        if not protected(g, v, u):
            found |= 1 << v
    return found


@jit.kernel
@implements("characterisation")
def is_essential(g: Graph) -> bool:
    """The four conditions of Andersson, Madigan and Perlman."""
    for u in range(g.p):
        into, rest = parents(g, u), neighbours(g, u)
        if into and (reached(g, u, 0) & into or unprotected(g, into, u)):
            return False
        while rest:
            v, rest = pop(rest)
            if not subset(into, adjacent(g, v)):
                return False
    # An undirected graph has a consistent extension exactly when it is chordal.
    return extend(undirected_part(g))[0]
