"""Tetrad's text form, which causal-learn also reads and writes."""

import re
from collections.abc import Iterator
from itertools import islice

from cpdagkit._formats import node_link
from cpdagkit._formats.builder import Builder
from cpdagkit._formats.names import CONTROL, refuse_names
from cpdagkit._formats.scanning import Items, Scanned
from cpdagkit._formats.source import Source, excerpt
from cpdagkit.spec import PDAG
from cpdagkit.spec.limits import MAX_EDGES, MAX_VERTICES
from cpdagkit.spec.names import show

_NODES, _EDGES = (
    re.compile(rf"^[ \t]*+graph[ \t]++{word}[ \t]*+:", re.IGNORECASE | re.MULTILINE)
    for word in ("nodes", "edges")
)
_MARK = r"[-<oO]-[->oO]|\.\.\."
# A run of comments that cannot be edges is skipped in bulk.
_LINE = re.compile(
    r"(?:\s++|(?:#|//)[^\n-]*+\n)*+(?P<line>(?:\d++\.[^\S\n]++)?+"
    rf"(?:(?P<tail>\S++(?:[^\S\n]++(?!(?:{_MARK})\s)\S++)*+)[^\S\n]++(?P<mark>{_MARK})[^\S\n]++(?=\S))?"
    r"(?P<rest>[^\n]*+))"
)
_NOTES = re.compile(
    r"(?:\s++(?:dd|nl|pd|pl|y|(?:nil|[tac]{2}):[-\d.e]++)(?![^\s\[]))*+(?:\s*+\[.*|\s++-?\d*+\.\d++(?:e-?\d++)?)?",
    re.IGNORECASE,
)
_SPACED_MARK = re.compile(r"\s(?:[-<o]-[->o]|<?->?|--)\s(?<! - )")
_GAPS = re.compile(r"\s+|\[")
_HEADING = re.compile(r"[^\W\d][^:<>]*+:(?!\S)")
_ABSENT = "..."
# Tetrad lists a latent vertex as (L) and a selection vertex as [S], and leaves these brackets out of edges.
_WRAPPED = re.compile(r"\(.*\)|\[.*\]")


def read(source: Source) -> PDAG:
    if re.match(r'\s*+\{\s*+"', source.text):
        return node_link.read(source)
    source = Scanned(**vars(source))
    source.limit_edges(r"-(?<= [-<]-)[->] ", signs="-", skip=r"\[[^\n]*+")
    nodes = _NODES.search(source.text)
    if nodes is None:
        raise source.error(1, "a Tetrad graph starts with the line 'Graph Nodes:': add it, and the names")
    heading = _EDGES.search(source.text, nodes.end())
    if heading is None:
        raise source.cut_short("there is no line 'Graph Edges:'")
    if again := _NODES.search(source.text, nodes.end()):
        raise source.error(again.start() + 1, "a second graph starts here: keep one in each file")
    listed = _listed(source, nodes.end(), heading.start())
    known = {name: name for written, _ in listed for name in (written, _unwrapped(written))}
    edges, builder = list(_edges(source, heading.end(), known)), Builder(source)
    used = {name for tail, _, head, _ in edges for name in (tail, head)}
    _declare(builder, listed, used)
    for tail, mark, head, at in edges:
        builder.require_declared(at, tail, head)
        if mark != _ABSENT:
            builder.join(tail, mark, head, at)
    if edges and source.text.find("\n", edges[-1][3]) < 0:
        builder.doubt_last_name(*edges[-1][2:])
    return builder.graph()


def _listed(source: Source, start: int, end: int) -> list[tuple[str, int]]:
    listing = source.text[start:end]
    separator = ";" if ";" in listing else ","
    if separator not in listing and source.text.find(listing.strip(), end) < 0:
        # Old versions put spaces between the names.
        separator = r"\s"
    names = re.compile(rf"[^{separator}\s][^{separator}\n]*").finditer(source.text, start, end)
    listed = [(name[0].rstrip(), name.start() + 1) for name in islice(names, MAX_VERTICES + 1)]
    if len(listed) > MAX_VERTICES:
        raise source.too_many_vertices(listed[-1][1])
    return listed


def _unwrapped(name: str) -> str:
    return name[1:-1] if _WRAPPED.fullmatch(name) else name


def _declare(builder: Builder, listed: list[tuple[str, int]], used: set[str]) -> None:
    written, doubted = {name for name, _ in listed}, False
    for name, at in listed:
        if _SPACED_MARK.search(name):
            raise builder.source.error(at, f"{excerpt(name)} is an edge: move it below 'Graph Edges:'")
        inner = _unwrapped(name)
        is_whole = name in used or inner in written
        if not is_whole and name[0] == "[" and name != inner and inner not in used:
            is_whole = True
            if not doubted:
                doubted, other = True, f"it may be the selection vertex {show(inner)}"
                remedy = "remove the brackets, or rename it"
                builder.source.guess(at, f"{show(name)} has no edge, and is read as a name", other, remedy)
        builder.declare(name if is_whole else inner, at)


def _edges(source: Source, start: int, known: dict[str, str]) -> Iterator[tuple[str, str, str, int]]:
    items, longest = Items(source), max(map(len, known), default=0)
    items.spend_on_comments("#", "//")
    in_trailer, count = False, 0
    for found in _LINE.finditer(source.text, start):
        line, tail, mark, rest = found.groups()
        at, is_comment = found.start("line") + 1, line.startswith(("#", "//"))
        if mark and (tail in known or not (in_trailer or is_comment)):
            head = known.get(rest) or _head(rest.rstrip(), known, longest, items)
            yield known.get(tail, tail), mark, head, at
            if (count := count + 1) > MAX_EDGES:
                raise source.too_many_edges(at)
            continue
        items.spend(1, at)
        if line and not is_comment:
            in_trailer = in_trailer or _HEADING.match(line) is not None
            words = rest.split(maxsplit=3)
            if not in_trailer or (len(words) > 2 and words[0] in known and words[2] in known):
                raise source.error(at, f"{excerpt(line)} is not an edge such as '1. a --> b': correct it")


def _head(rest: str, known: dict[str, str], longest: int, items: Items) -> str:
    """The longest name after which there are only notes on the edge. Names may have spaces."""
    if rest not in known:
        ends = [gap.start() for gap in _GAPS.finditer(rest, 0, min(longest + 1, 1000))]
        items.spend(len(ends) // 8, None)
        for end in reversed(ends):
            if rest[:end] in known and _NOTES.fullmatch(rest, end):
                return known[rest[:end]]
    return rest


def write(graph: PDAG) -> str:
    rule = "its readers split names at spaces, commas and semicolons, and drop enclosing brackets"
    refuse_names(graph, rf"[\s,;{CONTROL}]|\A\(.*\)\Z|\A\[.*\]\Z|\A(?:Nodes:|Edges:)?\Z", "tetrad", rule)
    edges = [f"{a} --> {b}" for a, b in graph.directed] + [f"{a} --- {b}" for a, b in graph.undirected]
    numbered = "".join(f"{number}. {edge}\n" for number, edge in enumerate(edges, 1))
    return f"Graph Nodes:\n{';'.join(map(str, graph.vertices))}\n\nGraph Edges:\n{numbered}"
