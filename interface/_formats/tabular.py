"""What matrices and lists of arcs share: the cells that they are read from and written to."""

import logging
from collections.abc import Iterable
from dataclasses import replace

from cpdagkit._formats import delimited
from cpdagkit._formats.arc_columns import find_columns
from cpdagkit._formats.cells import Row
from cpdagkit._formats.columns import TITLE_ROWS, end_columns, is_numeric, number, zero_of
from cpdagkit._formats.listings import listing_reader
from cpdagkit._formats.names import NOT_XML, refuse_names
from cpdagkit._formats.printed import is_labelled_by_r, printed_rows
from cpdagkit._formats.source import Source, from_option
from cpdagkit._formats.table import FORMATS
from cpdagkit._formats.table_kind import MATRIX_ROWS, kind_of
from cpdagkit.spec import PDAG, LimitError
from cpdagkit.spec.limits import MAX_EDGES, MAX_REPEATS, MAX_VERTICES
from cpdagkit.spec.names import show

# At some 30 bytes of XML for a cell, a larger matrix would be past the limit on a file's size.
_WORKBOOK_VERTICES = 2800


def read_delimited(source: Source) -> PDAG:
    if reader := listing_reader(source.text):
        return _read_rows(reader(source), replace(source, is_listing=True))
    blank_rows = r"\n[\s,;]*(?=\n)|\n[\s,;]++\Z|\n#[^\n]*+(?:\n++#[^\n]*+)*+"
    source.limit_edges(r"\n[^\S\n]*+[^\s#]", signs="\n", skip=blank_rows, spare=TITLE_ROWS)
    delimiter, start = (
        (delimited.SPACES, 0) if is_labelled_by_r(source.text) else delimited.delimiter_of(source.text)
    )
    printed = printed_rows(source) if delimiter == delimited.SPACES else None
    return _read_rows(printed or delimited.split_rows(source, delimiter, start), source)


def read_workbook(data: bytes, source: Source) -> PDAG:
    from cpdagkit._formats import workbook

    if source.format is not None and not FORMATS[source.format].tabular:
        problem = f"a workbook holds a matrix or arcs, not {source.format}"
        raise source.error(None, f"{problem}: leave out {from_option()}")
    return _read_rows(workbook.read_rows(data, source), source)


def _read_rows(given: Iterable[Row], source: Source) -> PDAG:
    rows = _without_margins(_collect(given, source))
    if all(row.is_comment for row in rows):
        raise source.error(None, "the table is empty: give a matrix or a list of arcs")
    graph: PDAG = FORMATS[source.format or kind_of(rows, source)].load().from_rows(rows, source)
    return graph


def _collect(given: Iterable[Row], source: Source) -> list[Row]:
    """The rows that are not blank. A table is stopped as soon as it is plainly past a limit."""
    rows: list[Row] = []
    names: set[str] = set()
    ends, entries, comments, checkpoint = None, 0, 0, 64
    for row in given:
        line, cells, is_comment = row
        if ends is None and len(rows) < TITLE_ROWS:
            ends = end_columns(cells)
        elif is_comment:
            if (comments := comments + 1) > MAX_REPEATS:
                raise source.too_many(line, "comments in a table", MAX_REPEATS)
        elif ends:
            # Row numbers with no header shift the columns, and are not names.
            if len(cells) == max(ends) + 1:
                names.add(cells[ends[0]])
                names.add(cells[ends[1]])
                if len(names) > MAX_VERTICES + 1:
                    raise source.too_many_vertices(line)
        elif len(cells) ** 2 > 2 * MAX_EDGES:
            # Only a matrix this wide can have so many entries, and an edge takes at most two.
            entries += _count_entries(cells)
            if entries > 2 * MAX_EDGES:
                raise source.too_many_edges(line)
        if any(cells):
            rows.append(row)
            if len(rows) - comments == checkpoint:
                checkpoint *= 2
                if ends is None and checkpoint <= 4 * MATRIX_ROWS:
                    _refuse_table_of_data(rows, source)
    return rows


def _count_entries(cells: list[str]) -> int:
    """The cells after the first that are not zero, if this is a dense row of a few codes."""
    if 10 * cells.count(zero_of(cells)) > 9 * len(cells) or len(distinct := set(cells)) > TITLE_ROWS:
        return 0
    return sum(map({cell for cell in distinct if number(cell)}.__contains__, cells[1:]))


def _refuse_table_of_data(rows: list[Row], source: Source) -> None:
    """Stop a wide table whose first rows show that it is neither a matrix nor a list of arcs."""
    line, cells, _ = rows[-1]
    table = [row for row in rows if len(row.cells) == len(cells) and not row.is_comment]
    if len(cells) < 4 or len(table) < 2 * TITLE_ROWS:
        return
    if (source.format or kind_of(table, source)) == "arcs":
        trimmed = _without_margins(rows)
        # What two or three columns mean may depend on any row.
        if len(trimmed[-1].cells) > 3:
            find_columns(trimmed, replace(source, is_trial=True))
    elif is_numeric(cells):
        from cpdagkit._formats import matrix

        if len(table) > len(cells) + TITLE_ROWS:
            raise matrix.not_square(f"at least {len(table) - 1:,}", len(cells), line, source)
        matrix.refuse_weights(len(set(cells)), line, source)


def _without_margins(rows: list[Row]) -> list[Row]:
    """Without the empty columns on either side. A title may stand in the margin."""
    ends_full = rows and rows[-1].filled == len(rows[0].cells) == len(rows[-1].cells)
    if ends_full and all(row.cells[-1] for row in rows):
        return rows
    widest = max((row.filled for row in rows[: 2 * TITLE_ROWS]), default=0)
    table = [row.cells for row in rows if row.filled >= max(2, widest - 1) and not row.is_comment]
    if not table or (any(cells[0] for cells in table) and all(cells[-1] for cells in table)):
        return rows
    left = min(next(index for index, cell in enumerate(cells) if cell) for cells in table)
    right = max(len(cells) - next(index for index, cell in enumerate(cells[::-1]) if cell) for cells in table)
    return [
        row._replace(cells=cells if any(cells := row.cells[left:right]) else [max(row.cells)]) for row in rows
    ]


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
