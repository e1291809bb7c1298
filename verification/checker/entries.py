"""The loops over many graphs. Each fills arrays that `bulk` has made."""

import numpy as np
from numpy.typing import NDArray

from cpdagkit.spec.rules import implements
from cpdagkit.verification.checker.classes import complete, extend, is_essential, pattern
from cpdagkit.verification.checker.criteria import (
    CHICKERING,
    ORDER_MATTERS,
    REPAIRED,
    chickering,
    local_check,
    order_matters,
)
from cpdagkit.verification.checker.graphs import (
    Graph,
    Rows,
    after,
    all_vertices,
    apart,
    children,
    common_children,
    common_neighbours,
    has,
    jit,
    load,
    mark,
    neighbours,
    pop,
    reached,
    row,
    store,
    subset,
)
from cpdagkit.verification.checker.operators import (
    APPLIES,
    DELETE_D,
    DELETE_U,
    INSERT_D,
    KINDS,
    MAKE_V,
    PERFECT,
    PUBLISHED,
    REMOVE_V,
    RV1,
    RV2,
    RV3,
    VALID,
    applies,
    keeps_arrows,
    outcome,
    rv_flags,
)

Operators = NDArray[np.int8]
Flags = NDArray[np.uint8]
Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]


@jit.inline
def operator_at(operators: Operators, j: int) -> tuple[int, int, int, int]:
    return int(operators[j, 0]), int(operators[j, 1]), int(operators[j, 2]), int(operators[j, 3])


@jit.inline
def _put(operators: Operators, j: int, kind: int, x: int, y: int, z: int) -> int:
    operators[j, 0], operators[j, 1], operators[j, 2], operators[j, 3] = kind, x, y, z
    return j + 1


@jit.kernel
def _partners(g: Graph, kind: int, x: int) -> int:
    """The y with which x can form an operator. A symmetric one has x < y."""
    if kind == DELETE_D:
        return children(g, x)
    if kind == INSERT_D:
        return apart(g, x)
    return after(neighbours(g, x) if kind == DELETE_U else apart(g, x), x)


@jit.entry
def list_candidates(graphs: Rows, operators: Operators, starts: Integers) -> None:
    j = 0
    for i in range(len(graphs)):
        g = load(graphs, i)
        for kind in KINDS:
            for x in range(g.p):
                partners = _partners(g, kind, x)
                while partners:
                    y, partners = pop(partners)
                    colliders = 0
                    if kind == MAKE_V:
                        colliders = common_neighbours(g, x, y)
                    elif kind == REMOVE_V:
                        colliders = common_children(g, x, y)
                    else:
                        j = _put(operators, j, kind, x, y, -1)
                    while colliders:
                        z, colliders = pop(colliders)
                        j = _put(operators, j, kind, x, y, z)
        starts[i + 1] = j


@jit.kernel
@implements("perfect", "iu2", "du1", "id2", "dd1", "mv1")
def _verdict(g: Graph, kind: int, x: int, y: int, z: int) -> tuple[int, Graph]:
    if not applies(g, kind, x, y, z):
        return 0, g
    valid, result = outcome(g, kind, x, y, z)
    flags = APPLIES | valid * VALID
    if kind == REMOVE_V:
        # Definition 9 does not ask that a RemoveV be valid: that it is, is a claim.
        flags |= rv_flags(g, x, y, z)
        perfect = published = subset(RV1 | RV2 | RV3, flags)
    else:
        perfect = valid and keeps_arrows(g, result, kind, x, y)
        published = valid and local_check(g, kind, x, y, False)
    return flags | perfect * PERFECT | published * PUBLISHED, result


@jit.entry
def judge(graphs: Rows, operators: Operators, starts: Integers, flags: Flags, results: Rows) -> None:
    for i in range(len(graphs)):
        g = load(graphs, i)
        for j in range(starts[i], starts[i + 1]):
            kind, x, y, z = operator_at(operators, j)
            found, result = _verdict(g, kind, x, y, z)
            flags[j] = found
            if found & VALID:
                store(result, results, j)


@jit.entry
def try_criteria(graphs: Rows, operators: Operators, starts: Integers, flags: Flags) -> None:
    for i in range(len(graphs)):
        g = load(graphs, i)
        for j in range(starts[i], starts[i + 1]):
            kind, x, y, _ = operator_at(operators, j)
            if chickering(g, kind, x, y):
                repaired = local_check(g, kind, x, y, True)
                unsettled = kind == INSERT_D and order_matters(g, x, y)
                flags[j] = CHICKERING | repaired * REPAIRED | unsettled * ORDER_MATTERS


@jit.entry
def extend_and_complete(graphs: Rows, extendable: Mask, extensions: Rows, completions: Rows) -> None:
    for i in range(len(graphs)):
        found, dag = extend(load(graphs, i))
        extendable[i] = found
        if found:
            store(dag, extensions, i)
            store(complete(dag), completions, i)


@jit.entry
def characterise(graphs: Rows, essential: Mask) -> None:
    for i in range(len(graphs)):
        essential[i] = is_essential(load(graphs, i))


@jit.entry
def find_patterns(graphs: Rows, words: Integers) -> None:
    for i in range(len(graphs)):
        found = pattern(load(graphs, i))
        words[0, i], words[1, i] = found.rows_low, found.rows_high


@jit.entry
def orient_acyclically(skeletons: Rows, dags: Rows) -> int:
    """List every DAG on each skeleton: direct one edge at a time, in each way that closes no cycle."""
    end = 0
    for i in range(len(skeletons)):
        skeleton = load(skeletons, i)
        start, end = end, end + 1
        for a in range(skeleton.p):
            earlier = row(skeleton, a) & ~after(all_vertices(skeleton), a)
            while earlier:
                b, earlier = pop(earlier)
                for j in range(start, end):
                    dag = load(dags, j)
                    if has(reached(dag, b, 0), a):
                        dags[j, b] |= 1 << a
                        continue
                    dags[j, a] |= 1 << b
                    if not has(reached(dag, a, 0), b):
                        store(mark(dag, b, a), dags, end)
                        end += 1
    return end


@jit.inline
def _same(first: Rows, i: int, second: Rows, j: int) -> bool:
    for v in range(first.shape[1]):  # noqa: SIM110
        if first[i, v] != second[j, v]:
            return False
    return True


@jit.entry
def compare(first: Rows, second: Rows, same: Mask) -> None:
    for i in range(len(first)):
        same[i] = _same(first, i, second, i)


@jit.entry
def find_repeats(graphs: Rows, groups: Integers, repeated: Mask) -> None:
    for j in range(len(graphs)):
        i = j - 1
        while i >= 0 and groups[i] == groups[j]:
            if _same(graphs, i, graphs, j):
                repeated[j] = True
            i -= 1
