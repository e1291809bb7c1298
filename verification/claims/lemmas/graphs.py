"""The lemmas of spec/proofs.md that mention no operator, as kernels on the checker's graphs.

Each gives a verdict on one case. As on that page, c is a CPDAG, and g is a PDAG whose CPDAG is e.
"""

from pathlib import Path

from cpdagkit.spec.rules import implements
from cpdagkit.support.jit import Compiler
from cpdagkit.verification.checker.classes import complete, extend, pattern, unprotected
from cpdagkit.verification.checker.graphs import (
    SOURCES,
    Graph,
    adjacent,
    after,
    all_vertices,
    children,
    common_neighbours,
    has,
    is_clique,
    mark,
    neighbours,
    parents,
    pop,
    reached,
    subset,
    undirected_part,
    unmark,
    unmark_all,
    without,
)

jit = Compiler("the lemma checks", [*SOURCES, *Path(__file__).parent.glob("*.py")])

# Combining verdicts with | keeps the worst.
NO_CASE, HOLDS, FAILS = 0, 1, 3


@jit.inline
def verdict(holds: bool) -> int:
    return HOLDS if holds else FAILS


@jit.inline
def within(g: Graph, h: Graph) -> bool:
    """Whether h has every mark of g. On one skeleton, this says that g has every arrow of h."""
    return subset(g.rows_low, h.rows_low) and subset(g.rows_high, h.rows_high)


@jit.inline
def equal(g: Graph, h: Graph) -> bool:
    return g.rows_low == h.rows_low and g.rows_high == h.rows_high


@jit.inline
def next_subset(part: int, whole: int) -> int:
    """Counting down from `whole` to the empty set, this visits every subset."""
    return (part - 1) & whole


@jit.kernel
def _has_flag(g: Graph) -> bool:
    for a in range(g.p):
        rest = neighbours(g, a)
        while rest:
            b, rest = pop(rest)
            if not subset(parents(g, a), adjacent(g, b)):
                return True
    return False


@jit.kernel
def is_closed(g: Graph, e: Graph) -> bool:
    """Whether g has no gained edge and no flag, which is the hypothesis of Lemmas F and H."""
    return within(g, e) and not _has_flag(g)


@jit.kernel
def _share_parents(g: Graph, v: int, others: int) -> bool:
    while others:
        u, others = pop(others)
        if parents(g, u) != parents(g, v):
            return False
    return True


@jit.kernel
@implements("component-parents")
def component_parents(c: Graph) -> int:
    found = NO_CASE
    for v in range(c.p):
        if neighbours(c, v):
            found |= verdict(_share_parents(c, v, neighbours(c, v)))
    return found


@jit.kernel
@implements("published-lemma-12")
def lemma_12(c: Graph) -> int:
    found = NO_CASE
    for v in range(c.p):
        rest = neighbours(c, v)
        while rest:
            u, rest = pop(rest)
            if rest & adjacent(c, u):
                found |= verdict(subset(rest & adjacent(c, u), neighbours(c, u)))
    return found


@jit.kernel
def _member_starts_with(c: Graph, clique: int) -> bool:
    """Build a simplicial order from its end, and direct c along it."""
    components, dag, left = undirected_part(c), c, all_vertices(c)
    while left:
        untried = left & ~clique or left
        v, untried = pop(untried)
        while not is_clique(components, neighbours(c, v) & left):
            if not untried:
                return False
            v, untried = pop(untried)
        left = without(left, v)
        dag = unmark_all(dag, v, neighbours(c, v) & left)
    return equal(complete(dag), c)


@jit.kernel
@implements("clique-first")
def clique_first(c: Graph) -> int:
    found = NO_CASE
    for v in range(c.p):
        if neighbours(c, v):
            others = later = after(neighbours(c, v), v)
            for _ in range(1 << c.p):
                if is_clique(c, others):
                    found |= verdict(_member_starts_with(c, others | 1 << v))
                if not others:
                    break
                others = next_subset(others, later)
    return found


@jit.kernel
def _isolated(g: Graph, v: int) -> Graph:
    rest = adjacent(g, v)
    while rest:
        u, rest = pop(rest)
        g = unmark(unmark(g, u, v), v, u)
    return g


@jit.kernel
@implements("ancestral-part")
def ancestral_part(dag: Graph, e: Graph) -> int:
    """Drop one sink. Every set that is closed under parents is reached by dropping sinks in turn."""
    found = NO_CASE
    for v in range(dag.p):
        if parents(dag, v) and not children(dag, v):
            found |= verdict(equal(complete(_isolated(dag, v)), _isolated(e, v)))
    return found


@jit.kernel
@implements("lost-arrow")
def lost_arrow(g: Graph, e: Graph) -> int:
    found = NO_CASE
    for u in range(g.p):
        tails = parents(g, u) & neighbours(e, u)
        while tails:
            v, tails = pop(tails)
            lost_between = common_neighbours(e, v, u)
            a_is_lost = subset(parents(g, v) & ~adjacent(g, u), neighbours(e, v))
            b_is_absent = subset(without(parents(g, u), v), adjacent(g, v))
            c_is_lost = subset(children(g, v) & parents(g, u), lost_between)
            d_is_absent = is_clique(g, neighbours(g, v) & parents(g, u))
            found |= verdict(a_is_lost and b_is_absent and c_is_lost and d_is_absent)
    return found


@jit.kernel
@implements("gained-edge")
def gained_edge(g: Graph, e: Graph) -> int:
    found = NO_CASE
    for v in range(g.p):
        if neighbours(g, v) and _share_parents(g, v, reached(undirected_part(g), v, 0)):
            found |= verdict(subset(neighbours(g, v), neighbours(e, v)))
    return found


@jit.kernel
def _forced(g: Graph, a: int, b: int) -> bool:
    """Whether Meek's rule 1, 2 or 3 turns a − b into a → b."""
    return (
        not subset(parents(g, a), adjacent(g, b))
        or children(g, a) & parents(g, b) != 0
        or not is_clique(g, neighbours(g, a) & parents(g, b))
    )


@jit.kernel
@implements("rules-closure")
def rules_closure(g: Graph, e: Graph) -> tuple[int, Graph]:
    """The verdict, and the graph to which no rule applies."""
    sound, changed = True, True
    while changed:
        changed = False
        for a in range(g.p):
            rest = neighbours(g, a)
            while rest:
                b, rest = pop(rest)
                if _forced(g, a, b):
                    opposite = unmark(g, a, b)
                    sound &= not (extend(opposite)[0] and equal(pattern(opposite), pattern(g)))
                    g, changed = unmark(g, b, a), True
    return verdict(sound and is_closed(g, e)), g


@jit.kernel
@implements("kept-protection", "undirecting")
def undirecting(g: Graph, e: Graph) -> tuple[int, int]:
    """The verdicts on Lemmas F and H, at each stage from a closed graph down to e.

    Every unprotected arrow is tried at every stage, and the last one tried leads to the next stage.
    """
    kept, sound = True, True
    while True:
        following = g
        for u in range(g.p):
            tails = unprotected(g, parents(g, u), u)
            kept &= tails & parents(e, u) == 0
            while tails:
                v, tails = pop(tails)
                following = mark(g, u, v)
                sound &= has(neighbours(e, u), v) and not _has_flag(following)
        if equal(following, g):
            return verdict(kept), verdict(sound and equal(g, e))
        g = following
