"""From the entries of a matrix to a graph. They stay in arrays, since there may be millions."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cpdagkit._formats.builder import Builder
from cpdagkit._formats.conventions import DEFAULT, Code, marks_of
from cpdagkit._formats.cycles import find_cycle
from cpdagkit._formats.marks import BACKWARD, BIDIRECTED, FORWARD, UNDIRECTED
from cpdagkit._formats.source import Source
from cpdagkit.spec import PDAG, GraphError, Vertex
from cpdagkit.spec.graphs import with_packed_edges
from cpdagkit.spec.limits import MAX_EDGES, MAX_VERTICES
from cpdagkit.spec.names import show
from cpdagkit.support.options import option

# A value is kept as its index here, which is itself modulo 5, and a code as two digits in base 8.
_VALUES = (0, 1, 2, 3, -1)
_DIGIT = 3
WEIGHTS = "if these are weights, turn them into 0 and 1 first"


class Entries(NamedTuple):
    """The cells that are not zero. No cell is listed twice."""

    rows: NDArray[np.integer]
    columns: NDArray[np.integer]
    values: NDArray[Any]


@dataclass(frozen=True)
class _Matrix:
    entries: Entries
    names: Sequence[Vertex]
    source: Source
    place: Callable[[int], int | None]

    def cells(self, i: int, j: int) -> str:
        rows, columns, values = self.entries
        there, back = (values[(rows == a) & (columns == b)].sum() for a, b in ((i, j), (j, i)))
        a, b = show(self.names[i]), show(self.names[j])
        return f"M[{a},{b}] = {there:g} and M[{b},{a}] = {back:g}"

    def error(self, i: int, j: int, message: str) -> GraphError:
        return self.source.error(self.place(i), message, dict.fromkeys([self.names[i], self.names[j]]))


def entries_of(array: Any, source: Source) -> Entries:
    """Those of a numpy array or a scipy sparse matrix of numbers, which must be square."""
    if len(array.shape) != 2 or array.shape[0] != array.shape[1]:
        raise source.error(None, f"it must be square, and its shape is {array.shape}")
    if array.shape[0] > MAX_VERTICES:
        raise source.too_many_vertices(None)
    is_dense = isinstance(array, np.ndarray)
    if not is_dense:
        array = array.tocsr(copy=True)
        array.sum_duplicates()
        array.eliminate_zeros()
    # An edge takes at most two cells.
    if (np.count_nonzero(array) if is_dense else array.nnz) > 2 * MAX_EDGES:
        raise source.too_many_edges(None)
    rows, columns = array.nonzero()
    values = array[rows, columns] if is_dense else array.data
    return Entries(rows.astype(np.int32), columns.astype(np.int32), values)


def graph_of(
    entries: Entries,
    names: Sequence[Vertex],
    source: Source,
    place: Callable[[int], int | None] = lambda row: None,
) -> PDAG:
    """The graph with these entries. `place` tells where a row is in the source."""
    builder, matrix = Builder(source), _Matrix(entries, names, source, place)
    for index, name in enumerate(names):
        builder.declare(name, place(index))
    edgeless = builder.graph(may_be_empty=True)
    _refuse_loops_and_weights(matrix)
    first, second, codes = _pairs(entries, len(names))
    if len(codes) > MAX_EDGES:
        raise source.too_many_edges(place(int(np.partition(second, MAX_EDGES)[MAX_EDGES])))
    seen = sorted((int(np.argmax(codes == code)), code) for code in np.flatnonzero(np.bincount(codes)))
    examples = {_code(int(code)): (int(first[at]), int(second[at])) for at, code in seen}
    marks = _marks(examples, matrix)

    def having(mark: str) -> NDArray[np.bool_]:
        return np.array([code in marks and marks[code] == mark for code in map(_code, range(64))])[codes]

    forward, backward, lines = having(FORWARD), having(BACKWARD), having(UNDIRECTED)
    if source.conflicts == "undirect":
        lines |= having(BIDIRECTED)
    tails = np.concatenate([first[forward], second[backward]])
    heads = np.concatenate([second[forward], first[backward]])
    graph = with_packed_edges(edgeless, _packed(tails, heads), _packed(first[lines], second[lines]))
    if not source.allow_cycles and (cycle := find_cycle(graph)):
        # The builder words the refusal.
        for a, b in zip(cycle, [*cycle[1:], cycle[0]], strict=True):
            builder.join(a, FORWARD, b, place(graph.position(a)))
        builder.graph()
    return graph


def _refuse_loops_and_weights(matrix: _Matrix) -> None:
    rows, columns, values = matrix.entries
    for i in rows[rows == columns][:1]:
        raise matrix.error(i, i, f"{show(matrix.names[i])} has a loop: put 0 on the diagonal")
    is_weight = ~((values == -1) | (values == 1) | (values == 2) | (values == 3))
    for i, j in zip(rows[is_weight][:1], columns[is_weight][:1], strict=True):
        raise matrix.error(i, j, f"{matrix.cells(i, j)}, which is no edge in any convention: {WEIGHTS}")


def _pairs(entries: Entries, size: int) -> tuple[NDArray[np.int32], NDArray[np.int32], NDArray[np.uint8]]:
    """Each pair of vertices that has an entry, in order, and its code."""
    rows, columns, values = entries
    # One sort brings mirrored cells together, with the digit of each in the low bits of its key.
    keys = np.minimum(rows, columns).astype(np.int64)
    keys *= size
    keys += np.maximum(rows, columns)
    keys <<= 2 * _DIGIT
    keys += (values.astype(np.int8) % len(_VALUES)) << (_DIGIT * (rows > columns).astype(np.int8))
    keys.sort()
    codes = keys.astype(np.uint8) % (1 << 2 * _DIGIT)
    keys >>= 2 * _DIGIT
    is_first = np.ones(len(keys), bool)
    is_first[1:] = keys[1:] != keys[:-1]
    codes[:-1] += codes[1:] * ~is_first[1:]
    first, second = np.divmod(keys[is_first], max(size, 1))
    return first.astype(np.int32), second.astype(np.int32), codes[is_first]


def _code(digits: int) -> Code:
    back, there = divmod(digits, 1 << _DIGIT)
    return _VALUES[there % len(_VALUES)], _VALUES[back % len(_VALUES)]


def _packed(tails: NDArray[np.int32], heads: NDArray[np.int32]) -> bytes:
    keys = (tails.astype(np.int64) << 32) + heads
    keys.sort()
    return np.column_stack([(keys >> 32).astype(np.intc), keys.astype(np.intc)]).tobytes()


def _marks(examples: dict[Code, tuple[int, int]], matrix: _Matrix) -> dict[Code, str]:
    """What the codes mean. Each comes with the first pair that has it, and a bad one is refused there."""
    source, names = matrix.source, matrix.names
    convention = source.convention or _identify(examples, matrix)
    marks = marks_of(convention)
    for code, (i, j) in examples.items():
        if code not in marks:
            problem = f"{matrix.cells(i, j)}, which is no edge in the convention {convention}"
            if source.convention is None:
                problem += ", and no other has all the values"
            raise matrix.error(i, j, f"{problem}: {WEIGHTS}, or name another with {option('convention')}")
        Builder(source).join(names[i], marks[code], names[j], matrix.place(i))
    return marks


def _identify(examples: dict[Code, tuple[int, int]], matrix: _Matrix) -> str:
    values, source = {value for code in examples for value in code}, matrix.source
    if values & {-1, 3}:
        return "causal-learn" if -1 in values else "endpoint"
    if values >= {0, 2} and examples.keys() <= marks_of("gadjid").keys():
        is_pcalg = examples.keys() <= marks_of("pcalg").keys()
        # Whoever asks about conflicts expects some, and gadjid has none.
        if not is_pcalg or source.conflicts == "refuse":
            source.guess(
                matrix.place(next(i for code, (i, _) in examples.items() if 2 in code)),
                "read in the convention gadjid, where 2 is an undirected edge",
                "2 may be a weight, or a conflict in pcalg, whose arrows point the other way",
                f"name the convention with {option('convention')}, or turn weights into 0 and 1",
            )
            return "gadjid"
    for code, (i, j) in sorted(examples.items(), key=lambda example: 2 not in example[0]):
        if code != (1, 1):
            readings = _readings(code, show(matrix.names[i]), show(matrix.names[j]))
            raise matrix.error(i, j, f"it does not tell its convention: {matrix.cells(i, j)}. {readings}")
    return DEFAULT


def _readings(code: Code, a: str, b: str) -> str:
    if 2 not in code:
        a, b = (a, b) if code == (1, 0) else (b, a)
        by_row, by_column = option("convention", "row-to-column"), option("convention", "pcalg")
        return f"That is {a} -> {b} with {by_row} (networkx, bnlearn), and {b} -> {a} with {by_column}"
    if code == (2, 2):
        readings = f"{a} -- {b} in gadjid, a conflict in pcalg, and an edge of a PAG in the others"
    elif 0 in code:
        readings = f"{a} -- {b} in gadjid, which has no code for other cells here"
    else:
        readings = "an edge with a circle mark in endpoint and causal-learn, and so no PDAG"
    return f"That is {readings}. Name one with {option('convention')}, or {WEIGHTS}"
