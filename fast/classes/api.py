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
from cpdagkit.fast.graphs.api import transformed_state
from cpdagkit.fast.graphs.extension import new_ordering
from cpdagkit.fast.graphs.transforms import EXTENSION
from cpdagkit.fast.graphs.witnesses import cycle_among_unranked
from cpdagkit.fast.runtime.graph import Graph
from cpdagkit.fast.runtime.state import call, graph_of, state_of
from cpdagkit.spec import findings
from cpdagkit.spec.findings import Finding
from cpdagkit.spec.graphs import PDAG
from cpdagkit.spec.rules import implements


def complete(graph: PDAG) -> PDAG:
    """The CPDAG of any graph that has an extension.

    >>> complete(PDAG(directed=[("a", "b"), ("b", "c")])).undirected
    (('a', 'b'), ('b', 'c'))
    """
    state = transformed_state(graph, EXTENSION)
    call(graph.edge_count, complete_in_place, state)
    return graph_of(state, graph)


def find_defect(graph: PDAG) -> Finding | None:
    """Why the graph is not a CPDAG, or None if it is one."""
    return _defect(graph, state_of(graph))


def is_cpdag(graph: PDAG) -> bool:
    """Whether the graph is the CPDAG of some class."""
    return find_defect(graph) is None


def require_cpdag(graph: PDAG) -> Graph:
    """Refuse anything but a CPDAG, and return it as the kernels hold it."""
    state = state_of(graph)
    if defect := _defect(graph, state):
        raise findings.not_cpdag_error(defect)
    return state


@implements("markov-equivalence")
def find_difference(graph: PDAG, other: PDAG) -> Finding | None:
    """Why two extendable graphs stand for different classes, or None if they do not."""
    first, second = complete(graph), complete(other)
    return None if first == second else difference(first, second)


def equivalent(graph: PDAG, other: PDAG) -> bool:
    """Whether two extendable graphs stand for the same class."""
    return complete(graph) == complete(other)


def _defect(graph: PDAG, state: Graph) -> Finding | None:
    ordering = new_ordering(state.size, graph.edge_count)
    kind, *positions = call(graph.edge_count, first_defect, state, ordering)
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
