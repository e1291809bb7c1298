"""Whether the vertices that a refusal names do show that a graph has no extension."""

from collections.abc import Collection, Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np

from cpdagkit.spec import PDAG, CycleError, Edge, NoExtensionError, Vertex
from cpdagkit.verification.checker import bulk
from cpdagkit.verification.checker.enumeration import to_rows


def are_vertices(graph: PDAG, witness: Sequence[Vertex]) -> bool:
    """Whether the witness lists one or more vertices of the graph, each once."""
    return 0 < len(witness) == len(set(witness).intersection(graph.vertices))


def around(cycle: Sequence[Vertex]) -> list[Edge]:
    return list(pairwise((*cycle, cycle[0])))


def is_directed_cycle(graph: PDAG, witness: Sequence[Vertex]) -> bool:
    return are_vertices(graph, witness) and all(step in graph.directed for step in around(witness))


def is_cyclic(graph: PDAG) -> bool:
    """Set aside the vertices with no parent left, until none can be."""
    left = set(graph.vertices)
    while sources := {v for v in left if left.isdisjoint(graph.parents(v))}:
        left -= sources
    return bool(left)


def blocks(graph: PDAG, vertices: Collection[Vertex], required: Sequence[Edge] = ()) -> bool:
    """Whether the edges among these vertices have no consistent extension with their required arrows."""
    inside = sum(1 << graph.position(v) for v in set(vertices))
    induced = [mask & inside if inside >> v & 1 else 0 for v, mask in enumerate(to_rows(graph).tolist())]
    arrows = [(graph.position(a), graph.position(b)) for a, b in required if a in vertices and b in vertices]
    narrowed = induced.copy()
    for a, b in arrows:
        narrowed[b] &= ~(1 << a)
    has_the_arrows = all(narrowed[a] >> b & 1 for a, b in arrows)
    return not (has_the_arrows and _extends_both(tuple(induced), tuple(narrowed)))


@lru_cache(2**13)
def _extends_both(graph: tuple[int, ...], narrowed: tuple[int, ...]) -> bool:
    """The extensions of a graph with more arrows are the graph's too, unless those add a v-structure."""
    both = np.array([graph, narrowed], np.uint16)
    before, after = bulk.patterns(both).T.tolist()
    return before == after and bool(bulk.complete(both).extendable[1])


def shows_no_extension(graph: PDAG, error: object, smallest: bool) -> bool:
    """A directed cycle if there is one, and otherwise a blocking set: with none to spare, if `smallest`."""
    if isinstance(error, CycleError):
        return is_directed_cycle(graph, error.witness)
    if not isinstance(error, NoExtensionError) or is_cyclic(graph) or not are_vertices(graph, error.witness):
        return False
    blocking = set(error.witness)
    spare = (v for v in blocking if blocks(graph, blocking - {v}))
    return blocks(graph, blocking) and not (smallest and list(spare))
