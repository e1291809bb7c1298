"""Telling a matrix from a list of arcs."""

import re
from itertools import islice
from math import isqrt

from cpdagkit._formats.cells import Row
from cpdagkit._formats.columns import TITLE_ROWS, end_columns, is_numeric, keyword, number
from cpdagkit._formats.listings import split_edge
from cpdagkit._formats.marks import mark_of
from cpdagkit._formats.source import Source, from_option
from cpdagkit.spec.limits import MAX_BYTES

# No matrix within the limit on a file's size has so many rows, so these tell what a longer one is.
MATRIX_ROWS = isqrt(MAX_BYTES)


def kind_of(rows: list[Row], source: Source) -> str:
    """A matrix or arcs. The doubt is over small tables of numbers, which may be the names of vertices."""
    table = [row.cells for row in islice((row for row in rows if not row.is_comment), MATRIX_ROWS)]
    if _has_marks(table[-1]) or (source.is_listing and _is_list_of_arcs(table, source)):
        return "arcs"
    table = [cells for cells in table if any(cells[1:])]
    if not table or any(_names_rows_as_columns(table[top:]) for top in range(min(3, len(table)))):
        return "matrix"
    numeric = [cells for cells in table if is_numeric(cells)]
    width = max(map(len, numeric), default=0)
    headers = [cells for cells in table[:TITLE_ROWS] if end_columns(cells)]
    is_square = width > 2 and _is_square(numeric, width)
    if headers and (not is_square or (width == 3 and "from" in map(keyword, headers[0]))):
        return "arcs"
    if width == 2 and numeric == [["0", "1"], ["1", "0"]] and len(table) > 2:
        raise source.error(
            rows[0].line, f"this may be a matrix or a list of arcs: say which with {from_option()}"
        )
    if not numeric or (numeric == table[:1] and len(table) > 1 and width <= 3 and not table[0][0]):
        return "matrix" if len(table) == 1 and not table[0][0] else "arcs"
    if width > 4 or is_square:
        return "matrix"
    if len(numeric) > width + 1 or len(table) > len(numeric) + 3:
        return "arcs"
    # What is left is a matrix of two vertices, or a small one that is damaged. A row of zeros is no arc.
    if width == 2:
        return _kind_of_pairs(table, numeric, rows[0].line, source)
    values = {number(cell) for cells in numeric[len(numeric) > 1 :] for cell in cells[1:]}
    return "matrix" if 0 in values and (width == 4 or values <= {-1, 0, 1, 2, 3, None}) else "arcs"


def _has_marks(cells: list[str]) -> bool:
    """Whether a row has an edge mark, or a whole edge that is not the label of a matrix's row."""
    is_label = len(cells) > 2 and is_numeric(cells)
    starts_with_edge = not is_label and split_edge(cells[0]) is not None and number(cells[-1]) != 0
    return starts_with_edge or any(mark_of(cell) or split_edge(cell) for cell in cells[1:50])


def _is_list_of_arcs(table: list[list[str]], source: Source) -> bool:
    """A list is one of arcs if it holds strings, or tuples of two."""
    is_pair = len(table[0]) == 2 and re.match(r"[^\[]*+\[?\s*+\(|[^\[]*+\Z", source.text[:1000]) is not None
    return is_pair or (len(table[0]) == 1 and number(table[0][0]) is None)


def _kind_of_pairs(table: list[list[str]], numeric: list[list[str]], line: int, source: Source) -> str:
    if not number(numeric[-1][1]) == number(numeric[-2:][0][0]) == 0:
        return "arcs"
    # The rows 0 1 and 1 0 are the same graph either way.
    is_two_arcs = len(table) == len(numeric) == 2 and numeric[0][1] in "23" and numeric[1][0] in "23"
    if is_two_arcs and not source.is_listing and source.convention is None:
        source.guess(
            line, "taken as a matrix", "it may be a list of two arcs", f"say which with {from_option()}"
        )
    return "matrix"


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
