"""One compiled Markov chain on a space of CPDAGs."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from cpdagkit.fast.classes.api import require_cpdag
from cpdagkit.fast.operators.census import Census, new_census
from cpdagkit.fast.operators.limits import limits_of
from cpdagkit.fast.runtime.dice import STATE, new_dice
from cpdagkit.fast.runtime.state import Edges, edges_in, edges_of, graph_of, loaded
from cpdagkit.fast.samplers.accelerated import new_lottery
from cpdagkit.fast.samplers.runs import METHODS, ROW, WEIGHT, run
from cpdagkit.spec import findings
from cpdagkit.spec.errors import FormatError, SettingError
from cpdagkit.spec.graphs import PDAG
from cpdagkit.spec.limits import MAX_CHAIN_VERTICES, MAX_EDGES, require_within, whole_number
from cpdagkit.spec.names import show
from cpdagkit.spec.samplers import Space

# Only the exact chain keeps a census, which takes memory for every pair of vertices.
_NO_CENSUS = new_census(0, 0)


class Chain:
    """One sampler. Its future depends only on what `snapshot` holds, not on how steps are grouped.

    Calls release the GIL and cannot be interrupted, so callers keep them short.
    """

    def __init__(
        self,
        space: Space,
        method: str,
        seed: int,
        start: PDAG | None = None,
        alpha: float | None = None,
        weights: str = "unbiased",
    ) -> None:
        require_space(space)
        alpha = 1 / max(space.vertices, 1) if alpha is None else alpha
        if method not in METHODS or weights not in ("unbiased", "published"):
            raise SettingError(f"there is no method {method!r} with {weights!r} weights")
        if not 0 < alpha <= 1:
            raise SettingError(f"α must be above 0 and at most 1, not {alpha}")
        self._space, self._method, self._limits = space, method, limits_of(space)
        self._names = PDAG(range(space.vertices)) if start is None else start
        self._lottery = new_lottery(space.vertices, space.most_edges, float(alpha), weights == "published")
        require_state(self._names, space)
        self._begin(edges_of(self._names), new_dice(whole_number("the seed", seed) % 2**64))

    def warm_up(self, steps: int) -> None:
        """Make uniform steps, whatever the method: they are by far the cheapest way to forget the start."""
        self._run("uniform", 1, steps)

    def advance(self, steps: int) -> None:
        self._run(self._method, 1, steps)

    def record(self, count: int, stride: int = 1) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """Make count × stride steps. Returns the weight and statistics of the state before each stride."""
        rows = self._run(self._method, count, whole_number("the stride", stride, 1))
        return rows[:, WEIGHT], rows[:, :WEIGHT]

    def graph(self) -> PDAG:
        return graph_of(self._state, self._names)

    def snapshot(self) -> dict[str, Any]:
        """The generator's state, and each edge as [a, b, 1 if a → b else 0] in the order that draws use."""
        ends, directed = edges_in(self._state)
        return {
            "generator": f"{int(self._dice[STATE]) % 2**64:016x}",
            "edges": np.column_stack([ends, directed]).tolist(),
        }

    def restore(self, snapshot: dict[str, Any]) -> None:
        try:
            generator = int.from_bytes(bytes.fromhex(snapshot["generator"]))
            rows = np.array(snapshot["edges"] or np.empty((0, 3), int)).astype(np.int64, casting="safe")
            ends, directed = rows.reshape(len(rows), 3)[:, :2], rows[:, 2] == 1
        except (KeyError, TypeError, ValueError) as error:
            raise FormatError(f"the chain's state is damaged ({error})") from None
        size = self._space.vertices
        graph = PDAG(range(size), ends[directed].tolist(), ends[~directed].tolist())
        if graph.edge_count != len(rows) or generator >= 2**64 or not np.isin(rows[:, 2], (0, 1)).all():
            raise FormatError("the chain's state is damaged")
        require_state(graph, self._space)
        self._begin((ends.astype(np.intc), directed.astype(np.uint8)), new_dice(generator))

    def _begin(self, edges: Edges, dice: NDArray[np.int64]) -> None:
        self._state = loaded(self._space.vertices, edges, self._space.most_edges)
        self._dice = dice
        self._census: Census | None = None

    def _run(self, method: str, count: int, stride: int) -> NDArray[np.float64]:
        count, stride = whole_number("the count", count), whole_number("the number of steps", stride)
        require_within("steps in one call", stride, 2**62)
        size, room, rows = self._space.vertices, self._space.most_edges, np.empty((count, ROW))
        steps = stride if room else 0  # With no room for an edge, there is nowhere to go.
        self._census = (self._census or new_census(size, room)) if method == "exact" else None
        parts = self._state, self._limits, self._census or _NO_CENSUS, self._lottery, self._dice
        run(*parts, METHODS.index(method), rows.reshape(-1), count, steps)
        return rows


def require_space(space: Space) -> None:
    require_within(
        "vertices for sampling", whole_number("the number of vertices", space.vertices), MAX_CHAIN_VERTICES
    )
    for what, limit in (("the edge limit", space.max_edges), ("the degree limit", space.max_degree)):
        if limit is not None:
            whole_number(what, limit)
    for a, b in space.allowed or ():
        if not whole_number("a vertex", a) < whole_number("a vertex", b) < space.vertices:
            raise SettingError(f"({a}, {b}) is not a pair of the {space.vertices} vertices")
    require_within("edges possible in this space (set an edge limit)", space.most_edges, MAX_EDGES)


def require_state(graph: PDAG, space: Space) -> None:
    """Refuse a start that is not a CPDAG of the space."""
    require_cpdag(graph)
    if len(graph.vertices) != space.vertices:
        raise SettingError(f"the start graph has {len(graph.vertices)} vertices, not {space.vertices}")
    findings.edge_limit(graph, space.max_edges)
    ends = edges_of(graph)[0]
    degrees = np.bincount(ends.reshape(-1), minlength=1)
    if space.max_degree is not None and degrees.max() > space.max_degree:
        vertex = graph.vertices[degrees.argmax()]
        raise SettingError(
            f"{show(vertex)} has {degrees.max()} edges in the start graph, "
            f"more than the degree limit of {space.max_degree}",
            [vertex],
        )
    if space.allowed is not None:
        for i, j in np.sort(ends).tolist():
            if (i, j) not in space.allowed:
                a, b = graph.vertices[i], graph.vertices[j]
                raise SettingError(
                    f"the start graph joins {show(a)} and {show(b)}, which is not allowed", [a, b]
                )
