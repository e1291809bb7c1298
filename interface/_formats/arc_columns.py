"""Finding the header of a list of arcs, if it has one, and the columns of tails and heads."""

import re
from itertools import chain, islice
from typing import NamedTuple

from cpdagkit._formats.cells import Row
from cpdagkit._formats.columns import (
    TITLE_ROWS,
    counter_of,
    end_columns,
    is_reversed,
    is_row_number,
    is_unordered,
    keyword,
    number,
)
from cpdagkit._formats.listings import split_edge
from cpdagkit._formats.marks import mark_of, role_of
from cpdagkit._formats.source import Source, excerpt
from cpdagkit._formats.stray_syntax import MARK
from cpdagkit.spec.limits import MAX_VERTICES
from cpdagkit.spec.names import show

_DEFAULT_HEADERS = (["0", "1"], ["V1", "V2"], ["X1", "X2"], ["Var1", "Var2"])
_REMEDY = "make the first line a header that names the columns from and to"
_NO_HEADER = "no header says from and to"
_SAMPLE = 100


class Columns(NamedTuple):
    """`is_named` if the header names the two ends. `unordered` says why they may be in no order."""

    header: list[str]
    body: list[Row]
    tail: int
    head: int
    is_named: bool = False
    unordered: str | None = None


def find_columns(rows: list[Row], source: Source) -> Columns:
    for index, row in enumerate(rows[:TITLE_ROWS]):
        cells = row.cells[1:] if row.cells[0] == "#" and len(row.cells) > 2 else row.cells
        ends = end_columns(cells)
        # A title may speak of a cause and an effect too, but it is wider than the table, or a comment.
        following = rows[index + 1].cells if index + 1 < len(rows) else cells
        if ends and len(cells) <= len(following) + (not end_columns(following) and not row.is_comment):
            _doubt_header(rows, index, [cells[end] for end in ends], source)
            _doubt_ends(cells, ends, row.line, source)
            return _named(cells, ends, _without_comments(rows[index + 1 :], len(cells)), source)
    if columns := _from_strings(rows, source):
        return columns
    rows = rows if source.is_listing else _without_titles(rows, source)
    return _around_marks(rows, source) or _guess(rows, source)


def _named(header: list[str], ends: tuple[int, int], body: list[Row], source: Source) -> Columns:
    tail, head = ends
    words = f"the header says only {show(header[tail])} and {show(header[head])}"
    unordered = words if is_unordered(header[tail]) else None
    # R's write.table leaves the row names without a header.
    shift = bool(body) and len(body[0].cells) == len(header) + 1 and is_row_number(body[0].cells[0])
    if shift and _may_end_in_weights(body, head + 1, source):
        shift = False
    return Columns([""] * shift + header, body, tail + shift, head + shift, True, unordered)


def _may_end_in_weights(body: list[Row], head: int, source: Source) -> bool:
    """Under `from to`, the row `1 2 5` is row 1 with the arc 2 -> 5, or 1 -> 2 with a weight."""
    sample = [row.cells for row in body[:_SAMPLE] if len(row.cells) == head + 1]
    if not sample or any(number(cells[-1]) is None for cells in sample) or '"' in source.text[:_SAMPLE]:
        return False
    if not counter_of([cells[0] for cells in sample]) or not all(cells[-1].isdigit() for cells in sample):
        return True
    other = "the last may be weights that have no header"
    source.guess(
        body[0].line, "the first column is taken as row numbers", other, "give every column a header"
    )
    return False


def _doubt_header(rows: list[Row], index: int, words: list[str], source: Source) -> None:
    """Words such as cause and effect may be vertices too, in a file with no header."""
    header = rows[index]
    above = [row for row in rows[:index] if not row.is_comment and len(row.cells) == len(header.cells)]
    above = [row for row in above if all(row.cells[:2])]
    reach = max(map(header.cells.index, words)) + 2
    recurring = {word for word in words if any(word in row.cells[:reach] for row in rows[index + 1 :])}
    if keyword(words[0]) != "from" and (above or len(recurring) == 2):
        raise source.error(header.line, f"this may be a header or an arc: {_REMEDY}")
    if above:
        source.guess(
            above[-1].line, "taken as a title", "it may be an arc", "remove it, or move it below the header"
        )
    if recurring:
        other = f"{show(min(recurring))} is also a vertex"
        source.guess(header.line, "taken as a header", other, "give the columns names that no vertex has")


def _doubt_ends(header: list[str], ends: tuple[int, int], line: int, source: Source) -> None:
    """Under `cause,effect,from,to` the last two may be dates."""
    if rivals := end_columns(["" if index in ends else cell for index, cell in enumerate(header)]):
        taken, other = (" and ".join(show(header[end]) for end in pair) for pair in (ends, rivals))
        remedy = "rename the two that are not"
        source.guess(line, f"the columns {taken} are taken as the ends", f"{other} may be", remedy)


def _without_comments(rows: list[Row], width: int) -> list[Row]:
    """A line that starts with # stays if it could be an arc."""
    return [row for row in rows if not row.is_comment or (len(row.cells) == width and row.cells[0] != "#")]


def _without_titles(rows: list[Row], source: Source) -> list[Row]:
    width = next(len(row.cells) for row in reversed(rows) if not row.is_comment)
    rows = _without_comments(rows, width)
    for index, row in enumerate(rows[: min(TITLE_ROWS, len(rows) - 1)]):
        if any(row.cells[1:]) and not row.is_comment:
            return rows[index:]
        title = f"{excerpt(' '.join(row.cells))} is taken as a title"
        source.guess(row.line, title, "it may be a vertex or an arc", _REMEDY)
    return rows[min(TITLE_ROWS, len(rows) - 1) :]


def _from_strings(rows: list[Row], source: Source) -> Columns | None:
    """For a table with a whole edge, such as `a --> b`, in each cell of one column."""
    last = next(row.cells for row in reversed(rows) if not row.is_comment)
    found = [index for index, cell in enumerate(last[:_SAMPLE]) if split_edge(cell)]
    if len(found) != 1 and not (len(last) == 1 and source.is_listing):
        return None
    # Where the user says that these are arcs, two names are one, whatever they hold.
    if source.format == "arcs" and len(last) == 2 and number(last[found[0] - 1]) is None:
        return None
    rows = _without_comments(rows, len(last))
    column, header = found[0] if found else 0, [""] * len(last)
    if len(rows) > 1 and not any(map(MARK.search, rows[0].cells)):
        header, rows = (header + rows[0].cells)[-len(last) :], rows[1:]
    elif any(number(cell) is None for cell in last[:column] + last[column + 1 :] if cell):
        return None
    body, edges = [], {}
    for line, cells, is_comment in rows:
        text = cells[column] if len(cells) == len(last) else " ".join(cells)
        if text not in edges:
            edges[text] = split_edge(text)
        if (edge := edges[text]) is None:
            raise source.error(line, f'{excerpt(text)} is not one edge: write each as "a --> b" or "a --- b"')
        body.append(Row(line, [*edge, *cells[:column], *cells[column + 1 :]], is_comment))
    return Columns(["", "type", "", *header[:column], *header[column + 1 :]], body, 0, 2)


def _around_marks(rows: list[Row], source: Source) -> Columns | None:
    """For a table whose header does not name the ends, but which has a column for the kind of edge."""
    top, last = rows[0].cells, rows[-1].cells
    if not 3 <= len(last) <= _SAMPLE or len(last) - len(top) not in (0, 1) or last[2][:1] == "{":
        return None
    top = [""] * (len(last) - len(top)) + top
    held = [index for index, cell in enumerate(last) if mark_of(cell) and _holds_marks(rows, index)]
    has_header = len(rows) > 1 and not source.is_listing and not any(mark_of(top[index]) for index in held)
    keyed = [index for index, cell in enumerate(top) if has_header and role_of(cell) not in (None, "loose")]
    if not held and not keyed:
        return None
    body, marks = rows[has_header:], sorted({*held, *keyed})
    sample = [row.cells for row in body[:_SAMPLE] if len(row.cells) == len(last)]
    names = [index for index in range(len(last)) if index not in marks]
    first = [cells[0] for cells in sample]
    is_unnamed = has_header and keyword(top[0]) in ("", "id")
    is_counted = len(first) > 1 and counter_of(first)
    if len(names) > 2 and all(map(is_row_number, first)) and (is_unnamed or is_counted):
        names = names[1:]
    before = [index for index in names if index < marks[0]]
    ends_in_numbers = all(number(cells[index]) is not None for cells in sample for index in names[2:])
    if len(before) == 1 and len(names) > 2 and held:
        names = names[:2]
    elif len(before) == 2 and ends_in_numbers:
        is_clear = len(names) == 2 or all(number(cells[before[1]]) is None for cells in sample)
        names = before if is_clear else names
    if len(names) != 2:
        raise source.error(
            rows[0].line, f"there are edge marks, but the columns of their ends are unclear: {_REMEDY}"
        )
    words = [top[end] for end in names if not top[end].isdigit()]
    recurs = any(word in row.cells for word in words for row in rows[1:])
    # A first row such as `u,v,directed` may be either.
    may_be_header = len(words) == 2 and len(rows) > 1 and role_of(top[marks[0]]) and not recurs
    if recurs if has_header else may_be_header:
        raise source.error(rows[0].line, f"this may be a header, or an edge: {_REMEDY}")
    _doubt_numbers(body, names, source)
    if has_header and top[names[0]].endswith("2") and top[names[1]].endswith("1"):
        names.reverse()
    return Columns(top if has_header else [""] * len(last), body, names[0], names[1], False, _NO_HEADER)


def _doubt_numbers(body: list[Row], ends: list[int], source: Source) -> None:
    """Numbers at one end and words at the other are what a table looks like that has lost a column."""
    sample = [row.cells for row in body[:: len(body) // _SAMPLE + 1] if len(row.cells) > max(ends)]
    for end, other in (ends, ends[::-1]):
        if sample and all(
            number(cells[end]) is not None and number(cells[other]) is None for cells in sample
        ):
            taken = f"the numbers in column {end + 1} are taken as vertices"
            source.guess(body[0].line, taken, "they may be weights or row numbers", _REMEDY)


def _holds_marks(rows: list[Row], index: int) -> bool:
    """Whether most of a column does. A vertex may be named arrow."""
    column = [row.cells[index] for row in rows[len(rows) > 1 :][-_SAMPLE:] if index < len(row.cells)]
    marks = sum(mark_of(cell) is not None for cell in column)
    return 2 * marks > len(column) or any(map(MARK.fullmatch, column))


def _guess(rows: list[Row], source: Source) -> Columns:
    """For a table with no header, or one in words that do not tell the columns apart."""
    top, rest, last = rows[0].cells, rows[1:], rows[-1].cells
    if len(top) == len(last) == 2 and all(top):
        if source.is_listing:
            return Columns(["", ""], rows, 0, 1, False, _NO_HEADER)
        if not _is_header(rows[0], rest, source):
            return Columns(["", ""], rows, 0, 1)
        return Columns(top, rest, 1, 0) if is_reversed(top) else Columns(top, rest, 0, 1)
    if len(last) > 2 and last[2][:1] == "{" and top[2:] and top[2][:1] == "{":
        # networkx.write_edgelist puts the attributes of an edge after it.
        return Columns(["", "", ""], rows, 0, 1, False, _NO_HEADER)
    if len(last) == 3 and len(top) in (2, 3):
        numbered = bool(rest) and all(is_row_number(row.cells[0]) for row in rest)
        tail, head = (2, 1) if is_reversed(top[-2:]) else (1, 2)
        if numbered and (len(top) == 2 or not top[0]):
            return Columns(["", "", ""], rest, tail, head, False, _NO_HEADER)
        body = rows if is_row_number(top[0]) else rest
        numbered = numbered and counter_of([row.cells[0] for row in body]) is not None
        weighted = len(top) == 3 and number(last[2]) is not None
        if numbered and not weighted:
            return Columns(["", "", ""], body, tail, head, False, _NO_HEADER)
        if weighted and not numbered:
            taken = "the third column is taken as weights, and left out, and each row as an arrow"
            source.guess(
                rows[0].line, taken, "it may code the kind of edge, or they may be undirected", _REMEDY
            )
            tail, head = (1, 0) if is_reversed(top[:2]) else (0, 1)
            return Columns(["", "", "weight"], rest if number(top[2]) is None else rows, tail, head)
    raise source.unknown(rows[0].line, "it is no square matrix, and as arcs its columns are unclear")


def _is_header(top: Row, rest: list[Row], source: Source) -> bool:
    later = set(chain.from_iterable(row.cells for row in rest))
    written = " -> ".join(map(show, top.cells))
    recurs = not later.isdisjoint(top.cells)
    shapes = set() if recurs else {_shape(name) for name in islice(later, MAX_VERTICES)}
    alike = not rest or all(_shape(cell) in shapes for cell in top.cells)
    is_default = top.cells in _DEFAULT_HEADERS and re.search("[,;]", source.text or ",") is not None
    if (is_default and recurs) or (alike and not recurs):
        raise source.error(top.line, f"this may be a header or the arc {written}: {_REMEDY}")
    taken, rival = (f"the arc {written}", "a header") if recurs else ("a header", f"the arc {written}")
    other = "it may be either, and the edges may be undirected or point the other way"
    source.guess(top.line, f"taken as {taken}, not as {rival}", other, _REMEDY)
    return not recurs


def _shape(name: str) -> str:
    """What names of one family share: X7 and X12 have the same shape, and so have a and b."""
    return "letter" if len(name) == 1 and name.isalpha() else re.sub(r"\d+", "0", name[:_SAMPLE])
