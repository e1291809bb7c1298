"""Listing, judging and applying the GES operators."""

import numpy as np

from cpdagkit.fast.classes.api import require_cpdag
from cpdagkit.fast.operators.codes import BITS
from cpdagkit.fast.operators.ges import CHANGES, CLIQUE, DELETE, PATHS, VALID, Move, judge_ges
from cpdagkit.fast.operators.ges_listing import CLIQUES, OPERATORS, VERTICES, Listing, list_ges, new_listing
from cpdagkit.fast.runtime.state import call, graph_of, state_of
from cpdagkit.spec.findings import invalid_operator_error
from cpdagkit.spec.ges_findings import require_ges_applicable, too_many_ges_cliques, too_many_ges_operators
from cpdagkit.spec.graphs import PDAG
from cpdagkit.spec.limits import MAX_GES_ITEMS, MAX_GES_WORK
from cpdagkit.spec.operators import GES_TYPES, GESExplanation, GESOperator, unchecked_ges

_CONDITION_BITS = {"clique": CLIQUE, "paths": PATHS, "changes": CHANGES}


def ges_moves(cpdag: PDAG) -> list[GESOperator]:
    """The valid GES operators, by type, then by the positions of x and y, and then by their sets.

    >>> ges_moves(PDAG(undirected=[("a", "b")]))
    [Delete('a', 'b'), Delete('b', 'a')]
    """
    listing = _listing(cpdag)
    codes, starts = np.asarray(listing.codes), np.asarray(listing.starts)
    # The kernel meets the cliques in order, and Delete's set is what a clique leaves out.
    met = np.arange(len(codes))
    order = np.lexsort((np.where(codes >> 3 * BITS == DELETE, -met, met), codes))
    codes, name = codes[order], cpdag.vertices.__getitem__
    kinds = map(GES_TYPES.__getitem__, (codes >> 3 * BITS).data)
    x, y = (map(name, (codes >> shift & (2**BITS - 1)).data) for shift in (2 * BITS, 0))
    vertices = tuple(map(name, np.asarray(listing.vertices).data))
    sets = map(vertices.__getitem__, map(slice, starts[order].data, starts[order + 1].data))
    return list(map(unchecked_ges, kinds, zip(x, y, strict=True), sets))


def ges_explain(cpdag: PDAG, operator: GESOperator) -> GESExplanation:
    """Each condition on a GES operator that applies, and its result if it is valid."""
    require_cpdag(cpdag)
    require_ges_applicable(cpdag, operator)
    state, (x, y) = state_of(cpdag), map(cpdag.position, operator.vertices)
    chosen = np.array([cpdag.position(v) for v in operator.set], np.int64)
    move = Move(GES_TYPES.index(type(operator)), x, y, chosen, len(chosen))
    bits = call(cpdag.edge_count, judge_ges, state, move)
    conditions = {name: bool(bits & _CONDITION_BITS[name]) for name in operator.conditions}
    return GESExplanation(bits == VALID, conditions, graph_of(state, cpdag) if bits == VALID else None)


def ges_apply(cpdag: PDAG, operator: GESOperator) -> PDAG:
    """The result of a valid GES operator."""
    result = ges_explain(cpdag, operator).result
    if result is None:
        raise invalid_operator_error(operator)
    return result


def _listing(cpdag: PDAG) -> Listing:
    """Count first, so that a list that is too long is refused before it takes any memory."""
    require_cpdag(cpdag)
    state, cost = state_of(cpdag), len(cpdag.vertices) + cpdag.edge_count
    most_cliques = MAX_GES_WORK // max(cost, 1)

    def keeping(operators: int, vertices: int) -> Listing:
        listing = new_listing(state.size, MAX_GES_ITEMS, most_cliques, operators, vertices)
        call(10 * cost, list_ges, state, listing)
        return listing

    counts = keeping(0, 0).counts
    if counts[OPERATORS] + counts[VERTICES] > MAX_GES_ITEMS:
        raise too_many_ges_operators(MAX_GES_ITEMS)
    if counts[CLIQUES] > most_cliques:
        raise too_many_ges_cliques(most_cliques)
    return keeping(int(counts[OPERATORS]), int(counts[VERTICES]))
