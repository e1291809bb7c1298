"""The further columns of a list of arcs that tell the kind of each edge."""

import re
from itertools import chain, compress, count, filterfalse

from cpdagkit._formats.arc_columns import Columns
from cpdagkit._formats.columns import number
from cpdagkit._formats.marks import BACKWARD, FORWARD, SYMBOLS, bears_on_mark, is_mark, mark_of, role_of
from cpdagkit._formats.source import Source, excerpt
from cpdagkit.spec.limits import MAX_REPEATS

_MOST = 20
_SWITCHES = ("directed", "undirected", "bidirected")


class MarkColumns:
    """Those whose header is a known key, and those that hold a mark under any other."""

    def __init__(self, columns: Columns, source: Source) -> None:
        self._source, self._columns = source, columns
        self.keys: dict[int, str] = {}
        self.are_everywhere = False
        self._symbols: set[int] = set()
        self._switches: set[int] = set()
        indices = self._indices() if len(columns.header) > 2 else []
        if len(indices) > _MOST:
            raise source.error(None, f"over {_MOST} columns seem to hold edge marks: keep one")
        for index in indices:
            self._add(index)

    def _indices(self) -> list[int]:
        header, body, tail, head, *_ = self._columns
        distinct = set(chain.from_iterable(row.cells for row in body))
        words = list(filterfalse(re.compile(r"\d").search, distinct))
        if len(words) > MAX_REPEATS:
            raise self._source.too_many(None, "different cells of text in a list of arcs", MAX_REPEATS)
        marks = {word for word in words if bears_on_mark("", word)}
        found = {index for index, key in enumerate(header) if role_of(key)}
        for _, cells, _ in body if marks else ():
            if not marks.isdisjoint(cells):
                found.update(compress(count(), map(marks.__contains__, cells)))
        return sorted(index for index in found - {tail, head} if index < len(header))

    def _add(self, index: int) -> None:
        header, body, *_ = self._columns
        values = {row.cells[index] if index < len(row.cells) else "" for row in body}
        role, key = role_of(header[index]), header[index] or f"column {index + 1}"
        # A lone dash may stand for a missing value.
        if any(is_mark(value) and len(value) > 1 for value in values):
            self._symbols.add(index)
        if role is None and any(map(mark_of, values)):
            key = "type"
        if role in _SWITCHES:
            self._switches.add(index)
        self.are_everywhere |= role in (*_SWITCHES, "tail", "head", "dir") or all(map(mark_of, values))
        self.keys[index] = key + "_" * sum(other.rstrip("_") == key for other in self.keys.values())

    def of(self, cells: list[str], line: int) -> dict[str, str]:
        """A row's cells in these columns, by key."""
        attributes = {}
        for index, key in self.keys.items():
            cell = cells[index] if index < len(cells) else ""
            if index in self._symbols:
                self._check_symbol(cell, index, line)
            elif index in self._switches and number(cell) in (0, 1):
                cell = str(number(cell))
            attributes[key] = cell
        return attributes

    def _check_symbol(self, cell: str, index: int, line: int) -> None:
        _, _, tail, head, is_named, unordered = self._columns
        mark = SYMBOLS.get(cell) or mark_of(cell)
        if mark is None and (cell or unordered or not is_named):
            problem = f"column {index + 1} holds edge marks, but {excerpt(cell) if cell else 'nothing'} here"
            raise self._source.error(line, f"{problem}: write ->, <- or --, or remove the row")
        if head < tail and (mark == BACKWARD or (mark == FORWARD and head < index < tail)):
            problem = f"{cell} may be read as the header says, or from left to right"
            raise self._source.error(line, f"{problem}: put the column of tails before that of heads")
