"""Andersson, Madigan and Perlman's test for a CPDAG, with a witness for each way to fail it."""

from cpdagkit.reference.graphs.extension import blocking_vertices
from cpdagkit.reference.graphs.paths import (
    find_directed_cycle,
    find_partially_directed_cycle,
    find_undirected_path,
)
from cpdagkit.reference.graphs.vocabulary import in_order, is_strongly_protected, non_adjacent_pairs
from cpdagkit.spec import PDAG, Finding, Vertex, findings
from cpdagkit.spec.graphs import require_graph
from cpdagkit.spec.rules import implements


@implements("characterisation")
def find_defect(graph: PDAG) -> Finding | None:
    """Why the graph is not a CPDAG, or None if it is one.

    >>> find_defect(PDAG(directed=[("a", "b")])).reason
    'the arrow a -> b is not strongly protected'
    """
    if cycle := find_directed_cycle(require_graph(graph)):
        return findings.directed_cycle(cycle)
    if cycle := find_partially_directed_cycle(graph):
        return findings.partially_directed_cycle(cycle)
    if cycle := find_chordless_cycle(graph):
        return findings.chordless_cycle(cycle)
    for w, u in graph.directed:
        for v in in_order(graph, graph.neighbours(u)):
            if not graph.adjacent(w, v):
                return findings.flag(w, u, v)
    for v, u in graph.directed:
        if not is_strongly_protected(graph, v, u):
            return findings.unprotected_arrow(v, u)
    return None


def is_cpdag(graph: PDAG) -> bool:
    """Whether the graph is the CPDAG of some class.

    >>> is_cpdag(PDAG(directed=[("a", "b"), ("c", "b")]))
    True
    """
    return find_defect(graph) is None


def require_cpdag(graph: PDAG) -> None:
    if defect := find_defect(graph):
        raise findings.not_cpdag_error(defect)


def find_chordless_cycle(graph: PDAG) -> list[Vertex] | None:
    """A cycle of four or more undirected edges, with no undirected edge across it.

    It leaves some v by a and comes back by b, and in between keeps clear of v's other neighbours.
    No vertex of such a cycle is ever removed by Dor and Tarsi's algorithm, which narrows the search.
    """
    lines = PDAG(graph.vertices, undirected=graph.undirected)
    for v in blocking_vertices(lines):
        for a, b in non_adjacent_pairs(lines, lines.neighbours(v)):
            if path := find_undirected_path(lines, a, b, avoiding={v} | lines.neighbours(v) - {a, b}):
                return [v, *path]
    return None
