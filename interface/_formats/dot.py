"""Graphviz's DOT."""

import re

from cpdagkit._formats.builder import Builder
from cpdagkit._formats.grammar import parse_tree
from cpdagkit._formats.labels import Labelled
from cpdagkit._formats.names import CONTROL, refuse_names
from cpdagkit._formats.source import BLOCK_COMMENT, QUOTED, Source, excerpt, unescape
from cpdagkit._formats.statements import (
    GRAMMAR,
    LETTER,
    NEGATIVE,
    Attributes,
    Statements,
    limit_names,
    unquote,
)
from cpdagkit.spec import PDAG
from cpdagkit.spec.names import show

_COMMENT = rf"\/\/[^\n]*+|#[^\n]*+|{BLOCK_COMMENT}"
_GAP = rf"(?:\s++|{_COMMENT})++"
_NAME = rf"{LETTER}++|{NEGATIVE}|{QUOTED}(?:\s*+\+\s*+{QUOTED})*+|<(?!-)(?:[^<>]++|<[^<>]*+>)*+>"
_WORDS = rf"(?i:node|edge|graph)(?!{LETTER})|(?i:subgraph)(?!{LETTER})(?:{_GAP})?(?:{_NAME})?"
_GRAMMAR = rf"""{GRAMMAR}
start: _HEADER NAME? block _SEMICOLONS?
_end: vertices | block | subgraph
vertices: vertex ("," vertex)*
vertex: NAME (":" NAME)*
subgraph: _SUBGRAPH NAME? block
_HEADER.2: /(strict\s+)?(di)?graph\b/i
_SUBGRAPH.2: /(?i:subgraph)(?!{LETTER})/
NAME: /{_NAME}/
MARK: /->|--|<->?/
%ignore /{_GAP}/
"""
_ENDS_SHOWN = {"forward": (False, True), "back": (True, False), "both": (True, True), "none": (False, False)}
_DIRECTIONS = {"->": "forward", "--": "none", "<-": "back", "<->": "both"}
_MARKS = {"---": "--", "-->": "->", "<--": "<-"}


class _Dot(Statements):
    keywords = ("node", "edge", "graph")

    def name(self, token: str) -> str:
        return _name(token)


def _name(token: str) -> str:
    if token[0] == "<":
        return re.sub("<[^<>]*>", "", token[1:-1]).strip()
    if token.count('"') > 2:
        return "".join(map(unquote, re.findall(QUOTED, token)))
    return unquote(token)


def read(source: Source) -> PDAG:
    source.limit_edges("->", "--", "<->?", signs="-", skip=rf"{QUOTED}|{_COMMENT}|/\*[\s\S]*")
    limit_names(source, _NAME, _GAP, _WORDS, _name)
    found = _Dot(source, parse_tree(_GRAMMAR, source, "DOT").children[-1])
    builder = Builder(source)
    nodes = ((key, _label(key, attributes), line) for key, (line, attributes) in found.vertices.items())
    labelled = Labelled(builder, nodes, trust_labels=False)
    for a, written, b, line, attributes in found.edges:
        if "invis" in attributes.get("style", "").lower():
            source.warn(line, f"the invisible edge between {show(a)} and {show(b)} is left out")
        else:
            labelled.join(a, _mark(written, attributes, source, line), b, line)
    return builder.graph()


def _label(key: str, attributes: Attributes) -> str:
    escapes = {"N": key, "n": "\n", "l": "\n", "r": "\n"}
    return unescape(
        re.sub(r"\\(.)", lambda found: escapes.get(found[1], found[1]), attributes.get("label", ""))
    )


def _mark(written: str, attributes: Attributes, source: Source, line: int) -> str:
    direction = attributes.get("dir", "").lower() or _DIRECTIONS[written]
    if direction not in _ENDS_SHOWN:
        raise source.error(line, f"unknown dir {excerpt(direction)}: use forward, back, both or none")
    at_tail, at_head = _ENDS_SHOWN[direction]
    tail, head = (attributes.get(key, "").lower() for key in ("arrowtail", "arrowhead"))
    if not attributes.get("dir") and written == "->" and tail not in ("", "none"):
        # Tetrad leaves out dir=both, without which Graphviz ignores the mark at the tail.
        if head == "none" and "dot" not in tail:
            raise source.error(line, "an arrowtail with no dir is ambiguous: add dir=back or dir=none")
        at_tail = True
    mark = f"{_end(tail, '<') if at_tail else '-'}-{_end(head, '>') if at_head else '-'}"
    return _MARKS.get(mark, mark)


def _end(shape: str, arrow: str) -> str:
    return "-" if shape == "none" else "o" if shape in ("dot", "odot") else arrow


def write(graph: PDAG) -> str:
    refuse_names(graph, r"\A\Z", "dot", "it is empty")
    names = [str(vertex) for vertex in graph.vertices]
    # An id cannot hold every name, and Graphviz would draw its backslashes and entities as something else.
    if any(re.search(rf"[\\{CONTROL}]|&#?\w+;", name) for name in names):
        ids = [str(index) for index in range(len(names))]
        lines = [f"{index} [label={_quoted(_escaped(name))}]" for index, name in enumerate(names)]
    else:
        ids = [_quoted(name) for name in names]
        lines = list(ids)
    for edges, attributes in ((graph.directed, ""), (graph.undirected, " [dir=none]")):
        lines += [f"{ids[graph.position(a)]} -> {ids[graph.position(b)]}{attributes}" for a, b in edges]
    return "digraph {\n" + "".join(f"  {line};\n" for line in lines) + "}\n"


def _escaped(name: str) -> str:
    plain = name.replace("&", "&amp;").replace("\\", "\\\\").replace("\n", "\\n")
    return re.sub(f"[{CONTROL}]", lambda found: f"&#{ord(found[0])};", plain)


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '\\"') + '"'
