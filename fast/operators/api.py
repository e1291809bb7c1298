"""Listing, counting, judging and applying operators."""

from collections.abc import Callable
from contextvars import ContextVar
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from cpdagkit.fast.classes.api import require_cpdag
from cpdagkit.fast.classes.completion import complete_in_place
from cpdagkit.fast.graphs.api import transform
from cpdagkit.fast.graphs.extension import new_ordering
from cpdagkit.fast.graphs.transforms import DONE, EXTENSION
from cpdagkit.fast.operators.census import BY_TYPE, KEPT, TOTAL, new_census
from cpdagkit.fast.operators.codes import BITS
from cpdagkit.fast.operators.crowded import list_crowded, new_survey
from cpdagkit.fast.operators.limits import limits_of
from cpdagkit.fast.operators.verdicts import LOCAL, PERFECT, RV1, RV2, RV3, VALID, judge, list_moves
from cpdagkit.fast.runtime.state import call, edges_of, graph_in, graph_of, rows_of, state_of
from cpdagkit.spec import findings
from cpdagkit.spec.errors import LimitError
from cpdagkit.spec.graphs import PDAG, require_graph
from cpdagkit.spec.limits import MAX_CHAIN_VERTICES, MAX_LISTED_MOVES, require_within
from cpdagkit.spec.operators import (
    OPERATOR_TYPES,
    DeleteD,
    Explanation,
    InsertD,
    InsertU,
    Operator,
    RemoveV,
    unchecked,
)
from cpdagkit.spec.samplers import Space

Sink: TypeAlias = NDArray[np.int64]

# Above this root mean square of the degrees, trying each operator on the graph is the slower way.
# Verification lowers it, in its own context only.
CROWDED_DEGREE = ContextVar("crowded", default=16)


def moves(cpdag: PDAG, max_edges: int | None = None) -> list[Operator]:
    """The perfect operators, by type and then by the positions of their vertices.

    >>> moves(PDAG("abc", undirected=[("a", "b")]))
    [InsertU('a', 'c'), InsertU('b', 'c'), DeleteU('a', 'b')]
    """
    sink = _census(cpdag, max_edges, listing=True)
    codes = np.sort(sink[KEPT : KEPT + sink[TOTAL]])
    name = cpdag.vertices.__getitem__
    listed: list[Operator] = []
    for index, kind in enumerate(OPERATOR_TYPES):
        own = codes[len(listed) : len(listed) + sink[BY_TYPE + index]]
        shifts = (2 * BITS, BITS, 0) if kind.arity == 3 else (2 * BITS, 0)
        columns = [map(name, (own >> shift & (2**BITS - 1)).tolist()) for shift in shifts]
        listed += [unchecked(kind, vertices) for vertices in zip(*columns, strict=True)]
    return listed


def count_moves_by_type(cpdag: PDAG, max_edges: int | None = None) -> dict[str, int]:
    """The number of perfect operators of each of the six types."""
    sink = _census(cpdag, max_edges, listing=False)
    return {kind.__name__: int(sink[BY_TYPE + index]) for index, kind in enumerate(OPERATOR_TYPES)}


def count_moves(cpdag: PDAG, max_edges: int | None = None) -> int:
    """M, the number of perfect operators, without listing them."""
    return sum(count_moves_by_type(cpdag, max_edges).values())


def explain(cpdag: PDAG, operator: Operator, max_edges: int | None = None) -> Explanation:
    """Each condition on an operator that applies, and its result if it is valid.

    >>> explain(PDAG("ab"), InsertU("a", "b"), max_edges=0).conditions
    {'iu1': False, 'iu2': True, 'iu3': True}
    """
    require_cpdag(cpdag)
    state = state_of(cpdag)
    limit = findings.edge_limit(cpdag, max_edges)
    findings.require_applicable(cpdag, operator)
    x, *collider, y = map(cpdag.position, operator.vertices)
    limits, kind = limits_of(Space(state.size, limit)), OPERATOR_TYPES.index(type(operator))
    bits = call(cpdag.edge_count, judge, state, limits, kind, x, collider[0] if collider else 0, y)
    result = graph_of(state, cpdag) if bits & VALID else None
    if result is None and isinstance(operator, RemoveV):
        result = _result_in_full(graph_of(state, cpdag), operator)
    values = _conditions(operator, bits, cpdag.edge_count < limit)
    conditions = dict(zip(operator.conditions, values, strict=True))
    return Explanation(result is not None, bool(bits & PERFECT), conditions, result)


def apply(cpdag: PDAG, operator: Operator) -> PDAG:
    """The result of a valid operator, perfect or not."""
    result = explain(cpdag, operator).result
    if result is None:
        raise findings.invalid_operator_error(operator)
    return result


def _conditions(operator: Operator, bits: int, has_room: bool) -> list[bool | None]:
    valid = bool(bits & VALID)
    local = bool(bits & LOCAL) if valid else None
    if isinstance(operator, InsertU | InsertD):
        return [has_room, valid, local]
    if isinstance(operator, RemoveV):
        return [bool(bits & bit) for bit in (RV1, RV2, RV3)]
    return [valid, local] if isinstance(operator, DeleteD) else [valid]


def _result_in_full(modified: PDAG, operator: RemoveV) -> PDAG | None:
    """A RemoveV that fails rv1 to rv3 may still be valid, and no local criterion is known."""
    rows = rows_of(modified)
    if transform(rows, modified.edge_count, EXTENSION)[0] != DONE:
        return None
    call(modified.edge_count, complete_in_place, rows)
    result = graph_in(rows, modified)
    x, z, y = operator.vertices
    return result if {x, y} <= result.neighbours(z) else None


def _is_crowded(cpdag: PDAG) -> bool:
    square = CROWDED_DEGREE.get() ** 2
    if 2 * cpdag.edge_count <= square:
        return False
    degrees = np.bincount(edges_of(cpdag)[0].reshape(-1))
    return int(degrees @ degrees) > square * len(cpdag.vertices)


def _by_census(cpdag: PDAG, limit: int) -> Callable[[int], Sink]:
    state, size = state_of(cpdag), len(cpdag.vertices)
    limits, census = limits_of(Space(size, limit)), new_census(size, cpdag.edge_count)

    def keeping(room: int) -> Sink:
        sink = np.empty(KEPT + room, np.int64)
        call(10 * (size + cpdag.edge_count), list_moves, state, limits, census, sink, room)
        return sink

    return keeping


def _by_survey(cpdag: PDAG, limit: int) -> Callable[[int], Sink]:
    size, edges = len(cpdag.vertices), cpdag.edge_count
    memory = new_ordering(size, edges), new_survey(size), np.empty(2 * edges, np.intc)

    def keeping(room: int) -> Sink:
        sink = np.empty(KEPT + room, np.int64)
        call(10 * (size + edges), list_crowded, rows_of(cpdag), *memory, edges, edges < limit, sink, room)
        return sink

    return keeping


def _census(cpdag: PDAG, max_edges: int | None, listing: bool) -> Sink:
    size = len(require_graph(cpdag).vertices)
    require_within("vertices for listing or counting moves", size, MAX_CHAIN_VERTICES)
    require_cpdag(cpdag)
    limit = findings.edge_limit(cpdag, max_edges)
    keeping = (_by_survey if _is_crowded(cpdag) else _by_census)(cpdag, limit)
    sink = keeping(0)
    if listing and sink[TOTAL] > MAX_LISTED_MOVES:
        raise LimitError(
            f"the graph has {sink[TOTAL]:,} perfect operators, and the limit for a list is "
            f"{MAX_LISTED_MOVES:,}: count them instead"
        )
    return keeping(int(sink[TOTAL])) if listing else sink
