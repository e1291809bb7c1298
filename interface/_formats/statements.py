"""The statements that DOT and DAGitty share: vertices, chains of edges, groups and attributes."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise, product
from typing import Any, TypeAlias

from cpdagkit._formats.source import Source
from cpdagkit.spec.limits import MAX_EDGES

# A dialect adds `start`, `_end` (what an edge may join), NAME, MARK and what it ignores.
GRAMMAR = r"""
block: "{" (setting | chain | _SEMICOLONS)* "}"
setting: NAME "=" NAME
chain: _end (MARK _end)* attributes*
attributes: "[" (attribute | _SEPARATORS)* "]"
attribute: NAME ("=" NAME)?
_SEMICOLONS: /;[;\s]*+/
_SEPARATORS: /[,;][,;\s]*+/
"""
# Letters of any script, but not the arrows, dashes and curly quotes that word processors put in.
LETTER = r"[^\s\x01-\x1f!-,\-\/:-@\[-\^`{-~\x7f-\x9f\u2010-\u206f\u2190-\u21ff\u2212\u27f0-\u27ff]"
NEGATIVE = r"(?<![\w\"])-\.?\d[\d.]*(?:[eE][-+]?\d+)?"

Attributes: TypeAlias = dict[str, str]
Node: TypeAlias = Any  # a lark Tree or Token


def limit_names(source: Source, token: str, gap: str, words: str, name: Callable[[str], str]) -> None:
    """Count the vertices ahead of the parser, which is slow. `words` matches the dialect's keywords."""
    token = f"(?>{token})"
    others = [
        rf"\A(?:{gap}|{token})++",  # the header
        rf"[\s{{}};,]++|{gap}|<-[>@]?|@-[->@]|--@?|->",
        rf"\[(?:[\s=,;]++|{gap}|{token})*+\]",
        rf"[=:](?:{gap})?{token}",  # the value of a setting, or a port
        words,
        rf"{token}(?:{gap})?(?==)",
    ]
    source.limit_vertices(token, "|".join(others), name)


def unquote(token: str) -> str:
    return token[1:-1].replace('\\"', '"').replace("\\\n", "") if token[0] == '"' else str(token)


@dataclass
class Scope:
    """A graph or subgraph: its own defaults for vertices and edges, and the vertices mentioned in it."""

    defaults: dict[str, Attributes] = field(default_factory=lambda: {"node": {}, "edge": {}, "graph": {}})
    members: dict[str, None] = field(default_factory=dict)


class Statements:
    """What a parsed graph says. `vertices` gives the first line and the attributes of each."""

    keywords: tuple[str, ...] = ()

    def __init__(self, source: Source, block: Node) -> None:
        self.source = source
        self.vertices: dict[str, tuple[int, Attributes]] = {}
        self.edges: list[tuple[str, str, str, int, Attributes]] = []
        self._named: dict[str, Scope] = {}
        self._scopes: list[Scope] = []
        self._block(block, Scope())

    def name(self, token: str) -> str:
        return unquote(token)

    def _block(self, block: Node, scope: Scope) -> list[str]:
        self._scopes.append(scope)
        for statement in block.children:
            if statement.data == "chain":
                self._chain(statement.children)
        return list(self._scopes.pop().members)

    def _chain(self, parts: list[Node]) -> None:
        attributes = dict(self._attributes(parts))
        parts = [part for part in parts if getattr(part, "data", None) != "attributes"]
        first: Node = parts[0].children[0] if parts[0].data == "vertices" else None
        if len(parts) == 1 and first and first.children[0].lower() in self.keywords:
            self._scopes[-1].defaults[first.children[0].lower()].update(attributes)
            return
        for middle, mark in zip(parts[2:-1:2], parts[1::2], strict=False):
            if middle.data == "vertices" and len(middle.children) > 1:
                raise self.source.error(mark.line, "a comma does not end an edge in DOT: use a semicolon")
        ends = [self._end(part) for part in parts[::2]]
        if len(parts) == 1 and first:
            for vertex in ends[0]:
                self.vertices[vertex][1].update(attributes)
        attributes = self._defaults("edge") | attributes
        for (tails, heads), mark in zip(pairwise(ends), parts[1::2], strict=True):
            if len(self.edges) + len(tails) * len(heads) > MAX_EDGES:
                raise self.source.too_many_edges(mark.line)
            self.edges += [(a, str(mark), b, mark.line, attributes) for a, b in product(tails, heads)]

    def _attributes(self, parts: list[Node]) -> Iterator[tuple[str, str]]:
        for part in parts:
            for attribute in part.children if getattr(part, "data", None) == "attributes" else ():
                key, *value = map(self.name, attribute.children)
                yield key.lower(), value[0] if value else ""

    def _end(self, end: Node) -> list[str]:
        if end.data == "block":
            return self._block(end, Scope())
        if end.data == "subgraph":
            *name, block = end.children
            return self._block(
                block, self._named.setdefault(self.name(name[0]), Scope()) if name else Scope()
            )
        return [self._mention(vertex.children[0]) for vertex in end.children]

    def _mention(self, token: Node) -> str:
        vertex = self.name(token)
        if vertex not in self.vertices:
            self.vertices[vertex] = (token.line, self._defaults("node"))
        for scope in self._scopes[1:]:
            scope.members[vertex] = None
        return vertex

    def _defaults(self, kind: str) -> Attributes:
        return {key: value for scope in self._scopes for key, value in scope.defaults[kind].items()}
