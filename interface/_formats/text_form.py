"""This project's text form: `a -> b, b <- c, c -- d, e`."""

import json
import re

from cpdagkit._formats.builder import Builder
from cpdagkit._formats.names import is_plain
from cpdagkit._formats.recognition import EDGE_HEADING, VERTEX_HEADING, has_edge_sign
from cpdagkit._formats.source import Source, excerpt
from cpdagkit._formats.stray_syntax import MARK
from cpdagkit._formats.text_doubts import (
    OR_UNKNOWN,
    Unusual,
    after_heading,
    doubt_list_of_names,
    doubt_unusual_names,
    is_only_mention,
)
from cpdagkit.spec import PDAG, Vertex
from cpdagkit.spec.limits import MAX_REPEATS
from cpdagkit.spec.names import show

_QUOTED = r'"(?<!\\")(?:[^"\\\n]++|\\.)*+"'
_LETTER = r"""[^\s,;#"“”<>{}\[\]|=→←↔⟶⟵—–−-]"""
# A whole edge between plain words is one token, only because that is quicker.
_TOKEN = re.compile(
    rf"""(?P<end>(?:(?:[,;\n]|\#[^\n]*+)[,;\s]*+)++|\Z)
    |(?P<edge>(?P<a>\w++)[ \t]*+(?P<plain>-->|->|<--?|--(?!o)-?+)[ \t]*+(?P<b>\w++)[ \t]*+[,;\n][,;\s]*+)
    |(?P<mark><?-{{2,}}+>?|<->?(?!o[ \t]+[\w"])|->|[→←↔⟶⟵—–−]>?)
    |(?P<quoted>{_QUOTED}|'[^'\n]*+'(?!{_LETTER})|“[^”\n]*+”)
    |(?P<bare>(?:-(?=\d))?{_LETTER}++(?:[-–]{_LETTER}++)*+)
    |(?P<other>\S)|[^\S\n]{{2,}}+""",
    re.VERBOSE,
)
_CIRCLE = re.compile(rf"[ \t]*(o--?[>o-]|[<-]--?o|<-o)[ \t]*({_QUOTED}|{_LETTER}+)")
_CIRCLE_AT_HEAD = re.compile(rf"(--o)[ \t]+({_QUOTED}|{_LETTER}+)")
_ESCAPES = json.JSONDecoder(strict=False)
_WIDTH = 100


def read(source: Source) -> PDAG:
    source.limit_edges("->", "---?", "<--?", *"→←⟶⟵—−", signs="-→←⟶⟵—−", skip=rf"{_QUOTED}|#[^\n]*+")
    builder = Builder(source)
    # In a mere list of names, one that occurs twice shows that it is something else.
    introduce = builder.mention if has_edge_sign(source.text) else builder.declare
    unusual: Unusual = {}
    previous: str | None = None
    mark: str | None = None
    is_alone, alone = False, 0
    for line, token in source.scan(_TOKEN, after_heading(source)):
        kind = token.lastgroup
        if kind == "edge" and (previous is None or mark is not None):
            if previous is not None and mark is not None:
                builder.join(previous, mark, token["a"], line)
            builder.join(token["a"], token["plain"], token["b"], line)
            previous, mark, is_alone = None, None, False
        elif kind == "end" and mark is None:
            if (alone := alone + is_alone) > MAX_REPEATS + len(builder.position):
                raise source.too_many(line, "repeated names", MAX_REPEATS)
            previous, is_alone = None, False
        elif kind == "mark" and previous is not None and mark is None:
            circle = _CIRCLE_AT_HEAD.match(source.text, token.start())
            mark = circle[1] if circle else token[0]
            if circle:
                builder.join(previous, mark, circle[2].strip('"'), line)
        elif kind in ("bare", "quoted") and (previous is None or mark is not None):
            name = token[0] if kind == "bare" else _unquote(token[0], source, line)
            if not name.isalnum():
                unusual.setdefault((name, kind == "quoted"), line)
            if previous is None or mark is None:
                introduce(name, line)
            else:
                builder.join(previous, mark, name, line)
            if token.end() == len(source.text) and is_only_mention(name, source):
                builder.doubt_last_name(name, line)
            previous, mark, is_alone = name, None, mark is None
        elif kind is not None:
            if previous is not None and (circle := _CIRCLE.match(source.text, token.start())):
                builder.join(previous, circle[1], circle[2].strip('"'), line)
            raise source.error(line, _complaint(previous, mark, token, source))
    graph = builder.graph()
    doubt_unusual_names(graph, unusual, source)
    if source.is_file and source.format is None and not graph.edge_count:
        doubt_list_of_names(graph, source)
    return graph


def _unquote(quoted: str, source: Source, line: int) -> str:
    if quoted[0] != '"' or "\\" not in quoted:
        return quoted[1:-1]
    try:
        return str(_ESCAPES.decode(quoted))
    except ValueError:
        raise source.error(line, f"{excerpt(quoted)} has a bad escape: double each backslash") from None


def _complaint(previous: str | None, mark: str | None, token: re.Match[str], source: Source) -> str:
    if token[0] in ('"', "“"):
        return "a quotation mark is never closed: close it"
    if previous is not None and mark is not None and token.lastgroup == "end":
        fault = "is cut short" if token.end() == len(source.text) else "stops at its mark"
        return f"the edge {show(previous)} {mark} {fault}: name its second vertex"
    if previous is not None and token.lastgroup in ("bare", "quoted", "edge"):
        following = excerpt(token["a"] or token[0])
        problem = f"{show(previous)} is followed by {following} with no edge between them"
        remedy = "put a name with spaces in double quotes, and separate items with commas"
    else:
        problem = f"cannot read {source.excerpt_at(token.start())}"
        remedy = "write edges as a -> b, a <- b or a -- b, and put unusual names in double quotes"
    return f"{problem}: {remedy}{OR_UNKNOWN if source.is_file and source.format is None else ''}"


def write(graph: PDAG) -> str:
    edges = [(a, "->", b) for a, b in graph.directed] + [(a, "--", b) for a, b in graph.undirected]
    mentioned = dict.fromkeys(vertex for a, _, b in edges for vertex in (a, b))
    name = {vertex: _name(vertex) for vertex in graph.vertices}
    lines = [f"{name[a]} {mark} {name[b]}\n" for a, mark, b in edges]
    joined, isolated = graph.vertices[: len(mentioned)], graph.vertices[len(mentioned) :]
    if tuple(mentioned) == joined and not any(MARK.search(str(vertex)) for vertex in isolated):
        return "".join(lines + [f"{name[vertex]}\n" for vertex in isolated])
    # The edges alone would give the vertices in another order, or a name would pass for an edge.
    return "".join([VERTEX_HEADING, *_wrapped(list(name.values())), EDGE_HEADING, *lines])


def _name(vertex: Vertex) -> str:
    name = str(vertex)
    return show(name) if is_plain(name) and name.lower() not in ("digraph", "...") else json.dumps(name)


def _wrapped(names: list[str]) -> list[str]:
    per_line = max(1, _WIDTH * len(names) // sum(len(name) + 2 for name in names))
    return [", ".join(names[start : start + per_line]) + "\n" for start in range(0, len(names), per_line)]
