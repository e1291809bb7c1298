"""Whether a defect, or a difference between two classes, is there at the vertices named."""

from collections.abc import Callable, Sequence
from itertools import combinations

from cpdagkit.spec import PDAG, CycleError, Finding, NotCPDAGError, Vertex, findings
from cpdagkit.verification.claims.graphs.witnesses import are_vertices, around, is_cyclic, is_directed_cycle

Witness = Sequence[Vertex]


def _is_partially_directed_cycle(graph: PDAG, cycle: Witness) -> bool:
    others = [(a, b) for a, b in around(cycle) if b not in graph.children(a)]
    return len(others) < len(cycle) and all(b in graph.neighbours(a) for a, b in others)


def _is_chordless_cycle(graph: PDAG, cycle: Witness) -> bool:
    edges = sum(graph.adjacent(a, b) for a, b in combinations(cycle, 2))
    return edges == len(cycle) > 3 and all(b in graph.neighbours(a) for a, b in around(cycle))


def _is_flag(graph: PDAG, witness: Witness) -> bool:
    if len(witness) != 3:
        return False
    w, u, v = witness
    return w in graph.parents(u) and v in graph.neighbours(u) and not graph.adjacent(w, v)


def _is_unprotected_arrow(graph: PDAG, witness: Witness) -> bool:
    if tuple(witness) not in graph.directed:
        return False
    v, u = witness
    a = any(not graph.adjacent(w, u) for w in graph.parents(v))
    b = any(not graph.adjacent(w, v) for w in graph.parents(u) - {v})
    c = bool(graph.children(v) & graph.parents(u))
    d = any(not graph.adjacent(*pair) for pair in combinations(graph.neighbours(v) & graph.parents(u), 2))
    return not (a or b or c or d)


_DEFECTS: dict[str, Callable[[PDAG, Witness], bool]] = {
    "partially-directed-cycle": _is_partially_directed_cycle,
    "chordless-cycle": _is_chordless_cycle,
    "flag": _is_flag,
    "unprotected-arrow": _is_unprotected_arrow,
}


def is_defect(graph: PDAG, found: object) -> bool:
    """A directed cycle must be reported before any other defect."""
    if not isinstance(found, Finding) or not are_vertices(graph, found.witness):
        return False
    if found.kind == "directed-cycle":
        return is_directed_cycle(graph, found.witness)
    return _DEFECTS[found.kind](graph, found.witness) and not is_cyclic(graph)


def shows_no_cpdag(graph: PDAG, error: object) -> bool:
    if isinstance(error, CycleError):
        return is_directed_cycle(graph, error.witness)
    return isinstance(error, NotCPDAGError) and any(
        is_defect(graph, Finding(kind, "", error.witness)) for kind in _DEFECTS
    )


def is_difference(first: PDAG, second: PDAG, found: object) -> bool:
    """One graph has what is named and the other does not, and the reason says which."""
    if not isinstance(found, Finding):
        return False
    has, worded = _DIFFERENCES[found.kind]
    in_first, in_second = has(first, *found.witness), has(second, *found.witness)
    return in_first != in_second and found == worded(*found.witness, in_first)


def _has_v_structure(graph: PDAG, x: Vertex, z: Vertex, y: Vertex) -> bool:
    return x != y and {x, y} <= graph.parents(z) and not graph.adjacent(x, y)


_DIFFERENCES: dict[str, tuple[Callable[..., bool], Callable[..., Finding]]] = {
    "different-vertex": (lambda graph, v: v in graph.vertices, findings.different_vertex),
    "different-edge": (PDAG.adjacent, findings.different_edge),
    "different-v-structure": (_has_v_structure, findings.different_v_structure),
}
