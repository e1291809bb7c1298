"""GML. It is scanned here because networkx gives no lines, and refuses the files of igraph and DoWhy."""

import logging
import re
from collections.abc import Iterator
from typing import Any, TypeAlias

from cpdagkit._formats.builder import Builder
from cpdagkit._formats.labels import Labelled, first_of
from cpdagkit._formats.marks import FORWARD, NO_ARROWS, UNDIRECTED, bears_on_mark, yed_arrows
from cpdagkit._formats.names import refuse_names
from cpdagkit._formats.pairing import as_arcs
from cpdagkit._formats.scanning import FREE_ITEMS, Items, Scanned, without_collection
from cpdagkit._formats.source import Source, excerpt, unescape
from cpdagkit.spec import PDAG, GraphError
from cpdagkit.spec.limits import MAX_NESTING, MAX_VERTICES
from cpdagkit.spec.names import show

Fields: TypeAlias = dict[str, Any]

# The usual start of an edge is one match, which halves the time.
_ITEM = re.compile(
    r"""(?:\s++|\#[^\n]*+)*+(?:
    (?P<edge>edge)\s*+\[\s*+source\s++(?P<source>\d++)\s++target\s++(?P<target>\d++)(?:\s*+(?P<whole>\])|(?=\s))
    |(?P<key>[A-Za-z_][\w.]*+)\s*+(?:(?P<open>\[)|"(?P<string>[^"]*+)"|(?P<word>[^\s\[\]"\#]++))
    |(?P<close>\])|(?P<other>\S)|\Z)""",
    re.VERBOSE,
)
_ONCE = ("id", "source", "target", "directed")
_KEPT = (*_ONCE, "label", "name", "creator")
_PLAIN = {"1": FORWARD, "true": FORWARD, "0": UNDIRECTED, "false": UNDIRECTED}
_NO_FIELDS: Fields = {}


@without_collection()
def read(source: Source) -> PDAG:
    source = Scanned(**vars(source))
    source.limit_edges(r"edge\s*+\[", signs="[", skip=r'"[^"]*+"|#[^\n]*+')
    top: Fields = {}
    nodes, edges, settings = [], [], None
    for kind, fields, at in _records(source, top):
        if kind == "edge":
            a, b = _field(fields, "source", source, at), _field(fields, "target", source, at)
            edges.append((a, b, fields or _NO_FIELDS, at))
        elif kind == "node":
            nodes.append((_field(fields, "id", source, at), fields, at))
            if len(nodes) > MAX_VERTICES:
                raise source.too_many_vertices(at)
        elif settings is None:
            settings = fields
        else:
            raise source.error(at, "a second graph starts here: keep one in each file")
    if settings is None:
        raise source.error(None, "there is no 'graph [', which GML needs: add it, or name another format")
    creator, builder = top.get("creator", ""), Builder(source, paired=True)
    # igraph keeps a vertex's name in `name`, and networkx in `label`.
    keys = ("name", "label") if creator.startswith("igraph") else ("label", "name")
    named = ((key, first_of(fields, *keys), at) for key, fields, at in nodes)
    labelled = Labelled(builder, named, trust_labels=True)
    plain = _plain(settings, edges, source)
    graphics = (fields["graphics"] for _, _, fields, _ in edges if "graphics" in fields)
    by_yed = creator == "yFiles" or any(map(yed_arrows, graphics))
    for a, b, fields, at in edges:
        is_drawn = by_yed and "graphics" in fields
        if is_drawn:
            fields["graphics"] |= yed_arrows(fields["graphics"]) or NO_ARROWS
        labelled.join(a, plain, b, fields, at, plain == FORWARD or is_drawn or "directed" in fields)
    return builder.graph()


def _plain(settings: Fields, edges: list[tuple[str, str, Fields, int]], source: Source) -> str:
    """The mark of an edge that says nothing of its own."""
    flag = settings.get("directed", "0").lower()
    if flag not in _PLAIN:
        raise source.error(None, f"directed is {excerpt(flag)}: it must be 0 or 1")
    if _PLAIN[flag] == UNDIRECTED:
        flags = ((fields.get("directed", "").lower(), at) for _, _, fields, at in edges if fields)
        if at := next((at for flag, at in flags if _PLAIN.get(flag) == FORWARD), None):
            other = "an undirected graph may list its ends either way round"
            source.guess(at, "this edge is read as an arrow", other, "give the graph 'directed 1'")
        elif edges and "directed" not in settings and "directed" not in edges[0][2]:
            taken = "there is no 'directed 1', so by the rules of GML every edge is undirected"
            source.guess(None, taken, "arrows may be meant", "give the graph 'directed 0' or 'directed 1'")
    return _PLAIN[flag]


def _records(source: Scanned, top: Fields) -> Iterator[tuple[str, Fields, int]]:
    """Each node, edge and graph as it closes, with the fields that matter and its place."""
    stack: list[tuple[str, Fields, int]] = [("", top, 1)]
    items = Items(source)
    items.spend_on_comments("#")
    for item in _ITEM.finditer(source.text):
        kind = item.lastgroup
        if kind in ("target", "whole"):
            record = ("edge", {"source": item["source"], "target": item["target"]}, item.start("edge") + 1)
            if len(stack) != 2:
                raise _misplaced(record, source)
            items.earn(FREE_ITEMS)
            if kind == "whole":
                yield record
            else:
                stack.append(record)
        elif kind in ("string", "word"):
            key, value, at = item["key"].lower(), item[kind], item.start("key") + 1
            items.spend(1 + value.count("&"), at)
            _keep(stack[-1][1], key, unescape(value) if "&" in value else value, source, at)
        elif kind == "open":
            stack.append((item["key"].lower(), {}, item.start("key") + 1))
            items.spend(1, item.end())
            if stack[-1][0] in ("node", "edge"):
                items.earn(FREE_ITEMS + 3)  # with its ends, or its id and its label
            if len(stack) > MAX_NESTING + 1:
                raise source.too_deep(item.end())
        elif kind == "close" and len(stack) > 1:
            key, fields, at = record = stack.pop()
            if (key, len(stack)) in (("graph", 1), ("node", 2), ("edge", 2)):
                yield record
            elif key in ("node", "edge"):
                raise _misplaced(record, source)
            elif (fields or key == "graphics") and len(stack) > 2 and key not in _KEPT:
                outer = stack[-1][1]
                outer[f"{key} {at}" if key in outer else key] = fields
        elif kind is not None:
            is_open = source.text.find("]", item.start()) < 0 and len(stack) > 1
            remedy = "write a key and then its value"
            raise source.stopped_at(item.start(kind), "GML", remedy, is_open=is_open)
    if len(stack) > 1:
        raise source.cut_short("a bracket is not closed")


def _keep(fields: Fields, key: str, value: str, source: Source, at: int) -> None:
    if key in _ONCE and key in fields:
        raise source.error(at, f"{key} is given twice: check the brackets before it")
    if key in _KEPT:
        fields[key] = value
    elif key != "graphics" and bears_on_mark(key, value):
        # A key that is repeated is a list.
        before = fields.setdefault(key, value)
        if isinstance(before, list):
            before.append(value)
        elif before != value:
            fields[key] = [before, value]


def _misplaced(record: tuple[str, Fields, int], source: Source) -> GraphError:
    return source.error(record[2], f"this {record[0]} is not directly in the graph: check the brackets")


def _field(fields: Fields, key: str, source: Source, at: int) -> str:
    if key not in fields:
        raise source.error(at, f"this {'node' if key == 'id' else 'edge'} has no {key}: add one")
    return str(fields.pop(key))


def write(graph: PDAG) -> str:
    refuse_names(graph, r"\A\Z", "gml", "it is empty")
    if coded := next((name for name in graph.vertices if re.search("[^ -~]", str(name))), None):
        problem = f"GML is ASCII, so {show(coded)} is written in codes"
        logging.getLogger("cpdagkit").warning("%s, which igraph does not undo: write graphml for it", problem)
    lines = [
        f'node [ id {index} label "{_escaped(str(name))}" ]' for index, name in enumerate(graph.vertices)
    ]
    lines += [f"edge [ source {graph.position(a)} target {graph.position(b)} ]" for a, b in as_arcs(graph)]
    return "graph [\n  directed 1\n" + "".join(f"  {line}\n" for line in lines) + "]\n"


def _escaped(name: str) -> str:
    plain = name.replace("&", "&amp;").replace('"', "&quot;")
    return re.sub("[^ -~]", lambda found: f"&#{ord(found[0])};", plain)
