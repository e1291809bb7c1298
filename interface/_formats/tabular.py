"""What matrices and lists of arcs share: the cells they are kept in, and telling one from the other."""

import logging
import re
from collections.abc import Iterable
from dataclasses import replace

from cpdagkit._formats import delimited
from cpdagkit._formats.columns import TITLE_ROWS, end_columns, is_numeric, keyword, nonzero, number
from cpdagkit._formats.delimited import Row
from cpdagkit._formats.names import NOT_XML, refuse_names
from cpdagkit._formats.source import Source
from cpdagkit._formats.table import FORMATS
from cpdagkit.spec import PDAG, LimitError
from cpdagkit.spec.limits import MAX_EDGES, MAX_NESTING, MAX_VERTICES
from cpdagkit.spec.names import show

# At some 30 bytes of XML for a cell, a larger matrix would be past the limit on a file's size.
_WORKBOOK_VERTICES = 2800


def read_delimited(source: Source, format: str | None) -> PDAG:
    blank_rows = r"\n[\s,;]*(?=\n)|\n[\s,;]++\Z"
    source.limit_edges(r"\n[^\S\n]*+[^\s#]", signs="\n", skip=blank_rows, spare=TITLE_ROWS)
    if re.match(r"\s*+\[\s*+\[", source.text):
        if re.match(rf"(?:\s*+\[){{{MAX_NESTING + 1}}}", source.text):
            raise source.too_deep(None)
        # A matrix as numpy prints it, or as nested lists. Rows that share a line get lines of their own.
        text = re.sub(r"\],?(?=[^\S\n]*\[)", "\n", source.text)
        source, format = replace(source, text=text.translate(str.maketrans("[],", "   "))), format or "matrix"
    return _read_rows(delimited.split_rows(source), source, format)


def read_workbook(data: bytes, source: Source, format: str | None) -> PDAG:
    from cpdagkit._formats import workbook

    if format is not None and not FORMATS[format].tabular:
        raise source.error(None, f"a workbook holds a matrix or arcs, not {format}: leave out --from")
    return _read_rows(workbook.read_rows(data, source), source, format)


def _read_rows(given: Iterable[Row], source: Source, format: str | None) -> PDAG:
    rows = _without_margins(_collect(given, source))
    if all(row.is_comment for row in rows):
        raise source.error(None, "the table is empty: give a matrix or a list of arcs")
    graph: PDAG = FORMATS[format or _kind(rows, source)].load().from_rows(rows, source)
    return graph


def _collect(given: Iterable[Row], source: Source) -> list[Row]:
    """The rows that are not blank. A table is stopped as soon as it has too many names or entries."""
    rows: list[Row] = []
    names: set[str] = set()
    ends, entries = None, 0
    for row in given:
        if ends is None and len(rows) < TITLE_ROWS:
            ends = end_columns(row.cells)
        elif ends and not row.is_comment:
            names.update(row.cells[min(ends) : max(ends) + 1 : abs(ends[0] - ends[1])])
            # Row numbers with no header shift the columns, and are not names.
            if len(names) > MAX_VERTICES + 1 and len(row.cells) == max(ends) + 1:
                raise source.too_many_vertices(row.line)
        elif len(row.cells) ** 2 > 2 * MAX_EDGES and not row.is_comment and is_numeric(row.cells):
            # Only a matrix this wide can have so many entries, and an edge takes at most two.
            entries += nonzero(row.cells[1:]).count(1)
            if entries > 2 * MAX_EDGES:
                raise source.too_many_edges(row.line)
        if any(row.cells):
            rows.append(row)
    return rows


def _without_margins(rows: list[Row]) -> list[Row]:
    """Without the empty columns on either side. A title may stand in the margin."""
    widest = max((row.filled for row in rows[: 2 * TITLE_ROWS]), default=0)
    table = [row.cells for row in rows if row.filled >= max(2, widest - 1) and not row.is_comment]
    if not table or (any(cells[0] for cells in table) and all(cells[-1] for cells in table)):
        return rows
    left = min(next(index for index, cell in enumerate(cells) if cell) for cells in table)
    right = max(len(cells) - next(index for index, cell in enumerate(cells[::-1]) if cell) for cells in table)
    return [
        row._replace(cells=cells if any(cells := row.cells[left:right]) else [max(row.cells)]) for row in rows
    ]


def _kind(rows: list[Row], source: Source) -> str:
    """A matrix or arcs. The doubt is over small tables of numbers, which may be the names of vertices."""
    table = [row.cells for row in rows if not row.is_comment and any(row.cells[1:])]
    if not table or any(_names_rows_as_columns(table[top:]) for top in range(min(3, len(table)))):
        return "matrix"
    numeric = [cells for cells in table if is_numeric(cells)]
    width = max(map(len, numeric), default=0)
    headers = [cells for cells in table[:TITLE_ROWS] if end_columns(cells)]
    is_square = width > 2 and _is_square(numeric, width)
    if headers and (not is_square or (width == 3 and "from" in map(keyword, headers[0]))):
        return "arcs"
    if width == 2 and numeric == [["0", "1"], ["1", "0"]] and len(table) > 2:
        raise source.error(rows[0].line, "this may be a matrix or a list of arcs: say which with --from")
    if not numeric:
        return "matrix" if len(table) == 1 and not table[0][0] else "arcs"
    if width > 4 or is_square:
        return "matrix"
    if len(numeric) > width + 1 or len(table) > len(numeric) + 3:
        return "arcs"
    # What is left is a matrix of two vertices, or a small one that is damaged. A row of zeros is no arc.
    if width == 2:
        return "matrix" if number(numeric[-1][1]) == number(numeric[-2:][0][0]) == 0 else "arcs"
    values = {number(cell) for cells in numeric[len(numeric) > 1 :] for cell in cells[1:]}
    return "matrix" if 0 in values and (width == 4 or values <= {-1, 0, 1, 2, 3, None}) else "arcs"


def _names_rows_as_columns(table: list[list[str]]) -> bool:
    header, body = table[0], table[1:]
    if not body or len(header) != len(table) or not is_numeric(body[-1]):
        return False
    return not header[0] and sorted(header[1:]) == sorted(cells[0] for cells in body)


def _is_square(numeric: list[list[str]], width: int) -> bool:
    """Whether the rows make a matrix with zeros on its diagonal, with or without a first column of names."""
    return any(
        len(numeric) in (size, size + 1)
        and all(
            len(cells) == width and number(cells[i - size]) == 0 for i, cells in enumerate(numeric[-size:])
        )
        for size in (width, width - 1)
    )


def write_table(graph: PDAG, format: str, convention: str | None, suffix: str) -> bytes:
    refuse_names(graph, r"[\r\0]|\A\Z", format, "a cell cannot be empty or keep a carriage return")
    rows = FORMATS[format].load().to_rows(graph, convention)
    if suffix == ".xlsx":
        return _write_workbook(graph, format, rows)
    for name in [name for name in map(str, graph.vertices) if delimited.looks_like_formula(name)][:1]:
        logging.getLogger("cpdagkit").warning(
            "names such as %s get an apostrophe in front, so that a spreadsheet does not run them. "
            "cpdagkit removes it again, but other programs do not: .xlsx needs none",
            show(name),
        )
    return delimited.join_rows(rows, "\t" if suffix == ".tsv" else ",").encode()


def _write_workbook(graph: PDAG, format: str, rows: Iterable[list[str | int]]) -> bytes:
    from cpdagkit._formats import workbook

    rule = "a cell keeps no control characters, outer spaces or codes such as _x0041_"
    refuse_names(graph, rf"[{NOT_XML}]|\A\s|\s\Z|_x[0-9A-Fa-f]{{4}}_|\A[\s\S]{{32768}}", "a workbook", rule)
    arcs = graph.edge_count + len(graph.undirected)
    if arcs >= workbook.MAX_ROWS if format == "arcs" else len(graph.vertices) > _WORKBOOK_VERTICES:
        raise LimitError(f"as {format} the graph is too large for a workbook: write text or json")
    return workbook.write_rows(rows)
