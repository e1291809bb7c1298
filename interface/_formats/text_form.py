"""This project's text form: `a -> b, b <- c, c -- d, e`."""

import json
import re
from itertools import chain, islice

from cpdagkit._formats.builder import Builder
from cpdagkit._formats.names import is_plain
from cpdagkit._formats.recognition import VERTEX_HEADING, has_edge_sign
from cpdagkit._formats.source import Source, excerpt
from cpdagkit.spec import PDAG, Vertex
from cpdagkit.spec.names import show

_QUOTED = r'"(?<!\\")(?:[^"\\\n]++|\\.)*+"'
_LETTER = r"""[^\s,;#"“”<>{}\[\]|=→←↔⟶⟵—–−-]"""
_TOKEN = re.compile(
    rf"""(?P<end>(?:(?:[,;\n]|\#[^\n]*+)[,;\s]*+)++|\Z)
    |(?P<mark><?-{{2,}}+>?|<->?(?!o[ \t]+[\w"])|->|[→←↔⟶⟵—–−]>?)
    |(?P<quoted>{_QUOTED}|'[^'\n]*+'(?!{_LETTER})|“[^”\n]*+”)
    |(?P<bare>(?:-(?=\d))?{_LETTER}++(?:[-–]{_LETTER}++)*+)
    |(?P<other>\S)|[^\S\n]{{2,}}+""",
    re.VERBOSE,
)
_CIRCLE = re.compile(rf"[ \t]*(o--?[>o-]|[<-]--?o|<-o)[ \t]*({_QUOTED}|{_LETTER}+)")
_CIRCLE_AT_HEAD = re.compile(rf"(--o)[ \t]+({_QUOTED}|{_LETTER}+)")
_WIDTH = 100
_LONGEST_DOUBTED = 1000


def read(source: Source) -> PDAG:
    source.limit_edges("->", "---?", "<--?", "→", "←", signs="-→←", skip=rf"{_QUOTED}|#[^\n]*+")
    builder = Builder(source)
    # In a mere list of names, one that occurs twice shows that it is something else.
    introduce = builder.mention if has_edge_sign(source.text) else builder.declare
    hyphenated: dict[str, int] = {}
    previous: str | None = None
    mark: str | None = None
    for line, token in source.scan(_TOKEN):
        kind, found = token.lastgroup, token[0]
        if kind is None:
            continue
        if kind == "end" and mark is None:
            previous = None
        elif kind == "mark" and previous is not None and mark is None:
            circle = _CIRCLE_AT_HEAD.match(source.text, token.start())
            mark = circle[1] if circle else found
            if circle:
                builder.join(previous, mark, circle[2].strip('"'), line)
        elif kind in ("bare", "quoted") and (previous is None or mark is not None):
            name = found if kind == "bare" else _unquote(found, source, line)
            if kind == "bare" and ("-" in name[1:] or "–" in name):
                hyphenated.setdefault(name, line)
            if previous is None or mark is None:
                introduce(name, line)
            else:
                builder.join(previous, mark, name, line)
            if token.end() == len(source.text) and _is_only_mention(name, source):
                builder.doubt_last_name(name, line)
            previous, mark = name, None
        else:
            if previous is not None and (circle := _CIRCLE.match(source.text, token.start())):
                builder.join(previous, circle[1], circle[2].strip('"'), line)
            raise source.error(line, _complaint(previous, mark, token))
    graph = builder.graph()
    _refuse_half_edges(graph, hyphenated, source)
    return graph


def _is_only_mention(name: str, source: Source) -> bool:
    if len(name) > _LONGEST_DOUBTED:
        return False
    word = re.escape(name)
    return len(list(islice(re.finditer(rf"{word}(?<!\w{word})(?!\w)", source.text), 2))) == 1


def _unquote(quoted: str, source: Source, line: int) -> str:
    if quoted[0] != '"' or "\\" not in quoted:
        return quoted[1:-1]
    try:
        return str(json.loads(quoted, strict=False))
    except ValueError:
        raise source.error(line, f"{excerpt(quoted)} has a bad escape: double each backslash") from None


def _complaint(previous: str | None, mark: str | None, token: re.Match[str]) -> str:
    if token[0] in ('"', "“"):
        return "a quotation mark is never closed: close it, or check if the input is cut short"
    if previous is not None and mark is not None and token.lastgroup == "end":
        return f"the edge {show(previous)} {mark} is cut short: name its second vertex"
    if previous is not None and token.lastgroup in ("bare", "quoted"):
        return (
            f"{show(previous)} is followed by {excerpt(token[0])} with no edge between them: "
            "put a name with spaces in double quotes, and separate items with commas"
        )
    rest = token.string[token.start() : token.start() + 50].partition("\n")[0]
    return (
        f"cannot read {excerpt(rest)}: write edges as a -> b, a <- b or a -- b and put unusual names in "
        "double quotes, or name another format with --from"
    )


def _refuse_half_edges(graph: PDAG, hyphenated: dict[str, int], source: Source) -> None:
    """`IL-6` is a name, but `a-b` is likely a mistyped edge if it has no edge, or a and b are vertices."""
    if not hyphenated:
        return
    vertices, joined = set(graph.vertices), set(chain.from_iterable(graph.directed + graph.undirected))
    for name, line in hyphenated.items():
        parts = re.split("[-–]", name)
        if name not in joined or vertices.issuperset(parts):
            edge = " -- ".join(map(show, parts))
            raise source.error(line, f"write {edge} for an edge, or {show(name)} with its quotes for a name")


def write(graph: PDAG) -> str:
    edges = [(a, "->", b) for a, b in graph.directed] + [(a, "--", b) for a, b in graph.undirected]
    mentioned = dict.fromkeys(vertex for a, _, b in edges for vertex in (a, b))
    name = {vertex: _name(vertex) for vertex in graph.vertices}
    lines = [f"{name[a]} {mark} {name[b]}\n" for a, mark, b in edges]
    if tuple(mentioned) == graph.vertices[: len(mentioned)]:
        return "".join(lines + [f"{name[vertex]}\n" for vertex in graph.vertices[len(mentioned) :]])
    # The edges alone would give the vertices in another order.
    return "".join([VERTEX_HEADING, *_wrapped(list(name.values())), "# edges\n", *lines])


def _name(vertex: Vertex) -> str:
    name = str(vertex)
    return show(name) if is_plain(name) and name.lower() != "digraph" else json.dumps(name)


def _wrapped(names: list[str]) -> list[str]:
    per_line = max(1, _WIDTH * len(names) // sum(len(name) + 2 for name in names))
    return [", ".join(names[start : start + per_line]) + "\n" for start in range(0, len(names), per_line)]
