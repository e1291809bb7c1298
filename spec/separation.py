"""Which questions about d-separation can be asked."""

from collections.abc import Iterable

from cpdagkit.spec.errors import GraphError
from cpdagkit.spec.graphs import PDAG, Vertex, require_graph
from cpdagkit.spec.names import show


def question_positions(
    graph: PDAG, x: Vertex, y: Vertex, given: Iterable[Vertex]
) -> tuple[int, int, list[int]]:
    """The positions of x, y and the given vertices. x and y must differ, and neither may be given."""
    start, end = require_graph(graph).position(x), graph.position(y)
    # A name would otherwise pass as the set of its letters.
    if isinstance(given, str | bytes) or not isinstance(given, Iterable):
        raise GraphError(f"the given vertices must be a list, such as [{given!r:.60}], not {given!r:.60}")
    positions = list(map(graph.position, given))
    if start == end:
        raise GraphError(f"{show(x)} cannot be separated from itself: name two different vertices", [x])
    for vertex, position in [(x, start), (y, end)]:
        if position in positions:
            problem = f"{show(vertex)} is one of the two vertices to separate, and is also given"
            raise GraphError(f"{problem}: take it out of the given vertices", [vertex])
    return start, end, positions
