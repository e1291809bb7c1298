"""Formats with only arcs, in which an undirected edge is two opposite ones."""

from cpdagkit.spec import PDAG, Edge
from cpdagkit.spec.limits import MAX_EDGES, require_within


def as_arcs(graph: PDAG) -> list[Edge]:
    arcs = [*graph.directed, *(arc for a, b in graph.undirected for arc in ((a, b), (b, a)))]
    require_within("arcs for this format, which lists an undirected edge twice", len(arcs), MAX_EDGES)
    return arcs
