"""DAGitty's model code."""

import re

from cpdagkit._formats.builder import Builder
from cpdagkit._formats.names import CONTROL, refuse_names
from cpdagkit._formats.scanning import Scanned, without_collection
from cpdagkit._formats.source import Source
from cpdagkit._formats.statements import LETTER, NEGATIVE, Dialect, Statements
from cpdagkit.spec import PDAG, Vertex

_COMMENT = r"\/\/[^\n]*+|#[^\n]*+"
# A backslash escapes only a quotation mark or a line end.
_QUOTED = r'"(?<!\\")(?:[^"\\]++|\\"?)*+"'
_RESERVED = ("graph", "node")
# DAGitty keeps its vertices in a plain JavaScript object, which has these keys already.
_INHERITED = (
    "constructor|hasOwnProperty|isPrototypeOf|propertyIsEnumerable|to(?:Locale)?String|valueOf"
    "|__(?:proto|(?:define|lookup)[GS]etter)__"
)


def _unquote(written: str) -> str:
    if written[0] == "'":
        return written[1:-1]
    name = "".join(part[1:-1] for part in re.findall(_QUOTED, written)) if "+" in written else written[1:-1]
    return name.replace('\\"', '"').replace("\\\n", "")


_DAGITTY = Dialect(
    "DAGitty",
    kinds="p?dag|mag|pag|(?:di)?graph",
    name=rf"(?<==)[\d.]++[eE]-\d++|{LETTER}++|{NEGATIVE}|{_QUOTED}(?:\s*+\+\s*+{_QUOTED})*+|'[^'\n]*+'",
    mark="<->|@->|<-@|@-@|--@|@--|->|<-|--",
    gap=rf"[\s,]++|{_COMMENT}",
    unquote=_unquote,
)


@without_collection()
def read(source: Source) -> PDAG:
    source = Scanned(**vars(source))
    source.limit_edges("->", "--", "<-", signs="-", skip=rf"{_QUOTED}|'[^'\n]*+'|{_COMMENT}")
    found, builder = Statements(source, _DAGITTY), Builder(source)
    for vertex, (at, _) in found.vertices.items():
        builder.declare(vertex, at)
        if vertex in _RESERVED:
            source.guess(at, f"{vertex} is read as a vertex", "DAGitty reserves that word", "rename it")
    for a, mark, b, attributes, at in found.edges:
        builder.join_with(a, mark, b, attributes, at, ordered=mark != "--")
    builder.refuse_class(found.kind, found.kind_at)
    return builder.graph()


def write(graph: PDAG) -> str:
    refuse_names(
        graph, rf"[\\{CONTROL}]", "dagitty", "it has no escapes for backslashes or control characters"
    )
    refuse_names(graph, rf"\A(?:{'|'.join(_RESERVED)}|{_INHERITED})\Z", "dagitty", "it reserves that word")
    lines = [_name(vertex) for vertex in graph.vertices]
    for edges, mark in ((graph.directed, "->"), (graph.undirected, "--")):
        lines += [f"{_name(a)} {mark} {_name(b)}" for a, b in edges]
    return ("pdag" if graph.undirected else "dag") + " {\n" + "".join(f"{line}\n" for line in lines) + "}\n"


def _name(vertex: Vertex) -> str:
    name = str(vertex)
    if re.fullmatch(r"[A-Za-z0-9_.]+", name) and name.lower() not in ("graph", "node", "edge"):
        return name
    return '"' + name.replace('"', '\\"') + '"'
