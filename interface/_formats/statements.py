"""The statements that DOT and DAGitty share: vertices, chains of edges, groups and attributes."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from itertools import pairwise, product
from typing import TypeAlias

from cpdagkit._formats.marks import bears_on_mark
from cpdagkit._formats.scanning import FREE_ITEMS, Items, Scanned
from cpdagkit._formats.source import end_of
from cpdagkit.spec import GraphError
from cpdagkit.spec.limits import MAX_EDGES, MAX_NESTING, MAX_VERTICES

# Letters of any script, but not the arrows, dashes and curly quotes that word processors put in.
LETTER = r"[^\s\x01-\x1f!-,\-\/:-@\[-\^`{-~\x7f-\x9f\u2010-\u206f\u2190-\u21ff\u2212\u27f0-\u27ff]"
NEGATIVE = r"(?<![\w\"])-\.?\d[\d.]*+(?:[eE][-+]?\d++)?"

Attributes: TypeAlias = dict[str, str]
Edge: TypeAlias = tuple[str, str, str, Attributes, int]

# Besides marks, only these matter for a vertex and for an edge. No dictionary of them is ever changed.
_KEPT = {False: ("label", "name"), True: ("key", "style")}
_PLAIN = r'(\w++|"[^"\\]*+")'
# The usual statement, which is read three times as fast in one match. What follows shows that it ends.
_SIMPLE = re.compile(rf'[\s;]*+{_PLAIN}\s*+(->|--)\s*+{_PLAIN}\s*+(?:(\[[^\]]*+\])\s*+)?+(?=[\w";}}])')
_SAME_DIGITS = bytes.maketrans(b"123456789", b"0" * 9)
_NONE: Attributes = {}
_REMEDY = "correct it, put an unusual name in double quotes, and keep one graph in each file"


class Dialect:
    """The patterns of a language. `unquote` turns a name as it is written into the name."""

    def __init__(
        self, language: str, *, kinds: str, name: str, mark: str, gap: str, unquote: Callable[[str], str]
    ) -> None:
        self.language, self.unquote, self.is_dot = language, unquote, language == "DOT"
        name, gap = f"(?>{name})", f"(?:{gap})*+"
        self.header = re.compile(rf"{gap}(?i:(strict\b{gap})?({kinds}))(?!{LETTER}){gap}{name}?{gap}\{{")
        self.end = re.compile(rf"{gap}(?:;[;\s]*+{gap})*+")
        self.attribute = re.compile(
            rf"{gap}(?:[,;][,;\s]*+{gap})*+(?:({name})(?:{gap}={gap}({name}))?|(\]))?"
        )
        keyword = f"(?i:subgraph)(?!{LETTER})" if self.is_dot else "(?!)"
        ports = f"(?:{gap}:{gap}{name}){{0,2}}+" if self.is_dot else ""
        self.token = re.compile(
            rf"{gap}(?P<stop>(?:;[;\s]*+{gap})*+)(?:(?P<mark>{mark}){gap})?"
            rf"(?:(?!{keyword})(?P<name>{name})(?:{gap}={gap}(?P<setting>{name})|{ports})"
            r"|(?P<list>\[)|(?P<close>\})|(?P<comma>,)"
            rf"|(?:{keyword}{gap}(?P<title>{name})?{gap})?(?P<open>\{{)|(?P<other>))"
        )


@dataclass
class _Scope:
    """A graph or subgraph: its own defaults, the vertices mentioned in it, and its named subgraphs."""

    defaults: dict[str, Attributes] = field(default_factory=lambda: {"node": _NONE, "edge": _NONE})
    members: dict[str, None] = field(default_factory=dict)
    children: dict[str, "_Scope"] = field(default_factory=dict)


class Statements:
    """What a graph says. `vertices` gives the first place of each and its attributes."""

    def __init__(self, source: Scanned, dialect: Dialect) -> None:
        self.source, self.items, self._dialect = source, Items(source), dialect
        self.vertices: dict[str, tuple[int, Attributes]] = {}
        self.edges: list[Edge] = []
        # For each name as it is written, the name, so that all its mentions share one string.
        self._names: dict[str, str] = {}
        # The lists of attributes met so far, with their digits made alike, since few numbers matter.
        self._lists: dict[tuple[bytes, bool], Attributes] = {}
        self._identified: dict[tuple[str, str, str, str | None], int] = {}
        self._listed = 0
        self.items.spend_on_comments("#", "//", "/*")
        header = dialect.header.match(source.text)
        if header is None:
            raise self._stopped(self._skip(0))
        self.kind, self.kind_at = header[2].lower(), header.start(2) + 1
        self._is_strict = dialect.is_dot and header[1] is not None
        root = _Scope()
        end = self._skip(self._block(header.end(), root, dict(root.defaults), {}, 1))
        if end < len(source.text):
            raise source.stopped_at(end, dialect.language, _REMEDY, is_open=False)

    def _skip(self, offset: int) -> int:
        return end_of(self._dialect.end, self.source.text, offset)

    def _stopped(self, offset: int) -> GraphError:
        is_open = self.source.text.find("}", offset) < 0
        return self.source.stopped_at(offset, self._dialect.language, _REMEDY, is_open=is_open)

    def _block(
        self, offset: int, scope: _Scope, defaults: dict[str, Attributes], met: dict[str, None], depth: int
    ) -> int:
        """Read up to the closing brace, and add the vertices on the way to `met`."""
        if depth > MAX_NESTING:
            raise self.source.too_deep(offset)
        text, match, items = self.source.text, self._dialect.token.match, self.items
        # The statement so far: its ends, the marks between them, and its attributes if they have begun.
        ends: list[Collection[str]] = []
        marks: list[tuple[str, int]] = []
        attributes: Attributes | None = None
        while True:
            if simple := _SIMPLE.match(text, offset):
                if ends:
                    self._finish(ends, marks, attributes or _NONE, defaults["edge"])
                ends, marks, attributes = [], [], None
                offset = self._simple_edges(simple, defaults["edge"], met)
            token = match(text, offset)
            assert token  # its last alternative is empty
            kind, (stop, mark, written), offset = token.lastgroup, token.group(1, 2, 3), token.end()
            items.left -= 1
            if items.left < 0:
                raise items.too_many(offset)
            if mark:
                if stop or not ends or attributes is not None or kind not in ("name", "open"):
                    raise self._stopped(token.start("mark"))
                if marks and type(ends[-1]) is list:
                    raise self.source.error(offset, "a comma does not end an edge in DOT: use a semicolon")
                marks.append((mark, token.start("mark") + 1))
            elif kind == "list" and ends and not stop:
                more, offset = self._list(offset, bool(marks))
                attributes = more if attributes is None else self._merged(attributes, more, offset)
                continue
            elif kind == "comma" and ends and not stop and attributes is None:
                offset = self._extend(ends, offset, defaults, met)
                continue
            elif kind not in ("name", "setting", "open", "close"):
                raise self._stopped(token.start(kind or 0))
            elif ends:
                self._finish(ends, marks, attributes or _NONE, defaults["edge"])
                ends, marks, attributes = [], [], None
            if kind == "name":
                if not mark and len(written) < 8 and (after := self._defaults(token, scope, defaults)):
                    offset = after
                    continue
                name = self._names.get(written) or self._introduce(written, token.start(3), defaults)
                met[name] = None
                ends.append((name,))
            elif kind == "open":
                inner, offset = self._subgraph(token, scope, defaults, met, depth)
                ends.append(inner.members)
            elif kind == "close":
                return offset

    def _simple_edges(self, found: re.Match[str], defaults: Attributes, met: dict[str, None]) -> int:
        """Read simple statements between known vertices, and give the start of the first other one."""
        text, names, offset = self.source.text, self._names, found.start()
        for simple in iter(_SIMPLE.scanner(text, offset).match, None):  # type: ignore[attr-defined]
            tail, mark, head, listed = simple.groups()
            if tail not in names or head not in names:
                break
            own, end = self._list(simple.start(4) + 1, True) if listed else (_NONE, -1)
            if end != simple.end(4):
                break
            a, b, at, offset = names[tail], names[head], simple.start(2) + 1, simple.end()
            met[a] = met[b] = None
            self._add(a, mark, b, own, self._merged(defaults, own, at) if defaults else own, at)
        return offset

    def _introduce(self, written: str, offset: int, defaults: dict[str, Attributes]) -> str:
        name = self._names[written] = self._unquoted(written, offset)
        if name not in self.vertices:
            self.vertices[name] = (offset + 1, defaults["node"])
            self.items.earn(FREE_ITEMS + 2)
            if len(self.vertices) > MAX_VERTICES:
                raise self.source.too_many_vertices(offset + 1)
        return name

    def _unquoted(self, written: str, offset: int) -> str:
        if written[0] not in "\"'<":
            return written
        if len(written) > 100:
            self.items.spend(sum(map(written.count, '\\"<&')), offset + 1)
        return self._dialect.unquote(written)

    def _extend(
        self, ends: list[Collection[str]], offset: int, defaults: dict[str, Attributes], met: dict[str, None]
    ) -> int:
        """Add the vertex after a comma to the last end."""
        token, last = self._dialect.token.match(self.source.text, offset), ends[-1]
        if not token or token.lastgroup != "name" or token["stop"] or token["mark"] or type(last) is dict:
            raise self._stopped(offset - 1)
        name = self._names.get(token["name"]) or self._introduce(token["name"], token.start(3), defaults)
        met[name] = None
        ends[-1] = group = last if type(last) is list else list(last)
        group.append(name)
        self.items.spend(1, offset)
        return token.end()

    def _subgraph(
        self,
        token: re.Match[str],
        scope: _Scope,
        defaults: dict[str, Attributes],
        met: dict[str, None],
        depth: int,
    ) -> tuple[_Scope, int]:
        inner, offset, fresh = _Scope(), token.end(), dict[str, None]()
        if token["title"]:
            inner = scope.children.setdefault(self._unquoted(token["title"], offset), inner)
        inherited = {kind: self._merged(defaults[kind], own, offset) for kind, own in inner.defaults.items()}
        offset = self._block(offset, inner, inherited, fresh, depth + 1)
        inner.members.update(fresh)
        met.update(fresh)
        self.items.spend(2 + len(fresh) // 32, offset)
        return inner, offset

    def _defaults(self, token: re.Match[str], scope: _Scope, defaults: dict[str, Attributes]) -> int | None:
        """If a statement such as `edge [...]` starts here, read it and give its end."""
        word, offset = token["name"], token.end()
        word = word.lower() if self._dialect.is_dot else word
        if word not in (("node", "edge", "graph") if self._dialect.is_dot else ("graph", '"graph"')):
            return None
        while (after := self._dialect.token.match(self.source.text, offset)) and not after["mark"]:
            if after.lastgroup != "list" or after["stop"]:
                if offset == token.end() and self._dialect.is_dot:
                    raise self._stopped(token.start("name"))
                break
            attributes, offset = self._list(after.end(), word == "edge")
            self.items.spend(2, offset)
            if word in defaults:
                scope.defaults[word] = self._merged(scope.defaults[word], attributes, offset)
                defaults[word] = self._merged(defaults[word], attributes, offset)
        return offset if offset > token.end() else None

    def _list(self, start: int, of_edge: bool) -> tuple[Attributes, int]:
        """The attributes that matter in the list that opens here, and its end."""
        text = self.source.text
        end = text.find("]", start, start + 300) + 1
        shape = (text[start:end].encode(errors="replace").translate(_SAME_DIGITS), of_edge)
        if (known := self._lists.get(shape)) is not None:
            return known, end
        attributes, offset, keys = {}, start, []
        for found in self._dialect.attribute.finditer(text, start):
            key, value, closed = found.groups()
            offset = found.end()
            if closed:
                break
            if key is None:
                raise self._stopped(offset)
            self.items.spend(1, offset)
            key, value = self._unquoted(key, offset).lower(), self._unquoted(value, offset) if value else ""
            keys.append(key)
            if key in _KEPT[of_edge] or (of_edge and bears_on_mark(key, value)):
                attributes[key] = value
        if offset == end and len(self._lists) < 10_000 and not re.search(r"\d", f"{keys}{attributes}"):
            self._lists[shape] = attributes
        return attributes or _NONE, offset

    def _merged(self, first: Attributes, second: Attributes, at: int) -> Attributes:
        if not first or not second:
            return first or second
        self.items.spend((len(first) + len(second)) // 8, at)
        return first | second

    def _finish(
        self, ends: list[Collection[str]], marks: list[tuple[str, int]], own: Attributes, defaults: Attributes
    ) -> None:
        if not marks:
            for name in ends[0] if own and type(ends[0]) is not dict else ():
                at, before = self.vertices[name]
                self.vertices[name] = (at, self._merged(before, own, at))
            return
        attributes = self._merged(defaults, own, marks[0][1]) if defaults else own
        for (tails, heads), (mark, at) in zip(pairwise(ends), marks, strict=True):
            if self._listed + len(tails) * len(heads) > MAX_EDGES:
                raise self.source.too_many_edges(at)
            for a, b in product(tails, heads) if tails and heads else ():
                self._add(a, mark, b, own, attributes, at)

    def _add(self, a: str, mark: str, b: str, own: Attributes, attributes: Attributes, at: int) -> None:
        self._listed += 1
        if self._listed > MAX_EDGES:
            raise self.source.too_many_edges(at)
        # Its two names and its list are no items, but its marks are read anew for each edge.
        self.items.earn(FREE_ITEMS + 3 - len(attributes))
        if self.items.left < 0:
            raise self.items.too_many(at)
        may_repeat = self._is_strict or ("key" in own and self._dialect.is_dot)
        if not (may_repeat and self._repeats(a, mark, b, own, at)):
            self.edges.append((a, mark, b, attributes, at))

    def _repeats(self, a: str, mark: str, b: str, own: Attributes, at: int) -> bool:
        """In a strict graph, or with the same key, a second statement changes the attributes of the first."""
        ends = (b, a) if mark == "--" and b < a else (a, b)
        identity = (*ends, mark, None if self._is_strict else own["key"])
        index = self._identified.setdefault(identity, len(self.edges))
        if index == len(self.edges):
            return False
        a, _, b, before, _ = self.edges[index]
        if own.get("key", before.get("key")) != before.get("key"):
            return False
        self.edges[index] = (a, mark, b, self._merged(before, own, at), at)
        return True
