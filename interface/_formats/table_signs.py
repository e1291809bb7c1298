"""Telling a table that has edge marks in it from the text form."""

import re

from cpdagkit._formats.columns import TYPES, end_columns, names_edges, number
from cpdagkit._formats.listings import split_edge
from cpdagkit._formats.stray_syntax import MARK

_MATRIX_ROW = re.compile(r"(?:^|[,;\s])-?[0-3](?:[.,]0+(?:e\+00)?)?[,;\s]+-?[0-3](?:[.,]0+(?:e\+00)?)?\s*$")
_SYMBOL = r"(?:[<o]-{1,3}[>o]?|-{1,3}[->o]|[→←↔])"
_MARK_CELL = re.compile(rf"[,;\t|] *+{_SYMBOL} *+(?:[,;\t|]|\Z)|\A *+{_SYMBOL} *+[,;\t|]")
_ATTRIBUTES = re.compile(r"\S++ \S++ \{(?:'.*)?\}\s*+")
_BLANK = ",; \t"
_DELIMITER = re.compile(r"[,;\t|]")


def has_table_signs(head: str) -> bool:
    """Whether the marks are in a table's cells, in its names or in its title."""
    lines = [line for line in head.split("\n", 30)[:30] if line.strip(_BLANK) and line.lstrip()[:1] != "#"]
    plain = [line for line in lines if not re.search("->|<-|--|[→←—–−]", line)]
    if any(end_columns(_DELIMITER.split(line)) or end_columns(line.split()) for line in plain):
        return True
    # Of the titles and headers above the first mark, only the last can tell anything.
    first = next((index for index, line in enumerate(lines) if MARK.search(line)), 0)
    is_header = first > 1 and _DELIMITER.findall(lines[first - 1]) == _DELIMITER.findall(lines[first])
    if is_header and _DELIMITER.search(lines[first]) and has_table_signs("\n".join(lines[first - 1 :])):
        return True
    if lines and (all(map(_MARK_CELL.search, lines[1:] or lines)) or all(map(_ATTRIBUTES.fullmatch, lines))):
        return True
    if len(lines) > 1 and (_has_column_of_edges(lines) or _has_spaced_columns(lines)):
        return True
    return sum(_MATRIX_ROW.search(line[-60:]) is not None for line in lines) >= 2


def _has_column_of_edges(lines: list[str]) -> bool:
    """Whether each row has one edge, such as `a --> b`, beside numbers or under a header that says so."""
    top, *rest = rows = [[cell.strip() for cell in _DELIMITER.split(line.strip(" |"))] for line in lines]
    has_header = not MARK.search(lines[0])
    body = rest if has_header else rows
    edges = [
        (index, edge) for cells in body for index, cell in enumerate(cells) if (edge := split_edge(cell))
    ]
    if len(top) < 2 or len(edges) != len(body) or any(len(cells) != len(top) for cells in body):
        return False
    column = edges[0][0]
    if any(index != column for index, _ in edges):
        return False
    if has_header and (not top[0] or names_edges(top[column])):
        return True
    beside = [cell for cells in body for cell in cells[:column] + cells[column + 1 :]]
    names = [name for _, edge in edges for name in edge[::2]]
    has_numbered_vertices = any(map(str.isdigit, names)) and all(map(str.isdigit, beside))
    is_beside_numbers = all(cell[-1:].isdigit() and number(cell) is not None for cell in beside)
    return is_beside_numbers and not has_numbered_vertices


def _has_spaced_columns(lines: list[str]) -> bool:
    """Whether it is a frame as a console prints it: words above, and rows that start with a number."""
    top = lines[0].split()
    body = [line.split() for line in lines[1:] if not TYPES.fullmatch(line)]
    is_header = len(top) > 1 and not MARK.search(lines[0]) and not _DELIMITER.search(lines[0])
    is_numbered = all(len(words) > 3 and words[0].strip("[,]:").isdigit() for words in body)
    return is_header and (is_numbered or (len(top) > 2 and all(len(words) == len(top) for words in body)))
