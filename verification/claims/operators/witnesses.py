"""Whether the vertices that `apply` names do show that an operator is not valid."""

from collections.abc import Sequence, Set
from itertools import pairwise

from cpdagkit.spec import PDAG, DeleteD, DeleteU, InsertD, InsertU, MakeV, Operator, Vertex
from cpdagkit.verification.checker import bulk
from cpdagkit.verification.checker.enumeration import to_rows
from cpdagkit.verification.claims.graphs.witnesses import are_vertices, blocks


def shows_invalid(cpdag: PDAG, operator: Operator, witness: Sequence[Vertex]) -> bool:
    """The witness breaks one of `validity-conditions`, or for a RemoveV the definition."""
    if not are_vertices(cpdag, witness):
        return False
    x, y = operator.vertices[0], operator.vertices[-1]
    common, omega = cpdag.neighbours(x) & cpdag.neighbours(y), cpdag.parents(x) & cpdag.neighbours(y)

    def is_gap_in(vertices: Set[Vertex]) -> bool:
        return len(witness) == 2 and vertices >= set(witness) and not cpdag.adjacent(*witness)

    def is_path(start: Vertex, end: Vertex, avoiding: Set[Vertex], arrows: bool) -> bool:
        steps = (
            b in cpdag.neighbours(a) or (arrows and b in cpdag.children(a)) for a, b in pairwise(witness)
        )
        return (witness[0], witness[-1]) == (start, end) and avoiding.isdisjoint(witness) and all(steps)

    match operator:
        case InsertU():
            return _is_parent_of_one(cpdag, witness, {x, y}) or is_path(x, y, common, arrows=False)
        case DeleteU():
            return is_gap_in(common)
        case InsertD():
            same_parents = tuple(witness) == (x, y) and cpdag.parents(x) == cpdag.parents(y)
            return same_parents or is_gap_in(omega) or is_path(y, x, omega, arrows=True)
        case DeleteD():
            return is_gap_in(cpdag.neighbours(y))
        case MakeV():
            return is_path(x, y, common, arrows=False)
    return _spoils_removal(cpdag, operator, witness)


def _is_parent_of_one(cpdag: PDAG, witness: Sequence[Vertex], ends: Set[Vertex]) -> bool:
    w, *named = witness
    return set(named) == ends and w in cpdag.parents(named[0]) - cpdag.parents(named[1])


def _spoils_removal(cpdag: PDAG, operator: Operator, witness: Sequence[Vertex]) -> bool:
    """The witness blocks the modified graph, or is an edge of the operator that its CPDAG directs."""
    x, z, y = operator.vertices
    removed = {(x, z), (y, z)}
    modified = PDAG(cpdag.vertices, set(cpdag.directed) - removed, [*cpdag.undirected, *removed])
    if tuple(witness) not in removed:
        return blocks(modified, witness)
    (extendable,), _, (completion,) = bulk.complete(to_rows(modified)[None])
    a, b = map(cpdag.position, witness)
    return bool(extendable and completion[a] >> b & 1 != completion[b] >> a & 1)
