"""The GES operators: their definition on the members of a class, and beside it their local conditions.

An operator is (type, x, y, set), with the set as a mask.
"""

import numpy as np
from numpy.typing import NDArray

from cpdagkit.spec.rules import implements
from cpdagkit.verification.checker.classes import complete, extend
from cpdagkit.verification.checker.graphs import (
    Graph,
    Rows,
    adjacent,
    has,
    is_clique,
    jit,
    load,
    mark,
    neighbours,
    parents,
    pop,
    reached,
    row,
    store,
    subset,
    undirected_part,
    unmark,
    unmark_all,
    without,
)

INSERT, DELETE, TURN = range(3)

# An operator has the flag of each condition that its type lacks.
CLIQUE, PATHS, CHANGES = 1, 2, 4
CONDITIONS = CLIQUE | PATHS | CHANGES
# By the definition: some member makes it valid, and two such members give different results.
VALID, AMBIGUOUS = 8, 16
# For a valid Insert: the Delete of `ges-undo` leads back.
UNDONE = 32

# A graph of this size lies in the low words of a `Graph`, and a set in one signed byte.
MOST_VERTICES = 7


@jit.inline
def _same(g: Graph, other: Graph) -> bool:
    return g.rows_low == other.rows_low


@jit.inline
def _is_stored(g: Graph, graphs: Rows, i: int) -> bool:
    equal_rows = 0
    for v in range(g.p):
        equal_rows += int(graphs[i, v] == row(g, v))
    return equal_rows == g.p


@jit.inline
def _na(g: Graph, x: int, y: int) -> int:
    return neighbours(g, y) & adjacent(g, x)


@jit.inline
@implements("ges-operator")
def _applies(g: Graph, kind: int, x: int, y: int) -> bool:
    if kind == INSERT:
        return x != y and not has(adjacent(g, x), y)
    return has(row(g, x), y) if kind == DELETE else has(row(g, y), x)


@jit.inline
def _largest_set(g: Graph, kind: int, x: int, y: int) -> int:
    if kind == INSERT:
        return neighbours(g, y) & ~_na(g, x, y)
    return _na(g, x, y) if kind == DELETE else without(neighbours(g, y), x)


@jit.kernel
@implements("ges-conditions")
def _conditions(g: Graph, kind: int, x: int, y: int, chosen: int) -> int:
    na, paths, changes = _na(g, x, y), True, True
    clique = na | chosen if kind == INSERT else na & ~chosen if kind == DELETE else chosen
    if kind == INSERT:
        paths = not has(reached(g, y, clique), x)
    elif kind == TURN and has(parents(g, x), y):
        paths = not has(reached(unmark(g, y, x), y, chosen | neighbours(g, x)), x)
    elif kind == TURN:
        cut = (chosen & na) | 1 << y
        paths = reached(undirected_part(g), x, cut) & chosen & ~na == 0
        changes = not subset(chosen, na)
    return CLIQUE * is_clique(g, clique) | PATHS * paths | CHANGES * changes


@jit.inline
def _fitted(g: Graph, dag: Graph, x: int, y: int) -> tuple[bool, int, int]:
    """Whether the member fits an operator on x and y, and if so its type and its set."""
    inward, na = parents(dag, y) & neighbours(g, y), _na(g, x, y)
    if has(parents(dag, y), x):
        return True, DELETE, na & ~inward
    if has(parents(dag, x), y):
        return True, TURN, inward
    return subset(na, inward), INSERT, inward & ~na


@jit.inline
@implements("ges-validity")
def _outcome(g: Graph, dag: Graph, kind: int, x: int, y: int) -> tuple[bool, Graph]:
    """Whether a member that fits the operator makes it valid, and the result that it then gives."""
    if kind == DELETE:
        return True, complete(unmark(dag, x, y))
    changed = mark(unmark(dag, y, x), x, y)
    if has(reached(changed, y, 0), x):
        return False, g
    result = complete(changed)
    return not _same(result, g), result


@jit.kernel
def _is_undone(g: Graph, result: Graph, x: int, y: int, chosen: int) -> bool:
    """The Delete is held to `ges-delete` and `ges-application`, as the result's members are not at hand."""
    rest = outward = _na(result, x, y) & ~(parents(g, y) | _na(g, x, y) | chosen)
    if not _applies(result, DELETE, x, y) or _conditions(result, DELETE, x, y, outward) != CONDITIONS:
        return False
    modified = unmark(unmark(result, x, y), y, x)
    while rest:
        h, rest = pop(rest)
        modified = unmark_all(modified, h, neighbours(modified, h) & (1 << x | 1 << y))
    extendable, dag = extend(modified)
    return extendable and _same(complete(dag), g)


@jit.entry
def list_ges_candidates(graphs: Rows, operators: NDArray[np.int8], starts: NDArray[np.int64]) -> None:
    """Every operator that applies, in the specification's order. Past the array's end they only count."""
    found = 0
    for i in range(len(graphs)):
        g = load(graphs, i)
        for kind in range(3):
            for x in range(g.p):
                for y in range(g.p):
                    largest, chosen, more = _largest_set(g, kind, x, y), 0, _applies(g, kind, x, y)
                    while more:
                        if found < len(operators):
                            operators[found, 0], operators[found, 1] = kind, x
                            operators[found, 2], operators[found, 3] = y, chosen
                        found, more = found + 1, chosen != largest
                        chosen = (chosen - largest) & largest  # the next subset
        starts[i + 1] = found


@jit.entry
def judge_ges(
    graphs: Rows,
    dags: Rows,
    dag_starts: NDArray[np.int64],
    operators: NDArray[np.int8],
    starts: NDArray[np.int64],
    index: NDArray[np.int64],
    flags: NDArray[np.uint8],
    results: Rows,
) -> bool:
    """Change one arrow of every member. Returns False if a member fits an operator that does not apply."""
    for i in range(len(graphs)):
        g = load(graphs, i)
        for j in range(starts[i], starts[i + 1]):
            kind, x = int(np.int64(operators[j, 0])), int(np.int64(operators[j, 1]))
            y, chosen = int(np.int64(operators[j, 2])), int(np.int64(operators[j, 3]))
            index[kind, x, y, chosen], flags[j] = j, _conditions(g, kind, x, y, chosen)
        for member in range(dag_starts[i], dag_starts[i + 1]):
            dag = load(dags, member)
            for x in range(g.p):
                for y in range(g.p):
                    fits, kind, chosen = _fitted(g, dag, x, y)
                    if x == y or not fits:
                        continue
                    j = index[kind, x, y, chosen]
                    if j < starts[i]:
                        return False
                    valid, result = _outcome(g, dag, kind, x, y)
                    if valid and flags[j] & VALID:
                        flags[j] |= 0 if _is_stored(result, results, j) else AMBIGUOUS
                    elif valid:
                        store(result, results, j)
                        undone = kind == INSERT and _is_undone(g, result, x, y, chosen)
                        flags[j] |= VALID | UNDONE * undone
    return True
