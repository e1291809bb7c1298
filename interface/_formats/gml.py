"""GML. It is scanned here because networkx gives no lines, and refuses the files of igraph and DoWhy."""

import re
from collections.abc import Iterator

from cpdagkit._formats.builder import FORWARD, UNDIRECTED, Builder
from cpdagkit._formats.labels import Labelled, first_of
from cpdagkit._formats.names import refuse_names
from cpdagkit._formats.pairing import as_arcs
from cpdagkit._formats.source import Source, excerpt, unescape
from cpdagkit.spec import PDAG
from cpdagkit.spec.limits import MAX_NESTING, MAX_VERTICES

_ITEM = re.compile(
    r"""(?P<key>[A-Za-z_][\w.]*+)\s*+(?:(?P<open>\[)|"(?P<string>[^"]*+)"|(?P<word>[^\s\[\]"\#]++))
    |(?P<close>\])|(?:\#[^\n]*+\s*+|\s{2,}+)++|(?P<other>\S)""",
    re.VERBOSE,
)


def read(source: Source) -> PDAG:
    source.limit_edges(r"edge\s*+\[", signs="[", skip=r'"[^"]*+"|#[^\n]*+')
    nodes, edges, settings = [], [], None
    for kind, fields, line in _records(source):
        if kind == "node":
            nodes.append((_field(fields, "id", source, line), first_of(fields, "label", "name"), line))
            if len(nodes) > MAX_VERTICES:
                raise source.too_many_vertices(line)
        elif kind == "edge":
            a, b = (_field(fields, key, source, line) for key in ("source", "target"))
            edges.append((a, b, fields.get("directed"), line))
        elif settings is None:
            settings = fields
        else:
            raise source.error(line, "a second graph starts here: keep one in each file")
    if settings is None:
        raise source.cut_short("there is no 'graph ['")
    if edges and "directed" not in settings and edges[0][2] is None:
        source.warn(None, "there is no 'directed 1', so by the rules of GML every edge is undirected")
    builder = Builder(source, paired=True)
    labelled = Labelled(builder, nodes, trust_labels=True)
    for a, b, directed, line in edges:
        flag = (directed or settings.get("directed", "0")).lower()
        if flag not in ("0", "1", "true", "false"):
            raise source.error(line, f"directed is {excerpt(flag)}: it must be 0 or 1")
        labelled.join(a, FORWARD if flag in ("1", "true") else UNDIRECTED, b, line)
    return builder.graph()


def _records(source: Source) -> Iterator[tuple[str, dict[str, str], int]]:
    """Each node, edge and graph as it closes, with its plain fields and its first line."""
    stack: list[tuple[str, dict[str, str], int]] = [("", {}, 1)]
    for line, item in source.scan(_ITEM):
        kind = item.lastgroup
        if kind == "open":
            stack.append((item["key"].lower(), {}, line))
            if len(stack) > MAX_NESTING + 1:
                raise source.too_deep(line)
        elif kind in ("string", "word"):
            key, fields = item["key"].lower(), stack[-1][1]
            if key in fields and key in ("id", "source", "target", "directed"):
                raise source.error(line, f"{key} is given twice: check the brackets before it")
            fields[key] = unescape(item[kind]) if "&" in item[kind] else item[kind]
        elif kind == "close" and len(stack) > 1:
            record = stack.pop()
            if (record[0], len(stack)) in (("graph", 1), ("node", 2), ("edge", 2)):
                yield record
            elif record[0] in ("node", "edge"):
                raise source.error(
                    record[2], f"this {record[0]} is not directly in the graph: check the brackets"
                )
        elif kind is not None:
            if source.text.find("]", item.start()) < 0 and len(stack) > 1:
                break
            rest = excerpt(source.text[item.start() : item.start() + 50].partition("\n")[0])
            raise source.error(line, f"GML does not allow {rest} here: write a key and then its value")
    if len(stack) > 1:
        raise source.cut_short("a bracket is not closed")


def _field(fields: dict[str, str], key: str, source: Source, line: int) -> str:
    if key not in fields:
        raise source.error(line, f"this {'node' if key == 'id' else 'edge'} has no {key}: add one")
    return fields[key]


def write(graph: PDAG) -> str:
    refuse_names(graph, r"\A\Z", "gml", "it is empty")
    lines = [
        f'node [ id {index} label "{_escaped(str(name))}" ]' for index, name in enumerate(graph.vertices)
    ]
    lines += [f"edge [ source {graph.position(a)} target {graph.position(b)} ]" for a, b in as_arcs(graph)]
    return "graph [\n  directed 1\n" + "".join(f"  {line}\n" for line in lines) + "]\n"


def _escaped(name: str) -> str:
    return re.sub('[^ -~]|[&"]', lambda found: f"&#{ord(found[0])};", name)
