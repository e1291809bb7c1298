"""Adjacency matrices, with names in the rows, the columns, both or neither."""

import logging
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import compress, repeat
from operator import is_not

import numpy as np
from numpy.typing import NDArray

from cpdagkit._formats.cells import Row
from cpdagkit._formats.columns import counter_of, is_numeric, number, zero_of
from cpdagkit._formats.conventions import DEFAULT, cells_of
from cpdagkit._formats.entries import WEIGHTS, Entries, graph_of
from cpdagkit._formats.matrix_names import match_names
from cpdagkit._formats.source import Source, excerpt, from_option
from cpdagkit.spec import PDAG, GraphError, LimitError
from cpdagkit.spec.limits import MAX_BYTES, MAX_EDGES

_CORNERS = ("", "index", "id", "x", "unnamed: 0", "name", "node", "row")
_EMPTY_DIAGONAL = ("", "-", "na", "nan")
_MOST_SPELLINGS = 30


def from_rows(rows: list[Row], source: Source) -> PDAG:
    header, body = _split(rows, source)
    size, width = len(body), len(body[0].cells)
    for row in body:
        if len(row.cells) != width:
            problem = f"this row has {len(row.cells)} cells, and the first has {width}"
            raise source.error(row.line, f"{problem}: complete it, or put names with spaces in double quotes")
    labels = [row.cells[0] for row in body]
    named = _has_row_names(header, labels, width)
    if size != width - named:
        raise not_square(f"{size:,}", width - named, body[-1].line, source)
    if header is not None and len(header.cells) not in (size, width):
        problem = f"the header has {len(header.cells)} cells, and the matrix has {size} columns"
        raise source.error(header.line, f"{problem}: put names with spaces or commas in double quotes")
    down = [(row.cells[0], row.line) for row in body] if named else []
    along = [(name, header.line) for name in header.cells[-size:]] if header else []
    names, order = match_names(down, along, size, source)
    return graph_of(_entries(body, named, order, source), names, source, lambda index: body[index].line)


def not_square(rows: str, columns: int, line: int, source: Source) -> GraphError:
    problem = f"a matrix must be square, and this has {rows} rows of {columns:,} numbers"
    remedy = f"give every row, or read a list of edges with {from_option('arcs')}"
    return source.error(line, f"{problem}: {remedy}. A table of data is no graph")


def refuse_weights(distinct: int, line: int, source: Source) -> None:
    if distinct > _MOST_SPELLINGS:
        raise source.error(line, f"{distinct:,} different numbers in a row fit no convention: {WEIGHTS}")


def _split(rows: list[Row], source: Source) -> tuple[Row | None, list[Row]]:
    """The header, if any, and the rows of numbers. Titles above them and notes below them are left out."""
    numeric = [index for index, row in enumerate(rows) if is_numeric(row.cells) and not _is_remark(row)]
    if not numeric:
        raise source.unknown(rows[-1].line, "there are no arcs, and no rows of numbers")
    widths = Counter(len(rows[index].cells) for index in numeric)
    width = max(widths, key=lambda length: (widths[length], length))
    first = next(index for index in numeric if len(rows[index].cells) == width)
    body = [
        row for row in rows[first:] if not _is_remark(row) and (not row.is_comment or is_numeric(row.cells))
    ]
    while len(body) > 1 and not any(body[-1].cells[1:]) and not is_numeric(body[-1].cells):
        body.pop()
    if _starts_with_header(body, width):
        return body[0], body[1:]
    # pandas puts the name of the index on a line of its own, under the header.
    if first > 1 and rows[first - 1].filled == 1 and rows[first - 2].filled >= max(2, width - 1):
        names = rows[first - 2].cells[1 - width :]
        if sorted(names) == sorted(row.cells[0] for row in body):
            return rows[first - 2], body
    return (_header(rows[first - 1], body, source) if first else None), body


def _is_remark(row: Row) -> bool:
    """Whether a line is a comment even if numbers follow, unlike the row of a vertex named `#cases`."""
    return row.is_comment and (row.cells[0] == "#" or number(row.cells[0][1:].strip()) is not None)


def _starts_with_header(body: list[Row], width: int) -> bool:
    """Whether the first row of numbers is a header, whose names are numbers."""
    corner, *names = body[0].cells
    if len(body) == 1 or not corner or len(body) == width + 1:
        return len(body) > 1
    if number(corner) is not None or len(body) != width:
        return False
    return sorted(names) == sorted(row.cells[0] for row in body[1:]) or (
        corner.lower() in _CORNERS and counter_of(names) is not None
    )


def _header(row: Row, body: list[Row], source: Source) -> Row | None:
    """The row above the numbers, unless it is a title."""
    cells, width = row.cells, len(body[0].cells)
    if row.is_comment:
        # numpy.savetxt puts `# ` before its header.
        cells = cells[1:] if cells[0] == "#" else [cells[0].removeprefix("# "), *cells[1:]]
        if not len(cells) == width > 1:
            return None
        if row.cells[0] == "#" and len(body) == width:
            source.guess(
                row.line, "taken as the names", "it may be a mere comment", "remove the #, or the line"
            )
        return Row(row.line, cells)
    if not any(cells[1:]) and width > 1 and cells != [body[0].cells[0]]:
        return None
    if len(cells) not in (len(body), width) and {other.cells[0] for other in body}.isdisjoint(cells):
        other = f"it may be a faulty header, of {len(cells)} cells where the rows have {width}"
        source.guess(row.line, "taken as a title", other, "remove it, or give each column one name")
        return None
    return row


def _has_row_names(header: Row | None, labels: list[str], width: int) -> bool:
    if header is not None and (
        len(header.cells) == width - 1 or not header.cells[0] or sorted(header.cells[1:]) == sorted(labels)
    ):
        return width > 1
    if sum(number(label) is None for label in labels) > (len(labels) == width):
        return True
    # Numbers alone could as well be the first column of a matrix that has lost its last row.
    numbered = width == len(labels) + 1 and counter_of(labels) is not None
    return numbered and (len(labels) > 2 if header is None else header.cells[0].lower() in _CORNERS)


def _entries(body: list[Row], skip: int, order: Sequence[int], source: Source) -> Entries:
    vertex_of, columns, values, total = np.array(order, np.int32), [], [], 0
    for vertex, row in enumerate(body):
        filled, numbers = _filled(row, skip, int(np.argmax(vertex_of == vertex)), source)
        columns.append(vertex_of[filled])
        values.append(numbers)
        if (total := total + len(filled)) > 2 * MAX_EDGES:
            raise source.too_many_edges(row.line)
    rows = np.repeat(np.arange(len(body), dtype=np.int32), list(map(len, columns)))
    return Entries(rows, np.concatenate(columns), np.concatenate(values))


def _filled(
    row: Row, skip: int, diagonal: int, source: Source
) -> tuple[NDArray[np.intp], NDArray[np.float64]]:
    """The columns and values of a row's cells that are not zero."""
    cells = row.cells[skip:]
    if cells[diagonal].lower() in _EMPTY_DIAGONAL:
        cells[diagonal] = "0"
    # Most cells are the very same string, and this passes over them quickest.
    is_other = bytes(map(is_not, cells, repeat(zero_of(cells))))
    others = list(compress(cells, is_other))
    values = {cell: number(cell) for cell in set(others)}
    if None in values.values():
        column, cell = next(pair for pair in enumerate(cells) if values.get(pair[1], 0) is None)
        problem = f"column {column + skip + 1} holds {excerpt(cell) if cell else 'nothing'}, not a number"
        raise source.error(row.line, f"{problem}: write 0 where there is no edge")
    refuse_weights(len(values), row.line, source)
    numbers = np.fromiter(map(values.__getitem__, others), float, len(others))
    return np.flatnonzero(np.frombuffer(is_other, bool))[numbers != 0], numbers[numbers != 0]


def to_rows(graph: PDAG, convention: str | None) -> Iterator[list[str | int]]:
    names = [str(vertex) for vertex in graph.vertices]
    if 2 * len(names) ** 2 > MAX_BYTES:
        raise LimitError(
            f"a matrix of {len(names):,} vertices is past {MAX_BYTES >> 20} MB: write text or json"
        )
    if convention is None and graph.directed:
        logging.getLogger("cpdagkit").info("the matrix is written in the convention %s", DEFAULT)
    entries: list[list[tuple[int, int]]] = [[] for _ in names]
    for i, j, value in cells_of(graph, convention or DEFAULT):
        entries[i].append((j, value))
    yield ["", *names]
    for name, filled in zip(names, entries, strict=True):
        row: list[str | int] = [name, *[0] * len(names)]
        for j, value in filled:
            row[j + 1] = value
        yield row
