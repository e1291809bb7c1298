"""The exact chain on the reference engine, with the controls that a run needs. It uses no compiled code."""

import random
from functools import lru_cache
from typing import Any

import networkx as nx
import numpy as np

from cpdagkit import reference
from cpdagkit.sampling.histogram import Floats
from cpdagkit.spec import PDAG, InsertD, InsertU, Operator, SettingError, Vertex
from cpdagkit.spec.names import show
from cpdagkit.spec.samplers import STATISTICS, Space

_REMEMBERED = 10_000


class ReferenceChain:
    """Answers are remembered for recent states, which makes the smallest spaces usable at full length."""

    _state: PDAG
    _steps: int

    def __init__(self, space: Space, seed: int, start: PDAG) -> None:
        self._space, self._seed = space, seed
        self._moves = lru_cache(_REMEMBERED)(self._moves_in_space)
        self._apply = lru_cache(_REMEMBERED)(reference.apply)
        self._measure = lru_cache(_REMEMBERED)(measure)
        self._begin(start, 0)

    def warm_up(self, steps: int) -> None:
        self.advance(steps)

    def advance(self, steps: int) -> None:
        for _ in range(steps):
            # A generator for each step, so that the count of steps is all there is to save.
            source = random.Random(self._seed << 64 | self._steps)
            if operators := self._moves(self._state):
                self._state = self._apply(self._state, source.choice(operators))
            self._steps += 1

    def record(self, count: int, stride: int = 1) -> tuple[Floats, Floats]:
        weights, values = np.empty(count), np.empty((count, len(STATISTICS)))
        for i in range(count):
            weights[i] = 1 / max(len(self._moves(self._state)), 1)
            values[i] = self._measure(self._state)
            self.advance(stride)
        return weights, values

    def graph(self) -> PDAG:
        return self._state

    def snapshot(self) -> dict[str, Any]:
        state = self._state
        edges = [[state.position(a), state.position(b), 1] for a, b in state.directed]
        edges += [[state.position(a), state.position(b), 0] for a, b in state.undirected]
        return {"generator": f"{self._steps:016x}", "edges": edges}

    def restore(self, snapshot: dict[str, Any]) -> None:
        names = self._state.vertices
        arrows, lines = (
            [(names[i], names[j]) for i, j, directed in snapshot["edges"] if directed == kind]
            for kind in (1, 0)
        )
        self._begin(PDAG(names, arrows, lines), int(snapshot["generator"], 16))

    def _begin(self, state: PDAG, steps: int) -> None:
        for a, b in (*state.directed, *state.undirected):
            if not self._fits(state, a, b, added=0):
                raise SettingError(
                    f"the start graph's edge between {show(a)} and {show(b)} is outside the space: "
                    "raise the degree limit, allow the pair, or remove the edge",
                    [a, b],
                )
        # This refuses a graph that is not a CPDAG, or has too many edges.
        self._moves(state)
        self._state, self._steps = state, steps

    def _moves_in_space(self, state: PDAG) -> list[Operator]:
        return [
            operator
            for operator in reference.moves(state, self._space.max_edges)
            if not isinstance(operator, InsertU | InsertD)
            or self._fits(state, operator.vertices[0], operator.vertices[1], added=1)
        ]

    def _fits(self, state: PDAG, a: Vertex, b: Vertex, added: int) -> bool:
        space, (i, j) = self._space, sorted((state.position(a), state.position(b)))
        degree = max(len(state.parents(v) | state.children(v) | state.neighbours(v)) for v in (a, b))
        if space.max_degree is not None and degree + added > space.max_degree:
            return False
        return space.allowed is None or (i, j) in space.allowed


def measure(graph: PDAG) -> tuple[float, ...]:
    """The standard statistics, from their definitions."""
    sizes = [len(part) for part in nx.connected_components(nx.Graph(graph.undirected))]
    return (
        graph.edge_count,
        len(reference.v_structures(graph)),
        len(graph.directed) / max(graph.edge_count, 1),
        len(sizes),
        max(sizes, default=min(len(graph.vertices), 1)),
    )
