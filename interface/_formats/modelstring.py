"""The model strings of bnlearn: `[A][B|A][C|A:B]`."""

import re

from cpdagkit._formats.builder import Builder
from cpdagkit._formats.listings import split_edge
from cpdagkit._formats.marks import FORWARD
from cpdagkit._formats.names import CONTROL, refuse_names
from cpdagkit._formats.source import Source, end_of, excerpt, from_option
from cpdagkit._formats.stray_syntax import MARK, syntax_in
from cpdagkit.spec import PDAG, FormatError
from cpdagkit.spec.names import show

# R prints a string as `[1] "..."`.
_PRINTED = re.compile(r"""(?:\s++|(?:#|//)[^\n]*+)*+\[1\][ \t]+(?=["'])""")
_ITEM = re.compile(r"""\[(?P<family>[^\[\]]*+)\]|(?:["'\s]++|(?:#|//)[^\n]*+)++|(?P<other>\S)""")


def read(source: Source) -> PDAG:
    source.limit_edges(":", r"\|", signs=":|", skip=r"#[^\n]*+")
    builder, families = Builder(source), []
    for line, item in source.scan(_ITEM, end_of(_PRINTED, source.text)):
        if item["other"] == "[" and source.text.find("]", item.start()) < 0:
            raise source.cut_short("a bracket is not closed")
        if item.lastgroup is None:
            continue
        child, bar, listed = (item["family"] or "").partition("|")
        names = [name.strip() for name in (child, *(listed.split(":") if bar else ()))]
        if not all(names) or "|" in listed or ":" in child:
            remedy = "write each vertex as [name] or [name|parent:parent]"
            raise source.error(line, f"cannot read {source.excerpt_at(item.start())}: {remedy}")
        builder.declare(names[0], line)
        families.append((names[0], names[1:], line))
    _doubt_brackets(families, source)
    for child, parents, line in families:
        for parent in parents:
            builder.require_declared(line, parent)
            builder.join(parent, FORWARD, child, line)
    return builder.graph()


def _doubt_brackets(families: list[tuple[str, list[str], int]], source: Source) -> None:
    """With no bar in it, a model string is only words in brackets, as a list in most languages is."""
    if source.format is not None or any(parents for _, parents, _ in families):
        return
    names = [name for name, _, _ in families]
    odd = [name for name in names if syntax_in(name) or "," in name]
    has_spaced_mark = any(" " in name and MARK.search(name) for name in odd)
    if odd and (len(names) == 1 or has_spaced_mark or all(map(split_edge, names))):
        problem = f"{excerpt(odd[0])} is no list of edges, and is no likely name in a model string"
        raise source.unknown(families[0][2], problem)
    if odd or len(names) == 1:
        taken = f"read as a model string with no arrows, and the vertex {excerpt((odd or names)[0])}"
        source.guess(None, taken, "it may be a list", f"if that is right, add {from_option('modelstring')}")


def write(graph: PDAG) -> str:
    for a, b in graph.undirected[:1]:
        remedy = "`extend` the graph to a DAG first, or write arcs"
        raise FormatError(
            f"a model string cannot hold the undirected edge {show(a)} -- {show(b)}: {remedy}", [a, b]
        )
    rule = "it has no way to quote brackets, bars, colons or outer spaces"
    refuse_names(graph, rf"[\[\]|:{CONTROL}]|\A\s|\s\Z|\A\Z", "modelstring", rule)
    parents: dict[object, list[str]] = {vertex: [] for vertex in graph.vertices}
    for tail, head in graph.directed:
        parents[head].append(str(tail))
    return "".join(f"[{v}|{':'.join(its)}]" if its else f"[{v}]" for v, its in parents.items()) + "\n"
