"""The local criteria on trial, transcribed from their statements. Nothing here decides what is true."""

from cpdagkit.spec.rules import implements
from cpdagkit.verification.checker.classes import protected, unprotected
from cpdagkit.verification.checker.graphs import (
    Graph,
    adjacent,
    common_children,
    common_neighbours,
    has,
    is_clique,
    jit,
    mark,
    mark_all,
    neighbours,
    parents,
    pop,
    reached,
    unmark,
    unmark_all,
)
from cpdagkit.verification.checker.operators import DELETE_D, DELETE_U, INSERT_D, INSERT_U, MAKE_V, separated

CHICKERING = 1  # Chickering's conditions hold; never set for RemoveV
REPAIRED = 2  # they hold, and 1.1.1 or the repaired id3 or dd2 check says yes
ORDER_MATTERS = 4  # they hold for an InsertD, and undirecting one arrow into y unprotects another


@jit.kernel
@implements("validity-conditions")
def chickering(g: Graph, kind: int, x: int, y: int) -> bool:
    if kind == INSERT_U:
        return parents(g, x) == parents(g, y) and separated(g, x, y)
    if kind == DELETE_U:
        return is_clique(g, common_neighbours(g, x, y))
    if kind == INSERT_D:
        omega = parents(g, x) & neighbours(g, y)
        return parents(g, x) != parents(g, y) and is_clique(g, omega) and not has(reached(g, y, omega), x)
    if kind == DELETE_D:
        return is_clique(g, neighbours(g, y))
    return kind == MAKE_V and separated(g, x, y)


@jit.kernel
def _all_protected(g: Graph, v: int, heads: int) -> bool:
    while heads:
        u, heads = pop(heads)
        if not protected(g, v, u):
            return False
    return True


@jit.kernel
def after_insertion(g: Graph, x: int, y: int, repaired: bool) -> Graph:
    """The graph in which 1.1.2, or its repair, looks at the common children."""
    h = mark(g, x, y)
    away = neighbours(g, y) & ~adjacent(g, x)
    while away:
        u, away = pop(away)
        h = unmark(h, u, y)
    if repaired:
        h = unmark_all(h, y, neighbours(h, y))
    # All at once, so that the labels play no part.
    return mark_all(h, y, unprotected(h, parents(h, y), y))


@jit.kernel
def order_matters(g: Graph, x: int, y: int) -> bool:
    """Whether a second round of undirecting would find more. If not, every order ends in the same graph."""
    published, repaired = after_insertion(g, x, y, False), after_insertion(g, x, y, True)
    left_by_published = unprotected(published, parents(published, y), y)
    left_by_repaired = unprotected(repaired, parents(repaired, y), y)
    return left_by_published != 0 or left_by_repaired != 0


@jit.kernel
@implements("local-iu3", "local-id3", "local-dd2", "published-iu3", "published-id3", "published-dd2")
def local_check(g: Graph, kind: int, x: int, y: int, repaired: bool) -> bool:
    """The answer of 1.1.1, 1.1.2 or 1.1.3, as published or as repaired, on a valid operator."""
    common = common_children(g, x, y)
    if kind == INSERT_U:
        h = mark(mark(g, x, y), y, x)
        return _all_protected(h, x, common) and _all_protected(h, y, common)
    if kind == INSERT_D:
        return common == 0 or _all_protected(after_insertion(g, x, y, repaired), y, common)
    if kind == DELETE_D:
        h = unmark(g, x, y)
        tails = parents(h, y)
        if repaired:
            h, tails = unmark_all(h, y, neighbours(h, y)), tails & ~parents(g, x)
        return unprotected(h, tails, y) == 0
    return True
