"""GraphML. It is read with expat because networkx gives no lines, and refuses mixed kinds of edge."""

import re
from dataclasses import dataclass, field
from typing import NoReturn
from xml.parsers import expat
from xml.sax.saxutils import quoteattr

from cpdagkit._formats.builder import Builder
from cpdagkit._formats.labels import Labelled, first_of
from cpdagkit._formats.marks import FORWARD, UNDIRECTED, bears_on_mark, role_of, yed_arrows
from cpdagkit._formats.names import NOT_XML, refuse_names
from cpdagkit._formats.pairing import as_arcs
from cpdagkit._formats.scanning import FREE_ITEMS, Items, without_collection
from cpdagkit._formats.source import Source, excerpt
from cpdagkit.spec import PDAG, LimitError
from cpdagkit.spec.limits import MAX_EDGES, MAX_NESTING, MAX_VERTICES

_MARKS = {"true": FORWARD, "1": FORWARD, "directed": FORWARD}
_MARKS |= {"false": UNDIRECTED, "0": UNDIRECTED, "undirected": UNDIRECTED}
_UNFINISHED = ("no element found", "unclosed token", "partial character", "unclosed CDATA section")
_REQUIRED = {"node": ("id",), "edge": ("source", "target")}
_ENDS, _KEY, _IN_GRAPH = {"source", "target"}, {"key"}, ["graphml", "graph"]
_CLASSES = ("graph_class", "class")
_LONGEST_TAG = 4 * 2**20
_TAG = re.compile(r"""<[^!?](?:[^<>"']++|"[^"<]*+"?|'[^'<]*+'?)*+""")
_PIECE = 2**16
_LONG_COMMENT = re.compile(
    rf"<(?:!\[CDATA\[.*?(?:\]\]>|\Z)|\?.*?(?:\?>|\Z)|!--(?:-?[^-]){{{_PIECE}}}+(?:-?[^-]++)*+-->())",
    re.DOTALL,
)


def _in_pieces(found: re.Match[str]) -> str:
    """A long comment as short ones with as many lines, since expat before 2.6 takes quadratic time on it."""
    if found.lastindex is None:
        return found[0]
    whole, rest = divmod(found.string.count("\n", *found.span()), _PIECE)
    return "".join("<!--" + "\n" * lines + "-->" for lines in [*[_PIECE] * whole, rest])


@dataclass
class _Reader:
    source: Source
    nodes: list[tuple[str, dict[str, str], int]] = field(default_factory=list)
    edges: list[tuple[str, str, str, dict[str, str], int]] = field(default_factory=list)
    classes: list[str] = field(default_factory=list)
    # The names of the keys by their ids, and those default values for edges that hold a mark.
    keys: dict[str, str] = field(default_factory=dict)
    defaults: dict[str, str] = field(default_factory=dict)
    edge_key: str | None = None
    path: list[str] = field(default_factory=list)
    default: str | None = None
    # The name that text is being collected for, and the data of the node or edge that is open.
    collecting: str | None = None
    pieces: list[str] = field(default_factory=list)
    data: dict[str, str] = field(default_factory=dict)

    def run(self) -> None:
        self.items = Items(self.source)
        # Comments and the like never reach a handler. Anything else has at most two tags.
        text = self.source.text
        members = text.count("<node") + text.count("<edge") + text.count(":edge ")
        if text.count("<") > 2 * (4 * self.items.left + (FREE_ITEMS + 1) * members):
            raise self.items.too_many(None)
        self.parser = parser = expat.ParserCreate()
        parser.buffer_text, parser.buffer_size = True, 2**24
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.EntityDeclHandler = parser.SkippedEntityHandler = self._refuse_entity
        parser.AttlistDeclHandler = self._refuse_entity
        body = self.source.text.lstrip()
        self.skipped = self.source.line_at(len(self.source.text) - len(body)) - 1
        try:
            parser.Parse(_LONG_COMMENT.sub(_in_pieces, body) if "<!--" in body else body, True)
        except expat.ExpatError as error:
            problem = expat.ErrorString(error.code)
            if problem in _UNFINISHED and not body.rstrip().endswith("graphml>"):
                raise self.source.cut_short("an XML element is not closed") from None
            raise self.source.error(error.lineno + self.skipped, f"{problem}: correct the XML") from None
        except UnicodeError:
            raise self.source.error(None, "the XML is not valid Unicode: save it as UTF-8") from None

    @property
    def line(self) -> int:
        return self.parser.CurrentLineNumber + self.skipped

    def _refuse(self, message: str) -> NoReturn:
        raise self.source.error(self.line, message)

    def _refuse_entity(self, *_: object) -> NoReturn:
        problem = "XML that declares entities or attributes is not read"
        self._refuse(f"{problem}: remove the DOCTYPE and write the text in full")

    def _start(self, written: str, given: dict[str, str]) -> None:
        path = self.path
        # The two usual tags take a short way, which halves the time.
        if written == "edge" and given.keys() == _ENDS and path == _IN_GRAPH:
            path.append(written)
            self.items.earn(FREE_ITEMS)
            self.data = {}
            return self._edge([given["source"], given["target"]], {})
        if written == "data" and given.keys() == _KEY and len(path) == 3:
            path.append(written)
            self.items.spend(1, None)
            return self._collect(self.keys.get(given["key"]) or given["key"])
        tag = written.rpartition(":")[2].lower()
        attributes = {key.lower(): given[key] for key in given}
        parent = path[-1] if path else None
        path.append(tag)
        if parent == "graph" and tag != "data":
            return self._member(tag, attributes)
        self.items.spend(1 + len(given) // 2, self.line)
        if len(path) > MAX_NESTING:
            raise self.source.too_deep(self.line)
        if parent is None and tag != "graphml":
            self._refuse(f"this XML is {excerpt(written)}, not GraphML: export the graph in another format")
        if tag == "data":
            key = attributes.get("key", "")
            self._collect(self.keys.get(key) or key)
        elif tag in ("nodelabel", "edgelabel"):
            self._collect("label")
        elif tag == "key":
            self._key(attributes)
        elif tag == "default" and parent == "key" and self.edge_key:
            self._collect(self.edge_key)
        elif tag == "graph":
            if self.default is not None:
                self._refuse("a second or nested graph starts here: keep one flat graph in each file")
            self.default = attributes.get("edgedefault", "")
        elif tag == "arrows" and path[1:3] == ["graph", "edge"]:
            # yEd calls every graph directed, and keeps the marks that it draws here.
            ends = {f"{end}arrow": attributes.get(end, "none") for end in ("source", "target")}
            self.data |= yed_arrows(ends) or {}
        return None

    def _key(self, attributes: dict[str, str]) -> None:
        key = attributes.get("id", "")
        name = self.keys[key] = attributes.get("attr.name") or key
        self.edge_key = name if attributes.get("for", "all") in ("edge", "all") else None
        if self.edge_key and self.edges and role_of(name):
            self._refuse(f"the key {excerpt(name)} comes after the edges: move it before the graph")

    def _member(self, tag: str, attributes: dict[str, str]) -> None:
        try:
            ends = [attributes.pop(key) for key in _REQUIRED.get(tag, ())]
        except KeyError as error:
            self._refuse(f"this {tag} has no {error.args[0]}: add one")
        if len(self.path) != 3 or tag == "hyperedge":
            self._refuse(f"a PDAG has no place for this {excerpt(tag)}: use only plain nodes and edges")
        self.data = {}
        if tag == "edge":
            self._edge(ends, attributes)
        elif tag == "node":
            self.nodes.append((ends[0], self.data, self.line))
            if len(self.nodes) > MAX_VERTICES:
                raise self.source.too_many_vertices(self.line)
        self.items.earn((FREE_ITEMS if ends else -1) - len(attributes) // 2)
        if self.items.left < 0:
            raise self.items.too_many(self.line)

    def _edge(self, ends: list[str], attributes: dict[str, str]) -> None:
        mark = _MARKS.get(attributes.get("directed", self.default or "").lower())
        if mark is None:
            self._refuse('this edge has no direction: give the graph edgedefault="directed"')
        for key, value in attributes.items():
            if key not in ("id", "directed") and bears_on_mark(key, value):
                self.data[key] = value
        self.edges.append((ends[0], mark, ends[1], self.data, self.line))
        if len(self.edges) > MAX_EDGES:
            raise self.source.too_many_edges(self.line)

    def _collect(self, name: str) -> None:
        self.collecting, self.pieces = name, []
        self.parser.CharacterDataHandler = self.pieces.append

    def _end(self, _: str) -> None:
        tag = self.path.pop()
        if self.collecting is None:
            return
        self.parser.CharacterDataHandler = None
        name, text, self.collecting = self.collecting, "".join(self.pieces), None
        owner = self.path[2] if len(self.path) > 2 else None
        if owner == "node" and name.lower() in ("name", "label"):
            self.data[name.lower()] = self.data.get(name.lower(), "") + text
        elif owner == "edge" and bears_on_mark(name, text := text.strip()):
            if self.data.setdefault(name, text) != text:
                self._refuse(f"this edge has two values of {excerpt(name)}: keep one")
        elif tag == "default" and bears_on_mark(name, text := text.strip()):
            self.defaults[name] = text
        elif owner is None and name.lower() in _CLASSES:
            self.classes.append(text)


@without_collection()
def read(source: Source) -> PDAG:
    source.limit_edges(r"<edge\s", signs="<", skip=r"<!--[\s\S]*?(?:-->|\Z)")
    _limit_tags(source)
    reader, builder = _Reader(source), Builder(source, paired=True)
    reader.run()
    nodes = ((key, (first_of(data, "name", "label") or "").strip(), line) for key, data, line in reader.nodes)
    labelled = Labelled(builder, nodes, trust_labels=True)
    reader.items.spend(len(reader.edges) * len(reader.defaults), None)
    for a, mark, b, data, line in reader.edges:
        marks = reader.defaults | data if reader.defaults else data
        labelled.join(a, mark, b, marks, line, mark == FORWARD or "sourcearrow" in data)
    for name in reader.classes:
        builder.refuse_class(name, None)
    return builder.graph()


def _limit_tags(source: Source) -> None:
    """Expat holds all the attributes of a tag at once, and before 2.6 takes quadratic time on a long one."""
    for start in range(0, len(source.text), _LONGEST_TAG):
        opening = source.text.rfind("<", start, start + _LONGEST_TAG)
        if opening >= 0 and (tag := _TAG.match(source.text, opening)) and tag.end() - opening > _LONGEST_TAG:
            message = f"an XML tag is too long: the limit is {_LONGEST_TAG >> 20} MB"
            raise source.error(source.line_at(opening), message, kind=LimitError)


def write(graph: PDAG) -> str:
    refuse_names(graph, f"[{NOT_XML}]", "graphml", "XML forbids control characters")
    ids = {vertex: quoteattr(str(vertex)) for vertex in graph.vertices}
    lines = [f"<node id={name}/>" for name in ids.values()]
    lines += [f"<edge source={ids[a]} target={ids[b]}/>" for a, b in as_arcs(graph)]
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
        '  <graph edgedefault="directed">\n'
        + "".join(f"    {line}\n" for line in lines)
        + "  </graph>\n</graphml>\n"
    )
