"""Rows of cells in text. The csv module cannot tell a quoted cell from a padded one, so this splits them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from cpdagkit._formats.recognition import head_of
from cpdagkit._formats.source import Source
from cpdagkit.spec.limits import MAX_VERTICES

_QUOTED = r'"(?:[^"]++|"")*+"'
_DECLARED = re.compile(r'\s*+"?sep=(.)"?[^\S\n]*\n', re.IGNORECASE)
# A spreadsheet runs a cell that starts with one of these, unless an apostrophe comes first.
_FORMULA = re.compile(r"'*(?!-[0-9.]+\Z)[-=+@\t]")
_SPACES = " "


class Row(NamedTuple):
    line: int
    cells: list[str]
    is_comment: bool = False

    @property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count("")


def split_rows(source: Source) -> Iterator[Row]:
    declared = _DECLARED.match(source.text)
    delimiter = declared[1] if declared else _delimiter(source.text)
    done = 0
    for line, found in source.scan(_line_pattern(delimiter), declared.end() if declared else 0):
        content = found[1]
        if content is None or found.start() < done:
            continue
        if len(content) > MAX_VERTICES and _width(content, delimiter) > MAX_VERTICES + 2:
            raise source.too_many_vertices(line)
        is_comment = content.lstrip().startswith("#")
        if '"' in content and not (is_comment and content.count('"') % 2):
            cells, done = _quoted_cells(source, delimiter, found, line)
        else:
            cells = _plain_cells(content, delimiter)
        if "'" in content or (done > found.end() and "'" in source.text[found.end() : done]):
            cells = [part[1:] if part[:1] == "'" and _FORMULA.match(part) else part for part in cells]
        yield Row(line, cells, is_comment)


def _line_pattern(delimiter: str) -> re.Pattern[str]:
    """A line, or a whole run of blank rows, or of one-cell comments up to the last of them."""
    mark = r"\s" if delimiter == _SPACES else re.escape(delimiter)
    return re.compile(rf'[\s{mark}]*\n|(?:#[^\n"{mark}]*+\n(?=#))++|([^\n]++)\n?')


def _plain_cells(content: str, delimiter: str) -> list[str]:
    return content.split() if delimiter == _SPACES else list(map(str.strip, content.split(delimiter)))


def _width(content: str, delimiter: str) -> int:
    return len(content.split(None if delimiter == _SPACES else delimiter, MAX_VERTICES + 3))


def _delimiter(text: str) -> str:
    """The one in most of the first rows. Titles have spaces and commas too, so those count last."""
    plain = re.sub(_QUOTED, "_", head_of(text.lstrip()))
    lines = [line.strip(" ") for line in plain.split("\n") if line.strip() and line.lstrip()[0] != "#"][:40]
    decimals = re.compile(r"\S*\s+-?\d,\d+(?:e[-+]\d+)?(?:\s+-?\d,\d+(?:e[-+]\d+)?)*")
    lines = [line.replace(",", "") if decimals.fullmatch(line) else line for line in lines]
    for delimiter in "\t;,|":
        having = [delimiter in (line.strip() if delimiter == "\t" else line) for line in lines]
        if 2 * sum(having) > len(lines) or (len(lines) > 1 and all(having[-2:])):
            return delimiter
    return next((mark for mark in "\t;," if lines and mark in lines[-1].strip()), _SPACES)


@lru_cache(maxsize=8)
def _cell_pattern(delimiter: str) -> re.Pattern[str]:
    if delimiter == _SPACES:
        quoted = r'"(?:[^"\\]++|""|\\.)*+"'
        return re.compile(rf'[^\S\n]*+(?:({quoted})|([^\s"]\S*+))(?:[^\S\n]*+(\n|\Z)|[^\S\n]++)')
    mark = re.escape(delimiter)
    pad = rf"[^\S\n{mark}]*+"
    return re.compile(rf'{pad}(?:({_QUOTED}){pad}|(?!")([^\n{mark}]*+))(?:{mark}|(\n|\Z))')


def _quoted_cells(source: Source, delimiter: str, row: re.Match[str], line: int) -> tuple[list[str], int]:
    """The cells of a row, which may run over several lines, and where it ends."""
    # R's write.table, which separates cells with spaces, escapes a quote with a backslash.
    cells, escaped_quote = [], r'["\\]"' if delimiter == _SPACES else '""'
    cell = _cell_pattern(delimiter)
    offset, last_quote = row.start(), source.text.rfind('"', *row.span())
    while found := cell.match(source.text, offset):
        quoted, bare, last = found.groups()
        text = bare.strip() if quoted is None else quoted[1:-1]
        cells.append(re.sub(escaped_quote, '"', text) if quoted and '"' in text else text)
        offset = found.end()
        if last is not None:
            return cells, offset
        if last_quote < offset < row.end(1):
            return cells + _plain_cells(source.text[offset : row.end(1)], delimiter), row.end()
    raise source.error(
        line, "a quoted cell is not closed properly: correct it, or check if the input is cut short"
    )


def join_rows(rows: Iterable[Sequence[str | int]], delimiter: str) -> str:
    return "".join(delimiter.join(map(_written, row)) + "\n" for row in rows)


def looks_like_formula(name: str) -> bool:
    return _FORMULA.match(name) is not None


def _written(cell: str | int) -> str:
    if isinstance(cell, int):
        return str(cell)
    return '"' + "'" * looks_like_formula(cell) + cell.replace('"', '""') + '"'
