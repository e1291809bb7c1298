"""GraphML. It is read with expat because networkx gives no lines, and refuses mixed kinds of edge."""

import re
from dataclasses import dataclass, field
from typing import NoReturn
from xml.parsers import expat
from xml.sax.saxutils import quoteattr

from cpdagkit._formats.builder import FORWARD, UNDIRECTED, Builder
from cpdagkit._formats.labels import Labelled, first_of
from cpdagkit._formats.names import NOT_XML, refuse_names
from cpdagkit._formats.pairing import as_arcs
from cpdagkit._formats.source import Source, excerpt
from cpdagkit.spec import PDAG
from cpdagkit.spec.limits import MAX_NESTING, MAX_VERTICES

_MARKS = {"true": FORWARD, "1": FORWARD, "directed": FORWARD}
_MARKS |= {"false": UNDIRECTED, "0": UNDIRECTED, "undirected": UNDIRECTED}
_UNFINISHED = ("no element found", "unclosed token", "partial character", "unclosed CDATA section")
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
    edges: list[tuple[str, str, str, int]] = field(default_factory=list)
    keys: dict[str, str] = field(default_factory=dict)
    path: list[str] = field(default_factory=list)
    default: str | None = None
    # The attribute of the current node that text is being collected for.
    collecting: str | None = None

    def run(self) -> None:
        self.parser = parser = expat.ParserCreate()
        parser.buffer_text, parser.buffer_size = True, 2**24
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text
        parser.EntityDeclHandler = parser.SkippedEntityHandler = self._refuse_entity
        body = self.source.text.lstrip()
        self.skipped = self.source.line_at(len(self.source.text) - len(body)) - 1
        try:
            parser.Parse(_LONG_COMMENT.sub(_in_pieces, body) if "<!--" in body else body, True)
        except expat.ExpatError as error:
            problem = expat.ErrorString(error.code)
            if problem in _UNFINISHED:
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
        self._refuse("XML that declares entities is not read: remove the DOCTYPE and write the text in full")

    def _start(self, written: str, given: dict[str, str]) -> None:
        tag, attributes = written.rpartition(":")[2].lower(), {key.lower(): given[key] for key in given}
        parent = self.path[-1] if self.path else None
        self.path.append(tag)
        if len(self.path) > MAX_NESTING:
            raise self.source.too_deep(self.line)
        if parent is None and tag != "graphml":
            self._refuse(f"this XML is {excerpt(written)}, not GraphML: export the graph in another format")
        if tag == "key":
            self.keys[attributes.get("id", "")] = attributes.get("attr.name", "").lower()
        elif tag == "graph":
            if self.default is not None:
                self._refuse("a second or nested graph starts here: keep one flat graph in each file")
            self.default = attributes.get("edgedefault", "")
        elif parent == "graph":
            self._member(tag, attributes)
        elif self.path[1:3] == ["graph", "node"] and tag in ("data", "nodelabel"):
            key = attributes.get("key", "")
            self.collecting = "label" if tag == "nodelabel" else self.keys.get(key) or key.lower()
        elif self.path[1:3] == ["graph", "edge"] and tag == "arrows":
            self._yed_arrows(attributes)

    def _member(self, tag: str, attributes: dict[str, str]) -> None:
        if missing := [key for key in _REQUIRED.get(tag, ()) if key not in attributes]:
            self._refuse(f"this {tag} has no {missing[0]}: add one")
        if len(self.path) != 3 or tag == "hyperedge":
            self._refuse(f"a PDAG has no place for this {excerpt(tag)}: use only plain nodes and edges")
        if tag == "node":
            self.nodes.append((attributes["id"], {}, self.line))
            if len(self.nodes) > MAX_VERTICES:
                raise self.source.too_many_vertices(self.line)
        elif tag == "edge":
            mark = _MARKS.get(attributes.get("directed", self.default or "").lower())
            if mark is None:
                self._refuse('this edge has no direction: give the graph edgedefault="directed"')
            self.edges.append((attributes["source"], mark, attributes["target"], self.line))

    def _yed_arrows(self, attributes: dict[str, str]) -> None:
        """yEd calls every graph directed, and keeps the marks that it draws here."""
        tail, head = (attributes.get(end, "none") for end in ("source", "target"))
        ends = [
            "-" if shape == "none" else "o" if "circle" in shape else arrow
            for shape, arrow in ((tail, "<"), (head, ">"))
        ]
        a, _, b, line = self.edges[-1]
        self.edges[-1] = (a, "-".join(ends), b, line)

    def _text(self, text: str) -> None:
        if self.collecting in ("name", "label"):
            data = self.nodes[-1][1]
            data[self.collecting] = data.get(self.collecting, "") + text

    def _end(self, _: str) -> None:
        self.path.pop()
        self.collecting = None


_REQUIRED = {"node": ("id",), "edge": ("source", "target")}


def read(source: Source) -> PDAG:
    source.limit_edges(r"<edge\s", signs="<", skip=r"<!--[\s\S]*?(?:-->|\Z)")
    reader, builder = _Reader(source), Builder(source, paired=True)
    reader.run()
    nodes = ((key, (first_of(data, "name", "label") or "").strip(), line) for key, data, line in reader.nodes)
    labelled = Labelled(builder, nodes, trust_labels=True)
    for edge in reader.edges:
        labelled.join(*edge)
    return builder.graph()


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
