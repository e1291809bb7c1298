"""Matrices and networkx graphs, as the forms in which an audited function takes and returns graphs."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

import networkx as nx
import numpy as np

from cpdagkit._formats.conventions import CONVENTIONS, marks_of
from cpdagkit._formats.marks import BACKWARD, FORWARD, UNDIRECTED
from cpdagkit._memory.networks import from_networkx
from cpdagkit.auditing.subjects.forms import Form, JsonGraph, Name, json_graph, malformed, wrong_type
from cpdagkit.spec import GraphError, SettingError
from cpdagkit.spec.names import show


def form_of(convention: str) -> Form:
    name = str(convention).lower().replace("_", "-")
    if name == "networkx":
        return Networks()
    if name not in CONVENTIONS:
        choices = f"networkx, or for matrices one of {', '.join(CONVENTIONS)}"
        raise SettingError(f"there is no convention {convention!r:.60}: use {choices}")
    return Matrices(name)


class Matrices(Form):
    numbered = True

    def __init__(self, convention: str) -> None:
        self._convention, self._marks = convention, marks_of(convention)

    def write(self, graph: JsonGraph) -> Any:
        at = {name: position for position, name in enumerate(graph["vertices"])}
        matrix = np.zeros((len(at), len(at)), dtype=int)
        for kind, (there, back) in zip(
            ("directed", "undirected"), CONVENTIONS[self._convention], strict=True
        ):
            for a, b in graph[kind]:
                matrix[at[a], at[b]], matrix[at[b], at[a]] = there, back
        return matrix

    def read(self, answer: Any, vertices: Sequence[Name]) -> JsonGraph:
        rows = _rows(answer, len(vertices))
        for i, row in enumerate(rows):
            if row[i]:
                raise malformed(f"M[{i},{i}] = {row[i]:g}, and a graph has no loops", rows)
        arrows, lines = [], []
        for i, j in combinations(range(len(rows)), 2):
            code = rows[i][j], rows[j][i]
            if code == (0, 0):
                continue
            mark = self._marks.get(code)
            if mark == FORWARD:
                arrows.append((vertices[i], vertices[j]))
            elif mark == BACKWARD:
                arrows.append((vertices[j], vertices[i]))
            elif mark == UNDIRECTED:
                lines.append((vertices[i], vertices[j]))
            else:
                meaning = "no edge" if mark is None else f"{i} {mark} {j}, and so no edge of a PDAG,"
                cells = f"M[{i},{j}] = {code[0]:g} and M[{j},{i}] = {code[1]:g}"
                raise malformed(f"{cells}, which is {meaning} in the convention {self._convention}", rows)
        return {"vertices": list(vertices), "directed": arrows, "undirected": lines}


def _rows(answer: Any, size: int) -> list[list[Any]]:
    array = answer if type(answer) is np.ndarray else _array(answer, size)
    if array is None or array.dtype.kind not in "biuf" or array.ndim != 2:
        raise wrong_type(answer, "a matrix of numbers")
    if array.shape != (size, size):
        raise malformed(f"the matrix must have the shape {size, size}, not {array.shape}", array.tolist())
    return array.tolist()  # type: ignore[no-any-return]


def _array(answer: Any, size: int) -> Any:
    """Nested lists, a sparse matrix, or a data frame, whose labels count if they are the positions."""
    try:
        if hasattr(answer, "iloc") and set(answer.index) == set(answer.columns) == set(range(size)):
            answer = answer.sort_index(axis=0).sort_index(axis=1)
        return np.asarray(answer.toarray() if hasattr(answer, "toarray") else answer)
    except (TypeError, ValueError, AttributeError):
        return None


class Networks(Form):
    """Two opposite arcs are one undirected edge."""

    vertex_set = set

    def write(self, graph: JsonGraph) -> Any:
        made = nx.DiGraph()
        made.add_nodes_from(graph["vertices"])
        lines = graph["undirected"]
        made.add_edges_from([*graph["directed"], *lines, *((b, a) for a, b in lines)])
        return made

    def read(self, answer: Any, vertices: Sequence[Name]) -> JsonGraph:
        if not isinstance(answer, nx.Graph):
            raise wrong_type(answer, "a networkx graph")
        arcs = {(a, b): marks for a, heads in answer.adjacency() for b, marks in heads.items()}
        for a, b in arcs:
            if a == b:
                raise malformed(f"{show(a)} has an edge to itself, and a graph has no loops", list(arcs))
        if answer.graph or any(arcs.values()):
            # An attribute may mark an edge as undirected. Reading those is many times slower.
            try:
                graph = from_networkx(answer, allow_cycles=True)
            except GraphError as error:
                raise malformed(str(error), list(answer.edges(data=True))) from None
            return json_graph(graph.vertices, graph.directed, graph.undirected)
        order = {vertex: position for position, vertex in enumerate(answer)}
        arrows = [(a, b) for a, b in arcs if (b, a) not in arcs]
        lines = [(a, b) for a, b in arcs if (b, a) in arcs and order[a] < order[b]]
        return json_graph(list(order), arrows, lines)
