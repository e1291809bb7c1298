"""Lists of arcs, one in each row. An undirected edge is listed in both directions, or has a mark."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain

from cpdagkit._formats.arc_columns import Columns, find_columns
from cpdagkit._formats.builder import Builder
from cpdagkit._formats.cells import Row
from cpdagkit._formats.columns import keyword, number
from cpdagkit._formats.listings import STRING, unquoted
from cpdagkit._formats.mark_columns import MarkColumns
from cpdagkit._formats.marks import FORWARD
from cpdagkit._formats.pairing import as_arcs
from cpdagkit._formats.source import Source, excerpt, from_option
from cpdagkit._formats.stray_syntax import doubt_names
from cpdagkit.spec import PDAG, FormatError
from cpdagkit.spec.limits import MAX_EDGES
from cpdagkit.spec.names import show

_WEIGHTS = ("weight", "weights", "value", "freq", "edge", "present", "exists", "adjacent", "connected")
_ATTRIBUTE = re.compile(rf"({STRING}): ?({STRING}|[^,}}]*+)")


def from_rows(rows: list[Row], source: Source) -> PDAG:
    columns = find_columns(rows, source)
    header, body, tail, head, is_named, unordered = columns
    if len(body) > MAX_EDGES:
        raise source.too_many_edges(body[MAX_EDGES].line)
    if not body:
        raise source.error(
            rows[-1].line, "there is a header but no arcs: give a matrix if there are no edges"
        )
    _refuse_lists_of_names(columns, source)
    others = {index: keyword(name) for index, name in enumerate(header) if index not in (tail, head)}
    if {"strength", "direction"} <= set(others.values()):
        raise source.error(
            body[0].line, "these are bootstrap strengths, not a graph: export averaged.network"
        )
    weights = list({name: index for index, name in others.items() if name in _WEIGHTS}.items())
    builder, marks = Builder(source, paired=True), MarkColumns(columns, source)
    width, last, has_marks = len(header), max(tail, head), marks.are_everywhere
    notes: dict[tuple[str, str], float | str | None] = {}
    for line, cells, is_comment in body:
        if is_comment:
            raise source.error(line, "this may be a comment or an arc: delete the line, or quote the name")
        if len(cells) <= last or not cells[tail] or not cells[head]:
            problem = f"{excerpt(' '.join(cells))} is not an arc, which needs two vertices"
            raise source.error(line, f"{problem}: complete it, or remove it")
        attributes = marks.of(cells, line) if marks.keys else {}
        if len(cells) >= width > last + 1 and cells[width - 1][:1] == "{":
            attributes = {**attributes, **_attributes(" ".join(cells[width - 1 :]))}
        elif len(cells) > width and any(cells[width:]):
            raise source.error(
                line, "this row has too many cells: put names with separators in double quotes"
            )
        for name, index in weights:
            if index < len(cells) and number(cells[index]) == 0:
                raise source.error(
                    line, f"an arc whose {name} is 0 may be no arc: remove the row or the column"
                )
        if len(attributes) == 1 and next(iter(attributes.values())).lower() == "directed":
            attributes, notes[cells[tail], cells[head]] = {}, "directed"
        elif weights and not attributes and weights[0][1] < len(cells):
            notes[cells[tail], cells[head]] = number(cells[weights[0][1]])
        builder.join_with(cells[tail], FORWARD, cells[head], attributes, line, any_key=True)
    _doubt_opposite_arcs(notes, builder)
    doubt_names(dict.fromkeys(map(str, builder.position)), source, is_sure=is_named)
    if unordered and not has_marks and source.format is None:
        first = body[0].cells
        source.guess(
            body[0].line,
            f"each row is taken as an arrow, such as {show(first[tail])} -> {show(first[head])}",
            f"{unordered}, so the edges may be undirected, as in a skeleton",
            f"add {from_option('arcs')} if they are arrows, and else a column of marks such as --",
        )
    name = body[-1].cells[last]
    if source.text.endswith(name) and sum(name in row.cells for row in body) == 1:
        builder.doubt_last_name(name, body[-1].line)
    return builder.graph()


def _refuse_lists_of_names(columns: Columns, source: Source) -> None:
    for end in (columns.tail, columns.head):
        for line, cells, _ in columns.body if keyword(columns.header[end]) in ("parents", "children") else ():
            if end < len(cells) and re.search(r"[,;:|+]|\A[\[({]", cells[end]):
                raise source.error(line, f"{excerpt(cells[end])} lists several vertices: give each arc a row")


def _doubt_opposite_arcs(notes: dict[tuple[str, str], float | str | None], builder: Builder) -> None:
    """Two arcs that stand for one undirected edge have one weight, and are not said to be arrows."""
    for (a, b), note in notes.items():
        if (note == "directed" or note != notes.get((b, a), note)) and builder.are_paired(a, b):
            taken = f"the two arcs between {show(a)} and {show(b)} are taken as one undirected edge"
            other = "an arc is called directed" if note == "directed" else "their weights differ"
            remedy = "keep one row, and call it directed or undirected in a column named type"
            builder.source.guess(None, taken, f"{other}, so they may be a cycle or code an arrow", remedy)
            return


@lru_cache(maxsize=256)
def _attributes(text: str) -> dict[str, str]:
    """networkx puts the attributes of an edge after it, as Python prints a dict."""
    return {unquoted(key): unquoted(value) for key, value in _ATTRIBUTE.findall(text)}


def to_rows(graph: PDAG, convention: str | None) -> Iterator[list[str | int]]:
    arcs = as_arcs(graph)
    joined = set(chain.from_iterable(arcs))
    for vertex in graph.vertices:
        if vertex not in joined:
            remedy = "write a matrix, or another format that lists the vertices"
            raise FormatError(
                f"a list of arcs would lose the isolated vertex {show(vertex)}: {remedy}", [vertex]
            )
    return chain([["from", "to"]], ([str(a), str(b)] for a, b in arcs))
