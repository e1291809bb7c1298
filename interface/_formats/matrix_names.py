"""Matching the names of a matrix's columns to those of its rows."""

import re
from collections.abc import Sequence

from cpdagkit._formats.builder import Builder
from cpdagkit._formats.columns import COUNTERS, counter_of
from cpdagkit._formats.source import Source
from cpdagkit._formats.stray_syntax import doubt_names
from cpdagkit.spec import Vertex
from cpdagkit.spec.names import show


def match_names(
    rows: Sequence[tuple[str, int]], columns: Sequence[tuple[str, int]], size: int, source: Source
) -> tuple[Sequence[Vertex], Sequence[int]]:
    """The vertices in the order of the rows, and the vertex of each column. Names come with their lines."""
    down, along = _distinct(rows, source), _distinct(columns, source)
    if set(down) == set(along) and down:
        doubt_numbers(down, along, source, columns[0][1])
        return down, _order(down, along)
    doubt_names(dict([*rows[: len(down)], *columns[: len(along)]]), source, is_sure=bool(along))
    if not down or not along:
        return down or along or range(size), range(size)
    # A side that merely counts has no names to match, even if the other is X1, X0, X2.
    by_row, by_column = (
        COUNTERS.index(form) if (form := counter_of(side)) else len(COUNTERS) for side in (down, along)
    )
    plainest = min(by_row, by_column)
    by_position = along if by_row <= by_column else down, range(size)
    if plainest == 0:
        return by_position
    for spelling in (str.casefold, _as_r_spells):
        spelt = [list(map(spelling, side)) for side in (down, along)]
        if len(set(spelt[0])) == size and set(spelt[0]) == set(spelt[1]):
            return down, _order(*spelt)
    known = set(along)
    if plainest < len(COUNTERS) and known.isdisjoint(down):
        return by_position
    name, line = next(pair for pair in rows if pair[0] not in known)
    raise source.error(
        line, f"the row {show(name)} has no column: give rows and columns the same names", [name]
    )


def doubt_numbers(down: Sequence[str], along: Sequence[str], source: Source, at: int | None) -> None:
    """Both sides have the same names. If one runs 0, 1, 2, it may only count, as pandas does by default."""
    if down != along and COUNTERS[0] in (counter_of(down), counter_of(along)):
        source.guess(
            at,
            "the columns are matched to the rows by name",
            "the numbers that are in order may only count them, so that they match by position",
            "give rows and columns the same names in the same order",
        )


def _order(down: Sequence[str], along: Sequence[str]) -> list[int]:
    index = {name: position for position, name in enumerate(down)}
    return [index[name] for name in along]


def _distinct(names: Sequence[tuple[str, int]], source: Source) -> list[str]:
    """The names of one side, which has none if it holds R's `[1,]` or `[,1]`."""
    builder = Builder(source)
    for name, line in names:
        if not name:
            raise source.error(line, "the name of a row or column is missing: add it")
        builder.declare(name, line)
    listed = [name for name, _ in names]
    return [] if all(name in (f"[{i},]", f"[,{i}]") for i, name in enumerate(listed, 1)) else listed


def _as_r_spells(name: str) -> str:
    """R's read.csv changes the names of columns, but not those of rows."""
    return re.sub(r"^(?=[\d_])", "X", re.sub(r"[^\w.]", ".", name))
