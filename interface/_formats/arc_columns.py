"""Finding the header of a list of arcs, if it has one, and the columns of tails and heads."""

import re
from itertools import chain
from typing import NamedTuple

from cpdagkit._formats.builder import is_mark
from cpdagkit._formats.columns import TITLE_ROWS, counts_rows, end_columns, keyword, number
from cpdagkit._formats.delimited import Row
from cpdagkit._formats.source import Source, excerpt
from cpdagkit.spec.names import show

_DEFAULT_HEADERS = (["0", "1"], ["V1", "V2"], ["X1", "X2"], ["Var1", "Var2"])
_REMEDY = "make the first line a header that names the columns from and to"


class Columns(NamedTuple):
    header: list[str]
    body: list[Row]
    tail: int
    head: int


def find_columns(rows: list[Row], source: Source) -> Columns:
    for index, row in enumerate(rows[:TITLE_ROWS]):
        cells = row.cells[1:] if row.cells[0] == "#" and len(row.cells) > 2 else row.cells
        ends = end_columns(cells)
        # A title may speak of a cause and an effect too, but it is wider than the table, or a comment.
        following = rows[index + 1].cells if index + 1 < len(rows) else cells
        if ends and len(cells) <= len(following) + (not end_columns(following) and not row.is_comment):
            _doubt_header(rows, index, [cells[end] for end in ends], source)
            body = _without_comments(rows[index + 1 :], len(cells))
            # R's write.table leaves the row names without a header.
            shift = bool(body) and len(body[0].cells) == len(cells) + 1 and body[0].cells[0].isdigit()
            return Columns([""] * shift + cells, body, ends[0] + shift, ends[1] + shift)
    return _guess(_without_titles(rows, source), source)


def _doubt_header(rows: list[Row], index: int, words: list[str], source: Source) -> None:
    """Words such as cause and effect may be vertices too, in a file with no header."""
    header = rows[index]
    above = [row for row in rows[:index] if not row.is_comment and len(row.cells) == len(header.cells)]
    above = [row for row in above if all(row.cells[:2])]
    recurring = {word for word in words if any(word in row.cells for row in rows[index + 1 :])}
    if keyword(words[0]) != "from" and (above or len(recurring) == 2):
        raise source.error(header.line, f"this may be a header or an arc: {_REMEDY}")
    if above:
        source.warn(above[-1].line, "taken as a title, since a header comes after it")
    if recurring:
        source.warn(header.line, f"taken as a header, though {show(min(recurring))} is also a vertex")


def _without_comments(rows: list[Row], width: int) -> list[Row]:
    """A line that starts with # stays if it could be an arc."""
    return [row for row in rows if not row.is_comment or (len(row.cells) == width and row.cells[0] != "#")]


def _without_titles(rows: list[Row], source: Source) -> list[Row]:
    width = next(len(row.cells) for row in reversed(rows) if not row.is_comment)
    rows = _without_comments(rows, width)
    for index, row in enumerate(rows[: min(TITLE_ROWS, len(rows) - 1)]):
        if any(row.cells[1:]) and not row.is_comment:
            return rows[index:]
        source.warn(row.line, f"{excerpt(' '.join(row.cells))} is taken as a title")
    return rows[min(TITLE_ROWS, len(rows) - 1) :]


def _guess(rows: list[Row], source: Source) -> Columns:
    """For a table with no header, or one in words that do not tell the columns apart."""
    top, rest, last = rows[0].cells, rows[1:], rows[-1].cells
    if len(top) == len(last) == 2 and all(top):
        return Columns(["", ""], rest if _is_header(rows[0], rest, source) else rows, 0, 1)
    if len(last) > 2 and last[2][:1] == "{" and top[2:] and top[2][:1] == "{":
        # networkx.write_edgelist puts the attributes of an edge after it.
        return Columns(["", "", ""], rows, 0, 1)
    if len(last) == 3 and len(top) in (2, 3):
        numbered = bool(rest) and all(row.cells[0].isdigit() for row in rest)
        if numbered and (len(top) == 2 or not top[0]):
            return Columns(["", "", ""], rest, 1, 2)
        if is_mark(last[1]):
            return Columns(["", "", ""], rows if is_mark(top[1]) else rest, 0, 2)
        body = rows if top[0].isdigit() else rest
        numbered = numbered and counts_rows([row.cells[0] for row in body])
        weighted = len(top) == 3 and number(last[2]) is not None
        if numbered and not weighted:
            return Columns(["", "", ""], body, 1, 2)
        if weighted and not numbered:
            source.warn(rows[0].line, "the third column is taken as weights, and left out")
            return Columns(["", "", "weight"], rest if number(top[2]) is None else rows, 0, 1)
    raise source.error(rows[0].line, f"this is no matrix, and as arcs its columns are unclear: {_REMEDY}")


def _is_header(top: Row, rest: list[Row], source: Source) -> bool:
    later = set(chain.from_iterable(row.cells for row in rest))
    written = " -> ".join(map(show, top.cells))
    recurs = not later.isdisjoint(top.cells)
    shapes = {_shape(name) for name in later}
    alike = not rest or all(_shape(cell) in shapes for cell in top.cells)
    is_default = top.cells in _DEFAULT_HEADERS and re.search("[,;]", source.text or ",") is not None
    if (is_default and recurs) or (alike and not recurs):
        raise source.error(top.line, f"this may be a header or the arc {written}: {_REMEDY}")
    if recurs:
        source.warn(top.line, f"taken as the arc {written}, not as a header. If that is wrong, {_REMEDY}")
    else:
        source.warn(top.line, f"taken as a header, not as the arc {written}. If that is wrong, {_REMEDY}")
    return not recurs


def _shape(name: str) -> str:
    """What names of one family share: X7 and X12 have the same shape, and so have a and b."""
    return "letter" if len(name) == 1 and name.isalpha() else re.sub(r"\d+", "0", name)
