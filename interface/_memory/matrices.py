"""Adjacency matrices as arrays, nested lists, sparse matrices and data frames."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from cpdagkit._formats.conventions import DEFAULT, cells_of, convention_name
from cpdagkit._formats.entries import entries_of, graph_of
from cpdagkit._formats.matrix_names import doubt_numbers
from cpdagkit._formats.source import Source
from cpdagkit._memory.libraries import require_library
from cpdagkit.spec import PDAG, Vertex
from cpdagkit.spec.graphs import require_graph
from cpdagkit.spec.limits import MAX_CHAIN_VERTICES, require_within
from cpdagkit.spec.names import show


def from_matrix(
    matrix: Any,
    convention: str | None = None,
    vertices: Iterable[Vertex] | None = None,
    *,
    allow_cycles: bool = False,
    conflicts: str = "refuse",
    no_guess: bool = False,
) -> PDAG:
    """The PDAG of a square matrix: a numpy array, nested lists, a scipy sparse matrix or a pandas frame.

    `convention` is "row-to-column", "pcalg", "causal-learn", "endpoint" or "gadjid". It may be left out
    if the values identify it, which those of an asymmetric 0/1 matrix do not. The vertices are `vertices`,
    the labels of a frame, or 0 to p − 1. A frame's columns are matched to its rows by label. `conflicts`
    and `no_guess` are as in `parse`.

    >>> from_matrix([[0, 1], [0, 0]], "pcalg", vertices="ab").directed
    (('b', 'a'),)
    """
    source = Source(
        "the matrix",
        convention=convention_name(convention),
        allow_cycles=allow_cycles,
        conflicts=conflicts,
        no_guess=no_guess,
    )
    labels = None
    if hasattr(matrix, "columns") and hasattr(matrix, "iloc"):
        labels, matrix = _aligned(matrix, source)
    array = _numbers(matrix, source)
    entries, size = entries_of(array, source), array.shape[0]
    if vertices is not None:
        labels = PDAG(vertices.tolist() if isinstance(vertices, np.ndarray) else vertices).vertices
    if labels is not None and len(labels) != size:
        raise source.error(None, f"{len(labels)} vertices are given for {size} rows: give one for each")
    return graph_of(entries, range(size) if labels is None else labels, source)


def _numbers(matrix: Any, source: Source) -> Any:
    try:
        array = matrix.tocsr() if hasattr(matrix, "tocsr") else np.asarray(matrix)
        if array.dtype.kind not in "biuf":
            array = array.astype(float, casting="unsafe" if array.dtype.kind == "O" else "safe")
    except (TypeError, ValueError, OverflowError):
        remedy = "give rows of equal length, with names as labels or `vertices` and not in the cells"
        raise source.error(None, f"not every cell is a number: {remedy}") from None
    return array.reshape(0, 0) if array.shape == (0,) else array


def _aligned(frame: Any, source: Source) -> tuple[Sequence[Vertex], Any]:
    down, along = frame.index.tolist(), frame.columns.tolist()
    if len(down) != len(along):
        remedy = "if the first column holds the names, read it with index_col=0"
        raise source.error(None, f"it must be square, and its shape is {frame.shape}: {remedy}")
    for labels in (down, along):
        PDAG(labels)  # refuses a label that occurs twice
    # read_csv makes numbers of the row labels, but leaves the header as text.
    for rows, columns in ((down, along), (list(map(str, down)), list(map(str, along)))):
        if set(rows) == set(columns) and len(set(rows)) == len(rows):
            doubt_numbers(list(map(str, rows)), list(map(str, columns)), source, None)
            index = {label: position for position, label in enumerate(columns)}
            return down, frame.iloc[:, [index[label] for label in rows]].to_numpy()
    for unnamed in (list(range(start, start + len(down))) for start in (0, 1)):
        if unnamed in (down, along):
            return along if down == unnamed else down, frame.to_numpy()
    stray = next(label for label in down if label not in along)
    raise source.error(None, f"the row {show(stray)} has no column: give both the same labels", [stray])


def to_matrix(graph: PDAG, convention: str = DEFAULT, *, as_frame: bool = False) -> Any:
    """The adjacency matrix, in the order of `graph.vertices`: a numpy array, or a labelled pandas frame.

    >>> to_matrix(PDAG("ab", directed=[("a", "b")]), "causal-learn").tolist()
    [[0, -1], [1, 0]]
    """
    size = len(require_graph(graph).vertices)
    require_within("vertices for a dense matrix", size, MAX_CHAIN_VERTICES)
    matrix = np.zeros((size, size), dtype=int)
    for row, column, value in cells_of(graph, convention_name(convention) or DEFAULT):
        matrix[row, column] = value
    if not as_frame:
        return matrix
    pandas = require_library("pandas", "pandas")
    labels = pandas.Index(list(graph.vertices), tupleize_cols=False)
    return pandas.DataFrame(matrix, index=labels, columns=labels)
