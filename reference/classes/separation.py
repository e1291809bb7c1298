"""D-separation, by listing paths."""

from collections.abc import Iterable, Mapping, Set
from typing import TypeAlias

from cpdagkit.reference.graphs.extension import extend
from cpdagkit.reference.graphs.vocabulary import adjacent_to, in_order
from cpdagkit.spec import PDAG, LimitError, Vertex
from cpdagkit.spec.rules import implements
from cpdagkit.spec.separation import question_positions

Path: TypeAlias = tuple[Vertex, ...]

# The vertices of all the paths that one question may list. A dense graph has exponentially many.
MAX_LISTED = 5_000_000


@implements("d-separation")
def separated(graph: PDAG, x: Vertex, y: Vertex, given: Iterable[Vertex] = ()) -> bool:
    """Whether the given vertices block every path between x and y, in a consistent extension.

    >>> collider = PDAG(directed=[("a", "b"), ("c", "b")])
    >>> separated(collider, "a", "c"), separated(collider, "a", "c", given=["b"])
    (True, False)
    """
    return find_open_path(graph, x, y, given) is None


@implements("open-path")
def find_open_path(graph: PDAG, x: Vertex, y: Vertex, given: Iterable[Vertex] = ()) -> Path | None:
    """A shortest open path from x to y that is open in every DAG of the class, or None if there is none.

    >>> find_open_path(PDAG(undirected=[("a", "b"), ("b", "c")]), "a", "c")
    ('a', 'b', 'c')
    """
    start, end, positions = question_positions(graph, x, y, given)
    dag, given = extend(graph), {graph.vertices[position] for position in positions}
    height = _heights(dag, given)
    paths = _shortest_open_paths(dag, dag.vertices[start], dag.vertices[end], given, height)
    return min(paths, key=lambda path: sum(height[z] for z in _colliders(dag, path)), default=None)


def _shortest_open_paths(
    dag: PDAG, x: Vertex, y: Vertex, given: Set[Vertex], height: Mapping[Vertex, int]
) -> list[Path]:
    """List the paths from x by length. One that is blocked stays blocked, so it is not made longer."""
    beside = {v: in_order(dag, adjacent_to(dag, v)) for v in dag.vertices}
    paths: list[Path] = [(x,)]
    listed = 0
    while paths and all(path[-1] != y for path in paths):
        longer = []
        for path in ((*old, v) for old in paths for v in beside[old[-1]] if v not in old):
            listed += len(path)
            if listed > MAX_LISTED:
                raise LimitError("there are too many paths for the reference to list: use the fast engine")
            if len(path) == 2 or not _blocks(dag, path[-3:], given, height):
                longer.append(path)
        paths = longer
    return [path for path in paths if path[-1] == y]


def _blocks(dag: PDAG, triple: Path, given: Set[Vertex], height: Mapping[Vertex, int]) -> bool:
    """Whether the middle vertex is a collider with no given descendant, or a non-collider that is given."""
    return triple[1] not in height if _colliders(dag, triple) else triple[1] in given


def _colliders(dag: PDAG, path: Path) -> list[Vertex]:
    return [z for a, z, b in zip(path, path[1:], path[2:], strict=False) if {a, b} <= dag.parents(z)]


def _heights(dag: PDAG, given: Set[Vertex]) -> dict[Vertex, int]:
    """For each vertex that has a given descendant, the fewest arrows that lead to one."""
    height: dict[Vertex, int] = {}
    level, arrows = set(given), 0
    while level:
        height |= dict.fromkeys(level, arrows)
        level, arrows = {w for v in level for w in dag.parents(v) if w not in height}, arrows + 1
    return height
