"""Finding a directed cycle without loading an engine."""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import filterfalse

from cpdagkit.spec import PDAG, Vertex
from cpdagkit.spec.graphs import packed_edges


def find_cycle(graph: PDAG) -> list[Vertex]:
    """The vertices of a directed cycle, in order, or an empty list. The search is depth first."""
    ends = memoryview(packed_edges(graph)[0]).cast("i")
    tails, heads = ends[0::2], ends[1::2]
    finished: set[int] = set()

    def unfinished_children(vertex: int) -> Iterator[int]:
        children = heads[bisect_left(tails, vertex) : bisect_left(tails, vertex + 1)]
        return filterfalse(finished.__contains__, children)

    for root in filterfalse(finished.__contains__, range(tails[0], tails[-1] + 1) if tails else ()):
        path, on_path = [(root, unfinished_children(root))], {root: 0}
        while path:
            vertex, children = path[-1]
            child = next(children, None)
            if child is None:
                finished.add(vertex)
                del on_path[vertex], path[-1]
            elif child in on_path:
                return [graph.vertices[step] for step, _ in path[on_path[child] :]]
            else:
                on_path[child] = len(path)
                path.append((child, unfinished_children(child)))
    return []
