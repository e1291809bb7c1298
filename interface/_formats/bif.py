"""The structure of a Bayesian network in BIF. Its tables are skipped."""

import re
from collections.abc import Iterator

from cpdagkit._formats.builder import Builder
from cpdagkit._formats.marks import FORWARD
from cpdagkit._formats.scanning import Items, Scanned
from cpdagkit._formats.source import BLOCK_COMMENT, Source
from cpdagkit.spec import PDAG
from cpdagkit.spec.limits import MAX_EDGES
from cpdagkit.spec.names import show

_GAP = rf"(?:\s++|\/\/[^\n]*+|{BLOCK_COMMENT}|[#%][^\n{{}})]*+(?=\n|\Z))*+"
_NAME = r'(?>"[^"\n]*+"|(?!\/\*)[^\s"(){}|,]++(?:[ \t]++(?!\/[\/*])[^\s"(){}|,]++)*+)'
_BODY = rf'\{{(?:[^{{}}"\/]++|"[^"\n]*+"|\/\/[^\n{{}}]*+|{BLOCK_COMMENT}|"|\/(?!\*)|\{{[^{{}}]*+\}})*+\}}'
_PARENTS = rf"(?:\|?{_GAP}{_NAME}{_GAP}(?:,?{_GAP}{_NAME}{_GAP})*+)?"
_FAMILY = rf"\({_GAP}(?P<child>{_NAME}){_GAP}(?P<parents>{_PARENTS})\)"
_BLOCK = re.compile(
    rf"{_GAP}(?:(?:(?i:network){_GAP}{_NAME}?|(?i:variable){_GAP}(?P<variable>{_NAME})"
    rf"|(?i:probability){_GAP}{_FAMILY}){_GAP}(?P<body>{_BODY}))?"
)
# Outside the bodies, strings and comments, each comma comes before a parent.
_NO_PARENTS = rf'"[^"\n]*+"|\/\/[^\n]*+|#[^\n]*+|%[^\n]*+|{BLOCK_COMMENT}|\{{[\s\S]*|\/\*[\s\S]*'
_PARENT = re.compile(rf"[|,]?{_GAP}({_NAME}){_GAP}")


def read(source: Source) -> PDAG:
    source = Scanned(**vars(source))
    source.limit_edges(",", signs=",", skip=rf"{_BODY}|{_NO_PARENTS}")
    builder, families = Builder(source), []
    for block in _blocks(source):
        if block["variable"]:
            builder.declare(block["variable"].strip('"'), block.start("variable") + 1)
        elif block["child"]:
            families.append((block["child"], *block.span("parents"), block.start("child") + 1))
    waiting, listed = dict.fromkeys(builder.position), 0
    for written, start, end, at in families:
        child, *parents = _names(written, builder)
        if parents and source.text[start] == "|":
            builder.require_declared(at, written)
        builder.require_declared(at, child)
        if child not in waiting:
            raise source.error(at, f"{show(child)} has a second probability block: keep one", [child])
        del waiting[child]
        for found in _PARENT.finditer(source.text, start, end):
            parents += _names(found[1], builder)
            if listed + len(parents) > MAX_EDGES:
                break
        if (listed := listed + len(parents)) > MAX_EDGES:
            raise source.too_many_edges(at)
        for parent in parents:
            builder.require_declared(at, parent)
            builder.join(parent, FORWARD, child, at)
    if waiting:
        problem = f"{show(next(iter(waiting)))} has no probability block, so its parents are not known"
        raise source.error(len(source.text.rstrip()), f"{problem}: add one, or copy the whole file again")
    return builder.graph()


def _blocks(source: Scanned) -> Iterator[re.Match[str]]:
    items = Items(source)
    items.spend_on_comments("#", "//", "/*", "%")
    for block in _BLOCK.finditer(source.text):
        if block.start("body") < 0:
            if (start := block.end()) == len(source.text):
                return
            is_open = source.text.count("{", start) > source.text.count("}", start)
            remedy = "write only network, variable and probability blocks"
            raise source.stopped_at(start, "BIF", remedy, is_open=is_open or source.text.find("}", start) < 0)
        items.spend(1, block.end())
        yield block


def _names(token: str, builder: Builder) -> list[str]:
    """Old files put only spaces between names, and newer ones may have spaces within them."""
    name = token.strip('"')
    return [name] if name in builder.position or token[0] == '"' else name.split(maxsplit=MAX_EDGES + 1)
