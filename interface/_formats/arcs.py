"""Lists of arcs, one in each row. An undirected edge is listed in both directions."""

from collections.abc import Iterator
from itertools import chain

from cpdagkit._formats.arc_columns import find_columns
from cpdagkit._formats.builder import FORWARD, UNDIRECTED, Builder, is_mark
from cpdagkit._formats.columns import keyword, number
from cpdagkit._formats.delimited import Row
from cpdagkit._formats.pairing import as_arcs
from cpdagkit._formats.source import Source, excerpt
from cpdagkit.spec import PDAG, FormatError
from cpdagkit.spec.limits import MAX_EDGES
from cpdagkit.spec.names import show

_KINDS = {"directed": FORWARD, "undirected": UNDIRECTED, "bidirected": "<->"}


def from_rows(rows: list[Row], source: Source) -> PDAG:
    header, body, tail, head = find_columns(rows, source)
    if len(body) > MAX_EDGES:
        raise source.too_many_edges(body[MAX_EDGES].line)
    if not body:
        raise source.cut_short("there is a header but no arcs")
    others = {index: keyword(name) for index, name in enumerate(header) if index not in (tail, head)}
    if {"strength", "direction"} <= set(others.values()):
        raise source.error(
            body[0].line, "these are bootstrap strengths, not a graph: export averaged.network"
        )
    builder = Builder(source, paired=True)
    for line, cells, is_comment in body:
        if is_comment:
            raise source.error(line, "this may be a comment or an arc: delete the line, or quote the name")
        if len(cells) <= max(tail, head) or not cells[tail] or not cells[head]:
            problem = f"{excerpt(' '.join(cells))} is not an arc, which needs two vertices"
            raise source.error(line, f"{problem}: remove it, or check if the input is cut short")
        if len(cells) > len(header) and cells[len(header) - 1][:1] != "{" and any(cells[len(header) :]):
            raise source.error(
                line, "this row has too many cells: put names with separators in double quotes"
            )
        builder.join(
            cells[tail], _mark(cells, others, source, line) if others else FORWARD, cells[head], line
        )
    last = body[-1].cells[max(tail, head)]
    if source.text.endswith(last) and sum(last in row.cells for row in body) == 1:
        builder.doubt_last_name(last, body[-1].line)
    return builder.graph()


def _mark(cells: list[str], others: dict[int, str], source: Source, line: int) -> str:
    """The kind of edge, which a further column may give."""
    mark = FORWARD
    for index, name in others.items():
        cell = cells[index] if index < len(cells) else ""
        if is_mark(cell) or cell.lower() in _KINDS:
            mark = _KINDS.get(cell.lower(), cell)
        elif name in ("directed", "undirected") and number(cell) is not None:
            mark = FORWARD if bool(number(cell)) == (name == "directed") else UNDIRECTED
        elif name in ("weight", "value", "freq", "edge", "present") and number(cell) == 0:
            raise source.error(line, f"an arc whose {name} is 0 may be no arc: remove the row or the column")
    return mark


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
