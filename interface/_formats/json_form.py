"""This project's JSON form."""

import json
import re

from cpdagkit._formats import node_link
from cpdagkit._formats.builder import Builder
from cpdagkit._formats.json_text import Document, lay_out
from cpdagkit._formats.marks import FORWARD, UNDIRECTED
from cpdagkit._formats.scanning import without_collection
from cpdagkit._formats.source import QUOTED, Source, excerpt
from cpdagkit.spec import PDAG
from cpdagkit.spec.json_values import graph_to_json
from cpdagkit.spec.limits import MAX_EDGES

_KEYS = ("vertices", "directed", "undirected")


@without_collection()
def read(source: Source) -> PDAG:
    if re.search(r'"nodes"\s*+:', source.text):
        return node_link.read(source)
    # Every list but the value of a key is an edge. Matching its names as well saves two searches.
    source.limit_edges(rf"\[(?:{QUOTED}, ?{QUOTED})?", signs="[", skip=rf"{QUOTED}|:\s*+\[")
    document = Document(**vars(source))
    document.limit_lists("(?i:vertices)")
    # An edge here has less than half the values of a link with attributes.
    value = document.load(members=min(source.text.count("["), MAX_EDGES) // 2)
    keys = {key.lower(): key for key in value}
    for key in value:
        # An unknown key may be a misspelt list of edges.
        if key.lower() not in _KEYS or keys[key.lower()] != key:
            message = f'a graph has "vertices", "directed" and "undirected", but no key {excerpt(key)}'
            raise document.error(document.place_of(value, key), f"{message}: rename or remove it")
    builder = Builder(document)
    for at, name in document.items(value, keys.get("vertices", "")):
        builder.declare(document.vertex(name, at), at)
    for key, mark in (("directed", FORWARD), ("undirected", UNDIRECTED)):
        for at, edge in document.items(value, keys.get(key, "")):
            if type(edge) is not list or len(edge) != 2:
                raise document.error(at, f"an edge must be a pair of names, not {excerpt(json.dumps(edge))}")
            a, b = document.vertex(edge[0], at), document.vertex(edge[1], at)
            if "vertices" in keys:
                builder.require_declared(at, a, b)
            builder.join(a, mark, b, at)
    return builder.graph(may_be_empty="vertices" in keys)


def write(graph: PDAG) -> str:
    return lay_out(graph_to_json(graph))
