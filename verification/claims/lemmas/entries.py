"""The loops that try the lemmas on many cases. Each fills `verdicts`, with a row for each lemma."""

import numpy as np
from numpy.typing import NDArray

from cpdagkit.spec.rules import implements
from cpdagkit.verification.checker.classes import complete, extend
from cpdagkit.verification.checker.criteria import after_insertion
from cpdagkit.verification.checker.entries import Flags, Integers, Operators, operator_at
from cpdagkit.verification.checker.graphs import Graph, Rows, load
from cpdagkit.verification.checker.operators import (
    DELETE_D,
    DELETE_U,
    INSERT_D,
    INSERT_U,
    PERFECT,
    VALID,
    modified,
)
from cpdagkit.verification.claims.lemmas import graphs as on_graphs
from cpdagkit.verification.claims.lemmas import operators as on_operators
from cpdagkit.verification.claims.lemmas.graphs import equal, jit, verdict

Verdicts = NDArray[np.uint8]

STATE_ROWS, PDAG_ROWS, OPERATOR_ROWS = 3, 5, 12
COMPONENT_PARENTS, CLIQUE_FIRST, LEMMA_12 = range(STATE_ROWS)
LOST_ARROW, GAINED_EDGE, KEPT_PROTECTION, RULES_CLOSURE, UNDIRECTING = range(PDAG_ROWS)
ORIENTED_GRAPH, ARROWS_INTO_Y, LEMMA_14, LEMMA_15, LEMMA_17, LEMMA_21_1, LEMMA_21_2 = range(
    PDAG_ROWS, OPERATOR_ROWS
)


@jit.entry
def try_states(cpdags: Rows, verdicts: Verdicts) -> None:
    for i in range(len(cpdags)):
        c = load(cpdags, i)
        verdicts[COMPONENT_PARENTS, i] = on_graphs.component_parents(c)
        verdicts[CLIQUE_FIRST, i] = on_graphs.clique_first(c)
        verdicts[LEMMA_12, i] = on_graphs.lemma_12(c)


@jit.entry
def try_members(dags: Rows, cpdags: Rows, verdicts: Verdicts) -> None:
    for i in range(len(dags)):
        verdicts[0, i] = on_graphs.ancestral_part(load(dags, i), load(cpdags, i))


@jit.kernel
def _try_pdag(g: Graph, e: Graph, verdicts: Verdicts, j: int) -> None:
    verdicts[LOST_ARROW, j] = on_graphs.lost_arrow(g, e)
    verdicts[GAINED_EDGE, j] = on_graphs.gained_edge(g, e)
    verdicts[RULES_CLOSURE, j], closed = on_graphs.rules_closure(g, e)
    verdicts[KEPT_PROTECTION, j], verdicts[UNDIRECTING, j] = on_graphs.undirecting(closed, e)


@jit.entry
def try_pdags(graphs: Rows, cpdags: Rows, verdicts: Verdicts) -> None:
    for i in range(len(graphs)):
        _try_pdag(load(graphs, i), load(cpdags, i), verdicts, i)


@jit.entry
def try_closed_pdags(graphs: Rows, cpdags: Rows, verdicts: Verdicts) -> None:
    """Lemmas F and H on each graph as it is, if it meets their hypothesis."""
    for i in range(len(graphs)):
        g, e = load(graphs, i), load(cpdags, i)
        if on_graphs.is_closed(g, e):
            verdicts[KEPT_PROTECTION, i], verdicts[UNDIRECTING, i] = on_graphs.undirecting(g, e)


@jit.kernel
def _try_arrow(c: Graph, g: Graph, e: Graph, kind: int, x: int, y: int, verdicts: Verdicts, j: int) -> None:
    o = on_operators.oriented(g, kind == INSERT_D, x, y)
    verdicts[ORIENTED_GRAPH, j] = on_operators.oriented_graph(c, o, e, kind == INSERT_D, x, y)
    verdicts[ARROWS_INTO_Y, j] = on_operators.arrows_into_y(o, e, y)
    if kind == INSERT_D:
        q = after_insertion(c, x, y, False)
        verdicts[LEMMA_21_1, j], verdicts[LEMMA_21_2, j] = on_operators.lemma_21(q, e, x, y)
    else:
        verdicts[LEMMA_17, j] = on_operators.loses_only_below(c, e, 1 << y)


@jit.entry
@implements("published-lemma-15")
def try_operators(
    cpdags: Rows, operators: Operators, starts: Integers, flags: Flags, results: Rows, verdicts: Verdicts
) -> None:
    for i in range(len(cpdags)):
        c = load(cpdags, i)
        for j in range(starts[i], starts[i + 1]):
            kind, x, y, z = operator_at(operators, j)
            g, inserts = modified(c, kind, x, y, z), kind in (INSERT_U, INSERT_D)
            if flags[j] & VALID:
                e = load(results, j)
                if not equal(g, e):
                    _try_pdag(g, e, verdicts, j)
                if kind in (INSERT_D, DELETE_D):
                    _try_arrow(c, g, e, kind, x, y, verdicts, j)
                elif kind in (INSERT_U, DELETE_U) and flags[j] & PERFECT:
                    verdicts[LEMMA_15, j] = verdict(equal(g, e))
            elif inserts:
                # Lemma 14 needs only a consistent extension, and the oracle keeps no graph for these.
                extendable, dag = extend(g)
                if not extendable:
                    continue
                e = complete(dag)
            else:
                continue
            if inserts:
                verdicts[LEMMA_14, j] = on_operators.loses_only_below(c, e, 1 << x | 1 << y)
