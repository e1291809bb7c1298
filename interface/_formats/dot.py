"""Graphviz's DOT."""

import re

from cpdagkit._formats.builder import Builder
from cpdagkit._formats.labels import Labelled
from cpdagkit._formats.names import CONTROL, refuse_names
from cpdagkit._formats.scanning import Scanned, without_collection
from cpdagkit._formats.source import BLOCK_COMMENT, QUOTED, Source, unescape
from cpdagkit._formats.statements import LETTER, NEGATIVE, Attributes, Dialect, Statements
from cpdagkit.spec import PDAG
from cpdagkit.spec.names import show

_COMMENT = rf"\/\/[^\n]*+|#[^\n]*+|{BLOCK_COMMENT}"
_ESCAPES = {'\\"': '"', "\\\n": "", "\\\\": "\\\\"}
_SPLIT_NUMBER = re.compile(r"(\d++\.?+\d*+)\D")


def _unquote(written: str) -> str:
    if written[0] == "<":
        # pydot leaves the value <-> unquoted, as if it were HTML.
        return written if written[1] == "-" else re.sub("<[^<>]*>", "", written[1:-1]).strip()
    name = "".join(part[1:-1] for part in re.findall(QUOTED, written)) if "+" in written else written[1:-1]
    return re.sub(r'\\["\n\\]', lambda found: _ESCAPES[found[0]], name) if "\\" in name else name


_DOT = Dialect(
    "DOT",
    kinds="(?:di)?graph",
    name=rf"{LETTER}++|{QUOTED}(?:\s*+\+\s*+{QUOTED})*+|{NEGATIVE}|(?<==)<-++>|<(?!-)(?:[^<>]++|<[^<>]*+>)*+>",
    mark="->|--|<->?",
    gap=rf"\s++|{_COMMENT}",
    unquote=_unquote,
)


@without_collection()
def read(source: Source) -> PDAG:
    source = Scanned(**vars(source))
    source.limit_edges("->", "--", "<->?", signs="-", skip=rf"{QUOTED}|{_COMMENT}|/\*[\s\S]*")
    found, builder = Statements(source, _DOT), Builder(source)
    labelled = Labelled(builder, _nodes(found), trust_labels=False)
    has_hidden = False
    for a, mark, b, attributes, at in found.edges:
        if attributes and "invis" in attributes.get("style", "").lower():
            if not has_hidden:
                taken = f"the invisible edge between {show(a)} and {show(b)} is left out, like any others"
                source.guess(at, taken, "Graphviz counts it", "remove the edge, or its style")
            has_hidden = True
        else:
            labelled.join(a, mark, b, attributes, at, mark != "--" or "dir" in attributes)
    _doubt_numbers(found)
    return builder.graph()


def _nodes(found: Statements) -> list[tuple[str, str, int]]:
    # igraph keeps a vertex's name in `name`, and a label is only a caption there.
    keys = ("name", "label") if found.source.text.startswith("/* Created by igraph") else ("label", "name")
    nodes = []
    for vertex, (at, attributes) in found.vertices.items():
        labels = (_drawn(vertex, key, attributes, found) for key in keys if key in attributes)
        # Graphviz's default label is the id, which says nothing against a name.
        nodes.append((vertex, next((label for label in labels if label and label != vertex), ""), at))
    if all(label.startswith(f"({vertex}) ") for vertex, label, _ in nodes):
        # pyAgrum puts the id before the name.
        return [(vertex, label.partition(" ")[2], at) for vertex, label, at in nodes]
    return nodes


def _drawn(vertex: str, key: str, attributes: Attributes, found: Statements) -> str:
    text, escapes = attributes[key], {"N": vertex, "n": "\n", "l": "\n", "r": "\n"}
    # A default label is read once for each vertex.
    cost = (len(text) + text.count("\\N") * len(vertex)) // 100 + text.count("\\") + text.count("&")
    found.items.spend(cost, found.vertices[vertex][0])
    text = re.sub(r"\\(.)", lambda escape: escapes.get(escape[1], escape[1]), text)
    return unescape(text) if key == "label" else text


def _doubt_numbers(found: Statements) -> None:
    for name, (at, _) in found.vertices.items():
        if (split := _SPLIT_NUMBER.match(name)) and found.source.text.startswith(name, at - 1):
            taken, other = f"{name} is read as one name", f"Graphviz would end it after {split[1]}"
            found.source.guess(at, taken, other, "put it in double quotes")
            return


def write(graph: PDAG) -> str:
    refuse_names(graph, r"\A\Z", "dot", "it is empty")
    names = [str(vertex) for vertex in graph.vertices]
    # An id cannot hold every name, and Graphviz would draw its backslashes and entities as something else.
    # It also replaces an id that starts with a percent sign.
    if any(re.search(rf"[\\{CONTROL}]|&#?\w+;|\A%", name) for name in names):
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
