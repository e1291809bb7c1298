"""Almost any words pass for the text form. These are the signs that they were something else."""

import re
from itertools import islice
from typing import TypeAlias

from cpdagkit._formats.columns import names_edges
from cpdagkit._formats.recognition import VERTEX_HEADING
from cpdagkit._formats.source import EXPORT, Source, excerpt, from_option
from cpdagkit._formats.stray_syntax import MARK, syntax_in
from cpdagkit.spec import PDAG
from cpdagkit.spec.graphs import packed_edges
from cpdagkit.spec.names import show

# The line of each name that is more than a word, by the name and whether it was in quotes.
Unusual: TypeAlias = dict[tuple[str, bool], int]

OR_UNKNOWN = f". If this is not the text form, its format is unknown: {EXPORT}"
_EDGE = r"[\w.]++ (?:-->|---|<--|<->) [\w.]++\s*+"
_COLUMN = re.compile(rf"\s*+(\w++)[ \t]*+\n(?=(\w))(?:{_EDGE})++")
_LONGEST_DOUBTED = 1000
_HEAD = 2**13


def is_only_mention(name: str, source: Source) -> bool:
    if len(name) > _LONGEST_DOUBTED:
        return False
    word = re.escape(name)
    return len(list(islice(re.finditer(rf"{word}(?<!\w{word})(?!\w)", source.text), 2))) == 1


def after_heading(source: Source) -> int:
    """Where the graph starts. A saved column of strings such as `a --> b` has a word above it."""
    column = _COLUMN.fullmatch(source.text) if source.format is None else None
    if column is None or not is_only_mention(column[1], source):
        return 0
    word, line = column[1], source.line_at(column.start(1))
    remedy = f"remove the line, or add {from_option('text')} to keep the vertex"
    if names_edges(word) or (word == "0" and not column[2].isdigit()):
        source.guess(line, f"{show(word)} is taken as a header", "it may be an isolated vertex", remedy)
        return column.end(1)
    source.guess(line, f"{show(word)} is taken as an isolated vertex", "it may be a header", remedy)
    return 0


def doubt_unusual_names(graph: PDAG, unusual: Unusual, source: Source) -> None:
    """Quotes make a name certain, unless it stands alone and so may be an edge in a list of strings."""
    ends = {end for edges in packed_edges(graph) for end in set(memoryview(edges).cast("i"))}
    vertices, is_certain = set(graph.vertices), source.format or source.text.startswith(VERTEX_HEADING)
    for (name, is_quoted), line in unusual.items():
        is_isolated = graph.position(name) not in ends
        if is_quoted:
            if is_isolated and not is_certain and MARK.search(name):
                _doubt_quoted_edge(name, line, source)
            continue
        if source.format is None and (what := syntax_in(name) or _punctuation_in(name, is_isolated, source)):
            problem = f"the name {excerpt(name)} holds {what}: put it in double quotes if it is one"
            raise source.error(line, problem + OR_UNKNOWN)
        if name in ("...", "…") and not is_certain:
            other = "it may stand for a part that is left out"
            source.guess(line, f"{name} is taken as a name", other, "give the whole graph, or quote the name")
        # IL-6 is a name, but a-b is likely a mistyped edge if it has no edge, or a and b are vertices.
        parts = re.split("(?<=.)[-–]", name, maxsplit=_LONGEST_DOUBTED)
        if len(parts) > 1 and (is_isolated or vertices.issuperset(parts)):
            edge = " -- ".join(map(show, parts))
            raise source.error(line, f"write {edge} for an edge, or {show(name)} with its quotes for a name")


def _punctuation_in(name: str, is_isolated: bool, source: Source) -> str | None:
    if is_isolated and name.endswith(":"):
        return "a colon, as a heading does"
    # igraph writes an arrow as a--+b, and papers write an end of any kind as a*->b.
    is_joined = (name[0] in "+*@" and f"-{name}" in source.text[:_HEAD]) or (
        name[-1] in "*@" and f"{name}-" in source.text[:_HEAD]
    )
    return "what may be the end of an edge mark" if is_joined else None


def _doubt_quoted_edge(name: str, line: int, source: Source) -> None:
    remedy = f"remove the quotes from an edge, or add {from_option('text')} for a name"
    if " " in name:
        raise source.error(line, f"{excerpt(name)} may be an edge or a name: {remedy}")
    source.guess(line, f"{excerpt(name)} is taken as a name", "it may be an edge", remedy)


def doubt_list_of_names(graph: PDAG, source: Source) -> None:
    """For a file with no edges."""
    text, remedy = source.text.strip(), f"if that is right, add {from_option('text')}"
    if text.startswith(VERTEX_HEADING):
        return
    is_whole = re.search(r"[,;] ", text) if len(graph.vertices) > 1 else source.text.endswith("\n")
    if "\n" not in text and not is_whole:
        problem = f"there is only {excerpt(text)}, which is no whole graph unless it lists isolated vertices"
        raise source.error(1, f"{problem}: {remedy}")
    taken = "there are no edges, so this is read as a list of isolated vertices"
    source.guess(None, taken, "it may be in an unknown format", remedy)
