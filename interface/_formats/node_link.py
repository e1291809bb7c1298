"""JSON with a list of nodes and a list of links: that of networkx, and those of Tetrad and caugi."""

import re
from typing import Any

from cpdagkit._formats.builder import Builder
from cpdagkit._formats.json_text import Document, lay_out
from cpdagkit._formats.marks import FORWARD, UNDIRECTED, MarkError, read_marks
from cpdagkit._formats.pairing import as_arcs
from cpdagkit._formats.scanning import without_collection
from cpdagkit._formats.source import Source, excerpt
from cpdagkit.spec import PDAG, Vertex

_LISTS = ("links", "edges", "edgesSet")
_ENDS = (("source", "target"), ("from", "to"), ("node1", "node2"))
# A list under such a key may hold further edges. Tetrad's highlighted edges are among its others.
_MORE_EDGES = re.compile("(?!highlighted).*(?:edges|links|arcs|arrows|directed)", re.IGNORECASE)
# Tetrad before 7.6 gives the position of an endpoint in this list.
_ENDPOINTS = dict(enumerate(["tail", "arrow", "circle"]))


@without_collection()
def read(source: Source) -> PDAG:
    document = Document(**vars(source))
    document.limit_lists("nodes", "|".join(_LISTS))
    keys = ("id", "name", *(first for first, _ in _ENDS))
    value = document.load(members=sum(source.text.count(f'"{key}"') for key in keys))
    if "nodes" not in value and isinstance(value.get("graph"), dict):
        value = document.enter(value, "graph")
    key, directed = _list_of_links(value, document), value.get("directed")
    builder = Builder(document, paired=True)
    for at, node in document.items(value, "nodes"):
        builder.declare(_name(node, document, at), at)
    for at, link in document.items(value, key):
        a, b = _take_ends(link, document, at)
        builder.require_declared(at, a, b)
        if type(directed) is not bool and not _states_mark(link):
            raise document.error(
                at, 'the JSON does not say if its edges are directed: add "directed": true or false'
            )
        plain = UNDIRECTED if directed is False else FORWARD
        builder.join_with(a, plain, b, link, at, ordered=directed is not False)
    builder.refuse_class("PAG" if value.get("pag") is True else value.get("class"), None)
    return builder.graph()


def _list_of_links(value: dict[str, Any], document: Document) -> str:
    lists = [key for key in _LISTS if key in value]
    if "nodes" not in value or len(lists) != 1:
        problem = 'JSON with "nodes" needs them at its top, with either "links" or "edges" beside them'
        raise document.error(1, f"{problem}: export it as networkx's node_link_data does")
    for key, part in value.items():
        if key != lists[0] and isinstance(part, list) and part and _MORE_EDGES.match(key):
            problem = f'{excerpt(key)} may hold more edges: move them to "{lists[0]}", each with its "type"'
            raise document.error(document.place_of(value, key), problem)
    return lists[0]


def _name(node: Any, document: Document, at: int) -> Vertex:
    if type(node) is str or type(node) is int:
        return node
    if isinstance(node, dict):
        if "id" not in node and "name" not in node:
            raise document.error(at, 'expected an object with the key "id": add it')
        node = node["id" if "id" in node else "name"]
    return document.vertex(node, at)


def _take_ends(link: Any, document: Document, at: int) -> tuple[Vertex, Vertex]:
    """Remove the ends from a link, which leaves its attributes."""
    for first, second in _ENDS if isinstance(link, dict) else ():
        if first in link and second in link:
            if first == "node1":
                _name_endpoints(link)
            return _name(link.pop(first), document, at), _name(link.pop(second), document, at)
    raise document.error(at, 'expected an object with the keys "source" and "target": add them')


def _name_endpoints(link: dict[str, Any]) -> None:
    for key in ("endpoint1", "endpoint2"):
        if isinstance(link.get(key), dict):
            ordinal = link[key].get("ordinal")
            link[key] = _ENDPOINTS.get(ordinal, str(ordinal)) if type(ordinal) is int else str(link[key])
    # These are the other edges that a bootstrap found for the pair.
    link.pop("edgeTypeProbabilities", None)


def _states_mark(link: dict[str, Any]) -> bool:
    """Whether the mark of a link is the same in a directed graph and in an undirected one."""
    try:
        return read_marks(link, FORWARD).mark == read_marks(link, UNDIRECTED).mark
    except MarkError:
        return True


def write(graph: PDAG) -> str:
    nodes = [{"id": vertex} for vertex in graph.vertices]
    edges = [{"source": a, "target": b} for a, b in as_arcs(graph)]
    return lay_out({"directed": True, "multigraph": False, "graph": {}, "nodes": nodes, "edges": edges})
