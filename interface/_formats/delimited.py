"""Rows of cells in text. The csv module cannot tell a quoted cell from a padded one, so this splits them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from cpdagkit._formats.cells import Cells, Row
from cpdagkit._formats.recognition import head_of
from cpdagkit._formats.source import Source
from cpdagkit.spec.limits import MAX_VERTICES

_QUOTED = r'"(?:[^"]++|"")*+"'
_WHOLE = re.compile(_QUOTED)
_ESCAPED = r'"(?:[^"\\]++|""|\\.)*+"'
_DECLARED = re.compile(r'\s*+"?sep=(.)"?[^\S\n]*\n', re.IGNORECASE)
# A spreadsheet runs a cell that starts with one of these, unless an apostrophe comes first.
_FORMULA = re.compile(r"'*(?!-[0-9.]+\Z)[-=+@\t]")
SPACES = " "


class _UnclosedError(Exception):
    """A cell opens with a quote but does not end with the one that closes it."""


def delimiter_of(text: str) -> tuple[str, int]:
    """The delimiter, and where the rows start, since Excel may declare it in a first line."""
    declared = _DECLARED.match(text)
    return (declared[1], declared.end()) if declared else (_delimiter(text), 0)


def split_rows(source: Source, delimiter: str, start: int = 0) -> Iterator[Row]:
    cells = Cells(source, _text_between_spaces if delimiter == SPACES else _text_of)
    separator, done = None if delimiter == SPACES else delimiter, 0
    for line, found in source.scan(_line_pattern(delimiter), start):
        content = found[1]
        if content is None or found.start() < done:
            continue
        parts = content.split(separator, MAX_VERTICES + 3)
        is_comment = "#" in content and content.lstrip().startswith("#")
        try:
            row = cells.of(parts) if len(parts) <= MAX_VERTICES + 2 else parts
        except _UnclosedError:
            if is_comment and content.count('"') % 2:
                row = list(map(str.strip, parts))
            elif not (row := _quoted_alike(content, delimiter, cells)):
                parts, done = _quoted_parts(source, delimiter, found.start(), line)
                row = cells.of(parts)
        if len(row) > MAX_VERTICES + 2:
            raise source.too_many_vertices(line)
        yield Row(line, row, is_comment)


def _quoted_alike(content: str, delimiter: str, cells: Cells) -> list[str]:
    """The quick way for a row in which every cell is quoted, but perhaps the first. Empty for other rows."""
    first, rest = ("", content) if content[0] == '"' else content.partition(delimiter)[::2]
    if '"' in first or rest[:1] != '"' or delimiter == SPACES:
        return []
    parts = rest.replace(f'"{delimiter}"', '"\0"').split("\0", MAX_VERTICES + 3)
    try:
        return cells.of(parts if content[0] == '"' else [first, *parts])
    except _UnclosedError:
        return []


def _text_of(written: str) -> str:
    text = written.strip()
    if text[:1] == '"':
        if not _WHOLE.fullmatch(text):
            raise _UnclosedError
        text = text[1:-1].replace('""', '"')
    return text[1:] if text[:1] == "'" and _FORMULA.match(text) else text


def _text_between_spaces(written: str) -> str:
    """R's write.table, which separates cells with spaces, escapes a quote with a backslash."""
    if written[:1] == '"' and "\\" in written:
        if not re.fullmatch(_ESCAPED, written):
            raise _UnclosedError
        return re.sub(r'["\\]"', '"', written[1:-1])
    return _text_of(written)


def _line_pattern(delimiter: str) -> re.Pattern[str]:
    """A line, or a whole run of blank rows, or of one-cell comments up to the last of them."""
    mark = r"\s" if delimiter == SPACES else re.escape(delimiter)
    return re.compile(rf'[\s{mark}]*\n|(?:#[^\n"{mark}]*+\n(?=#))++|([^\n]++)\n?')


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
    return next((mark for mark in "\t;," if lines and mark in lines[-1].strip()), SPACES)


@lru_cache(maxsize=8)
def _row_patterns(delimiter: str) -> tuple[re.Pattern[str], re.Pattern[str]]:
    """That of a whole row, and that of one cell with the delimiter after it."""
    if delimiter == SPACES:
        cell, mark = rf'(?:{_ESCAPED}|[^\s"]\S*+)', r"[^\S\n]++"
        row = rf"[^\S\n]*+{cell}(?:{mark}{cell}){{0,{MAX_VERTICES + 2}}}+[^\S\n]*+"
    else:
        mark = re.escape(delimiter)
        pad = rf"[^\S\n{mark}]*+"
        cell = rf'{pad}(?:{_QUOTED}{pad}|(?!")[^\n{mark}]*+)'
        row = rf"{cell}(?:{mark}{cell}){{0,{MAX_VERTICES + 2}}}+"
    return re.compile(row), re.compile(f"({cell}){mark}")


def _quoted_parts(source: Source, delimiter: str, start: int, line: int) -> tuple[list[str], int]:
    """The cells of a row that has delimiters or line ends within quotes, and where it ends."""
    row, cell = _row_patterns(delimiter)
    found = row.match(source.text, start)
    parts = cell.findall(found[0] + delimiter) if found else []
    ends_line = found and source.text[found.end() : found.end() + 1] in ("", "\n")
    if found is None or (not ends_line and len(parts) <= MAX_VERTICES):
        raise source.error(line, "a quoted cell is not closed properly: correct its quotes")
    return parts, found.end()


def join_rows(rows: Iterable[Sequence[str | int]], delimiter: str) -> str:
    return "".join(delimiter.join(map(_written, row)) + "\n" for row in rows)


def looks_like_formula(name: str) -> bool:
    return _FORMULA.match(name) is not None


def _written(cell: str | int) -> str:
    if isinstance(cell, int):
        return str(cell)
    return '"' + "'" * looks_like_formula(cell) + cell.replace('"', '""') + '"'
