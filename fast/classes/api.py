"""Completion, the CPDAG test and equivalence."""

from cpdagkit.fast.classes.characterisation import (
    CHORDLESS_CYCLE,
    DIRECTED_CYCLE,
    FLAG,
    SHORT_CYCLE,
    SOUND,
    first_defect,
)
from cpdagkit.fast.classes.completion import complete_in_place
from cpdagkit.fast.classes.witnesses import chordless_cycle, difference
from cpdagkit.fast.graphs.api import transformed_rows
from cpdagkit.fast.graphs.extension import new_ordering
from cpdagkit.fast.graphs.transforms import EXTENSION
from cpdagkit.fast.graphs.witnesses import cycle_among_unranked
from cpdagkit.fast.runtime.state import call, graph_in, rows_of
from cpdagkit.spec import findings
from cpdagkit.spec.findings import Finding
from cpdagkit.spec.graphs import PDAG
from cpdagkit.spec.rules import implements


def complete(graph: PDAG) -> PDAG:
    """The CPDAG of any graph that has an extension.

    >>> complete(PDAG(directed=[("a", "b"), ("b", "c")])).undirected
    (('a', 'b'), ('b', 'c'))
    """
    rows = transformed_rows(graph, EXTENSION)
    call(graph.edge_count, complete_in_place, rows)
    return graph_in(rows, graph)


def find_defect(graph: PDAG) -> Finding | None:
    """Why the graph is not a CPDAG, or None if it is one."""
    rows = rows_of(graph)
    ordering = new_ordering(rows.size, graph.edge_count)
    kind, *positions = call(graph.edge_count, first_defect, rows, ordering)
    if kind == SOUND:
        return None
    a, b, c = (graph.vertices[position] for position in positions)
    if kind == DIRECTED_CYCLE:
        return findings.directed_cycle(cycle_among_unranked(graph, ordering.rank))
    if kind == SHORT_CYCLE:
        return findings.partially_directed_cycle([a, b, c])
    if kind == FLAG:
        return findings.flag(a, b, c)
    if kind == CHORDLESS_CYCLE:
        return findings.chordless_cycle(chordless_cycle(graph, a, b, c))
    return findings.unprotected_arrow(a, b)


def is_cpdag(graph: PDAG) -> bool:
    """Whether the graph is the CPDAG of some class."""
    return find_defect(graph) is None


def require_cpdag(graph: PDAG) -> None:
    if defect := find_defect(graph):
        raise findings.not_cpdag_error(defect)


@implements("markov-equivalence")
def find_difference(graph: PDAG, other: PDAG) -> Finding | None:
    """Why two extendable graphs stand for different classes, or None if they do not."""
    first, second = complete(graph), complete(other)
    return None if first == second else difference(first, second)


def equivalent(graph: PDAG, other: PDAG) -> bool:
    """Whether two extendable graphs stand for the same class."""
    return complete(graph) == complete(other)
