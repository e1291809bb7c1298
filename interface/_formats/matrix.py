"""Adjacency matrices, with names in the rows, the columns, both or neither."""

import logging
import re
from collections import Counter
from collections.abc import Iterator, Sequence

from cpdagkit._formats.builder import Builder
from cpdagkit._formats.columns import counts_rows, is_numeric, nonzero, number
from cpdagkit._formats.conventions import DEFAULT, cells_of, graph_of
from cpdagkit._formats.delimited import Row
from cpdagkit._formats.source import Source, excerpt
from cpdagkit.spec import PDAG, LimitError, Vertex
from cpdagkit.spec.limits import MAX_BYTES, MAX_EDGES
from cpdagkit.spec.names import show

_CORNERS = ("", "index", "id", "x", "unnamed: 0", "name", "node", "row")
_EMPTY_DIAGONAL = ("", "-", "na", "nan")


def from_rows(rows: list[Row], source: Source) -> PDAG:
    header, body = _split(rows, source)
    size, width = len(body), len(body[0].cells)
    for row in body:
        if len(row.cells) != width:
            problem = f"this row has {len(row.cells)} cells, and the first has {width}"
            raise source.error(row.line, f"{problem}: correct it, or check if the input is cut short")
    labels = [row.cells[0] for row in body]
    named = _has_row_names(header, labels, width)
    if size != width - named:
        problem = f"a matrix must be square, and this has {size} rows of {width - named} numbers"
        remedy = "check if it is cut short, or read a list of edges with --from arcs"
        raise source.error(body[-1].line, f"{problem}: {remedy}")
    if header is not None and len(header.cells) not in (size, width):
        problem = f"the header has {len(header.cells)} cells, and the matrix has {size} columns"
        raise source.error(header.line, f"{problem}: put names with spaces or commas in double quotes")
    columns = header and header._replace(cells=header.cells[-size:])
    names, order = _names(columns, body if named else None, size, source)
    _limit_edges(body, named, order, source)
    cells: dict[tuple[int, int], float] = {}
    for i, row in enumerate(body):
        cells.update(((i, order[j]), value) for j, value in _entries(row, named, order, i, source))
    return graph_of(cells, names, source, lambda index: body[index].line)


def _limit_edges(body: list[Row], skip: int, order: Sequence[int], source: Source) -> None:
    """Count the pairs that have an entry, a whole row at a time, before the entries are collected."""
    size = len(body)
    if size * (size - 1) <= 2 * MAX_EDGES:
        return
    by_row = b"".join(nonzero(row.cells[skip:]) for row in body)
    by_column = b"".join(by_row[j::size] for j in sorted(range(size), key=order.__getitem__))
    edges = 0
    for i, row in enumerate(body):
        there, back = by_column[i::size][:i], by_column[i * size : i * size + i]
        edges += (int.from_bytes(there) | int.from_bytes(back)).bit_count()
        if edges > MAX_EDGES:
            raise source.too_many_edges(row.line)


def _split(rows: list[Row], source: Source) -> tuple[Row | None, list[Row]]:
    """The header, if any, and the rows of numbers. Titles above them and notes below them are left out."""
    numeric = [index for index, row in enumerate(rows) if is_numeric(row.cells) and not _is_remark(row)]
    if not numeric:
        raise source.error(rows[-1].line, "there are no rows of numbers: check if the input is cut short")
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
        corner.lower() in _CORNERS and counts_rows(names)
    )


def _header(row: Row, body: list[Row], source: Source) -> Row | None:
    """The row above the numbers, unless it is a title."""
    cells, width = row.cells, len(body[0].cells)
    if row.is_comment:
        # numpy.savetxt puts `# ` before its header.
        cells = cells[1:] if cells[0] == "#" else [cells[0].removeprefix("# "), *cells[1:]]
        return Row(row.line, cells) if len(cells) == width > 1 else None
    if not any(cells[1:]) and width > 1 and cells != [body[0].cells[0]]:
        return None
    if len(cells) not in (len(body), width) and {other.cells[0] for other in body}.isdisjoint(cells):
        source.warn(row.line, f"taken as a title, since it has {len(cells)} cells and the rows have {width}")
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
    numbered = width == len(labels) + 1 and counts_rows(labels)
    return numbered and (len(labels) > 2 if header is None else header.cells[0].lower() in _CORNERS)


def _names(
    columns: Row | None, body: list[Row] | None, size: int, source: Source
) -> tuple[Sequence[Vertex], Sequence[int]]:
    """The vertices in the order of the rows, and the vertex of each column."""
    labelled = [(row.cells[0], row.line) for row in body or []]
    down = _distinct(labelled, source)
    along = _distinct([(name, columns.line) for name in columns.cells] if columns else [], source)
    if not down or not along:
        return down or along or range(size), range(size)
    for spelling in (str, str.casefold, _as_r_spells):
        index = {spelling(name): position for position, name in enumerate(down)}
        if len(index) == size and set(index) == set(map(spelling, along)):
            return down, [index[spelling(name)] for name in along]
    if counts_rows(down) or counts_rows(along):
        return along if counts_rows(down) else down, range(size)
    known = set(along)
    name, line = next(pair for pair in labelled if pair[0] not in known)
    raise source.error(
        line, f"the row {show(name)} has no column: give rows and columns the same names", [name]
    )


def _distinct(names: list[tuple[str, int]], source: Source) -> list[str]:
    builder = Builder(source)
    for name, line in names:
        if not name:
            raise source.error(line, "the name of a row or column is missing: add it")
        builder.declare(name, line)
    return [name for name, _ in names]


def _as_r_spells(name: str) -> str:
    """R's read.csv changes the names of columns, but not those of rows."""
    return re.sub(r"^(?=[\d_])", "X", re.sub(r"[^\w.]", ".", name))


def _entries(
    row: Row, skip: int, order: Sequence[int], vertex: int, source: Source
) -> Iterator[tuple[int, float]]:
    cells = row.cells[skip:]
    zeros = {cell for cell in set(cells) if number(cell) == 0}
    for column, cell in [pair for pair in enumerate(cells) if pair[1] not in zeros]:
        if (value := number(cell)) is not None:
            yield column, value
        elif order[column] != vertex or cell.lower() not in _EMPTY_DIAGONAL:
            problem = f"column {column + skip + 1} holds {excerpt(cell) if cell else 'nothing'}, not a number"
            raise source.error(row.line, f"{problem}: write 0 where there is no edge")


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
